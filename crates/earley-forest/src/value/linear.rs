//! Solves `x = b + A x` by Gaussian elimination without subtraction, on sparse rows.

use std::collections::BTreeMap;

use super::Semiring;

/// A commutative semiring that can sum a loop.
pub(crate) trait Closed: Semiring {
    /// `1 + a + a² + …`
    fn star(&self, value: &Self::Value) -> Self::Value;

    fn is_zero(&self, value: &Self::Value) -> bool;
}

struct Row<V> {
    /// The multiples of earlier rows that were put into this one.
    earlier: Vec<(usize, V)>,
    star: V,
    /// What is left: the later unknowns.
    later: Vec<(usize, V)>,
}

/// `A`, eliminated once for any number of `b`.
pub(crate) struct Eliminated<V>(Vec<Row<V>>);

impl<V: Clone> Eliminated<V> {
    /// `entries` are `(row, column, value)`, and those in one place add up.
    pub(crate) fn new<S: Closed<Value = V>>(
        semiring: &S,
        unknowns: usize,
        entries: impl Iterator<Item = (usize, usize, V)>,
    ) -> Self {
        let mut sparse: Vec<BTreeMap<usize, V>> = vec![BTreeMap::new(); unknowns];
        entries.for_each(|(row, column, value)| {
            semiring.add(sparse[row].entry(column).or_insert_with(|| semiring.zero()), &value)
        });
        let mut rows: Vec<Row<V>> = Vec::with_capacity(unknowns);
        for (number, mut row) in sparse.into_iter().enumerate() {
            let mut earlier = Vec::new();
            while let Some((column, value)) =
                row.first_entry().filter(|first| *first.key() < number).map(|first| first.remove_entry())
            {
                for (later, factor) in &rows[column].later {
                    semiring.add_product(
                        row.entry(*later).or_insert_with(|| semiring.zero()),
                        &value,
                        factor,
                    );
                }
                earlier.push((column, value));
            }
            let star = row.remove(&number).map_or_else(|| semiring.one(), |own| semiring.star(&own));
            let later =
                row.into_iter().map(|(column, value)| (column, semiring.multiply(&star, &value))).collect();
            rows.push(Row { earlier, star, later });
        }
        Self(rows)
    }

    pub(crate) fn solve<S: Closed<Value = V>>(&self, semiring: &S, mut values: Vec<V>) -> Vec<V> {
        let gather = |values: &[V], number: usize, others: &[(usize, V)]| {
            let mut sum = values[number].clone();
            others
                .iter()
                .for_each(|(column, factor)| semiring.add_product(&mut sum, factor, &values[*column]));
            sum
        };
        for (number, row) in self.0.iter().enumerate() {
            values[number] = semiring.multiply(&row.star, &gather(&values, number, &row.earlier));
        }
        for (number, row) in self.0.iter().enumerate().rev() {
            values[number] = gather(&values, number, &row.later);
        }
        values
    }
}
