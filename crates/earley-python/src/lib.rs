//! The native part of the Python package: handles on `earley-study`. The package's own classes are in `python/earley`.

mod batch;
mod errors;
mod evaluation;
mod grammar;
mod interrupt;
mod model;
mod outcome;
mod scores;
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
        evaluation::GoldTrees,
        grammar::{Generator, Grammar, read_lines},
        model::Model,
        outcome::Outcome,
        sites::Sites,
        study::{Sentences, Study},
        summary::Summary,
        surprisal::{Predictor, Surprisal},
        training::train,
        tree::{Tree, Trees},
        treebank::induce,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const ENGLISH: &str = earley_study::ENGLISH;

    /// The sentences of a text of paragraphs.
    #[pyfunction]
    fn sentences(py: Python<'_>, text: &str) -> Vec<String> {
        py.detach(|| earley_study::Prose::sentences(text))
    }

    /// Runs the command, and gives its exit status.
    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| earley_cli::run(arguments))
    }
}
