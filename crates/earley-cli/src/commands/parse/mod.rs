mod partial;
mod selection;

use std::io::Write;
use std::path::PathBuf;

use earley_study::{
    Figure, Options, Outcome, OwnedTree, Problem, Selected, Selection, Status, Tree, visible,
    wording,
};

use crate::args::{BatchArgs, Format};
use crate::batch::{self, Form, Settings, Task};
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;
use selection::Flags;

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
    /// Also show on each label the features that it inherits from above
    #[arg(long, conflicts_with = "no_features")]
    resolved: bool,
    /// For a sentence with no parse, show the fewest phrases that cover it
    #[arg(long)]
    partial: bool,
    /// Drop the phrases less likely than P, and the trees that use them; the best tree is always kept
    #[arg(long, value_name = "P", value_parser = crate::args::probability)]
    min_probability: Option<f64>,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    batch: BatchArgs,
}

struct TreeLister {
    flags: Flags,
    selection: Selection,
    wants_fragments: bool,
    resolves_features: bool,
    min_probability: f64,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let form = Form::new(args.format, FORMATS, args.output_dir, &args.batch)?;
    args.flags.refuse_spaced_best(&args.batch.files)?;
    let selection = args.flags.selection();
    // The best tree is always among the likely ones, and is found far sooner without them.
    let least = if selection.is_only_best() {
        Some(0.0)
    } else {
        args.min_probability
    };
    let mut options = Options::new().features(!args.no_features);
    if least.is_none_or(|least| least == 0.0) {
        options = options.want(selection.want());
    }
    let settings = Settings::new(args.batch, form, options, scratch)?;
    let min_probability = settings.min_probability(least);
    if let Some(flag) = args.flags.that_needs_weights() {
        settings.require_weights(flag)?;
    }
    let lister = TreeLister {
        flags: args.flags,
        selection,
        wants_fragments: args.partial,
        resolves_features: args.resolved,
        min_probability,
    };
    batch::run(settings, move |task: &mut Task<'_>| lister.answer(task))
}

/// What writing trees can end in: an error that stops the run, or a problem that stops the sentence.
type Written = Result<Option<Problem>, Fatal>;

impl TreeLister {
    fn answer(&self, task: &mut Task<'_>) -> Result<(), Fatal> {
        let outcome = task.parse_likely(self.min_probability);
        let format = task.format();
        if format == Format::Jsonl {
            return task.write_json(&outcome, |record, out| {
                record
                    .partial(self.wants_fragments)
                    .resolved(self.resolves_features)
                    .write_trees(out, &self.selection)
            });
        }
        // Finding one best tree does not find the count.
        let count = match outcome.problem() {
            Some(problem) => Err(problem.clone()),
            None if self.selection.is_only_best() => Ok(None),
            None => outcome.count().map(Some),
        };
        let about = match &count {
            Ok(Some(count)) => wording::trees(count),
            Ok(None) => "the best tree".to_owned(),
            Err(problem) => problem.to_string(),
        };
        let has_heading = matches!(format, Format::Text | Format::Derivation);
        if has_heading {
            wording::heading(task, task.text, &about)?;
        } else if format == Format::Latex && task.settings.form.folder.is_none() {
            task.write_all(b"% ")?;
            wording::heading(task, task.text, &about)?;
        }

        match count {
            Err(problem) if has_heading => task.set_status(Some(&problem)),
            Err(problem) => task.report(Some(&problem)),
            Ok(count) => {
                let problem = self.trees(task, &outcome)?;
                task.report(problem.as_ref());
                if let Some(shortfall) = count.and_then(|count| self.flags.shortfall(&count)) {
                    task.note(&shortfall);
                }
            }
        }
        if self.wants_fragments {
            partial::write(task, &outcome, COLUMNS)?;
        }
        if !matches!(format, Format::Dot | Format::Svg) && task.settings.form.folder.is_none() {
            task.stream.keep_whole();
            writeln!(task)?;
        }
        Ok(())
    }

    fn trees(&self, task: &mut Task<'_>, outcome: &Outcome) -> Written {
        let is_one_picture = matches!(task.format(), Format::Dot | Format::Svg)
            && task.settings.form.folder.is_none();
        let trees = outcome.trees(&self.selection).map(|trees| {
            if self.resolves_features {
                trees.resolved()
            } else {
                trees
            }
        });
        let written = match trees {
            Ok(trees) if is_one_picture => self.figure(task, outcome, trees),
            Ok(trees) => self.one_by_one(task, trees),
            Err(problem) => Ok(Some(problem)),
        };
        match written {
            Err(Fatal::Limit(limit)) => Ok(Some(limit.into())),
            other => other,
        }
    }

    fn one_by_one(&self, task: &mut Task<'_>, trees: Selected) -> Written {
        let mut has_named_engine = false;
        for (place, owned) in trees.enumerate() {
            let owned = owned?;
            let tree = owned.tree();
            self.tree(task, place, &tree)?;
            if task.format() == Format::Latex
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
            let (kind, number) = self.flags.name(place);
            let weight = task
                .settings
                .is_weighted()
                .then(|| format!(", log probability {:.6}", tree.log_probability()));
            format!("{kind} {number}{}", weight.unwrap_or_default())
        };
        if task.format() != Format::Brackets {
            tree.check_layout()?;
        }
        let alone = || {
            let mut figure = Figure::new();
            figure.add("", tree.clone());
            figure
        };
        let picture = match task.format() {
            Format::Brackets => return Ok(writeln!(task, "{tree}")?),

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
        task.draw(Some(&self.flags.name(place).1), &picture)
    }

    fn figure(&self, task: &mut Task<'_>, outcome: &Outcome, trees: Selected) -> Written {
        const BYTES_FOR_A_NODE: usize = 16;
        const MOST_TREES: usize = 1000;
        let mut deadline = outcome.deadline();
        let mut kept: Vec<OwnedTree> = Vec::new();
        for tree in trees {
            let tree = tree?;
            if kept.len() == MOST_TREES {
                let message = format!(
                    "one picture holds at most {MOST_TREES} trees; give --limit N or --output-dir DIR"
                );
                return Ok(Some(Problem::new(Status::Limit, message)));
            }
            deadline.take(tree.tree().preorder().len() * BYTES_FOR_A_NODE)?;
            kept.push(tree);
        }
        if kept.is_empty() {
            return Ok(None);
        }
        let mut figure = Figure::new();
        for (place, tree) in kept.iter().enumerate() {
            let (kind, number) = self.flags.name(place);
            figure.add(&format!("{kind} {number}"), tree.tree());
        }
        let drawn = if task.format() == Format::Dot {
            figure.try_to_dot()?
        } else {
            figure.try_to_svg()?
        };
        task.draw(None, &drawn)?;
        Ok(None)
    }
}
