//! How likely a model finds each site. A network with a site scorer says so itself. For one without, the first parse does.

use earley_forest::{Attaching, Forest, Nonterminal};
use earley_model::SentenceScores;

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

/// The probabilities in the forest of the first parse. They are worked out for a label when it is first asked about.
pub(super) struct FirstSites<'f> {
    forest: &'f Forest,
    power: f64,
    by_label: Vec<(Nonterminal, Vec<Attaching>)>,
}

impl<'f> FirstSites<'f> {
    pub(super) fn new(forest: &'f Forest, power: f64) -> Self {
        Self {
            forest,
            power,
            by_label: Vec::new(),
        }
    }
}

impl SiteProbabilities for FirstSites<'_> {
    fn power(&self) -> f64 {
        self.power
    }

    fn of(&mut self, phrase: &Part<'_>, site: usize) -> Result<f64, Problem> {
        let known = self
            .by_label
            .iter()
            .position(|(label, _)| *label == phrase.label);
        let place = known.unwrap_or(self.by_label.len());
        if known.is_none() {
            self.by_label
                .push((phrase.label, self.forest.sites(&[phrase.label])?));
        }
        // These positions count from 1.
        let (_, words) = &self.by_label[place];
        let word = words.iter().find(|word| word.position() == phrase.head + 1);
        let mut sites = word.into_iter().flat_map(Attaching::sites);
        let found = sites.find(|found| found.position() == site + 1);
        Ok(found.map_or(0.0, |found| found.probability()))
    }
}

/// The probabilities that the network's site scorer gives.
pub(super) struct NetworkSites<'s> {
    pub(super) scores: &'s SentenceScores,
    pub(super) first: FirstSites<'s>,
}

impl SiteProbabilities for NetworkSites<'_> {
    fn of(&mut self, phrase: &Part<'_>, site: usize) -> Result<f64, Problem> {
        Ok(self.scores.site_probability(phrase.head, site))
    }

    /// The site scorer knows no grammar, so it spreads its doubt over sites that no likely tree has.
    fn first_parse_agrees(
        &mut self,
        phrase: &Part<'_>,
        site: usize,
        least: f64,
    ) -> Result<bool, Problem> {
        Ok(self.first.of(phrase, site)? >= least)
    }
}
