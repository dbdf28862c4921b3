//! Scores for labelled spans as a user gives them, and the checks that turn them into a lattice's span table.

use std::ops::Range;

use crate::engine::lattice::Lattice;
use crate::engine::spans::{RULED_OUT, SpanScore, SpanTable};
use crate::grammar::Grammar;
use crate::support::Names;
use crate::syntax::diagnostic::shortened;
use crate::syntax::rules::Nonterminal;

/// Weights have an exponent of 64 bits. This leaves room for the sum over a tree.
const LARGEST_SCORE: f64 = 1e15;

/// A score for each label over each span of one sentence, from a model or any other source.
///
/// A score is a natural logarithm. A tree's weight is the product of its rules' weights, and of e to the score of each of
/// its constituents that has words. Minus infinity rules a constituent out.
///
/// ```
/// use earley_study::{Grammar, SpanScores, Study};
///
/// let grammar: Grammar = "S -> S S | 'a'".parse()?;
/// let mut scores = SpanScores::new(0.0);
/// scores.add("S", 0..2, f64::NEG_INFINITY);
/// let outcome = Study::from(&grammar).parse_with_scores("a a a", &scores);
/// assert_eq!(outcome.count()?.to_u64(), Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SpanScores {
    labels: Names,
    /// Each has the number of its label in `labels`.
    listed: Vec<(u32, Range<usize>, f64)>,
    others: f64,
    /// The length of the sentence, if the scores were made for one.
    tokens: Option<usize>,
}

/// Scores that do not fit their sentence or its grammar.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ScoreError(String);

impl SpanScores {
    /// Scores in which nothing is listed yet. `others` is the score of all that is never listed, parts of speech too.
    pub fn new(others: f64) -> Self {
        Self {
            others,
            ..Self::default()
        }
    }

    /// Lists a constituent, by its label as trees show it. Any fault is found when the scores are used.
    pub fn add(&mut self, label: &str, span: Range<usize>, score: f64) {
        self.listed.push((self.labels.intern(label), span, score));
    }

    /// Lists each of these labels over every span of a sentence, as span parsers do. `score` is given a span and
    /// the place of a label.
    pub fn add_all(
        &mut self,
        labels: &[impl AsRef<str>],
        tokens: usize,
        mut score: impl FnMut(Range<usize>, usize) -> f64,
    ) {
        let numbers: Vec<u32> = labels
            .iter()
            .map(|label| self.labels.intern(label.as_ref()))
            .collect();
        for start in 0..tokens {
            for end in start + 1..=tokens {
                for (place, &number) in numbers.iter().enumerate() {
                    self.listed
                        .push((number, start..end, score(start..end, place)));
                }
            }
        }
        self.tokens = Some(tokens);
    }

    fn table(&self, grammar: &Grammar, tokens: usize) -> Result<SpanTable, String> {
        if grammar.has_features() {
            return Err(
                "scores need a grammar without features, since features do not go with weights"
                    .to_owned(),
            );
        }
        if let Some(scored) = self.tokens.filter(|&scored| scored != tokens) {
            return Err(format!(
                "the scores are for {scored} tokens, but the sentence has {tokens}; n tokens have n + 1 positions"
            ));
        }
        check(self.others).map_err(|fault| format!("others {fault}"))?;
        let labels = self.labels.iter().map(|name| label(grammar, name));
        let labels = labels.collect::<Result<Vec<_>, _>>()?;
        let mut listed = Vec::with_capacity(self.listed.len());
        for (number, span, score) in &self.listed {
            let constituent = || {
                format!(
                    "{} from {} to {}",
                    self.labels.name(*number),
                    span.start,
                    span.end
                )
            };
            if span.start.max(span.end) > tokens {
                return Err(format!(
                    "{} is outside the sentence, whose positions run from 0 to {tokens}",
                    constituent()
                ));
            }
            if span.is_empty() {
                return Err(format!(
                    "{} has no words; a span must end after it starts",
                    constituent()
                ));
            }
            check(*score).map_err(|fault| format!("the score of {} {fault}", constituent()))?;
            // The parser refuses a sentence that is too long for 32-bit positions.
            listed.push(SpanScore {
                start: span.start as u32,
                end: span.end as u32,
                label: labels[*number as usize],
                score: *score,
            });
        }
        SpanTable::new(listed, self.others).map_err(|twice| {
            format!(
                "{} from {} to {} is given twice",
                grammar.name(twice.label),
                twice.start,
                twice.end
            )
        })
    }
}

fn check(score: f64) -> Result<(), String> {
    if score == RULED_OUT || score.abs() <= LARGEST_SCORE {
        return Ok(());
    }
    Err(format!(
        "is {score:e}, but must be a number from -{LARGEST_SCORE:e} to {LARGEST_SCORE:e}"
    ))
}

fn label(grammar: &Grammar, name: &str) -> Result<Nonterminal, String> {
    if let Some(label) = grammar.label(name) {
        return Ok(Nonterminal::new(label.index() as u32));
    }
    if name.is_empty() {
        return Err(
            "a label is empty; leave out the scores that stand for no constituent".to_owned(),
        );
    }
    let advice = if grammar.nonterminal(name).is_some() {
        "; scores go by the labels that trees show".to_owned()
    } else if grammar.label(&name.to_uppercase()).is_some() {
        format!("; did you mean {}?", name.to_uppercase())
    } else {
        String::new()
    };
    Err(format!(
        "the grammar has no label {}{advice}",
        shortened(name)
    ))
}

impl Lattice {
    /// Gives the lattice's constituents scores, in place of any that they had. Its length must be final.
    ///
    /// # Errors
    ///
    /// If the grammar has features or lacks a label, a span is empty, outside the lattice or given twice, or a score is
    /// NaN or beyond 10¹⁵ either way. Minus infinity is no error.
    pub fn set_scores(&mut self, grammar: &Grammar, scores: &SpanScores) -> Result<(), ScoreError> {
        self.set_spans(scores.table(grammar, self.len()).map_err(ScoreError)?);
        Ok(())
    }
}
