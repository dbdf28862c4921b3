//! Sets of strings of one length, in which each string is there once or *twice*, which stands for any more times.
//!
//! A diagram is a node with an edge for each letter that a string can start with, to the diagram of what can follow.
//! Equal diagrams are stored once (Bryant, 1986), so a set that has a regular pattern is small however many strings
//! it holds.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use crate::limits::{LimitError, Meter};

pub(super) type Letter = u32;
pub(super) type Branch = (Letter, Diagram);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Diagram(u32);

impl Diagram {
    /// No string.
    pub(super) const NONE: Self = Self(0);
    /// The empty string, once.
    pub(super) const ONCE: Self = Self(1);
    const TWICE: Self = Self(2);
}

struct DiagramNode {
    /// Sorted by letter. None leads to [`Diagram::NONE`].
    edges: Range<usize>,
    has_twice: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum DiagramTask {
    /// The strings of both. A string that is in both is there twice.
    Sum(Diagram, Diagram),
    /// Each string of the first, followed by each of the second.
    Product(Diagram, Diagram),
}

pub(super) struct Diagrams {
    nodes: Vec<DiagramNode>,
    edges: Vec<Branch>,
    by_edges: HashTable<Diagram>,
    hasher: DefaultHashBuilder,
    done: HashMap<DiagramTask, Diagram>,
}

/// The hash tables may be half empty, and are copied when they grow.
const BYTES_FOR_A_TASK: usize = 3 * size_of::<(DiagramTask, Diagram)>();
const BYTES_FOR_A_NODE: usize = size_of::<DiagramNode>() + 3 * size_of::<Diagram>();

impl Diagrams {
    pub(super) fn new() -> Self {
        Self {
            nodes: [false, false, true]
                .map(|has_twice| DiagramNode {
                    edges: 0..0,
                    has_twice,
                })
                .into(),
            edges: Vec::new(),
            by_edges: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            done: HashMap::new(),
        }
    }

    pub(super) fn edges(&self, diagram: Diagram) -> &[Branch] {
        &self.edges[self.nodes[diagram.0 as usize].edges.clone()]
    }

    fn has_twice(&self, diagram: Diagram) -> bool {
        self.nodes[diagram.0 as usize].has_twice
    }

    /// The first string that is there twice, if any is.
    pub(super) fn string_there_twice(&self, mut diagram: Diagram) -> Option<Vec<Letter>> {
        let mut letters = Vec::new();
        while diagram != Diagram::TWICE {
            let &(letter, rest) = self
                .edges(diagram)
                .iter()
                .find(|&&(_, rest)| self.has_twice(rest))?;
            letters.push(letter);
            diagram = rest;
        }
        Some(letters)
    }

    /// The diagram of one string.
    pub(super) fn string(
        &mut self,
        letters: &[Letter],
        meter: &mut Meter,
    ) -> Result<Diagram, LimitError> {
        let mut rest = Diagram::ONCE;
        for &letter in letters.iter().rev() {
            rest = self.node(&[(letter, rest)], meter)?;
        }
        Ok(rest)
    }

    pub(super) fn product(
        &mut self,
        first: Diagram,
        second: Diagram,
        meter: &mut Meter,
    ) -> Result<Diagram, LimitError> {
        self.work_out(DiagramTask::Product(first, second), meter)
    }

    /// Adds them up in pairs, because adding each to one growing sum would copy that sum every time.
    pub(super) fn sum(
        &mut self,
        mut parts: Vec<Diagram>,
        meter: &mut Meter,
    ) -> Result<Diagram, LimitError> {
        while parts.len() > 1 {
            let mut sums = Vec::with_capacity(parts.len().div_ceil(2));
            for pair in parts.chunks(2) {
                let second = pair.get(1).copied().unwrap_or(Diagram::NONE);
                sums.push(self.work_out(DiagramTask::Sum(pair[0], second), meter)?);
            }
            parts = sums;
        }
        Ok(parts.pop().unwrap_or(Diagram::NONE))
    }

