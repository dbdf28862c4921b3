//! The parts of speech that a forest gives each word.

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef};
use hashbrown::HashMap;

use crate::Forest;
use crate::forest::Posterior;

/// What heads a phrase, as far as its label tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordClass {
    /// The label is `VP`, `V'`, `VBD`, or that of a clause.
    Verb,
    /// The label is `NP`, `Nominal`, `NNS` or the like.
    Noun,
    /// Any other label.
    Other,
}

impl WordClass {
    pub(super) fn of_label(label: &str) -> Self {
        const CLAUSES: [&str; 6] = ["S", "SQ", "SINV", "IP", "TP", "SENTENCE"];
        let without_function_tags = label.split(['-', '=']).next().unwrap_or(label);
        let name = without_function_tags.to_uppercase();
        if name.starts_with('V') || CLAUSES.contains(&name.as_str()) {
            Self::Verb
        } else if name.starts_with('N') || name == "DP" || name == "WHNP" {
            Self::Noun
        } else {
            Self::Other
        }
    }
}

/// For each word, the labels that can stand over it alone, with their probabilities.
pub(super) struct Tags<'f>(HashMap<NodeRef, Vec<(&'f str, f64)>>);

impl<'f> Tags<'f> {
    pub(super) fn new(
        forest: &'f Forest,
        posterior: &Posterior,
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        let derivations = &forest.derivations;
        let mut by_word: HashMap<NodeRef, Vec<(&str, f64)>> = HashMap::new();
        for tag in forest.nodes().filter(|node| node.is_constituent()) {
            let links = derivations.link_range(tag.at);
            meter.step(links.len())?;
            for place in links {
                let link = derivations.link(place);
                if link.left != NodeRef::NONE
                    || link.right == NodeRef::NONE
                    || !forest.at(link.right).is_word()
                {
                    continue;
                }
                let probability =
                    posterior.expected(tag.at) * posterior.inside.share(forest, tag.at, place);
                let tags = by_word.entry(link.right).or_default();
                match tags.iter_mut().find(|(name, _)| *name == tag.name()) {
                    Some((_, sum)) => *sum += probability,
                    None => tags.push((tag.name(), probability)),
                }
            }
        }
        Ok(Self(by_word))
    }

    /// The likeliest tag of a word that heads a phrase of this class. Where "duck" heads a VP it is a verb, however
    /// likely the noun is in other trees.
    pub(super) fn likeliest(&self, word: NodeRef, class: WordClass) -> Option<&'f str> {
        let fits = |tag: &str| class != WordClass::Other && WordClass::of_label(tag) == class;
        let tags = self.0.get(&word)?.iter();
        let &(tag, _) = tags.max_by(|one, other| {
            fits(one.0)
                .cmp(&fits(other.0))
                .then(one.1.total_cmp(&other.1))
        })?;
        Some(tag)
    }
}
