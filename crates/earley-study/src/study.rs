//! The front door: text to an [`Outcome`].

use std::cell::RefCell;
use std::fmt;
use std::sync::{Arc, LazyLock, OnceLock};

use earley_core::internal::{Budget, Parsed, PrefixModel, Want};
use earley_forest::{
    Chart, Error, Forest, Grammar, GrammarError, LazyForest, Nonterminal, Parser, Sentence,
    Sentences, SpanScores, Split, Tokenizer, Tokens,
};
use thread_local::ThreadLocal;

use crate::options::{OptionError, Options};
use crate::outcome::{Input, Outcome, constrained};
use crate::problem::{Problem, Status};
use crate::remedy::Remedy;
use crate::scorer::Scorer;

/// The text of the built-in English grammar. It is for trying things out. Real text needs a model, such as `Model::english`.
pub const ENGLISH: &str = include_str!("../assets/english.cfg");

/// No picture has room for a sentence of more bytes, so a longer text is not kept for its caption.
const LONGEST_CAPTION: usize = 10_000;

/// The built-in English grammar.
pub fn english() -> Grammar {
    static GRAMMAR: LazyLock<Grammar> =
        LazyLock::new(|| ENGLISH.parse().expect("the tests read this grammar"));
    GRAMMAR.clone()
}

/// Parses one sentence with the default options. For other options, or many sentences, keep a [`Study`].
pub fn parse(grammar: &Grammar, text: &str) -> Outcome {
    Study::from(grammar).parse(text)
}

/// A grammar and its [`Options`], ready to parse. It is cheap to clone, and may be shared between threads.
///
/// ```
/// use earley_study::{Options, Status, Study, english};
///
/// let study = Study::new(&english(), &Options::new())?;
/// assert_eq!(study.parse("The dog barked.").status(), Status::Ok);
/// let outcome = study.parse("The dgo barked.");
/// assert_eq!(outcome.problem().unwrap().unknown(), ["dgo"]);
/// # Ok::<(), earley_study::OptionError>(())
/// ```
#[derive(Clone)]
pub struct Study {
    grammar: Grammar,
    pub(crate) tokenizer: Tokenizer,
    pub(crate) options: Options,
    pub(crate) scorer: Option<Scorer>,
    /// A parser keeps its arenas from sentence to sentence, so each thread keeps its parser.
    parsers: Arc<ThreadLocal<RefCell<Parser>>>,
    /// It is made when surprisal is first asked for.
    pub(crate) prefix_model: Arc<OnceLock<Result<Arc<PrefixModel>, GrammarError>>>,
}

impl fmt::Debug for Study {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Study")
            .field("grammar", &self.grammar)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}

/// A study with the default options.
impl From<&Grammar> for Study {
    fn from(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            tokenizer: Tokenizer::new(grammar),
            options: Options::new(),
            scorer: None,
            parsers: Arc::default(),
            prefix_model: Arc::default(),
        }
    }
}

impl Study {
    /// A study of `grammar`.
    ///
    /// # Errors
    ///
    /// If the options do not fit the grammar, or each other.
    pub fn new(grammar: &Grammar, options: &Options) -> Result<Self, OptionError> {
        Self::from(grammar).with_options(options)
    }

    /// A study that parses with a model. Each forest holds the sentence's [readings](Outcome::has_readings), with the
    /// model's probabilities.
    ///
    /// ```
    /// use earley_study::{Model, Options, SiteOptions, Study};
    ///
    /// let study = Study::from_model(&Model::english(), &Options::new())?;
    /// let outcome = study.parse("The price of bread rose.");
    /// let sites = outcome.sites(&SiteOptions::new(study.label("PP")))?;
    /// assert_eq!(sites.words()[0].sites()[0].word(), "price");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the options do not fit a model, or each other.
    #[cfg(feature = "model")]
    pub fn from_model(model: &earley_model::Model, options: &Options) -> Result<Self, OptionError> {
        let study = Self {
            scorer: Some(Scorer(model.clone())),
            ..Self::from(model.grammar())
        };
        study.with_options(options)
    }

