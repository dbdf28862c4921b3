//! Completion: everything that ends at one position, span by span from the shortest.

use super::agenda::CursorList;
use super::predict::Waiting;
use super::sets::{Item, Sets};
use crate::automaton::{Automaton, Prefix, Scores, Slot, WeightId};
use crate::graph::{Link, NodeRef};
use crate::limits::LimitError;
use crate::support::bits;

/// The completion of one set. With `BEST`, each node keeps only its best source.
pub(crate) struct Completion<'a, const BEST: bool> {
    pub(crate) sets: &'a mut Sets,
    pub(crate) automaton: &'a Automaton,
    pub(crate) scores: Option<&'a Scores>,
    /// The slots that the next token allows.
    viable: &'a [u64],
    /// The span being completed, and its first node.
    pub(crate) origin: u32,
    end: u32,
    pub(crate) first: usize,
}

impl Sets {
    /// Builds the set at `reached` from the scans that arrived there.
    pub(crate) fn complete_set<const BEST: bool>(
        &mut self,
        automaton: &Automaton,
        viable: &[u64],
    ) -> Result<(), LimitError> {
        let end = self.reached;
        self.items.clear();
        self.root = (end == 0 && automaton.is_nullable(automaton.start))
            .then(|| NodeRef::empty(automaton.start));
        self.agenda.begin_set(end);
        let scores = BEST.then(|| automaton.scores());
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
            let (symbol, start) = (Slot::from(scan.edge.symbol), scan.edge.start);
            if scan.edge.is_tag {
                // Several tags of one token share its leaf.
                let shared = tagged_word.filter(|word| word.0 == start);
                scan.node =
                    tagged_word
                        .insert(shared.unwrap_or_else(|| {
                            (start, graph.push_node(Slot::WORD, start, self.end))
                        }))
                        .1;
                if symbol.is_terminal() {
                    graph.push_link(
                        Link {
                            left: NodeRef::NONE,
                            right: scan.node,
                        },
                        WeightId::ONE,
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
        (self.origin, self.first) = (origin, self.sets.graph.nodes.len());
        let advanced = self.advance_waiting(cursors);
        for scan in 0..self.sets.arrived.len() {
            let scan = &self.sets.arrived[scan];
            if scan.edge.start == origin && Slot::from(scan.edge.symbol).is_terminal() {
                self.open_rules(scan.edge.symbol.into(), scan.node);
            }
        }
        let mut next = self.first;
        while let Some(node) = self.sets.graph.nodes.get(next) {
            let (slot, node) = (node.slot, NodeRef::at(next));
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
                item.weight,
            );
            run += 1;
        }
        run
    }

    /// A finished constituent, met once for its symbol and span: it starts the wanted rules that begin with it,
    /// and is queued to advance the items that await it.
    #[inline]
    fn complete(&mut self, symbol: Slot, node: NodeRef) {
        if self.origin == 0 && symbol == self.automaton.start {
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

    #[inline(always)]
    fn open_rules(&mut self, symbol: Slot, child: NodeRef) {
        for openings in self.automaton.openings(symbol).chunks(64) {
            let wanted = self.sets.predictions.wanted(self.origin);
            let passed = bits::passing(openings, |it| {
                bits::contains(wanted, it.lhs.index()) & self.is_viable(it.target)
            });
            for opening in bits::ones(passed).map(|at| openings[at]) {
                match opening.prefix {
                    Prefix::Sole => self.sets.items.push(Item {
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
                        opening.weight,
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
            for arc in self.automaton.skips(state) {
                self.link(
                    arc.target,
                    Link {
                        left: node,
                        right: NodeRef::empty(arc.symbol),
                    },
                    arc.weight,
                );
            }
        }
    }

    #[inline]
    pub(crate) fn is_viable(&self, slot: Slot) -> bool {
        bits::contains(self.viable, slot.index())
    }

    /// Adds a source to the node for `target` over this span, if the next token allows one.
    #[inline(always)]
    pub(crate) fn link(&mut self, target: Slot, link: Link, weight: WeightId) {
        if self.is_viable(target) {
            self.add_source(target, link, weight);
        }
    }

    #[inline(always)]
    fn add_source(&mut self, target: Slot, link: Link, weight: WeightId) {
        let node = self.node_for(target);
        self.sets
            .graph
            .add_pending(&mut self.sets.pending, node, link, weight);
    }

    #[inline]
    pub(crate) fn node_for(&mut self, slot: Slot) -> NodeRef {
        let node = &mut self.sets.node_of[slot.index()];
        if *node == NodeRef::NONE {
            *node = self.sets.graph.open(slot, self.origin, self.end);
            if BEST {
                self.sets.best.add_node();
            }
        }
        *node
    }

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
    pub(crate) fn node(self) -> NodeRef {
        match self {
            Self::Empty(state) => NodeRef::empty(state),
            Self::Sole | Self::None => NodeRef::NONE,
        }
    }
}
