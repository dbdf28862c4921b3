use std::io::{self, Write};

use earley_forest::classroom::{Algorithm, Ending, Step, Trace, Tracer};
use earley_forest::{Tokens, visible};
use serde_json::json;

use crate::args::{BatchArgs, Format};
use crate::batch::{self, Job, Problem, Settings, Status, Task};
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;
use crate::print::{self, json, plural};

const FORMATS: &[Format] = &[Format::Text, Format::Jsonl];
/// The most symbols or tokens in one cell of the text form.
const MOST_SHOWN: usize = 14;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Name {
    TopDown,
    LeftCorner,
    ShiftReduce,
    Cyk,
}

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The parser to show
    #[arg(long, value_name = "NAME")]
    algorithm: Name,
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Stop after so many steps; for cyk, cells
    #[arg(long, value_name = "N", default_value = "10000")]
    max_steps: usize,
    #[command(flatten)]
    batch: BatchArgs,
}

struct Teacher {
    tracer: Tracer,
    name: Name,
    format: Format,
    max_steps: usize,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    if args.batch.brackets || args.batch.tagged || !args.batch.unknown.is_empty() {
        return Err(Fatal::new(
            "trace reads plain words, so it takes no --brackets, --tagged or --unknown",
        ));
    }
    let format = Format::choose(args.format, args.batch.grammar.output.as_deref(), FORMATS)?;
    let settings = Settings::new(args.batch, args.format, scratch)?;
    let algorithm = [
        Algorithm::TopDown,
        Algorithm::LeftCorner,
        Algorithm::ShiftReduce,
        Algorithm::Cyk,
    ][args.algorithm as usize];
    let tracer = Tracer::new(&settings.grammar, algorithm, args.max_steps)
        .map_err(|error| Fatal::Text(settings.args.grammar.name(), error))?;
    batch::run(
        settings,
        Teacher {
            tracer,
            name: args.algorithm,
            format,
            max_steps: args.max_steps,
        },
    )
}

impl Job for Teacher {
    type Piece = ();
    type Totals = ();

    fn answer(&self, task: &mut Task<'_>) -> Result<(), Fatal> {
        let parsed = task.parse();
        let trace = task.tokenize().and_then(|sentence| {
            Ok(self
                .tracer
                .trace_within(sentence.lattice(), &task.budget.holding(sentence.bytes()))?)
        });
        let count = trace
            .as_ref()
            .map_err(Problem::clone)
            .and_then(|trace| self.unfinished(trace).map_or_else(|| parsed.count(), Err));
        let (trace, problem) = (trace.ok(), count.as_ref().err());
        if self.format == Format::Text {
            task.set_status(problem);
            print::heading(
                task,
                task.text,
                problem.map_or("accepted", |problem| &problem.message),
            )?;
            trace.iter().try_for_each(|trace| {
                if self.name == Name::Cyk {
                    triangle(task, trace, parsed.tokens())
                } else {
                    self.steps(task, trace, parsed.tokens())
                }
            })?;
            return Ok(writeln!(task)?);
        }
        let mut object = json::Object::counted(task, parsed.tokens(), count.as_ref())?;
        object.field(
            "accepted",
            &trace
                .as_ref()
                .is_some_and(|trace| *trace.ending() == Ending::Accepted),
        )?;
        match self.name {
            Name::Cyk => object.field("cells", &trace.as_ref().map_or(&[][..], Trace::cells))?,
            _ => object.field("steps", &trace.as_ref().map_or(&[][..], Trace::steps))?,
        }
        if matches!(self.name, Name::TopDown | Name::LeftCorner) {
            let rebuilt = trace.iter().flat_map(Trace::rebuilt).map(|(label, span, times)| json!({"label": label, "start": span.start, "end": span.end, "times": times}));
            object.field("rebuilt", &rebuilt.collect::<Vec<_>>())?;
        }
        if self.name == Name::LeftCorner {
            object.field("steps_saved", &trace.as_ref().and_then(Trace::steps_saved))?;
        }
        Ok(object.end(problem)?)
    }
}

