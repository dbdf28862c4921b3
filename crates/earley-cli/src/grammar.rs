//! Loads the grammar or the model that the arguments name.

use std::path::{Path, PathBuf};

use earley_study::faces::GrammarJob;
use earley_study::{ENGLISH, Grammar, GrammarError, GrammarReader, Model, Severity};

use crate::args::{BUILT_IN_MODEL, GrammarArgs};
use crate::download_bar::DownloadBar;
use crate::error::Fatal;
use crate::{console, input};

const MOST_NOTES: usize = 3;

const LARGE_MODEL: &str = "english-large";

pub(crate) fn load_model(name: &Path, is_quiet: bool) -> Result<Model, Fatal> {
    let mut bar = DownloadBar::new(is_quiet);
    Model::named(name, |download| bar.show(download))
        .map_err(|error| Fatal::new(format!("{}: {error}", name.display())))
}

impl GrammarArgs {
    pub(crate) fn refuse_model(&self, job: GrammarJob) -> Result<(), Fatal> {
        match self.model {
            Some(_) => Err(Fatal::new(format!(
                "this command takes no --model: {}",
                job.why_not_with_a_model()
            ))),
            None => Ok(()),
        }
    }

    /// Prints a note, unless `--quiet` is given.
    pub(crate) fn note(&self, text: &str) {
        if !self.quiet {
            console::note(text);
        }
    }

    /// An error in the grammar, or a reason why it does not suit the command.
    pub(crate) fn fault(&self, error: GrammarError) -> Fatal {
        Fatal::Text(self.name(), error)
    }

    /// Whether the arguments name neither a grammar nor a model.
    pub(crate) fn is_built_in(&self) -> bool {
        self.grammar.is_none() && self.model.is_none()
    }

    pub(crate) fn name(&self) -> String {
        if let Some(model) = &self.model {
            return format!("the model {}", model.display());
        }
        self.grammar.as_ref().map_or_else(
            || "the built-in grammar".to_owned(),
            |path| input::name(path),
        )
    }

    pub(crate) fn reader(&self) -> GrammarReader {
        let mut reader = GrammarReader::new();
        if let Some(start) = &self.start {
            reader = reader.start(start);
        }
        if let Some(notation) = self.notation {
            reader = reader.notation(notation);
        }
        reader
    }

    pub(crate) fn read(&self) -> Result<Grammar, Fatal> {
        let is_model = |path: &&PathBuf| {
            path.join("model.json").exists()
                || (matches!(path.to_str(), Some(BUILT_IN_MODEL | LARGE_MODEL)) && !path.exists())
        };
        if let Some(path) = self.grammar.as_ref().filter(is_model) {
            return Err(Fatal::new(format!(
                "{0} is a model, not a grammar; try -m {0}",
                path.display()
            )));
        }
        let reader = self.reader();
        let read = match (&self.grammar, self.encoding) {
            (Some(path), Some(encoding)) => reader.encoding(encoding).read(input::open(path)?),
            (Some(path), None) => reader.read(input::open(path)?),
            (None, _) => reader.read(ENGLISH.as_bytes()),
        };
        read.map_err(|error| self.fault(error))
    }

    /// Reads the grammar and prints its notes. `sentence_files` are looked at only to explain a failure.
    pub(crate) fn load(&self, sentence_files: &[PathBuf]) -> Result<Grammar, Fatal> {
        let grammar = self
            .read()
            .map_err(|fatal| self.swapped(&fatal, sentence_files).unwrap_or(fatal))?;
        let notes = if self.quiet {
            Vec::new()
        } else {
            grammar.notes()
        };
        for note in notes.iter().take(MOST_NOTES) {
            // A malformed term changes what every sentence means, so it stands out from the other notes.
            let level = match note.severity() {
                Severity::Warning if note.code() == "logic" => "warning",
                _ => "note",
            };
            console::line(&format!(
                "{level}: {}: {}",
                console::place(&self.name(), note),
                note.message()
            ));
        }
        if notes.len() > MOST_NOTES {
            console::note(&format!(
                "and {} more; `earley check` lists them",
                notes.len() - MOST_NOTES
            ));
        }
        Ok(grammar)
    }

    fn swapped(&self, fatal: &Fatal, sentence_files: &[PathBuf]) -> Option<Fatal> {
        let is_grammar = |path: &&PathBuf| {
            path.is_file()
                && input::open(path).is_ok_and(|file| GrammarReader::new().read(file).is_ok())
        };
        let grammar = input::name(
            sentence_files
                .iter()
                .filter(|_| matches!(fatal, Fatal::Text(..)))
                .find(is_grammar)?,
        );
        Some(Fatal::new(format!(
            "{0} is not a grammar, but {grammar} is: the files seem to be the wrong way round; try -g {grammar} {0}",
            self.name()
        )))
    }
}
