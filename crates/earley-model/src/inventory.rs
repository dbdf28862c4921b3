//! A model's grammar, with the labels and tags that its network scores.

use earley_core::{Grammar, GrammarReader, Notation};

use crate::files::{Description, GRAMMAR, ModelError, damaged};

pub(crate) struct Inventory {
    pub(crate) description: Description,
    /// Its weights have been raised to the description's power.
    pub(crate) grammar: Grammar,
    /// The label of the root, which the network does not score.
    pub(crate) root: String,
    /// For each label, whether a tag has the same name. Over one word, that name is then the tag's.
    pub(crate) is_tag_too: Vec<bool>,
}

impl Inventory {
    pub(crate) fn new(description: Description, grammar: &[u8]) -> Result<Self, ModelError> {
        let unfit = |error| damaged(GRAMMAR, error);
        let written = GrammarReader::new()
            .notation(Notation::Standard)
            .read(grammar)
            .map_err(unfit)?;
        let weights = written.rules().map(|rule| {
            rule.weight()
                .unwrap_or(1.0)
                .powf(description.grammar_weight)
        });
        let grammar = written
            .with_weights(&weights.collect::<Vec<_>>())
            .map_err(unfit)?;

        let root = grammar.name(grammar.start()).to_owned();
        for names in [&description.tags, &description.labels] {
            for (place, name) in names.iter().enumerate() {
                if grammar.label(name).is_none() || *name == root || names[..place].contains(name) {
                    return Err(damaged(
                        GRAMMAR,
                        format!("it does not fit the network's label {name}"),
                    ));
                }
            }
        }
        Ok(Self {
            is_tag_too: description
                .labels
                .iter()
                .map(|label| description.tags.contains(label))
                .collect(),
            description,
            grammar,
            root,
        })
    }
}
