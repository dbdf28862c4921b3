use std::io::Write;
use std::sync::Arc;

use earley_forest::visible;

use crate::args::{BatchArgs, Format};
use crate::batch::{self, Job, Problem, Settings, Status, Tally, Task};
use crate::error::{Fatal, Verdict};
use crate::input::Origin;
use crate::output::{Output, Scratch};
use crate::print::{csv, json};

const FORMATS: &[Format] = &[Format::Text, Format::Jsonl, Format::Csv];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Also give the natural logarithm of the sum of the trees' weights
    #[arg(long)]
    probability: bool,
    #[command(flatten)]
    batch: BatchArgs,
}

struct Counter {
    format: Format,
    wants_probability: bool,
    table: csv::SentenceTable,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let format = Format::choose(args.format, args.batch.grammar.output.as_deref(), FORMATS)?;
    let settings = Settings::new(args.batch, args.format, scratch)?;
    if args.probability {
        settings.require_weights("--probability")?;
    }
    let table = csv::SentenceTable::new(
        ["count"]
            .into_iter()
            .chain(args.probability.then_some("log_probability"))
            .chain(["status", "message"]),
    );
    batch::run(
        settings,
        Counter {
            format,
            wants_probability: args.probability,
            table,
        },
    )
}

impl Job for Counter {
    type Piece = Option<Arc<Origin>>;
    type Totals = Option<Arc<Origin>>;

    fn answer(&self, task: &mut Task<'_>) -> Result<Self::Piece, Fatal> {
        task.wants_reasons = self.format != Format::Text || !task.settings.args.grammar.quiet;
        let parsed = task.parse();
        let answer = parsed.count().and_then(|count| {
            let log_probability = self.wants_probability.then(|| {
                parsed
                    .forest()
                    .and_then(|forest| Ok(forest.log_probability()?))
            });
            Ok((count, log_probability.transpose()?))
        });
        let (count, log_probability, problem) = match &answer {
            Ok((count, log_probability)) => (Some(count.clone()), *log_probability, None),
            Err(problem) => (
                problem.count(),
                problem.count().map(|_| f64::NEG_INFINITY),
                Some(problem),
            ),
        };
        let diverges = log_probability == Some(f64::INFINITY);
        if diverges {
            task.note(&format!(
                "the sum of the weights diverges, through a cycle such as {}",
                parsed
                    .forest()
                    .ok()
                    .and_then(|it| it.describe_cycle())
                    .unwrap_or_default()
            ));
        }
        let shown_probability = |unknown: &str| {
            self.wants_probability
                .then(|| log_probability.map_or_else(|| unknown.to_owned(), |it| it.to_string()))
        };
        match self.format {
            Format::Jsonl => {
                let mut object =
                    json::Object::counted(task, parsed.tokens(), answer.as_ref().map(|it| &it.0))?;
                if self.wants_probability {
                    object.field("log_probability", &log_probability)?;
                    object.field("diverges", &diverges)?;
                }
                object.end(problem)?;
            }
            Format::Csv => {
                task.set_status(problem);
                let (status, message) = problem.map_or(
                    (Status::Ok, ""),
                    |Problem {
                         status, message, ..
                     }| (*status, message),
                );
                let row = [count.map(|count| count.to_string()).unwrap_or_default()]
                    .into_iter()
                    .chain(shown_probability(""));
                return Ok(self.table.write(
                    task,
                    [row.chain([status.name().to_owned(), csv::text(message)])
                        .collect()]
                    .into_iter(),
                )?);
            }
            _ => {
                task.report(problem);
                match count {
                    Some(count) => write!(task, "{count}\t")?,
                    None => task.write_all(b"?\t")?,
                }
                shown_probability("?")
                    .iter()
                    .try_for_each(|shown| write!(task, "{shown}\t"))?;
                let sentence = visible(task.text);
                writeln!(task, "{sentence}")?;
            }
        }
        Ok(None)
    }

    fn gather(
        &self,
        first: &mut Self::Totals,
        origin: Self::Piece,
        _: &mut Status,
    ) -> Result<(), Fatal> {
        csv::same_columns(first, origin)
    }

    fn finish(
        &self,
        _: Self::Totals,
        tally: &Tally,
        output: &mut Output,
    ) -> Result<Verdict, Fatal> {
        if self.format == Format::Csv && tally.sentences() == 0 {
            self.table.header(output, &[])?;
        }
        Ok(Verdict::Answered)
    }
}
