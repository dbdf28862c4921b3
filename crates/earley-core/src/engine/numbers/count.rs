//! Whole numbers of any size, and infinity.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use super::Number;
use crate::limits::{LimitError, Meter};
use num_bigint::BigUint;
use serde::{Serialize, Serializer};

/// An exact number of trees. It displays, parses and serialises as a decimal string or `inf`.
///
/// ```
/// use earley_study::Count;
/// use earley_study::num_bigint::BigUint;
///
/// let count: Count = "1000000000000000000000000000000".parse()?;
/// assert_eq!(count.to_u64(), None);
/// assert_eq!(count.to_big_uint(), Some(BigUint::from(10u32).pow(30)));
/// assert_eq!(count.abbreviated(), "1.0e30");
/// # Ok::<(), earley_study::ParseCountError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Count(Size);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Size {
    Small(u64),
    /// At least two limbs, least significant first, the last not zero. They are bare limbs because
    /// `BigUint` cannot add a product in place, and would allocate for every link.
    Big(Vec<u64>),
    Infinite,
}

/// Text that is neither a whole number nor `inf`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a whole number")]
#[non_exhaustive]
pub struct ParseCountError;

/// From this many limbs on each side, `BigUint`'s Karatsuba multiplication is worth its allocations.
const LONG: usize = 128;

impl Count {
    /// The count of a forest with a cycle.
    pub const INFINITE: Self = Self(Size::Infinite);

    /// Whether it is `inf`.
    pub fn is_infinite(&self) -> bool {
        matches!(self.0, Size::Infinite)
    }

    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        if let Size::Small(number) = self.0 {
            Some(number)
        } else {
            None
        }
    }

    /// The natural logarithm, for plots and shares.
    pub fn ln(&self) -> f64 {
        match &self.0 {
            Size::Small(number) => (*number as f64).ln(),
            Size::Big(limbs) => {
                let top =
                    limbs[limbs.len() - 1] as f64 * 2f64.powi(64) + limbs[limbs.len() - 2] as f64;
                top.ln() + (limbs.len() - 2) as f64 * 64.0 * std::f64::consts::LN_2
            }
            Size::Infinite => f64::INFINITY,
        }
    }

    /// The number in at most about twelve characters: `2,085`, or rounded to `3.4e38`.
    pub fn abbreviated(&self) -> String {
        let digits = self.to_string();
        if digits.len() > 9 {
            let tenths = (digits[..3].parse::<u32>().unwrap_or(0) + 5) / 10;
            // Rounding may carry into a new digit: 9.96e11 is 1.0e12.
            return match tenths {
                100 => format!("1.0e{}", digits.len()),
                _ => format!("{}.{}e{}", tenths / 10, tenths % 10, digits.len() - 1),
            };
        }
        let comma = |at: usize| (at > 0 && (digits.len() - at).is_multiple_of(3)).then_some(',');
        digits
            .char_indices()
            .flat_map(|(at, digit)| comma(at).into_iter().chain([digit]))
            .collect()
    }

    /// Fails if writing the number in decimal would pass the time limit. That takes time in the square of its
    /// length and cannot be stopped, so this does the same divisions, in steps.
    #[doc(hidden)]
    pub fn check_printable(&self, meter: &mut Meter) -> Result<(), LimitError> {
        const QUICK_LIMBS: usize = 2000;
        const DIGITS_IN_A_STEP: u32 = 2000;
        let Size::Big(limbs) = &self.0 else {
            return Ok(());
        };
        if limbs.len() < QUICK_LIMBS || !meter.rest().is_timed() {
            return Ok(());
        }
        let divisor = BigUint::from(10u32).pow(DIGITS_IN_A_STEP);
        let mut rest = big(limbs);
        while rest > divisor {
            rest /= &divisor;
            meter.check()?;
        }
        Ok(())
    }

    #[inline]
    fn limbs(&self) -> Option<&[u64]> {
        match &self.0 {
            Size::Small(number) => Some(std::slice::from_ref(number)),
            Size::Big(limbs) => Some(limbs),
            Size::Infinite => None,
        }
    }

    /// The number at any size, unless it is infinite.
    pub fn to_big_uint(&self) -> Option<BigUint> {
        self.limbs().map(big)
    }

    fn from_big(number: &BigUint) -> Self {
        Self(u64::try_from(number).map_or_else(|_| Size::Big(number.to_u64_digits()), Size::Small))
    }

    /// The difference, or zero. Infinity stays infinite.
    #[doc(hidden)]
    #[must_use]
    pub fn minus(&self, other: &Self) -> Self {
        match (self.to_big_uint(), other.to_big_uint()) {
            (Some(a), Some(b)) if a >= b => Self::from_big(&(a - b)),
            (Some(_), _) => 0.into(),
            (None, _) => Self::INFINITE,
        }
    }

    fn add_large_product(&mut self, left: &Self, right: &Self) {
        if left.is_zero() || right.is_zero() {
            return;
        }
        if left.is_infinite() || right.is_infinite() {
            *self = Self::INFINITE;
            return;
        }
        if let Size::Small(number) = self.0 {
            self.0 = Size::Big(vec![number]);
        }
        match (&mut self.0, left.limbs(), right.limbs()) {
            (Size::Big(sum), Some(a), Some(b)) if a.len().min(b.len()) >= LONG => {
                multiply_add(sum, &[1], &(big(a) * big(b)).to_u64_digits())
            }
            (Size::Big(sum), Some(a), Some(b)) if a.len() <= b.len() => multiply_add(sum, a, b),
            (Size::Big(sum), Some(a), Some(b)) => multiply_add(sum, b, a),
            _ => self.0 = Size::Infinite,
        }
    }
}

