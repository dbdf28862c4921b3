use std::io::Write;

use earley_study::{Options, Status, TestLine, visible};

use crate::args::{BatchArgs, Format, hiding};
use crate::batch::{self, Command, End, Form, Settings, Task};
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

const FORMATS: &[Format] = &[Format::Text, Format::Jsonl];

#[derive(clap::Args)]
#[command(mut_args(hiding(&["input_format", "scored", "prose"])))]
pub(crate) struct Args {
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    batch: BatchArgs,
}

struct Tester;

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    args.batch
        .refuse_scores("a test file has plain sentences")?;
    if args.batch.prose {
        return Err(Fatal::new(
            "a test file has one sentence a line, so test takes no --prose; to see whether all of a text parses, use count --prose --strict",
        ));
    }
    if args.batch.input_format.is_some() {
        return Err(Fatal::new(
            "a test file has a format of its own, so test takes no --input-format",
        ));
    }
    let form = Form::new(args.format, FORMATS, None, &args.batch)?;
    // In the text form, a sentence that rightly has no parse needs no reason.
    let options = Options::new()
        .reasons(form.format == Format::Jsonl)
        .only_count(true);
    batch::run(Settings::new(args.batch, form, options, scratch)?, Tester)
}

impl Command for Tester {
    /// Whether the line passed.
    type Piece = bool;
    /// How many did.
    type Totals = u64;

    const READS_TEST_FILES: bool = true;

    fn answer(&self, task: &mut Task<'_>) -> Result<bool, Fatal> {
        let line = TestLine::new(task.text);
        let is_starred = task.text.trim_start().starts_with('*');
        task.text = line.sentence();
        let outcome = task.parse_by(|study| line.run(study));
        let has_passed = line.is_passed_by(&outcome);
        if task.format() == Format::Jsonl {
            task.write_json(&outcome, |record, out| record.write_test(out, &line))?;
            return Ok(has_passed);
        }
        let count = outcome.count();
        let problem = count.as_ref().err().or(outcome.problem());
        task.set_status(problem);
        if has_passed {
            if outcome.status() == Status::UnknownWord && is_starred {
                task.note("this has no parse because of a word that the grammar lacks, so it tests no rule");
            }
            return Ok(true);
        }
        task.stream.keep_whole();
        let found = count
            .as_ref()
            .map_or_else(|_| "?".to_owned(), ToString::to_string);
        let expected = line
            .expected()
            .map_or_else(|| "a parse".to_owned(), ToString::to_string);
        let failure = format!(
            "{}: expected {expected}, got {found}: {}",
            task.record.place(),
            task.text
        );
        writeln!(task, "{}", visible(&failure))?;
        if let Some(problem) = problem {
            writeln!(task, "  {}", visible(problem.message()))?;
        }
        Ok(false)
    }

    fn gather(&self, passed: &mut u64, has_passed: bool, _: &mut Status) -> Result<(), Fatal> {
        *passed += u64::from(has_passed);
        Ok(())
    }

    fn finish(&self, passed: u64, end: &mut End<'_>) -> Result<Verdict, Fatal> {
        let failed = end.sentences - passed;
        end.summarise(&format!("{passed} passed, {failed} failed"))?;
        Ok(Verdict::fault_if(failed > 0))
    }
}
