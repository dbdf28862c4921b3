//! Which of a sentence's trees to show.

use std::path::PathBuf;

use earley_study::{Count, Selection, wording};

use crate::args::count_from_one;
use crate::error::Fatal;

#[derive(clap::Args)]
#[command(next_help_heading = "Trees")]
pub(super) struct Flags {
    /// Show the first N trees; with probabilities, the likeliest come first [default: 10]
    #[arg(long, value_name = "N", group = "which")]
    limit: Option<usize>,
    /// Show every tree
    #[arg(long, group = "which")]
    all: bool,
    /// Show only the K-th tree, counting from 1; with probabilities, the likeliest come first, up to the 100,000th
    #[arg(long, value_name = "K", group = "which", value_parser = count_from_one)]
    nth: Option<Count>,
    /// Show N trees picked at random; one may be picked twice
    #[arg(long, value_name = "N", group = "which")]
    sample: Option<usize>,
    /// The seed for --sample [default: 0]
    #[arg(long, value_name = "S", requires = "sample")]
    seed: Option<u64>,
    /// Make --sample draw by probability, not uniformly
    #[arg(long, requires = "sample")]
    weighted: bool,
    /// Show the likeliest tree; --best=K, with no space, shows the K likeliest. Needs a model or a grammar with probabilities
    #[arg(long, value_name = "K", group = "which", num_args = 0..=1, require_equals = true, default_missing_value = "1", value_parser = clap::value_parser!(u64).range(1..))]
    best: Option<u64>,
    /// Show the tree built from the likeliest phrases, which may differ from --best
    #[arg(long, group = "which")]
    consensus: bool,
}

const DEFAULT_LIMIT: usize = 10;

impl Flags {
    pub(super) fn selection(&self) -> Selection {
        let seed = self.seed.unwrap_or(0);
        match (&self.nth, self.sample, self.best) {
            (Some(number), ..) => Selection::Nth(number.clone()),
            (_, Some(draws), _) if self.weighted => Selection::WeightedSample { draws, seed },
            (_, Some(draws), _) => Selection::Sample { draws, seed },
            (.., Some(best)) => Selection::Best(usize::try_from(best).unwrap_or(usize::MAX)),
            _ if self.consensus => Selection::Consensus,
            _ if self.all => Selection::All,
            _ => Selection::First(self.limit.unwrap_or(DEFAULT_LIMIT)),
        }
    }

    /// Refuses `--best 2`, where the number would be taken for a file of sentences.
    pub(super) fn refuse_spaced_best(&self, files: &[PathBuf]) -> Result<(), Fatal> {
        if self.best.is_none() {
            return Ok(());
        }
        for file in files {
            let name = file.to_string_lossy();
            if name.parse::<u64>().is_ok() && !file.exists() {
                return Err(Fatal::new(format!(
                    "there is no file named {name}; for the {name} best trees, write --best={name} with no space"
                )));
            }
        }
        Ok(())
    }

    pub(super) fn that_needs_weights(&self) -> Option<&'static str> {
        match self.selection() {
            Selection::Best(_) => Some("--best"),
            Selection::WeightedSample { .. } => Some("--weighted"),
            Selection::Consensus => Some("--consensus"),
            _ => None,
        }
    }

    /// What the tree at this place of the selection is called: its kind and its number.
    pub(super) fn name(&self, place: usize) -> (&'static str, String) {
        match self.selection() {
            Selection::Nth(number) => ("Tree", number.to_string()),
            Selection::Sample { .. } | Selection::WeightedSample { .. } => {
                ("Sample", (place + 1).to_string())
            }
            Selection::Consensus => ("Consensus", 1.to_string()),
            Selection::Best(_) => ("Best", (place + 1).to_string()),
            _ => ("Tree", (place + 1).to_string()),
        }
    }

    /// Says that trees are left out, if the user has not asked for that.
    pub(super) fn shortfall(&self, count: &Count) -> Option<String> {
        match self.selection() {
            Selection::Nth(number) if number > *count => Some(format!(
                "there is no tree {number}: the sentence has {}",
                wording::trees(count)
            )),
            Selection::First(limit)
                if self.limit.is_none()
                    && !count.is_infinite()
                    && *count > Count::from(limit as u64) =>
            {
                Some(format!(
                    "only the first {limit} trees are shown; --limit N or --all gives more"
                ))
            }
            _ => None,
        }
    }
}
