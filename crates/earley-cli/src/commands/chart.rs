use std::io::{self, Write};
use std::path::PathBuf;

use earley_forest::classroom::{Scanning, State, TextbookChart, TextbookParser};
use earley_forest::{ChartPicture, Tokens, visible};

use crate::args::{BatchArgs, Format};
use crate::batch::{self, Job, Problem, Settings, Status, Tally, Task};
use crate::error::{Fatal, Verdict};
use crate::output::{Output, Scratch};
use crate::print::{self, Pictures, json};

const FORMATS: &[Format] = &[Format::Text, Format::Jsonl, Format::Dot, Format::Svg];

#[derive(Clone, Copy, clap::ValueEnum)]
enum Scan {
    Tags,
    Words,
}

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Scan parts of speech, as Jurafsky and Martin do, or words, as Earley does
    #[arg(long, value_name = "WHAT", default_value = "tags")]
    scan: Scan,
    /// Write each sentence's picture to DIR/LINE.svg
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    output_dir: Option<PathBuf>,
    /// The most states in a picture
    #[arg(long, value_name = "N", default_value = "1000")]
    max_nodes: usize,
    #[command(flatten)]
    batch: BatchArgs,
}

struct Charter {
    parser: TextbookParser,
    pictures: Pictures,
    max_nodes: usize,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    if args.batch.brackets {
        return Err(Fatal::new(
            "chart shows all the parser's work, so it takes no --brackets",
        ));
    }
    let pictures = Pictures::new(args.format, FORMATS, args.output_dir, &args.batch)?;
    let settings = Settings::new(args.batch, args.format, scratch)?;
    let scanning = match args.scan {
        Scan::Tags => Scanning::Tags,
        Scan::Words => Scanning::Words,
    };
    let parser = TextbookParser::new(&settings.grammar, scanning)
        .map_err(|error| Fatal::Text(settings.args.grammar.name(), error))?;
    batch::run(
        settings,
        Charter {
            parser,
            pictures,
            max_nodes: args.max_nodes,
        },
    )
}

impl Job for Charter {
    type Piece = ();
    type Totals = ();

    fn answer(&self, task: &mut Task<'_>) -> Result<(), Fatal> {
        self.pictures.admit(task)?;
        let parsed = task.parse();
        let chart = task.tokenize().and_then(|sentence| {
            Ok(self
                .parser
                .parse_within(&sentence, task.budget.holding(sentence.bytes()))?)
        });
        let count = chart
            .as_ref()
            .map_err(Problem::clone)
            .and_then(|_| parsed.count());
        match (self.pictures.format, &chart) {
            (Format::Jsonl, _) => {
                let mut object = json::Object::counted(task, parsed.tokens(), count.as_ref())?;
                object.field(
                    "accepted",
                    &chart.as_ref().ok().map(TextbookChart::is_accepted),
                )?;
                object.field("sets", &chart.as_ref().map_or(&[][..], TextbookChart::sets))?;
                object.end(count.as_ref().err())?;
            }
            (Format::Text, _) => {
                task.set_status(count.as_ref().err());
                print::heading(
                    task,
                    task.text,
                    &count
                        .as_ref()
                        .map_or_else(|problem| problem.message.clone(), print::trees),
                )?;
                chart
                    .iter()
                    .try_for_each(|chart| tables(task, chart, parsed.tokens()))?;
                writeln!(task)?;
            }
            (_, Err(problem)) => task.report(Some(problem)),
            (format, Ok(chart)) => {
                let states: usize = chart.sets().iter().map(Vec::len).sum();
                if states > self.max_nodes {
                    let message = format!(
                        "the picture would have {states} states, more than the limit of {}; --max-nodes raises it",
                        self.max_nodes
                    );
                    task.report(Some(&Problem::new(Status::Limit, message)));
                    return Ok(());
                }
                task.report(count.as_ref().err());
                let picture = ChartPicture::new(chart, parsed.tokens());
                let picture = if format == Format::Dot {
                    picture.try_to_dot()
                } else {
                    picture.try_to_svg()
                }?;
                self.pictures.write(task, None, &picture)?;
            }
        }
        Ok(())
    }

    fn finish(&self, (): (), _: &Tally, output: &mut Output) -> Result<Verdict, Fatal> {
        self.pictures.finish(output)
    }
}

fn row(state: &State) -> Vec<String> {
    let source = |ids: &Vec<usize>| {
        ids.iter()
            .map(|id| format!("S{id}"))
            .collect::<Vec<_>>()
            .join("+")
    };
    let number = format!(
        "{} S{}",
        if state.is_used() { '*' } else { ' ' },
        state.id()
    );
    let span = format!("[{}, {}]", state.span().start, state.span().end);
    vec![
        number,
        state.to_string(),
        span,
        state.operation().to_string(),
        state
            .sources()
            .iter()
            .map(source)
            .collect::<Vec<_>>()
            .join(", "),
    ]
}

fn tables(out: &mut impl Write, chart: &TextbookChart, tokens: &Tokens) -> io::Result<()> {
    let last = chart
        .sets()
        .iter()
        .rposition(|set| !set.is_empty())
        .unwrap_or(0);
    for (position, set) in chart.sets().iter().enumerate().take(last + 1) {
        let word = position
            .checked_sub(1)
            .and_then(|before| tokens.get(before))
            .map(|word| format!(", after \"{}\"", visible(word)));
        writeln!(out, "\nPosition {position}{}", word.unwrap_or_default())?;
        print::table(out, "", &set.iter().map(row).collect::<Vec<_>>(), &[])?;
    }
    match tokens.get(last) {
        _ if chart.is_accepted() => writeln!(out, "\n* used by a parse of the whole sentence"),
        Some(word) => writeln!(
            out,
            "\nStopped at position {last}: no state can scan \"{}\".",
            visible(word)
        ),
        None => writeln!(
            out,
            "\nStopped at position {last}: the words have run out, and no finished start symbol spans them."
        ),
    }
}
