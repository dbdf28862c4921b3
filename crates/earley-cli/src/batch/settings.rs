//! Arguments, resolved against the grammar.

use earley_forest::{Grammar, Limits, Split, Symbol, Tokenizer};

use crate::args::{BatchArgs, Format, TokenStyle};
use crate::error::Fatal;
use crate::output::{Outputs, Scratch};

pub(crate) struct Settings {
    pub(crate) args: BatchArgs,
    pub(crate) grammar: Grammar,
    pub(crate) tokenizer: Tokenizer,
    pub(crate) limits: Limits,
    pub(crate) outputs: Outputs,
    pub(crate) hides_features: bool,
    /// Whether the format was left to the output's name, by which `.json` gives JSON lines.
    pub(crate) writes_json_lines: bool,
}

impl Settings {
    pub(crate) fn new(
        args: BatchArgs,
        format: Option<Format>,
        scratch: &Scratch,
    ) -> Result<Self, Fatal> {
        let files = args.sentence_files();
        if args
            .grammar
            .grammar
            .as_ref()
            .is_some_and(|path| path.as_os_str() == "-" && files.contains(path))
        {
            return Err(Fatal::new(
                "the grammar and the sentences cannot both come from standard input",
            ));
        }
        let grammar = args.grammar.load(&args.files)?;
        let symbol = |name: &String| {
            let found = grammar
                .nonterminal(name.trim())
                .map(Symbol::from)
                .or(grammar.terminal(name).map(Symbol::from));
            found.ok_or_else(|| Fatal::new(format!("--unknown: the grammar has no symbol {name}")))
        };
        let split = match args.tokens {
            TokenStyle::Grammar => Split::Grammar,
            TokenStyle::Whitespace => Split::Whitespace,
            TokenStyle::Chars if args.tagged => {
                return Err(Fatal::new(
                    "--tagged reads whole words, so it cannot go with --tokens chars",
                ));
            }
            TokenStyle::Chars => Split::Characters,
        };
        let tokenizer = Tokenizer::new(&grammar)
            .split(split)
            .case_sensitive(args.case_sensitive)
            .tagged(args.tagged)
            .brackets(args.brackets);
        let tokenizer = tokenizer.unknown_as(
            args.unknown
                .iter()
                .map(symbol)
                .collect::<Result<Vec<_>, _>>()?,
        );
        let limits = args.timeout.into_iter().fold(
            Limits::default().max_memory(args.max_memory),
            Limits::timeout,
        );
        let outputs = Outputs::new(scratch, files.iter().chain(&args.grammar.grammar));
        Ok(Self {
            args,
            grammar,
            tokenizer,
            limits,
            outputs,
            hides_features: false,
            writes_json_lines: format.is_none(),
        })
    }

    pub(crate) fn hiding_features(self, hides_features: bool) -> Self {
        Self {
            hides_features,
            ..self
        }
    }

    pub(crate) fn require_weights(&self, flag: &str) -> Result<(), Fatal> {
        let refusal = || {
            Fatal::new(format!(
                "{flag} needs a grammar with weights, such as VP -> V NP [0.6], and {} has none",
                self.args.grammar.name()
            ))
        };
        if self.grammar.is_weighted() {
            Ok(())
        } else {
            Err(refusal())
        }
    }
}