impl Number for Count {
    fn zero() -> Self {
        0.into()
    }

    fn one() -> Self {
        1.into()
    }

    fn is_zero(&self) -> bool {
        matches!(self.0, Size::Small(0))
    }

    #[inline]
    fn add_product(&mut self, left: &Self, right: &Self) {
        if let (Size::Small(sum), Size::Small(a), Size::Small(b)) = (&mut self.0, &left.0, &right.0)
            && let Some(total) = a
                .checked_mul(*b)
                .and_then(|product| product.checked_add(*sum))
        {
            *sum = total;
        } else if !self.is_infinite() {
            self.add_large_product(left, right);
        }
    }

    fn star(&self) -> Self {
        if self.is_zero() {
            Self::one()
        } else {
            Self::INFINITE
        }
    }

    fn heap_bytes(&self) -> usize {
        const ALLOCATOR_OVERHEAD: usize = 16;
        match &self.0 {
            Size::Big(limbs) => limbs.capacity() * size_of::<u64>() + ALLOCATOR_OVERHEAD,
            _ => 0,
        }
    }
}

fn big(limbs: &[u64]) -> BigUint {
    BigUint::new(
        limbs
            .iter()
            .flat_map(|&limb| [limb as u32, (limb >> 32) as u32])
            .collect(),
    )
}

/// Schoolbook multiplication into `sum`. Neither factor may end in a zero limb, and then nor does `sum`.
#[inline]
fn multiply_add(sum: &mut Vec<u64>, short: &[u64], long: &[u64]) {
    if sum.len() < short.len() + long.len() - 1 {
        sum.resize(short.len() + long.len() - 1, 0);
    }
    for (shift, &factor) in short.iter().enumerate() {
        let (low, high) = sum[shift..].split_at_mut(long.len());
        let mut carry = 0;
        for (limb, &other) in low.iter_mut().zip(long) {
            (*limb, carry) = other.carrying_mul_add(factor, *limb, carry);
        }
        for limb in high {
            let overflowed;
            (*limb, overflowed) = limb.overflowing_add(carry);
            carry = u64::from(overflowed);
            if !overflowed {
                break;
            }
        }
        if carry != 0 {
            sum.push(carry);
        }
    }
}

impl From<u64> for Count {
    fn from(number: u64) -> Self {
        Self(Size::Small(number))
    }
}

impl From<BigUint> for Count {
    fn from(number: BigUint) -> Self {
        Self::from_big(&number)
    }
}

impl Ord for Count {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.limbs(), other.limbs()) {
            (Some(a), Some(b)) => a
                .len()
                .cmp(&b.len())
                .then_with(|| a.iter().rev().cmp(b.iter().rev())),
            (a, b) => a.is_none().cmp(&b.is_none()),
        }
    }
}

impl PartialOrd for Count {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FromStr for Count {
    type Err = ParseCountError;

    fn from_str(text: &str) -> Result<Self, ParseCountError> {
        if text == "inf" {
            return Ok(Self::INFINITE);
        }
        let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
        text.parse()
            .ok()
            .filter(|_| is_digits)
            .map(|number| Self::from_big(&number))
            .ok_or(ParseCountError)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Size::Small(number) => number.fmt(f),
            Size::Big(limbs) => big(limbs).fmt(f),
            Size::Infinite => f.pad("inf"),
        }
    }
}

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn number() -> impl Strategy<Value = BigUint> {
        let limb = prop_oneof![Just(0), Just(1), Just(u64::MAX), any::<u64>()];
        prop_oneof![9 => prop::collection::vec(limb.clone(), 0..5), 1 => prop::collection::vec(limb, 126..132)].prop_map(|limbs| big(&limbs))
    }

    #[test]
    fn long_counts_are_rounded() {
        for (count, short) in [
            ("999999999", "999,999,999"),
            ("1049999999", "1.0e9"),
            ("1050000000", "1.1e9"),
            ("439220611100", "4.4e11"),
            ("994999999999", "9.9e11"),
            ("996000000000", "1.0e12"),
            ("inf", "inf"),
        ] {
            assert_eq!(count.parse::<Count>().unwrap().abbreviated(), short);
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 5000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn adding_a_product_agrees_with_num_bigint(sum in number(), a in number(), b in number()) {
            let mut count = Count::from_big(&sum);
            count.add_product(&Count::from_big(&a), &Count::from_big(&b));
            prop_assert_eq!(count, Count::from_big(&(sum + &a * &b)));
            prop_assert_eq!(Count::from_big(&a).cmp(&Count::from_big(&b)), a.cmp(&b));
        }
    }
}