fn elided<'a>(items: impl ExactSizeIterator<Item = &'a str>, keeps_end: bool) -> String {
    let extra = items.len().saturating_sub(MOST_SHOWN);
    let shown = items
        .skip(if keeps_end { extra } else { 0 })
        .take(MOST_SHOWN)
        .collect::<Vec<_>>()
        .join(" ");
    match (extra, keeps_end) {
        (0, _) => shown,
        (_, true) => format!("… {shown}"),
        (_, false) => format!("{shown} …"),
    }
}

impl Teacher {
    fn unfinished(&self, trace: &Trace) -> Option<Problem> {
        let message = match trace.ending() {
            Ending::Accepted | Ending::Rejected => return None,
            Ending::LeftRecursion(rule) => {
                format!(
                    "stopped at left recursion: {rule} would be expanded for ever; `earley transform --to no-left-recursion` removes it"
                )
            }
            _ => format!(
                "stopped at the limit of {}; --max-steps raises it",
                plural(self.max_steps as u64, "step")
            ),
        };
        Some(Problem::new(Status::Limit, message))
    }

    fn steps(&self, out: &mut impl Write, trace: &Trace, tokens: &Tokens) -> io::Result<()> {
        let is_bottom_up = self.name == Name::ShiftReduce;
        let header = [
            "Step",
            "Action",
            if is_bottom_up { "Stack" } else { "Goals" },
            "Input left",
        ]
        .map(str::to_owned)
        .to_vec();
        let row = |(number, step): (usize, &Step)| {
            let action = format!(
                "{}{} {}",
                step.action(),
                if step.action() == "backtrack" {
                    ":"
                } else {
                    ""
                },
                step.detail()
            );
            let left = (step.position()..tokens.len())
                .map(|position| tokens.get(position).unwrap_or_default());
            vec![
                number.to_string(),
                action,
                elided(step.stack().iter().map(String::as_str), is_bottom_up),
                elided(left, false),
            ]
        };
        print::table(
            out,
            "",
            &[header]
                .into_iter()
                .chain((1..).zip(trace.steps()).map(row))
                .collect::<Vec<_>>(),
            &[true],
        )?;
        let backtracks = trace
            .steps()
            .iter()
            .filter(|step| step.action() == "backtrack")
            .count();
        writeln!(
            out,
            "{}, {}.",
            plural(trace.steps().len() as u64, "step"),
            plural(backtracks as u64, "backtrack")
        )?;
        match trace.steps_saved() {
            Some(saved) => writeln!(
                out,
                "The left-corner filter saved {}.",
                plural(saved as u64, "step")
            )?,
            None if self.name == Name::LeftCorner => writeln!(
                out,
                "Without the left-corner filter, the parser comes to no answer."
            )?,
            None => {}
        }
        if !is_bottom_up && trace.rebuilt().next().is_none() {
            writeln!(out, "No constituent was built again.")?;
        }
        for (label, span, times) in trace.rebuilt() {
            let words = tokens.phrase(span.clone()).unwrap_or_default();
            writeln!(
                out,
                "Built {times} times: {} \"{}\" [{}, {}]",
                visible(label),
                visible(words),
                span.start,
                span.end
            )?;
        }
        Ok(())
    }
}

/// The upper triangle: a row for each start, and a column for each last word.
fn triangle(out: &mut impl Write, trace: &Trace, tokens: &Tokens) -> io::Result<()> {
    writeln!(
        out,
        "The grammar was converted to Chomsky normal form; `earley transform --to cnf` prints it."
    )?;
    let filled = if *trace.ending() == Ending::StepLimit {
        trace.cells().last().map_or(0, |cell| cell.span().end)
    } else {
        tokens.len()
    };
    let blank = |start: usize| {
        [start.to_string()]
            .into_iter()
            .chain((1..=filled).map(|end| if end > start { "·" } else { "" }.to_owned()))
            .collect()
    };
    let header = [String::new()]
        .into_iter()
        .chain(
            (1..=filled)
                .zip(tokens.iter())
                .map(|(end, word)| format!("{word} {end}")),
        )
        .collect();
    let mut rows: Vec<Vec<String>> = [header].into_iter().chain((0..filled).map(blank)).collect();
    trace
        .cells()
        .iter()
        .for_each(|cell| rows[cell.span().start + 1][cell.span().end] = cell.symbols().join(","));
    print::table(out, "", &rows, &[true])
}
