mod summary;

use earley_study::{Attachment, Explanation, Focus, Node, Options, Want, wording};

use crate::args::{self, BatchArgs, Format};
use crate::batch::{self, Form, Settings, Task};
use crate::csv;
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

const FORMATS: &[Format] = &[Format::Text, Format::Jsonl, Format::Csv, Format::Svg];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Show only one kind of phrase, such as PP
    #[arg(long, value_name = "SYMBOL", allow_hyphen_values = true)]
    label: Option<String>,
    /// With weights, leave out the choices whose probability is below P [default: 0.01 in text and svg, but 0 for a model's readings]
    #[arg(long, value_name = "P", value_parser = args::probability)]
    min_probability: Option<f64>,
    /// Show every choice in the text, however long it gets
    #[arg(long, conflicts_with = "min_probability")]
    all: bool,
    /// Rank the rules that compete most often, over all the sentences
    #[arg(long)]
    summary: bool,
    /// Write each sentence's picture to DIR/LINE.svg
    #[arg(long, value_name = "DIR", conflicts_with_all = ["output", "summary"])]
    output_dir: Option<std::path::PathBuf>,
    /// Leave features out of labels
    #[arg(long)]
    no_features: bool,
    #[command(flatten)]
    batch: BatchArgs,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let form = Form::new(args.format, FORMATS, args.output_dir, &args.batch)?;
    let format = form.format;
    if args.summary && format == Format::Svg {
        return Err(Fatal::new(
            "--summary has no picture; its formats are text, jsonl and csv",
        ));
    }
    let is_to_read = matches!(format, Format::Text | Format::Svg);
    let is_likely_only = !args.all && args.min_probability != Some(0.0);
    let mut options = Options::new().features(!args.no_features);
    if is_to_read && is_likely_only && !args.summary {
        options = options.want(Want::Posterior);
    }
    let mut settings = Settings::new(args.batch, form, options, scratch)?;
    let mut focus = if is_to_read && !args.all {
        Focus::readable()
    } else {
        Focus::new()
    };
    if let Some(least) = args.min_probability {
        if least > 0.0 {
            settings.require_weights("--min-probability")?;
        }
        focus = focus.min_probability(least).brief(least > 0.0);
    }
    if let Some(name) = &args.label {
        let missing = || Fatal::new(format!("--label: the grammar has no label {name}"));
        focus = focus.label(settings.study.label(name).ok_or_else(missing)?);
    }
    if args.summary {
        return batch::run_whole(settings, summary::Summariser(focus));
    }
    let columns = [
        "count",
        "label",
        "start",
        "end",
        "text",
        "parent_label",
        "parent_start",
        "parent_end",
        "parent_text",
        "trees",
        "share",
    ];
    let probability = settings.is_weighted().then_some("probability");
    settings.set_columns(columns.into_iter().chain(probability), &[]);
    batch::run(settings, move |task: &mut Task<'_>| answer(task, &focus))
}

fn answer(task: &mut Task<'_>, focus: &Focus) -> Result<(), Fatal> {
    let outcome = task.parse();
    let format = task.format();
    if format == Format::Jsonl {
        return task.write_json(&outcome, |record, out| record.write_explanation(out, focus));
    }
    let explained = match format {
        Format::Csv => outcome.explain(focus),
        _ => outcome.explain_to_read(focus),
    };
    if format == Format::Svg {
        task.report(explained.as_ref().err());
        if let Ok(explanation) = explained {
            task.draw(None, &explanation.to_svg()?)?;
        }
        return Ok(());
    }
    if format == Format::Csv {
        task.report(explained.as_ref().err());
        let is_weighted = task.settings.is_weighted();
        let rows = explained.iter().flat_map(|explanation| {
            explanation
                .attachments()
                .map(move |attachment| row(explanation, attachment, is_weighted))
        });
        return task.write_rows(&outcome, rows);
    }
    task.set_status(explained.as_ref().err());
    match explained {
        Ok(explanation) => {
            wording::heading(task, task.text, &wording::trees(explanation.count()))?;
            explanation.write_choices(task)?;
        }
        Err(problem) => wording::heading(task, task.text, problem.message())?,
    }
    Ok(())
}

fn row(
    explanation: &Explanation<'_>,
    attachment: &Attachment<'_>,
    is_weighted: bool,
) -> Vec<String> {
    let cells = |node: Node<'_>| {
        [
            csv::text(node.label()),
            node.span().start.to_string(),
            node.span().end.to_string(),
            csv::text(node.text()),
        ]
    };
    let share = attachment.share();
    let mut row = vec![explanation.count().to_string()];
    row.extend(cells(attachment.node()));
    row.extend(cells(attachment.parent()));
    row.extend([
        share.trees().to_string(),
        csv::number(explanation.fraction(share)),
    ]);
    if is_weighted {
        row.push(csv::number(share.probability()));
    }
    row
}
