//! The names of a grammar's features, and the texts of its atoms.

use hashbrown::HashMap;

use super::cell::HeapCell;
use super::strings;
use crate::support::Names;
use crate::syntax::diagnostic::Span;

/// The names of features and the texts of atoms.
#[derive(Clone)]
pub(crate) struct Vocabulary {
    pub(crate) features: Names,
    /// Atoms as they are shown, so that `3` and `'3'` differ while `sg` and `'sg'` do not.
    pub(crate) atoms: Names,
    /// For each feature, where it is first written and how often in all.
    pub(crate) uses: Vec<(Span, u32)>,
    /// The atom of each string, however it was first written.
    strings: HashMap<String, HeapCell>,
}

impl Default for Vocabulary {
    fn default() -> Self {
        let mut this = Self {
            features: Names::default(),
            atoms: Names::default(),
            uses: Vec::new(),
            strings: HashMap::new(),
        };
        // In the order of the constants of `HeapCell`.
        for atom in ["False", "True", "0", "1"] {
            this.atoms.intern(atom);
        }
        for feature in ["*type*", "*slash*"] {
            this.feature(feature, Span::NOWHERE);
        }
        this
    }
}

impl Vocabulary {
    pub(crate) fn feature(&mut self, name: &str, span: Span) -> HeapCell {
        let id = self.features.intern(name);
        match self.uses.get_mut(id as usize) {
            // Alternatives read their shared left side again.
            Some((first, count)) => *count += u32::from(*first != span),
            None => self.uses.push((span, 1)),
        }
        HeapCell::feature(id)
    }

    pub(crate) fn bare_atom(&mut self, text: &str) -> HeapCell {
        match text.parse::<i64>() {
            Ok(number) => HeapCell::atom(self.atoms.intern(&number.to_string())),
            Err(_) if matches!(text, "True" | "False" | "None") => {
                HeapCell::atom(self.atoms.intern(text))
            }
            Err(_) => *self
                .strings
                .entry_ref(text)
                .or_insert_with(|| HeapCell::atom(self.atoms.intern(text))),
        }
    }

    pub(crate) fn quoted_atom(&mut self, string: &str) -> HeapCell {
        *self
            .strings
            .entry_ref(string)
            .or_insert_with(|| HeapCell::atom(self.atoms.intern(&strings::written(string))))
    }

    pub(crate) fn logic_text(&mut self, text: &str) -> HeapCell {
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
        HeapCell::atom(self.atoms.intern(&tight))
    }
}
