//! Treebanks: making a grammar from one, and searching one.

use earley_study::faces::{BracketedTree, Tolerated, TreeFile};
use earley_study::{Encoding, Robustness, Treebank, TreebankTree};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::{bad_grammar, json, raised};
use crate::grammar::encoding;
use crate::interrupt::detached;
use crate::search::Pattern;
use crate::study::Study;

/// A node's label or word, and how many children it has. A word has none at all.
type FlatNode = (String, Option<usize>);

/// Where trees come from.
#[derive(FromPyObject)]
pub(crate) enum Source {
    File(PyBackedBytes),
    /// The nodes of each tree, with children before their parent.
    Trees(Vec<Vec<FlatNode>>),
}

impl Source {
    pub(crate) fn read(
        self,
        encoding: Option<Encoding>,
        tolerated: Tolerated,
    ) -> PyResult<TreeFile> {
        match self {
            Self::File(bytes) => {
                TreeFile::read(&bytes[..], encoding, tolerated).map_err(bad_grammar)
            }
            Self::Trees(trees) => Ok(TreeFile::of_trees((1..).zip(trees).map(unflattened))),
        }
    }
}

/// A tree's number in its list stands for its line.
fn unflattened((line, nodes): (usize, Vec<FlatNode>)) -> BracketedTree {
    let mut tree = BracketedTree {
        line,
        ..BracketedTree::default()
    };
    let mut orphans = Vec::new();
    for (text, children) in nodes {
        let own = orphans.split_off(orphans.len().saturating_sub(children.unwrap_or(0)));
        orphans.push(tree.push(&text, children.is_none(), own));
    }
    tree
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Steps {
    robust: bool,
    drop_function_tags: bool,
    drop_empty: bool,
    parents: bool,
    markov: Option<usize>,
    collapse_units: bool,
    shapes: bool,
    fallback: bool,
    skip_bad: bool,
}

/// The text of the grammar, and notes on how the trees were read.
#[pyfunction]
pub(crate) fn induce(
    py: Python<'_>,
    sources: Vec<Source>,
    encoding: Option<&str>,
    steps: Steps,
) -> PyResult<(String, Vec<String>)> {
    let encoding = self::encoding(encoding)?;
    let mut robustness = if steps.robust {
        Robustness::all()
    } else {
        Robustness::default()
            .parents(steps.parents)
            .collapse_units(steps.collapse_units)
            .shapes(steps.shapes)
            .fallback(steps.fallback)
    };
    if let Some(siblings) = steps.markov {
        robustness = robustness.markov(siblings);
    }
    let mut treebank = Treebank::new()
        .drop_function_tags(steps.drop_function_tags)
        .drop_empty_elements(steps.drop_empty)
        .skip_broken(steps.skip_bad)
        .robust(robustness);
    let tolerated = if steps.skip_bad {
        Tolerated::BrokenTrees
    } else {
        Tolerated::Nothing
    };
    for source in sources {
        detached(py, || {
            treebank
                .add(source.read(encoding, tolerated)?)
                .map_err(bad_grammar)
        })?;
        py.check_signals()?;
    }
    let mut notes: Vec<String> = treebank.notes().iter().map(ToString::to_string).collect();
    notes.extend(
        treebank
            .skipped()
            .iter()
            .map(|broken| format!("skipped {broken}")),
    );
    detached(py, || {
        Ok((
            treebank.into_grammar().map_err(bad_grammar)?.to_string(),
            notes,
        ))
    })
}

/// A tree's line, its leaves, and its matches as JSON.
type Found = (usize, String, String);

/// What is found in each tree that has a match. The study gives the limits.
#[pyfunction]
pub(crate) fn search_trees(
    py: Python<'_>,
    pattern: &Pattern,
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
            .search(&pattern.0, None)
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
