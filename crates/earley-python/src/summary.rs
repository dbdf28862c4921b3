//! What many sentences add up to: the rules that compete, and the report.

use std::sync::Mutex;

use earley_study::{Contest, Focus, Ranking, Reporter};
use pyo3::prelude::*;

use crate::errors::{json, keyword, raised, written};
use crate::grammar::Grammar;
use crate::interrupt::{detached, locked};
use crate::outcome::{Outcome, focus};

/// Takes in sentences, for a ranking or for a report.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Summary {
    focus: Focus,
    ranking: Mutex<Ranking>,
    reporter: Reporter,
}

#[pymethods]
impl Summary {
    #[new]
    fn new(
        grammar: &Grammar,
        name: &str,
        label: Option<&str>,
        min_probability: Option<f64>,
    ) -> PyResult<Self> {
        Ok(Self {
            focus: focus(&grammar.0, label, min_probability)?,
            ranking: Mutex::default(),
            reporter: Reporter::new(name),
        })
    }

    fn rank(&self, py: Python<'_>, outcome: &Outcome, sentence: &str) -> PyResult<()> {
        let contest = detached(py, || {
            match Contest::new(&outcome.0, sentence, &self.focus) {
                Err(problem) if !problem.is_answer() => Err(raised(problem)),
                contest => Ok(contest.unwrap_or_default()),
            }
        })?;
        locked(&self.ranking).add(contest);
        Ok(())
    }

    /// As text and as JSON.
    fn ranking(&self) -> PyResult<(String, String)> {
        let ranking = locked(&self.ranking);
        Ok((
            written(|out| ranking.write_text_for(out, keyword))?,
            json(&ranking.ranked())?,
        ))
    }

    fn report(
        &self,
        py: Python<'_>,
        outcome: &Outcome,
        sentence: &str,
        line: usize,
    ) -> PyResult<()> {
        detached(py, || {
            self.reporter.add(self.reporter.entry(
                &outcome.0,
                sentence,
                &format!("line {line}"),
                line,
            ));
            Ok(())
        })
    }

    fn page(&self) -> PyResult<String> {
        written(|out| self.reporter.write(out))
    }
}
