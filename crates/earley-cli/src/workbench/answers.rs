//! What the page can ask, and the answers.

use std::sync::Arc;

use earley_study::classroom::Scanning;
use earley_study::{Diagnostic, Lesson, Mark, Outcome, Pick, Status, Study, TestLine};
use serde::Deserialize;
use serde_json::{Value, json};

use super::documents::{Contents, Document, MOST_BYTES_EDITED, fingerprint};
use super::lanes;
use super::state::Workbench;
use crate::error::Fatal;

const MOST_DIAGNOSTICS: usize = 100;
const MOST_STATES: usize = 3000;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Which {
    Grammar,
    Sentences,
}

/// A yes or a no. No label means any phrase.
#[derive(Deserialize)]
pub(super) struct Decision {
    start: usize,
    end: usize,
    label: Option<String>,
    is_yes: bool,
}

/// A `grammar` is the id that compiling gave.
#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
pub(super) enum Question {
    Versions,
    Read {
        which: Which,
    },
    Save {
        which: Which,
        text: String,
        version: String,
    },
    /// With no text, the file is compiled.
    Compile {
        text: Option<String>,
    },
    Count {
        grammar: String,
        lines: Vec<String>,
    },
    Explore {
        grammar: String,
        sentence: String,
        decisions: Vec<Decision>,
        number: String,
        seed: Option<u64>,
    },
    Ambiguity {
        grammar: String,
    },
    Sentences {
        grammar: String,
    },
    Chart {
        grammar: String,
        sentence: String,
        scans_words: bool,
    },
}

pub(super) enum Refusal {
    /// The grammar has dropped out of the cache, and must be sent again.
    NoSuchGrammar,
    Because(String),
}

impl From<Fatal> for Refusal {
    fn from(fatal: Fatal) -> Self {
        Self::Because(fatal.to_string())
    }
}

pub(super) fn answer(bench: &Workbench, question: Question) -> Result<Value, Refusal> {
    let document = |which| -> &Document {
        match which {
            Which::Grammar => &bench.grammar,
            Which::Sentences => &bench.sentences,
        }
    };
    Ok(match question {
        Question::Versions => {
            json!({"grammar": bench.grammar.version(), "sentences": bench.sentences.version()})
        }
        Question::Read { which } => json!(beginning(document(which).read()?)),
        Question::Save {
            which,
            text,
            version,
        } => json!({"version": document(which).save(&text, &version, &bench.outputs)?}),
        Question::Compile { text: Some(text) } => compile(bench, &text),
        Question::Compile { text: None } => compile(bench, &bench.grammar.read()?.text),
        Question::Count { grammar, lines } => count(&study(bench, &grammar)?, &lines),
        Question::Explore {
            grammar,
            sentence,
            decisions,
            number,
            seed,
        } => {
            let number = number
                .parse()
                .map_err(|_| Refusal::Because("a tree's number is a whole number".to_owned()))?;
            explore(
                bench,
                &grammar,
                &sentence,
                &decisions,
                &seed.map_or(Pick::Number(number), Pick::Random),
            )?
        }
        Question::Ambiguity { grammar } => ambiguity(&study(bench, &grammar)?)?,
        Question::Sentences { grammar } => shortest_sentences(&study(bench, &grammar)?)?,
        Question::Chart {
            grammar,
            sentence,
            scans_words,
        } => chart(bench, &grammar, &sentence, scans_words)?,
    })
}

/// Of a document that is too large to edit, only the first lines are sent.
fn beginning(mut contents: Contents) -> Contents {
    if contents.is_too_large {
        let most = contents.text.floor_char_boundary(MOST_BYTES_EDITED);
        contents
            .text
            .truncate(contents.text[..most].rfind('\n').map_or(0, |end| end + 1));
    }
    contents
}

fn study(bench: &Workbench, id: &String) -> Result<Study, Refusal> {
    bench.studies.get(id).ok_or(Refusal::NoSuchGrammar)
}

fn diagnostics(all: &[Diagnostic]) -> Vec<Value> {
    let described = |diagnostic: &Diagnostic| {
        let mut value = json!(diagnostic);
        value["length"] = json!(
            diagnostic
                .place()
                .map(|place| place.excerpt()[place.marked()].chars().count())
        );
        value
    };
    all.iter().take(MOST_DIAGNOSTICS).map(described).collect()
}

fn compile(bench: &Workbench, text: &str) -> Value {
    let grammar = match bench.args.grammar.reader().read(text.as_bytes()) {
        Ok(grammar) => grammar,
        Err(error) => return json!({"id": null, "diagnostics": diagnostics(error.diagnostics())}),
    };
    let study = match Study::new(&grammar, &bench.options) {
        Ok(study) => study,
        Err(error) => {
            return json!({"id": null, "diagnostics": [{"severity": "error", "message": error.to_string()}]});
        }
    };
    let id = fingerprint(text.as_bytes());
    let keeps_spaces = study.keeps_spaces();
    bench.studies.put(id.clone(), study);
    let report = grammar.check();
    json!({"id": id, "diagnostics": diagnostics(report.diagnostics()), "rules": report.rules(), "words": report.words(), "flags": flags(bench), "notation": grammar.notation().to_string(), "keeps_spaces": keeps_spaces})
}

