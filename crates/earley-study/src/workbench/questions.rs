//! What the page can ask about a grammar.

use earley_forest::Fold;
use serde::Deserialize;

/// A question, as the page posts it. A `grammar` is the id that compiling gave.
#[derive(Debug, Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
#[expect(
    missing_docs,
    reason = "the page is the only caller, and the fields are named for what they hold"
)]
pub enum Question {
    /// Reads a grammar, and reports its faults. That of a guest is an example or came in a link, so the options for reading the
    /// user's own grammar do not apply.
    Compile {
        text: String,
        #[serde(default)]
        is_guest: bool,
    },
    /// Turns the bytes of a file that the user has opened into text.
    Decode { bytes: Vec<u8> },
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
    /// Narrows a forest, and draws it or its attachments. A forest is made to fit `room`, a width and a height, if it can be.
    Draw {
        grammar: String,
        sentence: String,
        decisions: Vec<Decision>,
        view: View,
        room: Option<[f64; 2]>,
        #[serde(default)]
        folds: Vec<Fold>,
    },
    /// Looks for an ambiguous sentence, for at most so long.
    Ambiguity {
        grammar: String,
        milliseconds: Option<u64>,
    },
    /// Lists the shortest sentences.
    Sentences { grammar: String },
    /// Makes the textbook's chart.
    Chart {
        grammar: String,
        sentence: String,
        scans_words: bool,
    },
}

/// A picture of all the trees at once.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum View {
    Forest,
    Attachments,
}

/// A yes or a no to a phrase. No label means any phrase.
#[derive(Debug, Deserialize)]
pub struct Decision {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) label: Option<String>,
    pub(super) is_yes: bool,
}