    /// A task needs the same done for what follows each letter. Those tasks wait on a stack, so strings may be long.
    fn work_out(&mut self, goal: DiagramTask, meter: &mut Meter) -> Result<Diagram, LimitError> {
        let mut stack = Vec::new();
        let mut steps = Vec::new();
        let mut edges = Vec::new();
        let mut task = goal;
        loop {
            let result = match self.answer(task) {
                Ok(known) => known,
                Err(simplest) => {
                    self.steps_of(simplest, &mut steps);
                    meter.step(1 + steps.len())?;
                    edges.clear();
                    stack.push(task);
                    for &(letter, step) in &steps {
                        match self.answer(step) {
                            Ok(rest) => edges.push((letter, rest)),
                            Err(_) => stack.push(step),
                        }
                    }
                    if edges.len() == steps.len() {
                        let node = self.node(&edges, meter)?;
                        self.done.insert(simplest, node);
                        meter.take(BYTES_FOR_A_TASK)?;
                    }
                    Diagram::NONE
                }
            };
            match stack.pop() {
                Some(next) => task = next,
                None => return Ok(result),
            }
        }
    }

    /// The result of a task if it is trivial or has been done, and else the simplest form of the task.
    #[inline]
    fn answer(&self, task: DiagramTask) -> Result<Diagram, DiagramTask> {
        let simplest = match task {
            DiagramTask::Sum(Diagram::NONE, other) | DiagramTask::Sum(other, Diagram::NONE) => {
                return Ok(other);
            }
            DiagramTask::Product(Diagram::ONCE, other)
            | DiagramTask::Product(other, Diagram::ONCE) => {
                return Ok(other);
            }
            DiagramTask::Sum(Diagram::ONCE | Diagram::TWICE, _)
            | DiagramTask::Product(Diagram::TWICE, Diagram::TWICE) => return Ok(Diagram::TWICE),
            DiagramTask::Product(Diagram::TWICE, other) => DiagramTask::Sum(other, other),
            DiagramTask::Sum(first, second) => {
                DiagramTask::Sum(first.min(second), first.max(second))
            }
            DiagramTask::Product(..) => task,
        };
        self.done.get(&simplest).copied().ok_or(simplest)
    }

    /// For each first letter of a task's strings, the task that gives what follows it.
    fn steps_of(&self, task: DiagramTask, steps: &mut Vec<(Letter, DiagramTask)>) {
        steps.clear();
        match task {
            DiagramTask::Product(first, second) => {
                steps.extend(
                    self.edges(first)
                        .iter()
                        .map(|&(letter, rest)| (letter, DiagramTask::Product(rest, second))),
                );
            }
            DiagramTask::Sum(first, second) => {
                let mut sides = [self.edges(first), self.edges(second)];
                while let Some(letter) = sides
                    .iter()
                    .filter_map(|edges| Some(edges.first()?.0))
                    .min()
                {
                    let [first, second] = sides.each_mut().map(|edges| match **edges {
                        [(own, rest), ref later @ ..] if own == letter => {
                            *edges = later;
                            rest
                        }
                        _ => Diagram::NONE,
                    });
                    steps.push((letter, DiagramTask::Sum(first, second)));
                }
            }
        }
    }

    /// The one diagram with these edges.
    fn node(&mut self, edges: &[Branch], meter: &mut Meter) -> Result<Diagram, LimitError> {
        let hash = self.hasher.hash_one(edges);
        if let Some(&known) = self
            .by_edges
            .find(hash, |&other| self.edges(other) == edges)
        {
            return Ok(known);
        }
        meter.take(BYTES_FOR_A_NODE + size_of_val(edges))?;
        let new = Diagram(u32::try_from(self.nodes.len()).map_err(|_| LimitError::Ids)?);
        self.nodes.push(DiagramNode {
            edges: self.edges.len()..self.edges.len() + edges.len(),
            has_twice: edges.iter().any(|&(_, rest)| self.has_twice(rest)),
        });
        self.edges.extend_from_slice(edges);
        self.by_edges.insert_unique(hash, new, |other| {
            self.hasher
                .hash_one(&self.edges[self.nodes[other.0 as usize].edges.clone()])
        });
        Ok(new)
    }
}