/// The flags that the command needs to read a sentence as the workbench does.
fn flags(bench: &Workbench) -> Vec<String> {
    let args = &bench.args;
    let mut flags = Vec::new();
    if let Some(start) = &args.grammar.start {
        flags.push(format!("--start={start}"));
    }
    if let Some(tokens) = clap::ValueEnum::to_possible_value(&args.tokens)
        .filter(|tokens| tokens.get_name() != "grammar")
    {
        flags.push(format!("--tokens={}", tokens.get_name()));
    }
    if let Some(notation) = args.grammar.notation {
        flags.push(format!("--notation={notation}"));
    }
    if !args.unknown.is_empty() {
        flags.push(format!("--unknown={}", args.unknown.join(",")));
    }
    for (flag, is_given) in [
        ("--tagged", args.tagged),
        ("--case-sensitive", args.case_sensitive),
    ] {
        if is_given {
            flags.push(flag.to_owned());
        }
    }
    flags
}

fn count(study: &Study, lines: &[String]) -> Value {
    let counted = |text: &String| {
        let line = TestLine::new(text);
        let outcome = study.parse(line.sentence()).with_count();
        let passed = line.expected().map(|_| line.is_passed_by(&outcome));
        json!({"sentence": line.sentence(), "expected": line.expected(), "passed": passed, "count": outcome.count().ok(), "error": outcome.problem()})
    };
    lines
        .iter()
        .take_while(|_| !lanes::is_abandoned())
        .map(counted)
        .collect()
}

fn parsed(bench: &Workbench, study: &Study, id: &str, sentence: &str) -> Arc<Outcome> {
    let key = (id.to_owned(), sentence.to_owned());
    bench.outcomes.get(&key).unwrap_or_else(|| {
        let outcome = Arc::new(study.parse(sentence));
        // A parse that was cancelled, or ran out of time, may end well when it is asked for again.
        if outcome.status() != Status::Limit {
            bench.outcomes.put(key, Arc::clone(&outcome));
        }
        outcome
    })
}

fn explore(
    bench: &Workbench,
    id: &String,
    sentence: &str,
    decisions: &[Decision],
    pick: &Pick,
) -> Result<Value, Refusal> {
    let study = study(bench, id)?;
    let outcome = parsed(bench, &study, id, sentence);
    let mut marks = Vec::new();
    for Decision {
        start,
        end,
        label,
        is_yes,
    } in decisions
    {
        let mark = match label.as_ref().map(|name| study.grammar().label(name)) {
            // After an edit, a decision may name a label that is gone. No tree has such a phrase.
            Some(None) if *is_yes => Mark::new(0..0, None),
            Some(None) => continue,
            label => Mark::new(*start..*end, label.flatten()),
        };
        marks.push(if *is_yes { mark } else { mark.negated() });
    }
    let explored = outcome.explore(sentence, &marks, pick);
    let fragments = outcome.problem().and_then(|_| outcome.picture().ok());
    Ok(
        json!({"tokens": outcome.tokens(), "error": explored.as_ref().err(), "found": explored.ok(), "fragments": fragments}),
    )
}

fn ambiguity(study: &Study) -> Result<Value, Refusal> {
    let finding = study
        .find_ambiguity(None, 0, |_| {})
        .map_err(|problem| Refusal::Because(problem.to_string()))?;
    Ok(json!(finding))
}

fn shortest_sentences(study: &Study) -> Result<Value, Refusal> {
    const MOST_LISTED: usize = 100;
    let listed: Result<Vec<String>, _> =
        study.sentences(usize::MAX).take(MOST_LISTED + 1).collect();
    let mut listed = listed.map_err(|limit| Refusal::Because(limit.to_string()))?;
    let has_more = listed.len() > MOST_LISTED;
    listed.truncate(MOST_LISTED);
    Ok(json!({"sentences": listed, "has_more": has_more}))
}

fn chart(
    bench: &Workbench,
    id: &String,
    sentence: &str,
    scans_words: bool,
) -> Result<Value, Refusal> {
    let study = study(bench, id)?;
    let scanning = if scans_words {
        Scanning::Words
    } else {
        Scanning::Tags
    };
    let lesson =
        Lesson::chart(&study, scanning).map_err(|error| Refusal::Because(error.to_string()))?;
    let outcome = parsed(bench, &study, id, sentence);
    let worked = lesson.work(&outcome, sentence);
    let Some(chart) = worked.chart() else {
        return Err(Refusal::Because(
            worked
                .problem()
                .map(ToString::to_string)
                .unwrap_or_default(),
        ));
    };
    let states: Vec<_> = chart.sets().iter().flatten().collect();
    if states.len() > MOST_STATES {
        return Err(Refusal::Because(format!(
            "this chart has {} states, too many to step through; `earley chart` prints them",
            states.len()
        )));
    }
    Ok(json!({"tokens": outcome.tokens(), "accepted": chart.is_accepted(), "states": states}))
}
