//! `earley report`.

use earley_study::{Options, ReportEntry, Reporter, Status, Want};

use crate::args::{BatchArgs, Format};
use crate::batch::{self, Command, End, Form, Settings, Task};
use crate::error::{Fatal, Verdict};
use crate::output::Scratch;

const FORMATS: &[Format] = &[Format::Html];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The output format [default: html]
    #[arg(long, value_parser = Format::parser(FORMATS))]
    format: Option<Format>,
    /// Leave features out of labels
    #[arg(long)]
    no_features: bool,
    #[command(flatten)]
    batch: BatchArgs,
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let form = Form::new(args.format, FORMATS, None, &args.batch)?;
    let reporter = Reporter::new(&args.batch.grammar.name());
    let options = Options::new()
        .features(!args.no_features)
        .want(Want::Posterior);
    batch::run_whole(Settings::new(args.batch, form, options, scratch)?, reporter)
}

impl Command for Reporter {
    type Piece = ReportEntry;
    type Totals = ();

    fn answer(&self, task: &mut Task<'_>) -> Result<ReportEntry, Fatal> {
        Ok(self.entry(
            &task.parse(),
            task.text,
            &task.record.place(),
            task.record.line,
        ))
    }

    fn bytes(entry: &ReportEntry) -> usize {
        entry.bytes()
    }

    fn gather(&self, (): &mut (), entry: ReportEntry, status: &mut Status) -> Result<(), Fatal> {
        *status = self.add(entry);
        Ok(())
    }

    fn finish(&self, (): (), end: &mut End<'_>) -> Result<Verdict, Fatal> {
        self.write(&mut end.output)?;
        Ok(Verdict::Answered)
    }
}
