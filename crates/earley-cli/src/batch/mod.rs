//! Runs a command on every sentence: the library's batch, between the user's files and the terminal.

mod form;
mod pictures;
mod printer;
mod progress;
mod resume;
mod rows;
mod settings;
mod table;
mod task;

use std::io::{self, Write};
use std::sync::Arc;

use earley_study::Status;
use earley_study::batch::{self, Stream};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::args::Format;
use crate::console;
use crate::error::{Fatal, Verdict};
use crate::input::{Input, Origin, Record};
use crate::output::{Output, Scratch};
use printer::Printer;

pub(crate) use form::Form;
pub(crate) use progress::Tally;
pub(crate) use settings::Settings;
pub(crate) use task::Task;

/// What a command does with sentences.
pub(crate) trait Command: Send + Sync + Sized + 'static {
    /// What a sentence adds to the totals.
    type Piece: Default + Send;
    type Totals: Send;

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

    /// Writes what follows the last sentence's answer.
    fn finish(&self, _totals: Self::Totals, _end: &mut End<'_>) -> Result<Verdict, Fatal> {
        Ok(Verdict::Answered)
    }
}

/// A command that has no totals is only a function that answers a sentence.
impl<F> Command for F
where
    F: Fn(&mut Task<'_>) -> Result<(), Fatal> + Send + Sync + 'static,
{
    type Piece = ();
    type Totals = ();

    fn answer(&self, task: &mut Task<'_>) -> Result<(), Fatal> {
        self(task)
    }
}

/// A batch whose sentences have all been answered.
pub(crate) struct End<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) sentences: u64,
    pub(crate) output: Output,
    pub(crate) has_drawn: bool,
}

impl End<'_> {
    /// Writes a summary below the answers. In any other format than text it would spoil the file for the program that reads it,
    /// so it then goes to standard error.
    pub(crate) fn summarise(&mut self, summary: &str) -> io::Result<()> {
        if self.settings.form.format == Format::Text {
            return writeln!(self.output, "{}", summary.trim_end());
        }
        if !self.settings.args.grammar.quiet {
            summary.trim().lines().for_each(console::line);
        }
        Ok(())
    }
}

struct Job<C> {
    command: C,
    settings: Settings,
}

/// What one sentence gave, besides its output.
struct SentenceResult<P> {
    piece: Result<P, Fatal>,
    table_origin: Option<Arc<Origin>>,
    has_drawn: bool,
    notes: String,
    status: Status,
    input_bytes: usize,
    is_urgent: bool,
    digest: u32,
}

/// What a batch has gathered from its sentences. `--resume` goes on from this.
#[derive(Default, Serialize, Deserialize)]
struct BatchTotals<T> {
    /// The origin of the table's first sentence, whose columns are in the header.
    origin: Option<Arc<Origin>>,
    /// The command's own totals.
    own: T,
}

/// Where the answers go.
struct Gathered<T> {
    printer: Printer,
    totals: BatchTotals<T>,
    /// Gives the totals as a batch that keeps its work saves them.
    saved: fn(&BatchTotals<T>) -> Value,
    scratch: Scratch,
}

impl<T> Gathered<T> {
    fn new(printer: Printer, totals: BatchTotals<T>, settings: &Settings) -> Self {
        Self {
            printer,
            totals,
            saved: |_| Value::Null,
            scratch: settings.outputs.scratch.clone(),
        }
    }

    fn save(&mut self) -> io::Result<()> {
        self.printer.save((self.saved)(&self.totals))
    }
}

impl<C: Command> batch::Job for Job<C> {
    type Input = Input;
    type Item = Record;
    type Answer = SentenceResult<C::Piece>;
    type Output = Gathered<C::Totals>;
    type Error = Fatal;

    fn read(input: &mut Input, record: &mut Record) -> Result<bool, Fatal> {
        input.next(record)
    }

