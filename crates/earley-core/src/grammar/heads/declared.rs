//! The ranks that a grammar's `%head` lines give.

use hashbrown::HashMap;

use super::rank::HeadRank;
use crate::syntax::rules::{HeadLine, HeadName, Nonterminal, RuleSet, Side, Symbol, Terminal};
use crate::text::Lexicon;

/// A table for each label that has `%head` lines.
pub(super) struct Declared(HashMap<Nonterminal, HeadTable>);

struct HeadTable {
    labels: HashMap<Nonterminal, HeadRank>,
    /// The best come first. One token can match several, such as `'The'` and `'the'`.
    words: Vec<(Terminal, HeadRank)>,
    /// The rank of a child that no line names.
    others: HeadRank,
}

impl Declared {
    pub(super) fn new(rules: &RuleSet) -> Self {
        let mut tables: HashMap<Nonterminal, HeadTable> = HashMap::new();
        for line in &rules.heads {
            if let Some(Symbol::Nonterminal(parent)) = line.parent.find(rules) {
                tables
                    .entry(parent)
                    .or_insert_with(HeadTable::new)
                    .add(rules, line);
            }
        }
        Self(tables)
    }

    /// The rank of a child, if `parent` has lines.
    pub(super) fn rank(
        &self,
        lexicon: &Lexicon,
        parent: Nonterminal,
        child: Option<Symbol>,
    ) -> Option<HeadRank> {
        let table = self.0.get(&parent)?;
        let named = match child {
            Some(Symbol::Nonterminal(label)) => table.labels.get(&label).copied(),
            Some(Symbol::Terminal(input)) => table
                .words
                .iter()
                .find(|&&(word, _)| lexicon.matches(input, word))
                .map(|&(_, rank)| rank),
            None => None,
        };
        Some(named.unwrap_or(table.others))
    }
}

impl HeadTable {
    fn new() -> Self {
        Self {
            labels: HashMap::new(),
            words: Vec::new(),
            others: HeadRank {
                search: 0,
                side: Side::Left,
            },
        }
    }

    /// Each search takes the rank that the unnamed children had, and they move down by one.
    fn add(&mut self, rules: &RuleSet, line: &HeadLine) {
        self.others.side = line.side;
        for names in &line.searches {
            for symbol in names.iter().filter_map(|name| name.find(rules)) {
                match symbol {
                    Symbol::Nonterminal(label) => {
                        self.labels.entry(label).or_insert(self.others);
                    }
                    Symbol::Terminal(word) => self.words.push((word, self.others)),
                }
            }
            self.others.search += 1;
        }
    }
}

impl HeadName {
    /// The word, or the label that trees show, of this name. Labels must have been added to the rules.
    pub(crate) fn find(&self, rules: &RuleSet) -> Option<Symbol> {
        if self.is_word {
            return rules.find_word(&self.text).map(Symbol::from);
        }
        let symbol = rules.find_nonterminal(&self.text)?;
        rules.is_label(symbol).then_some(symbol.into())
    }
}
