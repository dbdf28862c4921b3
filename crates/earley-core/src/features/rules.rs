//! A grammar's rules with their features.

use super::cell::Cell;
use super::extent::is_name_character;
use super::reader::{Reader, Written};
use crate::diagnostic::{Problem, Span};
use crate::limits::MOST_CELLS;
use crate::rules::Symbol;
use crate::support::Names;

/// The names of features and the texts of atoms.
#[derive(Clone)]
pub(super) struct Vocabulary {
    pub(super) features: Names,
    /// Atoms as they are shown, so that `3` and `'3'` differ while `sg` and `'sg'` do not.
    pub(super) atoms: Names,
    /// For each feature, where it is first written and how often in all.
    uses: Vec<(Span, u32)>,
}

impl Default for Vocabulary {
    fn default() -> Self {
        let mut this = Self {
            features: Names::default(),
            atoms: Names::default(),
            uses: Vec::new(),
        };
        // In the order of the constants of `Cell`.
        for (atom, feature) in [("False", "*type*"), ("True", "*slash*")] {
            this.atoms.intern(atom);
            this.feature(feature, Span::NOWHERE);
        }
        this
    }
}

impl Vocabulary {
    pub(super) fn feature(&mut self, name: &str, span: Span) -> Cell {
        let id = self.features.intern(name);
        match self.uses.get_mut(id as usize) {
            // Alternatives read their shared left side again.
            Some((first, count)) => *count += u32::from(*first != span),
            None => self.uses.push((span, 1)),
        }
        Cell::feature(id)
    }

    pub(super) fn bare_atom(&mut self, text: &str) -> Cell {
        Cell::atom(match text.parse::<i64>() {
            Ok(number) => self.atoms.intern(&number.to_string()),
            Err(_) => self.atoms.intern(text),
        })
    }

    pub(super) fn quoted_atom(&mut self, text: &str) -> Cell {
        let is_name = text.starts_with(char::is_alphabetic) && text.chars().all(is_name_character);
        if is_name && !matches!(text, "True" | "False" | "None") {
            return self.bare_atom(text);
        }
        Cell::atom(self.atoms.intern(&format!("'{text}'")))
    }

    pub(super) fn logic_text(&mut self, text: &str) -> Cell {
        // A space matters only between two names.
        let mut tight = String::new();
        for (at, word) in text.split(char::is_whitespace).enumerate() {
            let parts_names = tight.chars().next_back().is_none_or(char::is_alphanumeric)
                && word.chars().next().is_none_or(char::is_alphanumeric);
            if at > 0 && parts_names && !tight.ends_with(' ') {
                tight.push(' ');
            }
            tight.push_str(word);
        }
        Cell::atom(self.atoms.intern(&tight))
    }
}

/// Rule for rule with the backbone.
#[derive(Clone, Default)]
pub(crate) struct FeatureRules {
    pub(super) vocabulary: Vocabulary,
    /// For each rule, a frame whose roots are its left side and then its children. A word's root is an atom.
    pub(super) frames: Vec<Box<[Cell]>>,
    /// For each rule, its text.
    pub(super) texts: Vec<String>,
    pub(super) start: Box<[Cell]>,
    pub(crate) start_text: String,
    pub(crate) start_override: Option<String>,
    /// For each feature, its place in the quick check, if it is among the most used.
    pub(super) checked: Vec<Option<u8>>,
}

/// How many features the quick check compares.
pub(super) const CHECKED_FEATURES: usize = 64;

impl FeatureRules {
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
        let frame = self.read(lhs, children)?;
        self.frames.push(frame);
        self.texts.push(text);
        Ok(())
    }

    fn read<'a>(
        &mut self,
        first: Written<'a>,
        others: impl Iterator<Item = Option<Written<'a>>>,
    ) -> Result<Box<[Cell]>, Problem> {
        let mut reader = Reader::new(&mut self.vocabulary);
        let categories = [Some(first)].into_iter().chain(others);
        let roots: Vec<Cell> = categories
            .map(|category| category.map_or(Ok(Cell::FALSE), |written| reader.category(written)))
            .collect::<Result<_, _>>()?;
        let mut frame = Vec::new();
        let too_large = |_| {
            Problem::error(
                "too-large",
                first.span,
                format!("this rule's features pass the limit of {MOST_CELLS} cells"),
            )
        };
        reader.heap.frame(&roots, &mut frame).map_err(too_large)?;
        Ok(frame.into())
    }

    /// Reads the start category, after the last rule.
    pub(crate) fn finish(&mut self, start: Written<'_>) -> Result<(), Problem> {
        self.start = self.read(start, std::iter::empty())?;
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
        &self.frames[rule]
    }

    /// Each feature that the grammar writes, with its first place and its number of uses.
    pub(crate) fn uses(&self) -> impl Iterator<Item = (&str, Span, u32)> {
        let uses = self.vocabulary.features.iter().zip(&self.vocabulary.uses);
        uses.map(|(name, &(span, count))| (name, span, count))
            .filter(|feature| feature.1 != Span::NOWHERE)
    }
}
