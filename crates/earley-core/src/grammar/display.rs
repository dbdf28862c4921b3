//! A grammar as text that reads back as the same grammar.

use std::fmt;

use super::Grammar;
use crate::syntax::features::FeatureRules;
use crate::syntax::notation::write::{head_line, is_ordinary_name, name, pieces, quoted, symbol};
use crate::syntax::notation::{Notation, is_plainly_a_pattern};
use crate::syntax::rules::Symbol;

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(features) = &self.compiled.features {
            return self.write_with_features(f, features);
        }
        let rules = &self.compiled.rules;
        let quotes_words = rules.is_of_characters || rules.words().next().is_some();
        // A bare name with no rule may read back as something else: as a word if no word is quoted, `2` as a weight,
        // and `E'` as an `E` before a quote.
        let needs_brackets = |symbol: Symbol| {
            (!quotes_words || !is_ordinary_name(rules.name(symbol)))
                && symbol
                    .nonterminal()
                    .is_some_and(|symbol| self.compiled.by_lhs.of(symbol.index()).is_empty())
        };
        let show = |part: Symbol| match symbol(rules, part) {
            shown if needs_brackets(part) && !shown.starts_with('<') => {
                format!("<{}>", shown.replace('>', "\\>"))
            }
            // There, too, `/a/` would read back as a word.
            shown
                if !quotes_words
                    && part.nonterminal().is_none()
                    && !is_plainly_a_pattern(&shown) =>
            {
                format!("/(?:){}", &shown[1..])
            }
            shown => shown,
        };
        writeln!(f, "%start {}", name(rules.name(self.start())))?;
        self.write_directives(f)?;
        self.write_precedence(f)?;
        self.write_heads(f)?;
        for rule in &rules.rules {
            write!(f, "{} ->", name(rules.name(rule.lhs)))?;
            for piece in pieces(rules.body(rule), show).iter() {
                write!(f, " {piece}")?;
            }
            if let Some(&operator) = rules.precedence.of_rules.get(&rule.number) {
                write!(f, " %prec {}", rules.precedence.operators[operator].written)?;
            }
            match self.weights.of_rule(rule.number) {
                Some(weight) => writeln!(f, " [{weight}]")?,
                None => writeln!(f)?,
            }
        }
        Ok(())
    }
}

impl Grammar {
    fn write_with_features(
        &self,
        f: &mut fmt::Formatter<'_>,
        features: &FeatureRules,
    ) -> fmt::Result {
        if self.notation() != Notation::Standard {
            writeln!(f, "%start {}", features.start_text)?;
            self.write_directives(f)?;
            for rule in self.rules() {
                writeln!(f, "{rule}")?;
            }
            return Ok(());
        }
        f.write_str(&self.compiled.source.text)?;
        match &features.start_override {
            Some(start) => writeln!(f, "\n%start {start}"),
            None => Ok(()),
        }
    }

    fn write_precedence(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let precedence = &self.compiled.rules.precedence;
        for line in precedence
            .operators
            .chunk_by(|first, second| first.level == second.level)
        {
            write!(f, "%{}", precedence.levels[line[0].level].keyword())?;
            for operator in line {
                write!(f, " {}", operator.written)?;
            }
            writeln!(f)?;
        }
        Ok(())
    }

    fn write_heads(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = &self.compiled.rules.heads;
        if !lines.is_empty() {
            writeln!(
                f,
                "# A phrase's head is the first child, from that side, with the earliest of these names."
            )?;
        }
        lines
            .iter()
            .try_for_each(|line| writeln!(f, "{}", head_line(line)))
    }

    /// Each comes with a comment, because a reader of the file may never have met it.
    fn write_directives(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let directives = &self.compiled.rules.directives;
        if self.is_of_characters() {
            writeln!(
                f,
                "%characters  # Every character of a sentence is a token, spaces too."
            )?;
        }
        if let Some(sign) = &directives.annotation {
            writeln!(
                f,
                "%annotation {}  # Trees show a name only up to this sign.",
                quoted(sign)
            )?;
        }
        if let Some(sign) = &directives.helper {
            writeln!(
                f,
                "%helper {}  # A name that starts with this sign makes no node in a tree.",
                quoted(sign)
            )?;
        }
        if directives.has_shapes {
            writeln!(
                f,
                "%shapes  # An unknown word is read as its shape and ending, such as '<lower-ing>'."
            )?;
        }
        if let Some(symbol) = directives.fallback {
            writeln!(
                f,
                "%fallback {}  # The start symbol for a sentence that has no other parse.",
                name(self.name(symbol))
            )?;
        }
        Ok(())
    }
}
