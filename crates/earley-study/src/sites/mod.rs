//! Which word each preposition attaches to: for one sentence, and over many.

mod summary;
mod text;

use earley_core::internal::Budget;
use earley_forest::{Attaching, AttachmentArc, Forest, Nonterminal, Tokens, attachment_arcs};

use crate::outcome::Outcome;
use crate::problem::Problem;

pub use summary::SiteSummary;

/// With weights, less probable sites are left out unless they are asked for.
const MIN_PROBABILITY: f64 = 0.01;
/// With weights, a word is left out unless it is at least so likely to head such a phrase at all.
const LIKELY_TO_ATTACH: f64 = 0.5;
/// Probabilities that are equal on paper may differ by rounding.
const ROUNDING: f64 = 1e-9;

/// Which phrases [`Outcome::sites`] is about, and how much it says of each.
#[derive(Clone, Debug)]
pub struct SiteOptions {
    labels: Vec<Nonterminal>,
    most_sites: usize,
    min_probability: Option<f64>,
}

impl SiteOptions {
    /// The sites of the phrases that have any of these labels, such as PP.
    pub fn new(labels: impl IntoIterator<Item = Nonterminal>) -> Self {
        Self {
            labels: labels.into_iter().collect(),
            most_sites: usize::MAX,
            min_probability: None,
        }
    }

    /// Keeps so many of each word's likeliest sites.
    #[must_use]
    pub fn most_sites(self, most_sites: usize) -> Self {
        Self { most_sites, ..self }
    }

    /// Leaves out less probable sites. The default is 0.01 with weights, and 0 without or for [readings](Outcome::has_readings). With weights, a word whose
    /// sites add up to less than a half is left out too, unless this is 0.
    #[must_use]
    pub fn min_probability(self, min_probability: f64) -> Self {
        Self {
            min_probability: Some(min_probability),
            ..self
        }
    }
}

/// The words of one sentence that head a phrase of some kind, each with the words that it may attach to.
///
/// ```
/// use earley_study::{SiteOptions, english};
///
/// let grammar = english();
/// let outcome = earley_study::parse(&grammar, "I saw the man with the telescope");
/// let sites = outcome.sites(&SiteOptions::new(grammar.label("PP")))?;
/// let mut text = Vec::new();
/// sites.write_text(&mut text)?;
/// assert_eq!(String::from_utf8(text)?, "  with … telescope  ->  man (NP) 50%, saw (VP) 50%\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sites {
    pub(crate) tokens: Tokens,
    /// The names of the labels that were asked about.
    labels: Vec<String>,
    words: Vec<Attaching>,
    /// Whether the sentence has such a phrase, even if none of its sites is probable enough to be shown.
    has_phrases: bool,
    /// Whether these are all the sites in a forest of readings.
    has_every_site: bool,
    tolerance: f64,
    summary: SiteSummary,
    budget: Budget,
}

impl Outcome {
    /// Finds which word each phrase of some kinds attaches to, by head words. No tree is listed.
    ///
    /// # Errors
    ///
    /// If there is no forest, the trees have no probabilities, or a limit is passed.
    pub fn sites(&self, options: &SiteOptions) -> Result<Sites, Problem> {
        let (forest, tolerance) = match options.min_probability {
            Some(0.0) => (self.forest()?, 0.0),
            _ => (self.probable_forest()?, self.tolerance()?),
        };
        let grammar = forest.grammar();
        let by_default = self.least_probability_shown(forest);
        let least = options.min_probability.unwrap_or(by_default);

        let mut words = forest.sites(&options.labels)?;
        // Under a treebank grammar, nearly any word has some slight chance of being a preposition.
        let is_likely_to_attach = |word: &Attaching| {
            !forest.is_weighted() || reaches(total_probability(word), LIKELY_TO_ATTACH)
        };
        let summary = SiteSummary::of(
            words.iter().filter(|word| is_likely_to_attach(word)),
            tolerance,
        );
        if least > 0.0 {
            words.retain(is_likely_to_attach);
        }
        let has_phrases = !words.is_empty();
        for word in &mut words {
            word.find_nearest(by_default);
            let likely = word
                .sites()
                .partition_point(|site| reaches(site.probability(), least));
            word.truncate(likely.min(options.most_sites));
        }
        words.retain(|word| !word.sites().is_empty());

        let mut budget = self.budget();
        budget.pause();
        let name = |&label: &Nonterminal| grammar.name(label).to_owned();
        Ok(Sites {
            tokens: self.tokens().clone(),
            labels: options.labels.iter().map(name).collect(),
            words,
            has_phrases,
            has_every_site: self.has_readings() && least == 0.0 && options.most_sites == usize::MAX,
            tolerance,
            summary,
            budget,
        })
    }

    /// Under a treebank grammar, nearly anything has some slight chance. Readings are few, so all of them are shown.
    pub(crate) fn least_probability_shown(&self, forest: &Forest) -> f64 {
        if forest.is_weighted() && !self.has_readings() {
            MIN_PROBABILITY
        } else {
            0.0
        }
    }
}

pub(crate) fn reaches(probability: f64, least: f64) -> bool {
    probability >= least * (1.0 - ROUNDING)
}

/// The probability that the word heads such a phrase at all.
fn total_probability(word: &Attaching) -> f64 {
    word.sites().iter().map(|site| site.probability()).sum()
}

impl Sites {
    /// The words, from left to right.
    pub fn words(&self) -> &[Attaching] {
        &self.words
    }

    /// The most by which any of the probabilities can be wrong. It is 0 unless the sentence was parsed for
    /// [`Want::Posterior`](crate::Want::Posterior) and its forest is vast, and it is never above 0.0001.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// What the sentence adds to the summary of a batch. That covers all the sites of its words, shown or not.
    pub fn summary(&self) -> &SiteSummary {
        &self.summary
    }

    /// The sentence as an SVG picture, with an arc from each word to each of its sites.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn to_svg(&self) -> Result<String, Problem> {
        let mut arcs = Vec::new();
        for word in &self.words {
            arcs.extend(word.sites().iter().map(|site| AttachmentArc {
                word: word.position() - 1,
                site: site.position() - 1,
                probability: site.probability(),
            }));
        }
        let tokens: Vec<&str> = self.tokens.iter().collect();
        let mut budget = self.budget.clone();
        budget.resume();
        Ok(attachment_arcs(&tokens, &arcs, budget)?)
    }
}
