use std::io::Write;
use std::path::PathBuf;

use earley_study::faces::GrammarJob;
use earley_study::{Generator, Grammar, Sentences};

use crate::args::{Format, GrammarArgs, hiding};
use crate::error::{Fatal, Verdict};
use crate::output::{Output, Outputs, Scratch};

#[derive(clap::Args)]
#[command(mut_args(hiding(&["model"])))]
pub(crate) struct Args {
    // It is taken only so that the error can say where a grammar goes.
    #[arg(hide = true)]
    file: Option<PathBuf>,
    /// The number of sentences to make
    #[arg(short = 'n', long = "number", value_name = "N", default_value = "10")]
    number: u64,
    /// The random seed; the same seed gives the same sentences
    #[arg(long, value_name = "S", default_value = "0")]
    seed: u64,
    /// List every sentence once, the shortest first
    #[arg(long, conflicts_with_all = ["number", "seed"])]
    all: bool,
    /// The most words in a sentence [default: 30; with --all, no limit]
    #[arg(long, value_name = "N")]
    max_words: Option<usize>,
    #[command(flatten)]
    common: GrammarArgs,
}

const DEFAULT_MAX_WORDS: usize = 30;

pub(super) fn run(args: &Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    args.common.refuse_model(GrammarJob::Generating)?;
    if let Some(file) = &args.file {
        return Err(Fatal::new(format!(
            "generate reads no sentences; to use {0} as its grammar, write -g {0}",
            file.display()
        )));
    }
    let common = &args.common;
    Format::require_text(common.output.as_deref())?;
    let grammar = common.load(&[])?;
    Outputs::new(scratch, &common.grammar).write(common.output.as_deref(), |output| {
        if args.all {
            return list(args, &grammar, output);
        }
        let mut generator = Generator::new(
            &grammar,
            args.seed,
            args.max_words.unwrap_or(DEFAULT_MAX_WORDS),
        );
        for _ in 0..args.number {
            output.write_lines(&generator.sentence().map_err(|error| common.fault(error))?)?;
        }
        Ok(())
    })?;
    Ok(Verdict::Answered)
}

fn list(args: &Args, grammar: &Grammar, output: &mut Output) -> Result<(), Fatal> {
    /// The next length may take long to work out, so in a short list each sentence is sent on at once.
    const SENTENCES_SENT_SINGLY: usize = 10_000;
    if !grammar.is_of_characters()
        && grammar
            .terminals()
            .any(|word| grammar.written(word).starts_with('/'))
    {
        args.common
            .note("a pattern is listed with one token as an example");
    }
    let mut has_left_out = false;
    for (place, sentence) in
        Sentences::new(grammar, args.max_words.unwrap_or(usize::MAX)).enumerate()
    {
        let sentence = sentence.map_err(|limit| {
            Fatal::new(format!(
                "the longer sentences cannot be listed, so give --max-words: {limit}"
            ))
        })?;
        if !sentence.contains(['\n', '\r']) {
            output.write_lines(&sentence)?;
        } else if !std::mem::replace(&mut has_left_out, true) {
            args.common
                .note("sentences that hold a line break are left out");
        }
        if place < SENTENCES_SENT_SINGLY {
            output.flush()?;
        }
    }
    Ok(())
}
