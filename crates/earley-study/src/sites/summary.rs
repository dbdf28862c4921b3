//! How the phrases of many sentences divide between verbs and nouns, and how many are in doubt.

use std::collections::BTreeMap;
use std::fmt;

use earley_forest::{Attaching, WordClass, percent};
use serde::{Deserialize, Serialize};

use super::{reaches, total_probability};
use crate::wording::plural;

/// A word is in doubt if its likeliest site is less probable than this.
const SURE: f64 = 0.9;

/// The totals of [`Sites`](super::Sites) over some sentences. It displays as the end of `earley attachments`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SiteSummary {
    sentences: u64,
    by_label: BTreeMap<String, Totals>,
    tolerance: f64,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Totals {
    words: u64,
    in_doubt: u64,
    /// Each word is divided between verbs, nouns and other words by the probabilities of its sites.
    to_verbs: f64,
    to_nouns: f64,
}

impl SiteSummary {
    pub(super) fn of<'a>(words: impl Iterator<Item = &'a Attaching>, tolerance: f64) -> Self {
        let mut by_label: BTreeMap<String, Totals> = BTreeMap::new();
        for word in words {
            let totals = by_label.entry(word.label().to_owned()).or_default();
            totals.words += 1;
            totals.in_doubt += u64::from(Self::is_in_doubt(word));
            let all = total_probability(word);
            for site in word.sites() {
                match site.class() {
                    WordClass::Verb => totals.to_verbs += site.probability() / all,
                    WordClass::Noun => totals.to_nouns += site.probability() / all,
                    WordClass::Other => {}
                }
            }
        }
        Self {
            sentences: 1,
            by_label,
            tolerance,
        }
    }

    pub(crate) fn is_in_doubt(word: &Attaching) -> bool {
        let likeliest = word.sites().first();
        likeliest.is_none_or(|site| !reaches(site.probability(), SURE))
    }

    /// Adds the totals of more sentences.
    pub fn add(&mut self, other: &Self) {
        self.sentences += other.sentences;
        self.tolerance = self.tolerance.max(other.tolerance);
        for (label, added) in &other.by_label {
            let totals = self.by_label.entry(label.clone()).or_default();
            totals.words += added.words;
            totals.in_doubt += added.in_doubt;
            totals.to_verbs += added.to_verbs;
            totals.to_nouns += added.to_nouns;
        }
    }
}

impl fmt::Display for SiteSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sentences = plural(self.sentences, "parsed sentence");
        if self.by_label.is_empty() {
            writeln!(f, "No likely attachments in {sentences}.")?;
        }
        for (label, totals) in &self.by_label {
            let words = match label.as_str() {
                "PP" => plural(totals.words, "preposition"),
                _ => plural(totals.words, &format!("{label} phrase")),
            };
            let share = |part: f64| part / totals.words as f64;
            let [to_verbs, to_nouns] = [totals.to_verbs, totals.to_nouns].map(share);
            write!(f, "{words} in {sentences}: ")?;
            write!(f, "{} attach to verbs, ", percent(to_verbs))?;
            write!(f, "{} to nouns", percent(to_nouns))?;
            if !reaches(to_verbs + to_nouns, 1.0) {
                write!(f, ", {} to other words", percent(1.0 - to_verbs - to_nouns))?;
            }
            writeln!(f, ".")?;
            let verb = if totals.in_doubt == 1 { "is" } else { "are" };
            let sure = percent(SURE);
            writeln!(
                f,
                "{} {verb} in doubt, with no site of {sure} or more.",
                totals.in_doubt
            )?;
        }
        if self.tolerance > 0.0 {
            // Rounded up to a power of ten, so that the claim holds.
            let decimals = (-self.tolerance.log10()).floor().clamp(0.0, 12.0) as usize;
            let bound = 10f64.powi(-(decimals as i32));
            writeln!(
                f,
                "Very improbable trees were left out, which changes no probability by more than {bound:.decimals$}."
            )?;
        }
        Ok(())
    }
}
