//! Rules by name, with their counts, on their way to a grammar.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use crate::grammar::GrammarBuilder;
use crate::syntax::rules::Symbol;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum RuleChild {
    Name(String),
    Word(String),
}

pub(super) type Counts = BTreeMap<Vec<RuleChild>, f64>;

#[derive(Default)]
pub(super) struct RuleTable {
    /// Each left side, with the number of the section of the file that it stands in.
    symbols: HashMap<String, (usize, Counts)>,
    section: usize,
}

impl RuleTable {
    pub(super) fn add(&mut self, lhs: &str, rhs: Vec<RuleChild>, count: f64) {
        let (_, counts) = self
            .symbols
            .entry_ref(lhs)
            .or_insert_with(|| (self.section, Counts::new()));
        *counts.entry(rhs).or_default() += count;
    }

    /// The symbols that come from now on are written after the earlier ones.
    pub(super) fn next_section(&mut self) {
        self.section += 1;
    }

    /// Weighs each rule by its share of its left side's count. Within a section, symbols are sorted by name.
    pub(super) fn into_builder(self) -> GrammarBuilder {
        let mut symbols: Vec<_> = self.symbols.into_iter().collect();
        symbols.sort_by(|(name, (section, _)), (other, (other_section, _))| {
            (section, name).cmp(&(other_section, other))
        });
        let mut builder = GrammarBuilder::new();
        for (name, (_, counts)) in symbols {
            let lhs = builder.nonterminal(&name);
            let total: f64 = counts.values().sum();
            let mut rules: Vec<(Vec<RuleChild>, f64)> = counts.into_iter().collect();
            rules.sort_by(|(_, count), (_, other)| other.total_cmp(count));
            for (children, count) in rules {
                let symbol = |child: &RuleChild| match child {
                    RuleChild::Name(name) => Symbol::from(builder.nonterminal(name)),
                    RuleChild::Word(word) => Symbol::from(builder.terminal(word)),
                };
                let rhs: Vec<Symbol> = children.iter().map(symbol).collect();
                builder.weighted_rule(lhs, &rhs, rounded(count / total));
            }
        }
        builder
    }
}

/// To four figures, which a person can read and which is more than the counts can tell.
fn rounded(weight: f64) -> f64 {
    format!("{weight:.3e}").parse().unwrap_or(weight)
}
