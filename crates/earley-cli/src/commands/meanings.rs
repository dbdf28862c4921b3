//! `earley meanings`.

use std::io::Write;

use earley_study::faces::GrammarJob;
use earley_study::{Meaning, Options, Outcome, Problem, Status, visible, wording};

use crate::args::{BatchArgs, Format, hiding};
use crate::batch::{self, Form, Settings, Task};
use crate::csv;
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

const FORMATS: &[Format] = &[Format::Text, Format::Csv, Format::Jsonl];

#[derive(clap::Args)]
#[command(mut_args(hiding(&["model", "scored"])))]
pub(crate) struct Args {
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// The feature of the root to list, or a path such as SEM.CORE
    #[arg(long, value_name = "NAME", default_value = "SEM")]
    feature: String,
    #[command(flatten)]
    batch: BatchArgs,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    args.batch.grammar.refuse_model(GrammarJob::Meanings)?;
    args.batch
        .refuse_scores("meanings needs features, which do not go with weights")?;
    let form = Form::new(args.format, FORMATS, None, &args.batch)?;
    let mut settings = Settings::new(args.batch, form, Options::new(), scratch)?;
    settings
        .grammar()
        .require_feature(&args.feature)
        .map_err(|error| settings.args.grammar.fault(error))?;
    settings.set_columns(["count", "value", "trees", "status"], &[]);
    batch::run(settings, move |task: &mut Task<'_>| {
        answer(task, &args.feature)
    })
}

fn answer(task: &mut Task<'_>, feature: &str) -> Result<(), Fatal> {
    let outcome = task.parse();
    if task.format() == Format::Jsonl {
        return task.write_json(&outcome, |record, out| record.write_meanings(out, feature));
    }
    let found = outcome.meanings(feature);
    let problem = found.as_ref().err().or(outcome.problem());
    let meanings = found.as_deref().unwrap_or_default();
    if task.format() == Format::Csv {
        task.report(problem);
        return task.write_rows(&outcome, rows(&outcome, meanings, problem));
    }

    task.set_status(problem);
    let about = match (problem, outcome.count()) {
        (None, Ok(count)) => format!(
            "{} in {}",
            wording::plural(meanings.len() as u64, "meaning"),
            wording::trees(&count)
        ),
        _ => problem.map(Problem::to_string).unwrap_or_default(),
    };
    wording::heading(task, task.text, &about)?;
    let width = meanings
        .iter()
        .map(|meaning| meaning.trees().to_string().len())
        .max()
        .unwrap_or(0);
    for meaning in meanings {
        let value = meaning
            .value()
            .map_or_else(|| format!("(no {feature})"), str::to_owned);
        writeln!(
            task,
            "  {:>width$}  {}",
            meaning.trees().to_string(),
            visible(&value)
        )?;
    }
    Ok(())
}

/// A row for each meaning. A sentence that has none gets one row, so that it is not lost.
fn rows<'a>(
    outcome: &Outcome,
    meanings: &'a [Meaning],
    problem: Option<&Problem>,
) -> impl Iterator<Item = Vec<String>> + use<'a> {
    let count = csv::number(outcome.count().ok());
    let status = Status::of(problem).name();
    (0..meanings.len().max(1)).map(move |place| {
        let meaning = meanings.get(place);
        let value = csv::text(meaning.and_then(Meaning::value).unwrap_or_default());
        vec![
            count.clone(),
            value,
            csv::number(meaning.map(Meaning::trees)),
            status.to_owned(),
        ]
    })
}
