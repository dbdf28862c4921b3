//! Earley's completer: everything that ends at one position, span by span from the shortest.
//!
//! A node over a span is made in one of two ways. An item of that origin is advanced over a shorter child, which
//! has been completed before. Or a child over the very same span opens a predicted rule, or is followed by an
//! empty one. So the first kind are all known when the span begins, and a small work list finds the second.

use super::agenda::CompletionList;
use super::keeper::Keeper;
use super::sets::{Item, Sets};
use super::span::OpenSpan;
use crate::engine::automaton::{Automaton, Prefix, Slot};
use crate::engine::graph::{Link, NodeRef};
use crate::limits::LimitError;
use crate::support::bits;

impl Sets {
    /// Builds the set at `reached` from the scans that arrived there.
    #[inline(never)]
    pub(super) fn complete_set(
        &mut self,
        automaton: &Automaton,
        viable: &[u64],
        keeper: &mut impl Keeper,
    ) -> Result<(), LimitError> {
        let end = self.reached;
        self.items.clear();
        // Only the empty sentence has a root that no span makes.
        self.root =
            (end == 0 && automaton.is_nullable(self.start)).then(|| NodeRef::empty(self.start));
        self.agenda.begin_set(end);
        keeper.begin_set(self);
        OpenSpan::new(self, automaton, viable, end).add_words();
        keeper.catch_up(self);
        // A later origin means a shorter span. Finishing one span only ever gives work to earlier origins.
        let mut masked_row = std::mem::take(&mut self.masked_row);
        while let Some((origin, completions)) = self.agenda.pop() {
            let viable = match &self.span_table {
                None => viable,
                Some(span_table) => {
                    span_table.viable(automaton, origin..end, viable, &mut masked_row)
                }
            };
            let work =
                OpenSpan::new(self, automaton, viable, origin).find_nodes(completions, keeper)?;
            if self
                .pace
                .is_due(work + self.span_table.as_ref().map_or(0, |_| viable.len()))
            {
                self.check(keeper.bytes())?;
            }
        }
        self.masked_row = masked_row;
        Ok(())
    }
}

