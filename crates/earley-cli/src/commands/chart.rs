//! `earley chart`.

use std::path::PathBuf;

use earley_study::classroom::Scanning;
use earley_study::faces::{GrammarJob, SCANNINGS};
use earley_study::{ChartPicture, Lesson, Options, Problem, Status};

use crate::args::{BatchArgs, Format, hiding, one_of};
use crate::batch::{self, Form, Settings, Task};
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

const FORMATS: &[Format] = &[Format::Text, Format::Jsonl, Format::Dot, Format::Svg];

#[derive(clap::Args)]
#[command(mut_args(hiding(&["model", "scored", "brackets"])))]
pub(crate) struct Args {
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Scan parts of speech, as Jurafsky and Martin do, or words, as Earley does
    #[arg(long, value_name = "WHAT", default_value = "tags", value_parser = one_of(SCANNINGS))]
    scan: Scanning,
    /// Write each sentence's picture to DIR/LINE.svg
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    output_dir: Option<PathBuf>,
    /// Refuse to draw a chart with more than N states
    #[arg(long, value_name = "N", default_value = "1000")]
    max_nodes: usize,
    #[command(flatten)]
    batch: BatchArgs,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    args.batch.grammar.refuse_model(GrammarJob::Teaching)?;
    args.batch
        .refuse_scores("a chart shows all the work of the grammar alone")?;
    if args.batch.brackets {
        return Err(Fatal::new(
            "chart shows all the parser's work, so it takes no --brackets",
        ));
    }
    let form = Form::new(args.format, FORMATS, args.output_dir, &args.batch)?;
    let settings = Settings::new(args.batch, form, Options::new(), scratch)?;
    let lesson = Lesson::chart(&settings.study, args.scan)
        .map_err(|error| settings.args.grammar.fault(error))?;
    batch::run(settings, move |task: &mut Task<'_>| match task.format() {
        Format::Dot | Format::Svg => draw(task, &lesson, args.max_nodes),
        _ => super::trace::answer(task, &lesson),
    })
}

fn draw(task: &mut Task<'_>, lesson: &Lesson, max_nodes: usize) -> Result<(), Fatal> {
    let outcome = task.parse();
    let worked = lesson.work(&outcome, task.text);
    let states: usize = worked
        .chart()
        .map_or(0, |chart| chart.sets().iter().map(Vec::len).sum());
    if states > max_nodes {
        let message = format!(
            "the picture would have {states} states, more than the limit of {max_nodes}; --max-nodes raises it"
        );
        task.report(Some(&Problem::new(Status::Limit, message)));
        return Ok(());
    }
    task.report(worked.problem());
    let Some(chart) = worked.chart() else {
        return Ok(());
    };
    let picture = ChartPicture::new(chart, outcome.tokens());
    let drawn = if task.format() == Format::Dot {
        picture.try_to_dot()?
    } else {
        picture.try_to_svg()?
    };
    task.draw(None, &drawn)
}
