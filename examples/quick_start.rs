//! From grammar text to a count and a first tree.

use earley_forest::{Forest, Grammar};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grammar: Grammar = "Sum -> Sum '+' Sum | 'n'".parse()?;
    let forest = Forest::parse(&grammar, "n + n + n + n")?;
    assert_eq!(forest.count()?.to_string(), "5");
    println!("{}", forest.trees().next().ok_or("no tree")??);
    Ok(())
}
