mod summary;

use std::io::Write;
use std::sync::Arc;

use earley_forest::{Ambiguity, Attachment, Forest, Node, Nonterminal, visible};

use crate::args::{BatchArgs, Format};
use crate::batch::{self, Job, Settings, Status, Tally, Task};
use crate::error::{Fatal, Verdict};
use crate::input::Origin;
use crate::output::{Output, Scratch};
use crate::print::{self, choices, csv, json};

const FORMATS: &[Format] = &[Format::Text, Format::Jsonl, Format::Csv];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Keep one kind of phrase, such as PP
    #[arg(long, value_name = "SYMBOL", allow_hyphen_values = true)]
    label: Option<String>,
    /// Rank the rules that compete most often, over all the sentences
    #[arg(long)]
    summary: bool,
    /// Leave features out of labels
    #[arg(long)]
    no_features: bool,
    #[command(flatten)]
    batch: BatchArgs,
}

struct Explainer {
    format: Format,
    label: Option<Nonterminal>,
    table: csv::SentenceTable,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let format = Format::choose(args.format, args.batch.grammar.output.as_deref(), FORMATS)?;
    let settings =
        Settings::new(args.batch, args.format, scratch)?.hiding_features(args.no_features);
    let find = |name: &String| {
        let inside = name
            .strip_prefix('<')
            .and_then(|name| name.strip_suffix('>'));
        let found = settings
            .grammar
            .nonterminal(name)
            .or_else(|| settings.grammar.nonterminal(inside?));
        found.ok_or_else(|| Fatal::new(format!("--label: the grammar has no label {name}")))
    };
    let label = args.label.as_ref().map(find).transpose()?;
    if args.summary {
        return batch::run(settings, summary::Summariser { format, label });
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
    let table = csv::SentenceTable::new(
        columns
            .into_iter()
            .chain(settings.grammar.is_weighted().then_some("probability")),
    );
    batch::run(
        settings,
        Explainer {
            format,
            label,
            table,
        },
    )
}

impl Job for Explainer {
    type Piece = Option<Arc<Origin>>;
    type Totals = Option<Arc<Origin>>;

    fn answer(&self, task: &mut Task<'_>) -> Result<Self::Piece, Fatal> {
        let (parsed, grammar) = (task.parse(), &task.settings.grammar);
        let answer = parsed
            .count()
            .and_then(|_| parsed.forest())
            .and_then(|forest| Ok((forest, forest.ambiguity()?)));
        let ambiguity = answer.as_ref().map(|it| &it.1);

        let is_wanted = |node: Node<'_>| {
            self.label
                .is_none_or(|symbol| node.symbol() == Some(symbol.into()))
        };
        let attachments = ambiguity
            .into_iter()
            .flat_map(Ambiguity::attachments)
            .filter(|it| is_wanted(it.node()));
        task.set_status(ambiguity.err());
        match (self.format, &answer) {
            (Format::Jsonl, _) => {
                let constituents: Vec<_> = ambiguity
                    .into_iter()
                    .flat_map(Ambiguity::constituents)
                    .filter(|it| is_wanted(it.node()))
                    .collect();
                let mut object =
                    json::Object::counted(task, parsed.tokens(), ambiguity.map(Ambiguity::count))?;
                answer
                    .iter()
                    .filter_map(|it| it.0.describe_cycle())
                    .try_for_each(|cycle| object.field("cycle", &cycle))?;
                object.field("constituents", &constituents)?;
                object.field("attachments", &attachments.collect::<Vec<_>>())?;
                object.end(ambiguity.err())?;
            }
            (Format::Csv, _) => {
                task.report(ambiguity.err());
                let rows = attachments
                    .zip(ambiguity.into_iter().cycle())
                    .map(|(it, ambiguity)| row(ambiguity, it, grammar.is_weighted()));
                return Ok(self.table.write(task, rows)?);
            }
            (_, Ok((forest, ambiguity))) => self.text(task, forest, ambiguity)?,
            (_, Err(problem)) => print::heading(task, task.text, &problem.message)?,
        }
        Ok(None)
    }

    fn gather(
        &self,
        first: &mut Self::Totals,
        origin: Self::Piece,
        _: &mut Status,
    ) -> Result<(), Fatal> {
        csv::same_columns(first, origin)
    }

    fn finish(
        &self,
        _: Self::Totals,
        tally: &Tally,
        output: &mut Output,
    ) -> Result<Verdict, Fatal> {
        if self.format == Format::Csv && tally.sentences() == 0 {
            self.table.header(output, &[])?;
        }
        Ok(Verdict::Answered)
    }
}

fn row(ambiguity: &Ambiguity<'_>, attachment: &Attachment<'_>, is_weighted: bool) -> Vec<String> {
    let cells = |node: Node<'_>| {
        [
            csv::text(node.label()),
            node.span().start.to_string(),
            node.span().end.to_string(),
            csv::text(node.text()),
        ]
    };
    let number = |value: Option<f64>| value.map(|value| value.to_string()).unwrap_or_default();
    let (count, share) = (ambiguity.count(), attachment.share());
    let shares = [
        share.trees().to_string(),
        number(choices::share(share.trees(), count)),
    ];
    let cells = [count.to_string()]
        .into_iter()
        .chain(cells(attachment.node()))
        .chain(cells(attachment.parent()))
        .chain(shares);
    cells
        .chain(is_weighted.then(|| number(share.probability())))
        .collect()
}

impl Explainer {
    fn text(
        &self,
        task: &mut Task<'_>,
        forest: &Forest,
        ambiguity: &Ambiguity<'_>,
    ) -> Result<(), Fatal> {
        print::heading(task, task.text, &print::trees(ambiguity.count()))?;
        forest
            .describe_cycle()
            .iter()
            .try_for_each(|cycle| writeln!(task, "  through the cycle {}", visible(cycle)))?;
        for choice in ambiguity.try_choices(self.label.map(|label| forest.grammar().name(label)))? {
            let mut told = choices::tell(ambiguity, &choice, forest.tokens());
            writeln!(task, "  {}", visible(&told.heading))?;
            told.rows.iter_mut().for_each(|row| row[0].push(' '));
            print::table(task, "    ", &told.rows, &[false, true, true])?;
        }
        Ok(())
    }
}
