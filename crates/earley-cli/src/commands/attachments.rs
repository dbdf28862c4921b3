//! `earley attachments`.

use std::io::Write;
use std::path::PathBuf;

use earley_study::{
    Options, Outcome, Problem, SiteOptions, SiteSummary, Sites, Status, Want, visible, wording,
};

use crate::args::{self, BatchArgs, Format};
use crate::batch::{self, Command, End, Form, Settings, Task};
use crate::csv;
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

const FORMATS: &[Format] = &[
    Format::Text,
    Format::Csv,
    Format::Tsv,
    Format::Jsonl,
    Format::Svg,
];

const COLUMNS: [&str; 12] = [
    "status",
    "label",
    "position",
    "word",
    "object",
    "site_position",
    "site",
    "site_label",
    "probability",
    "rank",
    "entropy",
    "tolerance",
];

/// The columns of the field's usual table of verb, noun, preposition and noun.
const STUDY_COLUMNS: [&str; 7] = [
    "possible_sites",
    "site_tag",
    "site_lemma",
    "object_lemma",
    "verb",
    "noun",
    "verb_probability",
];

#[derive(clap::Args)]
#[command(mut_arg("grammar", |grammar| grammar.help("A grammar, in place of the model of English")))]
pub(crate) struct Args {
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// The kind of phrase to study; may be given several times
    #[arg(
        long,
        value_name = "NAME",
        default_value = "PP",
        allow_hyphen_values = true
    )]
    label: Vec<String>,
    /// For each preposition, keep only the N words that it most likely attaches to
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    sites: Option<u32>,
    /// Leave out the attachments whose probability is below P [default: 0.01 under a grammar with probabilities or with --all-trees, else 0]
    #[arg(long, value_name = "P", value_parser = args::probability)]
    min_probability: Option<f64>,
    /// Write each sentence's picture to a file in DIR, named by its line number
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    output_dir: Option<PathBuf>,
    #[command(flatten)]
    batch: BatchArgs,
}

struct Attacher(SiteOptions);

pub(super) fn run(mut args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    args.batch.use_model_by_default();
    let form = Form::new(args.format, FORMATS, args.output_dir, &args.batch)?;
    let want = match args.min_probability {
        Some(0.0) => Want::Forest,
        _ => Want::Posterior,
    };
    let mut settings = Settings::new(args.batch, form, Options::new().want(want), scratch)?;
    let mut labels = Vec::new();
    for name in &args.label {
        let missing = || {
            let advice = if settings.study.label(&name.to_uppercase()).is_some() {
                format!("did you mean {}?", name.to_uppercase())
            } else if name.contains(',') {
                "give --label once for each kind of phrase".to_owned()
            } else if name == "PP" {
                "say which phrases to study with --label NAME".to_owned()
            } else {
                "--label takes a label as `earley parse` shows it".to_owned()
            };
            Fatal::new(format!("the grammar has no label {name}; {advice}"))
        };
        let label = settings.study.label(name).ok_or_else(missing)?;
        if !labels.contains(&label) {
            labels.push(label);
        }
    }
    let mut options = SiteOptions::new(labels);
    if let Some(most) = args.sites {
        options = options.most_sites(most as usize);
    }
    if let Some(least) = args.min_probability {
        options = options.min_probability(least);
    }
    settings.set_columns(COLUMNS, &STUDY_COLUMNS);
    batch::run(settings, Attacher(options))
}

impl Command for Attacher {
    type Piece = SiteSummary;
    type Totals = SiteSummary;

    fn answer(&self, task: &mut Task<'_>) -> Result<SiteSummary, Fatal> {
        let outcome = task.parse();
        let sites = outcome.sites(&self.0);

        match task.format() {
            Format::Jsonl => {
                task.write_json(&outcome, |record, out| record.write_sites(out, &sites))?;
            }
            Format::Csv | Format::Tsv => write_rows(task, &outcome, &sites)?,
            Format::Svg => match sites
                .as_ref()
                .map_err(Problem::clone)
                .and_then(Sites::to_svg)
            {
                Ok(picture) => task.draw(None, &picture)?,
                Err(problem) => task.report(Some(&problem)),
            },
            _ => write_text(task, &sites)?,
        }
        Ok(sites
            .map(|sites| sites.summary().clone())
            .unwrap_or_default())
    }

    fn gather(
        &self,
        totals: &mut SiteSummary,
        summary: SiteSummary,
        _: &mut Status,
    ) -> Result<(), Fatal> {
        totals.add(&summary);
        Ok(())
    }

    fn finish(&self, totals: SiteSummary, end: &mut End<'_>) -> Result<Verdict, Fatal> {
        if end.sentences > 1 {
            end.summarise(&format!("\n{totals}"))?;
        }
        Ok(Verdict::Answered)
    }
}

fn write_text(task: &mut Task<'_>, sites: &Result<Sites, Problem>) -> Result<(), Fatal> {
    task.set_status(sites.as_ref().err());
    match sites {
        Ok(sites) => {
            let sentence = visible(task.text.trim());
            writeln!(task, "{sentence}")?;
            sites.write_text(task)?;
        }
        Err(problem) => wording::heading(task, task.text, problem.message())?,
    }
    Ok(())
}

/// A row for each word and site. A sentence that has none gets one row, so that it is not lost.
fn write_rows(
    task: &mut Task<'_>,
    outcome: &Outcome,
    sites: &Result<Sites, Problem>,
) -> Result<(), Fatal> {
    let problem = sites.as_ref().err();
    task.report(problem);
    let status = Status::of(problem).name();
    let mut rows = Vec::new();
    if let Ok(sites) = sites {
        for word in sites.words() {
            rows.extend((1..).zip(word.sites()).map(|(rank, site): (usize, _)| {
                vec![
                    status.to_owned(),
                    csv::text(word.label()),
                    word.position().to_string(),
                    csv::text(word.word()),
                    csv::text(word.object().unwrap_or_default()),
                    site.position().to_string(),
                    csv::text(site.word()),
                    csv::text(site.label()),
                    site.probability().to_string(),
                    rank.to_string(),
                    word.entropy().to_string(),
                    sites.tolerance().to_string(),
                    word.possible_sites().to_string(),
                    csv::text(site.tag().unwrap_or_default()),
                    csv::text(site.lemma()),
                    csv::text(word.object_lemma().unwrap_or_default()),
                    csv::text(word.verb().unwrap_or_default()),
                    csv::text(word.noun().unwrap_or_default()),
                    word.verb_probability().to_string(),
                ]
            }));
        }
    }
    if rows.is_empty() {
        let mut row = vec![String::new(); COLUMNS.len() + STUDY_COLUMNS.len()];
        row[0] = status.to_owned();
        rows.push(row);
    }
    task.write_rows(outcome, rows.into_iter())
}
