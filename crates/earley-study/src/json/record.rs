//! The JSON record of one sentence, for each question that can be asked of it.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;

use earley_forest::classroom::{Algorithm, Ending, TextbookChart, Trace};
use earley_forest::{Count, Matches, ViewOptions};
use serde_json::json;

use super::writer::Object;
use crate::explain::{Explanation, Focus};
use crate::lesson::{Work, Worked};
use crate::outcome::Outcome;
use crate::problem::{Problem, Status};
use crate::selection::Selection;
use crate::sites::Sites;
use crate::surprisal::Surprisal;
use crate::test_line::TestLine;

/// Writes a sentence's line of JSON, as the command's `--format jsonl` does. Each method fails only if writing
/// does. It gives the problem that the record shows, if any: answering can still pass a limit.
///
/// ```
/// use earley_study::{Grammar, Record};
///
/// let grammar: Grammar = "S -> S S | 'a'".parse()?;
/// let mut json = Vec::new();
/// Record::new(&earley_study::parse(&grammar, "a a"), "a a").write_count(&mut json, false)?;
/// let expected = r#"{"line":1,"sentence":"a a","tokens":["a","a"],"count":"1","status":"ok"}"#;
/// assert_eq!(String::from_utf8(json)?.trim_end(), expected);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Record<'a> {
    outcome: &'a Outcome,
    sentence: &'a str,
    line: usize,
    number: Option<usize>,
    file: Option<&'a str>,
    offsets: Option<(usize, &'a [Range<usize>])>,
    names: &'a [String],
    cells: &'a [String],
    wants_fragments: bool,
    wants_entropy: bool,
    resolves_features: bool,
}

type WrittenRecord = io::Result<Option<Problem>>;

impl<'a> Record<'a> {
    /// The record of `sentence`, whose outcome is given, as line 1 of no file.
    pub fn new(outcome: &'a Outcome, sentence: &'a str) -> Self {
        Self {
            outcome,
            sentence,
            line: 1,
            number: None,
            file: None,
            offsets: None,
            names: &[],
            cells: &[],
            wants_fragments: false,
            wants_entropy: false,
            resolves_features: false,
        }
    }

    /// Says where the sentence stands.
    #[must_use]
    pub fn at(self, file: Option<&'a str>, line: usize) -> Self {
        Self { file, line, ..self }
    }

    /// Adds the sentence's place among those of its file, for prose, where a line may hold several.
    #[must_use]
    pub fn number(self, number: Option<usize>) -> Self {
        Self { number, ..self }
    }

    /// Adds where in its file the sentence starts, and where each of its tokens stands.
    #[must_use]
    pub fn offsets(self, sentence: usize, tokens: &'a [Range<usize>]) -> Self {
        Self {
            offsets: Some((sentence, tokens)),
            ..self
        }
    }

    /// Adds the other columns of the sentence's row in a table.
    #[must_use]
    pub fn columns(self, names: &'a [String], cells: &'a [String]) -> Self {
        Self {
            names,
            cells,
            ..self
        }
    }

    /// Whether [`write_trees`](Self::write_trees) adds the fragments of a sentence that has no parse.
    #[must_use]
    pub fn partial(self, wants_fragments: bool) -> Self {
        Self {
            wants_fragments,
            ..self
        }
    }

    /// Whether [`write_trees`](Self::write_trees) gives labels the values that the whole tree gives them.
    #[must_use]
    pub fn resolved(self, resolves_features: bool) -> Self {
        Self {
            resolves_features,
            ..self
        }
    }

    /// Whether [`write_count`](Self::write_count) adds the entropy.
    #[must_use]
    pub fn entropy(self, wants_entropy: bool) -> Self {
        Self {
            wants_entropy,
            ..self
        }
    }

