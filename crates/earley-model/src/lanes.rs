//! Sums over a row of numbers. The compiler may not change the order of additions, so a plain loop takes them one at a time.
//! These keep sixteen running sums, or *lanes*, which it can put in vector registers.

const LANES: usize = 16;

/// Rows of numbers. They may overlap, or have gaps between them.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub(crate) numbers: &'a [f32],
    /// From the start of one row to the start of the next.
    pub(crate) stride: usize,
    pub(crate) count: usize,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(numbers: &'a [f32], stride: usize, count: usize) -> Self {
        Self {
            numbers,
            stride,
            count,
        }
    }
}

/// Folds the pairs of numbers of two rows with `step`, and joins the lanes with `join`.
#[inline(always)]
pub(crate) fn fold(
    first: &[f32],
    second: &[f32],
    start: f32,
    step: impl Fn(f32, f32, f32) -> f32,
    join: impl Fn(f32, f32) -> f32,
) -> f32 {
    let (first_chunks, first_rest) = first.as_chunks::<LANES>();
    let (second_chunks, second_rest) = second.as_chunks::<LANES>();
    let mut lanes = [start; LANES];
    for (first, second) in first_chunks.iter().zip(second_chunks) {
        for lane in 0..LANES {
            lanes[lane] = step(lanes[lane], first[lane], second[lane]);
        }
    }
    let mut total = start;
    for (&first, &second) in first_rest.iter().zip(second_rest) {
        total = step(total, first, second);
    }
    let mut width = LANES;
    while width > 1 {
        width /= 2;
        for lane in 0..width {
            lanes[lane] = join(lanes[lane], lanes[lane + width]);
        }
    }
    join(total, lanes[0])
}

/// The sum of the products of two rows' numbers.
#[inline(always)]
pub(crate) fn dot(first: &[f32], second: &[f32]) -> f32 {
    fold(first, second, 0.0, |sum, a, b| sum + a * b, |a, b| a + b)
}