    /// A study of the same grammar with other options. The two share their working memory.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn with_options(&self, options: &Options) -> Result<Self, OptionError> {
        if self.scorer.is_some() && !options.unknown.is_empty() {
            return Err(OptionError::UnknownForModel);
        }
        // A model of format 1 must answer as it always has, so it still loses a closing `?` or `!`, and parses markup.
        let reads_real_text = self.scorer.as_ref().is_some_and(Scorer::has_readings);
        Ok(Self {
            scorer: self.scorer.clone(),
            tokenizer: options
                .tokenizer(&self.grammar)?
                .reads_real_text(reads_real_text),
            options: options.clone(),
            grammar: self.grammar.clone(),
            parsers: Arc::clone(&self.parsers),
            prefix_model: Arc::default(),
        })
    }

    /// Its grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Whether it parses with a model of format 1, whose forests are so wide that the command counts only their likely trees.
    #[doc(hidden)]
    pub fn has_model_of_format_1(&self) -> bool {
        self.scorer
            .as_ref()
            .is_some_and(|scorer| !scorer.has_readings())
    }

    /// Whether its forests hold readings.
    #[doc(hidden)]
    pub fn gives_readings(&self) -> bool {
        self.scorer.as_ref().is_some_and(Scorer::has_readings) && !self.options.all_trees
    }

    /// The non-terminal that a user means by `name`, which may be in angle brackets.
    pub fn label(&self, name: &str) -> Option<Nonterminal> {
        let inside = || name.strip_prefix('<')?.strip_suffix('>');
        self.grammar
            .label(name)
            .or_else(|| self.grammar.label(inside()?))
    }

    /// Cuts one sentence into tokens, parses it, and applies its marks. Having no parse is an outcome too.
    pub fn parse(&self, text: &str) -> Outcome {
        self.parse_text(text, !self.options.skips_reasons)
    }

    /// The same for a sentence that is cut already: each token is a word, with its part of speech or none.
    pub fn parse_tokens<W: AsRef<str>>(&self, tokens: &[(W, Option<W>)]) -> Outcome {
        let budget = self.start_clock();
        match self.take_tokens(tokens, &budget) {
            Ok(sentence) => self.parse_sentence(sentence, budget, !self.options.skips_reasons),
            Err(problem) => Outcome::failed(Tokens::default(), problem, budget),
        }
    }

    /// Like [`parse`](Self::parse), with scores that weigh constituents or rule them out. Every answer honours them.
    /// Scores that do not fit the sentence or the grammar give the status [`Refused`](Status::Refused).
    pub fn parse_with_scores(&self, text: &str, scores: &SpanScores) -> Outcome {
        let budget = self.start_clock().holding(text.len());
        self.parse_scored(self.tokenize(text, &budget), scores, budget)
    }

    /// The same for a sentence that is cut already.
    pub fn parse_tokens_with_scores<W: AsRef<str>>(
        &self,
        tokens: &[(W, Option<W>)],
        scores: &SpanScores,
    ) -> Outcome {
        let budget = self.start_clock();
        self.parse_scored(self.take_tokens(tokens, &budget), scores, budget)
    }

    pub(crate) fn parse_scored(
        &self,
        sentence: Result<Sentence, Problem>,
        scores: &SpanScores,
        budget: Budget,
    ) -> Outcome {
        if self.scorer.is_some() {
            return Outcome::refused("a model gives its own scores, so it takes no others");
        }
        let mut sentence = match sentence {
            Ok(sentence) => sentence,
            Err(problem) => return Outcome::failed(Tokens::default(), problem, budget),
        };
        match sentence.lattice_mut().set_scores(&self.grammar, scores) {
            Ok(()) => self.parse_sentence(sentence, budget, !self.options.skips_reasons),
            Err(fault) => {
                let problem = Problem::new(Status::Refused, fault.to_string());
                Outcome::failed(sentence.into_tokens(), problem, budget)
            }
        }
    }

    pub(crate) fn take_tokens<W: AsRef<str>>(
        &self,
        tokens: &[(W, Option<W>)],
        budget: &Budget,
    ) -> Result<Sentence, Problem> {
        let words = tokens
            .iter()
            .map(|(word, tag)| (word.as_ref(), tag.as_ref().map(AsRef::as_ref)));
        Ok(self.tokenizer.take_within(words, budget)?)
    }

    pub(crate) fn parse_text(&self, text: &str, wants_reason: bool) -> Outcome {
        let budget = self.start_clock().holding(text.len());
        match self.tokenize(text, &budget) {
            Ok(sentence) => {
                let mut outcome = self.parse_sentence(sentence, budget, wants_reason);
                if wants_reason && self.would_parse_as_characters(text, &outcome) {
                    outcome.add_remedy(Remedy::Characters);
                }
                outcome.typed_as((text.len() <= LONGEST_CAPTION).then(|| text.into()))
            }
            Err(problem) => Outcome::failed(Tokens::default(), problem, budget),
        }
    }

    /// Whether a sentence that has no parse has one if it is cut into characters.
    fn would_parse_as_characters(&self, text: &str, outcome: &Outcome) -> bool {
        /// With more words, trying would slow every failing sentence, and only a script without spaces is likely to gain.
        const MOST_WORDS: usize = 300;
        let Some(problem) = outcome.problem().filter(|problem| problem.is_answer()) else {
            return false;
        };
        let is_worth_trying = || {
            self.grammar.terminals().len() <= MOST_WORDS
                || problem.unknown().iter().any(|word| !word.is_ascii())
        };
        if self.scorer.is_some()
            || self.options.split != Split::Grammar
            || self.options.tagged
            || !is_worth_trying()
        {
            return false;
        }
        let budget = outcome.budget();
        let by_characters = self
            .tokenizer
            .clone()
            .split(Split::Characters)
            .unknown_as([]);
        let Ok(sentence) = by_characters.tokenize_within(text, &budget) else {
            return false;
        };
        sentence.unknown().is_empty()
            && self.parse_sentence(sentence, budget, false).status() == Status::Ok
    }

    /// Every sentence of at most `max_words` tokens, the shortest first. The limits cover the whole list.
    pub fn sentences(&self, max_words: usize) -> Sentences {
        Sentences::within(&self.grammar, max_words, self.start_clock())
    }

    /// Whether every character of a sentence is a token, so that its spaces matter.
    pub fn keeps_spaces(&self) -> bool {
        self.options.split.for_grammar(&self.grammar) == Split::Exact
    }

    pub(crate) fn start_clock(&self) -> Budget {
        let limits = self.options.limits;
        let budget = if self.options.one_clock {
            Budget::shared(limits)
        } else {
            Budget::new(limits)
        };
        budget.cancelled_by(self.options.cancel.clone())
    }

    pub(crate) fn tokenize(&self, text: &str, budget: &Budget) -> Result<Sentence, Problem> {
        Ok(self
            .tokenizer
            .tokenize_within(text, budget)
            .map_err(Error::from)?)
    }

    pub(crate) fn parse_sentence(
        &self,
        sentence: Sentence,
        budget: Budget,
        wants_reason: bool,
    ) -> Outcome {
        if !wants_reason && !sentence.unknown().is_empty() {
            let problem = Problem::no_parse(&self.grammar, &sentence, None);
            return self.without_trees(sentence, problem, budget);
        }
        // A `Cancel`'s test may itself parse, while this thread's parser is at work.
        let mut kept = self
            .parsers
            .get_or(|| RefCell::new(Parser::new(&self.grammar)))
            .try_borrow_mut();
        let parser = match &mut kept {
            Ok(parser) => &mut **parser,
            Err(_) => &mut Parser::new(&self.grammar),
        };
        let for_parsing = budget.holding(sentence.bytes());
        if let Some(scorer) = &self.scorer {
            // A model's forest is small, so it is built even if only a count is wanted.
            return match scorer.parse(&sentence, self.options.all_trees, parser, &for_parsing) {
                Ok((forest, scored)) => Outcome::by_model(forest, scored, budget),
                Err(problem) => self.without_trees(sentence, problem, budget),
            };
        }
        // Marks are applied to a whole forest.
        let want = if sentence.marks().is_empty() {
            self.options.want
        } else {
            Want::Forest
        };
        match parser.run(sentence.lattice(), want, for_parsing) {
            Ok(Parsed::Chart(chart)) => match self.forest_of(chart, &sentence, wants_reason) {
                Ok(forest) => Outcome::parsed(forest.with_tokens(sentence.into_tokens()), budget),
                Err(problem) => self.without_trees(sentence, problem, budget),
            },
            Ok(Parsed::Totals(totals)) => Outcome::summed(self.input(sentence), totals, budget),
            Ok(Parsed::Thinned(thinned)) => {
                Outcome::thinned(self.input(sentence), *thinned, budget)
            }
            Err(limit) => self.without_trees(sentence, limit.into(), budget),
        }
    }

    /// The trees of a chart that fit the sentence's marks.
    fn forest_of(
        &self,
        mut chart: Chart<'_>,
        sentence: &Sentence,
        wants_reason: bool,
    ) -> Result<Forest, Problem> {
        if !chart.is_accepted() {
            let failure = if wants_reason { chart.failure() } else { None };
            return Err(Problem::no_parse(&self.grammar, sentence, failure));
        }
        let mut forest = Forest::new(chart)?;
        if !sentence.marks().is_empty() {
            forest = constrained(&forest, sentence.marks())?;
        }
        if self.options.hides_features {
            forest = forest.without_features();
        }
        Ok(forest)
    }

    /// A sentence with no parse keeps its input, so that its fragments can be found. Under a model it does not, because
    /// fragments would be nonsense without the scores.
    fn without_trees(&self, sentence: Sentence, problem: Problem, budget: Budget) -> Outcome {
        if problem.is_answer() && self.scorer.is_none() {
            Outcome::without_parse(self.input(sentence), problem, budget)
        } else {
            Outcome::failed(sentence.into_tokens(), problem, budget)
        }
    }

    fn input(&self, sentence: Sentence) -> Input {
        let (tokens, lattice) = sentence.into_parts();
        Input {
            forest: LazyForest::new(self.grammar.clone(), Arc::new(lattice)),
            tokens,
            shows_features: !self.options.hides_features,
        }
    }
}
