//! The chart for a sentence that has no parse: every phrase, whatever stands to its left or its right.

use super::keeper::Keeper;
use super::sets::Sets;
use crate::engine::automaton::{Automaton, Slot};
use crate::engine::graph::NodeRef;
use crate::engine::lattice::Lattice;
use crate::limits::LimitError;

impl Sets {
    /// Like [`fill`](Self::fill), but everything is predicted everywhere, and a token that nothing reads stops nothing.
    /// The root has a link to each single token, and to each constituent of a symbol that `is_wanted`.
    pub(crate) fn fill_anywhere(
        &mut self,
        automaton: &Automaton,
        lattice: &Lattice,
        keeper: &mut impl Keeper,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Result<(), LimitError> {
        // The phrases that Leo's shortcut skips are wanted too.
        self.chains.is_off = true;
        keeper.clear(automaton.slots());
        let anything = automaton.lookahead_of_anything();
        let end = lattice.len() as u32;
        for position in 0..=end {
            self.move_to(position);
            self.complete_set(automaton, &anything.viable, keeper)?;
            self.predict(automaton, position, &anything.begins);
            self.predictions.predict_everything(position);
            for &edge in lattice.edges_from(position as usize) {
                if automaton.knows(edge.symbol()) {
                    self.scan(automaton, edge);
                }
            }
            keeper.catch_up(self);
            self.check(keeper.bytes())?;
        }

        for position in 0..end {
            self.graph.push_node(Slot::WORD, position, position + 1);
        }
        let first_token = self.graph.nodes.len() - end as usize;
        for node in 1..self.graph.nodes.len() {
            let slot = self.graph.nodes[node].slot;
            if node >= first_token
                || (!slot.is_terminal()
                    && automaton.is_nonterminal(slot)
                    && is_wanted(slot.index()))
            {
                self.graph.push_only_child(NodeRef::at(node));
            }
        }
        self.root = Some(self.graph.push_node(Slot::TOP, 0, end));
        Ok(())
    }
}
