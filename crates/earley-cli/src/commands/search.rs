//! `earley search`.

use std::ffi::OsString;
use std::io::Write;

use earley_study::wording::{self, plural};
use earley_study::{Match, Matches, Options, Outcome, Pattern, Status, Want, percent, visible};

use crate::args::{self, BatchArgs, Format};
use crate::batch::{self, Command, End, Form, Settings, Task};
use crate::csv;
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

const FORMATS: &[Format] = &[Format::Text, Format::Csv, Format::Tsv, Format::Jsonl];

const COLUMNS: [&str; 6] = ["probability", "tolerance", "label", "start", "end", "text"];

/// These say how sentences are read or parsed, so a treebank has no use for them.
const FLAGS_FOR_PARSING: [&str; 15] = [
    "grammar",
    "model",
    "start",
    "notation",
    "all_trees",
    "sentence",
    "column",
    "prose",
    "input_format",
    "scored",
    "tokens",
    "case_sensitive",
    "tagged",
    "unknown",
    "brackets",
];

#[derive(clap::Args)]
#[command(mut_arg("grammar", |grammar| grammar.help("A grammar, in place of the model of English")))]
pub(crate) struct Args {
    /// A Tregex pattern, in single quotes
    pattern: String,
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// The files are treebanks: search their trees as they are
    #[arg(long, conflicts_with_all = FLAGS_FOR_PARSING)]
    trees: bool,
    /// Leave out the matches whose probability is below P [default: 0.01 under a grammar with probabilities or with --all-trees, else 0]
    #[arg(long, value_name = "P", value_parser = args::probability)]
    min_probability: Option<f64>,
    #[command(flatten)]
    batch: BatchArgs,
}

struct Searcher {
    pattern: Pattern,
    min_probability: Option<f64>,
}

pub(super) fn run(mut args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let pattern = read_pattern(&args)?;
    args.batch.are_treebanks = args.trees;
    if !args.trees {
        args.batch.use_model_by_default();
    }
    let form = Form::new(args.format, FORMATS, None, &args.batch)?;
    let mut settings = Settings::new(
        args.batch,
        form,
        Options::new().want(Want::Posterior),
        scratch,
    )?;
    if !args.trees {
        for doubt in pattern.doubts(settings.grammar()) {
            settings.args.grammar.note(&doubt);
        }
    }
    let columns = COLUMNS
        .map(String::from)
        .into_iter()
        .chain(pattern.columns().into_iter().flatten());
    settings.set_columns(columns, &[]);
    let searcher = Searcher {
        pattern,
        min_probability: args.min_probability,
    };
    batch::run(settings, searcher)
}

/// The arguments, with a space before a pattern such as `-NONE- < /T/`. It would otherwise be taken for flags.
pub(crate) fn with_pattern_guarded(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let starts_with_a_label =
        |text: &str| matches!(text.as_bytes(), [b'-', b'A'..=b'Z', b'A'..=b'Z', ..]);
    if arguments.get(1).is_some_and(|verb| verb == "search") {
        for place in 2..arguments.len() {
            let is_a_sentence = ["-s", "--sentence"]
                .iter()
                .any(|flag| arguments[place - 1] == *flag);
            if let Some(text) = arguments[place]
                .to_str()
                .filter(|text| starts_with_a_label(text) && !is_a_sentence)
            {
                arguments[place] = format!(" {text}").into();
            }
        }
    }
    arguments
}

fn read_pattern(args: &Args) -> Result<Pattern, Fatal> {
    let text = &args.pattern;
    let path = std::path::Path::new(text);
    if path.exists()
        && (path.extension().is_some() || path.is_dir() && text.contains(char::is_lowercase))
    {
        return Err(Fatal::new(format!(
            "{text} is a file or a folder; give the pattern first, as in: earley search 'NP < PP' {text}"
        )));
    }
    text.parse().map_err(|error: earley_study::PatternError| {
        Fatal::Text("the pattern".to_owned(), error.into_located())
    })
}

#[derive(Default, serde::Serialize, serde::Deserialize)]
struct MatchTotals {
    searched: u64,
    matches: u64,
    expected: f64,
    /// The sentences whose probabilities are not exact.
    estimated: u64,
}

impl Command for Searcher {
    type Piece = MatchTotals;
    type Totals = MatchTotals;

