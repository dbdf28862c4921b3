//! Adds the lattice's edges for the tokens that need more than one look: tags, unknown words and words of several tokens.

use hashbrown::HashSet;

use super::found::{FoundTokens, Tag};
use super::lookup::Context;
use super::{Sentence, Tokenizer};
use crate::engine::lattice::Lattice;
use crate::limits::{LimitError, Meter};
use crate::support::spelling;
use crate::syntax::rules::{Symbol, Terminal};
use crate::text::Tokens;

impl Tokenizer {
    pub(super) fn look_up(
        &self,
        found_tokens: &FoundTokens,
        sentence: &mut Sentence,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let Sentence {
            tokens,
            lattice,
            unknown,
            ..
        } = sentence;
        let by_characters = self.cuts_characters();
        let mut reported: HashSet<&str> = HashSet::new();
        let mut covered = 0;
        let mut counted_bytes = lattice.bytes();
        let mut context = self.needs_context().then(Context::default);
        for start in found_tokens.positions() {
            meter.take(lattice.bytes() - counted_bytes)?;
            counted_bytes = lattice.bytes();
            let lacking = match found_tokens.tag(start) {
                Some(Tag::Known(tag)) => {
                    self.add_tag(lattice, start, *tag);
                    if let Some(context) = &mut context {
                        context.pass(tokens.get(start).unwrap_or_default());
                    }
                    continue;
                }
                Some(Tag::Unknown(piece)) => piece,
                None => {
                    let found = found_tokens.word(start);
                    let is_first = context.is_none_or(|context| !context.has_begun);
                    let found = match &mut context {
                        Some(context) if !by_characters => {
                            self.in_context(tokens, start, found, context)
                        }
                        _ => found,
                    };
                    let mut add = |end: usize, terminal: Terminal| {
                        lattice.add(start..end, terminal);
                        covered = covered.max(end);
                    };
                    if let Some(terminal) = found {
                        add(start + 1, terminal);
                    }
                    if by_characters {
                        meter.step(self.grammar.compiled.lexicon.longest)?;
                        self.runs_of_characters(tokens, start, add);
                    } else if self.grammar.compiled.lexicon.has_phrases() {
                        self.runs_of_words(tokens, found_tokens, start, add);
                    }
                    if covered > start {
                        continue;
                    }
                    let token = tokens.get(start).unwrap_or_default();
                    for &tag in &self.unknown_as {
                        self.add_tag(lattice, start, tag);
                    }
                    if self.unknown_as.is_empty()
                        && let Some(shape) = self.shape(token, is_first)
                    {
                        lattice.add(start..start + 1, shape);
                        continue;
                    }
                    if !self.unknown_as.is_empty() || self.is_known(token) {
                        continue;
                    }
                    token
                }
            };
            if reported.insert(lacking) {
                meter.take(lacking.len() + size_of::<String>() + size_of::<&str>())?;
                unknown.push(lacking.to_owned());
            }
        }
        Ok(())
    }

    /// A tag names a label, and stands for every symbol that is shown with it.
    fn add_tag(&self, lattice: &mut Lattice, position: usize, tag: Symbol) {
        let compiled = &self.grammar.compiled;
        let span = position..position + 1;
        match tag {
            Symbol::Nonterminal(label) if compiled.rules.relabels() && compiled.rules.has(tag) => {
                for &symbol in compiled.tagged_as(label) {
                    lattice.add_tag(span.clone(), symbol);
                }
            }
            _ => lattice.add_tag(span, tag),
        }
    }

    /// Finds the words of several tokens that start at `start`. A token with a tag is no part of one.
    fn runs_of_words(
        &self,
        tokens: &Tokens,
        found_tokens: &FoundTokens,
        start: usize,
        mut add: impl FnMut(usize, Terminal),
    ) {
        for end in start + 2..=tokens.len() {
            let prefix = tokens.phrase(start..end - 1).unwrap_or_default();
            let is_untagged = found_tokens.tag(end - 1).is_none();
            if !is_untagged
                || !self
                    .grammar
                    .compiled
                    .lexicon
                    .is_phrase_prefix(&spelling::normal(prefix))
            {
                return;
            }
            if let Some(terminal) = tokens
                .phrase(start..end)
                .and_then(|phrase| self.find_word(phrase))
            {
                add(end, terminal);
            }
        }
    }
}
