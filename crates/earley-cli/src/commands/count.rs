use std::io::Write;

use earley_study::{Options, Outcome, Problem, Status, Want, visible};

use crate::args::{BatchArgs, Format, extension};
use crate::batch::{self, Form, Settings, Task};
use crate::csv;
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

const FORMATS: &[Format] = &[Format::Text, Format::Jsonl, Format::Csv];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Also give the sentence's log probability. Needs a grammar with probabilities; a model's readings add up to 1, which gives 0
    #[arg(long)]
    probability: bool,
    /// Also give the entropy of the trees, in bits
    #[arg(long)]
    entropy: bool,
    /// Drop the phrases less likely than P, and the trees that use them; the best tree is always kept
    #[arg(long, value_name = "P", value_parser = crate::args::probability)]
    min_probability: Option<f64>,
    #[command(flatten)]
    batch: BatchArgs,
}

struct Counter {
    wants_probability: bool,
    wants_entropy: bool,
    min_probability: f64,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    // The text form has tabs between its figures, and so suits a file that is named for them.
    let is_tsv = extension(args.batch.grammar.output.as_deref()) == "tsv";
    let given = args.format.or(is_tsv.then_some(Format::Text));
    let form = Form::new(given, FORMATS, None, &args.batch)?;
    // With --quiet, the text form has nowhere to say why a sentence has no parse.
    let options = Options::new().reasons(form.format != Format::Text || !args.batch.grammar.quiet);
    let options = options.want(if args.min_probability > Some(0.0) {
        Want::Forest
    } else if args.entropy {
        Want::Posterior
    } else if args.probability {
        Want::Probability
    } else {
        Want::Count
    });
    let mut settings = Settings::new(args.batch, form, options, scratch)?;
    let min_probability = settings.min_probability(args.min_probability);
    if args.probability {
        settings.require_weights("--probability")?;
    }
    let columns = ["count"]
        .into_iter()
        .chain(args.probability.then_some("log_probability"))
        .chain(args.entropy.then_some("entropy"))
        .chain(["status", "message"]);
    settings.set_columns(columns, &[]);
    let counter = Counter {
        wants_probability: args.probability,
        wants_entropy: args.entropy,
        min_probability,
    };
    batch::run(settings, move |task: &mut Task<'_>| counter.answer(task))
}

impl Counter {
    /// The count, and the other figures that are wanted.
    fn figures(&self, outcome: &Outcome, unknown: &str) -> Result<Vec<String>, Problem> {
        let mut cells = vec![outcome.count()?.to_string()];
        if self.wants_probability {
            cells.push(outcome.log_probability()?.to_string());
        }
        if self.wants_entropy {
            let entropy = outcome.entropy()?;
            cells.push(entropy.map_or(unknown.to_owned(), |bits| bits.to_string()));
        }
        Ok(cells)
    }

    fn answer(&self, task: &mut Task<'_>) -> Result<(), Fatal> {
        let outcome = task.parse_likely(self.min_probability);
        let unknown = if task.format() == Format::Csv {
            ""
        } else {
            "?"
        };
        let figures = self.figures(&outcome, unknown);
        let diverges = self.wants_probability
            && figures.is_ok()
            && outcome
                .log_probability()
                .is_ok_and(|sum| sum == f64::INFINITY);
        if diverges && let Ok(forest) = outcome.forest() {
            let cycle = forest.describe_cycle().unwrap_or_default();
            task.note(&format!(
                "the sum of the weights diverges, through a cycle such as {cycle}"
            ));
        }
        if task.format() == Format::Jsonl {
            return task.write_json(&outcome, |record, out| {
                record
                    .entropy(self.wants_entropy)
                    .write_count(out, self.wants_probability)
            });
        }

        let columns = 1 + usize::from(self.wants_probability) + usize::from(self.wants_entropy);
        let (mut cells, failure) = match figures {
            Ok(cells) => (cells, None),
            Err(problem) => (vec![unknown.to_owned(); columns], Some(problem)),
        };
        let problem = failure.as_ref().or(outcome.problem());
        if task.format() == Format::Csv {
            task.set_status(problem);
            cells.push(Status::of(problem).name().to_owned());
            cells.push(csv::text(problem.map_or("", Problem::message)));
            return task.write_rows(&outcome, std::iter::once(cells));
        }
        task.report(problem);
        for cell in cells {
            write!(task, "{cell}\t")?;
        }
        let sentence = visible(task.text);
        writeln!(task, "{sentence}")?;
        Ok(())
    }
}
