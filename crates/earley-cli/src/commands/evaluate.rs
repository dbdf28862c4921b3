//! `earley evaluate`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use earley_study::faces::Evaluation;
use earley_study::{Diagnostic, Options, ScoredTree, Scores, Split, Status, write_json_line};

use crate::args::{BatchArgs, Format, GrammarArgs, hiding};
use crate::batch::{self, Command, End, Form, Settings, Task};
use crate::console;
use crate::error::{Fatal, Verdict};
use crate::input::{self, Input, Origin, Record};
use crate::output::{Output, Outputs, Scratch};

const FORMATS: &[Format] = &[Format::Text, Format::Json];
const NO_GOLD_TREES: &str = "there are no gold trees to score";

#[derive(clap::Args)]
#[command(
    mut_arg("files", |files| files.value_name("GOLD").help("Files of Penn-style trees [default: standard input]")),
    mut_arg("tagged", |tagged| tagged.help("Give the parser the gold parts of speech")),
    mut_args(hiding(&["input_format", "resume", "scored", "sentence", "column", "prose", "tokens", "brackets"]))
)]
pub(crate) struct Args {
    /// The output format [default: text]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Score the trees in this file, which any parser may have made, instead of parsing
    #[arg(long, value_name = "PARSED", conflicts_with_all = ["grammar", "consensus", "start", "tagged", "unknown"])]
    trees: Option<PathBuf>,
    /// Score the consensus trees, and not the best ones
    #[arg(long)]
    consensus: bool,
    /// Skip the sentences that have more than N words
    #[arg(long, value_name = "N")]
    max_words: Option<usize>,
    #[command(flatten)]
    batch: BatchArgs,
}

/// The trees of a file. Its notes are printed, but for those of a kind that has been `told` already.
fn read(
    path: &Path,
    args: &GrammarArgs,
    told: &mut Vec<Diagnostic>,
) -> Result<Vec<ScoredTree>, Fatal> {
    let (trees, notes) = ScoredTree::read(input::open(path)?, args.encoding)
        .map_err(|error| Fatal::Text(input::name(path), error))?;
    for note in notes {
        if !args.quiet && !told.iter().any(|earlier| earlier.is_of_same_kind(&note)) {
            console::note(&format!("{}: {}", input::name(path), note.message()));
            told.push(note);
        }
    }
    Ok(trees)
}

fn write(scores: &Scores, format: Format, output: &mut Output) -> Result<(), Fatal> {
    if format == Format::Json {
        write_json_line(output, scores)?
    } else {
        scores.write_text(output)?
    }
    Ok(())
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    args.batch
        .refuse_scores("evaluate parses the words of gold trees")?;
    let mut batch = args.batch;
    if !batch.sentence.is_empty()
        || batch.column.is_some()
        || batch.prose
        || batch.input_format.is_some()
        || batch.brackets
        || matches!(batch.tokens, Split::Characters | Split::Exact)
    {
        return Err(Fatal::new(
            "evaluate parses the words of gold trees, so it takes no --sentence, --column, --prose, --input-format, --brackets or --tokens chars",
        ));
    }
    batch.refuse_to_resume()?;
    let form = Form::new(args.format, FORMATS, None, &batch)?;
    let max_words = args.max_words.unwrap_or(usize::MAX);
    let files = batch.sentence_files();
    if let Some(path) = &args.trees {
        let scores = score_file(path, &files, max_words, &batch.grammar)?;
        let outputs = Outputs::new(scratch, files.iter().chain([path]));
        outputs.write(batch.grammar.output.as_deref(), |output| {
            write(&scores, form.format, output)
        })?;
        return Ok(Verdict::Answered);
    }

    let mut evaluation = Evaluation::new(max_words, args.consensus);
    let (mut records, mut told) = (Vec::new(), Vec::new());
    for path in &files {
        let origin = Arc::new(Origin {
            file: Some(input::name(path)),
            ..Origin::default()
        });
        for tree in read(path, &batch.grammar, &mut told)? {
            records.extend(evaluation.add_gold(tree).map(|tree| Record {
                origin: Arc::clone(&origin),
                line: tree.line(),
                text: tree.sentence(batch.tagged),
                ..Record::default()
            }));
        }
    }
    if records.is_empty() {
        return Err(Fatal::new(NO_GOLD_TREES));
    }
    batch.tokens = Split::Whitespace;
    let settings = Settings::new(batch, form, evaluation.options(Options::new()), scratch)?;
    if args.consensus {
        settings.require_weights("--consensus")?;
    }
    let input = Input::of_records(records);
    batch::run_on(input, settings, evaluation)
}

/// Scores another parser's trees.
fn score_file(
    path: &Path,
    gold_files: &[PathBuf],
    max_words: usize,
    args: &GrammarArgs,
) -> Result<Scores, Fatal> {
    let (mut gold, mut told) = (Vec::new(), Vec::new());
    for file in gold_files {
        gold.extend(read(file, args, &mut told)?);
    }
    if !gold
        .iter()
        .any(|tree| (1..=max_words).contains(&tree.words().len()))
    {
        return Err(Fatal::new(NO_GOLD_TREES));
    }
    Scores::of_trees(&read(path, args, &mut told)?, &gold, max_words)
        .map_err(|error| Fatal::new(format!("{}: {error}", input::name(path))))
}

impl Command for Evaluation {
    /// The sentence's place among the gold trees, and its parse. A sentence that passes a limit has none.
    type Piece = (usize, Option<ScoredTree>);
    type Totals = Scores;

    fn answer(&self, task: &mut Task<'_>) -> Result<Self::Piece, Fatal> {
        let place = task.stream.index() as usize;
        let outcome = task.parse_by(|study| self.parse(study, place));
        let parse = self.parse_of(&outcome);
        task.report(parse.as_ref().err());
        Ok((place, parse.ok().flatten()))
    }

    fn gather(
        &self,
        scores: &mut Scores,
        (place, parse): Self::Piece,
        _: &mut Status,
    ) -> Result<(), Fatal> {
        self.score(scores, place, parse.as_ref());
        Ok(())
    }

    fn finish(&self, scores: Scores, end: &mut End<'_>) -> Result<Verdict, Fatal> {
        write(&scores, end.settings.form.format, &mut end.output)?;
        Ok(Verdict::Answered)
    }
}
