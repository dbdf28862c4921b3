//! Bit rows kept in plain slices, so that many rows share one allocation.

/// The bits in one word of a row.
pub(crate) const IN_A_WORD: usize = u64::BITS as usize;

pub(crate) fn words_for(bits: usize) -> usize {
    bits.div_ceil(IN_A_WORD)
}

#[inline]
pub(crate) fn contains(row: &[u64], bit: usize) -> bool {
    row[bit / IN_A_WORD] >> (bit % IN_A_WORD) & 1 != 0
}

/// Returns whether the bit was clear before.
#[inline]
pub(crate) fn insert(row: &mut [u64], bit: usize) -> bool {
    let was_clear = !contains(row, bit);
    row[bit / IN_A_WORD] |= 1 << (bit % IN_A_WORD);
    was_clear
}

#[inline]
pub(crate) fn union(row: &mut [u64], other: &[u64]) {
    for (word, added) in row.iter_mut().zip(other) {
        *word |= added;
    }
}

/// The set bits of one word, lowest first.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}

/// The set bits of a row, lowest first.
#[inline]
pub(crate) fn all_ones(row: &[u64]) -> impl Iterator<Item = usize> {
    let mut next = 0;
    let mut rest = 0;
    std::iter::from_fn(move || {
        if rest == 0 {
            // Most words of a long row are zero, so they are passed over in a loop of their own.
            next += row[next..].iter().position(|&word| word != 0)? + 1;
            rest = row[next - 1];
        }
        let bit = rest.trailing_zeros() as usize;
        rest &= rest - 1;
        Some((next - 1) * IN_A_WORD + bit)
    })
}

/// A bit for each of at most 64 items that passes a test. It takes no branch on a test's outcome.
#[inline]
pub(crate) fn passing<T>(items: &[T], test: impl Fn(&T) -> bool) -> u64 {
    items
        .iter()
        .rev()
        .fold(0, |passed, item| passed << 1 | u64::from(test(item)))
}
