//! What the search for ambiguity found, in words.

use std::io::{self, Write};

use earley_forest::{LimitError, visible};

use super::witness::{Parting, Witness};
use super::{Ending, Finding};
use crate::remedy::{Face, Remedy};
use crate::wording::{self, plural};

impl Finding {
    /// Writes what `check --ambiguity` prints. The places of rules are given as in the file of this name.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write_text(&self, out: &mut impl Write, file: &str) -> io::Result<()> {
        self.write_text_for(out, file, Remedy::flag)
    }

    /// The same, with each setting called what `face` calls it.
    #[doc(hidden)]
    pub fn write_text_for(&self, out: &mut impl Write, file: &str, face: Face) -> io::Result<()> {
        let Some(witness) = &self.ambiguity else {
            return writeln!(out, "{}", self.how_far(face));
        };
        let Witness {
            sentence,
            count,
            trees,
            ..
        } = witness;
        let quoted = if sentence.is_empty() {
            "the empty sentence".to_owned()
        } else {
            format!("\"{}\"", visible(sentence))
        };
        writeln!(out, "Ambiguous: {quoted} has {}.", wording::trees(count))?;
        if witness.is_shortest {
            writeln!(out, "No shorter sentence is ambiguous.")?;
        } else {
            writeln!(
                out,
                "It was found at random, and may not be the shortest. {}",
                self.how_far(face)
            )?;
        }
        for tree in trees {
            writeln!(out, "  {}", visible(tree))?;
        }
        if let Some(cycle) = &witness.cycle {
            writeln!(out, "Trees can go round the cycle {}.", visible(cycle))?;
        }
        match &witness.parting {
            Some(parting) => write_parting(out, parting, file),
            None => Ok(()),
        }
    }

    fn how_far(&self, face: Face) -> String {
        if self.search_ended == Ending::NoMoreSentences && self.has_patterns {
            return "No sentence is ambiguous: all lengths were searched, with one word standing for all that match the same patterns.".to_owned();
        }
        if self.search_ended == Ending::NoMoreSentences {
            return "No sentence is ambiguous: the grammar has finitely many, and all were searched.".to_owned();
        }
        let cleared = match u64::try_from(self.searched_words) {
            Ok(tokens) => format!(
                "No sentence of up to {} is ambiguous.",
                plural(tokens, "token")
            ),
            Err(_) => "No sentence was searched.".to_owned(),
        };
        let rest = match self.limit {
            None => "Longer ones were not searched.".to_owned(),
            Some(LimitError::Time(timeout)) => format!(
                "The search stopped after {} s; {} raises that.",
                timeout.as_secs_f64(),
                face(Remedy::MoreTime)
            ),
            Some(LimitError::Memory(_)) => {
                format!(
                    "The search stopped at the limit on memory; {} raises that.",
                    face(Remedy::MoreMemory)
                )
            }
            Some(other) => format!("The search stopped because {other}."),
        };
        format!("{cleared} {rest}")
    }
}

fn write_parting(out: &mut impl Write, parting: &Parting, file: &str) -> io::Result<()> {
    let phrase = if parting.text.is_empty() {
        format!("an empty {}", parting.label)
    } else {
        format!("{} \"{}\"", parting.label, parting.text)
    };
    writeln!(out, "The trees differ at {}:", visible(&phrase))?;
    for way in &parting.ways {
        writeln!(out, "  {}", visible(&way.children))?;
        for rule in &way.rules {
            let place = rule
                .line
                .zip(rule.column)
                .map(|(line, column)| format!("{file}:{line}:{column}: "));
            writeln!(
                out,
                "    {}",
                visible(&(place.unwrap_or_default() + &rule.text))
            )?;
        }
    }
    Ok(())
}
