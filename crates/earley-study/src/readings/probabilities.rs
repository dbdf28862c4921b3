//! How likely a model finds each site. A network with a site scorer says so itself. For one without, the first parse does.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use earley_forest::{Attaching, Forest, Nonterminal};
use earley_model::{Model, SentenceScores};

use super::frame::Part;
use crate::problem::Problem;

/// How likely a model finds each site.
pub(super) trait SiteProbabilities {
    /// The probability that `phrase` attaches to the word at the position `site`.
    fn of(&mut self, phrase: &Part<'_>, site: usize) -> Result<f64, Problem>;

    /// Whether the first parse also gives this site at least this probability.
    fn first_parse_agrees(
        &mut self,
        _phrase: &Part<'_>,
        _site: usize,
        _least: f64,
    ) -> Result<bool, Problem> {
        Ok(true)
    }

    /// The power to which those are raised to give the weights of the readings.
    fn power(&self) -> f64 {
        1.0
    }
}

/// A model's probabilities for one sentence.
pub(super) struct ModelSites<'s> {
    model: &'s Model,
    scores: &'s SentenceScores,
    first_parse: &'s Forest,
    /// The sites in the first parse. They are worked out for a label when it is first asked about.
    by_label: HashMap<Nonterminal, Vec<Attaching>>,
}

impl<'s> ModelSites<'s> {
    pub(super) fn new(
        model: &'s Model,
        scores: &'s SentenceScores,
        first_parse: &'s Forest,
    ) -> Self {
        Self {
            model,
            scores,
            first_parse,
            by_label: HashMap::new(),
        }
    }

    fn in_first_parse(&mut self, phrase: &Part<'_>, site: usize) -> Result<f64, Problem> {
        let words = match self.by_label.entry(phrase.label) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(self.first_parse.sites(&[phrase.label])?),
        };
        // These positions count from 1.
        let word = words.iter().find(|word| word.position() == phrase.head + 1);
        let mut sites = word.into_iter().flat_map(Attaching::sites);
        let found = sites.find(|found| found.position() == site + 1);
        Ok(found.map_or(0.0, |found| found.probability()))
    }
}

impl SiteProbabilities for ModelSites<'_> {
    fn of(&mut self, phrase: &Part<'_>, site: usize) -> Result<f64, Problem> {
        if self.scores.has_sites() {
            return Ok(self.scores.site_probability(phrase.head, site));
        }
        self.in_first_parse(phrase, site)
    }

    /// The site scorer knows no grammar, so it spreads its doubt over sites that no likely tree has.
    fn first_parse_agrees(
        &mut self,
        phrase: &Part<'_>,
        site: usize,
        least: f64,
    ) -> Result<bool, Problem> {
        Ok(self.in_first_parse(phrase, site)? >= least)
    }

    fn power(&self) -> f64 {
        if self.scores.has_sites() {
            1.0
        } else {
            self.model.site_weight()
        }
    }
}
