//! A grammar as text that reads back as the same grammar.

use std::fmt;

use super::Grammar;
use crate::notation::write::{name, pieces, symbol};
use crate::rules::Symbol;

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.has_features() {
            // Only the reader makes feature grammars, so there is always a text.
            f.write_str(&self.compiled.source.text)?;
            if let Some(features) = &self.compiled.features
                && let Some(start) = &features.start_override
            {
                writeln!(f, "\n%start {start}")?;
            }
            return Ok(());
        }
        let rules = &self.compiled.rules;
        // Where no word is quoted, a bare name with no rule would read back as a word.
        let needs_brackets = |symbol: Symbol| {
            rules.terminals.len() == 0
                && symbol
                    .nonterminal()
                    .is_some_and(|symbol| self.compiled.by_lhs.of(symbol.index()).is_empty())
        };
        let show = |part: Symbol| match symbol(rules, part) {
            shown if needs_brackets(part) && !shown.starts_with('<') => {
                format!("<{}>", shown.replace('>', "\\>"))
            }
            shown => shown,
        };
        writeln!(f, "%start {}", name(rules.name(self.start())))?;
        for rule in &rules.rules {
            write!(f, "{} ->", name(rules.name(rule.lhs)))?;
            for piece in pieces(rules.body(rule), show).iter() {
                write!(f, " {piece}")?;
            }
            match self.weights.of_rule(rule.number) {
                Some(weight) => writeln!(f, " [{weight}]")?,
                None => writeln!(f)?,
            }
        }
        Ok(())
    }
}
