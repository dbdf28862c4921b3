//! Grammars.

use std::sync::Mutex;

use earley_study::faces::TRANSFORMS;
use earley_study::{Encoding, GrammarBuilder, GrammarReader, Lines, Symbol};
use pyo3::prelude::*;

use crate::errors::{bad_grammar, json, one_of, value_error};
use crate::interrupt::{detached, locked};

/// A compiled grammar.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Grammar(pub(crate) earley_study::Grammar);

pub(crate) fn encoding(name: Option<&str>) -> PyResult<Option<Encoding>> {
    name.map(str::parse::<Encoding>)
        .transpose()
        .map_err(|error| pyo3::exceptions::PyLookupError::new_err(error.to_string()))
}

/// A rule's text, left side, symbols, weight and line.
type ListedRule = (String, String, Vec<String>, Option<f64>, Option<usize>);

#[pymethods]
impl Grammar {
    #[new]
    fn new(
        py: Python<'_>,
        source: &[u8],
        start: Option<&str>,
        encoding: Option<&str>,
        notation: Option<&str>,
    ) -> PyResult<Self> {
        let mut reader = GrammarReader::new();
        if let Some(name) = notation {
            reader = reader.notation(name.parse().map_err(value_error)?);
        }
        if let Some(start) = start {
            reader = reader.start(start);
        }
        if let Some(encoding) = self::encoding(encoding)? {
            reader = reader.encoding(encoding);
        }
        detached(py, || reader.read(source).map(Self).map_err(bad_grammar))
    }

    /// Each child is a name and whether it is a word.
    #[staticmethod]
    #[expect(clippy::type_complexity, reason = "it is the shape of the Python list")]
    fn from_rules(
        py: Python<'_>,
        start: &str,
        rules: Vec<(String, Vec<(String, bool)>, Option<f64>)>,
    ) -> PyResult<Self> {
        detached(py, || {
            let mut builder = GrammarBuilder::new();
            let start = builder.nonterminal(start);
            for (lhs, children, weight) in rules {
                let lhs = builder.nonterminal(&lhs);
                let symbol = |(name, is_word): &(String, bool)| -> Symbol {
                    if *is_word {
                        builder.terminal(name).into()
                    } else {
                        builder.nonterminal(name).into()
                    }
                };
                let rhs: Vec<Symbol> = children.iter().map(symbol).collect();
                match weight {
                    Some(weight) => builder.weighted_rule(lhs, &rhs, weight),
                    None => builder.rule(lhs, &rhs),
                };
            }
            builder.build(start).map(Self).map_err(bad_grammar)
        })
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn start(&self) -> &str {
        self.0.name(self.0.start())
    }

    fn notation(&self) -> String {
        self.0.notation().to_string()
    }

    fn is_weighted(&self) -> bool {
        self.0.is_weighted()
    }

    fn has_features(&self) -> bool {
        self.0.has_features()
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().iter().map(ToString::to_string).collect()
    }

    fn rules(&self) -> Vec<ListedRule> {
        let grammar = &self.0;
        let listed = |rule: earley_study::Rule<'_>| {
            let symbols = rule
                .symbols()
                .map(|symbol| grammar.name(symbol).to_owned())
                .collect();
            (
                rule.to_string(),
                grammar.name(rule.lhs()).to_owned(),
                symbols,
                rule.weight(),
                rule.place().map(|place| place.line()),
            )
        };
        grammar.rules().map(listed).collect()
    }

    fn with_weights(&self, weights: Vec<f64>) -> PyResult<Self> {
        self.0.with_weights(&weights).map(Self).map_err(bad_grammar)
    }

    /// The report as JSON.
    fn check(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || json(&self.0.check()))
    }

    fn left_corners(&self) -> Vec<(&str, Vec<&str>)> {
        let name = |symbol: Symbol| self.0.name(symbol);
        self.0
            .left_corners()
            .into_iter()
            .map(|(phrase, corners)| (name(phrase.into()), corners.into_iter().map(name).collect()))
            .collect()
    }

    fn transformed(&self, py: Python<'_>, to: &str) -> PyResult<Self> {
        let form = one_of("to", to, TRANSFORMS)?;
        detached(py, || {
            self.0.transformed(form).map(Self).map_err(bad_grammar)
        })
    }
}

/// Makes random sentences.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Generator(Mutex<earley_study::Generator>);

#[pymethods]
impl Generator {
    #[new]
    fn new(grammar: &Grammar, seed: u64, max_words: usize) -> Self {
        Self(Mutex::new(earley_study::Generator::new(
            &grammar.0, seed, max_words,
        )))
    }

    fn sentence(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || locked(&self.0).sentence().map_err(bad_grammar))
    }
}

/// The lines of a file's bytes, and the encoding that was guessed, if one was.
#[pyfunction]
pub(crate) fn read_lines(
    bytes: &[u8],
    encoding: Option<&str>,
) -> PyResult<(Vec<String>, Option<String>)> {
    let mut input = Lines::new(bytes, self::encoding(encoding)?).map_err(value_error)?;
    let mut lines = Vec::new();
    let mut line = String::new();
    while input.read_line(&mut line).map_err(value_error)? {
        lines.push(std::mem::take(&mut line));
    }
    Ok((lines, input.guessed_encoding()))
}
