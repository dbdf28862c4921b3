//! Unification, on scratch copies of frames. It uses union-find and heap stacks, so cycles and depth are safe.

use super::cell::{self, Cell, Kind};
use crate::limits::LimitError;
use hashbrown::HashMap;

/// Two values that do not unify.
pub(crate) struct Mismatch {
    pub(crate) values: [Cell; 2],
    step: usize,
}

#[derive(Default)]
pub(crate) struct Heap {
    cells: Vec<Cell>,
    /// For each header, the value that its node has become, or `UNSET`.
    forward: Vec<Cell>,
    /// Each pair of values met, with the step that led to it and its feature. It is the queue, too.
    steps: Vec<([Cell; 2], usize, Cell)>,
    merged: Vec<Cell>,
    /// For each header, its place in the frame being written, or `UNSET`.
    pub(crate) copies: Vec<Cell>,
    /// For some plain values, what they come to when they are worked out.
    pub(crate) worked: HashMap<Cell, Cell>,
    /// A limit that a comparison passed. Writing a frame reports it.
    pub(crate) passed: Option<LimitError>,
    pub(crate) keeps_terms_unreduced: bool,
    /// While a sentence is made up from the top down: the nodes that have been bound, so that this can be undone.
    /// Plain values are then not compared, because their holes are filled from below.
    trail: Option<Vec<usize>>,
}

/// A state of the heap to go back to.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    cells: usize,
    bindings: usize,
}

impl Heap {
    pub(crate) fn for_guessing() -> Self {
        Self {
            trail: Some(Vec::new()),
            ..Self::default()
        }
    }

