//! What became of one sentence.

use std::sync::{Arc, OnceLock};

use earley_core::internal::{Budget, Meter, Parsed, Thinned, Totals, Want};
use earley_forest::{
    Count, Forest, Fragments, Grammar, LazyForest, Limits, Mark, Meaning, Parser, ThinnedForest,
    Tokens,
};

use crate::deadline::Deadline;
use crate::problem::{Problem, Status};
use crate::remedy::Remedy;
use crate::scorer::{Origin, Scored};
use crate::treebank_tree::TreebankTree;

/// One sentence after parsing: its forest, or why it has none. It borrows nothing.
///
/// ```
/// use earley_study::{Grammar, Status};
///
/// let grammar: Grammar = "S -> S S | 'a'".parse()?;
/// assert_eq!(earley_study::parse(&grammar, "a a a").count()?.to_u64(), Some(2));
///
/// let failed = earley_study::parse(&grammar, "a b");
/// assert_eq!(failed.status(), Status::UnknownWord);
/// assert_eq!(failed.count()?.to_u64(), Some(0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Outcome {
    kept: Kept,
    /// Paused, unless the sentence has one clock.
    budget: Budget,
    /// The probable trees, if the whole forest is vast and was not made.
    pub(crate) thinned: Option<Arc<ThinnedForest>>,
    /// What a model said of the sentence, for as long as marks may still call for a wider mask.
    scored: Option<Arc<Scored>>,
    origin: Origin,
    /// The sentence as it was typed, for the captions of pictures.
    text: Option<Arc<str>>,
    /// If these are the readings that a threshold left, how many there were before.
    pub(crate) count_before_threshold: Option<Count>,
    count: OnceLock<Count>,
    log_probability: OnceLock<f64>,
    entropy: OnceLock<Option<f64>>,
}

/// What parsing left.
#[derive(Clone, Debug)]
enum Kept {
    Forest(Forest),
    /// Only the totals, or the probable trees, were worked out. The forest is made if it is asked for.
    Lazy(Arc<Input>),
    NoParse(Arc<Input>, Problem),
    Failed(Tokens, Problem),
    /// It came with its tree, which can only be searched.
    Given(TreebankTree),
}

/// What it takes to parse a sentence again.
#[derive(Debug)]
pub(crate) struct Input {
    pub(crate) forest: LazyForest,
    pub(crate) tokens: Tokens,
    pub(crate) shows_features: bool,
}

impl Outcome {
    fn new(kept: Kept, mut budget: Budget) -> Self {
        budget.pause();
        Self {
            kept,
            budget,
            thinned: None,
            scored: None,
            origin: Origin::Grammar,
            text: None,
            count_before_threshold: None,
            count: OnceLock::new(),
            log_probability: OnceLock::new(),
            entropy: OnceLock::new(),
        }
    }

    pub(crate) fn parsed(forest: Forest, budget: Budget) -> Self {
        Self::new(Kept::Forest(forest), budget)
    }

    pub(crate) fn by_model(forest: Forest, scored: Scored, budget: Budget) -> Self {
        let forest = forest.with_lemmas(scored.lemmas());
        Self {
            origin: scored.origin(),
            scored: Some(Arc::new(scored)),
            ..Self::parsed(forest, budget)
        }
    }

    pub(crate) fn of_treebank(tree: TreebankTree, budget: Budget) -> Self {
        Self {
            count: Count::from(1).into(),
            ..Self::new(Kept::Given(tree), budget)
        }
    }

    /// The sentence's tree, if it was given and not parsed.
    pub(crate) fn treebank_tree(&self) -> Option<&TreebankTree> {
        match &self.kept {
            Kept::Given(tree) => Some(tree),
            _ => None,
        }
    }

    pub(crate) fn failed(tokens: Tokens, problem: Problem, budget: Budget) -> Self {
        Self::new(Kept::Failed(tokens, problem), budget)
    }