    fn answer(&self, record: &Record, stream: Stream<'_>) -> Self::Answer {
        let mut task = Task::new(&self.settings, record, stream);
        let mut piece = if self.settings.form.holds_one_sentence && task.stream.index() > 0 {
            Err(Fatal::new(form::ONE_SVG))
        } else {
            self.command.answer(&mut task)
        };
        if let Err(Fatal::Limit(limit)) = piece {
            task.report(Some(&limit.into()));
            piece = Ok(C::Piece::default());
        }
        SentenceResult {
            piece,
            table_origin: self
                .settings
                .table
                .as_ref()
                .map(|_| Arc::clone(&record.origin)),
            has_drawn: task.has_drawn,
            notes: task.notes,
            status: task.status,
            input_bytes: record.bytes(),
            is_urgent: record.is_last_at_hand,
            digest: record.digest,
        }
    }

    fn bytes(answer: &Self::Answer) -> usize {
        answer.notes.len() + answer.piece.as_ref().map_or(0, C::bytes)
    }

    fn write(gathered: &mut Self::Output, bytes: &[u8]) -> io::Result<()> {
        gathered.printer.write(bytes)
    }

    fn gather(
        &self,
        Gathered {
            printer, totals, ..
        }: &mut Self::Output,
        mut answer: Self::Answer,
        bytes: &[u8],
    ) -> Result<(), Fatal> {
        printer.notes += &answer.notes;
        printer.has_drawn |= answer.has_drawn;
        printer.is_in_step = false;
        self.command
            .gather(&mut totals.own, answer.piece?, &mut answer.status)?;
        table::same_columns(&mut totals.origin, answer.table_origin)?;
        printer.progress.add(answer.status, answer.input_bytes);
        printer.write(bytes)?;
        if let Some(partial) = &mut printer.output.partial {
            partial.note_sentence(answer.digest);
        }
        printer.is_in_step = true;
        if answer.is_urgent || printer.should_flush() {
            printer.flush()?;
        }
        Ok(())
    }

    /// Flushes the answers, so that none sits long in a buffer, and saves the state if that is due.
    fn tick(gathered: &mut Self::Output) -> Result<(), Fatal> {
        gathered.printer.flush()?;
        gathered.printer.progress.tick();
        if gathered.printer.is_due_to_save() {
            gathered.save()?;
        }
        if gathered.scratch.must_stop() {
            return Err(Fatal::Interrupted);
        }
        Ok(())
    }
}

/// Runs a command that writes an answer for each sentence. Unless they are pictures, the answers are kept if the batch is
/// cut short, provided that they go to a file.
pub(crate) fn run<C: Command>(mut settings: Settings, command: C) -> Result<Verdict, Fatal>
where
    C::Totals: Default + Serialize + DeserializeOwned,
{
    if settings.form.is_picture() {
        return run_whole(settings, command);
    }
    let args = &settings.args;
    let mut input = Input::new(args, &settings.study, C::READS_TEST_FILES)?;
    let sources = || resume::sources(&settings);
    let mut output =
        settings
            .outputs
            .open_keeping(args.grammar.output.as_deref(), args.resume, sources)?;
    let mut progress = progress::Progress::new(&input, args.grammar.quiet);
    let mut totals = BatchTotals::default();
    if let Some(partial) = &mut output.partial {
        settings.is_resumed = partial.state.sentences() > 0;
        if settings.is_resumed {
            let earlier = BatchTotals::deserialize(&partial.state.totals);
            totals = earlier.map_err(|_| partial.refusal("its .state file is damaged"))?;
        }
        let bytes = resume::skip_answered(&mut input, partial)?;
        progress.resume(&partial.state.by_status, bytes);
    } else {
        args.refuse_to_resume()?;
    }
    if args.resume && !settings.is_resumed {
        args.grammar
            .note("no earlier run has kept any answers, so this one starts at the beginning");
    }
    let mut gathered = Gathered::new(Printer::new(output, progress), totals, &settings);
    gathered.saved = |totals| serde_json::to_value(totals).unwrap_or_default();
    answer_all(input, gathered, settings, command)
}

/// Runs a command whose output is of use only when it is whole.
pub(crate) fn run_whole<C: Command<Totals: Default>>(
    settings: Settings,
    command: C,
) -> Result<Verdict, Fatal> {
    let input = Input::new(&settings.args, &settings.study, C::READS_TEST_FILES)?;
    run_on(input, settings, command)
}

