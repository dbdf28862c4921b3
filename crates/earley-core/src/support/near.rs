use std::collections::BTreeMap;

use super::bits;
/// Finds the names that a slip of the fingers could have turned into a given one.
#[derive(Debug)]
pub(crate) struct NearNames {
    by_length: BTreeMap<usize, Shelf>,
}

/// Letters are sorted into so many classes, and only so many positions are looked at.
const CLASSES: usize = 32;
const POSITIONS: usize = 32;

/// The names of one length.
#[derive(Debug, Default)]
struct Shelf {
    entries: Vec<Entry>,
    /// For each position and each class, a row with a bit for each name that has such a letter there.
    /// So one instruction tests 64 names.
    rows: Vec<u64>,
}

impl Shelf {
    fn row(&self, position: usize, letter: char) -> std::ops::Range<usize> {
        let width = bits::words_for(self.entries.len());
        let start = (position * CLASSES + letter as usize % CLASSES) * width;
        start..start + width
    }

    fn fill_rows(&mut self, length: usize) {
        self.rows = vec![0; length.min(POSITIONS) * CLASSES * bits::words_for(self.entries.len())];
        for (place, entry) in self.entries.iter().enumerate() {
            for (position, letter) in entry.lower.chars().take(POSITIONS).enumerate() {
                let row = self.row(position, letter);
                bits::insert(&mut self.rows[row], place);
            }
        }
    }

    /// The names, which have `length` letters, that may be within so many slips of `target`.
    ///
    /// A slip loses at most one of the target's letters, and moves each other by at most one place. So a name is ruled
    /// out if too many of those letters are nowhere near their place in it.
    fn candidates(
        &self,
        length: usize,
        target: &Entry,
        slips: usize,
    ) -> impl Iterator<Item = &Entry> {
        let added = length.saturating_sub(target.length);
        let dropped = target.length.saturating_sub(length);
        let sway = usize::from(slips > added + dropped);
        let width = bits::words_for(self.entries.len());
        // For each number of lost letters, the names that have lost more.
        let mut lost_more = vec![vec![0u64; width]; slips - added + 1];
        let mut missing = vec![0u64; width];
        for (position, letter) in target.lower.chars().enumerate().take(POSITIONS - slips - 1) {
            missing.fill(u64::MAX);
            for near in
                position.saturating_sub(dropped + sway)..(position + added + sway + 1).min(length)
            {
                for (missing, present) in missing.iter_mut().zip(&self.rows[self.row(near, letter)])
                {
                    *missing &= !present;
                }
            }
            for row in &mut lost_more {
                for (lost, missing) in row.iter_mut().zip(&mut missing) {
                    (*lost, *missing) = (*lost | *missing, *lost & *missing);
                }
            }
        }
        let ruled_out = lost_more.pop().unwrap_or_default().into_iter().enumerate();
        let places = ruled_out
            .flat_map(|(word, row)| bits::ones(!row).map(move |bit| word * bits::IN_A_WORD + bit));
        places.filter_map(|place| self.entries.get(place))
    }
}

#[derive(Debug)]
struct Entry {
    length: usize,
    letters: u64,
    id: u32,
    lower: String,
}

impl Entry {
    fn new(id: u32, name: &str) -> Self {
        let lower = name.to_lowercase();
        let letters = lower
            .chars()
            .fold(0, |mask, letter| mask | 1 << (letter as u32 % 64));
        Self {
            length: lower.chars().count(),
            letters,
            id,
            lower,
        }
    }
}

impl NearNames {
    pub(crate) fn new<'a>(names: impl Iterator<Item = (u32, &'a str)>) -> Self {
        let mut by_length: BTreeMap<usize, Shelf> = BTreeMap::new();
        for entry in names.map(|(id, name)| Entry::new(id, name)) {
            by_length
                .entry(entry.length)
                .or_default()
                .entries
                .push(entry);
        }
        for (&length, shelf) in &mut by_length {
            shelf.fill_rows(length);
        }
        Self { by_length }
    }

    /// The ids of up to three of the nearest names.
    pub(crate) fn nearest(&self, name: &str) -> Vec<u32> {
        let target = Entry::new(0, name);
        let slips = match target.length {
            0..=2 => 0,
            3..=5 => 1,
            _ => 2,
        };
        let shelves = self
            .by_length
            .range(target.length - slips..=target.length + slips);
        let mut found: Vec<(usize, u32)> = shelves
            .flat_map(|(&length, shelf)| shelf.candidates(length, &target, slips))
            .filter(|entry| {
                (entry.letters & !target.letters)
                    .count_ones()
                    .max((target.letters & !entry.letters).count_ones()) as usize
                    <= slips
            })
            .filter_map(|entry| Some((distance(&entry.lower, &target.lower)?, entry.id)))
            .filter(|&(distance, _)| distance <= slips)
            .collect();
        found.sort_unstable();
        found
            .iter()
            .take_while(|near| near.0 == found[0].0)
            .take(3)
            .map(|near| near.1)
            .collect()
    }
}

/// Edit distance, or nothing where the names differ over too long a stretch to be worth its quadratic cost.
fn distance(a: &str, b: &str) -> Option<usize> {
    fn shared(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs
            .take_while(|(x, y)| x == y)
            .map(|(x, _)| x.len_utf8())
            .sum()
    }
    let prefix = shared(a.chars().zip(b.chars()));
    let a = &a[prefix..];
    let b = &b[prefix..];
    let suffix = shared(a.chars().rev().zip(b.chars().rev()));
    let a = &a[..a.len() - suffix];
    let b = &b[..b.len() - suffix];
    (a.len().max(b.len()) <= 16).then(|| strsim::osa_distance(a, b))
}

#[cfg(test)]
mod shelves {
    use proptest::prelude::*;

    use super::NearNames;

    proptest! {
        #[test]
        fn the_index_finds_what_a_scan_does(names in proptest::collection::vec("[abc]{1,9}", 200), target in "[abc]{1,9}") {
            let slips = [0, 0, 0, 1, 1, 1, 2, 2, 2, 2][target.len()];
            let distances: Vec<usize> = names.iter().map(|name| strsim::osa_distance(name, &target)).collect();
            let least = distances.iter().copied().min().unwrap();
            let nearest: Vec<u32> = (0..200).filter(|&id| least <= slips && distances[id as usize] == least).take(3).collect();
            prop_assert_eq!(NearNames::new((0..).zip(names.iter().map(String::as_str))).nearest(&target), nearest);
        }
    }
}
