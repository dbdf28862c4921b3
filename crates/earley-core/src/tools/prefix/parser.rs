//! Reads a sentence a token at a time, and knows its prefix probability after each.

use std::sync::Arc;

use hashbrown::HashMap;

use super::forward::Forward;
use super::model::PrefixModel;
use crate::engine::chart::{Keeper, Sets, Sums};
use crate::engine::graph::check_ids;
use crate::engine::lattice::{Edge, Lattice};
use crate::engine::numbers::Scaled;
use crate::limits::{Budget, LimitError, Meter};
use crate::syntax::rules::Terminal;

/// The chart, with forward weights beside it. After an error it must not be used again.
pub struct PrefixParser {
    model: Arc<PrefixModel>,
    sets: Sets,
    sums: Sums<Scaled>,
    forward: Forward,
    /// The newest set is completed as late as possible, since knowing the next token saves much of the work.
    is_completed: bool,
    under_way: Vec<BegunEdge>,
    /// The weight of the sentences that start with the tokens so far.
    weight: Scaled,
    budget: Budget,
}

crate::support::opaque_debug!(PrefixParser);

/// A word or a tag that has begun.
struct BegunEdge {
    edge: Edge,
    weight: Scaled,
    /// If it is a word of several tokens, as the grammar spells it: its place among those.
    long_word: Option<usize>,
}

impl PrefixParser {
    /// A parser that has read nothing. A clock of its own stands still between calls.
    pub fn new(model: &Arc<PrefixModel>, mut budget: Budget) -> Self {
        let automaton = &model.grammar.compiled.automaton;
        let mut sets = Sets::new(automaton, false);
        budget.pause();
        sets.restart(automaton.start, budget.clone());
        let mut sums = Sums::new(Arc::clone(&model.tables));
        sums.clear(automaton.slots());
        Self {
            model: Arc::clone(model),
            sets,
            sums,
            forward: Forward::default(),
            is_completed: false,
            under_way: Vec::new(),
            weight: model.total(),
            budget,
        }
    }

    /// The most tokens in one word of the grammar.
    pub fn longest_word(&self) -> usize {
        self.model
            .long_words
            .all
            .iter()
            .map(|word| word.tokens.len())
            .max()
            .unwrap_or(1)
    }

    /// The natural logarithm of the probability that a sentence starts with the tokens so far.
    pub fn log_prefix(&self) -> f64 {
        self.weight.ln() - self.model.total().ln()
    }

    /// Reads the next token, which stands at `place` of `lattice`. The lattice must hold the words that end with it.
    /// Gives the natural logarithm of its probability after the tokens before.
    pub fn read(
        &mut self,
        token: &str,
        lattice: &Lattice,
        place: usize,
    ) -> Result<f64, LimitError> {
        if self.weight.is_zero() {
            return Ok(f64::NEG_INFINITY);
        }
        let model = Arc::clone(&self.model);
        let position = self.sets.reached();
        check_ids(position, 0)?;
        let offset = (position - place) as u32;
        let shifted = |edge: &Edge| edge.moved(offset);

        let mut begun_edges: Vec<BegunEdge> = lattice
            .edges_from(place)
            .iter()
            .map(|edge| BegunEdge {
                edge: shifted(edge),
                weight: Scaled::ZERO,
                long_word: None,
            })
            .collect();
        let is_tagged = begun_edges.iter().any(|begun| begun.edge.is_tag())
            && !model.long_words.tags_unknown_words;
        if !is_tagged {
            self.add_long_words(token, &mut begun_edges);
        }
        let edges: Vec<Edge> = begun_edges.iter().map(|begun| begun.edge).collect();
        self.complete(Some(&edges))?;
        for begun in &mut begun_edges {
            begun.weight = self.forward.of(&model, begun.edge.symbol());
        }
        self.sets
            .take_token(&model.grammar.compiled.automaton, &edges, &mut self.sums);
        self.under_way.extend(
            begun_edges
                .into_iter()
                .filter(|begun| !begun.weight.is_zero()),
        );

        // A word that ends here counts if the lattice has it. A longer one counts for as long as its tokens fit.
        let end = position as u32 + 1;
        let is_in_lattice = |edge: &Edge| {
            edge.start >= offset
                && lattice
                    .edges_from((edge.start - offset) as usize)
                    .iter()
                    .any(|other| shifted(other) == *edge)
        };
        let key = model.long_words.key(token);
        let mut weight = Scaled::ZERO;
        self.under_way.retain(|begun| {
            let own_token = begun.long_word.map(|word| {
                &model.long_words.all[word].tokens[position - begun.edge.start as usize]
            });
            let goes_on = begun.edge.end > end;
            let counts = if goes_on {
                !is_tagged && own_token.is_some_and(|own| model.long_words.key(own) == key)
            } else {
                is_in_lattice(&begun.edge)
            };
            if counts {
                weight = weight.plus(begun.weight);
            }
            goes_on && (counts || begun.long_word.is_none())
        });
        self.sets
            .keep_scans(|edge| edge.end > end || is_in_lattice(edge));
        self.sets.move_to(end);
        self.is_completed = false;
        Ok(log_ratio(
            weight,
            std::mem::replace(&mut self.weight, weight),
        ))
    }

