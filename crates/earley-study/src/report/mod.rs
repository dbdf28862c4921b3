//! One web page: a template, with the data as JSON for its script to draw.

mod attachments;
mod details;
mod room;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use earley_forest::Count;
use earley_web::{REPORT_PAGE, REPORT_SCRIPT, REPORT_STYLE};
use serde::{Serialize, Serializer};

use crate::explain::{Explanation, Focus};
use crate::json;
use crate::outcome::Outcome;
use crate::picture;
use crate::problem::{Problem, Status};
use crate::ranking::{Contest, Ranking, Rivals};
use crate::sites::Sites;
use attachments::Attachments;
use details::{details, first_probable_trees, forest_picture, trees_picture};
use room::{Claim, Room};

/// A sentence's details are of four kinds. Each has its own room on the page, so large pictures crowd out no small ones.
#[derive(Clone, Copy)]
enum Detail {
    /// Choices, and trees in brackets.
    Text,
    /// From each preposition to its sites.
    Arcs,
    /// The forest, or what stands in its place.
    Forest,
    Trees,
}

const KINDS: usize = 4;

/// The rooms, in the order of [`Detail`].
fn rooms() -> [Room; KINDS] {
    [
        Room::new("details", 12),
        Room::new("arcs", 6),
        Room::new("drawings", 12),
        Room::new("trees", 8),
    ]
}

/// The phrases of a sentence that has no parse, as text or as a picture.
#[derive(Serialize)]
struct Fragments {
    fragments: String,
}

/// A sentence with no parse has as strong a claim to room as one with two trees.
const BITS_OF_FRAGMENTS: f64 = 1.0;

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
    page: Mutex<Page>,
}

/// What a report says of one sentence.
#[derive(Debug, Default)]
pub struct ReportEntry {
    row: Row,
    unknown: Vec<String>,
    contest: Contest,
    prepositions: Option<Sites>,
    /// For each kind of detail that was tried, its JSON or the limit that it passed.
    details: [Option<Result<Vec<u8>, Problem>>; KINDS],
}

#[derive(Debug)]
struct Page {
    rows: Vec<Row>,
    unknown: BTreeMap<String, u64>,
    ranking: Ranking,
    attachments: Attachments,
    rooms: [Room; KINDS],
}

#[derive(Debug, Default, Serialize)]
struct Row {
    place: String,
    line: usize,
    sentence: String,
    tokens: usize,
    #[serde(serialize_with = "by_name")]
    status: Status,
    count: Option<Count>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    /// With weights.
    #[serde(skip_serializing_if = "Option::is_none")]
    entropy: Option<f64>,
}

fn by_name<S: Serializer>(status: &Status, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(status.name())
}

impl Row {
    /// It grows with the sentence's ambiguity. Without weights, all its trees count as equally likely.
    fn claim(&self) -> Claim {
        Claim::of(match (self.entropy, &self.count) {
            (Some(entropy), _) => entropy,
            (None, Some(count)) if self.message.is_none() => count.ln() / std::f64::consts::LN_2,
            (None, _) => BITS_OF_FRAGMENTS,
        })
    }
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
        let written = self
            .details
            .iter()
            .filter_map(|detail| detail.as_ref()?.as_ref().ok());
        self.contest.bytes() + written.map(Vec::len).sum::<usize>()
    }

    fn keep(&mut self, kind: Detail, detail: Result<impl Serialize, Problem>) {
        self.details[kind as usize] = Some(detail.map(|detail| {
            let mut json = Vec::new();
            // Writing to memory cannot fail.
            _ = json::in_html(&mut json, &detail);
            json
        }));
    }
}

impl Reporter {
    /// A report with no sentences. The page calls the grammar by this name.
    pub fn new(grammar_name: &str) -> Self {
        Self {
            grammar: grammar_name.to_owned(),
            page: Mutex::new(Page {
                rows: Vec::new(),
                unknown: BTreeMap::new(),
                ranking: Ranking::default(),
                attachments: Attachments::default(),
                rooms: rooms(),
            }),
        }
    }

