//! The native part of the Python package: handles on `earley-study`. The package's own classes are in `python/earley`.

mod batch;
mod document;
mod errors;
mod evaluation;
mod grammar;
mod interrupt;
mod model;
mod outcome;
mod scores;
mod search;
mod sentence;
mod sites;
mod study;
mod summary;
mod surprisal;
mod training;
mod tree;
mod treebank;

/// The parser behind the `earley` package. Only `Tree` is for users.
#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        batch::Batch,
        document::{Passage, read_document},
        evaluation::GoldTrees,
        grammar::{Generator, Grammar, read_lines},
        model::Model,
        outcome::Outcome,
        search::Pattern,
        sites::Sites,
        study::{Sentences, Study},
        summary::Summary,
        surprisal::{Predictor, Surprisal},
        training::train,
        tree::{Tree, Trees},
        treebank::{induce, search_trees},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const ENGLISH: &str = earley_study::ENGLISH;

    /// The sentences of a text of paragraphs.
    #[pyfunction]
    fn sentences(py: Python<'_>, text: &str) -> Vec<String> {
        let mut prose =
            earley_study::Prose::new().knowing(|word| earley_study::Model::english().knows(word));
        py.detach(|| {
            prose.push(1, text);
            prose.end_paragraph();
            std::iter::from_fn(|| prose.next_sentence())
                .map(|sentence| sentence.text().to_owned())
                .collect()
        })
    }

    /// Runs the command, and gives its exit status.
    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| earley_cli::run(arguments))
    }
}
