//! Finds the names that a slip of the fingers could have turned into a given one.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use super::bits;

#[derive(Debug)]
pub(crate) struct NearNames {
    by_length: BTreeMap<usize, Shelf>,
    /// All the names in lower case, end to end.
    text: String,
}

/// Letters are sorted into so many classes, and only so many positions are looked at.
const CLASSES: usize = 32;
const POSITIONS: usize = 32;
const MOST_SLIPS: usize = 2;

/// A bit for each of so many names. Fetching them takes longer than testing them, so they fill one cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Block([u64; 8]);

const NAMES_IN_A_BLOCK: usize = 8 * size_of::<Block>();

/// The names of one length.
#[derive(Debug, Default)]
struct Shelf {
    /// The id of each name, and its place in the text.
    names: Vec<(u32, Range<usize>)>,
    /// For each name, a bit for each letter that it has.
    letters: Vec<u64>,
    /// For each block of names, each position and each class: the names that have such a letter there.
    blocks: Vec<Block>,
}

/// The place, among the bits of one block of names, of those for a letter at a position.
fn place(position: usize, letter: char) -> usize {
    position * CLASSES + letter as usize % CLASSES
}

fn letters_of(name: &str) -> u64 {
    name.chars().fold(0, |letters, letter| {
        letters | 1 << (letter as u32 % u64::BITS)
    })
}

fn lower_case(name: &str) -> Cow<'_, str> {
    if name
        .bytes()
        .all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase())
    {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(name.to_lowercase())
    }
}

impl Shelf {
    /// Fills `blocks`, unless the names are too few to pay for them.
    fn index(&mut self, length: usize, text: &str) {
        if self.names.len() < NAMES_IN_A_BLOCK / 2 {
            return;
        }
        let places = length.min(POSITIONS) * CLASSES;
        let blocks = self.names.len().div_ceil(NAMES_IN_A_BLOCK);
        self.blocks = vec![Block::default(); blocks * places];
        for (number, (_, span)) in self.names.iter().enumerate() {
            let blocks = &mut self.blocks[number / NAMES_IN_A_BLOCK * places..];
            for (position, letter) in text[span.clone()].chars().take(POSITIONS).enumerate() {
                bits::insert(
                    &mut blocks[place(position, letter)].0,
                    number % NAMES_IN_A_BLOCK,
                );
            }
        }
    }

    /// Adds the places of the names, which have `length` letters, that may be within so many slips of `target`.
    ///
    /// A slip loses at most one of the target's letters, and moves each other by at most one place. So a name is ruled
    /// out if too many of those letters are nowhere near their place in it.
    fn candidates(&self, length: usize, target: &[char], slips: usize, found: &mut Vec<usize>) {
        if self.blocks.is_empty() {
            found.extend(0..self.names.len());
            return;
        }
        let added = length.saturating_sub(target.len());
        let dropped = target.len().saturating_sub(length);
        let sway = usize::from(slips > added + dropped);
        let places_near = |(position, &letter): (usize, &char)| {
            let end = (position + added + sway + 1).min(length);
            (position.saturating_sub(dropped + sway)..end)
                .map(|near| place(near, letter))
                .collect()
        };
        let letters: Vec<Vec<usize>> = target
            .iter()
            .enumerate()
            .take(POSITIONS - slips - 1)
            .map(places_near)
            .collect();

        let places = length.min(POSITIONS) * CLASSES;
        for first in (0..self.names.len()).step_by(NAMES_IN_A_BLOCK) {
            let blocks = &self.blocks[first / NAMES_IN_A_BLOCK * places..][..places];
            // For each number of lost letters, the names that have lost more.
            let mut lost_more = [Block::default(); MOST_SLIPS + 1];
            for near in &letters {
                let mut present = Block::default();
                for &place in near {
                    bits::union(&mut present.0, &blocks[place].0);
                }
                let mut missing = present.0.map(|word| !word);
                for lost in &mut lost_more {
                    for (lost, missing) in lost.0.iter_mut().zip(&mut missing) {
                        (*lost, *missing) = (*lost | *missing, *lost & *missing);
                    }
                }
            }
            let kept = lost_more[slips - added].0.map(|word| !word);
            let kept = bits::all_ones(&kept).map(|bit| first + bit);
            found.extend(kept.take_while(|&name| name < self.names.len()));
        }
    }
}

