//! Learns a grammar's weights from sentences that have no trees: inside-outside re-estimation (Baker, 1979).

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use earley_core::internal::fraction;
use earley_forest::{Error, Grammar, GrammarError};

use crate::Want;
use crate::options::{OptionError, Options};
use crate::outcome::Outcome;
use crate::problem::{Problem, Status};
use crate::study::Study;

/// The first weights differ by up to this share. Equal ones could leave rules that mirror each other equal for ever.
const UNEVENNESS: f64 = 0.1;
/// The log likelihood has settled when a pass changes it by less than this share.
const SETTLED: f64 = 1e-7;

/// Re-estimates a grammar's weights, pass by pass. It holds one number for each rule, and no sentence.
///
/// ```
/// use earley_study::{Evidence, Grammar, Study, Trainer};
///
/// let grammar: Grammar = "S -> 'a' | 'b'".parse()?;
/// let mut trainer = Trainer::new(&grammar, 0)?;
/// while !trainer.has_settled() {
///     let study = Study::from(trainer.grammar());
///     for sentence in ["a", "a", "a", "b"] {
///         trainer.add(Evidence::of(&study.parse(sentence)).ok());
///     }
///     trainer.finish_pass()?;
/// }
/// assert_eq!(trainer.grammar().rule(0).and_then(|rule| rule.weight()), Some(0.75));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Trainer {
    grammar: Grammar,
    smoothing: f64,
    /// For each rule, its expected uses in this pass so far.
    uses: Vec<f64>,
    pass: Pass,
    last_likelihood: Option<f64>,
    has_settled: bool,
    is_unbounded: bool,
}

/// What one sentence says of the rules. It can be worked out on any thread.
#[derive(Clone, Debug)]
pub struct Evidence {
    log_probability: f64,
    uses: Vec<(usize, f64)>,
    /// Whether the sentence's trees weigh more than 1 together, by going round a cycle.
    gains_by_a_cycle: bool,
}

/// The figures of one pass over the sentences.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pass {
    log_likelihood: f64,
    sentences: u64,
    left_out: u64,
}

impl Evidence {
    /// The evidence of the trees that fit the sentence's marks.
    ///
    /// # Errors
    ///
    /// If the sentence has no tree with a weight above zero, its weights diverge, or a limit is passed.
    pub fn of(outcome: &Outcome) -> Result<Self, Problem> {
        let found = if let Some(thinned) = &outcome.thinned
            && let Some(uses) = &thinned.uses
        {
            Ok((uses.log_probability, uses.by_rule(thinned.forest.grammar())))
        } else {
            outcome.forest()?.expected_uses()
        };
        match found {
            Ok((log_probability, uses)) if uses.iter().all(|(_, uses)| uses.is_finite()) => {
                const ROUNDING: f64 = 1e-9;
                Ok(Self {
                    gains_by_a_cycle: log_probability > ROUNDING
                        && outcome.probable_forest()?.is_cyclic(),
                    log_probability,
                    uses,
                })
            }
            Ok(_) | Err(Error::NoDistribution) => Err(Problem::new(
                Status::NoParse,
                Error::NoDistribution.to_string(),
            )),
            Err(other) => Err(other.into()),
        }
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.uses[..])
    }
}

impl Pass {
    /// The sum of the natural logarithms of the sentences' probabilities, under the weights before the pass.
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }

    /// The number of sentences.
    pub fn sentences(&self) -> u64 {
        self.sentences
    }

    /// How many of them gave no evidence.
    pub fn left_out(&self) -> u64 {
        self.left_out
    }

    /// Refuses a pass in which no sentence gave evidence, since a grammar that has learnt nothing must not pass for a trained one.
    #[doc(hidden)]
    pub fn require_evidence(&self) -> Result<(), &'static str> {
        if self.left_out == self.sentences {
            return Err("no sentence could be parsed, so there is nothing to learn from");
        }
        Ok(())
    }
}

impl Trainer {
    /// Starts from the grammar's weights, scaled to sum to one for each left side. If it has none, they are slightly
    /// uneven, and `seed` decides how.
    ///
    /// # Errors
    ///
    /// If the grammar has features.
    pub fn new(grammar: &Grammar, seed: u64) -> Result<Self, GrammarError> {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut weights = Vec::new();
        for (rule, is_repeat) in grammar.rules().zip(grammar.repeats()) {
            let weight = rule
                .weight()
                .unwrap_or_else(|| 1.0 + UNEVENNESS * fraction(random.next_u64()));
            weights.push(if is_repeat { 0.0 } else { weight });
        }
        Ok(Self {
            grammar: grammar.with_shares(&weights, 0.0)?,
            smoothing: 0.0,
            uses: vec![0.0; weights.len()],
            pass: Pass::default(),
            last_likelihood: None,
            has_settled: false,
            is_unbounded: false,
        })
    }

    /// Adds so many uses to each rule in each pass, so that a rule that no sentence needs keeps some weight.
    #[must_use]
    pub fn smoothing(self, smoothing: f64) -> Self {
        Self { smoothing, ..self }
    }

    /// The grammar with the weights so far. The next pass must parse with it.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The study for the next pass. Why a sentence has no parse is the same in every pass, so only the first finds that out.
    #[doc(hidden)]
    pub fn study(&self, options: &Options) -> Result<Study, OptionError> {
        let mut options = options.clone().want(Want::Posterior);
        options.skips_reasons |= self.last_likelihood.is_some();
        Study::new(&self.grammar, &options)
    }

    /// Takes in one sentence, which may have given no evidence. The same order gives the same weights, to the last bit.
    pub fn add(&mut self, evidence: Option<Evidence>) {
        self.pass.sentences += 1;
        let Some(evidence) = evidence else {
            self.pass.left_out += 1;
            return;
        };
        self.is_unbounded |= evidence.gains_by_a_cycle;
        self.pass.log_likelihood += evidence.log_probability;
        for (rule, uses) in evidence.uses {
            if let Some(sum) = self.uses.get_mut(rule) {
                *sum += uses;
            }
        }
    }

    /// Gives each rule its share of the uses, and begins the next pass.
    ///
    /// # Errors
    ///
    /// If the smoothing is such that a weight comes out negative or not finite, or the likelihood has no maximum.
    pub fn finish_pass(&mut self) -> Result<Pass, GrammarError> {
        if self.is_unbounded {
            let message = "a sentence's trees weigh more than 1 together, so the likelihood could rise without end. A rule with ? * or + has its whole weight however often a part is repeated, and here that part can be empty. Write it as a recursive rule, such as List -> List Item";
            return Err(GrammarError::whole("weight", message));
        }
        self.grammar = self.grammar.with_shares(&self.uses, self.smoothing)?;
        self.uses.fill(0.0);
        let pass = std::mem::take(&mut self.pass);
        let last = self.last_likelihood.replace(pass.log_likelihood);
        self.has_settled =
            last.is_some_and(|last| (pass.log_likelihood - last).abs() <= SETTLED * last.abs());
        Ok(pass)
    }

    /// Whether the last pass hardly changed the log likelihood.
    pub fn has_settled(&self) -> bool {
        self.has_settled
    }
}