    /// The natural logarithm of the probability that the sentence ends here.
    pub fn log_end(&mut self) -> Result<f64, LimitError> {
        if self.weight.is_zero() {
            return Ok(f64::NEG_INFINITY);
        }
        self.complete(None)?;
        Ok(log_ratio(
            self.sums
                .of_root(&self.sets)
                .copied()
                .unwrap_or(Scaled::ZERO),
            self.weight,
        ))
    }

    /// So many of the likeliest next tokens, with their probabilities. `None` is the end of the sentence.
    pub fn likeliest_next(
        &mut self,
        most: usize,
    ) -> Result<Vec<(Option<String>, f64)>, LimitError> {
        if self.weight.is_zero() || most == 0 {
            return Ok(Vec::new());
        }
        let end = self.log_end()?.exp();
        let long_words = &self.model.long_words;
        let rules = &self.model.grammar.compiled.rules;
        let mut next: Vec<(Option<&str>, f64)> = vec![(None, end)];
        for (word, weight) in (0..)
            .map(Terminal::new)
            .zip(self.forward.of_all_words(&self.model))
        {
            if !weight.is_zero() {
                let token = long_words
                    .of(word)
                    .map_or(rules.name(word), |word| &word.tokens[0]);
                next.push((Some(token), weight.over(self.weight)));
            }
        }
        for begun in &self.under_way {
            if let Some(word) = begun.long_word {
                let token =
                    &long_words.all[word].tokens[self.sets.reached() - begun.edge.start as usize];
                next.push((Some(token), begun.weight.over(self.weight)));
            }
        }
        if !long_words.all.is_empty() {
            let mut by_token: HashMap<Option<&str>, f64> = HashMap::new();
            for (token, probability) in next {
                *by_token.entry(token).or_default() += probability;
            }
            next = by_token.into_iter().collect();
        }

        next.retain(|&(_, probability)| probability > 0.0);
        let likelier = |a: &(Option<&str>, f64), b: &(Option<&str>, f64)| {
            b.1.total_cmp(&a.1).then_with(|| a.0.cmp(&b.0))
        };
        if most < next.len() {
            next.select_nth_unstable_by(most, likelier);
            next.truncate(most);
        }
        next.sort_unstable_by(likelier);
        Ok(next
            .into_iter()
            .map(|(token, probability)| (token.map(str::to_owned), probability))
            .collect())
    }

    /// Adds each word of several tokens that starts with `token`, whether or not the sentence goes on with it.
    fn add_long_words(&self, token: &str, begun_edges: &mut Vec<BegunEdge>) {
        let start = self.sets.reached() as u32;
        for &place in self.model.long_words.starting_with(token) {
            let word = &self.model.long_words.all[place];
            let caseless = self.model.grammar.compiled.lexicon.caseless(word.terminal);
            for (terminal, long_word) in [(word.terminal, Some(place))]
                .into_iter()
                .chain(caseless.map(|caseless| (caseless, None)))
            {
                let edge = Edge::new(
                    start,
                    start + word.tokens.len() as u32,
                    terminal.into(),
                    false,
                );
                begun_edges.push(BegunEdge {
                    edge,
                    weight: Scaled::ZERO,
                    long_word,
                });
            }
        }
        begun_edges.sort_by_key(|begun| (begun.edge, begun.long_word.is_none()));
        begun_edges.dedup_by_key(|begun| begun.edge);
    }

    fn complete(&mut self, next: Option<&[Edge]>) -> Result<(), LimitError> {
        if std::mem::replace(&mut self.is_completed, true) {
            return Ok(());
        }
        self.budget.resume();
        self.sets.budget = self.budget.holding(self.forward.bytes());
        self.sets
            .complete_before(&self.model.grammar.compiled.automaton, next, &mut self.sums)?;
        self.forward.add_set(
            &self.model,
            self.sums.of_items(&self.sets),
            &mut Meter::new(self.budget.clone()),
        )?;
        self.budget.pause();
        self.sets.check(self.sums.bytes())
    }
}

fn log_ratio(part: Scaled, whole: Scaled) -> f64 {
    // The quotient is more exact than the difference of two large logarithms, unless it leaves the range.
    let ratio = part.over(whole);
    if ratio.is_normal() {
        ratio.ln()
    } else {
        part.ln() - whole.ln()
    }
}
