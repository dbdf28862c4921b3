//! One web page: a template, with the data as JSON for its script to draw.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use earley_forest::{Count, Error, Figure, Forest, Tree, ViewOptions};
use serde::Serialize;

use crate::args::{BatchArgs, Format};
use crate::batch::{self, Job, Problem, Settings, Status, Tally, Task};
use crate::error::{Fatal, Verdict};
use crate::output::{Output, Scratch};
use crate::print::choices::{self, Told};
use crate::print::json;
use crate::print::rivals::{Contest, Ranking, Rivals};

const FORMATS: &[Format] = &[Format::Html];
const PAGE: &str = include_str!("../../assets/report.html");
const STYLE: &str = include_str!("../../assets/report.css");
const SCRIPT: &str = include_str!("../../assets/report.js");

/// The page's room for each kind of detail: choices with bracketed trees, and pictures.
const ROOM: [usize; 2] = [12 << 20, 12 << 20];
const MOST_CHOICES: usize = 12;
const MOST_TREES: usize = 3;
const MOST_NODES: u64 = 200;
const MOST_NODES_IN_A_TREE: usize = 2000;
const MOST_RANKED: usize = 20;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The output format [default: html]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Leave features out of labels
    #[arg(long)]
    no_features: bool,
    #[command(flatten)]
    batch: BatchArgs,
}

struct Reporter {
    grammar: String,
    /// Set in the order of the input, so a worker that sees it would only have made something to be dropped.
    is_full: [AtomicBool; 2],
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    Format::choose(args.format, args.batch.grammar.output.as_deref(), FORMATS)?;
    let reporter = Reporter {
        grammar: args.batch.grammar.name(),
        is_full: Default::default(),
    };
    batch::run(
        Settings::new(args.batch, args.format, scratch)?.hiding_features(args.no_features),
        reporter,
    )
}

#[derive(Default, Serialize)]
struct Row {
    place: String,
    line: usize,
    sentence: String,
    tokens: usize,
    status: &'static str,
    count: Option<Count>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
}

#[derive(Serialize)]
struct Details<'f> {
    cycle: Option<String>,
    choices: Vec<Told>,
    more_choices: usize,
    trees: Vec<Tree<'f>>,
}

#[derive(Serialize)]
struct Drawings {
    forest: Option<String>,
    is_folded: bool,
    /// `None` if a tree is too large to draw.
    trees: Option<String>,
}

#[derive(Default)]
struct Entry {
    row: Row,
    unknown: Vec<String>,
    contest: Contest,
    /// The JSON of each kind of detail, or nothing.
    details: [Vec<u8>; 2],
    /// The limit that each kind passed.
    problems: [Option<Problem>; 2],
}

#[derive(Default)]
struct Study {
    rows: Vec<Row>,
    unknown: BTreeMap<String, u64>,
    ranking: Ranking,
    /// A script element for each sentence's details, so that the browser parses one only when it is opened.
    details: [Vec<u8>; 2],
}

#[derive(Serialize)]
struct Data<'a> {
    grammar: &'a str,
    rows: &'a [Row],
    unknown: &'a [(String, u64)],
    unknown_in_all: usize,
    rivals: &'a [Rivals],
    rivals_in_all: usize,
    most_nodes: u64,
}

/// A forest with no best tree is listed in the plain order.
fn first_trees(forest: &Forest) -> Result<Vec<Tree<'_>>, Problem> {
    let trees: Result<_, _> = match forest.grammar().is_weighted().then(|| forest.best_trees()) {
        Some(Ok(best)) => best.take(MOST_TREES).collect(),
        Some(Err(Error::Limit(limit))) => Err(limit),
        _ => forest.trees().take(MOST_TREES).collect(),
    };
    Ok(trees?)
}

