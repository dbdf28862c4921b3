//! A sentence's attachments in words: a line for each preposition.

use std::collections::HashMap;
use std::io::{self, Write};

use earley_forest::{Attaching, percent};

use super::{ROUNDING, Sites, total_probability};
use crate::wording;

impl Sites {
    /// Writes the lines that `earley attachments` prints below a sentence.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        if self.words.is_empty() {
            let labels = self.labels.join(" or ");
            return if self.has_phrases {
                writeln!(out, "  no site of any {labels} is that probable")
            } else {
                writeln!(out, "  no {labels} with a likely site")
            };
        }
        let mut times: HashMap<&str, usize> = HashMap::new();
        for token in self.tokens.iter() {
            *times.entry(token).or_default() += 1;
        }
        let is_repeated = |word: &str| times.get(word).is_some_and(|&times| times > 1);
        let rows: Vec<Vec<String>> = self
            .words
            .iter()
            .map(|word| {
                let sites = sites(word, is_repeated) + &self.other_readings(word);
                vec![self.phrase(word), "->".to_owned(), sites]
            })
            .collect();
        wording::table(out, "  ", &rows, &[])
    }

    /// The share of the readings in which the word heads no such phrase, so that a line with all its sites adds up.
    fn other_readings(&self, word: &Attaching) -> String {
        let rest = 1.0 - total_probability(word);
        if !self.has_every_site || rest < ROUNDING {
            return String::new();
        }
        format!("; no {} {}", word.label(), percent(rest))
    }

    /// The phrase in brief: `with … telescope`.
    fn phrase(&self, word: &Attaching) -> String {
        let mut phrase = word.word().to_owned();
        if let Some(object) = word.object() {
            phrase = format!("{phrase} … {object}");
        }
        if self.labels.len() > 1 {
            phrase = format!("{} {phrase}", word.label());
        }
        phrase
    }
}

/// A site has its position beside it if the word alone does not say which it is.
fn sites(word: &Attaching, is_repeated: impl Fn(&str) -> bool) -> String {
    let mut sites = Vec::new();
    for site in word.sites() {
        let place = if is_repeated(site.word()) {
            format!(", word {}", site.position())
        } else {
            String::new()
        };
        let share = percent(site.probability());
        sites.push(format!("{} ({}{place}) {share}", site.word(), site.label()));
    }
    sites.join(", ")
}
