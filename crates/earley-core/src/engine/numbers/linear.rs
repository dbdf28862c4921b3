//! Solves `x = b + A x` by Gaussian elimination without subtraction, on sparse rows.

use std::collections::BTreeMap;

use super::Number;
use crate::limits::{LimitError, Meter};

#[derive(Debug)]
struct EliminatedRow<V> {
    /// The multiples of earlier rows that were put into this one.
    earlier: Vec<(usize, V)>,
    star: V,
    /// What is left: the later unknowns.
    later: Vec<(usize, V)>,
}

/// `A`, eliminated once for any number of `b`.
#[derive(Debug)]
pub struct Eliminated<V>(Vec<EliminatedRow<V>>);

impl<V: Number> Eliminated<V> {
    const BYTES_FOR_AN_ENTRY: usize = size_of::<(usize, V)>();

    /// `entries` are `(row, column, value)`, and those in one place add up.
    pub fn new(
        unknowns: usize,
        entries: impl Iterator<Item = (usize, usize, V)>,
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        let mut bytes = 0;
        let mut sparse: Vec<BTreeMap<usize, V>> = vec![BTreeMap::new(); unknowns];
        for (row, column, value) in entries {
            sparse[row]
                .entry(column)
                .or_insert_with(V::zero)
                .add_product(&value, &V::one());
        }
        let mut rows: Vec<EliminatedRow<V>> = Vec::with_capacity(unknowns);
        for (number, mut row) in sparse.into_iter().enumerate() {
            let mut earlier = Vec::new();
            while let Some(first) = row.first_entry()
                && *first.key() < number
            {
                let (column, value) = first.remove_entry();
                for (later, factor) in &rows[column].later {
                    row.entry(*later)
                        .or_insert_with(V::zero)
                        .add_product(&value, factor);
                }
                meter.step(1 + rows[column].later.len())?;
                earlier.push((column, value));
            }
            let row_bytes = (earlier.len() + row.len()) * Self::BYTES_FOR_AN_ENTRY;
            meter.take(row_bytes)?;
            bytes += row_bytes;
            let star = row.remove(&number).map_or_else(V::one, |own| own.star());
            let later = row
                .into_iter()
                .map(|(column, value)| (column, star.product(&value)))
                .collect();
            rows.push(EliminatedRow {
                earlier,
                star,
                later,
            });
        }
        // The rows were checked at their largest, and are dropped as soon as their cycle is solved.
        meter.release(bytes);
        Ok(Self(rows))
    }

    /// `x`, for the `b` in `values`.
    pub fn solve(&self, mut values: Vec<V>, meter: &mut Meter) -> Result<Vec<V>, LimitError> {
        let gather = |values: &[V], number: usize, others: &[(usize, V)]| {
            let mut sum = values[number].clone();
            for (column, factor) in others
                .iter()
                .filter(|(column, _)| !values[*column].is_zero())
            {
                sum.add_product(factor, &values[*column]);
            }
            sum
        };
        for (number, row) in self.0.iter().enumerate() {
            let sum = gather(&values, number, &row.earlier);
            if !sum.is_zero() {
                values[number] = row.star.product(&sum);
            }
            meter.step(1 + row.earlier.len() + row.later.len())?;
        }
        for (number, row) in self.0.iter().enumerate().rev() {
            values[number] = gather(&values, number, &row.later);
        }
        Ok(values)
    }

    /// The `x` of `x = b + Aᵀ x`. Where [`solve`](Self::solve) carries weights up round a cycle, this carries them down:
    /// it takes the same steps, in the other direction and in reverse order.
    pub(crate) fn solve_transposed(&self, mut values: Vec<V>) -> Vec<V> {
        let scatter = |values: &mut [V], number: usize, others: &[(usize, V)]| {
            let own = values[number].clone();
            for (column, factor) in others {
                values[*column].add_product(factor, &own);
            }
        };
        for (number, row) in self.0.iter().enumerate() {
            scatter(&mut values, number, &row.later);
        }
        for (number, row) in self.0.iter().enumerate().rev() {
            values[number] = row.star.product(&values[number]);
            scatter(&mut values, number, &row.earlier);
        }
        values
    }
}
