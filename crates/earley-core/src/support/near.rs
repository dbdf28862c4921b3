/// Finds the names that a slip of the fingers could have turned into a given one.
#[derive(Debug)]
pub(crate) struct NearNames {
    /// Sorted by length, so that a search reads only the names of about the right one.
    entries: Vec<Entry>,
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
        let mut entries: Vec<Entry> = names.map(|(id, name)| Entry::new(id, name)).collect();
        entries.sort_by_key(|entry| entry.length);
        Self { entries }
    }

    /// The ids of up to three of the nearest names.
    pub(crate) fn nearest(&self, name: &str) -> Vec<u32> {
        let target = Entry::new(0, name);
        let slips = match target.length {
            0..=2 => 0,
            3..=5 => 1,
            _ => 2,
        };
        let first = self
            .entries
            .partition_point(|entry| entry.length + slips < target.length);
        let mut found: Vec<(usize, u32)> = self.entries[first..]
            .iter()
            .take_while(|entry| entry.length <= target.length + slips)
            .filter(|entry| (entry.letters ^ target.letters).count_ones() as usize <= 2 * slips)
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
