//! The library, asked about the oracle's sentences: one letter a word.

use std::fmt::Debug;

use earley_forest::{Error, Forest, Grammar, Parser, Sentence, Split, Tokenizer, Tree};

pub(crate) fn grammar(text: &str) -> Grammar {
    text.parse()
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub(crate) fn sentence(grammar: &Grammar, words: &str) -> Sentence {
    Tokenizer::new(grammar)
        .split(Split::Characters)
        .tokenize(words)
        .unwrap()
}

pub(crate) fn forest_by(parser: &mut Parser, grammar: &Grammar, words: &str) -> Option<Forest> {
    let sentence = sentence(grammar, words);
    match Forest::new(parser.parse(sentence.lattice()).unwrap()) {
        Err(Error::NoParse(_)) => None,
        other => Some(other.unwrap().with_tokens(sentence.into_tokens())),
    }
}

pub(crate) fn forest(grammar: &Grammar, words: &str) -> Option<Forest> {
    forest_by(&mut Parser::new(grammar), grammar, words)
}

pub(crate) fn count(forest: Option<&Forest>) -> String {
    forest.map_or("0".to_owned(), |forest| forest.count().unwrap().to_string())
}

pub(crate) fn brackets<'f, E: Debug>(
    trees: impl Iterator<Item = Result<Tree<'f>, E>>,
) -> Vec<String> {
    trees.map(|tree| tree.unwrap().to_string()).collect()
}

/// Keeps repeats, so that a tree listed twice shows.
pub(crate) fn sorted(items: impl IntoIterator<Item: ToString>) -> Vec<String> {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.sort();
    items
}

pub(crate) fn is_close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() < 1e-8
}
