use std::path::PathBuf;

use earley_study::wording::plural;
use earley_study::{Encoding, Treebank};

use crate::error::{Fatal, Verdict};
use crate::output::{Outputs, Scratch};
use crate::{console, input};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Files of Penn-style bracketed trees; - is standard input
    #[arg(value_name = "TREEBANK", default_value = "-")]
    files: Vec<PathBuf>,
    /// Count NP-SBJ-1 and NP=2 as NP
    #[arg(long)]
    drop_function_tags: bool,
    /// Drop -NONE- elements, and the phrases that hold nothing else
    #[arg(long)]
    drop_empty: bool,
    /// The encoding of the files, such as latin1 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print no notes
    #[arg(short, long)]
    quiet: bool,
}

pub(super) fn run(args: &Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let mut output = Outputs::new(scratch, &args.files).open(args.output.as_deref())?;
    let mut treebank = Treebank::new()
        .drop_function_tags(args.drop_function_tags)
        .drop_empty_elements(args.drop_empty);
    for path in &args.files {
        treebank
            .read(input::open(path)?, args.encoding)
            .map_err(|error| Fatal::Text(input::name(path), error))?;
    }
    let trees = treebank.trees() as u64;
    let grammar = treebank
        .into_grammar()
        .map_err(|error| Fatal::Text(input::name(&args.files[0]), error))?
        .to_string();
    output.write_lines(&grammar)?;
    output.finish()?;
    if !args.quiet {
        console::note(&format!(
            "{} gave {}",
            plural(trees, "tree"),
            plural(grammar.lines().count() as u64 - 1, "rule")
        ));
    }
    Ok(Verdict::Answered)
}