    pub(crate) fn without_parse(input: Input, problem: Problem, budget: Budget) -> Self {
        Self::new(Kept::NoParse(Arc::new(input), problem), budget)
    }

    pub(crate) fn summed(input: Input, totals: Totals, budget: Budget) -> Self {
        if let Err(limit) = totals
            .count
            .check_printable(&mut Meter::new(budget.clone()))
        {
            return Self::failed(input.tokens, limit.into(), budget);
        }
        Self {
            count: totals.count.into(),
            log_probability: totals
                .log_probability
                .map(OnceLock::from)
                .unwrap_or_default(),
            ..Self::new(Kept::Lazy(Arc::new(input)), budget)
        }
    }

    pub(crate) fn thinned(input: Input, thinned: Thinned, budget: Budget) -> Self {
        let thinned = ThinnedForest::new(thinned, input.tokens.clone());
        Self {
            log_probability: thinned.log_probability.into(),
            thinned: Some(Arc::new(thinned)),
            ..Self::new(Kept::Lazy(Arc::new(input)), budget)
        }
    }

    /// The outcome, with the sentence as it was typed.
    pub(crate) fn typed_as(mut self, text: Option<Arc<str>>) -> Self {
        if let Kept::Forest(forest) = self.kept {
            self.kept = Kept::Forest(forest.typed_as(text.clone()));
        }
        Self { text, ..self }
    }

    pub(crate) fn add_remedy(&mut self, remedy: Remedy) {
        if let Kept::NoParse(_, problem) = &mut self.kept {
            *problem = problem.clone().with_remedies(&[remedy]);
        }
    }

    /// The outcome of a line that could not even be read as a sentence, such as a broken row of a table.
    pub fn refused(reason: &str) -> Self {
        Self::failed(
            Tokens::default(),
            Problem::new(Status::Refused, reason),
            Budget::new(Limits::default()),
        )
    }

    /// The sentence's tokens.
    pub fn tokens(&self) -> &Tokens {
        match &self.kept {
            Kept::Forest(forest) => forest.tokens(),
            Kept::Lazy(input) | Kept::NoParse(input, _) => &input.tokens,
            Kept::Failed(tokens, _) => tokens,
            Kept::Given(tree) => tree.tokens(),
        }
    }

    /// The grammar of a sentence that has a parse. Unlike the forest's, it never takes parsing again.
    #[doc(hidden)]
    pub fn grammar(&self) -> Result<&Grammar, Problem> {
        match &self.kept {
            Kept::Lazy(input) => Ok(&input.forest.grammar),
            _ => Ok(self.forest()?.grammar()),
        }
    }

    /// Why there is no forest, if there is none.
    pub fn problem(&self) -> Option<&Problem> {
        match &self.kept {
            Kept::Forest(_) | Kept::Lazy(_) | Kept::Given(_) => None,
            Kept::NoParse(_, problem) | Kept::Failed(_, problem) => Some(problem),
        }
    }

    /// Whether a model left out the constituents that it finds very unlikely. Counts and probabilities are then
    /// those of the trees that are left.
    pub fn is_pruned(&self) -> bool {
        self.origin != Origin::Grammar
    }

    /// Whether each tree is one reading, as under a model of format 2 without [`Options::all_trees`](crate::Options::all_trees).
    pub fn has_readings(&self) -> bool {
        self.origin.has_readings()
    }

    /// Whether none of the sentence's readings fitted its marks, so that the model parsed it again to find some that do.
    pub fn is_reparsed(&self) -> bool {
        self.origin == Origin::ReadingsForMarks
    }

    /// How the parsing ended.
    pub fn status(&self) -> Status {
        Status::of(self.problem())
    }

    /// Every parse.
    ///
    /// # Errors
    ///
    /// With the [`problem`](Self::problem).
    pub fn forest(&self) -> Result<&Forest, Problem> {
        match &self.kept {
            Kept::Forest(forest) => Ok(forest),
            Kept::Lazy(input) => Ok(input.forest.get(self.budget(), |forest| {
                forest
                    .with_tokens(input.tokens.clone())
                    .typed_as(self.text.clone())
            })?),
            Kept::NoParse(_, problem) | Kept::Failed(_, problem) => Err(problem.clone()),
            Kept::Given(_) => Err(Problem::new(
                Status::Refused,
                "a treebank's tree has no forest",
            )),
        }
    }

