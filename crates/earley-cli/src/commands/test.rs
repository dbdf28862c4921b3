use std::io::Write;

use earley_forest::{Count, Tokens, visible};

use crate::args::{BatchArgs, Format};
use crate::batch::{self, Job, Problem, Settings, Status, Tally, Task};
use crate::console;
use crate::error::{Fatal, Verdict};
use crate::output::{Output, Scratch};
use crate::print::json;

const FORMATS: &[Format] = &[Format::Text, Format::Jsonl];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    batch: BatchArgs,
}

struct Tester {
    format: Format,
    is_quiet: bool,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let format = Format::choose(args.format, args.batch.grammar.output.as_deref(), FORMATS)?;
    let is_quiet = args.batch.grammar.quiet;
    batch::run(
        Settings::new(args.batch, args.format, scratch)?,
        Tester { format, is_quiet },
    )
}

impl Job for Tester {
    /// Whether the line passed.
    type Piece = bool;
    /// How many did.
    type Totals = u64;

    const ALWAYS_HAS_COMMENTS: bool = true;

    fn answer(&self, task: &mut Task<'_>) -> Result<bool, Fatal> {
        let case = task.text.split_once(':').and_then(|(count, sentence)| {
            Some((count.trim().parse::<Count>().ok()?, sentence.trim()))
        });
        let expected = case.map(|(expected, sentence)| (task.text = sentence, expected).1);
        // A sentence that rightly has no parse needs no reason.
        task.wants_reasons = self.format == Format::Jsonl || expected != Some(0.into());
        let parsed = expected.is_some().then(|| task.parse());
        let count = parsed.as_ref().map_or_else(
            || {
                Err(Problem::new(
                    Status::Refused,
                    "the line is not of the form COUNT : sentence",
                ))
            },
            |it| it.count(),
        );
        let found = count
            .as_ref()
            .map_or_else(Problem::count, |count| Some(count.clone()));
        let has_passed = found.is_some() && found == expected;
        if self.format == Format::Jsonl {
            let mut object = json::Object::counted(
                task,
                parsed.as_ref().map_or(&Tokens::default(), |it| it.tokens()),
                count.as_ref(),
            )?;
            object.field("expected", &expected)?;
            object.field("passed", &has_passed)?;
            object.end(count.as_ref().err())?;
            return Ok(has_passed);
        }
        task.set_status(count.as_ref().err());
        task.may_stop_at_lines = false;
        if !has_passed {
            let found = found.map_or_else(|| "?".to_owned(), |found| found.to_string());
            let counts = expected
                .map(|expected| format!("expected {expected}, got {found}: "))
                .unwrap_or_default();
            let line = format!("{}: {counts}{}", task.record.place(), task.text);
            writeln!(task, "{}", visible(&line))?;
            count
                .err()
                .iter()
                .try_for_each(|problem| writeln!(task, "  {}", visible(&problem.message)))?;
        }
        Ok(has_passed)
    }

    fn gather(&self, passed: &mut u64, has_passed: bool, _: &mut Status) -> Result<(), Fatal> {
        *passed += u64::from(has_passed);
        Ok(())
    }

    fn finish(&self, passed: u64, tally: &Tally, output: &mut Output) -> Result<Verdict, Fatal> {
        let summary = format!("{passed} passed, {} failed", tally.sentences() - passed);
        match self.format {
            Format::Jsonl if self.is_quiet => {}
            Format::Jsonl => console::line(&summary),
            _ => writeln!(output, "{summary}")?,
        }
        Ok(Verdict::fault_if(passed < tally.sentences()))
    }
}
