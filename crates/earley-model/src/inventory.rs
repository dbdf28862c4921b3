//! A model's grammar, with the labels and tags that its network scores.

use earley_core::{Grammar, GrammarBuilder, GrammarReader, Notation};

use crate::files::{Description, GRAMMAR, ModelError, damaged};

/// The label of the root, in a model of format 2.
const ROOT: &str = "TOP";

pub(crate) struct Inventory {
    pub(crate) description: Description,
    /// Its weights have been raised to the description's power.
    pub(crate) grammar: Grammar,
    /// A builder that has the grammar's labels, and no rules.
    pub(crate) labels_alone: GrammarBuilder,
    /// The label of the root, which the network does not score.
    pub(crate) root: String,
    /// For each label, whether a tag has the same name. Over one word, that name is then the tag's.
    pub(crate) is_tag_too: Vec<bool>,
}

impl Inventory {
    pub(crate) fn new(description: Description, grammar: &[u8]) -> Result<Self, ModelError> {
        let unfit = |error| damaged(GRAMMAR, error);
        // Each sentence's own grammar starts with the same names, so a label is the same symbol there as here.
        let mut first_names = Vec::new();
        if description.readings.is_some() {
            first_names.push(ROOT.to_owned());
            first_names.extend(description.tags.iter().chain(&description.labels).cloned());
        }
        let written = GrammarReader::new()
            .notation(Notation::Standard)
            .first_names(first_names.clone())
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
        if description.readings.is_some() && root != ROOT {
            return Err(damaged(GRAMMAR, format!("its start symbol must be {ROOT}")));
        }
        let mut labels_alone = GrammarBuilder::new();
        for name in &first_names {
            labels_alone.nonterminal(name);
        }
        for name in description.tags.iter().chain(&description.labels) {
            if grammar.label(name).is_none() || *name == root {
                return Err(damaged(
                    GRAMMAR,
                    format!("it does not fit the network's label {name}"),
                ));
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
            labels_alone,
            root,
        })
    }
}
