//! One web page: a template, with the data as JSON for its script to draw.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use earley_forest::{Count, Figure, Forest, Tree, ViewOptions};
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
    let reporter = Reporter { grammar: args.batch.grammar.name(), is_full: Default::default() };
    batch::run(Settings::new(args.batch, scratch)?.hiding_features(args.no_features), reporter)
}

#[derive(Serialize)]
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
    trees: String,
}

struct Entry {
    row: Row,
    unknown: Vec<String>,
    contest: Contest,
    /// The JSON of each kind of detail, or nothing.
    details: [Vec<u8>; 2],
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

impl Reporter {
    fn details(&self, forest: &Forest) -> Result<[Vec<u8>; 2], Problem> {
        let mut json = [Vec::new(), Vec::new()];
        let [wants_text, wants_pictures] =
            self.is_full.each_ref().map(|is_full| !is_full.load(Ordering::Relaxed));
        if !wants_text && !wants_pictures {
            return Ok(json);
        }
        // A forest with no best tree is listed in the plain order.
        let best = forest.grammar().is_weighted().then(|| forest.best_trees().ok()).flatten();
        let trees: Vec<Tree<'_>> = match best {
            Some(best) => best.take(MOST_TREES).collect::<Result<_, _>>()?,
            None => forest.trees().take(MOST_TREES).collect::<Result<_, _>>()?,
        };
        if wants_pictures && trees.iter().all(|tree| tree.preorder().len() < 2000) {
            let view = |is_folded: bool| {
                Some((
                    forest
                        .view(&ViewOptions::default().max_nodes(MOST_NODES).ambiguous_only(is_folded))
                        .ok()?
                        .to_svg(),
                    is_folded,
                ))
            };
            let (mut figure, view) = (Figure::new(), view(false).or_else(|| view(true)));
            (1..).zip(&trees).for_each(|(number, tree)| figure.add(&format!("Tree {number}"), tree.clone()));
            _ = json::in_html(
                &mut json[1],
                &Drawings {
                    is_folded: view.as_ref().is_some_and(|it| it.1),
                    forest: view.map(|it| it.0),
                    trees: figure.to_svg(),
                },
            );
        }
        let ambiguity = forest.ambiguity()?;
        let all = ambiguity.choices(None);
        let told: Vec<Told> = all
            .iter()
            .take(MOST_CHOICES)
            .map(|choice| choices::tell(&ambiguity, choice, forest.tokens()))
            .collect();
        _ = json::in_html(
            &mut json[0],
            &Details {
                cycle: forest.describe_cycle(),
                more_choices: all.len() - told.len(),
                choices: told,
                trees,
            },
        );
        Ok(json)
    }
}

impl Job for Reporter {
    type Piece = Entry;
    type Totals = Study;

    fn answer(&self, task: &mut Task<'_>) -> Result<Entry, Fatal> {
        let parsed = task.parse();
        let count = parsed.count();
        let problem = count.as_ref().err();
        task.set_status(problem);
        let forest = parsed.forest().ok().filter(|_| problem.is_none());
        let (sentence, tokens) = (task.text.trim().to_owned(), parsed.tokens().len());
        let row = Row {
            place: task.record.place(),
            line: task.record.line,
            sentence: sentence.clone(),
            tokens,
            status: problem.map_or(Status::Ok, |problem| problem.status).name(),
            count: count.as_ref().map_or_else(Problem::count, |count| Some(count.clone())),
            message: problem.map(|problem| problem.message.clone()),
        };
        let contest =
            Contest { pairs: forest.map(Forest::competing_rules).unwrap_or_default(), sentence, tokens };
        let details = forest.and_then(|forest| self.details(forest).ok()).unwrap_or_default();
        Ok(Entry {
            row,
            unknown: problem.map(|problem| problem.unknown.clone()).unwrap_or_default(),
            contest,
            details,
        })
    }

    fn bytes(entry: &Entry) -> usize {
        entry.contest.bytes() + entry.details.iter().map(Vec::len).sum::<usize>()
    }

    fn gather(&self, study: &mut Study, entry: Entry) -> Result<(), Fatal> {
        for (kind, name) in
            ["details", "drawings"].into_iter().enumerate().filter(|it| !entry.details[it.0].is_empty())
        {
            let elements = &mut study.details[kind];
            if elements.len() < ROOM[kind] {
                write!(elements, "<script type=\"application/json\" id=\"{name}-{}\">", study.rows.len())?;
                elements.extend([&entry.details[kind][..], b"</script>\n"].concat());
            }
            self.is_full[kind].store(elements.len() >= ROOM[kind], Ordering::Relaxed);
        }
        entry.unknown.into_iter().for_each(|word| *study.unknown.entry(word).or_default() += 1);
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
        let page = PAGE.replace("/* style */", STYLE).replace("/* script */", SCRIPT);
        let (before, after) = page.split_once("<!-- data -->").unwrap_or((&page, ""));
        write!(output, "{before}<script type=\"application/json\" id=\"data\">")?;
        json::in_html(output, &data)?;
        [b"</script>\n", &study.details[0][..], &study.details[1][..], after.as_bytes()]
            .iter()
            .try_for_each(|part| output.write_all(part))?;
        Ok(Verdict::Answered)
    }
}
