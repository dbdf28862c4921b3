//! Where Leo's shortcut can pay.

use super::{Automaton, Slot, Transition};
use crate::support::{components, graph_of};

pub(crate) struct RightRecursion {
    /// The slots that finishing can lead back to without reading a word.
    pub(crate) is_recursive: Vec<bool>,
    /// For a state whose only way on is over a symbol that is always empty, that transition.
    pub(crate) empty_tails: Vec<Option<Transition>>,
}

impl Automaton {
    pub(crate) fn right_recursion(&self) -> &RightRecursion {
        self.right_recursion.get_or_init(|| {
            let reads_words = self.reads_words();
            let slots = || (0..self.slots()).map(Slot::at);
            let empty_tail = |state: Slot| match self.transitions(state) {
                [transition]
                    if self.is_state(state)
                        && self.is_nullable(transition.symbol)
                        && !reads_words[transition.symbol.index()] =>
                {
                    Some(*transition)
                }
                _ => None,
            };
            let empty_tails: Vec<Option<Transition>> = slots().map(empty_tail).collect();
            let finishing = slots()
                .filter(|&slot| self.is_nonterminal(slot) || empty_tails[slot.index()].is_some());
            let mut steps: Vec<(Slot, Slot)> = Vec::new();
            for target in finishing {
                let children = self
                    .incoming(target)
                    .iter()
                    .map(|step| step.transition.symbol)
                    .filter(|symbol| !symbol.is_terminal());
                steps.extend(children.map(|child| (child, target)));
                steps.extend(
                    empty_tails[target.index()].map(|transition| (target, transition.target)),
                );
            }
            let edges = steps.iter().map(|(from, to)| (from.index(), to.index()));
            let mut is_recursive = vec![false; self.slots()];
            for component in components(&graph_of(0, edges)) {
                for member in component.members {
                    is_recursive[member] = component.is_cycle;
                }
            }
            RightRecursion {
                is_recursive,
                empty_tails,
            }
        })
    }

    /// For each non-terminal, whether some rule below it has a terminal.
    fn reads_words(&self) -> Vec<bool> {
        let mut reads_words = vec![false; self.nonterminals];
        let has_terminal = |slot: &Slot| {
            self.transitions(*slot)
                .last()
                .is_some_and(|transition| transition.symbol.is_terminal())
        };
        let mut pending: Vec<Slot> = (0..self.slots())
            .map(Slot::at)
            .filter(has_terminal)
            .collect();
        while let Some(slot) = pending.pop() {
            let owner = self.owners[slot.index()].index();
            if !reads_words[owner] {
                reads_words[owner] = true;
                pending.extend(self.readers.of(owner));
            }
        }
        reads_words
    }
}
