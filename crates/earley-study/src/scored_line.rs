//! One line of `--scored` input: a sentence's tokens and the scores of its spans, as a JSON object.

use std::borrow::Cow;
use std::collections::BTreeMap;

use earley_forest::{Error, SpanScores, Split};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::outcome::Outcome;
use crate::problem::Problem;
use crate::study::Study;

/// A sentence with its scores.
#[derive(Debug)]
pub struct ScoredLine {
    tokens: Vec<String>,
    scores: SpanScores,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with tokens and spans")]
struct JsonLine<'a> {
    tokens: Vec<String>,
    #[serde(borrow)]
    spans: Vec<WrittenSpan<'a>>,
    #[serde(default = "zero")]
    others: Option<f64>,
    /// A model may add fields of its own, such as an id.
    #[serde(flatten)]
    rest: BTreeMap<String, IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(expecting = "a span such as [\"NP\", 0, 2, 1.5]")]
struct WrittenSpan<'a>(#[serde(borrow)] Cow<'a, str>, usize, usize, Option<f64>);

fn zero() -> Option<f64> {
    Some(0.0)
}

impl ScoredLine {
    /// Reads a line.
    ///
    /// # Errors
    ///
    /// With the reason in words, if it is not such an object.
    pub fn new(line: &str) -> Result<Self, String> {
        let written: JsonLine<'_> =
            serde_json::from_str(line).map_err(|error| describe(line, &error))?;
        if let Some(slip) = written
            .rest
            .keys()
            .find(|key| key.to_lowercase().starts_with("other"))
        {
            return Err(format!(
                "the field {slip:?} is not known; did you mean \"others\"?"
            ));
        }
        if let Some(place) = written.tokens.iter().position(String::is_empty) {
            return Err(format!("the token at position {place} is empty"));
        }
        let or_ruled_out = |score: Option<f64>| score.unwrap_or(f64::NEG_INFINITY);
        let mut scores = SpanScores::new(or_ruled_out(written.others));
        for WrittenSpan(label, start, end, score) in written.spans {
            scores.add(&label, start..end, or_ruled_out(score));
        }
        Ok(Self {
            tokens: written.tokens,
            scores,
        })
    }

    /// The tokens, with spaces between them.
    pub fn sentence(&self) -> String {
        self.tokens.join(" ")
    }

    /// Parses the tokens as they are. If the study reads tags or marks, tokens such as `dogs/N` and `[NP` are those.
    pub fn parse(&self, study: &Study) -> Outcome {
        let budget = study.start_clock();
        let sentence = if study.options.tagged || study.options.brackets {
            if self
                .tokens
                .iter()
                .any(|token| token.contains(char::is_whitespace))
            {
                return Outcome::refused("with tags or marks, a token may hold no space");
            }
            let at_spaces = study.tokenizer.clone().split(Split::Whitespace);
            let sentence = at_spaces.tokenize_within(&self.sentence(), &budget);
            sentence.map_err(|error| Problem::from(Error::from(error)))
        } else {
            let untagged: Vec<_> = self.tokens.iter().map(|token| (token, None)).collect();
            study.take_tokens(&untagged, &budget)
        };
        study.parse_scored(sentence, &self.scores, budget)
    }
}

fn describe(line: &str, error: &serde_json::Error) -> String {
    // The column counts bytes from 1, and is that of the first one that makes no sense.
    let rest = line
        .get(error.column().saturating_sub(1)..)
        .unwrap_or_default();
    let text = error.to_string();
    let reason = text
        .rsplit_once(" at line ")
        .map_or(&text[..], |(reason, _)| reason);
    if error.is_syntax() && (rest.starts_with("NaN") || rest.starts_with("Infinity")) {
        format!(
            "column {}: a score may not be NaN or infinite; null rules a constituent out",
            error.column()
        )
    } else if !line.trim_start().starts_with('{') {
        "this is no JSON object; a scored sentence looks like {\"tokens\": [\"dogs\", \"bark\"], \"spans\": [[\"NP\", 0, 1, 1.5]]}".to_owned()
    } else if error.is_data() && reason.starts_with("invalid") {
        let reason = reason
            .replace("usize", "a position, which is a whole number from 0")
            .replace("f64", "a number or null");
        format!(
            "column {}: {reason}; a span is [label, start, end, score]",
            error.column()
        )
    } else {
        format!("column {}: bad JSON: {reason}", error.column())
    }
}
