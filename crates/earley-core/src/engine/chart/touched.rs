//! A running value for each slot over the span being completed.
//!
//! Whether a target is viable, and whether it has a node yet, is hard to guess, and a wrong guess costs more than the
//! arithmetic. So every target is worked on with no branch, and is tested only once, when the span's items are done.

use super::predict::Waiting;
use crate::engine::automaton::Slot;
use crate::support::bits;

pub(super) struct Touched<T> {
    /// Blank for a slot that has not been touched.
    values: Vec<T>,
    /// The slots that have been, in order.
    slots: Vec<Slot>,
}

impl<T: Clone> Touched<T> {
    pub(super) fn new() -> Self {
        Self {
            values: Vec::new(),
            slots: Vec::new(),
        }
    }

    /// Makes all of so many slots blank.
    pub(super) fn reset(&mut self, slots: usize, blank: &T) {
        self.values.resize(slots, blank.clone());
        self.drain(|_, value| *value = blank.clone());
    }

    /// Goes through the first of `waiting`, those of one origin, and returns their number. `update` is given each
    /// target's value and its item's, and says whether the first was blank and now is not.
    #[inline(always)]
    pub(super) fn update_each<V>(
        &mut self,
        (waiting, own_values): (&[Waiting], &[V]),
        origin: u32,
        mut update: impl FnMut(&mut T, &V) -> bool,
    ) -> usize {
        let values = &mut self.values[..];
        let mut done = 0;
        loop {
            // New targets are only noted as bits here. To list them at once would make each turn wait for the last.
            let mut are_new = 0;
            let mut count = 0;
            let rest = &waiting[done..waiting.len().min(done + bits::IN_A_WORD)];
            for (item, own) in rest.iter().zip(&own_values[done..]) {
                if item.origin != origin {
                    break;
                }
                let is_new = update(&mut values[item.target.index()], own);
                are_new |= u64::from(is_new) << count;
                count += 1;
            }
            for at in bits::ones(are_new) {
                self.slots.push(rest[at].target);
            }
            done += count;
            if count < bits::IN_A_WORD {
                return done;
            }
        }
    }

    /// Lets `update` work on one slot's value, for work that costs more than a wrong guess. It says whether the value
    /// was blank and now is not.
    #[inline(always)]
    pub(super) fn update(&mut self, slot: Slot, update: impl FnOnce(&mut T) -> bool) {
        if update(&mut self.values[slot.index()]) {
            self.slots.push(slot);
        }
    }

    /// Gives each touched slot's value to `take`, which must leave it blank.
    #[inline(always)]
    pub(super) fn drain(&mut self, mut take: impl FnMut(Slot, &mut T)) {
        for &slot in &self.slots {
            take(slot, &mut self.values[slot.index()]);
        }
        self.slots.clear();
    }
}
