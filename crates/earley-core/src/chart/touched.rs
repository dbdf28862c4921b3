//! A running value for each slot over the span being completed.
//!
//! Whether a target is viable, and whether it has a node yet, is hard to guess, and a wrong guess costs more than the
//! arithmetic. So every target is worked on with no branch, and is tested only once, when the span's items are done.

use crate::automaton::Slot;

pub(super) struct Touched<T> {
    /// Blank for a slot that has not been touched.
    values: Vec<T>,
    /// The slots that have been, in order. It has one place more than there are slots.
    slots: Vec<Slot>,
    count: usize,
}

impl<T: Clone> Touched<T> {
    pub(super) fn new() -> Self {
        Self {
            values: Vec::new(),
            slots: Vec::new(),
            count: 0,
        }
    }

    /// Makes all of so many slots blank.
    pub(super) fn reset(&mut self, slots: usize, blank: &T) {
        self.values.resize(slots, blank.clone());
        self.slots.resize(slots + 1, Slot::TOP);
        self.drain(|_, value| *value = blank.clone());
    }

    /// Lets `update` work on the value of each slot. It says whether the value was blank and now is not.
    #[inline(always)]
    pub(super) fn update_each<I>(
        &mut self,
        items: impl Iterator<Item = (Slot, I)>,
        mut update: impl FnMut(&mut T, I) -> bool,
    ) {
        let (values, slots, mut count) = (&mut self.values[..], &mut self.slots[..], self.count);
        for (slot, item) in items {
            // The slot is always written, and the next overwrites it unless it is new.
            slots[count] = slot;
            count += usize::from(update(&mut values[slot.index()], item));
        }
        self.count = count;
    }

    /// Gives each touched slot's value to `take`, which must leave it blank.
    #[inline(always)]
    pub(super) fn drain(&mut self, mut take: impl FnMut(Slot, &mut T)) {
        for &slot in &self.slots[..std::mem::take(&mut self.count)] {
            take(slot, &mut self.values[slot.index()]);
        }
    }
}