/// Whether so many bits at most are set.
fn has_at_most(row: u64, ones: usize) -> bool {
    bits::ones(row).nth(ones).is_none()
}

impl NearNames {
    pub(crate) fn new<'a>(names: impl Iterator<Item = (u32, &'a str)>) -> Self {
        let mut by_length: BTreeMap<usize, Shelf> = BTreeMap::new();
        let mut text = String::new();
        for (id, name) in names {
            let lower = lower_case(name);
            let shelf = by_length.entry(lower.chars().count()).or_default();
            shelf.names.push((id, text.len()..text.len() + lower.len()));
            shelf.letters.push(letters_of(&lower));
            text.push_str(&lower);
        }
        for (&length, shelf) in &mut by_length {
            shelf.index(length, &text);
        }
        Self { by_length, text }
    }

    /// The ids of up to three of the nearest names.
    pub(crate) fn nearest(&self, name: &str) -> Vec<u32> {
        let lower = lower_case(name);
        let target: Vec<char> = lower.chars().collect();
        let own_letters = letters_of(&lower);
        let slips = match target.len() {
            0..=2 => 0,
            3..=5 => 1,
            _ => MOST_SLIPS,
        };
        let mut candidates = Vec::new();
        let mut found: Vec<(usize, u32)> = Vec::new();
        for (&length, shelf) in self
            .by_length
            .range(target.len() - slips..=target.len() + slips)
        {
            shelf.candidates(length, &target, slips, &mut candidates);
            for candidate in candidates.drain(..) {
                // A slip adds at most one letter, and takes at most one away.
                let letters = shelf.letters[candidate];
                if !has_at_most(letters & !own_letters, slips)
                    || !has_at_most(own_letters & !letters, slips)
                {
                    continue;
                }
                let (id, span) = &shelf.names[candidate];
                if let Some(distance) = distance(&self.text[span.clone()], &lower)
                    && distance <= slips
                {
                    found.push((distance, *id));
                }
            }
        }
        found.sort_unstable();
        found
            .iter()
            .take_while(|near| near.0 == found[0].0)
            .take(3)
            .map(|near| near.1)
            .collect()
    }
}

/// The names that a message may offer in place of a wrong one. Of two that are equally near, it offers the first.
pub(crate) struct Hints<'a> {
    names: Vec<&'a str>,
    near: NearNames,
}

impl<'a> Hints<'a> {
    pub(crate) fn new(names: impl Iterator<Item = &'a str>) -> Self {
        let names: Vec<&str> = names.collect();
        let near = NearNames::new((0..).zip(names.iter().copied()));
        Self { names, near }
    }

    /// The end of a message about `name`, if some name is near it.
    pub(crate) fn did_you_mean(&self, name: &str) -> Option<String> {
        let near = *self.near.nearest(name).first()?;
        Some(format!("; did you mean {}?", self.names[near as usize]))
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
mod tests {
    use proptest::prelude::*;

    use super::NearNames;

    proptest! {
        #[test]
        fn the_index_finds_what_a_scan_does(names in proptest::collection::vec("[abc]{1,9}|[abc]{7}|[abc]{5}", 1800), target in "[abc]{1,9}") {
            let slips = [0, 0, 0, 1, 1, 1, 2, 2, 2, 2][target.len()];
            let distances: Vec<usize> = names.iter().map(|name| strsim::osa_distance(name, &target)).collect();
            let least = distances.iter().copied().min().unwrap();
            let nearest: Vec<u32> = (0..1800).filter(|&id| least <= slips && distances[id as usize] == least).take(3).collect();
            prop_assert_eq!(NearNames::new((0..).zip(names.iter().map(String::as_str))).nearest(&target), nearest);
        }
    }
}
