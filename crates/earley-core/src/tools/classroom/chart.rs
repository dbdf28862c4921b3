use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use crate::limits::Budget;

/// What made a [`State`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Operation {
    /// It seeds the first set.
    Start,
    /// A state awaits its left side.
    Predict,
    /// A word was read.
    Scan,
    /// A constituent was finished.
    Complete,
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Start => "start",
            Self::Predict => "predict",
            Self::Scan => "scan",
            Self::Complete => "complete",
        })
    }
}

/// A dotted rule over a span. It displays as the dotted rule.
#[derive(Clone, Debug, Serialize)]
pub struct State {
    pub(super) id: usize,
    pub(super) lhs: String,
    #[serde(serialize_with = "as_slice")]
    pub(super) rhs: Arc<[String]>,
    pub(super) dot: usize,
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) operation: Operation,
    pub(super) sources: Vec<Vec<usize>>,
    pub(super) finished: bool,
    pub(super) used: bool,
}

fn as_slice<S: Serializer>(pieces: &Arc<[String]>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(pieces.iter())
}

impl State {
    /// Its number, counted from 0 through all the sets.
    pub fn id(&self) -> usize {
        self.id
    }

    /// The rule's left side.
    pub fn lhs(&self) -> &str {
        &self.lhs
    }

    /// The rule's symbols as written: words in quotes, with any brackets and operators that touch them.
    pub fn rhs(&self) -> &[String] {
        &self.rhs
    }

    /// How many of [`rhs`](Self::rhs) stand before the dot.
    pub fn dot(&self) -> usize {
        self.dot
    }

    /// The tokens that it covers.
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// What made it.
    pub fn operation(&self) -> Operation {
        self.operation
    }

    /// Each way that it was made: for a completion the state that waited and the one that finished, and for a
    /// prediction or a scan the state that asked.
    pub fn sources(&self) -> &[Vec<usize>] {
        &self.sources
    }

    /// Whether its rule may end at the dot.
    pub fn is_finished(&self) -> bool {
        self.finished
    }

    /// Whether a parse of the whole sentence uses it.
    pub fn is_used(&self) -> bool {
        self.used
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, after) = self.rhs.split_at(self.dot);
        write!(f, "{} →", self.lhs)?;
        for piece in before {
            write!(f, " {piece}")?;
        }
        f.write_str(" •")?;
        for piece in after {
            write!(f, " {piece}")?;
        }
        Ok(())
    }
}

/// Earley's chart for one sentence, whether it parses or not.
#[derive(Clone, Debug, Serialize)]
pub struct TextbookChart {
    pub(super) accepted: bool,
    pub(super) sets: Vec<Vec<State>>,
    #[serde(skip)]
    pub(super) budget: Budget,
}

impl TextbookChart {
    /// What is left of the sentence's limits, with the clock running.
    #[doc(hidden)]
    pub fn budget(&self) -> Budget {
        let mut budget = self.budget.clone();
        budget.resume();
        budget
    }
    /// The states that end at each position.
    pub fn sets(&self) -> &[Vec<State>] {
        &self.sets
    }

    /// Whether a finished start symbol spans the sentence.
    pub fn is_accepted(&self) -> bool {
        self.accepted
    }
}
