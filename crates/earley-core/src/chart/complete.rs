//! Earley's completer: everything that ends at one position, span by span from the shortest.
//!
//! A node over a span is made in one of two ways. An item of that origin is advanced over a shorter child, which
//! has been completed before. Or a child over the very same span opens a predicted rule, or is followed by an
//! empty one. So the first kind are all known when the span begins, and a small work list finds the second.

use super::agenda::CursorList;
use super::predict::Waiting;
use super::sets::{Item, Sets};
use crate::automaton::{Automaton, Finish, Prefix, Scores, Slot};
use crate::graph::{Link, NodeRef};
use crate::limits::LimitError;
use crate::support::bits;

/// The completion of one set. With `BEST`, each node keeps only its best source.
pub(super) struct Completion<'a, const BEST: bool> {
    pub(super) sets: &'a mut Sets,
    pub(super) automaton: &'a Automaton,
    pub(super) scores: Option<&'a Scores>,
    /// The slots that the next token allows.
    viable: &'a [u64],
    /// The span being completed, and its first node.
    pub(super) origin: u32,
    end: u32,
    pub(super) first: usize,
}

impl Sets {
    /// Builds the set at `reached` from the scans that arrived there.
    #[inline(never)]
    pub(super) fn complete_set<const BEST: bool>(
        &mut self,
        automaton: &Automaton,
        scores: Option<&Scores>,
        viable: &[u64],
    ) -> Result<(), LimitError> {
        let end = self.reached;
        self.items.clear();
        // Only the empty sentence has a root that no span makes.
        self.root =
            (end == 0 && automaton.is_nullable(self.start)).then(|| NodeRef::empty(self.start));
        self.agenda.begin_set(end);

        let mut completion = Completion::<BEST> {
            sets: self,
            automaton,
            scores,
            viable,
            origin: end,
            end,
            first: 0,
        };
        completion.add_words();
        // A later origin means a shorter span. Finishing one span only ever gives work to earlier origins.
        while let Some((origin, cursors)) = completion.sets.agenda.pop() {
            let work = completion.span(origin, cursors)?;
            if completion.sets.pace.is_due(work) {
                completion.sets.check()?;
            }
        }
        Ok(())
    }
}

