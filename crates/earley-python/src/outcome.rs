//! One parsed sentence.

use std::ops::Range;

use earley_study::num_bigint::BigUint;
use earley_study::{
    Count, Explanation, Focus, Mark, Node, NodeKind, Nonterminal, Selection, Share, SiteOptions,
    ViewOptions,
};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{json, keyword, raised, value_error, written};
use crate::interrupt::detached;
use crate::search::Pattern;
use crate::sites::Sites;
use crate::tree::{Tree, Trees};

/// What became of one sentence.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Outcome(pub(crate) earley_study::Outcome);

pub(crate) fn count_object(py: Python<'_>, count: &Count) -> PyResult<Py<PyAny>> {
    match count.to_u64() {
        Some(small) => small.into_py_any(py),
        None => count
            .to_big_uint()
            .map_or_else(|| f64::INFINITY.into_py_any(py), |big| big.into_py_any(py)),
    }
}

pub(crate) fn label(
    grammar: &earley_study::Grammar,
    name: Option<&str>,
) -> PyResult<Option<Nonterminal>> {
    let find = |name: &str| {
        grammar
            .label(name)
            .ok_or_else(|| PyValueError::new_err(format!("the grammar has no label {name}")))
    };
    name.map(find).transpose()
}

pub(crate) fn focus(
    grammar: &earley_study::Grammar,
    name: Option<&str>,
    min_probability: Option<f64>,
) -> PyResult<Focus> {
    let focus = match min_probability {
        Some(least) => Focus::new().min_probability(least).brief(least > 0.0),
        None => Focus::readable(),
    };
    Ok(match label(grammar, name)? {
        Some(label) => focus.label(label),
        None => focus,
    })
}

fn add_node(row: &Bound<'_, PyDict>, prefix: &str, node: Node<'_>) -> PyResult<()> {
    row.set_item(format!("{prefix}label"), node.label())?;
    row.set_item(format!("{prefix}start"), node.span().start)?;
    row.set_item(format!("{prefix}end"), node.span().end)?;
    row.set_item(format!("{prefix}text"), node.text())
}

fn add_share(
    row: &Bound<'_, PyDict>,
    explanation: &Explanation<'_>,
    share: &Share,
    is_weighted: bool,
) -> PyResult<()> {
    row.set_item("trees", count_object(row.py(), share.trees())?)?;
    row.set_item("share", explanation.fraction(share))?;
    if is_weighted {
        row.set_item("probability", share.probability())?;
    }
    row.py().check_signals()
}

/// A node of the forest: its start, its end, and each analysis as the numbers of its rules and of its children.
type Packed = (usize, usize, Vec<(Vec<usize>, Vec<usize>)>);

/// A message, a position, what was expected there, and the unknown words.
type Reason<'a> = (String, Option<usize>, &'a [String], &'a [String]);

impl Outcome {
    fn explained(
        &self,
        py: Python<'_>,
        label: Option<&str>,
        min_probability: Option<f64>,
    ) -> PyResult<(Explanation<'_>, bool)> {
        let forest = self.0.forest().map_err(raised)?;
        let focus = focus(forest.grammar(), label, min_probability)?;
        Ok((
            detached(py, || self.0.explain(&focus).map_err(raised))?,
            forest.is_weighted(),
        ))
    }

    fn select(&self, py: Python<'_>, selection: &Selection) -> PyResult<Trees> {
        detached(py, || {
            self.0.trees(selection).map(Trees::new).map_err(raised)
        })
    }
}

#[pymethods]
impl Outcome {
    fn is_pruned(&self) -> bool {
        self.0.is_pruned()
    }

    fn is_reparsed(&self) -> bool {
        self.0.is_reparsed()
    }

