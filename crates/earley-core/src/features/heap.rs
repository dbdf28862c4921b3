//! Unification, on scratch copies of frames. It uses union-find and heap stacks, so cycles and depth are safe.

use super::cell::{self, Cell, Kind};
use crate::limits::{LimitError, MOST_CELLS};

/// Two values that do not unify.
pub(super) struct Mismatch {
    pub(super) values: [Cell; 2],
    step: usize,
}

#[derive(Default)]
pub(super) struct Heap {
    cells: Vec<Cell>,
    /// For each header, the value that its node has become, or `UNSET`.
    forward: Vec<Cell>,
    /// Each pair of values met, with the step that led to it and its feature. It is the queue, too.
    steps: Vec<([Cell; 2], usize, Cell)>,
    merged: Vec<Cell>,
    /// For each header, its place in the frame being written, or `UNSET`.
    copies: Vec<Cell>,
}

impl Heap {
    pub(super) fn clear(&mut self) {
        self.cells.clear();
        self.forward.clear();
    }

    /// Copies a frame in, and returns where its roots start.
    pub(super) fn load(&mut self, frame: &[Cell]) -> usize {
        let base = self.cells.len();
        self.cells.extend(frame.iter().map(|cell| cell.moved(base)));
        self.forward.resize(self.cells.len(), Cell::UNSET);
        base + 1
    }

    pub(super) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub(super) fn add(&mut self, kind: Kind, contents: &[Cell]) -> Cell {
        let node = Cell::node(self.cells.len());
        self.cells.push(Cell::header(kind, contents.len()));
        self.cells.extend_from_slice(contents);
        self.forward.resize(self.cells.len(), Cell::UNSET);
        node
    }

    pub(super) fn bind(&mut self, node: Cell, value: Cell) {
        if let Some(offset) = node.offset() {
            self.forward[offset] = value;
        }
    }

