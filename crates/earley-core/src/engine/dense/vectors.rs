//! The inner loops, which fill all the rows of one width.
//!
//! Each loop over lanes does plain arithmetic, so the compiler makes it one or two vector instructions. `pulp` compiles all
//! this once for each set of such instructions, and picks the best that the processor has. They round alike, so every
//! processor gives the same answer.

use super::layout::{LANES, Layout};
use super::plan::{Parent, Plan};
use super::value::Value;

/// The most spans that are worked on at once. Two vectors at a time halve the work of finding the rows.
pub(super) const MOST_SPANS: usize = 2 * LANES;

pub(super) struct OneWidth<'a, V> {
    pub(super) values: &'a mut [V],
    /// Room for [`MOST_SPANS`] sums for each phrase. It is small enough to stay in the processor's cache, as the table is not.
    /// It holds zeros between calls.
    pub(super) sums: &'a mut [V],
    pub(super) layout: &'a Layout,
    pub(super) plan: &'a Plan<V>,
    pub(super) width: usize,
    /// The number of spans that have that width.
    pub(super) spans: usize,
}

impl<V: Value> pulp::WithSimd for OneWidth<'_, V> {
    /// Whether any of the new values is tiny.
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(mut self, _: S) -> bool {
        let mut has_tiny = false;
        for start in (0..self.spans).step_by(MOST_SPANS) {
            if self.spans - start > LANES {
                self.sum::<MOST_SPANS>(start as u32);
                has_tiny |= self.store::<MOST_SPANS>(start);
            } else {
                self.sum::<LANES>(start as u32);
                has_tiny |= self.store::<LANES>(start);
            }
        }
        has_tiny
    }
}

impl<V: Value> OneWidth<'_, V> {
    /// Works out `SPANS` spans of every phrase, from `start` on.
    #[inline(always)]
    fn sum<const SPANS: usize>(&mut self, start: u32) {
        let (values, rows) = (&*self.values, &self.layout.rows);
        let (sums, _) = self.sums.as_chunks_mut::<SPANS>();
        for kind in &self.plan.kinds {
            // For each split, where the left and the right child's values lie among the rows of their symbols.
            let place = |split: usize| {
                (
                    rows[split] + start,
                    rows[self.width - split] + start + split as u32,
                )
            };
            let splits: Vec<(u32, u32)> = kind.splits(self.width).map(place).collect();
            if splits.is_empty() {
                continue;
            }
            let mut parents = &self.plan.parents[kind.first_parent..];
            for pair in &kind.pairs {
                let mut children = [V::ZERO; SPANS];
                for &(left, right) in &splits {
                    let left = &values[(pair.left + left) as usize..][..SPANS];
                    let right = &values[(pair.right + right) as usize..][..SPANS];
                    for lane in 0..SPANS {
                        children[lane] = children[lane].plus(left[lane].times(right[lane]));
                    }
                }
                let own_parents;
                (own_parents, parents) = parents.split_at(pair.parents as usize);
                for &parent in own_parents {
                    add(sums, parent, children);
                }
            }
        }
        for &(child, parent) in &self.plan.units {
            add(sums, parent, sums[child as usize]);
        }
    }

    /// Moves the sums to the table, and says whether any is tiny.
    #[inline(always)]
    fn store<const SPANS: usize>(&mut self, start: usize) -> bool {
        let (sums, _) = self.sums.as_chunks_mut::<SPANS>();
        // The lanes past the last span were made from the next row along, and are nonsense.
        let is_span: [bool; SPANS] = std::array::from_fn(|lane| start + lane < self.spans);
        let mut has_tiny = false;
        for &symbol in &self.plan.phrases {
            let mut lanes = std::mem::replace(&mut sums[symbol as usize], [V::ZERO; SPANS]);
            for lane in 0..SPANS {
                lanes[lane] = if is_span[lane] { lanes[lane] } else { V::ZERO };
                has_tiny |= lanes[lane].is_tiny();
            }
            self.values[self.layout.at(symbol, start, self.width)..][..SPANS]
                .copy_from_slice(&lanes);
        }
        has_tiny
    }
}

/// Adds `children`, times a rule's weight, to the sums of the rule's left side.
#[inline(always)]
fn add<V: Value, const SPANS: usize>(
    sums: &mut [[V; SPANS]],
    parent: Parent<V>,
    children: [V; SPANS],
) {
    let mut lanes = sums[parent.symbol as usize];
    for lane in 0..SPANS {
        lanes[lane] = lanes[lane].plus(children[lane].times(parent.weight));
    }
    sums[parent.symbol as usize] = lanes;
}
