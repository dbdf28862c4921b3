//! What the page is told. Each type serialises as the object that its script reads.

use earley_forest::classroom::State;
use earley_forest::{Count, Diagnostic, DrawnPhrase, Severity, Tokens};
use serde::Serialize;

use crate::ambiguous::Finding;
use crate::explore::Exploration;
use crate::problem::Problem;

/// The answer to a [`Question`](super::Question).
#[derive(Debug, Serialize)]
pub struct Answer(pub(super) Reply);

/// Why a question has no answer.
#[derive(Debug)]
pub enum Refusal {
    /// The grammar has dropped out of the cache, and must be sent again.
    NoSuchGrammar,
    /// The reason, for the user to read.
    Because(String),
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub(super) enum Reply {
    Compiled(Compiled),
    Counts(Vec<Counted>),
    Explored(Box<Explored>),
    Drawn(Drawn),
    Decoded {
        text: String,
    },
    Ambiguity(Box<Finding>),
    Sentences {
        sentences: Vec<String>,
        has_more: bool,
    },
    Chart {
        tokens: Tokens,
        accepted: bool,
        states: Vec<State>,
    },
}

#[derive(Debug, Serialize)]
pub(super) struct Compiled {
    /// A grammar with an error has no id and no figures.
    pub(super) id: Option<String>,
    pub(super) diagnostics: Vec<Remark>,
    #[serde(flatten)]
    pub(super) figures: Option<Figures>,
}

#[derive(Debug, Serialize)]
pub(super) struct Figures {
    pub(super) rules: usize,
    pub(super) words: usize,
    /// What the command needs to read a sentence as the workbench does.
    pub(super) flags: Vec<String>,
    pub(super) notation: String,
    pub(super) keeps_spaces: bool,
    /// The name of the model that stands in for a grammar.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) model: Option<String>,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub(super) enum Remark {
    OnText {
        #[serde(flatten)]
        diagnostic: Diagnostic,
        /// How many characters the editor is to mark.
        length: Option<usize>,
    },
    OnOptions {
        severity: Severity,
        message: String,
    },
}

/// One line of a test file.
#[derive(Debug, Serialize)]
pub(super) struct Counted {
    pub(super) sentence: String,
    pub(super) expected: Option<Count>,
    /// A plain sentence that parses has none, since it needs no tick.
    pub(super) passed: Option<bool>,
    pub(super) count: Option<Count>,
    pub(super) error: Option<Problem>,
}

#[derive(Debug, Serialize)]
pub(super) struct Explored {
    pub(super) tokens: Tokens,
    pub(super) error: Option<Problem>,
    pub(super) found: Option<Exploration>,
    /// For a sentence with no parse, a picture of the phrases that cover it.
    pub(super) fragments: Option<String>,
}

/// A picture of a sentence, or why there is none.
#[derive(Debug, Serialize)]
pub(super) struct Drawn {
    pub(super) tokens: Tokens,
    pub(super) error: Option<Problem>,
    #[serde(flatten)]
    pub(super) picture: Option<Picture>,
}

#[derive(Debug, Serialize)]
pub(super) struct Picture {
    /// The number of trees that fit the decisions.
    pub(super) count: Count,
    pub(super) svg: Option<String>,
    /// How to read it, and what it leaves out.
    pub(super) caption: String,
    /// Those of a forest, in the order of their labels.
    pub(super) phrases: Vec<DrawnPhrase>,
}
