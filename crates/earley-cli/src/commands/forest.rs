use std::ops::Range;
use std::path::PathBuf;

use earley_forest::{Count, Forest, View, ViewOptions};

use crate::args::{self, BatchArgs, Format};
use crate::batch::{self, Job, Problem, Settings, Status, Tally, Task};
use crate::error::{Fatal, Verdict};
use crate::output::{Output, Scratch};
use crate::print::{self, Pictures, json};

const FORMATS: &[Format] = &[Format::Dot, Format::Svg, Format::Jsonl];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The output format [default: dot]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Write each sentence's picture to DIR/LINE.svg
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    output_dir: Option<PathBuf>,
    /// Mark the K-th tree, as `parse` numbers them
    #[arg(long, value_name = "K", value_parser = args::count_from_one)]
    highlight: Option<Count>,
    /// Show only the part between two positions
    #[arg(long, value_name = "I:J", value_parser = args::span)]
    span: Option<Range<usize>>,
    /// Fold each unambiguous phrase into a triangle
    #[arg(long)]
    ambiguous_only: bool,
    /// The most words, constituents and markers [default: 1000; for jsonl, no limit but memory]
    #[arg(long, value_name = "N")]
    max_nodes: Option<u64>,
    /// Leave features out of labels
    #[arg(long)]
    no_features: bool,
    #[command(flatten)]
    batch: BatchArgs,
}

struct Drawer {
    pictures: Pictures,
    options: ViewOptions,
    highlight: Option<Count>,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let pictures = Pictures::new(args.format, FORMATS, args.output_dir, &args.batch)?;
    let mut options = args.span.into_iter().fold(
        ViewOptions::default().ambiguous_only(args.ambiguous_only),
        ViewOptions::span,
    );
    options = args
        .max_nodes
        .or((pictures.format == Format::Jsonl).then_some(u64::MAX))
        .into_iter()
        .fold(options, ViewOptions::max_nodes);
    batch::run(
        Settings::new(args.batch, args.format, scratch)?.hiding_features(args.no_features),
        Drawer {
            pictures,
            options,
            highlight: args.highlight,
        },
    )
}

impl Drawer {
    fn view<'f>(&self, forest: &'f Forest, count: &Count) -> Result<View<'f>, Problem> {
        let mut view = forest.view(&self.options)?;
        if let Some(number) = &self.highlight {
            let tree = match number
                .to_u64()
                .filter(|&number| forest.is_cyclic() && number <= 100_000)
            {
                Some(number) => {
                    let mut trees = forest.trees();
                    let skipped = trees
                        .by_ref()
                        .take(number as usize - 1)
                        .try_for_each(|tree| tree.map(drop));
                    skipped.and_then(|()| trees.next().transpose())?
                }
                None => forest.numbered()?.get(number)?,
            };
            let reason = if forest.is_cyclic() {
                "fewer are listed".to_owned()
            } else {
                format!("the sentence has {}", print::trees(count))
            };
            let tree = tree.ok_or_else(|| {
                Problem::new(
                    Status::Refused,
                    format!("there is no tree {number} to highlight: {reason}"),
                )
            })?;
            view.highlight(&tree, &format!("tree {number}"));
        }
        Ok(view)
    }
}

impl Job for Drawer {
    type Piece = ();
    type Totals = ();

    fn answer(&self, task: &mut Task<'_>) -> Result<(), Fatal> {
        self.pictures.admit(task)?;
        let parsed = task.parse();
        let answer = parsed
            .count()
            .and_then(|count| Ok((self.view(parsed.forest()?, &count)?, count)));
        match (self.pictures.format, &answer) {
            (Format::Jsonl, _) => {
                let mut object =
                    json::Object::counted(task, parsed.tokens(), answer.as_ref().map(|it| &it.1))?;
                object.field("forest", &answer.as_ref().ok().map(|it| &it.0))?;
                object.end(answer.as_ref().err())?;
            }
            (_, Err(problem)) => task.report(Some(problem)),
            (Format::Dot, Ok((view, _))) => self.pictures.write(task, None, &view.try_to_dot()?)?,
            (_, Ok((view, _))) => self.pictures.write(task, None, &view.try_to_svg()?)?,
        }
        Ok(())
    }

    fn finish(&self, (): (), _: &Tally, output: &mut Output) -> Result<Verdict, Fatal> {
        self.pictures.finish(output)
    }
}
