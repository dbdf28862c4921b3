//! `earley trace`.

use earley_study::classroom::Algorithm;
use earley_study::faces::{ALGORITHMS, GrammarJob};
use earley_study::{Lesson, Options};

use crate::args::{BatchArgs, Format, hiding, one_of};
use crate::batch::{self, Form, Settings, Task};
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

const FORMATS: &[Format] = &[Format::Text, Format::Jsonl];

#[derive(clap::Args)]
#[command(mut_args(hiding(&["model", "scored", "brackets", "tagged", "unknown"])))]
pub(crate) struct Args {
    /// The parser to show
    #[arg(long, value_name = "NAME", value_parser = one_of(ALGORITHMS))]
    algorithm: Algorithm,
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Stop after N steps (for cyk, after N cells)
    #[arg(long, value_name = "N", default_value = "10000")]
    max_steps: usize,
    #[command(flatten)]
    batch: BatchArgs,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    args.batch.grammar.refuse_model(GrammarJob::Teaching)?;
    args.batch
        .refuse_scores("a trace shows the steps of the grammar alone")?;
    if args.batch.brackets || args.batch.tagged || !args.batch.unknown.is_empty() {
        return Err(Fatal::new(
            "trace reads plain words, so it takes no --brackets, --tagged or --unknown",
        ));
    }
    let form = Form::new(args.format, FORMATS, None, &args.batch)?;
    let settings = Settings::new(args.batch, form, Options::new(), scratch)?;
    let lesson = Lesson::trace(&settings.study, args.algorithm, args.max_steps)
        .map_err(|error| settings.args.grammar.fault(error))?;
    batch::run(settings, move |task: &mut Task<'_>| answer(task, &lesson))
}

/// Writes a lesson as text or as JSON. `earley chart` does so too.
pub(super) fn answer(task: &mut Task<'_>, lesson: &Lesson) -> Result<(), Fatal> {
    let outcome = task.parse();
    let worked = lesson.work(&outcome, task.text);
    if task.format() == Format::Jsonl {
        return task.write_json(&outcome, |record, out| record.write_lesson(out, &worked));
    }
    task.set_status(worked.problem());
    Ok(worked.write_text(task)?)
}
