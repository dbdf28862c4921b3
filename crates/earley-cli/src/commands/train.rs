//! `earley train`.

use earley_study::wording::plural;
use earley_study::{Evidence, Options, Pass, Status, Study, Trainer, Want};

use crate::args::BatchArgs;
use crate::batch::{self, Command, Settings, Task};
use crate::console;
use crate::error::{Fatal, Verdict};
use crate::input::{Copies, Input};
use crate::output::Scratch;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Stop after so many passes, if the likelihood has not settled before
    #[arg(long, value_name = "N", default_value = "50")]
    iterations: u64,
    /// Add so many uses to each rule, so that one that no sentence needs keeps some weight
    #[arg(long, value_name = "USES", default_value = "0", value_parser = smoothing)]
    smoothing: f64,
    /// For a grammar without weights: the seed of the first ones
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
    type Totals = Option<Trainer>;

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
        trainer: &mut Self::Totals,
        evidence: Self::Piece,
        _: &mut Status,
    ) -> Result<(), Fatal> {
        if let Some(trainer) = trainer {
            trainer.add(evidence);
        }
        Ok(())
    }
}

pub(super) fn run(args: Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let mut settings = Settings::new(args.batch, None, Options::new(), scratch)?;
    let common = settings.args.grammar.clone();
    if settings.grammar().has_features() {
        return Err(Fatal::new(
            "train needs a grammar without features, since features do not go with weights",
        ));
    }
    let unfit = |error| Fatal::Text(common.name(), error);
    let mut trainer = Trainer::new(settings.grammar(), args.seed)
        .map_err(unfit)?
        .smoothing(args.smoothing);
    let mut output = settings.outputs.open(common.output.as_deref())?;
    let copies = Copies::of(&settings.args.sentence_files())?;

    let mut has_failed = false;
    for number in 1..=args.iterations {
        let is_first = number == 1;
        let options = settings
            .args
            .added_to(Options::new().reasons(is_first).want(Want::Posterior))
            .one_clock(true);
        settings.study = Study::new(trainer.grammar(), &options)
            .map_err(|error| Fatal::new(error.to_string()))?;

        let mut input = Input::new(&settings.args, &settings.study)?;
        input.copies = copies.clone();
        input.watches_for_prose &= is_first;
        let (gathered, tally) = batch::pass(
            input,
            settings.clone(),
            Gatherer { is_first },
            Some(trainer.clone()),
        )?;
        trainer = gathered.unwrap_or(trainer);
        has_failed |= tally.has_failed(settings.args.strict);

        let pass = trainer.finish_pass().map_err(unfit)?;
        if pass.left_out() == pass.sentences() {
            // The output is left as it was: a grammar that has learnt nothing must not pass for a trained one.
            console::line("error: no sentence could be parsed, so there is nothing to learn from");
            return Ok(Verdict::Fault);
        }
        if !common.quiet {
            console::line(&format!(
                "pass {number}: {}",
                described(&pass, tally.unanswered())
            ));
        }
        if trainer.has_settled() {
            break;
        }
    }
    if !common.quiet && !trainer.has_settled() {
        console::note("the likelihood has not settled; --iterations allows more passes");
    }
    output.write_lines(&trainer.grammar().to_string())?;
    output.finish()?;
    Ok(Verdict::fault_if(has_failed))
}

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
