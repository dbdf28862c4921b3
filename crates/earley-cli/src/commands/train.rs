//! `earley train`.

use earley_study::faces::GrammarJob;
use earley_study::wording::plural;
use earley_study::{Evidence, Options, Pass, Status, Trainer};

use crate::args::{BatchArgs, Format, hiding};
use crate::batch::{self, Command, Form, Settings, Task};
use crate::console;
use crate::error::{Fatal, Verdict};
use crate::input::{Copies, Input};
use crate::output::Scratch;

#[derive(clap::Args)]
#[command(mut_args(hiding(&["resume", "model", "scored"])))]
pub(crate) struct Args {
    /// Stop after N passes, even if the likelihood is still rising
    #[arg(long, value_name = "N", default_value = "50")]
    iterations: u64,
    /// Add this to each rule's expected count, so that unused rules keep some weight
    #[arg(long, value_name = "USES", default_value = "0", value_parser = smoothing)]
    smoothing: f64,
    /// The seed for the random starting weights, if the grammar has none
    #[arg(long, value_name = "S", default_value = "0")]
    seed: u64,
    #[command(flatten)]
    batch: BatchArgs,
}

fn smoothing(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|uses| (0.0..1e100).contains(uses))
        .ok_or("expected a number from 0 up, such as 0.1")
}

/// One pass. Only the first says why sentences have no parse, since that is the same in each.
struct Gatherer {
    is_first: bool,
}

impl Command for Gatherer {
    type Piece = Option<Evidence>;
    type Totals = Trainer;

    fn answer(&self, task: &mut Task<'_>) -> Result<Self::Piece, Fatal> {
        let evidence = Evidence::of(&task.parse());
        match &evidence {
            Err(problem) if self.is_first => task.report(Some(problem)),
            other => task.set_status(other.as_ref().err()),
        }
        Ok(evidence.ok())
    }

    fn bytes(evidence: &Self::Piece) -> usize {
        evidence.as_ref().map_or(0, Evidence::bytes)
    }

    fn gather(
        &self,
        trainer: &mut Trainer,
        evidence: Self::Piece,
        _: &mut Status,
    ) -> Result<(), Fatal> {
        trainer.add(evidence);
        Ok(())
    }
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    args.batch.grammar.refuse_model(GrammarJob::Training)?;
    args.batch
        .refuse_scores("train learns the weights of rules from plain sentences")?;
    let form = Form::new(Some(Format::Text), &[], None, &args.batch)?;
    let mut settings = Settings::new(args.batch, form, Options::new(), scratch)?;
    let common = settings.args.grammar.clone();
    if settings.grammar().has_features() {
        return Err(Fatal::new(
            "train needs a grammar without features, since features do not go with weights",
        ));
    }
    settings.args.refuse_to_resume()?;
    Format::require_text(common.output.as_deref())?;
    let unfit = |error| common.fault(error);
    let mut trainer = Trainer::new(settings.grammar(), args.seed)
        .map_err(unfit)?
        .smoothing(args.smoothing);
    let mut output = settings.outputs.open(common.output.as_deref())?;
    let options = settings.args.added_to(Options::new()).one_clock(true);
    let copies = Copies::of(&settings.args.sentence_files())?;

    let mut has_failed = false;
    for number in 1..=args.iterations {
        let is_first = number == 1;
        settings.study = trainer
            .study(&options)
            .map_err(|error| Fatal::new(error.to_string()))?;
        let input =
            Input::new(&settings.args, &settings.study, false)?.for_a_pass(&copies, is_first);
        let tally;
        (trainer, tally) = batch::pass(input, settings.clone(), Gatherer { is_first }, trainer)?;
        has_failed |= tally.has_failed(settings.args.strict);

        let pass = trainer.finish_pass().map_err(unfit)?;
        if let Err(reason) = pass.require_evidence() {
            console::line(&format!("error: {reason}"));
            return Ok(Verdict::Fault);
        }
        if !common.quiet {
            let figures = described(&pass, tally.unanswered());
            console::line(&format!("pass {number}: {figures}"));
        }
        if trainer.has_settled() {
            break;
        }
    }
    if !trainer.has_settled() {
        common.note("the likelihood has not settled; --iterations allows more passes");
    }
    output.write_lines(&trainer.grammar().to_string())?;
    output.finish()?;
    Ok(Verdict::fault_if(has_failed))
}

/// `unanswered` is how many sentences of the pass were refused, or passed a limit.
fn described(pass: &Pass, unanswered: u64) -> String {
    let used = plural(pass.sentences() - pass.left_out(), "sentence");
    let mut text = format!("log likelihood {:.6} over {used}", pass.log_likelihood());
    if pass.left_out() > unanswered {
        text += &format!("; {} did not parse", pass.left_out() - unanswered);
    }
    if unanswered > 0 {
        text += &format!("; {unanswered} refused or over a limit");
    }
    text
}
