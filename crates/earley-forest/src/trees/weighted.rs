use earley_core::LimitError;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use super::Tree;
use crate::value::{Probability, Scaled};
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
        let inside = self.evaluate(&Probability)?;
        if inside.total().is_zero() || inside.total().is_infinite() {
            return Err(Error::NoDistribution);
        }
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        Ok(std::iter::repeat_with(move || {
            Tree::build(self, (), |node, ()| {
                let mut left_over = (random.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
                let links = self.derivations.link_range(node);
                let mut chosen = links.start;
                for place in links {
                    let link = self.derivations.link(place);
                    let share = Scaled::new(self.weight(place))
                        .times(*inside.of(link.left))
                        .times(*inside.of(link.right))
                        .over(*inside.of(node));
                    if share > 0.0 && left_over >= 0.0 {
                        (chosen, left_over) = (place, left_over - share);
                    }
                }
                Ok((chosen, [(), ()]))
            })
        }))
    }
}
