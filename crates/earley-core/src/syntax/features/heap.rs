//! Unification, on scratch copies of canonical forms. It uses union-find and heap stacks, so cycles and depth are safe.

use super::cell::{self, CellKind, HeapCell};
use crate::limits::LimitError;
use hashbrown::HashMap;

/// Two values that do not unify.
pub(crate) struct Mismatch {
    pub(crate) values: [HeapCell; 2],
    step: usize,
}

#[derive(Default)]
pub(crate) struct Heap {
    cells: Vec<HeapCell>,
    /// For each header, the value that its node has become, or `UNSET`.
    forward: Vec<HeapCell>,
    /// Each pair of values met, with the step that led to it and its feature. It is the queue, too.
    steps: Vec<([HeapCell; 2], usize, HeapCell)>,
    merged: Vec<HeapCell>,
    /// For each header, its place in the canonical form being written, or `UNSET`.
    pub(crate) copies: Vec<HeapCell>,
    /// For some plain values, what they come to when they are normalised.
    pub(crate) normal_forms: HashMap<HeapCell, HeapCell>,
    /// A limit that a comparison passed. Writing a canonical form reports it.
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
            self.forward[offset] = HeapCell::UNSET;
        }
        self.cells.truncate(checkpoint.cells);
        self.forward.truncate(checkpoint.cells);
    }

    /// Copies a canonical form in, and returns where its roots start.
    pub(crate) fn load(&mut self, form: &[HeapCell]) -> usize {
        let base = self.cells.len();
        self.cells.extend(form.iter().map(|cell| cell.moved(base)));
        self.forward.resize(self.cells.len(), HeapCell::UNSET);
        base + 1
    }

    pub(crate) fn cells(&self) -> &[HeapCell] {
        &self.cells
    }

    pub(crate) fn add(&mut self, kind: CellKind, contents: &[HeapCell]) -> HeapCell {
        let node = HeapCell::node(self.cells.len());
        self.cells.push(HeapCell::header(kind, contents.len()));
        self.cells.extend_from_slice(contents);
        self.forward.resize(self.cells.len(), HeapCell::UNSET);
        node
    }

    pub(crate) fn bind(&mut self, node: HeapCell, value: HeapCell) {
        if let Some(offset) = node.offset() {
            self.forward[offset] = value;
            if let Some(trail) = &mut self.trail {
                trail.push(offset);
            }
        }
    }

    #[inline]
    pub(crate) fn follow(&self, mut value: HeapCell) -> HeapCell {
        while let Some(next) = value
            .offset()
            .map(|offset| self.forward[offset])
            .filter(|&next| next != HeapCell::UNSET)
        {
            value = next;
        }
        value
    }

    #[inline]
    pub(crate) fn node(&self, value: HeapCell) -> Option<(CellKind, &[HeapCell])> {
        value.offset().map(|offset| cell::node(&self.cells, offset))
    }

    pub(crate) fn unify(&mut self, first: HeapCell, second: HeapCell) -> Result<(), Mismatch> {
        self.steps.clear();
        self.steps.push(([first, second], 0, HeapCell::UNSET));
        let mut step = 0;
        let mut to_compare = Vec::new();
        while let Some(&(values, ..)) = self.steps.get(step) {
            let [a, b] = values.map(|value| self.follow(value));
            match (self.node(a), self.node(b)) {
                _ if a == b => {}
                (Some((CellKind::Variable, _)), _) => self.bind(a, b),
                (_, Some((CellKind::Variable, _))) => self.bind(b, a),
                (Some((CellKind::Structure, _)), Some((CellKind::Structure, _))) => {
                    self.merge(a, b, step)
                }
                (None, None) if a.as_compared() == b.as_compared() => {}
                (
                    Some((kind @ (CellKind::List | CellKind::Text), parts)),
                    Some((other, others)),
                ) if kind == other && parts.len() == others.len() => {
                    let pairs: Vec<_> = parts
                        .iter()
                        .zip(others)
                        .map(|(&x, &y)| ([x, y], step, HeapCell::UNSET))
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

    fn merge(&mut self, a: HeapCell, b: HeapCell, step: usize) {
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
                        (feature == HeapCell::SLASH).then_some(HeapCell::FALSE),
                    )
                }
                (_, &[HeapCell::SLASH, other, ..]) => {
                    second = &second[2..];
                    (HeapCell::SLASH, HeapCell::FALSE, Some(other))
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
        let both = self.add(CellKind::Structure, &merged);
        self.bind(a, both);
        self.bind(b, both);
        self.merged = merged;
    }

    /// The features that led to the last unification's mismatch, outermost first.
    pub(crate) fn path(&self, mismatch: &Mismatch) -> Vec<HeapCell> {
        let steps = std::iter::successors(Some(mismatch.step), |&step| {
            (step > 0).then(|| self.steps[step].1)
        });
        let mut path: Vec<HeapCell> = steps
            .map(|step| self.steps[step].2)
            .filter(|&feature| feature != HeapCell::UNSET)
            .collect();
        path.reverse();
        path
    }
}

/// As in NLTK, unification binds no variable inside a term, a sequence or a set.
fn is_only_compared(kind: CellKind) -> bool {
    matches!(
        kind,
        CellKind::Term
            | CellKind::Sequence
            | CellKind::Set
            | CellKind::Concatenation
            | CellKind::Union
    )
}
