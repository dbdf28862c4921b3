//! Feeds tokens one at a time, as an editor or a constrained decoder would.

use earley_study::{Grammar, Limits, Recognizer};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grammar: Grammar = "List -> 'x' | '(' List* ')'".parse()?;
    let mut recognizer = Recognizer::new(&grammar, Limits::default())?;
    for word in ["(", "x", ")"] {
        assert!(!recognizer.is_sentence());
        let next: Vec<&str> = recognizer
            .expected()
            .into_iter()
            .map(|it| grammar.name(it))
            .collect();
        println!("one of {next:?}: {word}");
        assert!(recognizer.feed(grammar.terminal(word).ok_or("unknown word")?)?);
    }
    assert!(recognizer.is_sentence() && recognizer.expected().is_empty());
    Ok(())
}