    pub(crate) fn clear(&mut self) {
        self.cells.clear();
        self.forward.clear();
        self.passed = None;
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            cells: self.cells.len(),
            bindings: self.trail.as_ref().map_or(0, Vec::len),
        }
    }

    pub(crate) fn go_back_to(&mut self, checkpoint: Checkpoint) {
        for offset in self
            .trail
            .iter_mut()
            .flat_map(|trail| trail.drain(checkpoint.bindings..))
        {
            self.forward[offset] = Cell::UNSET;
        }
        self.cells.truncate(checkpoint.cells);
        self.forward.truncate(checkpoint.cells);
    }

    /// Copies a frame in, and returns where its roots start.
    pub(crate) fn load(&mut self, frame: &[Cell]) -> usize {
        let base = self.cells.len();
        self.cells.extend(frame.iter().map(|cell| cell.moved(base)));
        self.forward.resize(self.cells.len(), Cell::UNSET);
        base + 1
    }

    pub(crate) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub(crate) fn add(&mut self, kind: Kind, contents: &[Cell]) -> Cell {
        let node = Cell::node(self.cells.len());
        self.cells.push(Cell::header(kind, contents.len()));
        self.cells.extend_from_slice(contents);
        self.forward.resize(self.cells.len(), Cell::UNSET);
        node
    }

    pub(crate) fn bind(&mut self, node: Cell, value: Cell) {
        if let Some(offset) = node.offset() {
            self.forward[offset] = value;
            if let Some(trail) = &mut self.trail {
                trail.push(offset);
            }
        }
    }

    #[inline]
    pub(crate) fn follow(&self, mut value: Cell) -> Cell {
        while let Some(next) = value
            .offset()
            .map(|offset| self.forward[offset])
            .filter(|&next| next != Cell::UNSET)
        {
            value = next;
        }
        value
    }

    #[inline]
    pub(crate) fn node(&self, value: Cell) -> Option<(Kind, &[Cell])> {
        value.offset().map(|offset| cell::node(&self.cells, offset))
    }

    pub(crate) fn unify(&mut self, first: Cell, second: Cell) -> Result<(), Mismatch> {
        self.steps.clear();
        self.steps.push(([first, second], 0, Cell::UNSET));
        let mut step = 0;
        let mut to_compare = Vec::new();
        while let Some(&(values, ..)) = self.steps.get(step) {
            let [a, b] = values.map(|value| self.follow(value));
            match (self.node(a), self.node(b)) {
                _ if a == b => {}
                (Some((Kind::Variable, _)), _) => self.bind(a, b),
                (_, Some((Kind::Variable, _))) => self.bind(b, a),
                (Some((Kind::Structure, _)), Some((Kind::Structure, _))) => self.merge(a, b, step),
                (None, None) if a.as_compared() == b.as_compared() => {}
                (Some((kind @ (Kind::List | Kind::Text), parts)), Some((other, others)))
                    if kind == other && parts.len() == others.len() =>
                {
                    let pairs: Vec<_> = parts
                        .iter()
                        .zip(others)
                        .map(|(&x, &y)| ([x, y], step, Cell::UNSET))
                        .collect();
                    self.steps.extend(pairs);
                    self.bind(a, b);
                }
                (Some((kind, _)), Some((other, _)))
                    if is_only_compared(kind) && is_only_compared(other) =>
                {
                    to_compare.push(Mismatch {
                        values: [a, b],
                        step,
                    })
                }
                _ => {
                    return Err(Mismatch {
                        values: [a, b],
                        step,
                    });
                }
            }
            step += 1;
        }
        // These come last, because any other step may bind one of their variables.
        for pair in to_compare {
            match self
                .trail
                .is_none()
                .then(|| self.are_equal(pair.values[0], pair.values[1]))
            {
                Some(Ok(false)) => return Err(pair),
                Some(Err(limit)) => self.passed = Some(limit),
                Some(Ok(true)) | None => {}
            }
        }
        Ok(())
    }

    fn merge(&mut self, a: Cell, b: Cell, step: usize) {
        let mut merged = std::mem::take(&mut self.merged);
        merged.clear();
        let [mut first, mut second] =
            [a, b].map(|value| cell::node(&self.cells, value.offset().unwrap_or(0)).1);
        // Both are sorted by feature, so this is the merge of a merge sort.
        loop {
            let (feature, value, other) = match (first, second) {
                (&[feature, value, ..], &[same, other, ..]) if feature == same => {
                    (first, second) = (&first[2..], &second[2..]);
                    (feature, value, Some(other))
                }
                (&[feature, value, ..], _)
                    if second.first().is_none_or(|&later| feature < later) =>
                {
                    first = &first[2..];
                    (
                        feature,
                        value,
                        (feature == Cell::SLASH).then_some(Cell::FALSE),
                    )
                }
                (_, &[Cell::SLASH, other, ..]) => {
                    second = &second[2..];
                    (Cell::SLASH, Cell::FALSE, Some(other))
                }
                (_, &[feature, value, ..]) => {
                    second = &second[2..];
                    (feature, value, None)
                }
                _ => break,
            };
            if let Some(other) = other.filter(|&other| other != value) {
                self.steps.push(([value, other], step, feature));
            }
            merged.extend([feature, value]);
        }
        let both = self.add(Kind::Structure, &merged);
        self.bind(a, both);
        self.bind(b, both);
        self.merged = merged;
    }

    /// The features that led to the last unification's mismatch, outermost first.
    pub(crate) fn path(&self, mismatch: &Mismatch) -> Vec<Cell> {
        let steps = std::iter::successors(Some(mismatch.step), |&step| {
            (step > 0).then(|| self.steps[step].1)
        });
        let mut path: Vec<Cell> = steps
            .map(|step| self.steps[step].2)
            .filter(|&feature| feature != Cell::UNSET)
            .collect();
        path.reverse();
        path
    }
}

/// As in NLTK, unification binds no variable inside a term, a sequence or a set.
fn is_only_compared(kind: Kind) -> bool {
    matches!(
        kind,
        Kind::Term | Kind::Sequence | Kind::Set | Kind::Concatenation | Kind::Union
    )
}