    /// Writes the fields that say which sentence this is.
    fn begin<'o, W: Write>(&self, out: &'o mut W) -> io::Result<Object<'o, W>> {
        let mut object = Object::begin(out, "line", self.line)?;
        if let Some(number) = self.number {
            object.field("number", &number)?;
        }
        if let Some(file) = self.file {
            object.field("file", &file)?;
        }
        if !self.names.is_empty() && !self.cells.is_empty() {
            let columns: BTreeMap<&String, &String> = self.names.iter().zip(self.cells).collect();
            object.field("columns", &columns)?;
        }
        object.field("sentence", &self.sentence)?;
        object.field("tokens", self.outcome.tokens())?;
        if let Some((sentence, tokens)) = self.offsets {
            object.field("offset", &sentence)?;
            let pairs: Vec<[usize; 2]> = tokens
                .iter()
                .map(|token| [token.start, token.end])
                .collect();
            object.field("offsets", &pairs)?;
        }
        if self.outcome.is_pruned() {
            object.field("pruned", &true)?;
        }
        if self.outcome.is_reparsed() {
            object.field("reparsed", &true)?;
        }
        object.watch(self.outcome.deadline().0);
        Ok(object)
    }

    /// The same, with the count. A problem other than having no parse leaves that unknown.
    fn begin_counted<'o, W: Write>(
        &self,
        out: &'o mut W,
        problem: Option<&Problem>,
    ) -> io::Result<Object<'o, W>> {
        let mut object = self.begin(out)?;
        let is_known = problem.is_none_or(Problem::is_answer);
        object.field(
            "count",
            &is_known.then(|| self.outcome.count().ok()).flatten(),
        )?;
        Ok(object)
    }

    /// The record of `earley count`.
    pub fn write_count(&self, out: &mut impl Write, with_probability: bool) -> WrittenRecord {
        let mut problem = self.outcome.counted().err();
        let mut log_probability = None;
        if with_probability && problem.as_ref().is_none_or(Problem::is_answer) {
            match self.outcome.log_probability() {
                Ok(found) => log_probability = Some(found),
                Err(limit) => problem = Some(limit),
            }
        }
        let mut entropy = None;
        if self.wants_entropy && problem.is_none() {
            match self.outcome.entropy() {
                Ok(found) => entropy = found,
                Err(limit) => problem = Some(limit),
            }
        }
        let mut object = self.begin_counted(out, problem.as_ref())?;
        if with_probability {
            object.field("log_probability", &log_probability)?;
            object.field("diverges", &(log_probability == Some(f64::INFINITY)))?;
        }
        if self.wants_entropy {
            object.field("entropy", &entropy)?;
        }
        end(object, problem)
    }

    /// The record of `earley parse`.
    pub fn write_trees(&self, out: &mut impl Write, selection: &Selection) -> WrittenRecord {
        // Finding one best tree does not find the count.
        let mut problem = if selection.is_only_best() {
            self.outcome.problem().cloned()
        } else {
            self.outcome.counted().err()
        };
        let mut object = if selection.is_only_best() && problem.is_none() {
            self.begin(out)?
        } else {
            self.begin_counted(out, problem.as_ref())?
        };
        object.out.write_all(b",\"trees\":[")?;
        if problem.is_none() {
            problem = self.write_list(object.out, selection)?;
        }
        object.out.write_all(b"]")?;
        if *selection == Selection::Consensus && self.outcome.thinned.is_some() {
            object.field("tolerance", &self.outcome.tolerance().ok())?;
        }
        if self.wants_fragments && problem.as_ref().is_some_and(Problem::is_answer) {
            match self.outcome.fragments() {
                Ok(fragments) => object.field("fragments", &fragments)?,
                Err(other) => problem = Some(other),
            }
        }
        end(object, problem)
    }

    fn write_list(&self, out: &mut impl Write, selection: &Selection) -> WrittenRecord {
        let trees = match self.outcome.trees(selection) {
            Ok(trees) if self.resolves_features => trees.resolved(),
            Ok(trees) => trees,
            Err(problem) => return Ok(Some(problem)),
        };
        let is_weighted = self
            .outcome
            .probable_forest()
            .is_ok_and(|forest| forest.is_weighted());
        for (place, tree) in trees.enumerate() {
            let tree = match tree {
                Ok(tree) => tree,
                Err(limit) => return Ok(Some(limit.into())),
            };
            if place > 0 {
                out.write_all(b",")?;
            }
            super::tree::write(out, &tree.tree(), is_weighted)?;
        }
        Ok(None)
    }

    /// The record of `earley forest`.
    pub fn write_forest(
        &self,
        out: &mut impl Write,
        options: &ViewOptions,
        highlight: Option<&Count>,
    ) -> WrittenRecord {
        let view = self.outcome.view(options, highlight);
        let mut object = self.begin_counted(out, view.as_ref().err())?;
        object.field("forest", &view.as_ref().ok())?;
        end(object, view.err())
    }

    /// The record of `earley explain`.
    pub fn write_explanation(&self, out: &mut impl Write, focus: &Focus) -> WrittenRecord {
        let explained = self.outcome.explain(focus);
        let mut object = self.begin_counted(out, explained.as_ref().err())?;
        if let Some(cycle) = explained.iter().find_map(Explanation::cycle) {
            object.field("cycle", &cycle)?;
        }
        object.field(
            "constituents",
            &explained
                .iter()
                .flat_map(Explanation::constituents)
                .collect::<Vec<_>>(),
        )?;
        object.field(
            "attachments",
            &explained
                .iter()
                .flat_map(Explanation::attachments)
                .collect::<Vec<_>>(),
        )?;
        end(object, explained.err())
    }

    /// The record of `earley attachments`, from what [`Outcome::sites`] gave.
    pub fn write_sites(
        &self,
        out: &mut impl Write,
        sites: &Result<Sites, Problem>,
    ) -> WrittenRecord {
        let problem = match sites {
            Ok(_) => self.outcome.counted().err(),
            Err(problem) => Some(problem.clone()),
        };
        let mut object = self.begin_counted(out, problem.as_ref())?;
        object.field("attachments", &sites.as_ref().map_or(&[][..], Sites::words))?;
        if let Ok(sites) = sites {
            object.field("tolerance", &sites.tolerance())?;
        }
        end(object, problem)
    }

    /// The record of `earley search`, from what [`Outcome::search`] gave.
    pub fn write_matches(
        &self,
        out: &mut impl Write,
        found: &Result<Matches, Problem>,
    ) -> WrittenRecord {
        let problem = match found {
            Ok(_) => self.outcome.counted().err(),
            Err(problem) => Some(problem.clone()),
        };
        let mut object = self.begin_counted(out, problem.as_ref())?;
        object.field("matches", &found.as_ref().map_or(&[][..], Matches::matches))?;
        if let Ok(found) = found {
            object.field("tolerance", &found.tolerance())?;
        }
        end(object, problem)
    }

    /// The record of `earley surprisal`.
    pub fn write_surprisal(&self, out: &mut impl Write, surprisal: &Surprisal) -> WrittenRecord {
        let problem = self.outcome.counted().err();
        let mut object = self.begin_counted(out, problem.as_ref())?;
        object.field("words", &surprisal.words())?;
        object.field("end_surprisal", &surprisal.end_surprisal())?;
        end(object, problem)
    }

    /// The record of `earley meanings`.
    pub fn write_meanings(&self, out: &mut impl Write, feature: &str) -> WrittenRecord {
        let meanings = self.outcome.meanings(feature);
        let problem = meanings.as_ref().err().or(self.outcome.problem()).cloned();
        let mut object = self.begin_counted(out, problem.as_ref())?;
        object.field("meanings", &meanings.unwrap_or_default())?;
        end(object, problem)
    }

    /// The record of `earley test`.
    pub fn write_test(&self, out: &mut impl Write, line: &TestLine<'_>) -> WrittenRecord {
        let problem = self.outcome.counted().err();
        let mut object = self.begin_counted(out, problem.as_ref())?;
        object.field("expected", &line.expected())?;
        object.field("passed", &line.is_passed_by(self.outcome))?;
        end(object, problem)
    }

    /// The record of `earley chart` or `earley trace`.
    pub fn write_lesson(&self, out: &mut impl Write, worked: &Worked<'_>) -> WrittenRecord {
        let mut object = self.begin_counted(out, worked.problem())?;
        match &worked.work {
            Work::Chart(chart) => {
                object.field("accepted", &chart.as_ref().map(TextbookChart::is_accepted))?;
                object.field("sets", &chart.as_ref().map_or(&[][..], TextbookChart::sets))?;
            }
            Work::Trace(algorithm, trace) => trace_fields(&mut object, *algorithm, trace.as_ref())?,
        }
        end(object, worked.problem().cloned())
    }
}

