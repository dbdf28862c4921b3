//! The ranks under a label that has no `%head` line.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;

use super::kinds::HeadKind;
use super::rank::HeadRank;
use super::searches::{Order, Pair, Ranks, pairs};
use crate::support::IndexSet;
use crate::syntax::rules::{HeadLine, HeadName, Nonterminal, Part, RuleSet, StoredRule, Symbol};
use crate::text::Lexicon;

/// The default ranks of one grammar's symbols.
pub(super) struct Defaults {
    kinds: Kinds,
    /// Labels of one kind mostly share their ranks, so there are few of these.
    tables: Vec<Ranks>,
    /// For each label, the place of its ranks in `tables`.
    places: Vec<usize>,
}

impl Defaults {
    pub(super) fn new(rules: &RuleSet) -> Self {
        let kinds = Kinds::new(rules);
        let mut pairs_of: Vec<BTreeSet<Pair>> = vec![BTreeSet::new(); kinds.of_labels.len()];
        for rule in &rules.rules {
            if let Some(parent) = rules.label(rule.lhs) {
                let found = pairs(kinds.of(parent.into()), &kinds.of_children(rules, rule));
                pairs_of[parent.index()].extend(found);
            }
        }
        let mut distinct = IndexSet::default();
        let mut places = Vec::new();
        for (&kind, pairs) in kinds.of_labels.iter().zip(pairs_of) {
            let (place, _) = distinct.insert_full((kind, pairs));
            places.push(place);
        }
        let tables = distinct
            .iter()
            .map(|(kind, pairs)| Ranks::under(*kind, Order::suiting(*kind, pairs)))
            .collect();
        Self {
            kinds,
            tables,
            places,
        }
    }

    pub(super) fn rank(
        &self,
        lexicon: &Lexicon,
        parent: Nonterminal,
        child: Option<Symbol>,
    ) -> HeadRank {
        let kind = match child {
            Some(Symbol::Terminal(input)) => self.kinds.of(lexicon.spelled(input).into()),
            Some(label) => self.kinds.of(label),
            None => HeadKind::Word,
        };
        self.tables[self.places[parent.index()]].of_child(kind, child == Some(parent.into()))
    }
}

/// The kind of each of a grammar's labels and words.
struct Kinds {
    of_labels: Vec<HeadKind>,
    of_words: Vec<HeadKind>,
}

impl Kinds {
    fn new(rules: &RuleSet) -> Self {
        let of_label = |symbol: Nonterminal| {
            if rules.is_label(symbol) {
                HeadKind::of_label(rules.name(symbol))
            } else {
                HeadKind::Unknown
            }
        };
        let mut of_words = vec![HeadKind::Word; rules.terminals.len()];
        for (word, spelling) in rules.words() {
            of_words[word.index()] = HeadKind::of_word(spelling);
        }
        let mut kinds = Self {
            of_labels: rules.all_nonterminals().map(of_label).collect(),
            of_words,
        };
        kinds.find_punctuation(rules);
        kinds.find_auxiliaries(rules);
        kinds
    }

    fn of(&self, shown: Symbol) -> HeadKind {
        match shown {
            Symbol::Nonterminal(label) => self.of_labels[label.index()],
            Symbol::Terminal(word) => self.of_words[word.index()],
        }
    }

    /// The kinds of a rule's symbols in written order. `Noun+` counts as two nouns.
    fn of_children(&self, rules: &RuleSet, rule: &StoredRule) -> Vec<HeadKind> {
        let body = rules.body(rule);
        let mut children = Vec::new();
        for (place, part) in body.iter().enumerate() {
            if let Some(shown) = part.symbol().and_then(|symbol| rules.shown(symbol)) {
                children.push(self.of(shown));
                if matches!(body.get(place + 1), Some(Part::Star | Part::Plus)) {
                    children.push(self.of(shown));
                }
            }
        }
        children
    }

