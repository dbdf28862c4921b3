//! `time-earley GRAMMAR SENTENCES PASSES forest|count`: times this library. Like the peers, it is handed
//! sentences whose words have been looked up.

use std::error::Error;
use std::fs;

use earley_benches::{report, timed};
use earley_forest::{Forest, GrammarReader, Lattice, Parser, Tokenizer};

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
    let lattices = text.lines().map(|line| Ok(tokenizer.tokenize(line)?.lattice().clone()));
    let lattices: Vec<Lattice> = lattices.collect::<Result<_, Box<dyn Error>>>()?;
    let mut parser = Parser::new(&grammar);
    let mut answer = |lattice: &Lattice| -> Result<String, Box<dyn Error>> {
        let chart = parser.parse(lattice)?;
        if !chart.is_accepted() {
            return Ok("0".to_owned());
        }
        let forest = Forest::new(chart)?;
        Ok(if work == "count" { forest.count()?.to_string() } else { "yes".to_owned() })
    };
    report(passes.parse()?, || {
        lattices.iter().map(|it| answer(it).unwrap_or_else(|_| "?".to_owned())).collect()
    });
    Ok(())
}
