//! Random grammars, and the sentences to try them on.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::oracle::{Rules, Sym, name};

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1970),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub(crate) fn symbol(phrases: usize) -> impl Strategy<Value = Sym> + Clone {
    prop_oneof![3 => (0..phrases).prop_map(Sym::Phrase), 1 => Just(Sym::Word('a')), 1 => Just(Sym::Word('b'))]
}

/// Small enough that empty rules, cycles, repeated rules and every kind of recursion are common.
pub(crate) fn rules() -> impl Strategy<Value = Rules> {
    let rule = |phrases: usize| {
        let word = prop_oneof![Just(vec![Sym::Word('a')]), Just(vec![Sym::Word('b')])];
        let rhs = prop_oneof![1 => Just(Vec::new()), 3 => word, 8 => vec(symbol(phrases), 1..4), 1 => vec(symbol(phrases), 4)];
        (
            (0..phrases, rhs),
            (1..=10).prop_map(|tenths| f64::from(tenths) / 10.0),
        )
    };
    (1..5usize)
        .prop_flat_map(move |phrases| vec(rule(phrases), phrases + 1..3 * phrases + 3))
        .prop_map(|mut rules| {
            rules[0].0.0 = 0;
            Rules(rules.into_iter().collect())
        })
}

pub(crate) fn written(symbol: Sym) -> String {
    match symbol {
        Sym::Phrase(_) => name(symbol),
        _ => format!("'{}'", name(symbol)),
    }
}

impl Rules {
    fn text_with(&self, weight: impl Fn(f64) -> String) -> String {
        let line = |((lhs, rhs), &own): (&(usize, Vec<Sym>), &f64)| {
            let rhs: Vec<String> = rhs.iter().copied().map(written).collect();
            format!("N{lhs} -> {}{}\n", rhs.join(" "), weight(own))
        };
        // The last rule makes both words known, and makes the grammar one that quotes its words.
        self.0.iter().map(line).collect::<String>() + &format!("Unused -> 'a' 'b'{}\n", weight(1.0))
    }

    pub(crate) fn text(&self) -> String {
        self.text_with(|_| String::new())
    }

    pub(crate) fn weighted_text(&self) -> String {
        self.text_with(|weight| format!(" [{weight}]"))
    }
}

/// Every string of `a` and `b` up to a length, the empty one included.
pub(crate) fn sentences(longest: usize) -> impl Iterator<Item = String> {
    (0..=longest).flat_map(|length| {
        (0..1usize << length)
            .map(move |bits| (0..length).map(|at| ['a', 'b'][bits >> at & 1]).collect())
    })
}
