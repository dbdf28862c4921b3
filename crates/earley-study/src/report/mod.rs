//! One web page: a template, with the data as JSON for its script to draw.

mod attachments;
mod details;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use earley_forest::Count;
use earley_web::{REPORT_PAGE, REPORT_SCRIPT, REPORT_STYLE};
use serde::Serialize;

use crate::explain::{Explanation, Focus};
use crate::json;
use crate::outcome::Outcome;
use crate::picture;
use crate::problem::{Problem, Status};
use crate::ranking::{Contest, Ranking, Rivals};
use crate::sites::Sites;
use attachments::Attachments;
use details::{details, drawings, first_probable_trees};

/// A sentence's details are of two kinds, and each has its own room on the page.
#[derive(Clone, Copy)]
enum Detail {
    /// Choices, and trees in brackets.
    Text,
    Pictures,
}

/// The phrases of a sentence that has no parse, as text or as a picture.
#[derive(Serialize)]
struct Fragments {
    fragments: String,
}

/// The page's room for each kind.
const ROOM: usize = 12 << 20;

const MOST_RANKED: usize = 20;

/// Makes the web page of `earley report`. Entries can be made on any thread, and are added in the page's order.
///
/// ```
/// use earley_study::{Reporter, english};
///
/// let reporter = Reporter::new("the built-in grammar");
/// let sentence = "I saw the man with the telescope";
/// let outcome = earley_study::parse(&english(), sentence);
/// reporter.add(reporter.entry(&outcome, sentence, "line 1", 1));
/// let mut page = Vec::new();
/// reporter.write(&mut page)?;
/// assert!(String::from_utf8_lossy(&page).contains("attaches to"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Reporter {
    grammar: String,
    /// Set in the page's order, so a worker that sees it would only have made something to be dropped.
    is_full: [AtomicBool; 2],
    page: Mutex<Page>,
}

/// What a report says of one sentence.
#[derive(Debug, Default)]
pub struct ReportEntry {
    row: Row,
    status: Status,
    unknown: Vec<String>,
    contest: Contest,
    prepositions: Option<Sites>,
    /// The JSON of each kind of detail, or nothing.
    details: [Vec<u8>; 2],
    /// The limit that each kind passed.
    problems: [Option<Problem>; 2],
}

#[derive(Debug, Default)]
struct Page {
    rows: Vec<Row>,
    unknown: BTreeMap<String, u64>,
    ranking: Ranking,
    attachments: Attachments,
    /// A script element for each sentence's details, so that the browser parses one only when it is opened.
    details: [Vec<u8>; 2],
}

#[derive(Debug, Default, Serialize)]
struct Row {
    place: String,
    line: usize,
    sentence: String,
    tokens: usize,
    status: &'static str,
    count: Option<Count>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    /// With weights.
    #[serde(skip_serializing_if = "Option::is_none")]
    entropy: Option<f64>,
}

#[derive(Serialize)]
struct Data<'a> {
    grammar: &'a str,
    rows: &'a [Row],
    unknown: &'a [(&'a String, &'a u64)],
    unknown_in_all: usize,
    rivals: &'a [&'a Rivals],
    rivals_in_all: usize,
    attachments: Option<attachments::Shown<'a>>,
}

impl ReportEntry {
    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        self.contest.bytes() + self.details.iter().map(Vec::len).sum::<usize>()
    }

    fn keep(&mut self, kind: Detail, detail: Result<impl Serialize, Problem>) {
        match detail {
            // Writing to memory cannot fail.
            Ok(detail) => _ = json::in_html(&mut self.details[kind as usize], &detail),
            Err(problem) => self.problems[kind as usize] = Some(problem),
        }
    }
}

impl Reporter {
    /// A report with no sentences. The page calls the grammar by this name.
    pub fn new(grammar_name: &str) -> Self {
        Self {
            grammar: grammar_name.to_owned(),
            is_full: Default::default(),
            page: Mutex::default(),
        }
    }

    /// Does the work for one sentence. `place` says where it stands, as in `corpus.txt:12`.
    pub fn entry(
        &self,
        outcome: &Outcome,
        sentence: &str,
        place: &str,
        line: usize,
    ) -> ReportEntry {
        // With weights, the ranking and the details rest on the same probabilities, so those are found once.
        let focus = Focus::readable();
        let is_weighted = outcome
            .probable_forest()
            .is_ok_and(|forest| forest.is_weighted());
        let explained = is_weighted.then(|| outcome.explain_to_read(&focus));
        let contest = outcome.counted().and_then(|_| match &explained {
            Some(Ok(explanation)) => Ok(Contest::of(
                explanation.ambiguity.rivalries()?,
                outcome,
                sentence,
                &focus,
            )),
            Some(Err(problem)) => Err(problem.clone()),
            None => Contest::new(outcome, sentence, &focus),
        });
        let found = contest.and_then(|contest| Ok((contest, attachments::prepositions(outcome)?)));
        let problem = found.as_ref().err();
        let row = Row {
            place: place.to_owned(),
            line,
            sentence: sentence.trim().to_owned(),
            tokens: outcome.tokens().len(),
            status: Status::of(problem).name(),
            count: outcome.count().ok(),
            message: problem.map(Problem::to_string),
            entropy: is_weighted
                .then(|| outcome.entropy().ok())
                .flatten()
                .flatten(),
        };
        let mut entry = ReportEntry {
            row,
            status: Status::of(problem),
            ..ReportEntry::default()
        };
        match found {
            Ok((contest, prepositions)) => {
                entry.prepositions = prepositions;
                entry.contest = contest;
                self.add_details(outcome, explained, &mut entry);
            }
            Err(problem) => {
                entry.unknown = problem.unknown().to_vec();
                self.add_fragments(outcome, &mut entry);
            }
        }
        entry
    }

