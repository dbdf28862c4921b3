//! Feature structures as flat arrays of 32-bit cells.
//!
//! A node is a header and its contents, and a value is an atom or the offset of a node. A *canonical form* is a `Roots`
//! node followed by all that it reaches, in a canonical order: two canonical forms are equal exactly when their
//! structures are, up to the names of variables.

use std::hash::{Hash, Hasher};

/// The low two bits say what a cell is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct HeapCell(u32);

impl Hash for HeapCell {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u32(self.0);
    }

    /// Canonical forms have hundreds of cells, and four take the hasher no longer than one.
    fn hash_slice<H: Hasher>(cells: &[Self], hasher: &mut H) {
        let (fours, rest) = cells.as_chunks::<4>();
        for four in fours {
            let packed = four
                .iter()
                .rev()
                .fold(0, |packed, cell| packed << u32::BITS | u128::from(cell.0));
            hasher.write_u128(packed);
        }
        for cell in rest {
            cell.hash(hasher);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CellKind {
    Variable,
    /// Pairs of a feature and a value, sorted by feature.
    Structure,
    /// A logic term: its tokens, and the values that stand in its holes.
    Term,
    /// A term of a kind that is not read: pieces of text, and values.
    Text,
    /// `@x` in a term, with its name. Like a variable, it is a new one in each use of its rule. It is never bound.
    FreshVariable,
    /// `[a, b]`, which unifies item by item. Sequences and sets are only compared.
    List,
    Sequence,
    Set,
    /// `(a + b)` while some part is still a variable.
    Concatenation,
    /// `{a + b}` while some part is still a variable.
    Union,
    Roots,
}

/// By the four bits of a header. The last few are not used.
const KINDS: [CellKind; 16] = [
    CellKind::Variable,
    CellKind::Structure,
    CellKind::Term,
    CellKind::Text,
    CellKind::FreshVariable,
    CellKind::List,
    CellKind::Sequence,
    CellKind::Set,
    CellKind::Concatenation,
    CellKind::Union,
    CellKind::Roots,
    CellKind::Roots,
    CellKind::Roots,
    CellKind::Roots,
    CellKind::Roots,
    CellKind::Roots,
];

impl CellKind {
    /// Whether two places can share one such node. The others are plain values, written out wherever they stand.
    #[inline]
    pub(crate) fn has_identity(self) -> bool {
        matches!(self, Self::Variable | Self::Structure | Self::FreshVariable)
    }
}

impl HeapCell {
    /// The first cell of a heap is a header, so this is never a value there.
    pub(crate) const UNSET: Self = Self(2);
    pub(crate) const FALSE: Self = Self::atom(0);
    pub(crate) const TRUE: Self = Self::atom(1);
    /// The name of a nested category.
    pub(crate) const TYPE: Self = Self::feature(0);
    /// What follows `/`. A structure that lacks it has it false, as in NLTK.
    pub(crate) const SLASH: Self = Self::feature(1);

    pub(crate) const fn node(offset: usize) -> Self {
        Self((offset as u32) << 2)
    }

    pub(crate) const fn atom(id: u32) -> Self {
        Self(id << 2 | 1)
    }

    /// `length` counts the cells that follow.
    pub(crate) const fn header(kind: CellKind, length: usize) -> Self {
        Self((length as u32) << 6 | (kind as u32) << 2 | 2)
    }

    pub(crate) const fn feature(id: u32) -> Self {
        Self(id << 2 | 3)
    }

    #[inline]
    pub(crate) fn offset(self) -> Option<usize> {
        (self.0 & 3 == 0).then_some(self.0 as usize >> 2)
    }

    /// The number of an atom or a feature.
    #[inline]
    pub(crate) fn id(self) -> u32 {
        self.0 >> 2
    }

    /// The atom that it counts as. As in NLTK, 0 is false and 1 is true; those are the next two atoms.
    #[inline]
    pub(crate) fn as_compared(self) -> Self {
        if self == Self::atom(2) || self == Self::atom(3) {
            Self::atom(self.id() - 2)
        } else {
            self
        }
    }

    #[inline]
    pub(crate) fn moved(self, by: usize) -> Self {
        Self(self.0 + if self.0 & 3 == 0 { (by as u32) << 2 } else { 0 })
    }
}

/// The kind and the contents of the node at `offset`.
#[inline]
pub(crate) fn node(cells: &[HeapCell], offset: usize) -> (CellKind, &[HeapCell]) {
    let header = cells[offset].0 as usize;
    (KINDS[header >> 2 & 15], &cells[offset + 1..][..header >> 6])
}

/// Each node of a canonical form.
pub(crate) fn nodes(form: &[HeapCell]) -> impl Iterator<Item = (CellKind, &[HeapCell])> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let (kind, contents) = (offset < form.len()).then(|| node(form, offset))?;
        offset += 1 + contents.len();
        Some((kind, contents))
    })
}

pub(crate) fn roots(form: &[HeapCell]) -> &[HeapCell] {
    node(form, 0).1
}