    #[inline]
    fn follow(&self, mut value: Cell) -> Cell {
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
    fn node(&self, value: Cell) -> Option<(Kind, &[Cell])> {
        value.offset().map(|offset| cell::node(&self.cells, offset))
    }

    pub(super) fn unify(&mut self, first: Cell, second: Cell) -> Result<(), Mismatch> {
        self.steps.clear();
        self.steps.push(([first, second], 0, Cell::UNSET));
        let mut step = 0;
        while let Some(&(values, ..)) = self.steps.get(step) {
            let [a, b] = values.map(|value| self.follow(value));
            match (self.node(a), self.node(b)) {
                _ if a == b => {}
                (Some((Kind::Variable, _)), _) => self.bind(a, b),
                (_, Some((Kind::Variable, _))) => self.bind(b, a),
                (Some((Kind::Structure, _)), Some((Kind::Structure, _))) => self.merge(a, b, step),
                (Some((kind, parts)), Some((other, others)))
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
                _ => {
                    return Err(Mismatch {
                        values: [a, b],
                        step,
                    });
                }
            }
            step += 1;
        }
        Ok(())
    }

    fn merge(&mut self, a: Cell, b: Cell, step: usize) {
        let mut merged = std::mem::take(&mut self.merged);
        merged.clear();
        let [mut first, mut second] =
            [a, b].map(|value| cell::node(&self.cells, value.offset().unwrap_or(0)).1);
        while let Some(&feature) = first.first().into_iter().chain(second.first()).min() {
            let take = |pairs: &mut &[Cell]| {
                let value = (*pairs.first()? == feature).then(|| pairs[1])?;
                *pairs = &pairs[2..];
                Some(value)
            };
            let default = (feature == Cell::SLASH).then_some(Cell::FALSE);
            let x = take(&mut first).or(default);
            let y = take(&mut second).or(default);
            if let Some((x, y)) = x.zip(y).filter(|(x, y)| x != y) {
                self.steps.push(([x, y], step, feature));
            }
            merged.extend([feature, x.or(y).unwrap_or(Cell::FALSE)]);
        }
        let both = self.add(Kind::Structure, &merged);
        self.bind(a, both);
        self.bind(b, both);
        self.merged = merged;
    }

    /// The features that led to the last unification's mismatch, outermost first.
    pub(super) fn path(&self, mismatch: &Mismatch) -> Vec<Cell> {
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

    /// Writes the canonical frame of `roots`, breadth first.
    pub(super) fn frame(
        &mut self,
        roots: &[Cell],
        frame: &mut Vec<Cell>,
    ) -> Result<(), LimitError> {
        self.copies.clear();
        self.copies.resize(self.cells.len(), Cell::UNSET);
        frame.clear();
        frame.push(Cell::header(Kind::Roots, roots.len()));
        frame.extend_from_slice(roots);
        let mut next = 0;
        while let Some(&cell) = frame.get(next) {
            if cell.offset().is_some() {
                frame[next] = self.copy(self.follow(cell), frame)?;
            }
            next += 1;
        }
        Ok(())
    }

    /// Like [`frame`](Self::frame), but the roots share only variables: each has its own copy of every structure.
    /// Two finished rules with equal such frames give the same local tree, however their values got there.
    pub(super) fn frames_apart(&mut self, roots: &[Cell]) -> Result<Vec<Cell>, LimitError> {
        let mut all = Vec::new();
        let mut variables: Vec<usize> = Vec::new();
        let mut frame = Vec::new();
        for &root in roots {
            self.frame(&[root], &mut frame)?;
            all.extend_from_slice(&frame);
            // Each frame numbers its variables afresh, so say which of the rule's variables they are.
            let mut own: Vec<(Cell, usize)> = Vec::new();
            for (offset, &copy) in self.copies.iter().enumerate() {
                if copy != Cell::UNSET && cell::node(&self.cells, offset).0 == Kind::Variable {
                    own.push((copy, offset));
                }
            }
            own.sort_unstable();
            for (_, offset) in own {
                let number = variables
                    .iter()
                    .position(|&known| known == offset)
                    .unwrap_or(variables.len());
                if number == variables.len() {
                    variables.push(offset);
                }
                all.push(Cell::atom(number as u32));
            }
        }
        Ok(all)
    }

    /// Appends a node whose contents still point into the heap.
    #[inline]
    fn copy(&mut self, value: Cell, frame: &mut Vec<Cell>) -> Result<Cell, LimitError> {
        let Some(offset) = value.offset() else {
            return Ok(value);
        };
        if self.copies[offset] != Cell::UNSET {
            return Ok(self.copies[offset]);
        }
        let copy = Cell::node(frame.len());
        let (kind, contents) = cell::node(&self.cells, offset);
        if matches!(kind, Kind::Variable | Kind::Structure) {
            // Only these have identity. Terms are plain values, written out wherever they stand.
            self.copies[offset] = copy;
            frame.push(Cell::header(kind, contents.len()));
            frame.extend_from_slice(contents);
        } else {
            let (kind, parts) = self.flattened(kind, contents)?;
            frame.push(Cell::header(kind, parts.len()));
            frame.extend(parts);
        }
        if frame.len() > MOST_CELLS {
            Err(LimitError::FeatureGrowth)
        } else {
            Ok(copy)
        }
    }

    /// A term with its concatenations and unions carried out as far as they can be.
    fn flattened(&self, kind: Kind, contents: &[Cell]) -> Result<(Kind, Vec<Cell>), LimitError> {
        let whole = match kind {
            Kind::Concatenation => Kind::Sequence,
            Kind::Union => Kind::Set,
            other => other,
        };
        let mut parts = Vec::new();
        let mut is_open = false;
        let mut pending: Vec<Cell> = contents.iter().rev().copied().collect();
        for _ in 0..MOST_CELLS {
            let Some(part) = pending.pop().map(|part| self.follow(part)) else {
                if whole == Kind::Set {
                    // Atoms have a fixed order; nodes keep the order written.
                    parts.sort_by_key(|part: &Cell| part.offset().is_none().then_some(*part));
                    parts.dedup();
                }
                return Ok((if is_open { kind } else { whole }, parts));
            };
            match self.node(part).filter(|_| kind != whole) {
                Some((inner, items)) if inner == kind => pending.extend(items.iter().rev()),
                Some((inner, items)) if inner == whole => {
                    parts.extend(items.iter().map(|&item| self.follow(item)))
                }
                other => {
                    is_open |= matches!(other, Some((Kind::Variable, _)));
                    parts.push(part);
                }
            }
        }
        Err(LimitError::FeatureGrowth)
    }
}