impl OpenSpan<'_> {
    /// Makes a node for each word that has arrived, and queues the items that it advances.
    #[inline(always)]
    fn add_words(&mut self) {
        let Sets {
            arrived,
            graph,
            agenda,
            predictions,
            ..
        } = &mut *self.sets;
        let mut tagged_word: Option<(u32, NodeRef)> = None;
        for scan in arrived {
            let symbol = Slot::from(scan.edge.symbol());
            let start = scan.edge.start;
            if scan.edge.is_tag() {
                // Several tags of one token share its leaf.
                scan.node = match tagged_word {
                    Some((origin, leaf)) if origin == start => leaf,
                    _ => graph.push_node(Slot::WORD, start, self.end),
                };
                tagged_word = Some((start, scan.node));
                if symbol.is_terminal() {
                    graph.push_only_child(scan.node);
                }
            }
            if symbol.is_terminal() {
                scan.node = graph.push_node(symbol, start, self.end);
            }
            agenda.visit(start);
            if !scan.waiting.is_empty() {
                agenda.add(
                    predictions.waiting[scan.waiting.start as usize].origin,
                    scan.waiting.clone(),
                    scan.node,
                );
            }
        }
    }

    /// Finds every node over the span, and returns how much work that was.
    #[inline(always)]
    fn find_nodes(
        &mut self,
        completions: CompletionList,
        keeper: &mut impl Keeper,
    ) -> Result<usize, LimitError> {
        let advanced = self.advance_waiting(completions, keeper);
        // A word over exactly this span opens the predicted rules that begin with it.
        for scan in 0..self.sets.arrived.len() {
            let scan = &self.sets.arrived[scan];
            if scan.edge.start == self.origin && Slot::from(scan.edge.symbol()).is_terminal() {
                self.open_rules(scan.edge.symbol().into(), scan.node);
            }
        }
        // The span's new nodes are the work list. Taking one may add more.
        let mut next = self.first;
        while let Some(node) = self.sets.graph.nodes.get(next) {
            let slot = node.slot;
            let node = NodeRef::at(next);
            next += 1;
            if self.sets.chains.is_active(self.end) && self.take_shortcut(slot, node) {
                continue;
            }
            if self.automaton.is_nonterminal(slot) {
                self.complete(slot, node)
            } else {
                self.keep_item(slot, node)
            }
        }
        // No later span can add a link to these nodes, so their links can be stored for good.
        let work = 1 + advanced + self.sets.pending.len();
        keeper.seal(self)?;
        for node in &self.sets.graph.nodes[self.first..] {
            self.sets.node_of[node.slot.index()] = NodeRef::NONE;
        }
        Ok(work)
    }

    /// Advances the items of this origin over the shorter constituents that were completed before.
    #[inline(always)]
    fn advance_waiting(
        &mut self,
        mut completions: CompletionList,
        keeper: &mut impl Keeper,
    ) -> usize {
        // Taken out so that the loop below can hold a slice of it.
        let all = std::mem::take(&mut self.sets.predictions.waiting);
        let mut advanced = 0;
        while let Some(number) = completions.next(&self.sets.agenda) {
            let completion = self.sets.agenda.completions[number];
            let waiting = &all[completion.next as usize..completion.end as usize];
            let run = keeper.advance(self, waiting, completion.next as usize, completion.child);
            advanced += run;
            // The rest of the child's items began earlier, and wait for their origin's turn.
            if let Some(next) = waiting.get(run) {
                self.sets.agenda.completions[number].next += run as u32;
                self.sets.agenda.requeue(number, next.origin);
            }
        }
        self.sets.predictions.waiting = all;
        keeper.make_nodes(self);
        advanced
    }

    /// A finished constituent, met once for its symbol and span: it starts the predicted rules that begin with it,
    /// and is queued to advance the items that await it.
    #[inline(always)]
    fn complete(&mut self, symbol: Slot, node: NodeRef) {
        if self.origin == 0 && symbol == self.sets.start {
            self.sets.root = Some(node);
        }
        self.open_rules(symbol, node);
        let waiting = self.sets.predictions.awaiting(self.origin, symbol);
        if !waiting.is_empty() {
            self.sets.agenda.add(
                self.sets.predictions.waiting[waiting.start as usize].origin,
                waiting,
                node,
            );
        }
    }

    /// Starts each rule that begins with `symbol`, if its left side was predicted at the origin. This is where the
    /// textbook's predicted dotted rules come to life.
    #[inline(always)]
    fn open_rules(&mut self, symbol: Slot, child: NodeRef) {
        // Most left-corner steps fail the test, and which ones is hard to guess, so a whole chunk is tested without a branch.
        for left_corner_steps in self
            .automaton
            .left_corner_steps(symbol)
            .chunks(bits::IN_A_WORD)
        {
            let predicted = self.sets.predictions.predicted(self.origin);
            let passed = bits::passing(left_corner_steps, |corner_step| {
                bits::contains(predicted, corner_step.lhs.index())
                    & self.is_viable(corner_step.target)
            });
            for corner_step in bits::ones(passed).map(|at| left_corner_steps[at]) {
                match corner_step.prefix {
                    Prefix::ChildIsItem => self.sets.items.push(Item {
                        state: corner_step.target,
                        origin: self.origin,
                        node: child,
                    }),
                    prefix => self.add_source(
                        corner_step.target,
                        Link {
                            left: prefix.node(),
                            right: child,
                        },
                        corner_step.finish,
                    ),
                }
            }
        }
    }

    /// Keeps an unfinished rule, and steps over the empty children that it awaits (Aycock and Horspool, 2002).
    #[inline(always)]
    fn keep_item(&mut self, state: Slot, node: NodeRef) {
        self.sets.items.push(Item {
            state,
            origin: self.origin,
            node,
        });
        if self.automaton.has_empty_rules {
            for transition in self.automaton.nullable_transitions(state) {
                self.link(
                    transition.target,
                    Link {
                        left: node,
                        right: NodeRef::empty(transition.symbol),
                    },
                    transition.finish,
                );
            }
        }
    }
}

impl Prefix {
    #[inline]
    pub(super) fn node(self) -> NodeRef {
        match self {
            Self::Empty(state) => NodeRef::empty(state),
            Self::ChildIsItem | Self::None => NodeRef::NONE,
        }
    }
}
