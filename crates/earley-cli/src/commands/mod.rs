//! One module for each command: its flags, and what it does.

pub(crate) mod attachments;
pub(crate) mod chart;
pub(crate) mod check;
mod cli;
pub(crate) mod count;
pub(crate) mod download;
pub(crate) mod evaluate;
pub(crate) mod explain;
pub(crate) mod forest;
pub(crate) mod generate;
mod help;
pub(crate) mod induce;
pub(crate) mod meanings;
pub(crate) mod parse;
pub(crate) mod report;
pub(crate) mod search;
#[cfg(feature = "server")]
pub(crate) mod serve;
pub(crate) mod surprisal;
pub(crate) mod test;
pub(crate) mod trace;
pub(crate) mod train;
pub(crate) mod transform;

pub(crate) use cli::Cli;

use crate::error::{Fatal, Verdict};
use crate::output::Scratch;
use cli::Verb;

pub(crate) fn run(command: Option<Verb>, scratch: &Scratch) -> Result<Verdict, Fatal> {
    match command {
        Some(Verb::Attachments(args)) => attachments::run(args, scratch),
        Some(Verb::Search(args)) => search::run(args, scratch),
        Some(Verb::Count(args)) => count::run(args, scratch),
        Some(Verb::Parse(args)) => parse::run(args, scratch),
        Some(Verb::Forest(args)) => forest::run(args, scratch),
        Some(Verb::Test(args)) => test::run(args, scratch),
        Some(Verb::Explain(args)) => explain::run(args, scratch),
        Some(Verb::Meanings(args)) => meanings::run(args, scratch),
        Some(Verb::Surprisal(args)) => surprisal::run(args, scratch),
        Some(Verb::Train(args)) => train::run(args, scratch),
        Some(Verb::Report(args)) => report::run(args, scratch),
        Some(Verb::Chart(args)) => chart::run(args, scratch),
        Some(Verb::Trace(args)) => trace::run(args, scratch),
        Some(Verb::Check(args)) => check::run(args, scratch),
        Some(Verb::Transform(args)) => transform::run(&args, scratch),
        Some(Verb::Induce(args)) => induce::run(&args, scratch),
        Some(Verb::Evaluate(args)) => evaluate::run(args, scratch),
        #[cfg(feature = "server")]
        Some(Verb::Serve(args)) => serve::run(args, scratch),
        Some(Verb::Generate(args)) => generate::run(&args, scratch),
        Some(Verb::Download(args)) => download::run(&args),
        Some(Verb::Completions { shell }) => help::completions(shell),
        Some(Verb::Man) => help::manual(),
        None => help::how_to_start(),
    }
}
