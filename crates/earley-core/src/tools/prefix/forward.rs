//! The forward weights of non-terminals and of words.

use super::model::PrefixModel;
use crate::engine::automaton::Slot;
use crate::engine::numbers::{Number, Scaled};
use crate::limits::{LimitError, Meter};
use crate::support::IndexMap;
use crate::syntax::rules::Symbol;

#[derive(Default)]
pub(super) struct Forward {
    /// For each position so far, the forward weight of each non-terminal that starts there.
    rows: Vec<Vec<Scaled>>,
    /// The states of the newest set's items, each with the forward weight of its rule times its children so far.
    items: IndexMap<Slot, Scaled>,
}

impl Forward {
    pub(super) fn bytes(&self) -> usize {
        self.rows.len()
            * self
                .rows
                .first()
                .map_or(0, |row| size_of_val(row) + size_of_val(&row[..]))
    }

    /// Adds the next position, from the state, the origin and the inside weight of each of its items.
    pub(super) fn add_set<'a>(
        &mut self,
        model: &PrefixModel,
        items: impl Iterator<Item = (Slot, usize, &'a Scaled)>,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let automaton = &model.grammar.compiled.automaton;
        // What comes next depends on the state alone, so the items of all origins are summed first.
        self.items.clear();
        for (state, origin, inside) in items {
            self.items.entry(state).or_insert(Scaled::ZERO).add_product(
                &self.rows[origin][automaton.owners[state.index()].index()],
                inside,
            );
        }

        let mut awaited = vec![Scaled::ZERO; automaton.nonterminals];
        if self.rows.is_empty() {
            awaited[automaton.start.index()] = Scaled::ONE;
        }
        for (state, weight) in &self.items {
            for transition in automaton.transitions_on_nonterminals(*state) {
                awaited[transition.symbol.index()]
                    .add_product(weight, &model.after(transition.target, transition.finish));
            }
        }
        self.rows.push(model.with_left_corners(&awaited, meter)?);
        Ok(())
    }

    /// The forward weight of a word or a tag that starts at the newest position.
    pub(super) fn of(&self, model: &PrefixModel, symbol: Symbol) -> Scaled {
        if let Symbol::Nonterminal(tag) = symbol {
            return self.rows[self.rows.len() - 1][tag.index()];
        }
        let automaton = &model.grammar.compiled.automaton;
        let mut sum = self.as_first_child(model, symbol.into());
        for (state, weight) in &self.items {
            for transition in automaton.transitions_on_terminal(*state, symbol.into()) {
                sum.add_product(weight, &model.after(transition.target, transition.finish));
            }
        }
        sum
    }

    /// The same for each of the grammar's own terminals.
    pub(super) fn of_all_words(&self, model: &PrefixModel) -> Vec<Scaled> {
        let automaton = &model.grammar.compiled.automaton;
        let mut sums: Vec<Scaled> = (0..model.grammar.compiled.rules.terminals.len() as u32)
            .map(|word| {
                self.as_first_child(model, crate::syntax::rules::Terminal::new(word).into())
            })
            .collect();
        for (state, weight) in &self.items {
            for transition in automaton.transitions(*state) {
                if let Some(sum) = transition
                    .symbol
                    .terminal()
                    .and_then(|word| sums.get_mut(word.index()))
                {
                    sum.add_product(weight, &model.after(transition.target, transition.finish));
                }
            }
        }
        sums
    }

    /// The part of a word's forward weight that comes from the rules that it opens.
    fn as_first_child(&self, model: &PrefixModel, word: Slot) -> Scaled {
        let row = &self.rows[self.rows.len() - 1];
        let mut sum = Scaled::ZERO;
        for corner_step in model.grammar.compiled.automaton.left_corner_steps(word) {
            sum.add_product(&row[corner_step.lhs.index()], &model.around(corner_step));
        }
        sum
    }
}
