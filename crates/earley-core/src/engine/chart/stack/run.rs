//! The shift-reduce loop, and the handing over to the chart.

use super::moves::{LrStateId, Move, MoveStep, Moves, StackAction, StepChildren};
use super::values::Values;
use crate::engine::automaton::{Automaton, Prefix, Slot};
use crate::engine::chart::keeper::Keeper;
use crate::engine::chart::sets::{Item, Sets};
use crate::engine::graph::{Graph, NodeRef};
use crate::engine::lattice::Lattice;
use crate::limits::LimitError;

#[derive(Clone, Copy)]
struct StackEntry {
    lr_state: LrStateId,
    position: u32,
    /// The place in [`Stack::items`] of its first item.
    first_item: u32,
}

/// An item or a constituent: the number of the entry where it began, and its value.
#[derive(Clone)]
struct Begun<V> {
    entry: u32,
    value: V,
}

pub(in crate::engine::chart) struct Stack<V> {
    entries: Vec<StackEntry>,
    items: Vec<Begun<V>>,
    /// What each step of the current move has made.
    made: Vec<Begun<V>>,
}

/// A symbol that has been finished, with the entry where it began and the position where it ends.
struct StackChild<'a, V> {
    entry: StackEntry,
    finished: &'a Begun<V>,
    end: u32,
}

/// How the moves after a token ended.
enum Taken<V> {
    Shifted,
    Root(V),
    /// The entries are as they were before the token.
    Choice,
}

