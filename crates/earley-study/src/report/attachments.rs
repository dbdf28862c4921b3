//! What a report says of prepositions: their totals, and the ones that are most in doubt.

use serde::Serialize;

use crate::outcome::Outcome;
use crate::problem::{Problem, Status};
use crate::sites::{SiteOptions, SiteSummary, Sites};
use earley_forest::{Attaching, Tokens};

const MOST_LISTED: usize = 20;

/// The sites of a sentence's prepositions. There are none if the grammar has no PP, or its trees no probabilities.
pub(super) fn prepositions(outcome: &Outcome) -> Result<Option<Sites>, Problem> {
    let Some(label) = outcome.probable_forest()?.grammar().label("PP") else {
        return Ok(None);
    };
    match outcome.sites(&SiteOptions::new([label])) {
        Err(problem) if problem.status() == Status::Refused => Ok(None),
        other => other.map(Some),
    }
}

#[derive(Debug, Default)]
pub(super) struct Attachments {
    /// It is `None` until a sentence has been asked about its prepositions.
    summary: Option<SiteSummary>,
    /// By falling entropy. Of equals, the earlier comes first.
    doubtful: Vec<Doubtful>,
}

#[derive(Debug, Serialize)]
struct Doubtful {
    /// The sentence's place among the page's rows.
    row: usize,
    /// The sentence's tokens, among which the page points out the word.
    tokens: Tokens,
    #[serde(flatten)]
    word: Attaching,
}

/// The same, as the page's script reads it.
#[derive(Serialize)]
pub(super) struct Shown<'a> {
    summary: String,
    doubtful: &'a [Doubtful],
}

impl Attachments {
    pub(super) fn add(&mut self, row: usize, sites: &Sites) {
        self.summary.get_or_insert_default().add(sites.summary());
        for word in sites
            .words()
            .iter()
            .filter(|word| SiteSummary::is_in_doubt(word))
        {
            let is_before = |other: &Doubtful| other.word.entropy() >= word.entropy();
            let place = self.doubtful.partition_point(is_before);
            if place < MOST_LISTED {
                let (tokens, word) = (sites.tokens.clone(), word.clone());
                self.doubtful.insert(place, Doubtful { row, tokens, word });
                self.doubtful.truncate(MOST_LISTED);
            }
        }
    }

    pub(super) fn shown(&self) -> Option<Shown<'_>> {
        Some(Shown {
            summary: self.summary.as_ref()?.to_string(),
            doubtful: &self.doubtful,
        })
    }
}