fn trace_fields(
    object: &mut Object<'_, impl Write>,
    algorithm: Algorithm,
    trace: Option<&Trace>,
) -> io::Result<()> {
    object.field(
        "accepted",
        &trace.is_some_and(|trace| *trace.ending() == Ending::Accepted),
    )?;
    if algorithm == Algorithm::Cyk {
        return object.field("cells", &trace.map_or(&[][..], Trace::cells));
    }
    object.field("steps", &trace.map_or(&[][..], Trace::steps))?;
    if matches!(algorithm, Algorithm::TopDown | Algorithm::LeftCorner) {
        let mut rebuilt = Vec::new();
        for (label, span, times) in trace.into_iter().flat_map(Trace::rebuilt) {
            rebuilt.push(
                json!({"label": label, "start": span.start, "end": span.end, "times": times}),
            );
        }
        object.field("rebuilt", &rebuilt)?;
    }
    if algorithm == Algorithm::LeftCorner {
        object.field("steps_saved", &trace.and_then(Trace::steps_saved))?;
    }
    Ok(())
}

/// The status comes last, because writing a list can still pass a limit.
fn end(mut object: Object<'_, impl Write>, problem: Option<Problem>) -> WrittenRecord {
    let problem = object.stop_watching().map(Problem::from).or(problem);
    object.field("status", &Status::of(problem.as_ref()).name())?;
    if let Some(problem) = &problem {
        object.field("error", problem)?;
    }
    object.end()?;
    Ok(problem)
}
