use earley_study::Generator;

use crate::args::GrammarArgs;
use crate::error::{Fatal, Verdict};
use crate::output::{Outputs, Scratch};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// How many sentences
    #[arg(short = 'n', long = "number", value_name = "N", default_value = "10")]
    number: u64,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value = "0")]
    seed: u64,
    /// The most words in a sentence
    #[arg(long, value_name = "N", default_value = "30")]
    max_words: usize,
    #[command(flatten)]
    common: GrammarArgs,
}

pub(super) fn run(args: &Args, scratch: &Scratch) -> Result<Verdict, Fatal> {
    let common = &args.common;
    let mut generator = Generator::new(&common.load(&[])?, args.seed, args.max_words);
    Outputs::new(scratch, &common.grammar).write(common.output.as_deref(), |output| {
        for _ in 0..args.number {
            output.write_lines(
                &generator
                    .sentence()
                    .map_err(|error| Fatal::Text(common.name(), error))?,
            )?;
        }
        Ok(())
    })?;
    Ok(Verdict::Answered)
}
