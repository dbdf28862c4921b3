use std::ops::Range;
use std::path::PathBuf;

use earley_study::{Count, Options, ViewOptions};

use crate::args::{self, BatchArgs, Format};
use crate::batch::{self, Form, Settings, Task};
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

const FORMATS: &[Format] = &[Format::Dot, Format::Svg, Format::Jsonl];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The output format [default: dot]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Write each sentence's picture to a file in DIR, named by its line number
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    output_dir: Option<PathBuf>,
    /// Highlight the K-th tree, as `parse` numbers them
    #[arg(long, value_name = "K", value_parser = args::count_from_one)]
    highlight: Option<Count>,
    /// Draw only the part between two positions, which count the gaps between words from 0
    #[arg(long, value_name = "I:J", value_parser = args::span)]
    span: Option<Range<usize>>,
    /// Fold each unambiguous phrase into a triangle
    #[arg(long)]
    ambiguous_only: bool,
    /// Refuse a forest with more than N nodes [default: 1000; for jsonl, no limit but memory]
    #[arg(long, value_name = "N")]
    max_nodes: Option<u64>,
    /// Leave features out of labels
    #[arg(long)]
    no_features: bool,
    /// Drop the phrases less likely than P, and the trees that use them; the best tree is always kept. 0 draws all of a model's readings [default: as many as are easy to read]
    #[arg(long, value_name = "P", value_parser = crate::args::probability)]
    min_probability: Option<f64>,
    #[command(flatten)]
    batch: BatchArgs,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let form = Form::new(args.format, FORMATS, args.output_dir, &args.batch)?;
    let mut options = ViewOptions::default()
        .ambiguous_only(args.ambiguous_only)
        .twins_apart(form.format == Format::Jsonl);
    if let Some(span) = args.span {
        options = options.span(span);
    }
    if let Some(max_nodes) = args.max_nodes {
        options = options.max_nodes(max_nodes);
    } else if form.format == Format::Jsonl {
        options = options.max_nodes(u64::MAX);
    }
    let settings = Settings::new(
        args.batch,
        form,
        Options::new().features(!args.no_features),
        scratch,
    )?;
    let least = settings.min_probability(args.min_probability);
    let min_probability = (least > 0.0 || args.min_probability.is_some()).then_some(least);
    batch::run(settings, move |task: &mut Task<'_>| {
        answer(task, &options, args.highlight.as_ref(), min_probability)
    })
}

/// Readings are all drawn if `min_probability` is given, even as 0.
fn answer(
    task: &mut Task<'_>,
    options: &ViewOptions,
    highlight: Option<&Count>,
    min_probability: Option<f64>,
) -> Result<(), Fatal> {
    let mut outcome = task.parse();
    if let Some(least) = min_probability {
        outcome = outcome.likely(least);
    }
    if task.format() == Format::Jsonl {
        return task.write_json(&outcome, |record, out| {
            record.write_forest(out, options, highlight)
        });
    }
    match outcome.view(options, highlight) {
        Err(problem) => task.report(Some(&problem)),
        Ok(view) if task.format() == Format::Dot => task.draw(None, &view.try_to_dot()?)?,
        Ok(view) => task.draw(None, &view.try_to_svg()?)?,
    }
    Ok(())
}
