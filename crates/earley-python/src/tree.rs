//! Trees.

use std::sync::Mutex;

use earley_study::{Figure, NodeKind, OwnedTree, SavedTree, Selected};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyIterator, PyList, PyString};

use crate::errors::{json, raised};
use crate::interrupt::{detached, locked};
use crate::search::Pattern;

/// The drawing of a larger tree would only slow a notebook down.
const MOST_NODES_SHOWN: usize = 2000;

/// One parse, or a part of one. Trees compare and hash by value, and may be of any depth.
#[pyclass(frozen, eq, hash, module = "earley")]
#[derive(PartialEq, Hash)]
pub(crate) struct Tree(OwnedTree);

impl From<OwnedTree> for Tree {
    fn from(tree: OwnedTree) -> Self {
        Self(tree)
    }
}

impl Tree {
    fn figure(&self) -> Figure<'_> {
        let mut figure = Figure::new();
        figure.add("", self.0.tree());
        figure
    }

    /// Calls `make` on each label and its list of children, from the leaves up. A part that `shared` has from
    /// an earlier tree of the same forest is used again.
    fn fold<'py>(
        &self,
        make: &Bound<'py, PyAny>,
        shared: &Bound<'py, PyDict>,
        label: impl Fn(&str) -> PyResult<Bound<'py, PyAny>>,
        leaf: impl Fn(usize, &str) -> PyResult<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        // Backwards through the preorder, a node's children are the last to have been made, one level down.
        let mut made: Vec<(usize, Bound<'py, PyAny>)> = Vec::new();
        let mut key: Vec<u8> = Vec::new();
        for (depth, node) in self.0.tree().preorder().rev() {
            let object = if node.kind() == NodeKind::Word {
                leaf(node.span().start, node.label())?
            } else {
                let first_child = made
                    .iter()
                    .rposition(|(other, _)| *other <= depth)
                    .map_or(0, |before| before + 1);
                // `shared` keeps each part alive, so a part's address names it.
                key.clear();
                key.extend(node.id().index().to_ne_bytes());
                for (_, child) in &made[first_child..] {
                    key.extend(child.as_ptr().addr().to_ne_bytes());
                }
                let key = PyBytes::new(make.py(), &key);
                let children = made.drain(first_child..).rev().map(|(_, child)| child);
                match shared.get_item(&key)? {
                    Some(known) => known,
                    None => {
                        let part =
                            make.call1((label(node.label())?, PyList::new(make.py(), children)?))?;
                        shared.set_item(key, &part)?;
                        part
                    }
                }
            };
            made.push((depth, object));
        }
        Ok(made.swap_remove(0).1)
    }
}

#[pymethods]
impl Tree {
    /// The label of its root, with any features.
    #[getter]
    fn label(&self) -> &str {
        self.0.tree().root().label()
    }

    /// The position at which it starts. Positions are the gaps between tokens, from 0.
    #[getter]
    fn start(&self) -> usize {
        self.0.tree().root().span().start
    }

    /// The position at which it ends.
    #[getter]
    fn end(&self) -> usize {
        self.0.tree().root().span().end
    }

