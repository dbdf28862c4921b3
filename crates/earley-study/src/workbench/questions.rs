//! What the page can ask about a grammar.

use serde::Deserialize;

/// A question, as the page posts it. A `grammar` is the id that compiling gave.
#[derive(Debug, Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
#[expect(
    missing_docs,
    reason = "the page is the only caller, and the fields are named for what they hold"
)]
pub enum Question {
    /// Reads a grammar, and reports its faults.
    Compile { text: String },
    /// Counts the trees of each line of a test file.
    Count { grammar: String, lines: Vec<String> },
    /// Narrows a forest, and shows the tree with this number, or one drawn with the seed.
    Explore {
        grammar: String,
        sentence: String,
        decisions: Vec<Decision>,
        number: String,
        seed: Option<u64>,
    },
    /// Looks for an ambiguous sentence.
    Ambiguity { grammar: String },
    /// Lists the shortest sentences.
    Sentences { grammar: String },
    /// Makes the textbook's chart.
    Chart {
        grammar: String,
        sentence: String,
        scans_words: bool,
    },
}

/// A yes or a no to a phrase. No label means any phrase.
#[derive(Debug, Deserialize)]
pub struct Decision {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) label: Option<String>,
    pub(super) is_yes: bool,
}
