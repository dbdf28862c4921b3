//! The rules of words.
//!
//! A part of speech has many symbols, such as `IN^PP` and `IN^SBAR`. Each lists the common words with weights of its
//! own. All other words, and the shapes of unknown ones, are listed once under a helper, `@IN`.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::Robustness;
use super::naming::Signs;
use super::table::{RuleChild, RuleTable};
use crate::support::{IndexMap, shape, spelling};
use crate::tools::treebank::BracketedTree;

/// A word that is seen so often, in any case, is common.
const COMMON: f64 = 30.0;
/// A word that is seen no more often may have the other tags of its shape too.
const RARE: f64 = 20.0;
const FEWEST_WORDS_OF_A_SHAPE: f64 = 5.0;
/// A tag that is less probable for a word or a shape is left out, which keeps the file short.
const LEAST_PROBABILITY: f64 = 0.01;
/// How many cases each estimate borrows from the wider one: a shape from a shorter ending, a word from its shape, and
/// a symbol from its tag.
const BORROWED_BY_A_SHAPE: f64 = 15.0;
const BORROWED_BY_A_WORD: f64 = 1.0;
const BORROWED_BY_A_SYMBOL: f64 = 20.0;
/// Among the common words of a tag, this stands for all the others.
const OTHERS: &str = "";

/// A count or a probability for each of some names. It is sorted, so that sums are the same on every run.
type AmountsByName<'a> = BTreeMap<&'a str, f64>;

fn total(tally: &AmountsByName<'_>) -> f64 {
    tally.values().sum()
}

/// Probabilities from `counts`, as if so many further cases had been seen that follow `prior`.
fn smoothed<'a>(
    counts: &AmountsByName<'a>,
    prior: &AmountsByName<'a>,
    cases: f64,
) -> AmountsByName<'a> {
    let mut mixed = counts.clone();
    for (name, probability) in prior {
        *mixed.entry(name).or_default() += cases * probability;
    }
    let sum = total(&mixed);
    mixed
        .into_iter()
        .map(|(name, count)| (name, count / sum))
        .collect()
}

/// How often a treebank has each word, by its symbol and whether it starts its sentence.
#[derive(Default)]
pub(super) struct Words(IndexMap<(String, String, bool), f64>);

/// Some uses of one word that are all alike.
struct TaggedWord<'a> {
    word: &'a str,
    tag: &'a str,
    symbol: &'a str,
    is_first: bool,
    count: f64,
}

impl Words {
    pub(super) fn add(&mut self, tree: &BracketedTree, symbols: &[String]) {
        let mut is_first = true;
        for (node, symbol) in tree
            .nodes
            .iter()
            .zip(symbols)
            .filter(|(node, _)| tree.is_tag(node))
        {
            let word = &symbols[node.children[0]];
            *self
                .0
                .entry((word.clone(), symbol.clone(), is_first))
                .or_default() += 1.0;
            is_first &= !word.contains(char::is_alphanumeric);
        }
    }

    /// In the order in which they were first seen.
    fn tokens(&self, signs: Signs) -> Vec<TaggedWord<'_>> {
        self.0
            .iter()
            .map(|((word, symbol, is_first), &count)| TaggedWord {
                word,
                tag: signs.label(symbol),
                symbol,
                is_first: *is_first,
                count,
            })
            .collect()
    }
}

/// What each shape says of a word's tag.
struct Shapes<'a> {
    /// For each shape that has enough words, the probability of each tag, and how many words have no narrower one.
    known: BTreeMap<String, (AmountsByName<'a>, f64)>,
}

