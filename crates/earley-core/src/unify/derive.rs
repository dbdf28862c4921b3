//! Makes up a sentence from the top down, and unifies on the way, as Prolog runs a grammar.

use super::FeatureGrammar;
use super::guide::Guide;
use super::quick_check;
use crate::syntax::features::cell::HeapCell;
use crate::syntax::features::heap::{Checkpoint, Heap};
use crate::syntax::rules::{Symbol, Terminal};

/// At this depth, each child that is a phrase, and each token that is needed, halves the chance of a rule. So trees tend to end.
const DEPTH_THAT_HALVES: f64 = 3.0;
const MOST_HALVINGS: u64 = 8;
const DEEPEST: usize = 1000;

pub(crate) struct Deriver<'a> {
    grammar: FeatureGrammar<'a>,
    guide: &'a Guide,
    heap: Heap,
    /// Lists that share their tails, so that going back to an earlier one costs nothing.
    goals: Vec<DerivationGoal>,
    choices: Vec<Choice>,
    words: Vec<Terminal>,
}

/// A symbol that is still to be derived.
#[derive(Clone, Copy)]
struct DerivationGoal {
    symbol: Symbol,
    category: HeapCell,
    /// The tokens that have been set aside for it.
    least: u64,
    depth: usize,
    next: Option<usize>,
    /// The number of choices up to and including its parent's.
    choices_above: usize,
}

/// A goal with the rules that have not been tried for it, and how things stood when it was reached.
struct Choice {
    goal: DerivationGoal,
    untried: Vec<u32>,
    heap: Checkpoint,
    goals: usize,
    words: usize,
    /// The most tokens that the goal may take.
    room: u64,
}

impl<'a> Deriver<'a> {
    pub(crate) fn new(grammar: FeatureGrammar<'a>, guide: &'a Guide) -> Self {
        Self {
            grammar,
            guide,
            heap: Heap::for_guessing(),
            goals: Vec::new(),
            choices: Vec::new(),
            words: Vec::new(),
        }
    }

    /// A sentence that has at most `spare` tokens, unless trying so many rules finds
    /// none. Terms, sequences and sets are not compared, so with those the sentence must still be parsed. `random` gives numbers
    /// from 0 to 1.
    pub(crate) fn derive(
        mut self,
        mut spare: u64,
        mut patience: usize,
        mut random: impl FnMut() -> f64,
    ) -> Option<Vec<Terminal>> {
        let start = self.heap.load(&self.grammar.features.start);
        let mut next = Some(DerivationGoal {
            symbol: self.grammar.automaton.start.symbol(),
            category: self.heap.cells()[start],
            least: 0,
            depth: 0,
            next: None,
            choices_above: 0,
        });
        while let Some(goal) = next {
            if let Symbol::Terminal(word) = goal.symbol {
                self.words.push(word);
                next = goal.next.map(|place| self.goals[place]);
                continue;
            }
            self.add_choice(goal, spare, &mut random);
            // If no rule fits this goal, its parent must take another. Going back only as far as the word before would
            // try every word of the lexicon there, and nearly always in vain.
            (next, spare) = loop {
                patience = patience.checked_sub(1)?;
                match self.choices.last_mut()?.untried.pop() {
                    None => self
                        .choices
                        .truncate(self.choices.last()?.goal.choices_above),
                    Some(rule) => {
                        if let Some(expanded) = self.expand(rule) {
                            break expanded;
                        }
                    }
                }
            };
        }
        Some(self.words)
    }

    fn add_choice(&mut self, goal: DerivationGoal, spare: u64, random: &mut impl FnMut() -> f64) {
        let rules = goal
            .symbol
            .nonterminal()
            .filter(|_| goal.depth < DEEPEST)
            .map_or(&[][..], |lhs| self.grammar.by_lhs.of(lhs.index()));
        let room = spare + goal.least;
        let pairs = self
            .heap
            .node(self.heap.follow(goal.category))
            .map_or(&[][..], |(_, pairs)| pairs);
        let wanted = quick_check::of_pairs(self.grammar.features, pairs, |value| {
            self.heap.follow(value)
        });
        // Each rule waits a random time, and a larger one waits longer. The first to come is tried first.
        let mut waits: Vec<(f64, u32)> = Vec::new();
        for (rule, tokens) in self
            .guide
            .fitting(rules, wanted)
            .filter(|&(_, tokens)| tokens <= room)
        {
            let size = self
                .grammar
                .children(rule)
                .filter_map(Symbol::nonterminal)
                .count() as u64
                + tokens;
            waits.push((
                -(1.0 - random()).ln()
                    * (1.0 + (goal.depth as f64 / DEPTH_THAT_HALVES).powi(2))
                        .powi(size.min(MOST_HALVINGS) as i32),
                rule,
            ));
        }
        waits.sort_by(|first, second| second.0.total_cmp(&first.0));
        let untried = waits.into_iter().map(|(_, rule)| rule).collect();
        self.choices.push(Choice {
            goal,
            untried,
            heap: self.heap.checkpoint(),
            goals: self.goals.len(),
            words: self.words.len(),
            room,
        });
    }

    /// Uses a rule for the last choice, if it unifies. Gives the next goal, and the tokens that are still to spare.
    fn expand(&mut self, rule: u32) -> Option<(Option<DerivationGoal>, u64)> {
        let choice = self.choices.last()?;
        self.heap.go_back_to(choice.heap);
        self.goals.truncate(choice.goals);
        self.words.truncate(choice.words);
        let roots = self.heap.load(&self.grammar.features.forms[rule as usize]);
        self.heap
            .unify(choice.goal.category, self.heap.cells()[roots])
            .ok()?;

        let children: Vec<Symbol> = self.grammar.children(rule).collect();
        let least = self.guide.of_children[rule as usize].as_ref()?;
        let mut next = choice.goal.next;
        for (place, &symbol) in children.iter().enumerate().rev() {
            self.goals.push(DerivationGoal {
                symbol,
                category: self.heap.cells()[roots + 1 + place],
                least: least[place],
                depth: choice.goal.depth + 1,
                next,
                choices_above: self.choices.len(),
            });
            next = Some(self.goals.len() - 1);
        }
        Some((
            next.map(|place| self.goals[place]),
            choice.room - self.guide.of_rules[rule as usize]?,
        ))
    }
}
