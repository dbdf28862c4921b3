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
    rules: [String; 2],
    symbols: Vec<Symbol>,
}

impl Rivalry {
    /// The two rules as a grammar writes them, sorted and without their features.
    pub fn rules(&self) -> &[String; 2] {
        &self.rules
    }

    /// Whether either rule has this symbol, on its left side or its right.
    pub fn involves(&self, symbol: Nonterminal) -> bool {
        self.symbols.contains(&symbol.into())
    }
}

impl Forest {
    /// The [`Rivalry::rules`] of each of the [`rivalries`](Self::rivalries). No limit applies.
    pub fn competing_rules(&self) -> Vec<[String; 2]> {
        let forest = self.whole().unwrap_or(self);
        let rivalries = forest
            .rivalries_within(&mut Meter::new(Budget::unlimited()))
            .unwrap_or_default();
        rivalries.into_iter().map(|rivalry| rivalry.rules).collect()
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
            let mut uses: BTreeMap<(String, Vec<Symbol>), usize> = BTreeMap::new();
            for analysis in node.analyses().take(MOST_ANALYSES) {
                meter.step(analysis.children.len())?;
                *uses.entry(rule(node, &analysis)).or_default() += 1;
            }
            for (place, (first, &times)) in uses.iter().enumerate() {
                for second in uses.keys().skip(place + usize::from(times == 1)) {
                    let rivalry = Rivalry {
                        rules: [first.0.clone(), second.0.clone()],
                        symbols: [&first.1[..], &second.1].concat(),
                    };
                    let bytes = size_of::<Rivalry>()
                        + first.0.len()
                        + second.0.len()
                        + size_of_val(&rivalry.symbols[..]);
                    if rivalries.insert(rivalry) {
                        meter.take(bytes)?
                    } else {
                        meter.step(bytes)?
                    }
                }
            }
        }
        Ok(rivalries.into_iter().collect())
    }
}

/// The text of the rule that made an analysis, and its symbols.
fn rule(node: Node<'_>, analysis: &Analysis<'_>) -> (String, Vec<Symbol>) {
    let grammar = node.forest.grammar();
    let symbols: Vec<Symbol> = [node]
        .iter()
        .chain(&analysis.children)
        .filter_map(|part| part.symbol())
        .collect();
    let mut pieces: Vec<String> = symbols
        .iter()
        .map(|&symbol| grammar.written(symbol))
        .collect();
    pieces.insert(1, "->".to_owned());
    if symbols.len() <= analysis.children.len() {
        // The input gave this symbol as a tag, so its child is no word of the grammar.
        pieces.push("''".to_owned());
    }
    (pieces.join(" "), symbols)
}