impl<'a> Shapes<'a> {
    /// Unknown words are taken to be like these.
    fn learn(rare: &[&TaggedWord<'a>]) -> Self {
        let mut seen: BTreeMap<String, AmountsByName<'a>> = BTreeMap::new();
        for token in rare {
            for shape in shape::shapes(token.word, token.is_first) {
                *seen.entry(shape).or_default().entry(token.tag).or_default() += token.count;
            }
        }
        let mut known: BTreeMap<String, (AmountsByName<'a>, f64)> = BTreeMap::new();
        for token in rare {
            let mut wider = String::new();
            for shape in shape::shapes(token.word, token.is_first) {
                if !wider.is_empty() && total(&seen[&shape]) < FEWEST_WORDS_OF_A_SHAPE {
                    break;
                }
                if !known.contains_key(&shape) {
                    let prior = known
                        .get(&wider)
                        .map(|(tags, _)| tags.clone())
                        .unwrap_or_default();
                    known.insert(
                        shape.clone(),
                        (smoothed(&seen[&shape], &prior, BORROWED_BY_A_SHAPE), 0.0),
                    );
                }
                wider = shape;
            }
            known
                .entry(wider)
                .and_modify(|(_, words)| *words += token.count);
        }
        Self { known }
    }

    fn tags_of(&self, token: &TaggedWord<'_>) -> Option<&AmountsByName<'a>> {
        shape::shapes(token.word, token.is_first)
            .iter()
            .rev()
            .find_map(|shape| self.known.get(shape))
            .map(|(tags, _)| tags)
    }
}

/// The probable tags of an estimate, and at least its likeliest.
fn probable<'a>(tags: &AmountsByName<'a>) -> impl Iterator<Item = (&'a str, f64)> {
    let least = tags
        .values()
        .copied()
        .fold(0.0, f64::max)
        .min(LEAST_PROBABILITY);
    tags.iter()
        .map(|(&tag, &probability)| (tag, probability))
        .filter(move |&(_, probability)| probability >= least)
}

pub(super) fn add_rules(table: &mut RuleTable, words: &Words, steps: Robustness, signs: Signs) {
    let tokens = words.tokens(signs);
    // Each word, with its first token and its tags.
    let mut by_word: BTreeMap<&str, (&TaggedWord<'_>, AmountsByName<'_>)> = BTreeMap::new();
    let mut uses_in_any_case: HashMap<String, f64> = HashMap::new();
    for token in &tokens {
        let (_, tags) = by_word
            .entry(token.word)
            .or_insert((token, AmountsByName::new()));
        *tags.entry(token.tag).or_default() += token.count;
        *uses_in_any_case
            .entry_ref(&*spelling::folded(token.word))
            .or_default() += token.count;
    }
    // One token can match several spellings, so those must stand in one list.
    let is_common = |word: &str| uses_in_any_case[&*spelling::folded(word)] >= COMMON;
    let fewest = by_word
        .values()
        .map(|(_, tags)| total(tags))
        .fold(f64::INFINITY, f64::min);
    let rarest: Vec<&TaggedWord<'_>> = tokens
        .iter()
        .filter(|token| steps.shapes && total(&by_word[token.word].1) == fewest)
        .collect();
    let shapes = Shapes::learn(&rarest);

    // For each tag, how often it is expected over each word.
    let mut common: BTreeMap<&str, AmountsByName<'_>> = BTreeMap::new();
    let mut others: BTreeMap<&str, AmountsByName<'_>> = BTreeMap::new();
    for (&word, (token, seen)) in &by_word {
        let uses = total(seen);
        let prior = shapes
            .tags_of(token)
            .filter(|_| uses <= RARE && !is_common(word));
        let tags = smoothed(
            seen,
            prior.unwrap_or(&AmountsByName::new()),
            BORROWED_BY_A_WORD,
        );
        let list = if is_common(word) {
            &mut common
        } else {
            &mut others
        };
        for (tag, probability) in probable(&tags).chain(seen.keys().map(|&tag| (tag, tags[tag]))) {
            list.entry(tag)
                .or_default()
                .insert(word, uses * probability);
        }
    }
    for (shape, (tags, words)) in &shapes.known {
        for (tag, probability) in probable(tags) {
            others
                .entry(tag)
                .or_default()
                .insert(shape, words.max(1.0) * probability);
        }
    }
    for (tag, words) in &others {
        common.entry(tag).or_default().insert(OTHERS, total(words));
    }

    let mut by_symbol: BTreeMap<&str, AmountsByName<'_>> = BTreeMap::new();
    for token in &tokens {
        let word = if is_common(token.word) {
            token.word
        } else {
            OTHERS
        };
        *by_symbol
            .entry(token.symbol)
            .or_default()
            .entry(word)
            .or_default() += token.count;
    }
    let helper = |tag: &str| format!("{}{tag}", signs.helper);
    for (symbol, words) in by_symbol {
        let tag = signs.label(symbol);
        let prior = smoothed(&common[tag], &AmountsByName::new(), 0.0);
        for (word, probability) in smoothed(&words, &prior, BORROWED_BY_A_SYMBOL) {
            let child = if word == OTHERS {
                RuleChild::Name(helper(tag))
            } else {
                RuleChild::Word(word.to_owned())
            };
            table.add(symbol, vec![child], probability);
        }
    }
    table.next_section();
    for (tag, words) in others {
        for (word, count) in words {
            table.add(&helper(tag), vec![RuleChild::Word(word.to_owned())], count);
        }
    }
}
