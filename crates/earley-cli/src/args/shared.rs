//! The flags that several commands have.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use earley_study::faces::SPLITS;
use earley_study::{Encoding, Notation, Options, Split, TextFormat};

use super::values;
use crate::error::Fatal;

pub(crate) const BUILT_IN_MODEL: &str = "english";

#[derive(Args, Clone)]
pub(crate) struct GrammarArgs {
    /// The grammar file [default: a small built-in grammar, for trying things out]
    #[arg(short, long, value_name = "FILE", help_heading = "Grammar")]
    pub(crate) grammar: Option<PathBuf>,
    /// Parse real text with a model: english, the more accurate english-large, or a model's folder; only `attachments` and `search` use english by default
    #[arg(short, long, value_name = "MODEL", conflicts_with_all = ["grammar", "start", "notation"], help_heading = "Grammar")]
    pub(crate) model: Option<PathBuf>,
    /// Use this symbol as the start symbol
    #[arg(
        long,
        value_name = "SYMBOL",
        allow_hyphen_values = true,
        help_heading = "Grammar"
    )]
    pub(crate) start: Option<String>,
    /// The grammar's notation: standard, weighted, tabs, bnf, ebnf, iso, wirth, w3c, gbnf, abnf, old-abnf or prolog [default: detected]
    #[arg(long, value_name = "NAME", help_heading = "Grammar")]
    pub(crate) notation: Option<Notation>,
    /// The encoding of input files, such as latin1 [default: detected]
    #[arg(long, value_name = "NAME", help_heading = "Grammar")]
    pub(crate) encoding: Option<Encoding>,
    /// Write to this file; its extension picks the format
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub(crate) output: Option<PathBuf>,
    /// Print no progress and no notes
    #[arg(short, long, help_heading = "Output")]
    pub(crate) quiet: bool,
}

#[derive(Args, Clone)]
pub(crate) struct BatchArgs {
    #[command(flatten)]
    pub(crate) grammar: GrammarArgs,
    /// Files with one sentence per line, or folders of them [default: standard input]
    #[arg(value_name = "FILE", help_heading = "Sentences")]
    pub(crate) files: Vec<PathBuf>,
    /// A sentence; may be given several times
    #[arg(
        short,
        long,
        value_name = "SENTENCE",
        allow_hyphen_values = true,
        help_heading = "Sentences"
    )]
    pub(crate) sentence: Vec<String>,
    /// Take the sentences from this column of a CSV or TSV file
    #[arg(
        long,
        value_name = "NAME",
        conflicts_with = "sentence",
        help_heading = "Sentences"
    )]
    pub(crate) column: Option<String>,
    /// Read running text, and split it into sentences
    #[arg(long, help_heading = "Sentences")]
    pub(crate) prose: bool,
    /// The files' format: text, markdown, html, subtitles or conllu [default: detected with a model or --prose, else text]
    #[arg(long, value_name = "NAME", conflicts_with_all = ["column", "scored"], help_heading = "Sentences")]
    pub(crate) input_format: Option<TextFormat>,
    /// Read tokens, and scores for phrases from another parser, as lines of JSON
    #[arg(long, conflicts_with_all = ["prose", "column", "tokens", "model"], help_heading = "Sentences")]
    pub(crate) scored: bool,
    /// How to split a sentence. grammar: split off punctuation too. whitespace: split only there. chars: split into characters, and drop spaces. exact: keep the spaces too
    #[arg(long, value_name = "HOW", default_value = "grammar", value_parser = values::one_of(SPLITS), help_heading = "Sentences")]
    pub(crate) tokens: Split,
    /// Match words only in the grammar's letter case
    #[arg(long, help_heading = "Sentences")]
    pub(crate) case_sensitive: bool,
    /// Read words with their parts of speech, as in dogs/NNS
    #[arg(long, help_heading = "Sentences")]
    pub(crate) tagged: bool,
    /// Let an unknown word have any of these labels, as in Noun,Verb
    #[arg(
        long,
        value_name = "SYMBOLS",
        value_delimiter = ',',
        help_heading = "Sentences"
    )]
    pub(crate) unknown: Vec<String>,
    /// Read marks in a sentence: [NP ... ] demands a phrase, and [!NP ... ] forbids one
    #[arg(long, help_heading = "Sentences")]
    pub(crate) brackets: bool,
    /// With a model, give all the trees that are not very unlikely, in place of one for each reading
    #[arg(long, help_heading = "Grammar")]
    pub(crate) all_trees: bool,
    /// Exit with status 1 if a sentence has no parse
    #[arg(long, help_heading = "Sentences")]
    pub(crate) strict: bool,
    /// Go on with a batch that was cut short, from the answers that -o FILE kept in FILE.partial
    #[arg(long, requires = "output", help_heading = "Output")]
    pub(crate) resume: bool,
    /// The number of threads [default: all cores]
    #[arg(short, long, value_name = "N", help_heading = "Limits")]
    pub(crate) jobs: Option<usize>,
    /// The memory that one sentence may take
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = values::size, help_heading = "Limits")]
    pub(crate) max_memory: u64,
    /// The time that one sentence may take
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, help_heading = "Limits")]
    pub(crate) timeout: Option<Duration>,
    /// Whether the files hold trees, and not sentences. `search --trees` sets it.
    #[arg(skip)]
    pub(crate) are_treebanks: bool,
}

impl BatchArgs {
    /// Chooses the built-in model, unless some flag is about a grammar.
    pub(crate) fn use_model_by_default(&mut self) {
        let chosen = &mut self.grammar;
        if chosen.grammar.is_none()
            && chosen.start.is_none()
            && chosen.notation.is_none()
            && !self.scored
        {
            chosen.model.get_or_insert_with(|| BUILT_IN_MODEL.into());
        }
    }

    /// Refuses `--scored`, for a command that has no use for it.
    pub(crate) fn refuse_scores(&self, reason: &str) -> Result<(), Fatal> {
        if self.scored {
            return Err(Fatal::new(format!("{reason}, so it takes no --scored")));
        }
        Ok(())
    }

    /// Refuses `--resume`, for a batch that keeps no answers until its end.
    pub(crate) fn refuse_to_resume(&self) -> Result<(), Fatal> {
        if self.resume {
            return Err(Fatal::new(
                "--resume needs an answer for each sentence in a plain file; a picture, a report or a summary is written only at its end",
            ));
        }
        Ok(())
    }

    /// Refuses `--all-trees` where there is no model, since the user has probably forgotten to name one.
    pub(crate) fn require_model_for_all_trees(&self) -> Result<(), Fatal> {
        if self.all_trees && self.grammar.model.is_none() {
            return Err(Fatal::new(
                "--all-trees is for a model, such as -m english; a grammar always gives all its trees",
            ));
        }
        Ok(())
    }

    /// `options`, with the flags that say how sentences are read and limited.
    pub(crate) fn added_to(&self, options: Options) -> Options {
        let options = options
            .split(self.tokens)
            .case_sensitive(self.case_sensitive)
            .tagged(self.tagged)
            .brackets(self.brackets)
            .unknown(&self.unknown)
            .all_trees(self.all_trees)
            .max_memory(self.max_memory);
        match self.timeout {
            Some(timeout) => options.timeout(timeout),
            None => options,
        }
    }
}

/// Hides the common flags that a command refuses.
pub(crate) fn hiding(names: &'static [&str]) -> impl Fn(clap::Arg) -> clap::Arg {
    |flag| {
        let name = flag.get_id().as_str();
        if names.contains(&name) || (name == "all_trees" && names.contains(&"model")) {
            flag.hide(true)
        } else {
            flag
        }
    }
}
