//! Patterns, and searching a treebank for one.

use earley_study::TreebankTree;
use pyo3::prelude::*;

use crate::errors::{bad_grammar, json, raised, value_error};
use crate::grammar::{Grammar, encoding};
use crate::interrupt::detached;
use crate::study::Study;
use crate::treebank::{Source, unflattened};

/// A Tregex pattern that has been read.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Pattern(pub(crate) earley_study::Pattern);

/// A tree's line, its leaves, and its matches as JSON.
type Found = (usize, String, String);

#[pymethods]
impl Pattern {
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        text.parse().map(Self).map_err(value_error)
    }

    /// Each name, with the names of its columns.
    fn columns(&self) -> Vec<(&str, [String; 5])> {
        self.0.names().zip(self.0.columns()).collect()
    }

    /// Warnings about labels that the grammar lacks.
    fn doubts(&self, grammar: &Grammar) -> Vec<String> {
        self.0.doubts(&grammar.0)
    }

    /// What is found in each tree that has a match. The study gives the limits.
    fn search_trees(
        &self,
        py: Python<'_>,
        study: &Study,
        source: Source,
        encoding: Option<&str>,
    ) -> PyResult<Vec<Found>> {
        let encoding = self::encoding(encoding)?;
        let mut all = Vec::new();
        let mut search = |tree: TreebankTree| -> PyResult<()> {
            let found = study
                .study
                .take_tree(&tree)
                .search(&self.0, None)
                .map_err(raised)?;
            if !found.matches().is_empty() {
                let leaves: Vec<&str> = tree.tokens().iter().collect();
                all.push((tree.line(), leaves.join(" "), json(&found.matches())?));
            }
            Ok(())
        };
        detached(py, || match source {
            Source::File(bytes) => TreebankTree::read(&bytes[..], encoding)
                .map_err(bad_grammar)?
                .try_for_each(|tree| search(tree.map_err(bad_grammar)?)),
            Source::Trees(trees) => (1..)
                .zip(trees)
                .try_for_each(|nodes| search(unflattened(nodes).into())),
        })?;
        Ok(all)
    }
}
