//! What became of one sentence.

use earley_forest::{Count, Error, Failure, Forest, LimitError, Sentence, Tokens};
use serde::Serialize;

use super::Settings;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Status {
    #[default]
    Ok,
    NoParse,
    UnknownWord,
    Limit,
    /// The line makes no sense, or what was asked has no answer for it.
    Refused,
}

impl Status {
    pub(super) const ALL: [Self; 5] = [
        Self::Ok,
        Self::NoParse,
        Self::UnknownWord,
        Self::Limit,
        Self::Refused,
    ];

    pub(crate) fn name(self) -> &'static str {
        ["ok", "no-parse", "unknown-word", "limit", "refused"][self as usize]
    }
}

/// Why a sentence has no answer. It serialises as the `error` field.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Problem {
    #[serde(skip)]
    pub(crate) status: Status,
    pub(crate) message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) position: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) unknown: Vec<String>,
}

impl Problem {
    pub(crate) fn new(status: Status, message: impl Into<String>) -> Self {
        Self {
            status,
            message: message.into(),
            ..Self::default()
        }
    }

    /// Without `failure`, nobody will read the reason, and only the status is worked out.
    pub(super) fn no_parse(
        settings: &Settings,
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
        let lacking = unknown.iter().take(5).map(|word| {
            let near: Vec<String> = settings
                .tokenizer
                .suggestions(word)
                .iter()
                .map(|near| format!("\"{near}\""))
                .collect();
            let hint = if near.is_empty() {
                String::new()
            } else {
                format!(" (did you mean {}?)", near.join(" or "))
            };
            format!("\"{}\"{hint}", word.chars().take(80).collect::<String>())
        });
        let lacking: Vec<String> = lacking
            .chain((unknown.len() > 5).then(|| format!("and {} more", unknown.len() - 5)))
            .collect();
        let reason = failure.describe(sentence.tokens());
        let message = match unknown.len() {
            0 => format!("no parse: {reason}"),
            1 => format!("unknown word {}; {reason}", lacking[0]),
            _ => format!("unknown words {}; {reason}", lacking.join(", ")),
        };
        let expected = failure
            .expected()
            .iter()
            .map(|&symbol| settings.grammar.name(symbol).to_owned())
            .collect();
        Self {
            status,
            message,
            position: Some(failure.position()),
            expected: Some(expected),
            unknown: unknown.to_vec(),
        }
    }

    /// The count of a sentence with this problem, if that is known.
    pub(crate) fn count(&self) -> Option<Count> {
        matches!(self.status, Status::NoParse | Status::UnknownWord).then(|| 0.into())
    }
}

impl From<LimitError> for Problem {
    fn from(limit: LimitError) -> Self {
        let flag = match limit {
            LimitError::Memory(_) => "; --max-memory raises it",
            LimitError::Time(_) => "; --timeout raises it",
            _ => "",
        };
        Self::new(Status::Limit, format!("{limit}{flag}"))
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        match error {
            Error::Limit(limit) => limit.into(),
            Error::TooLarge { .. } => Self::new(
                Status::Limit,
                format!(
                    "{error}; draw a part with --span I:J, fold it with --ambiguous-only, or raise --max-nodes"
                ),
            ),
            Error::Sentence(error) => Self {
                position: Some(error.position()),
                ..Self::new(Status::Refused, error.to_string())
            },
            _ => Self::new(Status::Refused, error.to_string()),
        }
    }
}

pub(crate) enum Parsed {
    Forest(Forest),
    Failed(Tokens, Problem),
}

impl Parsed {
    pub(crate) fn tokens(&self) -> &Tokens {
        match self {
            Self::Forest(forest) => forest.tokens(),
            Self::Failed(tokens, _) => tokens,
        }
    }

    pub(crate) fn forest(&self) -> Result<&Forest, Problem> {
        match self {
            Self::Forest(forest) => Ok(forest),
            Self::Failed(_, problem) => Err(problem.clone()),
        }
    }

    pub(crate) fn count(&self) -> Result<Count, Problem> {
        let forest = self.forest()?;
        let count = forest.count()?;
        count.check_printable(&mut forest.meter())?;
        Ok(count)
    }
}