    /// `Stop -> '.' | '?'` is punctuation, although its name does not say so.
    fn find_punctuation(&mut self, rules: &RuleSet) {
        let mut has_only_signs: HashMap<Nonterminal, bool> = HashMap::new();
        for rule in &rules.rules {
            if let Some(label) = rules.label(rule.lhs) {
                let is_sign = rules
                    .only_word(rule)
                    .is_some_and(|word| self.of(word.into()) == HeadKind::Punctuation);
                *has_only_signs.entry(label).or_insert(true) &= is_sign;
            }
        }
        for (label, has_only_signs) in has_only_signs {
            if has_only_signs && self.of(label.into()) == HeadKind::Unknown {
                self.of_labels[label.index()] = HeadKind::Punctuation;
            }
        }
    }

    /// With a rule such as `VP -> V VP`, `VP -> V 'not' VP` or `S -> V NP VP`, a `V` can be an auxiliary.
    fn find_auxiliaries(&mut self, rules: &RuleSet) {
        for rule in &rules.rules {
            let is_clause = rules
                .label(rule.lhs)
                .is_some_and(|label| self.of(label.into()) == HeadKind::Clause);
            let may_come_between = |child: Symbol| match self.of(child) {
                HeadKind::Adverb | HeadKind::AdverbPhrase | HeadKind::Negation => true,
                HeadKind::NounPhrase | HeadKind::Pronoun => is_clause,
                _ => false,
            };
            // In `{V | VP}` the two are written side by side, but never stand so.
            if rules
                .body(rule)
                .iter()
                .any(|part| matches!(part, Part::Choice(_)))
            {
                continue;
            }
            let children: Vec<Symbol> = rules
                .symbols(rule)
                .filter_map(|symbol| rules.shown(symbol))
                .filter(|&child| !may_come_between(child))
                .collect();
            for two in children.windows(2) {
                if let Symbol::Nonterminal(verb) = two[0]
                    && (self.of(two[0]), self.of(two[1])) == (HeadKind::Verb, HeadKind::VerbPhrase)
                {
                    self.of_labels[verb.index()] = HeadKind::VerbOrAuxiliary;
                }
            }
        }
    }
}

/// The place of the head among some children, in a tree that has no grammar. Each is its text, and whether it is a word.
pub fn default_head<'c>(
    parent: &str,
    children: impl ExactSizeIterator<Item = (&'c str, bool)>,
) -> Option<usize> {
    if children.len() == 1 {
        return Some(0);
    }
    let ranks = Ranks::under(HeadKind::of_label(parent), Order::LastWordOrFirstPhrase);
    let rank = |(text, is_word): (&str, bool)| match is_word {
        true => ranks.of(HeadKind::of_word(text)),
        false => ranks.of_child(HeadKind::of_label(text), text == parent),
    };
    let (place, _) = HeadRank::head_among(children.map(rank).enumerate(), |&(_, rank)| rank)?;
    Some(place)
}

/// The default for `parent` as `%head` lines. Each row is the labels of its children in some tree. Punctuation is left
/// out, so it is the head only where there is nothing else.
pub(crate) fn default_head_lines(parent: &str, rows: &BTreeSet<Vec<&str>>) -> Vec<HeadLine> {
    let parent_kind = HeadKind::of_label(parent);
    let labels: BTreeSet<&str> = rows.iter().flatten().copied().collect();
    let kinds: BTreeMap<&str, HeadKind> = labels
        .into_iter()
        .map(|label| (label, HeadKind::of_label(label)))
        .collect();
    let mut all_pairs = BTreeSet::new();
    for row in rows {
        let children: Vec<HeadKind> = row.iter().map(|label| kinds[label]).collect();
        all_pairs.extend(pairs(parent_kind, &children));
    }
    let ranks = Ranks::under(parent_kind, Order::suiting(parent_kind, &all_pairs));

    let mut searches: BTreeMap<HeadRank, Vec<HeadName>> = BTreeMap::new();
    for (&label, &kind) in kinds
        .iter()
        .filter(|(_, kind)| **kind != HeadKind::Punctuation)
    {
        searches
            .entry(ranks.of_child(kind, label == parent))
            .or_default()
            .push(HeadName::label(label));
    }
    let mut lines: Vec<HeadLine> = Vec::new();
    for (rank, names) in searches {
        match lines.last_mut() {
            Some(line) if line.side == rank.side => line.searches.push(names),
            _ => lines.push(HeadLine {
                parent: HeadName::label(parent),
                side: rank.side,
                searches: vec![names],
            }),
        }
    }
    lines
}
