//! Criterion benchmarks of each stage, on grammars that are in the repository.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use earley_forest::{Forest, Grammar, Parser, Tokenizer};

fn stages(criterion: &mut Criterion) {
    let cases = [
        (
            "english",
            include_str!("../crates/earley-study/assets/english.cfg"),
            format!("I saw the man{}", " with a telescope in the park".repeat(4)),
        ),
        (
            "catalan",
            include_str!("../checks/fixtures/engine/catalan.cfg"),
            "a ".repeat(100),
        ),
        (
            "arithmetic",
            include_str!("../checks/fixtures/textbook/arithmetic.cfg"),
            "number + number * ".repeat(2500) + "number",
        ),
        (
            "right-recursion",
            "Top -> S 'a' 'b'\nS -> 'a' S | 'a'",
            "a ".repeat(10_000) + "b",
        ),
        (
            "features",
            include_str!("../checks/fixtures/features/packed.fcfg"),
            "fish ".repeat(40),
        ),
    ];
    for (name, text, sentence) in cases {
        let grammar: Grammar = text.parse().expect("the grammar loads");
        let sentence = Tokenizer::new(&grammar)
            .tokenize(&sentence)
            .expect("there are no marks");
        let (mut parser, lattice) = (Parser::new(&grammar), sentence.lattice());
        let forest = Forest::new(parser.parse(lattice).expect("within limits"))
            .expect("the sentence parses");
        let mut group = criterion.benchmark_group(name);
        group.bench_function("load", |bench| {
            bench.iter(|| black_box(text).parse::<Grammar>())
        });
        group.bench_function("chart", |bench| {
            bench.iter(|| parser.parse(lattice).map(|chart| chart.links()))
        });
        // A forest consumes its chart, so this one includes the chart's time.
        group.bench_function("forest", |bench| {
            bench.iter(|| parser.parse(lattice).map(Forest::new))
        });
        group.bench_function("count", |bench| bench.iter(|| forest.count()));
        group.bench_function("list", |bench| {
            bench.iter(|| forest.trees().take(100).count())
        });
        group.finish();
    }
}

criterion_group!(benches, stages);
criterion_main!(benches);
