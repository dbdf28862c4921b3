mod selection;

use std::io::Write;
use std::path::PathBuf;

use earley_forest::{Figure, Forest, Tree, visible};
use selection::{Selection, Trees};

use crate::args::{BatchArgs, Format};
use crate::batch::{self, Job, Problem, Settings, Status, Tally, Task};
use crate::error::{Fatal, Verdict};
use crate::output::{Output, Scratch};
use crate::print::{self, Pictures, json};

const FORMATS: &[Format] = &[
    Format::Text,
    Format::Brackets,
    Format::Jsonl,
    Format::Dot,
    Format::Svg,
    Format::Latex,
    Format::Derivation,
];

/// Fixed, so that the output does not depend on the terminal.
const COLUMNS: usize = 120;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Write each tree's picture to DIR/LINE-TREE.svg
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    output_dir: Option<PathBuf>,
    /// Leave features out of labels
    #[arg(long)]
    no_features: bool,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    batch: BatchArgs,
}

struct Lister {
    selection: Selection,
    pictures: Pictures,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let pictures = Pictures::new(args.format, FORMATS, args.output_dir, &args.batch)?;
    let settings =
        Settings::new(args.batch, args.format, scratch)?.hiding_features(args.no_features);
    args.selection
        .flag_that_needs_weights()
        .map_or(Ok(()), |flag| settings.require_weights(flag))?;
    batch::run(
        settings,
        Lister {
            selection: args.selection,
            pictures,
        },
    )
}

/// What writing trees can end in: an error that stops the run, or a problem that stops the sentence.
type Written = Result<Option<Problem>, Fatal>;

impl Job for Lister {
    type Piece = ();
    type Totals = ();

    fn answer(&self, task: &mut Task<'_>) -> Result<(), Fatal> {
        self.pictures.admit(task)?;
        task.wants_only_best = self.selection.is_only_best();
        let parsed = task.parse();
        // A chart of best sources does not know the count.
        let count = if task.wants_only_best {
            parsed.forest().map(|_| 1.into())
        } else {
            parsed.count()
        };
        let forest = count.clone().and_then(|_| parsed.forest());
        let known_count = count.as_ref().ok().filter(|_| !task.wants_only_best);
        let format = self.pictures.format;
        if format == Format::Jsonl {
            let object = match (&count, known_count) {
                (Ok(_), None) => json::Object::begin(task, parsed.tokens())?,
                _ => json::Object::counted(task, parsed.tokens(), count.as_ref())?,
            };
            object.0.write_all(b",\"trees\":[")?;
            let problem = self.trees(object.0, forest)?;
            object.0.write_all(b"]")?;
            return Ok(object.end(problem.as_ref())?);
        }
        let about = match &count {
            Ok(_) => known_count.map_or_else(|| "the best tree".to_owned(), print::trees),
            Err(problem) => problem.message.clone(),
        };
        match format {
            Format::Text | Format::Derivation => print::heading(task, task.text, &about)?,
            Format::Latex if !self.pictures.has_folder() => task
                .write_all(b"% ")
                .and_then(|()| print::heading(task, task.text, &about))?,
            _ => {}
        }
        let problem = self.trees(task, forest)?;
        let is_in_heading = count.is_err() && matches!(format, Format::Text | Format::Derivation);
        if is_in_heading {
            task.set_status(problem.as_ref())
        } else {
            task.report(problem.as_ref())
        }
        known_count
            .and_then(|count| self.selection.shortfall(count))
            .iter()
            .for_each(|shortfall| task.note(shortfall));
        if !matches!(format, Format::Dot | Format::Svg) && !self.pictures.has_folder() {
            task.may_stop_at_lines = false;
            writeln!(task)?;
        }
        Ok(())
    }

    fn finish(&self, (): (), _: &Tally, output: &mut Output) -> Result<Verdict, Fatal> {
        self.pictures.finish(output)
    }
}

impl Lister {
    fn trees(&self, task: &mut Task<'_>, forest: Result<&Forest, Problem>) -> Written {
        let is_one_picture = matches!(self.pictures.format, Format::Dot | Format::Svg)
            && !self.pictures.has_folder();
        let write = |trees: Trees<'_, '_>| {
            if is_one_picture {
                self.figure(task, trees)
            } else {
                self.one_by_one(task, trees)
            }
        };
        match forest.and_then(|forest| Ok(self.selection.with_trees(forest, write)?)) {
            Ok(Err(Fatal::Limit(limit))) => Ok(Some(limit.into())),
            Ok(written) => written,
            Err(problem) => Ok(Some(problem)),
        }
    }

    fn one_by_one(&self, task: &mut Task<'_>, trees: Trees<'_, '_>) -> Written {
        let mut has_named_engine = false;
        for (place, tree) in trees.enumerate() {
            let tree = tree?;
            self.tree(task, place, &tree)?;
            if self.pictures.format == Format::Latex
                && !has_named_engine
                && let Some(needs) = tree.latex_needs()
            {
                task.note(&needs);
                has_named_engine = true;
            }
        }
        Ok(None)
    }

    fn tree(&self, task: &mut Task<'_>, place: usize, tree: &Tree<'_>) -> Result<(), Fatal> {
        let title = |task: &Task<'_>| {
            let (kind, number) = self.selection.name(place);
            let weight = task
                .settings
                .grammar
                .is_weighted()
                .then(|| format!(", log probability {:.6}", tree.log_probability()));
            format!("{kind} {number}{}", weight.unwrap_or_default())
        };
        if !matches!(self.pictures.format, Format::Brackets | Format::Jsonl) {
            tree.check_layout()?;
        }
        let alone = || {
            let mut figure = Figure::new();
            figure.add("", tree.clone());
            figure
        };
        let picture = match self.pictures.format {
            Format::Brackets => return Ok(writeln!(task, "{tree}")?),
            Format::Jsonl => {
                return Ok(task
                    .write_all(if place > 0 { b"," } else { b"" })
                    .and_then(|()| json::value(task, tree))?);
            }
            Format::Text => return Ok(write!(task, "\n{}\n{}", title(task), tree.drawn(COLUMNS))?),
            Format::Derivation => {
                return Ok(write!(task, "\n{}\n{}", title(task), tree.derivation())?);
            }
            Format::Latex => {
                format!(
                    "% {}; needs \\usepackage{{forest}}\n{}\n",
                    visible(&title(task)),
                    tree.latex()
                )
            }
            Format::Dot => alone().try_to_dot()?,
            _ => alone().try_to_svg()?,
        };
        self.pictures
            .write(task, Some(&self.selection.name(place).1), &picture)
    }

    fn figure(&self, task: &mut Task<'_>, trees: Trees<'_, '_>) -> Written {
        const BYTES_FOR_A_NODE: usize = 16;
        const MOST_TREES: usize = 1000;
        let (mut figure, mut nodes) = (Figure::new(), 0);
        for (place, tree) in trees.enumerate() {
            let tree = tree?;
            nodes += tree.preorder().len();
            if place == MOST_TREES {
                return Ok(Some(Problem::new(
                    Status::Limit,
                    format!(
                        "one picture holds at most {MOST_TREES} trees; give --limit N or --output-dir DIR"
                    ),
                )));
            }
            task.budget.check(nodes * BYTES_FOR_A_NODE)?;
            let (kind, number) = self.selection.name(place);
            figure.add(&format!("{kind} {number}"), tree);
        }
        if nodes > 0 {
            self.pictures.write(
                task,
                None,
                &if self.pictures.format == Format::Dot {
                    figure.try_to_dot()?
                } else {
                    figure.try_to_svg()?
                },
            )?;
        }
        Ok(None)
    }
}
