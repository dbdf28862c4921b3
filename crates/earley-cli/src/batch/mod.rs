//! The one driver of every command that reads sentences.
//!
//! Each worker takes the next sentence as soon as it is free, so a slow one holds up no other. Answers that
//! come early are parked until their turn, up to a bound, so memory does not grow with the input.

mod ordered;
mod parsed;
mod progress;
mod settings;
mod task;

use std::sync::{Arc, Mutex, PoisonError};

use earley_forest::Parser;
use ordered::{Answer, Ordered};
pub(crate) use parsed::{Problem, Status};
pub(crate) use progress::Tally;
pub(crate) use settings::Settings;
pub(crate) use task::Task;

use crate::console;
use crate::error::{Fatal, Verdict};
use crate::input::{Input, Record};
use crate::output::Output;

/// What a command does with sentences.
pub(crate) trait Job: Send + Sync + Sized + 'static {
    /// What a sentence adds to the totals.
    type Piece: Default + Send;
    type Totals: Default + Send;

    /// Whether a line that starts with `#` is a comment even where `#` is a word.
    const ALWAYS_HAS_COMMENTS: bool = false;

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

struct Batch<J: Job> {
    job: J,
    settings: Settings,
    /// With the number of sentences taken. `None` once it has ended.
    input: Mutex<Option<(Input, u64)>>,
    ordered: Ordered<J>,
}

pub(crate) fn run<J: Job>(settings: Settings, job: J) -> Result<Verdict, Fatal> {
    let args = &settings.args;
    let mut input = Input::new(args, &settings.grammar)?;
    input.skips_comments |= J::ALWAYS_HAS_COMMENTS;
    let mut output = settings.outputs.open(args.grammar.output.as_deref())?;
    let is_named_json = args
        .grammar
        .output
        .as_ref()
        .and_then(|path| path.extension())
        .is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
    if is_named_json && settings.writes_json_lines {
        output.lines = Some(0);
    }
    if input.is_terminal && !args.grammar.quiet {
        console::line("Waiting for sentences: type one a line, and Ctrl-D to end.");
    }
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = args
        .jobs
        .filter(|&jobs| jobs > 0)
        .unwrap_or_else(cores)
        .min(512);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .map_err(|error| Fatal::new(format!("cannot start {threads} threads: {error}")))?;
    let (is_strict, progress) = (
        args.strict,
        progress::Progress::new(&input, args.grammar.quiet),
    );
    let batch = Arc::new(Batch {
        job,
        settings,
        input: Mutex::new(Some((input, 0))),
        ordered: Ordered::new(output, progress),
    });
    // The workers are not joined: after an error, one may be waiting for input or deep in a sentence.
    let shared = Arc::clone(&batch);
    pool.spawn_broadcast(move |_| shared.work());

    let (totals, tally, mut output) = batch.ordered.wait()?;
    let verdict = batch.job.finish(totals, &tally, &mut output)?;
    let warning = output.lines.filter(|&lines| lines != 1).map(|lines| {
    format!("warning: {} holds {lines} JSON objects, one a line, and so is not one JSON document; name it .jsonl, and read it as JSON lines", output.name())
});
    output.finish()?;
    if let Some(warning) = warning {
        console::line(&warning);
    }
    tally.print_summary();
    Ok(Verdict::fault_if(
        verdict == Verdict::Fault || tally.unanswered() > 0 || (is_strict && tally.unparsed() > 0),
    ))
}

impl<J: Job> Batch<J> {
    fn work(&self) {
        let mut parser = Parser::new(&self.settings.grammar);
        let (mut record, mut answer) = (Record::default(), Answer::default());
        while let Some((index, read)) = self.take(&mut record) {
            let spill = |bytes: &mut Vec<u8>| self.ordered.spill(index, bytes);
            let piece = read.and_then(|()| {
                let mut task = Task::new(
                    &self.settings,
                    &mut parser,
                    &record,
                    index,
                    &mut answer,
                    &spill,
                );
                match self.job.answer(&mut task) {
                    Err(Fatal::Limit(limit)) => {
                        task.report(Some(&limit.into()));
                        Ok(J::Piece::default())
                    }
                    other => other,
                }
            });
            if !self.ordered.commit(&self.job, index, &mut answer, piece) {
                return;
            }
        }
    }

    /// The number of the next sentence, and whether it could be read into `record`.
    fn take(&self, record: &mut Record) -> Option<(u64, Result<(), Fatal>)> {
        let mut guard = self.input.lock().unwrap_or_else(PoisonError::into_inner);
        let (input, taken) = guard.as_mut()?;
        let index = std::mem::replace(taken, *taken + 1);
        match input.next(record) {
            Ok(true) => Some((index, Ok(()))),
            Ok(false) => {
                *guard = None;
                self.ordered.end_at(index);
                None
            }
            Err(fatal) => {
                *guard = None;
                Some((index, Err(fatal)))
            }
        }
    }
}
