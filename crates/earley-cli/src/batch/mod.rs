//! Runs a command on every sentence: the library's batch, between the user's files and the terminal.

mod printer;
mod progress;
mod settings;
mod task;

use std::io;
use std::sync::Arc;

use earley_study::Status;
use earley_study::batch::{self, Stream};

use crate::console;
use crate::error::{Fatal, Verdict};
use crate::input::{Input, Record};
use crate::output::Output;
use printer::Printer;

pub(crate) use progress::Tally;
pub(crate) use settings::Settings;
pub(crate) use task::Task;

/// What a command does with sentences.
pub(crate) trait Command: Send + Sync + Sized + 'static {
    /// What a sentence adds to the totals.
    type Piece: Default + Send;
    type Totals: Default + Send;

    /// Whether the input is a test file. There `#` starts a comment even where it is a word, and no line is prose.
    const READS_TEST_FILES: bool = false;

    /// Answers one sentence, on any thread.
    fn answer(&self, task: &mut Task<'_>) -> Result<Self::Piece, Fatal>;

    /// Takes in each sentence's piece, in the order of the input. It may correct the sentence's status.
    fn gather(
        &self,
        _totals: &mut Self::Totals,
        _piece: Self::Piece,
        _status: &mut Status,
    ) -> Result<(), Fatal> {
        Ok(())
    }

    /// The memory that a piece holds while it waits for its turn.
    fn bytes(_piece: &Self::Piece) -> usize {
        0
    }

    fn finish(
        &self,
        _totals: Self::Totals,
        _tally: &Tally,
        _output: &mut Output,
    ) -> Result<Verdict, Fatal> {
        Ok(Verdict::Answered)
    }
}

struct Job<C> {
    command: C,
    settings: Settings,
}

/// What one sentence gave, besides its output.
struct Answer<P> {
    piece: Result<P, Fatal>,
    notes: String,
    status: Status,
    input_bytes: usize,
    is_urgent: bool,
}

impl<C: Command> batch::Job for Job<C> {
    type Input = Input;
    type Item = Record;
    type Answer = Answer<C::Piece>;
    type Output = (Printer, C::Totals);
    type Error = Fatal;

    fn read(input: &mut Input, record: &mut Record) -> Result<bool, Fatal> {
        input.next(record)
    }

    fn answer(&self, record: &Record, stream: Stream<'_>) -> Self::Answer {
        let mut task = Task::new(&self.settings, record, stream);
        let mut piece = self.command.answer(&mut task);
        if let Err(Fatal::Limit(limit)) = piece {
            task.report(Some(&limit.into()));
            piece = Ok(C::Piece::default());
        }
        Answer {
            piece,
            notes: task.notes,
            status: task.status,
            input_bytes: record.bytes(),
            is_urgent: record.is_last_at_hand,
        }
    }

    fn bytes(answer: &Self::Answer) -> usize {
        answer.notes.len() + answer.piece.as_ref().map_or(0, C::bytes)
    }

    fn write((printer, _): &mut Self::Output, bytes: &[u8]) -> io::Result<()> {
        printer.write(bytes)
    }

    fn gather(
        &self,
        (printer, totals): &mut Self::Output,
        mut answer: Self::Answer,
        bytes: &[u8],
    ) -> Result<(), Fatal> {
        printer.notes += &answer.notes;
        self.command
            .gather(totals, answer.piece?, &mut answer.status)?;
        printer.progress.add(answer.status, answer.input_bytes);
        printer.write(bytes)?;
        if answer.is_urgent || printer.should_flush() {
            printer.flush()?;
        }
        Ok(())
    }

    /// Sees to it that no answer sits long in a buffer.
    fn tick((printer, _): &mut Self::Output) -> Result<(), Fatal> {
        printer.flush()?;
        printer.progress.tick();
        Ok(())
    }
}

pub(crate) fn run<C: Command>(settings: Settings, command: C) -> Result<Verdict, Fatal> {
    let mut input = Input::new(&settings.args, &settings.study)?;
    input.skips_comments |= C::READS_TEST_FILES;
    input.watches_for_prose &= !C::READS_TEST_FILES;
    run_on(input, settings, command)
}

/// One of several passes over the sentences, for a command whose answers are only gathered.
pub(crate) fn pass<C: Command>(
    input: Input,
    settings: Settings,
    command: C,
    totals: C::Totals,
) -> Result<(C::Totals, Tally), Fatal> {
    let output = settings.outputs.open(None)?;
    let (totals, tally, _) =
        go_through(&Arc::new(Job { command, settings }), input, output, totals)?;
    Ok((totals, tally))
}

fn go_through<C: Command>(
    job: &Arc<Job<C>>,
    input: Input,
    output: Output,
    totals: C::Totals,
) -> Result<(C::Totals, Tally, Output), Fatal> {
    let args = &job.settings.args;
    let progress = progress::Progress::new(&input, args.grammar.quiet);
    let mut lent = Some((Printer::new(output, progress), totals));
    let ended = batch::run(Arc::clone(job), input, &mut lent, args.jobs.unwrap_or(0));
    let (mut printer, totals) = lent.ok_or(Fatal::ClosedPipe)?;
    let flushed = printer.flush();
    let tally = printer.progress.finish();
    ended?;
    flushed?;
    Ok((totals, tally, printer.output))
}

/// The same, on other sentences than those that the arguments name.
pub(crate) fn run_on<C: Command>(
    input: Input,
    settings: Settings,
    command: C,
) -> Result<Verdict, Fatal> {
    let job = Arc::new(Job { command, settings });
    let settings = &job.settings;
    let args = &job.settings.args;

    let mut output = settings.outputs.open(args.grammar.output.as_deref())?;
    if settings.writes_lines_as_json() {
        output.lines = Some(0);
    }
    if input.is_terminal && !args.grammar.quiet {
        let end = if cfg!(windows) {
            "Ctrl-Z and Enter"
        } else {
            "Ctrl-D"
        };
        console::line(&if args.prose {
            format!("Waiting for prose: type a blank line after each paragraph, and {end} to end.")
        } else {
            format!("Waiting for sentences: type one a line, and {end} to end.")
        });
    }

    let (totals, tally, mut output) = go_through(&job, input, output, C::Totals::default())?;

    let verdict = job.command.finish(totals, &tally, &mut output)?;
    let warning = output.lines.filter(|&lines| lines != 1).map(|lines| {
        format!(
            "warning: {} holds {lines} JSON objects, one a line, and so is not one JSON document; \
             name it .jsonl, and read it as JSON lines",
            output.name()
        )
    });
    output.finish()?;
    if let Some(warning) = warning {
        console::line(&warning);
    }
    let is_pruned = args.grammar.model.is_some() && !settings.study.gives_readings();
    if is_pruned && !args.grammar.quiet && tally.sentences() > 0 {
        console::note(
            "the model has pruned the phrases that it finds very unlikely, so some trees are left out",
        );
    }
    if args.grammar.is_built_in() && !args.grammar.quiet && tally.unparsed() > 0 {
        console::note(
            "the built-in grammar is small; for real English use the model, as in `earley parse -m english`",
        );
    }
    tally.print_summary();
    Ok(Verdict::fault_if(
        verdict == Verdict::Fault || tally.has_failed(args.strict),
    ))
}
