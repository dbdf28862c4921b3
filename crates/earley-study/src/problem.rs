//! Why a sentence has no answer.

use std::sync::{Arc, OnceLock};

use earley_forest::{Error, Failure, Grammar, LimitError, Sentence};
use serde::Serialize;

use crate::remedy::{Face, Remedy, with_advice};

/// How the work on a sentence ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It was answered.
    #[default]
    Ok,
    /// It has no parse.
    NoParse,
    /// It has no parse, and a word that the grammar lacks.
    UnknownWord,
    /// It passed a limit.
    Limit,
    /// The line makes no sense, or what was asked has no answer for it.
    Refused,
}

impl Status {
    /// The status of a sentence that has this problem, or none.
    pub fn of(problem: Option<&Problem>) -> Self {
        problem.map_or(Self::Ok, Problem::status)
    }

    /// Its name in JSON and CSV.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::NoParse => "no-parse",
            Self::UnknownWord => "unknown-word",
            Self::Limit => "limit",
            Self::Refused => "refused",
        }
    }
}

/// Why a sentence has no answer, in the command's words. It serialises as a record's `error`.
#[derive(Clone, Debug, Serialize, thiserror::Error)]
#[error("{message}")]
pub struct Problem {
    #[serde(skip)]
    status: Status,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    position: Option<usize>,
    #[serde(
        skip_serializing_if = "Option::is_none",
        serialize_with = "expected_names"
    )]
    expected: Option<Arc<Expected>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unknown: Vec<String>,
    #[serde(skip)]
    limit: Option<LimitError>,
    #[serde(skip)]
    advice: Option<Box<Advice>>,
}

/// The parts of a message that ends with advice.
#[derive(Clone, Debug)]
struct Advice {
    reason: String,
    remedies: Vec<Remedy>,
}

/// What could have stood where a parse stopped. There may be thousands of names, so they are made only when asked for.
#[derive(Debug)]
struct Expected {
    grammar: Grammar,
    failure: Failure,
    names: OnceLock<Vec<String>>,
}

impl Expected {
    fn names(&self) -> &[String] {
        self.names.get_or_init(|| {
            self.failure
                .expected()
                .iter()
                .map(|&symbol| self.grammar.name(symbol).to_owned())
                .collect()
        })
    }
}

fn expected_names<S: serde::Serializer>(
    expected: &Option<Arc<Expected>>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(expected.iter().flat_map(|expected| expected.names()))
}

impl Problem {
    /// A problem of the caller's own.
    pub fn new(status: Status, message: impl Into<String>) -> Self {
        Self {
            status,
            message: message.into(),
            position: None,
            expected: None,
            unknown: Vec::new(),
            limit: None,
            advice: None,
        }
    }

    /// Without `failure`, nobody will read the reason, and only the status is worked out.
    pub(crate) fn no_parse(
        grammar: &Grammar,
        sentence: &Sentence,
        failure: Option<Failure>,
    ) -> Self {
        let unknown = sentence.unknown();
        let status = if unknown.is_empty() {
            Status::NoParse
        } else {
            Status::UnknownWord
        };
        let Some(failure) = failure else {
            return Self::new(status, "");
        };
        let failure = failure.of_sentence(sentence);
        let message = if unknown.is_empty() {
            format!("no parse: {failure}")
        } else {
            failure.to_string()
        };
        Self {
            position: Some(failure.position()),
            expected: Some(Arc::new(Expected {
                grammar: grammar.clone(),
                failure,
                names: OnceLock::new(),
            })),
            unknown: unknown.to_vec(),
            ..Self::new(status, message)
        }
    }

    pub(crate) fn none_fits() -> Self {
        Self::new(
            Status::NoParse,
            "no parse: the sentence has trees, but none fits its marks",
        )
    }

    /// The same problem, with advice at the end of its message. Any one of the remedies may be enough.
    pub(crate) fn with_remedies(self, remedies: &[Remedy]) -> Self {
        Self {
            message: with_advice(&self.message, remedies, Remedy::flag),
            advice: Some(Box::new(Advice {
                reason: self.message,
                remedies: remedies.to_vec(),
            })),
            ..self
        }
    }

    /// The message, with each setting called what `face` calls it.
    #[doc(hidden)]
    pub fn message_for(&self, face: Face) -> String {
        match &self.advice {
            Some(advice) => with_advice(&advice.reason, &advice.remedies, face),
            None => self.message.clone(),
        }
    }

    /// Its kind.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether a picture would have more nodes than were allowed.
    pub(crate) fn is_of_size(&self) -> bool {
        self.status == Status::Limit && self.limit.is_none()
    }

    /// Whether it is an answer in itself: the sentence has no parse, so its count is 0.
    pub fn is_answer(&self) -> bool {
        matches!(self.status, Status::NoParse | Status::UnknownWord)
    }

    /// The reason in words.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The position at which the parse stopped, or of a bracket that makes no sense.
    pub fn position(&self) -> Option<usize> {
        self.position
    }

    /// The parts of speech and words that could have stood at that position.
    pub fn expected(&self) -> &[String] {
        self.expected.as_deref().map_or(&[], Expected::names)
    }

    /// The words that the grammar lacks.
    pub fn unknown(&self) -> &[String] {
        &self.unknown
    }

    /// The limit on memory or time that was passed, if one was.
    pub fn limit(&self) -> Option<LimitError> {
        self.limit
    }
}

impl From<LimitError> for Problem {
    fn from(limit: LimitError) -> Self {
        let remedies: &[Remedy] = match limit {
            LimitError::Memory(_) => &[Remedy::MoreMemory],
            LimitError::Time(_) => &[Remedy::MoreTime],
            _ => &[],
        };
        Self {
            limit: Some(limit),
            ..Self::new(Status::Limit, limit.to_string()).with_remedies(remedies)
        }
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        match error {
            Error::Limit(limit) => limit.into(),
            Error::TooLarge { .. } => Self::new(Status::Limit, error.to_string()),
            Error::Sentence(error) => Self {
                position: Some(error.position()),
                ..Self::new(Status::Refused, error.to_string())
            },
            _ => Self::new(Status::Refused, error.to_string()),
        }
    }
}
