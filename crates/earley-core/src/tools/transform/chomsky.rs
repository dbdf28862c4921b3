//! Chomsky normal form. Rules are split before empty ones are removed, which keeps the growth quadratic.

use hashbrown::HashMap;

use super::plain::{Plain, Rhs};
use crate::syntax::diagnostic::GrammarError;
use crate::syntax::rules::{Nonterminal, Symbol};

impl Plain {
    pub(crate) fn make_chomsky(&mut self) -> Result<(), GrammarError> {
        self.tidy();
        self.name_words();
        self.binarise(|_| true);
        self.remove_empties();
        self.remove_unit_rules()?;
        self.tidy();
        Ok(())
    }

    /// Gives each word inside a longer rule a non-terminal, named after it in capitals.
    fn name_words(&mut self) {
        let mut named: HashMap<Symbol, Nonterminal> = HashMap::new();
        for lhs in 0..self.rules.len() {
            let mut rules = std::mem::take(&mut self.rules[lhs]);
            for word in rules
                .iter_mut()
                .filter(|rhs| rhs.len() > 1)
                .flatten()
                .filter(|symbol| symbol.nonterminal().is_none())
            {
                let helper = named.entry(*word).or_insert_with(|| {
                    let letters: String = self
                        .name(*word)
                        .chars()
                        .filter(|character| character.is_alphanumeric())
                        .flat_map(char::to_uppercase)
                        .collect();
                    let name = match *word {
                        Symbol::Terminal(terminal)
                            if self.source.compiled.rules.pattern(terminal).is_some() =>
                        {
                            "PATTERN"
                        }
                        _ if letters.is_empty() => "SIGN",
                        _ => &letters,
                    };
                    self.define(name, vec![vec![*word]])
                });
                *word = (*helper).into();
            }
            self.rules[lhs] = rules;
        }
    }

    fn remove_unit_rules(&mut self) -> Result<(), GrammarError> {
        let is_unit = |rhs: &Rhs| matches!(rhs[..], [Symbol::Nonterminal(_)]);
        let units = self.relation(|rhs| if rhs.len() == 1 { rhs } else { &[] });
        // A symbol that only unit rules use will be left unreachable, so it need not be filled.
        let mut is_needed = vec![false; self.rules.len()];
        let children = self
            .all_rules()
            .filter(|rule| rule.1.len() > 1)
            .flat_map(|rule| rule.1)
            .filter_map(|symbol| symbol.nonterminal());
        for symbol in children.chain([self.start]) {
            is_needed[symbol.index()] = true;
        }
        let mut rewritten = vec![Vec::new(); self.rules.len()];
        let mut size = 0;
        for lhs in (0..self.rules.len()).filter(|&lhs| is_needed[lhs]) {
            let below = units
                .reached(Nonterminal::new(lhs as u32))
                .flat_map(|symbol| &self.rules[symbol.index()]);
            rewritten[lhs] = below.filter(|rhs| !is_unit(rhs)).cloned().collect();
            size += rewritten[lhs].len();
            Self::check_size(size)?;
        }
        self.rules = rewritten;
        Ok(())
    }
}