/// The same, on other sentences than those that the arguments name.
pub(crate) fn run_on<C: Command<Totals: Default>>(
    input: Input,
    settings: Settings,
    command: C,
) -> Result<Verdict, Fatal> {
    let args = &settings.args;
    args.refuse_to_resume()?;
    let output = settings.outputs.open(args.grammar.output.as_deref())?;
    let printer = Printer::new(output, progress::Progress::new(&input, args.grammar.quiet));
    let gathered = Gathered::new(printer, BatchTotals::default(), &settings);
    answer_all(input, gathered, settings, command)
}

/// One of several passes over the sentences, for a command whose answers are only gathered.
pub(crate) fn pass<C: Command>(
    input: Input,
    settings: Settings,
    command: C,
    totals: C::Totals,
) -> Result<(C::Totals, Tally), Fatal> {
    let progress = progress::Progress::new(&input, settings.args.grammar.quiet);
    let gathered = Gathered::new(
        Printer::new(settings.outputs.open(None)?, progress),
        BatchTotals {
            origin: None,
            own: totals,
        },
        &settings,
    );
    let (totals, printer) = go_through(&Arc::new(Job { command, settings }), input, gathered)?;
    Ok((totals, printer.progress.tally))
}

fn go_through<C: Command>(
    job: &Arc<Job<C>>,
    input: Input,
    gathered: Gathered<C::Totals>,
) -> Result<(C::Totals, Printer), Fatal> {
    if gathered.printer.output.partial.is_some() {
        gathered.scratch.set_keeping(true);
    }
    let mut lent = Some(gathered);
    let ended = batch::run(
        Arc::clone(job),
        input,
        &mut lent,
        job.settings.args.jobs.unwrap_or(0),
    );
    let mut gathered = lent.ok_or(Fatal::ClosedPipe)?;
    let flushed = gathered.printer.flush();
    if let (Err(error), Some(partial)) = (&ended, &mut gathered.printer.output.partial) {
        // With a sound output, nothing but the input can fail between two sentences.
        partial.state.met_bad_input = flushed.is_ok() && !matches!(error, Fatal::Interrupted);
        _ = gathered.save();
    }
    let Gathered {
        mut printer,
        totals,
        scratch,
        ..
    } = gathered;
    printer.progress.finish();
    let ended = ended.and(flushed.map_err(Fatal::from));
    let was_keeping = printer.output.partial.is_some();
    if let Some(partial) = printer.output.partial.take_if(|_| ended.is_err()) {
        partial.keep();
    }
    if was_keeping {
        scratch.set_keeping(false);
    }
    ended?;
    Ok((totals.own, printer))
}

fn answer_all<C: Command>(
    input: Input,
    mut gathered: Gathered<C::Totals>,
    settings: Settings,
    command: C,
) -> Result<Verdict, Fatal> {
    let job = Arc::new(Job { command, settings });
    let settings = &job.settings;
    let args = &job.settings.args;

    if settings.form.has_lines_as_json {
        let output = &mut gathered.printer.output;
        output.lines = Some(
            output
                .partial
                .as_ref()
                .map_or(0, |partial| partial.earlier_lines),
        );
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

    let (totals, printer) = go_through(&job, input, gathered)?;

    let tally = printer.progress.tally;
    let mut end = End {
        settings,
        sentences: tally.sentences(),
        output: printer.output,
        has_drawn: printer.has_drawn,
    };
    // Otherwise the first sentence has written the header.
    if let Some(table) = settings.table.as_ref().filter(|_| end.sentences == 0) {
        table.header(&mut end.output, &[])?;
    }
    let verdict = job.command.finish(totals, &mut end)?;
    let mut output = end.output;
    if settings.form.is_picture() && !end.has_drawn && output.abandon() {
        let name = output.name();
        args.grammar
            .note(&format!("nothing was drawn, so {name} is left as it was"));
    }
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
    if is_pruned && tally.sentences() > 0 {
        args.grammar.note(
            "the model has pruned the phrases that it finds very unlikely, so some trees are left out",
        );
    }
    if args.grammar.is_built_in() && tally.unparsed() > 0 {
        args.grammar.note(
            "the built-in grammar is small; for real English use the model, as in `earley parse -m english`",
        );
    }
    tally.print_summary();
    Ok(Verdict::fault_if(
        verdict == Verdict::Fault || tally.has_failed(args.strict),
    ))
}
