use std::ops::Range;
use std::path::PathBuf;

use earley_study::{Count, Options, ViewOptions};

use crate::args::{self, BatchArgs, Format};
use crate::batch::{self, Command, Pictures, Settings, Task};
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

struct Drawer {
    pictures: Pictures,
    options: ViewOptions,
    highlight: Option<Count>,
    /// Readings are all drawn if this is given, even as 0.
    min_probability: Option<f64>,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let pictures = Pictures::new(args.format, FORMATS, args.output_dir, &args.batch)?;
    let mut options = ViewOptions::default()
        .ambiguous_only(args.ambiguous_only)
        .twins_apart(pictures.format == Format::Jsonl);
    if let Some(span) = args.span {
        options = options.span(span);
    }
    if let Some(max_nodes) = args.max_nodes {
        options = options.max_nodes(max_nodes);
    } else if pictures.format == Format::Jsonl {
        options = options.max_nodes(u64::MAX);
    }
    let settings = Settings::new(
        args.batch,
        args.format,
        Options::new().features(!args.no_features),
        scratch,
    )?;
    let least = settings.min_probability(args.min_probability);
    let min_probability = (least > 0.0 || args.min_probability.is_some()).then_some(least);
    batch::run(
        settings,
        Drawer {
            pictures,
            options,
            highlight: args.highlight,
            min_probability,
        },
    )
}

impl Command for Drawer {
    type Piece = ();
    type Totals = ();

    fn pictures(&self) -> Option<&Pictures> {
        Some(&self.pictures)
    }

    fn answer(&self, task: &mut Task<'_>) -> Result<(), Fatal> {
        let mut outcome = task.parse();
        if let Some(least) = self.min_probability {
            outcome = outcome.likely(least);
        }
        let highlight = self.highlight.as_ref();
        if self.pictures.format == Format::Jsonl {
            return task.write_json(&outcome, |record, out| {
                record.write_forest(out, &self.options, highlight)
            });
        }
        match outcome.view(&self.options, highlight) {
            Err(problem) => task.report(Some(&problem)),
            Ok(view) if self.pictures.format == Format::Dot => {
                self.pictures.write(task, None, &view.try_to_dot()?)?
            }
            Ok(view) => self.pictures.write(task, None, &view.try_to_svg()?)?,
        }
        Ok(())
    }
}
