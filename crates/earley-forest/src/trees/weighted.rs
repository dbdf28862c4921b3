//! Trees drawn by their probability.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use earley_core::LimitError;
use earley_core::derivations::{Meter, fraction};

use super::{OwnedTree, Tree};
use crate::value::Probability;
use crate::{Error, Forest};

impl Forest {
    /// An endless run of trees, each drawn with its probability given the sentence. Trees that go round a cycle
    /// are drawn too. The same seed gives the same run.
    ///
    /// # Errors
    ///
    /// If the weights sum to zero or diverge, or a limit is passed.
    pub fn sample_by_weight(
        &self,
        seed: u64,
    ) -> Result<impl Iterator<Item = Result<Tree<'_>, LimitError>>, Error> {
        Ok(self.draws_by_weight(seed)?.map(|tree| tree?.lent_by(self)))
    }

    pub(super) fn draws_by_weight(
        &self,
        seed: u64,
    ) -> Result<impl Iterator<Item = Result<OwnedTree, LimitError>> + use<>, Error> {
        let forest = self.whole()?.clone();
        let inside = forest.evaluate(&Probability)?;
        if inside.total().is_zero() || inside.total().is_infinite() {
            return Err(Error::NoDistribution);
        }
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut meter = Meter::paused(forest.derivations.budget());
        let mut draw = move |meter: &mut Meter| {
            OwnedTree::build(forest.top(), (), meter, |node, (), meter| {
                let mut left_over = fraction(random.next_u64());
                let links = forest.derivations.link_range(node);
                meter.step(links.len())?;
                let mut chosen = links.start;
                if links.len() == 1 {
                    return Ok((chosen, [(), ()]));
                }
                for place in links {
                    let share = inside.share(&forest, node, place);
                    if share > 0.0 {
                        chosen = place;
                        left_over -= share;
                    }
                    if left_over < 0.0 {
                        break;
                    }
                }
                Ok((chosen, [(), ()]))
            })
        };
        Ok(std::iter::repeat_with(move || meter.turn(&mut draw)))
    }
}
