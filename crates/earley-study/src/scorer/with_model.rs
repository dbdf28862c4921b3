//! A model's scores and mask go into the span table, and the mask is widened until it leaves a tree.
//!
//! That is the *first parse*. With a model of format 2, its forest is then turned into the forest of readings.

use std::sync::Arc;

use earley_core::internal::{Budget, Lemmas, Meter};
use earley_forest::{Forest, Lattice, LimitError, Mark, Parser, Sentence};
use earley_model::{Model, ReadError, SentenceScores, Width};

use super::origin::Origin;
use crate::problem::{Problem, Status};
use crate::readings::{Phrases, readings};

/// If the trees that fit some marks are less probable than this, the mask may have cut off better ones that fit.
const LEAST_PROBABILITY_OF_MARKS: f64 = 0.01;

/// Only a sentence of a hundred words or more needs a larger chart. It gets a narrower mask, which saves seconds.
const MOST_BYTES_FOR_A_CHART: usize = 64 << 20;

const MOVABLE: Phrases<'_> = Phrases::Movable { loosened_by: &[] };

#[derive(Clone, Debug)]
pub(crate) struct Scorer(pub(crate) Model);

/// A sentence that a model has read, kept so that it can be parsed again under further marks.
#[derive(Clone, Debug)]
pub(crate) struct Scored {
    model: Model,
    scores: Arc<SentenceScores>,
    lattice: Lattice,
    marks: Vec<Mark>,
    /// This makes the weights of the sentence's trees sum to 1, so that each is a probability.
    root_score: f64,
    origin: Origin,
}

impl Scorer {
    pub(crate) fn has_readings(&self) -> bool {
        self.0.has_readings()
    }

    pub(crate) fn parse(
        &self,
        sentence: &Sentence,
        all_trees: bool,
        parser: &mut Parser,
        budget: &Budget,
    ) -> Result<(Forest, Scored), Problem> {
        let mut scored = Scored {
            model: self.0.clone(),
            scores: Arc::new(
                self.0
                    .read(sentence.tokens(), &mut Meter::new(budget.clone()))
                    .map_err(unread)?,
            ),
            lattice: sentence.lattice().clone(),
            marks: Vec::new(),
            root_score: 0.0,
            origin: Origin::FirstParse,
        };
        if self.has_readings() && !all_trees {
            scored.origin = Origin::Readings;
        }
        let Some(first) = scored.first_parse(scored.widths(), parser, budget)? else {
            return Err(without_parse(sentence));
        };
        let first = first.with_tokens(sentence.tokens().clone());
        let forest = if scored.origin.has_readings() {
            let readings = scored.readings(&first, MOVABLE, 0.0, budget)?;
            // The readings have needed the first parse's inside weights, so its total is at hand by now.
            scored.root_score = -first.log_probability()?;
            readings.with_tokens(sentence.tokens().clone())
        } else {
            scored.root_score = -first.log_probability()?;
            first.with_root_score(scored.root_score)?
        };
        if sentence.marks().is_empty() {
            return Ok((forest, scored));
        }
        scored.narrowed(&forest, sentence.marks(), budget)
    }
}

fn unread(error: ReadError) -> Problem {
    match error {
        ReadError::Limit(limit) => limit.into(),
        other => Problem::new(Status::Limit, other.to_string()),
    }
}

/// The `%fallback` symbol of the model's grammar takes any row of tagged words, so there are few ways to have no parse.
fn without_parse(sentence: &Sentence) -> Problem {
    let reason = match sentence.unknown().first() {
        Some(tagged) => format!(
            "no parse: the model has no such tag as that of \"{tagged}\"; it has those of its treebank, which for English are Penn's, such as NN and -LRB-"
        ),
        None if sentence.tokens().is_empty() => "no parse: the sentence has no words".to_owned(),
        None => "no parse: the model's grammar has no tree with these tags".to_owned(),
    };
    Problem::new(Status::NoParse, reason)
}