    /// A sentence that has no parse is answered already, so fragments that pass a limit are only left out.
    fn add_fragments(&self, outcome: &Outcome, entry: &mut ReportEntry) {
        let has_room = self.has_room(Detail::Text) || self.has_room(Detail::Pictures);
        let Some(shown) = has_room.then(|| picture::fragments(outcome)).flatten() else {
            return;
        };
        for (kind, form) in [
            (Detail::Text, Some(shown.brackets)),
            (Detail::Pictures, shown.svg),
        ] {
            if let Some(fragments) = form.filter(|_| self.has_room(kind)) {
                entry.keep(kind, Ok(Fragments { fragments }));
            }
        }
    }

    fn has_room(&self, kind: Detail) -> bool {
        !self.is_full[kind as usize].load(Ordering::Relaxed)
    }

    /// Makes each kind of detail that the page still has room for.
    fn add_details(
        &self,
        outcome: &Outcome,
        explained: Option<Result<Explanation<'_>, Problem>>,
        entry: &mut ReportEntry,
    ) {
        let [wants_text, wants_pictures] =
            [Detail::Text, Detail::Pictures].map(|kind| self.has_room(kind));
        if !wants_text && !wants_pictures {
            return;
        }
        let parts = first_probable_trees(outcome).and_then(|trees| {
            let explanation = explained.unwrap_or_else(|| outcome.explain(&Focus::readable()))?;
            Ok((explanation.choices()?, explanation, trees))
        });
        let parts = parts.as_ref().map_err(Problem::clone);
        let prepositions = entry
            .prepositions
            .clone()
            .filter(|sites| !sites.words().is_empty());
        let prepositions = prepositions.as_ref();
        if wants_text {
            entry.keep(
                Detail::Text,
                parts.clone().map(|(choices, explanation, trees)| {
                    details(explanation, choices, trees, prepositions)
                }),
            );
        }
        if wants_pictures {
            entry.keep(
                Detail::Pictures,
                parts.and_then(|(choices, explanation, trees)| {
                    drawings(outcome, explanation, choices, trees, prepositions)
                }),
            );
        }
    }

    /// Puts an entry on the page, and gives the status that it has there.
    pub fn add(&self, mut entry: ReportEntry) -> Status {
        let page = &mut *self.page.lock().unwrap_or_else(PoisonError::into_inner);
        let mut passed = None;
        for (kind, name) in [
            (Detail::Text as usize, "details"),
            (Detail::Pictures as usize, "drawings"),
        ] {
            // With one thread, a detail that the page has no room for would never have been tried.
            let elements = &mut page.details[kind];
            if elements.len() >= ROOM {
                continue;
            }
            passed = passed.or(entry.problems[kind].take());
            if !entry.details[kind].is_empty() {
                elements.extend(
                    format!(
                        "<script type=\"application/json\" id=\"{name}-{}\">",
                        page.rows.len()
                    )
                    .bytes(),
                );
                elements.extend(&entry.details[kind]);
                elements.extend(b"</script>\n");
                self.is_full[kind].store(elements.len() >= ROOM, Ordering::Relaxed);
            }
        }
        if let Some(problem) = passed {
            entry.status = problem.status();
            entry.row.status = problem.status().name();
            entry.row.message = Some(problem.to_string());
        }
        for word in entry.unknown {
            *page.unknown.entry(word).or_default() += 1;
        }
        if let Some(sites) = &entry.prepositions {
            page.attachments.add(page.rows.len(), sites);
        }
        page.ranking.add(entry.contest);
        page.rows.push(entry.row);
        entry.status
    }

    /// Writes the page, which needs no other file.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let page = self.page.lock().unwrap_or_else(PoisonError::into_inner);
        let mut unknown: Vec<(&String, &u64)> = page.unknown.iter().collect();
        unknown.sort_by_key(|&(_, sentences)| std::cmp::Reverse(sentences));
        let rivals = page.ranking.ranked();
        let data = Data {
            grammar: &self.grammar,
            rows: &page.rows,
            unknown: &unknown[..unknown.len().min(MOST_RANKED)],
            unknown_in_all: unknown.len(),
            rivals: &rivals[..rivals.len().min(MOST_RANKED)],
            rivals_in_all: rivals.len(),
            attachments: page.attachments.shown(),
        };
        let template = REPORT_PAGE
            .replace("/* style */", REPORT_STYLE)
            .replace("/* script */", REPORT_SCRIPT);
        let (before, after) = template
            .split_once("<!-- data -->")
            .unwrap_or((&template, ""));
        write!(
            out,
            "{before}<script type=\"application/json\" id=\"data\">"
        )?;
        json::in_html(out, &data)?;
        out.write_all(b"</script>\n")?;
        for elements in &page.details {
            out.write_all(elements)?;
        }
        out.write_all(after.as_bytes())
    }
}
