//! One module for each command: its flags, and what it does.

pub(crate) mod chart;
pub(crate) mod check;
pub(crate) mod count;
pub(crate) mod explain;
pub(crate) mod forest;
pub(crate) mod generate;
mod help;
pub(crate) mod induce;
pub(crate) mod parse;
pub(crate) mod report;
pub(crate) mod test;
pub(crate) mod trace;
pub(crate) mod transform;

use crate::args::Command;
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

pub(crate) fn run(command: Option<Command>, scratch: &Scratch) -> Result<Verdict, Fatal> {
    match command {
        Some(Command::Count(args)) => count::run(args, scratch),
        Some(Command::Parse(args)) => parse::run(args, scratch),
        Some(Command::Forest(args)) => forest::run(args, scratch),
        Some(Command::Test(args)) => test::run(args, scratch),
        Some(Command::Explain(args)) => explain::run(args, scratch),
        Some(Command::Report(args)) => report::run(args, scratch),
        Some(Command::Chart(args)) => chart::run(args, scratch),
        Some(Command::Trace(args)) => trace::run(args, scratch),
        Some(Command::Check(args)) => check::run(args, scratch),
        Some(Command::Transform(args)) => transform::run(&args, scratch),
        Some(Command::Induce(args)) => induce::run(&args, scratch),
        Some(Command::Generate(args)) => generate::run(&args, scratch),
        Some(Command::Completions { shell }) => help::completions(shell),
        Some(Command::Man) => help::manual(),
        None => help::how_to_start(),
    }
}
