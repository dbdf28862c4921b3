//! Reads the best tree off a table of scores.
//!
//! The table keeps no source pointers. One tree has few nodes, so the best way to make each is simply worked out again.

use super::job::Job;
use super::rules::Place;
use super::table::Table;
use super::value::{Value, weight_of};
use crate::engine::automaton::{Finish, Slot};
use crate::engine::graph::{Graph, Link, NodeRef};
use crate::engine::lattice::Edge;
use crate::engine::numbers::Score;
use crate::limits::LimitError;

/// Scores this close may differ only by rounding, since the chart adds them in another order.
const TIE: f64 = 1e-9;

/// A symbol over a span.
#[derive(Clone, Copy)]
struct Cell {
    symbol: Place,
    start: usize,
    width: usize,
}

/// What a node is made from.
#[derive(Clone, Copy)]
enum Children {
    Two(Cell, Cell),
    One(Cell),
    Input(Edge),
}

enum Task {
    /// Find the best way to make this cell, and make its children.
    Open(Cell),
    /// Its children have been made, so make it.
    Close(Cell, Children, Finish),
}

impl Table<Score> {
    /// Fills the table, and says whether it holds a tree of the sentence.
    pub(crate) fn find_best(&mut self, job: Job<'_>, scores: &[Score]) -> Result<bool, LimitError> {
        let best = self.fill(job, scores, Score::ONE)?;
        Ok(best.is_some_and(|score| score != Score::ZERO))
    }

    /// Adds that tree to `graph`, children before parents, and gives its root.
    ///
    /// It gives none if another tree is as good. The chart must then choose, so that `--best` is always the first of `--best=K`.
    pub(crate) fn add_best_tree(
        &self,
        job: Job<'_>,
        scores: &[Score],
        graph: &mut Graph,
    ) -> Option<NodeRef> {
        let mut tasks = vec![Task::Open(Cell {
            symbol: job.rules.start,
            start: 0,
            width: job.lattice.len(),
        })];
        let mut made: Vec<NodeRef> = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Open(cell) => {
                    let (children, finish) = self.best_way(job, scores, cell)?;
                    tasks.push(Task::Close(cell, children, finish));
                    match children {
                        Children::Two(left, right) => {
                            tasks.extend([Task::Open(right), Task::Open(left)])
                        }
                        Children::One(child) => tasks.push(Task::Open(child)),
                        Children::Input(edge) => {
                            let slot = if edge.is_tag() {
                                Slot::WORD
                            } else {
                                edge.symbol().into()
                            };
                            made.push(graph.push_node(slot, edge.start, edge.end));
                        }
                    }
                }
                Task::Close(cell, children, finish) => {
                    let right = made.pop()?;
                    let left = match children {
                        Children::Two(..) => made.pop()?,
                        _ => NodeRef::NONE,
                    };
                    graph.push_link(Link { left, right }, finish);
                    let (start, end) = (cell.start as u32, (cell.start + cell.width) as u32);
                    made.push(graph.push_node(job.rules.symbols[cell.symbol as usize], start, end));
                }
            }
        }
        made.pop()
    }

    /// The best way to make a cell, unless two ways tie.
    fn best_way(&self, job: Job<'_>, scores: &[Score], cell: Cell) -> Option<(Children, Finish)> {
        let score_of = |cell: Cell| self.get(job.rules, cell.symbol, cell.start, cell.width);
        let mut best = None;
        let (mut best_score, mut second_score) = (Score::ZERO, Score::ZERO);
        let mut offer = |children: Children, children_score: Score, finish: Finish| {
            let score = children_score.times(weight_of(scores, finish));
            if score > best_score {
                second_score = best_score;
                (best, best_score) = (Some((children, finish)), score);
            } else if score > second_score {
                second_score = score;
            }
        };
        for rule in job.rules.by_parent.of(cell.symbol as usize) {
            let Some(right) = rule.right else {
                let child = Cell {
                    symbol: rule.left,
                    ..cell
                };
                offer(Children::One(child), score_of(child), rule.finish);
                continue;
            };
            for split in 1..cell.width {
                let left = Cell {
                    symbol: rule.left,
                    start: cell.start,
                    width: split,
                };
                let right = Cell {
                    symbol: right,
                    start: cell.start + split,
                    width: cell.width - split,
                };
                offer(
                    Children::Two(left, right),
                    score_of(left).times(score_of(right)),
                    rule.finish,
                );
            }
        }
        for &edge in job
            .lattice
            .edges_from(cell.start)
            .iter()
            .filter(|_| cell.width == 1)
        {
            job.parts_of_speech(edge, |symbol, finish| {
                if symbol == cell.symbol {
                    offer(Children::Input(edge), Score::ONE, finish);
                }
            });
        }
        best.filter(|_| best_score.0 - second_score.0 > TIE * (1.0 + best_score.0.abs()))
    }
}
