//! The rules that compete for a constituent.

use earley_core::derivations::{Budget, IndexSet, Meter};
use earley_core::{LimitError, Nonterminal, Symbol};
use hashbrown::HashMap;

use super::choices::MOST_ANALYSES;
use super::{LabelledSpans, Listing, SpanId};
use crate::{Ambiguity, Forest, Node};

/// Two rules that analyse one constituent in different ways. A rule competes with itself where it splits a
/// phrase in several places.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rivalry {
    sides: [UsedRule; 2],
}

/// A rule as one analysis used it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct UsedRule {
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
        let (spans, counts) = (
            LabelledSpans::new(self, false, meter)?,
            self.analysis_counts(),
        );
        let ambiguous = (0..spans.len()).filter(|&id| counts[spans.node(id).at.index()] > 1);
        let found = rivalries(&spans, ambiguous, Listing::All, meter)?;
        Ok(found.into_iter().map(|(rivalry, _)| rivalry).collect())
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
        if !self.has_probabilities() {
            let plain = self.forest().rivalries()?.into_iter();
            return Ok(plain.map(|rivalry| (rivalry, None)).collect());
        }
        let meter = &mut Meter::new(self.marginals.budget());
        rivalries(
            &self.spans,
            self.phrases.iter().copied(),
            self.listing(),
            meter,
        )
    }
}

/// The pairs of rules that compete for any of these phrases, sorted.
fn rivalries(
    spans: &LabelledSpans<'_>,
    phrases: impl Iterator<Item = SpanId>,
    listing: Listing<'_>,
    meter: &mut Meter,
) -> Result<Vec<(Rivalry, Option<f64>)>, LimitError> {
    // There are far more pairs than rules, so pairs are kept by the numbers of their rules.
    let mut rules: IndexSet<UsedRule> = IndexSet::default();
    let mut pairs: HashMap<[usize; 2], f64> = HashMap::new();
    for id in phrases {
        let mut earlier: Vec<usize> = Vec::new();
        for analysis in spans.analyses(spans.variants(id), listing, MOST_ANALYSES, meter)? {
            let children: Vec<Node<'_>> = analysis
                .children
                .iter()
                .map(|&child| spans.node(child))
                .collect();
            let known = pairs.len();
            let (rule, _) = rules.insert_full(UsedRule::of(spans.node(id), &children));
            for &rival in &earlier {
                let highest = pairs.entry([rule.min(rival), rule.max(rival)]).or_default();
                *highest = highest.max(analysis.expected.min(1.0));
            }
            meter.take((pairs.len() - known) * size_of::<([usize; 2], f64)>())?;
            earlier.extend(Some(rule).filter(|rule| !earlier.contains(rule)));
        }
    }
    let mut rivalries = Vec::new();
    for (pair, probability) in pairs {
        let mut sides = pair.map(|number| rules[number].clone());
        sides.sort();
        meter.take(sides[0].bytes() + sides[1].bytes())?;
        rivalries.push((
            Rivalry { sides },
            matches!(listing, Listing::Likeliest(..)).then_some(probability),
        ));
    }
    rivalries.sort_unstable_by(|(a, _), (b, _)| a.cmp(b));
    Ok(rivalries)
}

impl UsedRule {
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