impl<const BEST: bool> Completion<'_, BEST> {
    /// Makes a node for each word that has arrived, and queues the items that it advances.
    fn add_words(&mut self) {
        let Sets {
            arrived,
            graph,
            agenda,
            predictions,
            best,
            ..
        } = &mut *self.sets;
        let mut tagged_word: Option<(u32, NodeRef)> = None;
        for scan in arrived {
            let symbol = Slot::from(scan.edge.symbol);
            let start = scan.edge.start;
            if scan.edge.is_tag {
                // Several tags of one token share its leaf.
                scan.node = match tagged_word {
                    Some((origin, leaf)) if origin == start => leaf,
                    _ => graph.push_node(Slot::WORD, start, self.end),
                };
                tagged_word = Some((start, scan.node));
                if symbol.is_terminal() {
                    graph.push_link(
                        Link {
                            left: NodeRef::NONE,
                            right: scan.node,
                        },
                        Finish::NONE,
                    );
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
        if BEST {
            best.add_words(graph.nodes.len());
        }
    }

    /// Finds every node from `origin` to the end, and returns how much work that was.
    #[inline]
    fn span(&mut self, origin: u32, cursors: CursorList) -> Result<usize, LimitError> {
        self.origin = origin;
        self.first = self.sets.graph.nodes.len();
        let advanced = self.advance_waiting(cursors);
        // A word over exactly this span opens the predicted rules that begin with it.
        for scan in 0..self.sets.arrived.len() {
            let scan = &self.sets.arrived[scan];
            if scan.edge.start == origin && Slot::from(scan.edge.symbol).is_terminal() {
                self.open_rules(scan.edge.symbol.into(), scan.node);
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
        self.seal()?;
        Ok(work)
    }

    /// Advances the items of this origin over the shorter constituents that were completed before.
    #[inline]
    fn advance_waiting(&mut self, mut cursors: CursorList) -> usize {
        // Taken out so that the loop below can hold a slice of it.
        let all = std::mem::take(&mut self.sets.predictions.waiting);
        let mut advanced = 0;
        while let Some(number) = cursors.next(&self.sets.agenda) {
            let cursor = self.sets.agenda.cursors[number];
            let waiting = &all[cursor.next as usize..cursor.end as usize];
            let run = if BEST {
                self.advance_best(waiting, cursor.child)
            } else {
                self.advance(waiting, cursor.child)
            };
            advanced += run;
            // The rest of the child's items began earlier, and wait for their origin's turn.
            if let Some(next) = waiting.get(run) {
                self.sets.agenda.cursors[number].next += run as u32;
                self.sets.agenda.requeue(number, next.origin);
            }
        }
        self.sets.predictions.waiting = all;
        advanced
    }

    /// Advances the first of `waiting`, those of this origin, and returns their number.
    #[inline]
    fn advance(&mut self, waiting: &[Waiting], child: NodeRef) -> usize {
        let mut run = 0;
        while let Some(item) = waiting.get(run).filter(|item| item.origin == self.origin) {
            self.link(
                item.target,
                Link {
                    left: item.left,
                    right: child,
                },
                item.finish,
            );
            run += 1;
        }
        run
    }

    /// A finished constituent, met once for its symbol and span: it starts the predicted rules that begin with it,
    /// and is queued to advance the items that await it.
    #[inline]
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
        // Most openings fail the test, and which ones is hard to guess, so a whole chunk is tested without a branch.
        for openings in self.automaton.openings(symbol).chunks(bits::IN_A_WORD) {
            let predicted = self.sets.predictions.predicted(self.origin);
            let passed = bits::passing(openings, |opening| {
                bits::contains(predicted, opening.lhs.index()) & self.is_viable(opening.target)
            });
            for opening in bits::ones(passed).map(|at| openings[at]) {
                match opening.prefix {
                    Prefix::ChildIsItem => self.sets.items.push(Item {
                        state: opening.target,
                        origin: self.origin,
                        node: child,
                    }),
                    prefix => self.add_source(
                        opening.target,
                        Link {
                            left: prefix.node(),
                            right: child,
                        },
                        opening.finish,
                    ),
                }
            }
        }
    }

    /// Keeps an unfinished rule, and steps over the empty children that it awaits (Aycock and Horspool, 2002).
    #[inline]
    fn keep_item(&mut self, state: Slot, node: NodeRef) {
        self.sets.items.push(Item {
            state,
            origin: self.origin,
            node,
        });
        if self.automaton.has_empty_rules {
            for transition in self.automaton.skips(state) {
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

    #[inline]
    pub(super) fn is_viable(&self, slot: Slot) -> bool {
        bits::contains(self.viable, slot.index())
    }

    /// Adds a source to the node for `target` over this span, if the next token allows one.
    #[inline(always)]
    pub(super) fn link(&mut self, target: Slot, link: Link, finish: Finish) {
        if self.is_viable(target) {
            self.add_source(target, link, finish);
        }
    }

    #[inline(always)]
    fn add_source(&mut self, target: Slot, link: Link, finish: Finish) {
        let node = self.node_for(target);
        self.sets
            .graph
            .add_pending(&mut self.sets.pending, node, link, finish);
    }

    /// The one node for `slot` over this span. This is the sharing in a shared forest.
    #[inline]
    pub(super) fn node_for(&mut self, slot: Slot) -> NodeRef {
        let node = &mut self.sets.node_of[slot.index()];
        if *node == NodeRef::NONE {
            *node = self.sets.graph.open(slot, self.origin, self.end);
            if BEST {
                self.sets.best.add_node();
            }
        }
        *node
    }

    /// Ends the span: its nodes get their links.
    #[inline]
    fn seal(&mut self) -> Result<(), LimitError> {
        for node in &self.sets.graph.nodes[self.first..] {
            self.sets.node_of[node.slot.index()] = NodeRef::NONE;
        }
        if BEST {
            return self.seal_best();
        }
        self.sets.graph.seal(self.first, &mut self.sets.pending);
        Ok(())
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
