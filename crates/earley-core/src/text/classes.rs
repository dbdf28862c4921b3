//! Finds the terminal for a character, in a grammar of characters.
//!
//! The ends of the grammar's ranges cut Unicode into stretches whose characters all match the same terminals. So the
//! cost follows the number of ranges, and not their size.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::overlaps::Overlaps;
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::rules::{Pattern, RuleSet, Terminal};

/// The most pairs of a stretch and a terminal that matches it.
const MOST_MATCHES: usize = 5_000_000;

pub(super) struct Classes {
    /// The first code point of each stretch, and the terminal of its characters.
    stretches: Vec<(u32, Option<Terminal>)>,
}

impl Classes {
    pub(super) fn new(rules: &RuleSet, overlaps: &mut Overlaps) -> Result<Self, Problem> {
        // Each range switches its terminal on at its start, and off after its end.
        let mut switches: Vec<(u32, Terminal)> = Vec::new();
        let mut add_range = |terminal, first: char, last: char| {
            switches.extend([(first.into(), terminal), (u32::from(last) + 1, terminal)])
        };
        for (terminal, word) in rules.words() {
            let character = word.chars().next().unwrap_or_default();
            add_range(terminal, character, character);
        }
        for (terminal, pattern) in &rules.patterns {
            if let Pattern::Class(class) = pattern {
                for range in class.iter() {
                    add_range(*terminal, range.start(), range.end());
                }
            }
        }
        switches.sort_unstable();

        let mut stretches = vec![(0, None)];
        let mut matching = BTreeSet::new();
        let mut matches = 0;
        for together in switches.chunk_by(|a, b| a.0 == b.0) {
            for &(_, terminal) in together {
                if !matching.remove(&terminal) {
                    matching.insert(terminal);
                }
            }
            matches += matching.len();
            if matches > MOST_MATCHES {
                return Err(Problem::error(
                    "too-large",
                    Span::NOWHERE,
                    "the grammar has too many classes that overlap",
                ));
            }
            stretches.push((
                together[0].0,
                overlaps.add(matching.iter().copied().collect()),
            ));
        }
        Ok(Self { stretches })
    }

    #[inline]
    pub(super) fn find(&self, character: char) -> Option<Terminal> {
        let after = self
            .stretches
            .partition_point(|&(start, _)| start <= character.into());
        self.stretches[after - 1].1
    }

    /// Each stretch that some terminal matches.
    pub(super) fn ranges(&self) -> Vec<(Terminal, RangeInclusive<char>)> {
        let mut ranges = Vec::new();
        // Nothing matches the last stretch, which starts after the last range.
        for pair in self.stretches.windows(2) {
            if let [(first, Some(terminal)), (end, _)] = *pair
                && let Some(class) = crate::syntax::rules::pattern::code_points(first, end - 1)
            {
                ranges.extend(
                    class
                        .iter()
                        .map(|range| (terminal, range.start()..=range.end())),
                );
            }
        }
        ranges
    }
}
