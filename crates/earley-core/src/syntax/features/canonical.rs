//! Writes what is on the heap back out as canonical forms.

use super::cell::{self, CellKind, HeapCell};
use super::heap::Heap;
use super::values::as_compared;
use crate::limits::{LimitError, MOST_CELLS};

impl Heap {
    /// Writes the canonical form of `roots`, breadth first.
    pub(crate) fn canonical_form(
        &mut self,
        roots: &[HeapCell],
        form: &mut Vec<HeapCell>,
    ) -> Result<(), LimitError> {
        if let Some(limit) = self.passed {
            return Err(limit);
        }
        self.copies.clear();
        self.copies.resize(self.cells().len(), HeapCell::UNSET);
        if !self.normal_forms.is_empty() {
            self.normal_forms.clear();
        }
        form.clear();
        form.push(HeapCell::header(CellKind::Roots, roots.len()));
        form.extend_from_slice(roots);
        let mut next = 0;
        while let Some(&cell) = form.get(next) {
            if cell.offset().is_some() {
                form[next] = self.copy(self.follow(cell), form)?;
            }
            next += 1;
        }
        Ok(())
    }

    /// Like [`canonical_form`](Self::canonical_form), but only for comparing. The roots share only variables: each has its own copy of
    /// every structure. Two finished rules with equal such forms give the same local tree, however their values got
    /// there, and whatever their bound variables are called.
    pub(crate) fn forms_apart(&mut self, roots: &[HeapCell]) -> Result<Vec<HeapCell>, LimitError> {
        let mut all = Vec::new();
        let mut variables: Vec<usize> = Vec::new();
        let mut form = Vec::new();
        for &root in roots {
            self.canonical_form(&[root], &mut form)?;
            for (kind, parts) in cell::nodes(&form) {
                all.push(HeapCell::header(kind, parts.len()));
                all.extend(parts.iter().map(|&part| as_compared(kind, part)));
            }

            // Each canonical form numbers its variables afresh, so say which of the rule's variables they are.
            let mut own: Vec<(HeapCell, usize)> = Vec::new();
            for (offset, &copy) in self.copies.iter().enumerate() {
                if copy != HeapCell::UNSET
                    && cell::node(self.cells(), offset).0 != CellKind::Structure
                {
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
                all.push(HeapCell::atom(number as u32));
            }
        }
        Ok(all)
    }

    /// Appends a node whose contents still point into the heap.
    #[inline]
    fn copy(
        &mut self,
        mut value: HeapCell,
        form: &mut Vec<HeapCell>,
    ) -> Result<HeapCell, LimitError> {
        let Some(offset) = value.offset() else {
            return Ok(value);
        };
        let copy = HeapCell::node(form.len());
        if !cell::node(self.cells(), offset).0.has_identity() {
            value = self.normalized(value)?;
        } else if self.copies[offset] == HeapCell::UNSET {
            self.copies[offset] = copy;
        } else {
            return Ok(self.copies[offset]);
        }
        if let Some((kind, contents)) = self.node(value) {
            form.push(HeapCell::header(kind, contents.len()));
            form.extend_from_slice(contents);
        }
        if form.len() > MOST_CELLS {
            Err(LimitError::FeatureGrowth)
        } else {
            Ok(copy)
        }
    }
}
