use std::path::PathBuf;

use earley_study::wording::plural;
use earley_study::{Encoding, Robustness, Treebank};

use crate::args::Format;
use crate::error::{Fatal, Verdict};
use crate::output::{Outputs, Scratch};
use crate::{console, input};

const STEPS: &str = "The steps of --robust";
const MOST_SKIPS_NOTED: usize = 20;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Files of Penn-style bracketed trees; - is standard input
    #[arg(value_name = "TREEBANK", default_value = "-")]
    files: Vec<PathBuf>,
    /// Make a grammar that can parse new text; this turns on all the flags from --drop-function-tags to --fallback
    #[arg(long)]
    robust: bool,
    /// Skip a broken tree, with a note
    #[arg(long)]
    skip_bad: bool,
    /// Count NP-SBJ-1 and NP=2 as NP
    #[arg(long, help_heading = STEPS)]
    drop_function_tags: bool,
    /// Drop empty elements, such as -NONE- and *pro*, and the phrases that hold nothing else
    #[arg(long, help_heading = STEPS)]
    drop_empty: bool,
    /// Annotate each label with its parent, and each part of speech also with its grandparent and its next sibling
    #[arg(long, help_heading = STEPS)]
    parents: bool,
    /// Markovise long rules: each child depends on only N of its siblings [with --robust: 1]
    #[arg(long, value_name = "N", help_heading = STEPS)]
    markov: Option<usize>,
    /// Allow only the chains of unit rules that the trees have, so that counts are finite
    #[arg(long, help_heading = STEPS)]
    collapse_units: bool,
    /// Guess the tags of unknown and rare words from their capitals, digits and endings
    #[arg(long, help_heading = STEPS)]
    shapes: bool,
    /// Give a sentence that has no full parse a flat row of phrases
    #[arg(long, help_heading = STEPS)]
    fallback: bool,
    /// The encoding of the files, such as latin1 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print no notes
    #[arg(short, long)]
    quiet: bool,
}

impl Args {
    fn robustness(&self) -> Robustness {
        let steps = if self.robust {
            Robustness::all()
        } else {
            Robustness::default()
                .parents(self.parents)
                .collapse_units(self.collapse_units)
                .shapes(self.shapes)
                .fallback(self.fallback)
        };
        self.markov.map_or(steps, |siblings| steps.markov(siblings))
    }

    fn note(&self, text: &str) {
        if !self.quiet {
            console::note(text);
        }
    }
}

pub(super) fn run(args: &Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    Format::require_text(args.output.as_deref())?;
    let mut output = Outputs::new(scratch, &args.files).open(args.output.as_deref())?;
    let mut treebank = Treebank::new()
        .drop_function_tags(args.drop_function_tags)
        .drop_empty_elements(args.drop_empty)
        .skip_broken(args.skip_bad)
        .robust(args.robustness());
    for path in &args.files {
        let name = input::name(path);
        let notes_before = treebank.notes().len();
        let skipped_before = treebank.skipped().len();
        treebank
            .read(input::open(path)?, args.encoding)
            .map_err(|error| Fatal::Text(name.clone(), error))?;
        for note in &treebank.notes()[notes_before..] {
            args.note(&format!("{name}: {}", note.message()));
        }
        for skipped in treebank
            .skipped()
            .iter()
            .take(MOST_SKIPS_NOTED)
            .skip(skipped_before)
        {
            args.note(&format!(
                "{}: skipped: {}",
                console::place(&name, skipped),
                skipped.message()
            ));
        }
    }
    let trees = plural(treebank.trees() as u64, "tree");
    let skipped = match treebank.skipped().len() {
        0 => String::new(),
        count => format!("; skipped {}", plural(count as u64, "broken tree")),
    };
    let grammar = treebank
        .into_grammar()
        .map_err(|error| Fatal::Text(input::name(&args.files[0]), error))?;
    output.write_lines(&grammar.to_string())?;
    output.finish()?;
    args.note(&format!(
        "{trees} gave {}{skipped}",
        plural(grammar.rules().len() as u64, "rule")
    ));
    Ok(Verdict::Answered)
}
