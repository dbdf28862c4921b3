//! Precision, recall and their kin, summed over sentences.

use std::collections::HashMap;
use std::io::{self, Write};

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::ScoredTree;
use crate::wording;

/// The gold tags of the words that are left out before spans are compared.
const PUNCTUATION: [&str; 5] = [",", ":", "``", "''", "."];

/// Labelled bracket scores. They serialise as `earley evaluate --format json` prints them.
///
/// ```
/// use earley_study::{ScoredTree, Scores};
///
/// let (trees, _) = ScoredTree::read("(S (N we) (VP (V saw) (N owls))) (S (N we) (V saw) (N owls))".as_bytes(), None)?;
/// let mut scores = Scores::default();
/// scores.add(&trees[0], Some(&trees[1]));
/// assert_eq!((scores.precision(), scores.recall()), (1.0, 0.5));
/// # Ok::<(), earley_study::GrammarError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Scores {
    sentences: u64,
    parsed: u64,
    exact: u64,
    gold_brackets: u64,
    parsed_brackets: u64,
    matched_brackets: u64,
    words: u64,
    right_tags: u64,
}

/// How often each bracket stands in a tree. `positions` gives each position's number once punctuation is left out.
fn brackets<'a>(
    tree: &'a ScoredTree,
    positions: &[usize],
) -> HashMap<(&'a str, usize, usize), u64> {
    let mut brackets = HashMap::new();
    for (label, span) in &tree.phrases {
        let label = if label == "PRT" { "ADVP" } else { label };
        if positions[span.start] < positions[span.end] {
            *brackets
                .entry((label, positions[span.start], positions[span.end]))
                .or_default() += 1;
        }
    }
    brackets
}

fn ratio(part: u64, whole: u64) -> f64 {
    if whole == 0 {
        0.0
    } else {
        part as f64 / whole as f64
    }
}

impl Scores {
    /// Adds a sentence. Having no parse counts against recall, and so does a parse with another number of words.
    pub fn add(&mut self, gold: &ScoredTree, parse: Option<&ScoredTree>) {
        let is_scored: Vec<bool> = gold
            .tags
            .iter()
            .map(|tag| !PUNCTUATION.contains(&tag.as_str()))
            .collect();
        let mut positions = vec![0];
        for (position, &is_scored) in is_scored.iter().enumerate() {
            positions.push(positions[position] + usize::from(is_scored));
        }
        let wanted = brackets(gold, &positions);
        self.sentences += 1;
        self.gold_brackets += wanted.values().sum::<u64>();
        let Some(parse) = parse.filter(|parse| parse.words.len() == gold.words.len()) else {
            return;
        };
        let found = brackets(parse, &positions);
        self.parsed += 1;
        self.exact += u64::from(found == wanted);
        for (bracket, &times) in &found {
            self.parsed_brackets += times;
            self.matched_brackets += times.min(wanted.get(bracket).copied().unwrap_or(0));
        }
        for position in (0..is_scored.len()).filter(|&position| is_scored[position]) {
            self.words += 1;
            self.right_tags += u64::from(gold.tags[position] == parse.tags[position]);
        }
    }

    /// The share of the parses' brackets that the gold trees have.
    pub fn precision(&self) -> f64 {
        ratio(self.matched_brackets, self.parsed_brackets)
    }

    /// The share of the gold trees' brackets that the parses have.
    pub fn recall(&self) -> f64 {
        ratio(self.matched_brackets, self.gold_brackets)
    }

    /// The harmonic mean of the two.
    pub fn f1(&self) -> f64 {
        ratio(
            2 * self.matched_brackets,
            self.parsed_brackets + self.gold_brackets,
        )
    }

    /// The share of all sentences whose parse has exactly the gold brackets.
    pub fn exact(&self) -> f64 {
        ratio(self.exact, self.sentences)
    }

    /// The share of right tags, among the words of the parsed sentences that are not punctuation.
    pub fn tagging(&self) -> f64 {
        ratio(self.right_tags, self.words)
    }

    fn shares(&self) -> [(&'static str, f64); 5] {
        [
            ("precision", self.precision()),
            ("recall", self.recall()),
            ("f1", self.f1()),
            ("exact", self.exact()),
            ("tagging", self.tagging()),
        ]
    }

    /// Writes what `earley evaluate` does.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let mut rows = vec![
            vec!["Sentences".to_owned(), self.sentences.to_string()],
            vec!["Parsed".to_owned(), self.parsed.to_string()],
        ];
        for (title, (_, share)) in ["Precision", "Recall", "F1", "Exact", "Tagging"]
            .into_iter()
            .zip(self.shares())
        {
            rows.push(vec![title.to_owned(), format!("{:.2}%", 100.0 * share)]);
        }
        wording::table(out, "", &rows, &[false, true])
    }
}

impl Serialize for Scores {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut scores = serializer.serialize_struct("Scores", 2 + self.shares().len())?;
        scores.serialize_field("sentences", &self.sentences)?;
        scores.serialize_field("parsed", &self.parsed)?;
        for (name, share) in self.shares() {
            scores.serialize_field(name, &share)?;
        }
        scores.end()
    }
}