impl<V: Clone> Stack<V> {
    /// Parses as far as there is one way forward, and leaves `sets` as the chart would have. Gives the first position whose
    /// set the chart must still build.
    pub(in crate::engine::chart) fn run<K: Keeper + Values<Value = V>>(
        sets: &mut Sets,
        automaton: &Automaton,
        lattice: &Lattice,
        keeper: &mut K,
    ) -> Result<u32, LimitError> {
        let mut stack = Self {
            entries: vec![StackEntry {
                lr_state: LrStateId::FIRST,
                position: 0,
                first_item: 0,
            }],
            items: Vec::new(),
            made: Vec::new(),
        };
        sets.moves.begin(automaton);
        let end = lattice.len() as u32;
        let mut position = 0;
        let mut token = only_word(automaton, lattice, 0);
        while let Some(word) = token {
            token = only_word(automaton, lattice, position + 1);
            let Some(next) = token else { break };
            let (nodes, links) = (sets.graph.nodes.len(), sets.graph.links.len());
            let engine = (&mut sets.moves, &mut sets.graph, &mut *keeper);
            match stack.take(automaton, engine, (word, position), next) {
                Taken::Shifted => position += 1,
                Taken::Root(root) => {
                    sets.root = Some(keeper.hand_over(&mut sets.graph, &root));
                    sets.reached = end;
                    return Ok(end + 1);
                }
                Taken::Choice => {
                    // The chart will take this token again.
                    sets.graph.truncate(nodes, links);
                    break;
                }
            }
            if sets.pace.is_due(1) {
                sets.check(keeper.bytes() + stack.bytes())?;
            }
        }
        if position == 0 {
            keeper.clear(automaton.slots());
            return Ok(0);
        }
        stack.hand_over(sets, automaton, lattice, keeper)?;
        Ok(position + 1)
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.items[..])
    }

    /// Takes the word at a position, and reduces until a rule can go on with the `next` token.
    #[inline(always)]
    fn take(
        &mut self,
        automaton: &Automaton,
        (moves, graph, values): (&mut Moves, &mut Graph, &mut impl Values<Value = V>),
        (word, position): (Slot, u32),
        next: Slot,
    ) -> Taken<V> {
        let mut symbol = word;
        let mut finished = Begun {
            entry: self.entries.len() as u32 - 1,
            value: values.word(graph, word, position),
        };
        loop {
            if next == Slot::TOP && finished.entry == 0 && symbol == automaton.start {
                return Taken::Root(finished.value);
            }
            let entry = self.entries[finished.entry as usize];
            let Some(Move { steps, action }) =
                moves.only_move(automaton, (entry.lr_state, symbol, next))
            else {
                return Taken::Choice;
            };
            let steps = &moves.steps[steps.start as usize..steps.end as usize];
            let child = StackChild {
                entry,
                finished: &finished,
                end: position + 1,
            };
            // Most moves have one step, and are quicker without the list of what has been made.
            if let [step] = steps {
                let Some(made) = self.make((graph, values), step, &child) else {
                    return Taken::Choice;
                };
                if let StackAction::Shift(lr_state) = action {
                    self.push_entry(lr_state, position + 1, made.entry);
                    self.items.push(made);
                    return Taken::Shifted;
                }
                (symbol, finished) = (step.target, made);
                continue;
            }
            self.made.clear();
            for step in steps {
                let Some(made) = self.make((graph, values), step, &child) else {
                    return Taken::Choice;
                };
                self.made.push(made);
            }
            match action {
                StackAction::Reduce(number) => {
                    symbol = steps[number as usize].target;
                    finished = self.made.swap_remove(number as usize);
                }
                StackAction::Shift(lr_state) => {
                    let mut is_kept = steps.iter().map(|step| step.is_kept);
                    self.made.retain(|_| is_kept.next() == Some(true));
                    let latest = self.made.iter().map(|item| item.entry).max();
                    self.push_entry(lr_state, position + 1, latest.unwrap_or(0));
                    self.items.append(&mut self.made);
                    return Taken::Shifted;
                }
            }
        }
    }

    /// The item or the constituent that a step makes, unless its value is out of range.
    #[inline(always)]
    fn make(
        &self,
        (graph, values): (&mut Graph, &mut impl Values<Value = V>),
        step: &MoveStep,
        &StackChild {
            entry,
            finished,
            end,
        }: &StackChild<'_, V>,
    ) -> Option<Begun<V>> {
        let no_node;
        let (began, left, right) = match step.children {
            StepChildren::LeftCornerStep(Prefix::ChildIsItem) => return Some(finished.clone()),
            StepChildren::LeftCornerStep(prefix) => {
                no_node = values.without_node(prefix.node());
                (finished.entry, &no_node, &finished.value)
            }
            StepChildren::ItemAndSymbol(number) => {
                let item = &self.items[(entry.first_item + number) as usize];
                (item.entry, &item.value, &finished.value)
            }
            StepChildren::StepAndEmpty(number, child) => {
                no_node = values.without_node(NodeRef::empty(child));
                let item = &self.made[number as usize];
                (item.entry, &item.value, &no_node)
            }
        };
        let span = self.entries[began as usize].position..end;
        let value = values.node(graph, (step.target, span), (left, right), step.finish)?;
        Some(Begun {
            entry: began,
            value,
        })
    }

    /// Starts an entry. No rule can return to an entry above the `latest` where one of its items began, so those go.
    #[inline(always)]
    fn push_entry(&mut self, lr_state: LrStateId, position: u32, latest: u32) {
        let needed = latest as usize + 1;
        if let Some(first_unneeded) = self.entries.get(needed) {
            self.items.truncate(first_unneeded.first_item as usize);
            self.entries.truncate(needed);
        }
        self.entries.push(StackEntry {
            lr_state,
            position,
            first_item: self.items.len() as u32,
        });
    }

    /// Files each entry in the chart as the set of its position, and scans the token after the last.
    fn hand_over<K: Keeper + Values<Value = V>>(
        &self,
        sets: &mut Sets,
        automaton: &Automaton,
        lattice: &Lattice,
        keeper: &mut K,
    ) -> Result<(), LimitError> {
        for (number, entry) in self.entries.iter().enumerate() {
            keeper.begin_set(sets);
            keeper.catch_up(sets);
            sets.items.clear();
            let items = &self.items[entry.first_item as usize..];
            for (&state, item) in sets.moves.states(entry.lr_state).iter().zip(items) {
                sets.items.push(Item {
                    state,
                    origin: self.entries[item.entry as usize].position,
                    node: keeper.hand_over(&mut sets.graph, &item.value),
                });
            }
            sets.items
                .sort_by_key(|item| std::cmp::Reverse(item.origin));
            sets.reached = entry.position;
            let token = &lattice.edges()[entry.position as usize..][..1];
            if number + 1 < self.entries.len() {
                sets.predict(
                    automaton,
                    entry.position,
                    &automaton.lookahead(token[0].symbol().into()).begins,
                );
                keeper.catch_up(sets);
            } else {
                sets.take_token(automaton, token, keeper);
            }
            if sets.pace.is_due(1 + sets.items.len()) {
                sets.check(keeper.bytes() + self.bytes())?;
            }
        }
        Ok(())
    }
}

/// The word at a position, if it is one token long and has no other edge. At the end, it is [`Slot::TOP`].
///
/// All the positions before it must have had such a word, so that it is the edge with the position's number.
#[inline(always)]
fn only_word(automaton: &Automaton, lattice: &Lattice, position: u32) -> Option<Slot> {
    if position as usize == lattice.len() {
        return (position > 0).then_some(Slot::TOP);
    }
    let edges = &lattice.edges()[position as usize..];
    let edge = edges.first()?;
    let is_plain = (edge.start, edge.end) == (position, position + 1) && !edge.is_tag();
    let is_alone = edges.get(1).is_none_or(|other| other.start > position);
    (is_plain && is_alone && automaton.knows(edge.symbol())).then(|| edge.symbol().into())
}
