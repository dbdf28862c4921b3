//! Plain values: terms, lists, sequences and sets. Once their variables are bound they are *normalised*: terms are
//! reduced, concatenations and unions are carried out, and sets are sorted.

use super::cell::{CellKind, HeapCell};
use super::heap::Heap;
use super::logic::{self, TermToken};
use crate::limits::{LimitError, MOST_CELLS};

impl Heap {
    /// Whether two values are the same, as far as their variables are bound now. This binds nothing.
    pub(super) fn are_equal(
        &mut self,
        first: HeapCell,
        second: HeapCell,
    ) -> Result<bool, LimitError> {
        self.normal_forms.clear();
        let [first, second] = [self.normalized(first)?, self.normalized(second)?];
        Ok(self.spelling(first)? == self.spelling(second)?)
    }

    /// The value normalised, from its innermost parts up. `normal_forms` must be cleared after any binding.
    pub(super) fn normalized(&mut self, value: HeapCell) -> Result<HeapCell, LimitError> {
        let mut stack = vec![self.follow(value)];
        while let Some(&top) = stack.last() {
            let Some((kind, parts)) = self.node(top).filter(|_| self.if_normalized(top).is_none())
            else {
                stack.pop();
                continue;
            };
            let waiting = stack.len();
            stack.extend(
                parts
                    .iter()
                    .map(|&part| self.follow(part))
                    .filter(|&part| self.if_normalized(part).is_none()),
            );
            if stack.len() > MOST_CELLS {
                // The value holds itself.
                return Err(LimitError::FeatureGrowth);
            }
            if stack.len() == waiting {
                let (kind, parts) = self.normalize(kind, parts)?;
                let new = self.add(kind, &parts);
                self.normal_forms.extend([(top, new), (new, new)]);
            }
        }
        Ok(self.done(value))
    }

    fn if_normalized(&self, value: HeapCell) -> Option<HeapCell> {
        match self.node(value) {
            Some((kind, _)) if !kind.has_identity() => self.normal_forms.get(&value).copied(),
            _ => Some(value),
        }
    }

    /// A part that has been normalised.
    fn done(&self, part: HeapCell) -> HeapCell {
        let part = self.follow(part);
        self.if_normalized(part).unwrap_or(part)
    }

    fn normalize(
        &self,
        kind: CellKind,
        parts: &[HeapCell],
    ) -> Result<(CellKind, Vec<HeapCell>), LimitError> {
        let done = || {
            parts
                .iter()
                .map(|&part| self.done(part))
                .collect::<Vec<HeapCell>>()
        };
        let (kind, mut parts) = match kind {
            CellKind::Term => (kind, self.reduced(parts)?),
            CellKind::Concatenation => self.joined(&done(), kind, CellKind::Sequence)?,
            CellKind::Union => self.joined(&done(), kind, CellKind::Set)?,
            _ => (kind, done()),
        };
        if matches!(kind, CellKind::Set | CellKind::Union) {
            let mut spelled = parts
                .iter()
                .map(|&part| Ok((self.spelling(part)?, part)))
                .collect::<Result<Vec<_>, LimitError>>()?;
            let mut seen = hashbrown::HashSet::new();
            spelled.retain(|(spelling, _)| seen.insert(spelling.clone()));
            // Where a variable lies on the heap is an accident, so it has no say in the order.
            spelled.sort_by_cached_key(|(spelling, part)| {
                (
                    part.offset().is_none(),
                    spelling
                        .iter()
                        .copied()
                        .filter(|cell| cell.offset().is_none())
                        .collect::<Vec<_>>(),
                )
            });
            parts = spelled.into_iter().map(|(_, part)| part).collect();
        }
        Ok((kind, parts))
    }

    /// A concatenation or a union. It becomes `whole` once none of its parts is a variable.
    fn joined(
        &self,
        parts: &[HeapCell],
        kind: CellKind,
        whole: CellKind,
    ) -> Result<(CellKind, Vec<HeapCell>), LimitError> {
        let parts = self.spliced(parts, kind)?;
        if parts
            .iter()
            .any(|&part| matches!(self.node(part), Some((CellKind::Variable, _))))
        {
            return Ok((kind, parts));
        }
        Ok((whole, self.spliced(&parts, whole)?))
    }

    /// `parts`, with each that is of this kind replaced by its own parts.
    fn spliced(&self, parts: &[HeapCell], kind: CellKind) -> Result<Vec<HeapCell>, LimitError> {
        let mut spliced = Vec::new();
        for &part in parts {
            match self.node(part) {
                Some((inner, items)) if inner == kind => spliced.extend_from_slice(items),
                _ => spliced.push(part),
            }
            if spliced.len() > MOST_CELLS {
                return Err(LimitError::FeatureGrowth);
            }
        }
        Ok(spliced)
    }

    /// A term with its holes filled, and reduced.
    fn reduced(&self, parts: &[HeapCell]) -> Result<Vec<HeapCell>, LimitError> {
        let filled = |&part: &HeapCell| match part.offset().map(|_| self.done(part)) {
            Some(atom) if atom.offset().is_none() => TermToken::Name(atom.id()).cell(),
            value => value.unwrap_or(part),
        };
        let cells = self.spliced(
            &parts.iter().map(filled).collect::<Vec<_>>(),
            CellKind::Term,
        )?;
        if self.keeps_terms_unreduced {
            return Ok(cells);
        }
        Ok(
            logic::reduce(cells.into_iter().map(TermToken::of).collect())?
                .into_iter()
                .map(TermToken::cell)
                .collect(),
        )
    }

    /// Cells that are equal for two values exactly when those are. Variables and fresh variables stand for themselves.
    fn spelling(&self, value: HeapCell) -> Result<Vec<HeapCell>, LimitError> {
        let mut spelling = Vec::new();
        let mut pending = vec![value];
        while let Some(part) = pending.pop() {
            let part = self.done(part);
            match self.node(part) {
                None | Some((CellKind::Variable | CellKind::FreshVariable, _)) => {
                    spelling.push(part.as_compared())
                }
                Some((kind, parts)) => {
                    spelling.push(HeapCell::header(kind, parts.len()));
                    for &inner in parts {
                        // The parts that are nodes follow later, and a mark keeps their place.
                        spelling.push(if inner.offset().is_some() {
                            HeapCell::UNSET
                        } else {
                            as_compared(kind, inner)
                        });
                    }
                    pending.extend(parts.iter().filter(|inner| inner.offset().is_some()));
                }
            }
            if spelling.len() > 4 * MOST_CELLS {
                return Err(LimitError::FeatureGrowth);
            }
        }
        Ok(spelling)
    }
}

/// A part of a node of this kind, without what makes no difference to equality.
pub(super) fn as_compared(kind: CellKind, part: HeapCell) -> HeapCell {
    if kind == CellKind::Term {
        TermToken::of(part).without_name().cell()
    } else {
        part.as_compared()
    }
}
