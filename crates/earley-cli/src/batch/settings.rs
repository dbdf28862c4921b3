//! Arguments, resolved against the grammar.

use earley_study::{Grammar, OptionError, Options, Study};

use super::form::Form;
use super::table::SentenceTable;
use crate::args::BatchArgs;
use crate::error::Fatal;
use crate::grammar::load_model;
use crate::input::with_folders_opened;
use crate::output::{Outputs, Scratch};

#[derive(Clone)]
pub(crate) struct Settings {
    pub(crate) args: BatchArgs,
    pub(crate) study: Study,
    pub(crate) outputs: Outputs,
    pub(crate) form: Form,
    /// The columns of the command's table, if its format is CSV or TSV.
    pub(super) table: Option<SentenceTable>,
    /// Whether an earlier run has answered the first sentences.
    pub(super) is_resumed: bool,
}

impl Settings {
    /// `options` are the command's own, to which the common flags are added.
    pub(crate) fn new(
        mut args: BatchArgs,
        form: Form,
        options: Options,
        scratch: &Scratch,
    ) -> Result<Self, Fatal> {
        args.require_model_for_all_trees()?;
        args.files = with_folders_opened(&args)?;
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
        let options = args.added_to(options).one_clock(true);
        let study = match &args.grammar.model {
            Some(name) => Study::from_model(&load_model(name, args.grammar.quiet)?, &options),
            None => Study::new(&args.grammar.load(&args.files)?, &options),
        };
        let study = study.map_err(|error| match error {
            OptionError::TaggedCharacters => {
                Fatal::new("--tagged reads whole words, so it cannot go with --tokens chars or exact, or with a grammar of characters")
            }
            OptionError::NoSuchSymbol(_) | OptionError::UnknownForModel => Fatal::new(format!("--unknown: {error}")),
            _ => Fatal::new(error.to_string()),
        })?;
        if args.scored && study.grammar().has_features() {
            return Err(Fatal::new(
                "--scored needs a grammar without features, since features do not go with weights",
            ));
        }
        let outputs = Outputs::new(scratch, files.iter().chain(&args.grammar.grammar));
        Ok(Self {
            args,
            study,
            outputs,
            form,
            table: None,
            is_resumed: false,
        })
    }

    /// Names the command's columns for CSV and TSV: those before the input's own, and those after.
    pub(crate) fn set_columns(
        &mut self,
        own: impl IntoIterator<Item = impl Into<String>>,
        added: &'static [&'static str],
    ) {
        self.table = SentenceTable::new(self.form.format, self.args.prose, own, added);
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        self.study.grammar()
    }

    /// The least probability of the constituents that `count`, `parse` and `forest` keep, given `--min-probability` or none.
    pub(crate) fn min_probability(&self, given: Option<f64>) -> f64 {
        let by_default = if self.study.has_model_of_format_1() {
            0.01
        } else {
            0.0
        };
        given.unwrap_or(by_default)
    }

    /// Whether trees have weights, from the grammar or from the sentences' scores.
    pub(crate) fn is_weighted(&self) -> bool {
        self.grammar().is_weighted() || self.args.scored
    }

    pub(crate) fn require_weights(&self, flag: &str) -> Result<(), Fatal> {
        if self.is_weighted() {
            return Ok(());
        }
        let hint = if self.args.grammar.is_built_in() {
            "; for English with probabilities, add -m english"
        } else {
            ""
        };
        Err(Fatal::new(format!(
            "{flag} needs a grammar with weights, such as VP -> V NP [0.6], and {} has none{hint}",
            self.args.grammar.name()
        )))
    }
}