fn drawings(forest: &Forest, trees: &[Tree<'_>]) -> Result<Drawings, Problem> {
    let mut drawings = Drawings {
        forest: None,
        is_folded: false,
        trees: None,
    };
    if trees
        .iter()
        .any(|tree| tree.preorder().len() >= MOST_NODES_IN_A_TREE)
    {
        return Ok(drawings);
    }
    for is_folded in [false, true] {
        match forest.view(
            &ViewOptions::default()
                .max_nodes(MOST_NODES)
                .ambiguous_only(is_folded),
        ) {
            Ok(view) => {
                drawings.forest = Some(view.try_to_svg()?);
                drawings.is_folded = is_folded;
                break;
            }
            Err(Error::TooLarge { .. }) => {}
            Err(error) => return Err(error.into()),
        }
    }
    let mut figure = Figure::new();
    for (number, tree) in (1..).zip(trees) {
        figure.add(&format!("Tree {number}"), tree.clone());
    }
    drawings.trees = Some(figure.try_to_svg()?);
    Ok(drawings)
}

fn details<'f>(forest: &'f Forest, trees: &[Tree<'f>]) -> Result<Details<'f>, Problem> {
    let ambiguity = forest.ambiguity()?;
    let all = ambiguity.try_choices(None)?;
    let told: Vec<Told> = all
        .iter()
        .take(MOST_CHOICES)
        .map(|choice| choices::tell(&ambiguity, choice, forest.tokens()))
        .collect();
    Ok(Details {
        cycle: forest.describe_cycle(),
        more_choices: all.len() - told.len(),
        choices: told,
        trees: trees.to_vec(),
    })
}

impl Reporter {
    /// Makes each kind of detail that the page still has room for.
    fn add_details(&self, forest: &Forest, entry: &mut Entry) {
        let [wants_text, wants_pictures] = self
            .is_full
            .each_ref()
            .map(|is_full| !is_full.load(Ordering::Relaxed));
        if !wants_text && !wants_pictures {
            return;
        }
        let trees = first_trees(forest);
        if wants_text {
            match trees.clone().and_then(|trees| details(forest, &trees)) {
                Ok(details) => _ = json::in_html(&mut entry.details[0], &details),
                Err(problem) => entry.problems[0] = Some(problem),
            }
        }
        if wants_pictures {
            match trees.and_then(|trees| drawings(forest, &trees)) {
                Ok(drawings) => _ = json::in_html(&mut entry.details[1], &drawings),
                Err(problem) => entry.problems[1] = Some(problem),
            }
        }
    }
}

impl Job for Reporter {
    type Piece = Entry;
    type Totals = Study;

    fn answer(&self, task: &mut Task<'_>) -> Result<Entry, Fatal> {
        let parsed = task.parse();
        let count = parsed.count();
        let rivalries = count
            .clone()
            .and_then(|_| Ok(parsed.forest()?.rivalries()?));
        let problem = rivalries.as_ref().err();
        task.set_status(problem);
        let (sentence, tokens) = (task.text.trim().to_owned(), parsed.tokens().len());
        let row = Row {
            place: task.record.place(),
            line: task.record.line,
            sentence: sentence.clone(),
            tokens,
            status: problem.map_or(Status::Ok, |problem| problem.status).name(),
            count: count
                .as_ref()
                .map_or_else(Problem::count, |count| Some(count.clone())),
            message: problem.map(|problem| problem.message.clone()),
        };
        let pairs = rivalries
            .iter()
            .flatten()
            .map(|rivalry| rivalry.texts().map(str::to_owned))
            .collect();
        let unknown = problem
            .map(|problem| problem.unknown.clone())
            .unwrap_or_default();
        let mut entry = Entry {
            row,
            unknown,
            contest: Contest {
                pairs,
                sentence,
                tokens,
            },
            ..Entry::default()
        };
        if let (Ok(forest), None) = (parsed.forest(), problem) {
            self.add_details(forest, &mut entry);
        }
        Ok(entry)
    }

    fn bytes(entry: &Entry) -> usize {
        entry.contest.bytes() + entry.details.iter().map(Vec::len).sum::<usize>()
    }

    fn gather(
        &self,
        study: &mut Study,
        mut entry: Entry,
        status: &mut Status,
    ) -> Result<(), Fatal> {
        // With one thread, a detail that the page has no room for would never have been tried.
        let has_room = [0, 1].map(|kind| study.details[kind].len() < ROOM[kind]);
        if let Some(problem) = entry
            .problems
            .iter()
            .zip(has_room)
            .find_map(|(problem, has_room)| problem.as_ref().filter(|_| has_room))
        {
            *status = problem.status;
            entry.row.status = problem.status.name();
            entry.row.message = Some(problem.message.clone());
        }
        for (kind, name) in ["details", "drawings"]
            .into_iter()
            .enumerate()
            .filter(|it| !entry.details[it.0].is_empty())
        {
            let elements = &mut study.details[kind];
            if elements.len() < ROOM[kind] {
                write!(
                    elements,
                    "<script type=\"application/json\" id=\"{name}-{}\">",
                    study.rows.len()
                )?;
                elements.extend([&entry.details[kind][..], b"</script>\n"].concat());
            }
            self.is_full[kind].store(elements.len() >= ROOM[kind], Ordering::Relaxed);
        }
        entry
            .unknown
            .into_iter()
            .for_each(|word| *study.unknown.entry(word).or_default() += 1);
        study.ranking.add(entry.contest);
        study.rows.push(entry.row);
        Ok(())
    }

    fn finish(&self, study: Study, _: &Tally, output: &mut Output) -> Result<Verdict, Fatal> {
        let (mut unknown, rivals): (Vec<(String, u64)>, _) =
            (study.unknown.into_iter().collect(), study.ranking.ranked());
        unknown.sort_by_key(|word| std::cmp::Reverse(word.1));
        let data = Data {
            grammar: &self.grammar,
            rows: &study.rows,
            unknown: &unknown[..unknown.len().min(MOST_RANKED)],
            unknown_in_all: unknown.len(),
            rivals: &rivals[..rivals.len().min(MOST_RANKED)],
            rivals_in_all: rivals.len(),
            most_nodes: MOST_NODES,
        };
        let page = PAGE
            .replace("/* style */", STYLE)
            .replace("/* script */", SCRIPT);
        let (before, after) = page.split_once("<!-- data -->").unwrap_or((&page, ""));
        write!(
            output,
            "{before}<script type=\"application/json\" id=\"data\">"
        )?;
        json::in_html(output, &data)?;
        [
            b"</script>\n",
            &study.details[0][..],
            &study.details[1][..],
            after.as_bytes(),
        ]
        .iter()
        .try_for_each(|part| output.write_all(part))?;
        Ok(Verdict::Answered)
    }
}