    fn status(&self) -> &'static str {
        self.0.status().name()
    }

    fn problem(&self) -> Option<Reason<'_>> {
        self.0.problem().map(|problem| {
            (
                problem.message_for(keyword),
                problem.position(),
                problem.expected(),
                problem.unknown(),
            )
        })
    }

    fn tokens(&self) -> Vec<&str> {
        self.0.tokens().iter().collect()
    }

    fn count(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        count_object(py, &detached(py, || self.0.count().map_err(raised))?)
    }

    fn abbreviated_count(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || Ok(self.0.count().map_err(raised)?.abbreviated()))
    }

    fn log_probability(&self, py: Python<'_>) -> PyResult<f64> {
        detached(py, || self.0.log_probability().map_err(raised))
    }

    fn entropy(&self, py: Python<'_>) -> PyResult<Option<f64>> {
        detached(py, || self.0.entropy().map_err(raised))
    }

    fn meanings(&self, py: Python<'_>, feature: &str) -> PyResult<String> {
        let grammar = self.0.forest().map_err(raised)?.grammar();
        grammar
            .require_feature(feature)
            .map_err(crate::errors::bad_grammar)?;
        detached(py, || json(&self.0.meanings(feature).map_err(raised)?))
    }

    fn cycle(&self) -> Option<String> {
        self.0.forest().ok()?.describe_cycle()
    }

    fn trees(&self, py: Python<'_>) -> PyResult<Trees> {
        self.select(py, &Selection::All)
    }

    fn best(&self, py: Python<'_>, most: usize) -> PyResult<Trees> {
        self.select(py, &Selection::Best(most))
    }

    fn consensus(&self, py: Python<'_>) -> PyResult<Trees> {
        self.select(py, &Selection::Consensus)
    }

    fn sample(&self, py: Python<'_>, draws: usize, seed: u64, weighted: bool) -> PyResult<Trees> {
        self.select(
            py,
            &if weighted {
                Selection::WeightedSample { draws, seed }
            } else {
                Selection::Sample { draws, seed }
            },
        )
    }

    /// The start and the end of each fragment, and its tree unless it is a lone word.
    fn fragments(&self, py: Python<'_>) -> PyResult<Vec<(usize, usize, Option<Tree>)>> {
        let fragments = detached(py, || self.0.fragments().map_err(raised))?;
        let described = |tree: &earley_study::OwnedTree| {
            let root = tree.tree().root();
            (
                root.span().start,
                root.span().end,
                (root.kind() != NodeKind::Word).then(|| Tree::from(tree.clone())),
            )
        };
        Ok(fragments.trees().iter().map(described).collect())
    }

    /// From 1.
    fn nth(&self, py: Python<'_>, number: BigUint) -> PyResult<Option<Tree>> {
        self.select(py, &Selection::Nth(number.into()))?
            .__next__(py)
    }

    fn narrowed(
        &self,
        py: Python<'_>,
        start: usize,
        end: usize,
        name: Option<&str>,
        is_negative: bool,
    ) -> PyResult<Self> {
        let mark = Mark::new(
            start..end,
            label(self.0.forest().map_err(raised)?.grammar(), name)?,
        );
        detached(py, || {
            Ok(Self(self.0.narrowed(&[if is_negative {
                mark.negated()
            } else {
                mark
            }])))
        })
    }

    fn likely(&self, py: Python<'_>, min_probability: f64) -> PyResult<Self> {
        detached(py, || Ok(Self(self.0.likely(min_probability))))
    }

    fn sites(
        &self,
        py: Python<'_>,
        names: Vec<String>,
        most: usize,
        min_probability: Option<f64>,
    ) -> PyResult<Sites> {
        let grammar = self.0.grammar().map_err(raised)?;
        let mut labels = Vec::new();
        for name in &names {
            labels.extend(label(grammar, Some(name))?);
        }
        let mut options = SiteOptions::new(labels).most_sites(most);
        if let Some(least) = min_probability {
            options = options.min_probability(least);
        }
        detached(py, || self.0.sites(&options).map(Sites).map_err(raised))
    }

    /// The matches as JSON, and their tolerance.
    fn search(
        &self,
        py: Python<'_>,
        pattern: &Pattern,
        min_probability: Option<f64>,
    ) -> PyResult<(String, f64)> {
        detached(py, || {
            let found = self.0.search(&pattern.0, min_probability).map_err(raised)?;
            Ok((json(&found.matches())?, found.tolerance()))
        })
    }

    /// Each row starts as a copy of `first`.
    fn attachments<'py>(
        &self,
        first: &Bound<'py, PyDict>,
        label: Option<&str>,
        min_probability: f64,
    ) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let (explanation, is_weighted) =
            self.explained(first.py(), label, Some(min_probability))?;
        let mut rows = Vec::new();
        for attachment in explanation.attachments() {
            let row = first.copy()?;
            add_node(&row, "", attachment.node())?;
            add_node(&row, "parent_", attachment.parent())?;
            add_share(&row, &explanation, attachment.share(), is_weighted)?;
            rows.push(row);
        }
        Ok(rows)
    }

    fn constituents<'py>(
        &self,
        py: Python<'py>,
        label: Option<&str>,
        min_probability: f64,
    ) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let (explanation, is_weighted) = self.explained(py, label, Some(min_probability))?;
        let mut rows = Vec::new();
        for constituent in explanation.constituents() {
            let row = PyDict::new(py);
            add_node(&row, "", constituent.node())?;
            add_share(&row, &explanation, constituent.share(), is_weighted)?;
            rows.push(row);
        }
        Ok(rows)
    }

    /// The choices as text, as SVG and as JSON.
    fn explain(
        &self,
        py: Python<'_>,
        label: Option<&str>,
        min_probability: Option<f64>,
    ) -> PyResult<(String, String, String)> {
        let (explanation, _) = self.explained(py, label, min_probability)?;
        detached(py, || {
            let text = written(|out| explanation.write_choices_for(out, keyword))?;
            Ok((
                text,
                explanation.to_svg().map_err(raised)?,
                json(&explanation.choices().map_err(raised)?)?,
            ))
        })
    }

    fn picture(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || self.0.picture().map_err(raised))
    }

    fn view(
        &self,
        py: Python<'_>,
        format: &str,
        span: Option<(usize, usize)>,
        ambiguous_only: bool,
        max_nodes: u64,
        highlight: Option<BigUint>,
    ) -> PyResult<String> {
        let mut options = ViewOptions::default()
            .ambiguous_only(ambiguous_only)
            .twins_apart(format == "json")
            .max_nodes(max_nodes);
        if let Some((start, end)) = span {
            options = options.span(start..end);
        }
        detached(py, || {
            let view = self
                .0
                .view(&options, highlight.map(Count::from).as_ref())
                .map_err(raised)?;
            match format {
                "svg" => view.try_to_svg().map_err(raised),
                "dot" => view.try_to_dot().map_err(raised),
                "json" => json(&view),
                _ => Err(value_error(format!(
                    "format must be 'svg', 'dot' or 'json', not {format:?}"
                ))),
            }
        })
    }

    /// The words and constituents by their numbers, children first except round a cycle.
    fn packed(&self, py: Python<'_>) -> PyResult<Vec<(usize, Packed)>> {
        let forest = self.0.forest().map_err(raised)?;
        detached(py, || {
            let mut deadline = self.0.deadline();
            let mut nodes = Vec::new();
            for node in forest
                .nodes()
                .filter(|node| node.kind() != NodeKind::Intermediate)
            {
                let mut analyses = Vec::new();
                for analysis in node.analyses() {
                    deadline
                        .take(size_of::<Packed>() + size_of_val(analysis.children()))
                        .map_err(raised)?;
                    let rules = analysis.rules().iter().map(|rule| rule.number()).collect();
                    analyses.push((
                        rules,
                        analysis
                            .children()
                            .iter()
                            .map(|child| child.id().index())
                            .collect(),
                    ));
                }
                let Range { start, end } = node.span();
                nodes.push((node.id().index(), (start, end, analyses)));
            }
            Ok(nodes)
        })
    }
}