/// People close a mark after the full stop, as in "I saw [NP the man. ]", but the stop belongs to the whole sentence.
/// A mark whose phrase some reading has, with the stop, stays as it is.
fn leave_out_the_final_stop(mark: &mut Mark, forest: &Forest) -> Result<(), Problem> {
    let (span, tokens) = (mark.span(), forest.tokens());
    let ends_in_a_stop = span.len() > 1
        && span.end == tokens.len()
        && matches!(tokens.get(span.end - 1), Some("." | "?" | "!"));
    if ends_in_a_stop
        && span.start > 0
        && forest
            .constrained(&[Mark::new(span.clone(), mark.label())])?
            .is_none()
    {
        let shorter = Mark::new(span.start..span.end - 1, mark.label());
        *mark = if mark.is_negative() {
            shorter.negated()
        } else {
            shorter
        };
    }
    Ok(())
}

impl Scored {
    pub(crate) fn origin(&self) -> Origin {
        self.origin
    }

    pub(crate) fn lemmas(&self) -> Arc<Lemmas> {
        self.model.lemmas()
    }

    /// The masks to try for a sentence without marks.
    fn widths(&self) -> &'static [Width] {
        if self.origin.has_readings() && self.scores.has_sites() {
            &Width::FOR_FRAMES
        } else {
            &Width::ALL
        }
    }

    /// The trees that fit further marks, even if the model finds them so unlikely that `forest` lacks them.
    pub(crate) fn narrowed(
        &self,
        forest: &Forest,
        marks: &[Mark],
        budget: &Budget,
    ) -> Result<(Forest, Self), Problem> {
        let mut scored = self.clone();
        let mut marks = marks.to_vec();
        if self.origin.has_readings() {
            for mark in &mut marks {
                leave_out_the_final_stop(mark, forest)?;
            }
        }
        scored.marks.extend_from_slice(&marks);
        if let Some(kept) = forest.constrained(&marks)?
            && (self.origin.has_readings()
                || kept.log_probability()? - forest.log_probability()?
                    >= LEAST_PROBABILITY_OF_MARKS.ln())
        {
            return Ok((kept, scored));
        }
        let found = scored.first_parse(
            &Width::ALL[1..],
            &mut Parser::new(self.model.grammar()),
            budget,
        )?;
        let mut found = found.map(|found| found.with_tokens(forest.tokens().clone()));
        if self.origin.has_readings() {
            scored.origin = Origin::ReadingsForMarks;
            let reframed = match found {
                Some(first) => scored.marked_readings(&first, budget)?,
                None => None,
            };
            // The network can be so sure of a phrase that the new frame is absurd. Moving one phrase is then likelier.
            found = match (reframed, scored.loosened_readings(forest, budget)?) {
                (Some(reframed), Some(loosened))
                    if loosened.log_probability()? <= reframed.log_probability()? =>
                {
                    Some(reframed)
                }
                (reframed, loosened) => loosened.or(reframed),
            };
        }
        let found = found.ok_or_else(Problem::none_fits)?;
        Ok((found.with_tokens(forest.tokens().clone()), scored))
    }

    /// The readings of the unmarked frames that fit the marks, if a phrase that is in a mark's way may take any site.
    fn loosened_readings(
        &self,
        forest: &Forest,
        budget: &Budget,
    ) -> Result<Option<Forest>, Problem> {
        let unmarked = Self {
            marks: Vec::new(),
            ..self.clone()
        };
        let parser = &mut Parser::new(self.model.grammar());
        let Some(first) = unmarked.first_parse(self.widths(), parser, budget)? else {
            return Ok(None);
        };
        let first = first.with_tokens(forest.tokens().clone());
        let phrases = Phrases::Movable {
            loosened_by: &self.marks,
        };
        let all = self.readings(&first, phrases, 0.0, budget)?;
        Ok(all.constrained(&self.marks)?)
    }

    fn readings(
        &self,
        first: &Forest,
        phrases: Phrases<'_>,
        log_total: f64,
        budget: &Budget,
    ) -> Result<Forest, Problem> {
        let meter = &mut Meter::new(budget.holding(self.scores.bytes()));
        readings(first, &self.model, &self.scores, phrases, log_total, meter)
    }

    /// The readings that fit the marks, from a first parse that fits them.
    fn marked_readings(&self, first: &Forest, budget: &Budget) -> Result<Option<Forest>, Problem> {
        // Readings have a standard shape, which a mark can rule out. Then only the frames themselves fit.
        for phrases in [MOVABLE, Phrases::Fixed] {
            let all = self.readings(first, phrases, first.log_probability()?, budget)?;
            if let Some(kept) = all.constrained(&self.marks)? {
                return Ok(Some(kept));
            }
        }
        Ok(None)
    }

    /// The sentence's lattice, with the scores that a mask of this width keeps.
    fn lattice_at(&self, width: Width, budget: &Budget) -> Result<Lattice, Problem> {
        let is_tagged = |word| self.lattice.has_tag_at(word);
        let mut meter = Meter::new(budget.clone());
        let scores =
            self.scores
                .scores(width, &self.marks, self.root_score, is_tagged, &mut meter)?;
        let mut lattice = self.lattice.clone();
        let scored = lattice.set_scores(self.model.grammar(), &scores);
        scored.map_err(|fault| {
            Problem::new(Status::Refused, format!("the model is damaged: {fault}"))
        })?;
        Ok(lattice)
    }

    /// The forest under the narrowest of these masks that leaves a whole tree. Failing that, it is the grammar's fallback,
    /// a row of phrases, under the narrowest mask that leaves one.
    fn first_parse(
        &self,
        widths: &[Width],
        parser: &mut Parser,
        budget: &Budget,
    ) -> Result<Option<Forest>, Problem> {
        let budget = budget.holding(self.scores.bytes());
        // A model of format 1 must answer as it always has, however long that takes.
        let spare = budget.room().saturating_sub(MOST_BYTES_FOR_A_CHART);
        let is_bounded = self.model.has_readings() && spare > 0;
        let bounded = budget.holding(if is_bounded { spare } else { 0 });
        let is_too_wide = |problem: &Problem| {
            is_bounded && matches!(problem.limit(), Some(LimitError::Memory(_)))
        };

        let mut fallback = None;
        for &width in widths {
            match self.attempt(width, fallback.is_none(), parser, &bounded) {
                Ok(Attempt::Whole(forest)) => return Ok(Some(forest.with_budget(&budget))),
                Ok(Attempt::Fallback(forest)) => fallback = Some(forest.with_budget(&budget)),
                Ok(Attempt::Nothing) => {}
                Err(problem) if !is_too_wide(&problem) => return Err(problem),
                Err(_) if fallback.is_some() => break,
                Err(_) => {
                    return Ok(match self.attempt(Width::NARROW, true, parser, &budget)? {
                        Attempt::Whole(forest) | Attempt::Fallback(forest) => Some(forest),
                        Attempt::Nothing => None,
                    });
                }
            }
        }
        Ok(fallback)
    }

    /// Parses under one mask.
    fn attempt(
        &self,
        width: Width,
        wants_fallback: bool,
        parser: &mut Parser,
        budget: &Budget,
    ) -> Result<Attempt, Problem> {
        let lattice = self.lattice_at(width, budget)?;
        let chart = parser.parse_within(&lattice, budget.clone())?;
        let is_fallback = chart.is_fallback();
        if !chart.is_accepted() || (is_fallback && !wants_fallback) {
            return Ok(Attempt::Nothing);
        }
        let mut forest = Some(Forest::new(chart)?);
        if let Some(whole) = forest.as_ref().filter(|_| !self.marks.is_empty()) {
            forest = whole.constrained(&self.marks)?;
        }
        Ok(match forest {
            None => Attempt::Nothing,
            Some(forest) if is_fallback => Attempt::Fallback(forest),
            Some(forest) => Attempt::Whole(forest),
        })
    }
}

/// What a mask leaves.
enum Attempt {
    Whole(Forest),
    /// Only a row of phrases.
    Fallback(Forest),
    Nothing,
}
