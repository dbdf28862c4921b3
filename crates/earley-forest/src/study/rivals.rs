//! The rules that compete for a constituent.

use std::collections::{BTreeMap, BTreeSet};

use earley_core::internal::{Budget, Meter};
use earley_core::{LimitError, Nonterminal, Symbol};

use super::choices::MOST_ANALYSES;
use crate::{Analysis, Forest, Node};

/// Two rules that analyse one constituent in different ways. A rule competes with itself where it splits a
/// phrase in several places.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rivalry {
    sides: [Side; 2],
}

/// A rule as one analysis used it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Side {
    text: String,
    symbols: Vec<Symbol>,
}

impl Rivalry {
    /// The two rules as they were used, sorted: without features, and with `? * +` and choices written out.
    pub fn texts(&self) -> [&str; 2] {
        self.sides.each_ref().map(|side| side.text.as_str())
    }

    /// Whether either rule has this symbol, on its left side or its right.
    pub fn involves(&self, symbol: Nonterminal) -> bool {
        self.sides
            .iter()
            .any(|side| side.symbols.contains(&symbol.into()))
    }
}

impl Forest {
    /// The [`Rivalry::texts`] of each of the [`rivalries`](Self::rivalries). No limit applies.
    pub fn competing_rules(&self) -> Vec<[String; 2]> {
        let forest = self.whole().unwrap_or(self);
        let rivalries = forest
            .rivalries_within(&mut Meter::new(Budget::unlimited()))
            .unwrap_or_default();
        rivalries
            .iter()
            .map(|rivalry| rivalry.texts().map(str::to_owned))
            .collect()
    }

    /// The pairs of rules that compete, sorted. Of a constituent with more than 64 analyses, the first 64 are
    /// looked at.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn rivalries(&self) -> Result<Vec<Rivalry>, LimitError> {
        let forest = self.whole()?;
        forest.rivalries_within(&mut forest.meter())
    }

    fn rivalries_within(&self, meter: &mut Meter) -> Result<Vec<Rivalry>, LimitError> {
        let counts = self.analysis_counts();
        let mut rivalries = BTreeSet::new();
        for node in self
            .nodes()
            .filter(|node| node.is_constituent() && counts[node.at.index()] > 1)
        {
            let mut uses: BTreeMap<Side, usize> = BTreeMap::new();
            for analysis in node.analyses().take(MOST_ANALYSES) {
                meter.step(analysis.children.len())?;
                *uses.entry(Side::of(node, &analysis)).or_default() += 1;
            }
            for (place, (first, &times)) in uses.iter().enumerate() {
                // A rule is its own rival only if it is used twice.
                for second in uses.keys().skip(place + usize::from(times == 1)) {
                    let bytes = first.bytes() + second.bytes();
                    if rivalries.insert(Rivalry {
                        sides: [first.clone(), second.clone()],
                    }) {
                        meter.take(bytes)?;
                    } else {
                        meter.step(bytes)?;
                    }
                }
            }
        }
        Ok(rivalries.into_iter().collect())
    }
}

impl Side {
    fn of(node: Node<'_>, analysis: &Analysis<'_>) -> Self {
        let rule = analysis.rules().first().copied();
        let mut symbols: Vec<Symbol> = node.symbol().into_iter().collect();
        match rule {
            Some(rule) if rule.is_plain() => symbols.extend(rule.symbols()),
            // `NP -> N PP*` against itself would not say whether one PP competes with two, or with none.
            _ => symbols.extend(analysis.children.iter().filter_map(|child| child.symbol())),
        }
        let grammar = node.forest.grammar();
        let mut pieces: Vec<String> = symbols
            .iter()
            .map(|&symbol| grammar.written(symbol))
            .collect();
        pieces.insert(1, "->".to_owned());
        if rule.is_none() {
            // The input gave this symbol as a tag, so its child is no word of the grammar.
            pieces.push("''".to_owned());
        }
        Self {
            text: pieces.join(" "),
            symbols,
        }
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + self.text.len() + size_of_val(&self.symbols[..])
    }
}
