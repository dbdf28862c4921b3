//! Which of a sentence's trees to show.

use earley_forest::{Count, Error, Forest, LimitError, Tree};

use crate::args::count_from_one;

#[derive(clap::Args)]
#[command(next_help_heading = "Trees")]
pub(super) struct Selection {
    /// The first N trees [default: 10]
    #[arg(long, value_name = "N", group = "which")]
    limit: Option<usize>,
    /// Every tree
    #[arg(long, group = "which")]
    all: bool,
    /// The K-th tree, from 1; K may be of any size
    #[arg(long, value_name = "K", group = "which", value_parser = count_from_one)]
    nth: Option<Count>,
    /// N trees drawn at random, with replacement
    #[arg(long, value_name = "N", group = "which")]
    sample: Option<usize>,
    /// The seed for --sample [default: 0]
    #[arg(long, value_name = "S", requires = "sample")]
    seed: Option<u64>,
    /// Make --sample draw by probability, not uniformly
    #[arg(long, requires = "sample")]
    weighted: bool,
    /// The best tree by weight, or with =K the K best
    #[arg(long, value_name = "K", group = "which", num_args = 0..=1, require_equals = true, default_missing_value = "1", value_parser = clap::value_parser!(u64).range(1..))]
    best: Option<u64>,
}

pub(super) type Trees<'a, 'f> = &'a mut dyn Iterator<Item = Result<Tree<'f>, LimitError>>;

impl Selection {
    pub(super) fn flag_that_needs_weights(&self) -> Option<&'static str> {
        self.best
            .map(|_| "--best")
            .or(self.weighted.then_some("--weighted"))
    }

    pub(super) fn is_only_best(&self) -> bool {
        self.best == Some(1)
    }

    /// What the tree at this place of the selection is called: its kind and its number.
    pub(super) fn name(&self, place: usize) -> (&'static str, String) {
        let kind = self
            .sample
            .map(|_| "Sample")
            .or(self.best.map(|_| "Best"))
            .unwrap_or("Tree");
        (
            kind,
            self.nth
                .as_ref()
                .map_or_else(|| (place + 1).to_string(), Count::to_string),
        )
    }

    /// Says that trees are left out, if the user has not asked for that.
    pub(super) fn shortfall(&self, count: &Count) -> Option<String> {
        let is_default = self.limit.is_none()
            && !self.all
            && self.nth.is_none()
            && self.sample.is_none()
            && self.best.is_none();
        match &self.nth {
            Some(nth) if nth > count => Some(format!(
                "there is no tree {nth}: the sentence has {}",
                crate::print::trees(count)
            )),
            _ if is_default && !count.is_infinite() && *count > 10.into() => {
                Some("only the first 10 trees are shown; --limit N or --all gives more".to_owned())
            }
            _ => None,
        }
    }

    /// Gives the selected trees to `show`.
    pub(super) fn with_trees<'f, T>(
        &self,
        forest: &'f Forest,
        show: impl FnOnce(Trees<'_, 'f>) -> T,
    ) -> Result<T, Error> {
        // Sentences of one shape should not all get the same draws, wherever in a file they stand.
        let tokens = forest
            .tokens()
            .iter()
            .flat_map(|token| token.bytes().chain([b' ']));
        let seed = || {
            tokens.fold(self.seed.unwrap_or(0), |seed, byte| {
                (seed ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
            })
        };
        Ok(match (&self.nth, self.sample, self.best) {
            (Some(nth), ..) => show(&mut forest.numbered()?.get(nth).transpose().into_iter()),
            (_, Some(draws), _) if self.weighted => {
                show(&mut forest.sample_by_weight(seed())?.take(draws))
            }
            (_, Some(draws), _) => show(&mut forest.numbered()?.sample(seed()).take(draws)),
            (.., Some(best)) => show(
                &mut forest
                    .best_trees()?
                    .take(usize::try_from(best).unwrap_or(usize::MAX)),
            ),
            _ if self.all => show(&mut forest.trees()),
            _ => show(&mut forest.trees().take(self.limit.unwrap_or(10))),
        })
    }
}
