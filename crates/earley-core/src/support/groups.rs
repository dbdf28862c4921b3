/// Values grouped by a small integer key, in two flat arrays. Each group keeps the order of insertion.
#[derive(Debug)]
pub struct Groups<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// Groups the values of `pairs` by their keys, which are all below `keys`.
    pub fn new(keys: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; keys + 2];
        let mut filler = None;
        // Nested iterators run much faster under `for_each` than in a loop.
        pairs.clone().for_each(|(key, value)| {
            starts[key + 2] += 1;
            filler = Some(value);
        });
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut values =
            filler.map_or_else(Vec::new, |value| vec![value; starts[keys + 1] as usize]);
        pairs.for_each(|(key, value)| {
            values[starts[key + 1] as usize] = value;
            starts[key + 1] += 1;
        });
        Self { starts, values }
    }

    /// The group of each key, in order.
    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        // `starts` has two places more than there are keys.
        (0..self.starts.len() - 2).map(|key| self.of(key))
    }

    /// The values that have a key.
    #[inline]
    pub fn of(&self, key: usize) -> &[T] {
        &self.values[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
