//! The `earley` command. Arguments become settings; the batch driver gives each sentence to a command on a
//! worker thread, and prints the answers in order.

mod args;
mod batch;
mod commands;
mod console;
mod error;
mod grammar;
mod input;
mod output;
mod print;
mod signals;

use std::process::ExitCode;

use clap::Parser;

use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

fn main() -> ExitCode {
    let scratch = Scratch::default();
    let outcome = commands::run(commands::Cli::parse().command, &scratch);
    scratch.remove_all();
    match outcome {
        Ok(Verdict::Answered) | Err(Fatal::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Verdict::Fault) => ExitCode::from(1),
        Err(fatal) => {
            console::fatal(&fatal);
            ExitCode::from(2)
        }
    }
}
