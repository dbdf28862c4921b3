//! Removes left recursion with a left-corner transform, in the manner of Moore (2000): only the symbols of one
//! recursive group are transformed together, and rules that start alike are first made one, so that the
//! result grows with the square of a group and not with its rules.

use std::collections::BTreeMap;

use super::plain::{Plain, Rhs, leading};
use crate::syntax::diagnostic::GrammarError;
use crate::syntax::rules::{Nonterminal, Symbol};

impl Plain {
    pub(super) fn remove_left_recursion(&mut self) -> Result<(), GrammarError> {
        self.tidy();
        let nullable = self.derivable(false);
        if self
            .relation(|rhs| leading(rhs, &nullable))
            .cycles()
            .is_empty()
        {
            return Ok(());
        }
        // With these gone, all left recursion shows in first children, and each turn of it reads a word.
        self.remove_empties();
        self.remove_unit_cycles();
        self.tidy();
        let mut size = 0;
        for group in self.relation(|rhs| &rhs[..rhs.len().min(1)]).cycles() {
            size += self.transform_group(&group, size)?;
        }
        self.tidy();
        Ok(())
    }

    /// Gives each member `A` the rules `A -> base(B) A-B`, where `A-B` is what is left of an `A` after a `B`.
    fn transform_group(
        &mut self,
        group: &[usize],
        size_so_far: usize,
    ) -> Result<usize, GrammarError> {
        let member = |symbol: Symbol| group.binary_search(&symbol.nonterminal()?.index()).ok();
        let names: Vec<String> = group
            .iter()
            .map(|&member| self.names.name(member as u32).to_owned())
            .collect();
        // Each way up: from nothing or from a member, over some symbols, to a member.
        let mut steps: Vec<(Option<usize>, Rhs, usize)> = Vec::new();
        for (parent, &lhs) in group.iter().enumerate() {
            let mut by_corner: BTreeMap<Option<usize>, Vec<Rhs>> = BTreeMap::new();
            for rhs in std::mem::take(&mut self.rules[lhs]) {
                let corner = rhs.first().and_then(|&first| member(first));
                by_corner
                    .entry(corner)
                    .or_default()
                    .push(rhs[usize::from(corner.is_some())..].to_vec());
            }
            for (corner, mut rests) in by_corner {
                if rests.len() > 2 && group.len() > 1 {
                    let (empty, others): (Vec<Rhs>, Vec<Rhs>) =
                        rests.into_iter().partition(Vec::is_empty);
                    let name = corner.map_or_else(
                        || format!("{}_base", names[parent]),
                        |corner| format!("{}_after_{}", names[parent], names[corner]),
                    );
                    rests = [empty, vec![vec![self.define(&name, others).into()]]].concat();
                }
                steps.extend(rests.into_iter().map(|rest| (corner, rest, parent)));
            }
        }
        Self::check_size(size_so_far + group.len() * steps.len())?;
        for (goal, &lhs) in group.iter().enumerate() {
            let name = |corner: usize| {
                if group.len() == 1 {
                    format!("{}'", names[goal])
                } else {
                    format!("{}-{}", names[goal], names[corner])
                }
            };
            let remainders: Vec<Nonterminal> = (0..group.len())
                .map(|corner| self.fresh(&name(corner)))
                .collect();
            for (corner, symbols, parent) in &steps {
                let rhs = [&symbols[..], &[remainders[*parent].into()]].concat();
                self.rules[corner.map_or(lhs, |corner| remainders[corner].index())].push(rhs);
            }
            self.rules[remainders[goal].index()].push(Rhs::new());
        }
        Ok(group.len() * steps.len())
    }
}
