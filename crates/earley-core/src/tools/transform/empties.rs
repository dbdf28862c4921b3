//! Removes empty rules, and cycles of unit rules.

use hashbrown::HashMap;

use super::plain::{Plain, Rhs, is_in};
use crate::syntax::rules::{Nonterminal, Symbol};

impl Plain {
    /// Splits the rules that `is_long` picks into pairs. Rules that start alike share their helpers.
    pub(super) fn binarise(&mut self, is_long: impl Fn(&Rhs) -> bool) {
        let mut helpers: HashMap<[Symbol; 2], Nonterminal> = HashMap::new();
        for lhs in 0..self.rules.len() {
            let mut rules = std::mem::take(&mut self.rules[lhs]);
            for rhs in rules.iter_mut().filter(|rhs| rhs.len() > 2 && is_long(rhs)) {
                let before_last = rhs[1..rhs.len() - 1].iter().fold(rhs[0], |left, &right| {
                    let helper = helpers.entry([left, right]).or_insert_with(|| {
                        let helper = self.numbered("X");
                        self.rules[helper.index()].push(vec![left, right]);
                        helper
                    });
                    (*helper).into()
                });
                *rhs = vec![before_last, rhs[rhs.len() - 1]];
            }
            self.rules[lhs] = rules;
        }
    }

    /// Afterwards nothing can be empty, except a start symbol that no rule uses.
    pub(super) fn remove_empties(&mut self) {
        let nullable = self.derivable(false);
        // Each nullable child doubles its rule.
        self.binarise(|rhs| {
            rhs.iter()
                .filter(|&&symbol| is_in(&nullable, symbol))
                .count()
                > 3
        });
        let nullable = self.derivable(false);
        let variants = |rhs: &Rhs| {
            rhs.iter().fold(vec![Rhs::new()], |mut variants, &symbol| {
                let without = if is_in(&nullable, symbol) {
                    variants.clone()
                } else {
                    Vec::new()
                };
                for variant in variants.iter_mut() {
                    variant.push(symbol);
                }
                variants.extend(without);
                variants
            })
        };
        for rules in &mut self.rules {
            *rules = rules
                .iter()
                .flat_map(variants)
                .filter(|rhs| !rhs.is_empty())
                .collect();
        }
        if nullable[self.start.index()] {
            if self
                .all_rules()
                .any(|rule| rule.1.contains(&self.start.into()))
            {
                self.start = self.define(
                    &format!("{}0", self.name(self.start.into())),
                    vec![vec![self.start.into()]],
                );
            }
            self.rules[self.start.index()].push(Rhs::new());
        }
    }

    /// Symbols that derive each other derive the same words, so the first of them takes all their rules.
    pub(super) fn remove_unit_cycles(&mut self) {
        for cycle in self
            .relation(|rhs| if rhs.len() == 1 { rhs } else { &[] })
            .cycles()
        {
            let is_member = |symbol: Symbol| {
                symbol
                    .nonterminal()
                    .is_some_and(|symbol| cycle.binary_search(&symbol.index()).is_ok())
            };
            let first: Rhs = vec![Nonterminal::new(cycle[0] as u32).into()];
            let rules = cycle.iter().flat_map(|&member| {
                std::mem::replace(&mut self.rules[member], vec![first.clone()])
            });
            self.rules[cycle[0]] = rules
                .filter(|rhs| !matches!(rhs[..], [only] if is_member(only)))
                .collect();
        }
    }
}
