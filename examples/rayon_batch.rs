//! Counts many sentences on all cores, with the answers in the order of the input.

use earley_study::{Count, Grammar, Study};

const ALL_CORES: usize = 0;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grammar: Grammar = "S -> S S | 'a'".parse()?;
    let sentences: Vec<String> = (0..8).map(|length| "a ".repeat(length)).collect();
    let mut counts = Vec::new();
    for count in Study::from(&grammar).parse_all(sentences, ALL_CORES, |outcome| outcome.count()) {
        counts.push(count??);
    }
    assert_eq!(counts, [0, 1, 1, 2, 5, 14, 42, 132].map(Count::from));
    Ok(())
}
