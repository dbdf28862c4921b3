//! `time-gearley GRAMMAR SENTENCES PASSES`: times gearley building forests, on the numbered files that
//! `compare.py` writes. Its forests are counted afterwards, off the clock, and only if they are small.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};

use cfg::Symbol;
use cfg::earley::Grammar;
use earley_benches::{report, timed};
use gearley::forest::Bocage;
use gearley::forest::node::NodeHandle;
use gearley::forest::order::NullOrder;
use gearley::forest::traverse::SumHandle;
use gearley::grammar::InternalGrammar;
use gearley::recognizer::Recognizer;

type Parser<'g> = Recognizer<'g, Bocage<&'g InternalGrammar>>;

fn numbers(path: &str) -> Result<Vec<Vec<u32>>, Box<dyn Error>> {
    let text = fs::read_to_string(path)?;
    Ok(text
        .lines()
        .map(|line| line.split(' ').map(str::parse).collect())
        .collect::<Result<_, _>>()?)
}

fn load(lines: &[Vec<u32>]) -> InternalGrammar {
    let mut grammar = Grammar::new();
    let symbols: Vec<Symbol> = (0..lines[0][0]).map(|_| grammar.sym()).collect();
    for rule in &lines[1..] {
        grammar.rule(symbols[rule[0] as usize]).rhs(
            rule[1..]
                .iter()
                .map(|&it| symbols[it as usize])
                .collect::<Vec<_>>(),
        );
    }
    grammar.set_start(symbols[lines[0][1] as usize]);
    InternalGrammar::from_grammar(&grammar)
}

fn parse<'g>(
    grammar: &'g InternalGrammar,
    symbols: u32,
    tokens: &[u32],
) -> Option<(Parser<'g>, NodeHandle)> {
    if tokens.iter().any(|&token| token >= symbols) {
        return None;
    }
    let mut parser = Recognizer::new(grammar, Bocage::new(grammar));
    for (at, &token) in tokens.iter().enumerate() {
        parser.begin_earleme();
        parser.scan(Symbol::from(token), at as u32);
        parser.lookahead_hint(tokens.get(at + 1).map(|&next| Symbol::from(next)));
        if !parser.end_earleme() {
            return None;
        }
    }
    let root = parser.finished_node()?;
    parser.forest.mark_alive(root, NullOrder::new());
    Some((parser, root))
}

fn count(parser: &Parser<'_>, root: NodeHandle) -> f64 {
    let (mut counts, mut walk) = (BTreeMap::new(), parser.forest.traverse());
    while let Some(mut node) = walk.next_node() {
        let mut sum = 1.0;
        if let SumHandle(products) = &mut node.item {
            sum = 0.0;
            while let Some(product) = products.next_product() {
                sum += product
                    .factors
                    .iter()
                    .map(|factor| counts.get(&factor.1).unwrap_or(&0.0))
                    .product::<f64>();
            }
        }
        counts.insert(node.handle(), sum);
        node.end_evaluation();
    }
    counts.get(&root).copied().unwrap_or(0.0)
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, rules, sentences, passes] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: time-gearley GRAMMAR SENTENCES PASSES".into());
    };
    let (rules, sentences) = (numbers(rules)?, numbers(sentences)?);
    let (grammar, seconds) = timed(|| load(&rules));
    println!("load {seconds}");
    // gearley panics on some of its own forests. Those sentences count as answered wrongly.
    std::panic::set_hook(Box::new(|_| {}));
    let answers = |answer: &dyn Fn(&Parser<'_>, NodeHandle) -> String| -> Vec<String> {
        let attempt = |tokens: &[u32]| {
            parse(&grammar, rules[0][0], tokens)
                .map_or("0".to_owned(), |(parser, root)| answer(&parser, root))
        };
        sentences
            .iter()
            .map(|it| {
                catch_unwind(AssertUnwindSafe(|| attempt(it)))
                    .unwrap_or_else(|_| "panic".to_owned())
            })
            .collect()
    };
    report(passes.parse()?, || answers(&|_, _| "yes".to_owned()));
    if sentences.iter().all(|tokens| tokens.len() < 100) {
        println!(
            "answers {}",
            answers(&|parser, root| count(parser, root).to_string()).join(" ")
        );
    }
    Ok(())
}
