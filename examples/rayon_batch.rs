//! Counts many sentences on all cores. Threads share the grammar, and each has a parser of its own.

use earley_forest::{Count, Error, Forest, Grammar, Parser, Tokenizer};
use rayon::prelude::*;

fn count(parser: &mut Parser, tokenizer: &Tokenizer, text: &str) -> Result<Count, Error> {
    match Forest::new(parser.parse(tokenizer.tokenize(text)?.lattice())?) {
        Err(Error::NoParse(_)) => Ok(0.into()),
        forest => Ok(forest?.count()?),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grammar: Grammar = "S -> S S | 'a'".parse()?;
    let tokenizer = Tokenizer::new(&grammar);
    let sentences: Vec<String> = (0..8).map(|length| "a ".repeat(length)).collect();
    let counts: Vec<Count> = sentences
        .par_iter()
        .map_init(
            || Parser::new(&grammar),
            |parser, text| count(parser, &tokenizer, text),
        )
        .collect::<Result<_, _>>()?;
    counts
        .iter()
        .zip(&sentences)
        .for_each(|(count, text)| println!("{count}\t{text}"));
    assert_eq!(counts, [0, 1, 1, 2, 5, 14, 42, 132].map(Count::from));
    Ok(())
}
