//! A grammar's rules with their features.

use super::cell::HeapCell;
use super::extent::logic_terms;
use super::logic::{self, TermToken};
use super::reader::{CategoryReader, Written};
use super::vocabulary::Vocabulary;
use crate::limits::MOST_CELLS;
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::rules::Symbol;

/// Rule for rule with the backbone.
#[derive(Clone, Default)]
pub(crate) struct FeatureRules {
    pub(crate) vocabulary: Vocabulary,
    /// For each rule, a canonical form whose roots are its left side and then its children. A word's root is an atom.
    pub(crate) forms: Vec<Box<[HeapCell]>>,
    /// For each rule, its text.
    pub(crate) texts: Vec<String>,
    pub(crate) start: Box<[HeapCell]>,
    pub(crate) start_text: String,
    pub(crate) start_override: Option<String>,
    /// For each feature, its place in the quick check, if it is among the most used.
    pub(crate) checked: Vec<Option<u8>>,
    /// Whether logic terms are only text with holes, because the grammar has some that cannot be read.
    keeps_terms_as_text: bool,
    /// Whether any rule has a term, a sequence or a set.
    pub(crate) has_plain_values: bool,
}

/// How many features the quick check compares.
pub(crate) const CHECKED_FEATURES: usize = 64;

impl FeatureRules {
    /// Looks through all the categories, before any is read, for a logic term that is malformed or of a kind that is
    /// not read. Terms are put into each other, so if there is one, all are kept as text. Gives the message that says so.
    pub(crate) fn survey<'a>(
        &mut self,
        categories: impl Iterator<Item = Written<'a>>,
    ) -> Option<Problem> {
        for category in categories.filter(|category| category.text.contains('<')) {
            for term in logic_terms(category.text) {
                let Err(fault) = logic::parse(term, &mut |_| TermToken::Name(0)) else {
                    continue;
                };
                self.keeps_terms_as_text = true;
                let span = category.span_of(fault.at);
                let outcome = "this grammar's logic terms are kept as text: their variables are filled in, but they are not reduced";
                return Some(if fault.is_foreign {
                    Problem::note(
                        "logic",
                        span,
                        format!("{} are not read, so {outcome}", fault.message),
                    )
                } else {
                    let message = format!(
                        "this logic term is malformed ({}), so {outcome}",
                        fault.message
                    );
                    Problem::warning("logic", span, message)
                });
            }
        }
        None
    }

    pub(crate) fn push<'a>(
        &mut self,
        lhs: Written<'a>,
        children: impl Iterator<Item = (Symbol, Written<'a>)>,
    ) -> Result<(), Problem> {
        let mut text = format!("{} ->", lhs.text);
        let children = children.map(|(symbol, written)| {
            text.extend([" ", written.text]);
            symbol.nonterminal().map(|_| written)
        });
        let form = self.read(lhs, children, false)?;
        self.has_plain_values |= super::cell::nodes(&form)
            .any(|(kind, _)| !kind.has_identity() && kind != super::cell::CellKind::Roots);
        self.forms.push(form);
        self.texts.push(text);
        Ok(())
    }

    fn read<'a>(
        &mut self,
        first: Written<'a>,
        others: impl Iterator<Item = Option<Written<'a>>>,
        is_start: bool,
    ) -> Result<Box<[HeapCell]>, Problem> {
        let mut reader = CategoryReader::new(&mut self.vocabulary, self.keeps_terms_as_text);
        reader.is_start = is_start;
        let categories = [Some(first)].into_iter().chain(others);
        let roots: Vec<HeapCell> = categories
            .map(|category| {
                category.map_or(Ok(HeapCell::FALSE), |written| reader.category(written))
            })
            .collect::<Result<_, _>>()?;
        let mut form = Vec::new();
        let too_large = |_| {
            Problem::error(
                "too-large",
                first.span,
                format!("this rule's features pass the limit of {MOST_CELLS} cells"),
            )
        };
        if reader.heap.canonical_form(&roots, &mut form).is_err() {
            // A term that never ends is a limit for the sentences that use it, and no fault of the others.
            reader.heap.keeps_terms_unreduced = true;
            reader
                .heap
                .canonical_form(&roots, &mut form)
                .map_err(too_large)?;
        }
        Ok(form.into())
    }

    /// Reads the start category, after the last rule.
    pub(crate) fn finish(&mut self, start: Written<'_>) -> Result<(), Problem> {
        self.start = self.read(start, std::iter::empty(), true)?;
        self.start_text = start.text.to_owned();
        let uses = &self.vocabulary.uses;
        let mut by_use: Vec<usize> = (0..uses.len()).collect();
        by_use.sort_by_key(|&feature| std::cmp::Reverse(uses[feature].1));
        self.checked = vec![None; uses.len()];
        for (feature, place) in by_use.into_iter().zip(0..CHECKED_FEATURES as u8) {
            self.checked[feature] = Some(place);
        }
        Ok(())
    }

    /// The rule with this number, as it was written.
    pub(crate) fn text(&self, rule: usize) -> &str {
        &self.texts[rule]
    }

    /// Equal for two rules exactly when their features are.
    pub(crate) fn identity(&self, rule: usize) -> impl Eq + std::hash::Hash {
        &self.forms[rule]
    }

    /// Each feature that the grammar writes, with its first place and its number of uses.
    pub(crate) fn uses(&self) -> impl Iterator<Item = (&str, Span, u32)> {
        let uses = self.vocabulary.features.iter().zip(&self.vocabulary.uses);
        uses.map(|(name, &(span, count))| (name, span, count))
            .filter(|feature| feature.1 != Span::NOWHERE)
    }
}
