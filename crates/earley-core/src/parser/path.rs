//! Chooses how a sentence is parsed, from what the caller wants. Every condition on that choice is here. A caller that
//! needs a whole forest, as a model does, leaves no choice and calls `Parser::parse_within`.
//!
//! All paths fill the same chart, and give the same answers. They differ in what they store.

use crate::engine::lattice::Lattice;
use crate::grammar::Grammar;

/// What will be asked of each sentence, so that the parser keeps no more than that needs. Any other question is still
/// answered rightly, by parsing again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Want {
    /// Anything. Every parse is kept.
    #[default]
    Forest,
    /// One best tree, which takes far less time and memory.
    Best,
    /// The number of trees. No forest is made.
    Count,
    /// The number of trees and the log probability. No forest is made.
    Probability,
    /// What follows from the trees' probabilities: attachment sites, the consensus tree, entropy, and the evidence for
    /// training. A vast forest is then built without its very improbable trees, which have a probability of at most
    /// 0.0001 together. Sites and the consensus tree are read off what is left. The other answers stay exact.
    Posterior,
}

/// What the chart stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path {
    /// Every link. This answers any question, so the other paths fall back on it if their numbers go out of range.
    AllLinks,
    /// The best link of each node.
    BestLinks,
    /// A count for each node, or a count and a weight, and no links.
    Sums,
    /// A weight for each node, from which an outside pass finds the probable links. A forest that proves small is stored whole.
    ProbableLinks,
}

impl Path {
    pub(super) fn choose(grammar: &Grammar, lattice: &Lattice, want: Want) -> Self {
        let automaton = &grammar.compiled.automaton;
        // The other paths work out each cycle's value once for the whole grammar, and give every terminal the weight 1.
        // But span scores weigh a cycle anew over each span, and they also weigh a terminal that the input gives as a tag.
        let scores_need_a_forest = lattice.spans().is_some()
            && (automaton.same_span().has_cycles()
                || lattice.edges().iter().any(|edge| edge.is_terminal_as_tag()));
        match want {
            // Features are unified on a finished forest.
            _ if grammar.has_features() || scores_need_a_forest => Self::AllLinks,
            // This needs weights, and none above 1.
            Want::Best if grammar.weights.logarithms(automaton).is_some() => Self::BestLinks,
            Want::Count | Want::Probability => Self::Sums,
            Want::Posterior
                if grammar.is_weighted() && weights_tell_all(grammar) && !lattice.is_empty() =>
            {
                Self::ProbableLinks
            }
            _ => Self::AllLinks,
        }
    }
}

/// Whether a sum of weights shows if the fallback is needed. It does not if the start symbol's trees may all weigh nothing.
pub(super) fn weights_tell_all(grammar: &Grammar) -> bool {
    grammar.compiled.automaton.fallback.is_none() || !grammar.weights.has_zero()
}

/// The sizes from which two shortcuts pay. Tests change them, to compare each with the plain chart.
#[derive(Clone, Copy, Debug)]
pub(super) struct Thresholds {
    pub(super) tokens_for_the_stack: usize,
    pub(super) thins_every_forest: bool,
}

impl Thresholds {
    /// A shorter sentence does not repay the stack for working out its moves.
    pub(super) const USUAL: Self = Self {
        tokens_for_the_stack: 100,
        thins_every_forest: false,
    };

    /// Whether a path begins on the LR stack. That knows nothing of scores, and could go round a cycle for ever.
    pub(super) fn suit_the_stack(self, grammar: &Grammar, lattice: &Lattice) -> bool {
        lattice.len() >= self.tokens_for_the_stack
            && lattice.spans().is_none()
            && !grammar.compiled.automaton.same_span().has_cycles()
    }

    /// A forest of up to so many links costs too little to be worth thinning.
    pub(super) fn links_in_a_small_forest(self, lattice: &Lattice) -> Option<usize> {
        (!self.thins_every_forest).then(|| 50_000 + 100 * lattice.len())
    }
}
