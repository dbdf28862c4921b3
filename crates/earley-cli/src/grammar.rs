//! Loads the grammar that the arguments name.

use std::path::PathBuf;

use earley_study::{ENGLISH, Grammar, GrammarReader, Severity};

use crate::args::GrammarArgs;
use crate::error::Fatal;
use crate::{console, input};

const MOST_NOTES: usize = 3;

impl GrammarArgs {
    pub(crate) fn name(&self) -> String {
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
        let reader = self.reader();
        let read = match (&self.grammar, self.encoding) {
            (Some(path), Some(encoding)) => reader.encoding(encoding).read(input::open(path)?),
            (Some(path), None) => reader.read(input::open(path)?),
            (None, _) => reader.read(ENGLISH.as_bytes()),
        };
        read.map_err(|error| Fatal::Text(self.name(), error))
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
