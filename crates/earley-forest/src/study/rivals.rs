//! The rules that compete for a constituent.

use std::collections::{BTreeMap, BTreeSet};

use earley_core::derivations::{Budget, Meter};
use earley_core::{LimitError, Nonterminal, Symbol};
use hashbrown::HashMap;

use super::choices::MOST_ANALYSES;
use super::splits;
use super::twins::{grouped, look};
use crate::{Ambiguity, Forest, Node};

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
                *uses.entry(Side::of(node, &analysis.children)).or_default() += 1;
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

impl Ambiguity<'_> {
    /// The pairs of rules that compete, sorted, among the 64 likeliest analyses of each constituent that was kept. Each
    /// has the probability of its less likely rule, at the constituent where that is highest.
    ///
    /// If there are no probabilities, these are [`Forest::rivalries`].
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn rivalries(&self) -> Result<Vec<(Rivalry, Option<f64>)>, LimitError> {
        let Some(weights) = &self.tally.weights else {
            return Ok(self
                .tally
                .forest
                .rivalries()?
                .into_iter()
                .map(|rivalry| (rivalry, None))
                .collect());
        };
        let meter = &mut Meter::new(self.tally.budget());
        // There are far more pairs than rules, so pairs are kept by the numbers of their rules.
        let mut numbers: BTreeMap<Side, usize> = BTreeMap::new();
        let mut pairs: HashMap<[usize; 2], f64> = HashMap::new();
        for twins in grouped(self.phrases.clone(), |&node| look(node)) {
            let splits = splits::likeliest(
                &self.tally,
                weights,
                &twins,
                self.least,
                MOST_ANALYSES,
                meter,
            )?;
            let mut likelier: Vec<usize> = Vec::new();
            for (children, share) in splits {
                let next = numbers.len();
                let rule = *numbers.entry(Side::of(twins[0], &children)).or_insert(next);
                let known = pairs.len();
                for &rival in &likelier {
                    let highest = pairs.entry([rule.min(rival), rule.max(rival)]).or_default();
                    *highest = highest.max(share.probability.unwrap_or_default());
                }
                meter.take((pairs.len() - known) * size_of::<([usize; 2], f64)>())?;
                likelier.push(rule);
            }
        }
        let sides: HashMap<usize, &Side> = numbers
            .iter()
            .map(|(side, &number)| (number, side))
            .collect();
        let mut rivalries = Vec::new();
        for (pair, probability) in pairs {
            let mut sides = pair.map(|number| sides[&number].clone());
            sides.sort();
            meter.take(sides[0].bytes() + sides[1].bytes())?;
            rivalries.push((Rivalry { sides }, Some(probability)));
        }
        rivalries.sort_unstable_by(|(a, _), (b, _)| a.cmp(b));
        Ok(rivalries)
    }
}

impl Side {
    /// `? * +` and helpers are written out: `NP -> N PP*` against itself would not say whether one PP competes with two.
    fn of(node: Node<'_>, children: &[Node<'_>]) -> Self {
        let grammar = node.forest.grammar();
        let derivations = &node.forest.derivations;
        let mut symbols: Vec<Symbol> = node.symbol().into_iter().collect();
        let mut pieces = vec![
            symbols
                .iter()
                .map(|&label| grammar.written(label))
                .collect(),
            "->".to_owned(),
        ];
        // A word may match several spellings, and only the rule knows which it has.
        let places: Vec<_> = children.iter().map(|child| child.at).collect();
        let rules = if derivations.hides_names() {
            Vec::new()
        } else {
            derivations.rules(node.at, &places)
        };
        match rules
            .first()
            .and_then(|&number| grammar.rule(number as usize))
        {
            Some(rule) if rule.is_plain() => symbols.extend(rule.symbols()),
            _ => symbols.extend(children.iter().filter_map(|child| child.symbol())),
        }
        pieces.extend(
            symbols
                .iter()
                .skip(1)
                .map(|&symbol| grammar.written(symbol)),
        );
        if children.iter().any(|child| child.symbol().is_none()) {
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