    /// A forest that is good enough for reading probabilities off: the thinned one, if there is one.
    pub(crate) fn probable_forest(&self) -> Result<&Forest, Problem> {
        match &self.thinned {
            Some(thinned) => Ok(&thinned.forest),
            None => self.forest(),
        }
    }

    /// The probability of the trees that this forest lacks.
    pub(crate) fn tolerance(&self) -> Result<f64, Problem> {
        match &self.thinned {
            Some(thinned) => Ok(thinned.tolerance()?),
            None => Ok(0.0),
        }
    }

    /// The number of trees, which is 0 for a sentence with no parse.
    ///
    /// # Errors
    ///
    /// If it is not known, because the sentence passed a limit or was refused.
    pub fn count(&self) -> Result<Count, Problem> {
        if self.problem().is_some_and(Problem::is_answer) {
            return Ok(0.into());
        }
        self.counted().cloned()
    }

    /// The outcome with its trees counted now. If that passes a limit, the limit becomes its problem.
    #[must_use]
    pub fn with_count(self) -> Self {
        match self.count() {
            Err(problem) if self.problem().is_none() => {
                Self::failed(self.tokens().clone(), problem, self.budget)
            }
            _ => self,
        }
    }

    /// The number of trees of a sentence that has some.
    pub(crate) fn counted(&self) -> Result<&Count, Problem> {
        if let Some(count) = self.count.get() {
            return Ok(count);
        }
        let count = match self.count_without_forest()? {
            Some(count) => count,
            None => self.forest()?.count()?,
        };
        count.check_printable(&mut Meter::new(self.budget()))?;
        Ok(self.count.get_or_init(|| count))
    }

    /// The count of a sentence whose forest was thinned, if it can be had without the whole one.
    fn count_without_forest(&self) -> Result<Option<Count>, Problem> {
        let (Some(thinned), Kept::Lazy(input)) = (&self.thinned, &self.kept) else {
            return Ok(None);
        };
        if thinned.forest.is_cyclic() {
            return Ok(Some(Count::INFINITE));
        }
        let LazyForest {
            grammar, lattice, ..
        } = &input.forest;
        Ok(
            match Parser::new(grammar).run(lattice, Want::Count, self.budget())? {
                Parsed::Totals(totals) => Some(totals.count),
                _ => None,
            },
        )
    }

    /// The natural logarithm of the sum of the trees' weights: minus infinity for a sentence with no parse, and
    /// infinity if the sum diverges.
    ///
    /// # Errors
    ///
    /// As for [`count`](Self::count).
    pub fn log_probability(&self) -> Result<f64, Problem> {
        if self.problem().is_some_and(Problem::is_answer) {
            return Ok(f64::NEG_INFINITY);
        }
        if let Some(&known) = self.log_probability.get() {
            return Ok(known);
        }
        let mut log_probability = self.forest()?.log_probability()?;
        // A model's trees sum to 1. What rounding leaves of that logarithm would look like a tiny probability.
        const ROUNDING: f64 = 1e-10;
        if self.is_pruned() && log_probability.abs() < ROUNDING {
            log_probability = 0.0;
        }
        Ok(*self.log_probability.get_or_init(|| log_probability))
    }

