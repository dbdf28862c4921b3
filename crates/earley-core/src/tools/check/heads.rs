//! Names on `%head` lines that can have no effect.

use hashbrown::{HashMap, HashSet};

use super::faults::MOST_HINTS;
use crate::grammar::Compiled;
use crate::support::Hints;
use crate::syntax::diagnostic::Problem;
use crate::syntax::notation::write;
use crate::syntax::rules::{HeadName, Nonterminal, Symbol};

fn warning(name: &HeadName, message: String) -> Problem {
    Problem::warning("head", name.span, message)
}

impl Compiled {
    /// The names that are no label or word of the grammar, each where it first stands.
    pub(super) fn unknown_head_names(&self) -> Vec<Problem> {
        let mut seen = HashSet::new();
        let unknown: Vec<&HeadName> = self
            .rules
            .heads
            .iter()
            .flat_map(|line| {
                [&line.parent]
                    .into_iter()
                    .chain(line.searches.iter().flatten())
            })
            .filter(|name| {
                name.find(&self.rules).is_none() && seen.insert((&name.text, name.is_word))
            })
            .collect();
        if unknown.is_empty() {
            return Vec::new();
        }
        let labels = self
            .rules
            .all_nonterminals()
            .filter(|&symbol| self.rules.is_label(symbol));
        let hints = Hints::new(labels.map(|label| self.rules.name(label)));
        let describe = |(count, name): (usize, &HeadName)| {
            let why = self.why_unknown(name, (count < MOST_HINTS).then_some(&hints));
            warning(
                name,
                format!("%head names {}, {why}", write::head_name(name)),
            )
        };
        unknown.into_iter().enumerate().map(describe).collect()
    }

    fn why_unknown(&self, name: &HeadName, hints: Option<&Hints<'_>>) -> String {
        let rules = &self.rules;
        if name.is_word {
            return "which is no word of the grammar".to_owned();
        }
        if let Some(hidden) = rules.nonterminals.find(&name.text) {
            return match rules.label(Nonterminal::new(hidden)) {
                Some(label) => format!(
                    "which trees show as {}; write that",
                    write::name(rules.name(label))
                ),
                None => "which is a helper, and makes no node in a tree".to_owned(),
            };
        }
        let as_word = HeadName {
            is_word: true,
            ..name.clone()
        };
        let hint = if as_word.find(rules).is_some() {
            format!("; for the word, write {}", write::head_name(&as_word))
        } else {
            hints
                .and_then(|hints| hints.did_you_mean(&name.text))
                .unwrap_or_default()
        };
        format!("which is no label of the grammar{hint}")
    }

    /// The labels and words that a line looks for among children that never have them.
    pub(super) fn idle_head_names(&self) -> Vec<Problem> {
        if self.rules.heads.is_empty() {
            return Vec::new();
        }
        let mut children_of: HashMap<Nonterminal, HashSet<Symbol>> = HashMap::new();
        let mut problems = Vec::new();
        for line in &self.rules.heads {
            let Some(Symbol::Nonterminal(parent)) = line.parent.find(&self.rules) else {
                continue;
            };
            let children = children_of
                .entry(parent)
                .or_insert_with(|| self.shown_children(self.labels().members(parent)));
            for name in line.searches.iter().flatten() {
                if name
                    .find(&self.rules)
                    .is_some_and(|child| !children.contains(&child))
                {
                    let message = format!(
                        "%head looks for {}, which is never a child of {}",
                        write::head_name(name),
                        write::head_name(&line.parent)
                    );
                    problems.push(warning(name, message));
                }
            }
        }
        problems
    }

    /// The labels and words that trees can show right under any of these symbols.
    fn shown_children(&self, parents: &[Nonterminal]) -> HashSet<Symbol> {
        let mut children = HashSet::new();
        let mut helpers = HashSet::new();
        let mut waiting = parents.to_vec();
        while let Some(parent) = waiting.pop() {
            for symbol in self
                .rules_of(parent)
                .flat_map(|rule| self.rules.symbols(rule))
            {
                if let Some(shown) = self.rules.shown(symbol) {
                    children.insert(shown);
                } else if helpers.insert(symbol) {
                    waiting.extend(symbol.nonterminal());
                }
            }
        }
        children
    }
}