    fn answer(&self, task: &mut Task<'_>) -> Result<MatchTotals, Fatal> {
        let outcome = task.parse();
        let found = outcome.search(&self.pattern, self.min_probability);
        if task.format() == Format::Jsonl {
            task.write_json(&outcome, |record, out| record.write_matches(out, &found))?;
        } else {
            task.report(found.as_ref().err());
        }
        let searched = u64::from(found.is_ok());
        let found = found.unwrap_or_default();

        match task.format() {
            Format::Csv | Format::Tsv => self.write_rows(task, &outcome, &found)?,
            Format::Text => self.write_text(task, &found)?,
            _ => {}
        }
        Ok(MatchTotals {
            searched,
            matches: found.matches().len() as u64,
            expected: found.expected(),
            estimated: u64::from(found.tolerance() > 0.0),
        })
    }

    fn gather(
        &self,
        totals: &mut MatchTotals,
        piece: MatchTotals,
        _: &mut Status,
    ) -> Result<(), Fatal> {
        totals.searched += piece.searched;
        totals.matches += piece.matches;
        totals.expected += piece.expected;
        totals.estimated += piece.estimated;
        Ok(())
    }

    fn finish(&self, totals: MatchTotals, end: &mut End<'_>) -> Result<Verdict, Fatal> {
        let gap = if totals.matches > 0 { "\n" } else { "" };
        end.summarise(&format!("{gap}{}", summary(&totals, end.sentences)))?;
        let args = &end.settings.args;
        if args.are_treebanks && totals.searched > 0 && totals.expected == 0.0 {
            args.grammar.note(
                "a treebank's labels often have function tags, so write @NP to match NP-SBJ too; its root is _ROOT_",
            );
        }
        Ok(Verdict::Answered)
    }
}

fn summary(totals: &MatchTotals, sentences: u64) -> String {
    let matches = if totals.matches == 1 {
        "match"
    } else {
        "matches"
    };
    let mut summary = format!(
        "{} searched: {} {matches}.",
        plural(totals.searched, "sentence"),
        totals.matches
    );
    if totals.expected > 0.0 {
        summary += &format!(" The probabilities add up to {:.2}.", totals.expected);
    }
    if totals.estimated > 0 {
        let sentences = plural(totals.estimated, "sentence");
        summary += &format!(
            "\nIn {sentences} of more than 10,000 trees, the probabilities are estimates."
        );
    }
    if totals.searched < sentences {
        summary += &format!(
            "\n{} could not be searched.",
            plural(sentences - totals.searched, "sentence")
        );
    }
    summary
}

impl Searcher {
    /// The sentence, and a line for each match. A sentence with no match is left out.
    fn write_text(&self, task: &mut Task<'_>, found: &Matches) -> Result<(), Fatal> {
        if found.matches().is_empty() {
            return Ok(());
        }
        let record = task.record;
        if let Some(file) = &record.origin.file {
            write!(task, "{}:{}: ", visible(file), record.line)?;
        }
        let sentence = visible(task.text.trim());
        writeln!(task, "{sentence}")?;
        let about = if found.tolerance() > 0.0 {
            "about "
        } else {
            ""
        };
        let row = |found: &Match| {
            let mut phrase = format!("[{} {}]", found.label(), found.text());
            for name in self.pattern.names() {
                if let Some(node) = found.node(name) {
                    phrase += &format!("  {name}=\"{}\"", node.text());
                }
            }
            vec![format!("{about}{}", percent(found.probability())), phrase]
        };
        let rows: Vec<Vec<String>> = found.matches().iter().map(row).collect();
        Ok(wording::table(task, "  ", &rows, &[true])?)
    }

    fn write_rows(
        &self,
        task: &mut Task<'_>,
        outcome: &Outcome,
        all: &Matches,
    ) -> Result<(), Fatal> {
        let row = |found: &Match| {
            let mut cells = vec![
                found.probability().to_string(),
                all.tolerance().to_string(),
                csv::text(found.label()),
                found.span().start.to_string(),
                found.span().end.to_string(),
                csv::text(found.text()),
            ];
            for name in self.pattern.names() {
                cells.extend(found.node(name).map_or_else(Default::default, |node| {
                    [
                        csv::text(node.word().unwrap_or_default()),
                        csv::number(node.position()),
                        csv::text(node.lemma().unwrap_or_default()),
                        csv::text(node.label()),
                        csv::text(node.text()),
                    ]
                }));
            }
            cells
        };
        task.write_rows(outcome, all.matches().iter().map(row))
    }
}