    fn page(&self) -> MutexGuard<'_, Page> {
        self.page.lock().unwrap_or_else(PoisonError::into_inner)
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
            status: Status::of(problem),
            count: outcome.count().ok(),
            message: problem.map(Problem::to_string),
            entropy: is_weighted
                .then(|| outcome.entropy().ok())
                .flatten()
                .flatten(),
        };
        let mut entry = ReportEntry {
            row,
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

    /// Which kinds of detail the page still has room for. One that it lacks room for now would be dropped when it is added.
    fn wanted(&self, claim: Claim) -> [bool; KINDS] {
        self.page().rooms.each_ref().map(|room| room.admits(claim))
    }

    /// A sentence that has no parse is answered already, so fragments that pass a limit are only left out.
    fn add_fragments(&self, outcome: &Outcome, entry: &mut ReportEntry) {
        let wanted = self.wanted(entry.row.claim());
        if !wanted[Detail::Text as usize] && !wanted[Detail::Forest as usize] {
            return;
        }
        let Some(shown) = picture::fragments(outcome) else {
            return;
        };
        let fragments = shown.brackets;
        entry.keep(Detail::Text, Ok(Fragments { fragments }));
        if let Some(fragments) = shown.svg {
            entry.keep(Detail::Forest, Ok(Fragments { fragments }));
        }
    }

    /// Makes each kind of detail that the page still has room for.
    fn add_details(
        &self,
        outcome: &Outcome,
        explained: Option<Result<Explanation<'_>, Problem>>,
        entry: &mut ReportEntry,
    ) {
        let [wants_text, wants_arcs, wants_forest, wants_trees] = self.wanted(entry.row.claim());
        let prepositions = entry
            .prepositions
            .clone()
            .filter(|sites| !sites.words().is_empty());
        if wants_arcs && let Some(sites) = &prepositions {
            entry.keep(Detail::Arcs, sites.to_svg());
        }
        if !wants_text && !wants_forest && !wants_trees {
            return;
        }
        let parts = first_probable_trees(outcome).and_then(|trees| {
            let explanation = explained.unwrap_or_else(|| outcome.explain(&Focus::readable()))?;
            Ok((explanation.choices()?, explanation, trees))
        });
        let (choices, explanation, trees) = match &parts {
            Ok(parts) => parts,
            Err(problem) => {
                for kind in [Detail::Text, Detail::Forest, Detail::Trees] {
                    entry.details[kind as usize] = Some(Err(problem.clone()));
                }
                return;
            }
        };
        if wants_text {
            let text = details(explanation, choices, trees, prepositions.as_ref());
            entry.keep(Detail::Text, Ok(text));
        }
        if wants_forest {
            let picture = forest_picture(outcome, explanation, choices, trees);
            entry.keep(Detail::Forest, picture);
        }
        if wants_trees {
            entry.keep(Detail::Trees, trees_picture(trees));
        }
    }

    /// Puts an entry on the page, and gives the status that it has there.
    pub fn add(&self, mut entry: ReportEntry) -> Status {
        let page = &mut *self.page();
        let claim = entry.row.claim();
        let mut passed = None;
        for (room, detail) in page.rooms.iter_mut().zip(entry.details) {
            // With one thread, a detail that the page has no room for would never have been tried.
            match detail.filter(|_| room.admits(claim)) {
                Some(Ok(json)) => room.add(claim, page.rows.len(), json),
                Some(Err(problem)) => passed = passed.or(Some(problem)),
                None => {}
            }
        }
        if let Some(problem) = passed {
            entry.row.status = problem.status();
            entry.row.message = Some(problem.to_string());
        }
        for word in entry.unknown {
            *page.unknown.entry(word).or_default() += 1;
        }
        if let Some(sites) = &entry.prepositions {
            page.attachments.add(page.rows.len(), sites);
        }
        page.ranking.add(entry.contest);
        let status = entry.row.status;
        page.rows.push(entry.row);
        status
    }

    /// Writes the page, which needs no other file.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let page = self.page();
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
        for room in &page.rooms {
            room.write(out)?;
        }
        out.write_all(after.as_bytes())
    }
}
