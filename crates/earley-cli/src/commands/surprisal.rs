//! `earley surprisal`.

use std::io::Write;
use std::path::PathBuf;

use earley_study::faces::GrammarJob;
use earley_study::{Options, Outcome, Status, Surprisal, WordSurprisal};

use crate::args::{BatchArgs, Format, hiding};
use crate::batch::{self, Command, End, Form, Settings, Task};
use crate::csv;
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

const FORMATS: &[Format] = &[Format::Text, Format::Csv, Format::Jsonl, Format::Svg];
const MOST_SENTENCES_IN_A_PLOT: usize = 8;

#[derive(clap::Args)]
#[command(mut_args = hiding(&["model", "scored", "brackets"]))]
pub(crate) struct Args {
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Also give the K words that are likeliest to come next, at each word
    #[arg(long, value_name = "K", default_value = "0", hide_default_value = true)]
    next: usize,
    /// Write a plot of each sentence to DIR/LINE.svg, instead of one plot of all
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    output_dir: Option<PathBuf>,
    #[command(flatten)]
    batch: BatchArgs,
}

struct SurprisalWriter {
    next: usize,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    args.batch.grammar.refuse_model(GrammarJob::Surprisal)?;
    args.batch
        .refuse_scores("surprisal sums over all the ways in which a sentence could go on")?;
    if args.batch.brackets {
        return Err(Fatal::new(
            "surprisal sums over all trees, so it takes no --brackets",
        ));
    }
    let form = Form::of_many(args.format, FORMATS, args.output_dir, &args.batch)?;
    let mut settings = Settings::new(args.batch, form, Options::new(), scratch)?;
    // A grammar that gives no probabilities is refused before any sentence is read.
    settings
        .study
        .predictor()
        .map_err(|error| settings.args.grammar.fault(error))?;

    let next = args.next.min(
        settings
            .grammar()
            .terminals()
            .map(|word| settings.grammar().name(word).len())
            .sum::<usize>()
            + 1,
    );
    let mut columns = [
        "position",
        "word",
        "log_prefix",
        "surprisal",
        "end_surprisal",
    ]
    .map(String::from)
    .to_vec();
    columns.extend(
        (1..=next).flat_map(|rank| [format!("next_{rank}"), format!("probability_{rank}")]),
    );
    columns.push("status".to_owned());
    settings.set_columns(columns, &[]);
    batch::run(settings, SurprisalWriter { next })
}

/// The sentences that share one plot.
#[derive(Default, serde::Serialize, serde::Deserialize)]
struct Plot {
    #[serde(skip)]
    sentences: Vec<Surprisal>,
}

impl Command for SurprisalWriter {
    /// The sentence, if it belongs in the plot.
    type Piece = Option<Surprisal>;
    type Totals = Plot;

    fn answer(&self, task: &mut Task<'_>) -> Result<Self::Piece, Fatal> {
        let settings = task.settings;
        let words = task
            .record
            .passage
            .as_ref()
            .and_then(|passage| passage.words(settings.args.tagged));
        let surprisal = match (&task.record.flaw, words) {
            (Some(flaw), _) => Ok(Outcome::refused(flaw).into()),
            (None, Some(words)) => settings.study.surprisal_of_tokens(&words, self.next),
            (None, None) => settings.study.surprisal(task.text, self.next),
        };
        let surprisal = surprisal.map_err(|error| settings.args.grammar.fault(error))?;
        let outcome = surprisal.outcome();
        task.stream.watch(outcome);

        match task.format() {
            Format::Jsonl => task.write_json(outcome, |record, out| {
                record.write_surprisal(out, &surprisal)
            })?,
            Format::Csv => {
                task.report(outcome.problem());
                task.write_rows(outcome, self.rows(&surprisal))?;
            }
            Format::Svg => {
                task.report(outcome.problem());
                let is_answered = outcome.problem().is_none_or(|problem| problem.is_answer());
                if is_answered && task.settings.form.folder.is_some() {
                    task.draw(None, &Surprisal::plot(&[&surprisal])?)?;
                } else if is_answered {
                    return Ok(Some(surprisal));
                }
            }
            _ => {
                task.set_status(outcome.problem());
                surprisal.write_text(task, task.text)?;
                task.stream.keep_whole();
                writeln!(task)?;
            }
        }
        Ok(None)
    }

    fn gather(&self, plot: &mut Plot, piece: Self::Piece, _: &mut Status) -> Result<(), Fatal> {
        plot.sentences.extend(piece);
        if plot.sentences.len() > MOST_SENTENCES_IN_A_PLOT {
            return Err(Fatal::new(format!(
                "one plot holds at most {MOST_SENTENCES_IN_A_PLOT} sentences; for a plot of each, give --output-dir DIR"
            )));
        }
        Ok(())
    }

    fn finish(&self, plot: Plot, end: &mut End<'_>) -> Result<Verdict, Fatal> {
        if !plot.sentences.is_empty() {
            let picture = Surprisal::plot(&plot.sentences.iter().collect::<Vec<_>>())?;
            end.output.write_all(picture.as_bytes())?;
            end.has_drawn = true;
        }
        Ok(Verdict::Answered)
    }
}

impl SurprisalWriter {
    /// A row for each word. A sentence that has none gets one row, so that it is not lost.
    fn rows<'a>(&'a self, surprisal: &'a Surprisal) -> impl Iterator<Item = Vec<String>> + 'a {
        let words = surprisal.words();
        (0..words.len().max(1)).map(move |place| {
            let word = words.get(place);
            let is_last = place + 1 >= words.len();
            let mut row = vec![
                csv::number(word.map(|_| place + 1)),
                csv::text(word.map_or("", WordSurprisal::word)),
                csv::number(word.and_then(WordSurprisal::log_prefix)),
                csv::number(word.and_then(WordSurprisal::surprisal)),
                csv::number(surprisal.end_surprisal().filter(|_| is_last)),
            ];
            for rank in 0..self.next {
                let next = word.and_then(|word| word.next().get(rank));
                row.push(csv::text(
                    next.map_or("", |next| next.word().unwrap_or("(end)")),
                ));
                row.push(csv::number(next.map(|next| next.probability())));
            }
            row.push(surprisal.outcome().status().name().to_owned());
            row
        })
    }
}