    /// The trees and words below its root, from left to right. A word is a str.
    #[getter]
    fn children(&self, py: Python<'_>) -> PyResult<Vec<Py<PyAny>>> {
        let object = |child: earley_study::Tree<'_>| match child.root().kind() {
            NodeKind::Word => child.root().label().into_py_any(py),
            _ => Self(child.into()).into_py_any(py),
        };
        self.0.tree().children().map(object).collect()
    }

    /// The natural logarithm of the product of its rules' weights. It is None for a part of a model's tree.
    #[getter]
    fn log_probability(&self) -> Option<f64> {
        let tree = self.0.tree();
        (!tree.is_part_of_a_models_tree()).then(|| tree.log_probability())
    }

    /// The position of its head word in `leaves()`, or None if it has no words.
    #[getter]
    fn head(&self) -> Option<usize> {
        self.0.head()
    }

    /// Its words, from left to right.
    fn leaves(&self) -> Vec<&str> {
        self.0.tree().leaves().map(|word| word.label()).collect()
    }

    /// Each word with the label above it, as NLTK gives them.
    fn pos(&self) -> Vec<(&str, &str)> {
        let (mut pairs, mut ancestors) = (Vec::new(), Vec::new());
        for (depth, node) in self.0.tree().preorder() {
            ancestors.truncate(depth);
            if node.kind() == NodeKind::Word {
                pairs.push((node.label(), ancestors.last().copied().unwrap_or_default()));
            }
            ancestors.push(node.label());
        }
        pairs
    }

    /// The tree and all the trees below it, each before its children. With `filter`, only those for which it is true.
    #[pyo3(signature = (filter = None))]
    fn subtrees<'py>(
        &self,
        py: Python<'py>,
        filter: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyIterator>> {
        let found = PyList::empty(py);
        let mut pending = vec![self.0.tree()];
        while let Some(tree) = pending.pop() {
            let below = pending.len();
            pending.extend(
                tree.children()
                    .filter(|child| child.root().kind() != NodeKind::Word),
            );
            pending[below..].reverse();
            let subtree = Bound::new(py, Self(tree.into()))?;
            if filter
                .as_ref()
                .map_or(Ok(true), |filter| filter.call1((&subtree,))?.is_truthy())?
            {
                found.append(subtree)?;
            }
        }
        found.try_iter()
    }

    /// A dict for each match of a Tregex pattern, with the columns of `earley search`'s CSV.
    fn search<'py>(&self, py: Python<'py>, pattern: &str) -> PyResult<Bound<'py, PyAny>> {
        py.import("earley._search")?
            .call_method1("in_tree", (Self(self.0.clone()), pattern))
    }

    /// The matches as JSON.
    fn _matches(&self, py: Python<'_>, pattern: &Pattern) -> PyResult<String> {
        detached(py, || {
            json(&self.0.tree().search(&pattern.0).map_err(raised)?.matches())
        })
    }

    /// The same tree, in which each label has the values that the whole tree gives it.
    fn resolved(&self, py: Python<'_>) -> PyResult<Self> {
        if self.0.tree().is_restored() {
            return Err(PyValueError::new_err(
                "an unpickled tree has lost its rules; call resolved() before pickling it",
            ));
        }
        detached(py, || {
            self.0.tree().resolved().map(Self::from).map_err(raised)
        })
    }

    /// The tree as an `nltk.Tree`. It needs NLTK.
    fn to_nltk<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let text = |text: &str| Ok(PyString::new(py, text).into_any());
        self.fold(
            &py.import("nltk")?.getattr("Tree")?,
            &PyDict::new(py),
            text,
            |_, word| text(word),
        )
    }

    /// The tree as an SVG document.
    fn to_svg(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || self.figure().try_to_svg().map_err(raised))
    }

    /// The tree as a Graphviz graph.
    fn to_dot(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || self.figure().try_to_dot().map_err(raised))
    }

    /// The tree for LaTeX's `forest` package.
    fn to_latex(&self) -> String {
        self.0.tree().latex().to_string()
    }

    /// The tree drawn as text, or as an outline if that is wider than `columns`.
    #[pyo3(signature = (columns = 120))]
    fn pretty(&self, columns: usize) -> String {
        self.0.tree().drawn(columns).to_string()
    }

    /// The leftmost derivation, a line for each rule that is applied.
    fn derivation(&self, py: Python<'_>) -> PyResult<String> {
        // Its length is the square of the tree's, so it is written under the limits.
        detached(py, || self.0.tree().try_derivation().map_err(raised))
    }

    /// A tree never changes, so it is its own copy.
    fn __copy__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __deepcopy__(this: Py<Self>, _memo: &Bound<'_, PyAny>) -> Py<Self> {
        this
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String,))> {
        let tree = self.0.tree();
        if tree.preorder().len() > SavedTree::MOST_NODES {
            let message = format!(
                "a tree of more than {} nodes cannot be pickled; pickle its forest",
                SavedTree::MOST_NODES
            );
            return Err(PyValueError::new_err(message));
        }
        let saved = SavedTree::new(&tree);
        Ok((
            py.get_type::<Self>().getattr("_restored")?,
            (json(&saved)?,),
        ))
    }

    /// Pickles name this method, so it must keep its name.
    #[staticmethod]
    fn _restored(py: Python<'_>, saved: &str) -> PyResult<Self> {
        detached(py, || {
            let damaged = || PyValueError::new_err("the pickle of this tree is damaged");
            let saved: SavedTree = serde_json::from_str(saved).map_err(|_| damaged())?;
            saved.restore().map(Self).ok_or_else(damaged)
        })
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<earley.Tree {}>", self.0)
    }

    fn _repr_svg_(&self, py: Python<'_>) -> PyResult<Option<String>> {
        (self.0.tree().preorder().len() <= MOST_NODES_SHOWN)
            .then(|| self.to_svg(py))
            .transpose()
    }

    /// For `earley.nltk`: the tree with other objects for its labels and its words.
    fn _rebuilt<'py>(
        &self,
        make: &Bound<'py, PyAny>,
        labels: &Bound<'py, PyDict>,
        tokens: &Bound<'py, PyList>,
        shared: &Bound<'py, PyDict>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.fold(
            make,
            shared,
            |label| labels.as_any().get_item(label),
            |position, _| tokens.get_item(position),
        )
    }
}

/// Trees that are made as they are asked for.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Trees(Mutex<Selected>);

impl Trees {
    pub(crate) fn new(selected: Selected) -> Self {
        Self(Mutex::new(selected))
    }
}

#[pymethods]
impl Trees {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    pub(crate) fn __next__(&self, py: Python<'_>) -> PyResult<Option<Tree>> {
        // `list(trees)` runs no Python code between two trees, so nothing else would look for Ctrl-C.
        py.check_signals()?;
        detached(py, || {
            let next = locked(&self.0).next();
            next.transpose()
                .map(|tree| tree.map(Tree::from))
                .map_err(raised)
        })
    }
}