    /// The entropy of the trees in bits, as from [`Forest::entropy`]. There is none for a sentence with no parse, nor
    /// where the weights sum to zero or diverge.
    ///
    /// # Errors
    ///
    /// As for [`count`](Self::count).
    pub fn entropy(&self) -> Result<Option<f64>, Problem> {
        if self.problem().is_some_and(Problem::is_answer) {
            return Ok(None);
        }
        if let Some(&known) = self.entropy.get() {
            return Ok(known);
        }
        if let Some(thinned) = &self.thinned
            && let Some(uses) = &thinned.uses
        {
            return Ok(Some(uses.entropy(thinned.forest.grammar())));
        }
        let entropy = match self.forest()?.entropy() {
            Err(earley_forest::Error::NoDistribution) => None,
            other => Some(other?),
        };
        Ok(*self.entropy.get_or_init(|| entropy))
    }

    /// The distinct values of a feature of the root, as from [`Forest::meanings`]. A sentence with no parse has none.
    ///
    /// # Errors
    ///
    /// As for [`count`](Self::count).
    pub fn meanings(&self, feature: &str) -> Result<Vec<Meaning>, Problem> {
        if self.problem().is_some_and(Problem::is_answer) {
            return Ok(Vec::new());
        }
        self.counted()?;
        Ok(self.forest()?.meanings(feature)?)
    }

    /// For a sentence that has no parse, the fewest phrases that cover it. For any other, there are none.
    ///
    /// ```
    /// let outcome = earley_study::parse(&earley_study::english(), "with the telescope xyzzy");
    /// let fragments = outcome.fragments()?;
    /// assert_eq!(fragments.trees()[0].tree().root().label(), "PP");
    /// assert_eq!(fragments.trees()[1].to_string(), "xyzzy");
    /// # Ok::<(), earley_study::Problem>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is passed, or going round a cycle raises a phrase's weight.
    pub fn fragments(&self) -> Result<Fragments, Problem> {
        let Kept::NoParse(input, _) = &self.kept else {
            return Ok(Fragments::default());
        };
        Ok(Fragments::find(
            &input.forest.grammar,
            &input.forest.lattice,
            &input.tokens,
            input.shows_features,
            self.budget(),
        )?)
    }

    /// The outcome with only the trees that satisfy every mark. A sentence with no forest stays as it is.
    /// Under a model, marks that no tree fits can bring back trees that were pruned: see [`is_reparsed`](Self::is_reparsed).
    #[must_use]
    pub fn narrowed(&self, marks: &[Mark]) -> Self {
        let (Some(scored), Kept::Forest(forest)) = (&self.scored, &self.kept) else {
            return self.with_forest(|forest| constrained(forest, marks));
        };
        match scored.narrowed(forest, marks, &self.budget()) {
            Ok((forest, scored)) => {
                Self::by_model(forest, scored, self.budget.clone()).typed_as(self.text.clone())
            }
            Err(problem) => Self::failed(self.tokens().clone(), problem, self.budget.clone()),
        }
    }

    /// The outcome with only the likely trees, as from [`Forest::likely`]. A sentence with no forest stays as it is.
    #[must_use]
    pub fn likely(&self, min_probability: f64) -> Self {
        let before = self.has_readings().then(|| self.count().ok()).flatten();
        Self {
            count_before_threshold: self.count_before_threshold.clone().or(before),
            ..self.with_forest(|forest| Ok(forest.likely(min_probability)?))
        }
    }

    fn with_forest(&self, change: impl FnOnce(&Forest) -> Result<Forest, Problem>) -> Self {
        if self.problem().is_some() {
            return self.clone();
        }
        match self.forest().and_then(change) {
            Ok(forest) => Self {
                origin: self.origin,
                ..Self::parsed(forest, self.budget.clone())
            },
            Err(problem) => Self::failed(self.tokens().clone(), problem, self.budget.clone()),
        }
    }

    /// What is left of the sentence's limits, with the clock running.
    pub fn deadline(&self) -> Deadline {
        Deadline::new(self.budget())
    }

    pub(crate) fn budget(&self) -> Budget {
        let mut budget = self.budget.clone();
        budget.resume();
        budget
    }
}

pub(crate) fn constrained(forest: &Forest, marks: &[Mark]) -> Result<Forest, Problem> {
    forest.constrained(marks)?.ok_or_else(Problem::none_fits)
}
