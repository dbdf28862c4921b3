//! The `earley` command. Arguments become settings; the batch driver gives each sentence to a command on a
//! worker thread, and prints the answers in order.

mod args;
mod batch;
mod commands;
mod console;
mod csv;
mod download_bar;
mod error;
mod grammar;
mod input;
mod output;
mod partial;
mod signals;
#[cfg(feature = "server")]
mod workbench;

use std::ffi::OsString;
use std::io::Write;

use clap::FromArgMatches;

use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

const ANSWERED: u8 = 0;
const FAULT: u8 = 1;
const FAILED: u8 = 2;

/// Runs the command on `arguments`, of which the first is its name, and gives its exit status.
///
/// This is a library only so that the Python package can hold the command. It is no part of the API.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = commands::search::with_pattern_guarded(arguments.into_iter().collect());
    let matches = commands::Cli::grouped().try_get_matches_from(arguments);
    let flags = matches
        .as_ref()
        .map(commands::Cli::flags_that_matter)
        .unwrap_or_default();
    let command = match matches.and_then(|matches| commands::Cli::from_arg_matches(&matches)) {
        Ok(cli) => cli.command,
        Err(help_or_error) => {
            _ = help_or_error.print();
            _ = std::io::stdout().flush();
            return if help_or_error.use_stderr() {
                FAILED
            } else {
                ANSWERED
            };
        }
    };
    let scratch = Scratch::new(flags);
    let outcome = commands::run(command, &scratch);
    scratch.remove_all();
    match outcome {
        Ok(Verdict::Answered) | Err(Fatal::ClosedPipe) => ANSWERED,
        Ok(Verdict::Fault) => FAULT,
        Err(Fatal::Interrupted) => signals::INTERRUPTED,
        Err(fatal) => {
            console::fatal(&fatal);
            FAILED
        }
    }
}
