//! `time-earley GRAMMAR SENTENCES PASSES forest|count`: times this library. Like the peers, it is handed
//! sentences whose words have been looked up.

use std::error::Error;
use std::fs;

use earley_benches::{report, timed};
use earley_forest::{Forest, GrammarReader, Parser, Sentence, Tokenizer};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, grammar, sentences, passes, work] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: time-earley GRAMMAR SENTENCES PASSES forest|count".into());
    };
    let file = fs::File::open(grammar)?;
    let (grammar, load) = timed(|| GrammarReader::new().read(file));
    let grammar = grammar?;
    println!("load {load}");
    let tokenizer = Tokenizer::new(&grammar).case_sensitive(true);
    let text = fs::read_to_string(sentences)?;
    let sentences: Vec<Sentence> = text
        .lines()
        .map(|line| tokenizer.tokenize(line))
        .collect::<Result<_, _>>()?;
    let mut parser = Parser::new(&grammar);
    let mut answer = |sentence: &Sentence| -> Result<String, Box<dyn Error>> {
        if !sentence.unknown().is_empty() {
            return Ok("0".to_owned());
        }
        let chart = parser.parse(sentence.lattice())?;
        if !chart.is_accepted() {
            return Ok("0".to_owned());
        }
        let forest = Forest::new(chart)?;
        Ok(if work == "count" {
            forest.count()?.to_string()
        } else {
            "yes".to_owned()
        })
    };
    report(passes.parse()?, || {
        sentences
            .iter()
            .map(|it| answer(it).unwrap_or_else(|_| "?".to_owned()))
            .collect()
    });
    Ok(())
}
