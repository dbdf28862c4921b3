//! From grammar text to a count and a first tree.

use earley_study::{Grammar, Selection};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grammar: Grammar = "Sum -> Sum '+' Sum | 'n'".parse()?;
    let outcome = earley_study::parse(&grammar, "n + n + n + n");
    assert_eq!(outcome.count()?.to_string(), "5");
    for tree in outcome.trees(&Selection::First(1))? {
        println!("{}", tree?);
    }
    Ok(())
}
