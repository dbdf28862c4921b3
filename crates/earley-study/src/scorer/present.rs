//! A model's scores and mask go into the span table, and the mask is widened until it leaves a tree.

use std::sync::Arc;

use earley_core::internal::{Budget, Meter};
use earley_forest::{Forest, Lattice, Mark, Parser, Sentence};
use earley_model::{Model, SentenceScores, Width};

use crate::problem::{Problem, Status};

/// If the trees that fit some marks are less probable than this, the mask may have cut off better ones that fit.
const LEAST_PROBABILITY_OF_MARKS: f64 = 0.01;

#[derive(Clone, Debug)]
pub(crate) struct Scorer(pub(crate) Model);

/// A sentence that a model has read, kept so that it can be parsed again under further marks.
#[derive(Clone, Debug)]
pub(crate) struct Scored {
    model: Model,
    reading: Arc<SentenceScores>,
    lattice: Lattice,
    marks: Vec<Mark>,
    /// This makes the weights of the sentence's trees sum to 1, so that each is a probability.
    root_score: f64,
}

impl Scorer {
    pub(crate) fn parse(
        &self,
        sentence: &Sentence,
        parser: &mut Parser,
        budget: &Budget,
    ) -> Result<(Forest, Scored), Problem> {
        let mut scored = Scored {
            model: self.0.clone(),
            reading: Arc::new(
                self.0
                    .read(sentence.tokens(), &mut Meter::new(budget.clone()))?,
            ),
            lattice: sentence.lattice().clone(),
            marks: Vec::new(),
            root_score: 0.0,
        };
        let Some((forest, width)) = scored.search(&Width::ALL, parser, budget)? else {
            return Err(without_parse(sentence));
        };
        scored.root_score = -forest.log_probability()?;
        let forest = forest.rescored(&scored.lattice_at(width, budget)?)?;
        if sentence.marks().is_empty() {
            return Ok((forest, scored));
        }
        scored.narrowed(&forest, sentence.marks(), budget)
    }
}

/// The fallback takes any row of tagged words, so there are few ways to have no parse.
fn without_parse(sentence: &Sentence) -> Problem {
    let reason = match sentence.unknown().first() {
        Some(tagged) => format!(
            "no parse: the model has no such tag as that of \"{tagged}\"; it has those of its treebank, which for english are Penn's, such as NN and -LRB-"
        ),
        None if sentence.tokens().is_empty() => "no parse: the sentence has no words".to_owned(),
        None => "no parse: the model's grammar has no tree with these tags".to_owned(),
    };
    Problem::new(Status::NoParse, reason)
}

impl Scored {
    /// The trees that fit further marks, even if the model finds them so unlikely that `forest` lacks them.
    pub(crate) fn narrowed(
        &self,
        forest: &Forest,
        marks: &[Mark],
        budget: &Budget,
    ) -> Result<(Forest, Self), Problem> {
        let mut scored = self.clone();
        scored.marks.extend_from_slice(marks);
        if let Some(kept) = forest.constrained(marks)?
            && kept.log_probability()? - forest.log_probability()?
                >= LEAST_PROBABILITY_OF_MARKS.ln()
        {
            return Ok((kept, scored));
        }
        let found = scored.search(
            &Width::ALL[1..],
            &mut Parser::new(self.model.grammar()),
            budget,
        )?;
        let (found, _) = found.ok_or_else(Problem::none_fits)?;
        Ok((found.with_tokens(forest.tokens().clone()), scored))
    }

    /// The sentence's lattice, with the scores that a mask of this width keeps.
    fn lattice_at(&self, width: Width, budget: &Budget) -> Result<Lattice, Problem> {
        let is_tagged = |word| self.lattice.has_tag_at(word);
        let mut meter = Meter::new(budget.clone());
        let scores =
            self.reading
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
    fn search(
        &self,
        widths: &[Width],
        parser: &mut Parser,
        budget: &Budget,
    ) -> Result<Option<(Forest, Width)>, Problem> {
        let budget = budget.holding(self.reading.bytes());
        let mut fallback = None;
        for &width in widths {
            let lattice = self.lattice_at(width, &budget)?;
            let chart = parser.parse_within(&lattice, budget.clone())?;
            let is_fallback = chart.is_fallback();
            if !chart.is_accepted() || (is_fallback && fallback.is_some()) {
                continue;
            }
            let mut forest = Some(Forest::new(chart)?);
            if let Some(whole) = forest.as_ref().filter(|_| !self.marks.is_empty()) {
                forest = whole.constrained(&self.marks)?;
            }
            let found = forest.map(|forest| (forest, width));
            if is_fallback {
                fallback = found;
            } else if found.is_some() {
                return Ok(found);
            }
        }
        Ok(fallback)
    }
}
