//! Rules within what NLTK's grammar reader takes.

use hashbrown::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

use super::plain::{Plain, Rhs};
use crate::grammar::{Grammar, GrammarBuilder};
use crate::support::{IndexMap, spelling};
use crate::syntax::diagnostic::GrammarError;
use crate::syntax::notation::write::is_ordinary_name;
use crate::syntax::notation::{is_bare_name, nltk_name_length};
use crate::syntax::rules::{Pattern, Symbol, Terminal};

/// NLTK lets a symbol's weights miss 1 by just under 0.01.
const NLTK_SLACK: f64 = 0.0099;

const MOST_CHARACTERS_LISTED: usize = 1000;

/// NLTK has no patterns, and its quotes hold no line break. So a class is listed, and what cannot be is refused.
fn listed(grammar: &Grammar, terminal: Terminal) -> Result<Vec<String>, GrammarError> {
    let spellings: Vec<String> = match grammar.compiled.rules.pattern(terminal) {
        Some(Pattern::Class(class)) => class
            .iter()
            .flat_map(|range| range.start()..=range.end())
            .take(MOST_CHARACTERS_LISTED + 1)
            .map(String::from)
            .collect(),
        Some(Pattern::Token(_)) => Vec::new(),
        None => vec![grammar.name(terminal).to_owned()],
    };
    let is_listed = (1..=MOST_CHARACTERS_LISTED).contains(&spellings.len());
    if is_listed
        && !spellings
            .iter()
            .any(|spelling| spelling.contains(['\n', '\r', '\0']))
    {
        return Ok(spellings);
    }
    let message = format!(
        "NLTK's notation cannot say {}: it has no patterns, large classes or line breaks",
        grammar.written(terminal)
    );
    Err(GrammarError::whole("directives", message))
}

fn is_nltk_name(name: &str) -> bool {
    nltk_name_length(name) == name.len() && is_bare_name(name)
}

fn spelled_out(name: &str) -> String {
    let spell = |character: char| match character {
        _ if regex_syntax::is_word_character(character) => character.to_string(),
        '\'' | '’' | '′' => "_bar".to_owned(),
        '$' => "_DOLLAR".to_owned(),
        '.' => "_PERIOD".to_owned(),
        ',' => "_COMMA".to_owned(),
        ':' => "_COLON".to_owned(),
        '#' => "_HASH".to_owned(),
        _ => "_".to_owned(),
    };
    // The compatibility form of `₁` or `²` is the plain digit.
    let plain_digits: String = name.nfkc().collect();
    let spelled: String = plain_digits.chars().map(spell).collect();
    Some(spelled.trim_matches('_'))
        .filter(|name| is_nltk_name(name))
        .unwrap_or("SIGN")
        .to_owned()
}

fn nltk_names(plain: &Plain) -> Vec<String> {
    let mut taken: HashSet<String> = plain.names.iter().map(str::to_owned).collect();
    let mut number = 1;
    let rename = |(name, rules): (&str, &Vec<Rhs>)| {
        // Any other name that has no rule would be written in angle brackets, which NLTK lacks.
        let will_do =
            |name: &str| is_nltk_name(name) && (!rules.is_empty() || is_ordinary_name(name));
        if will_do(name) {
            return name.to_owned();
        }
        let spelled = spelled_out(name);
        let stems = [spelled.clone(), format!("X{spelled}")];
        let stem = stems
            .into_iter()
            .find(|stem| will_do(stem))
            .unwrap_or("SIGN".to_owned());
        let mut candidate = stem.clone();
        while !taken.insert(candidate.clone()) {
            number += 1;
            candidate = format!("{stem}{number}");
        }
        candidate
    };
    plain.names.iter().zip(&plain.rules).map(rename).collect()
}

pub(super) fn rewrite(plain: &Plain) -> Result<Grammar, GrammarError> {
    let sums_to_one = |weights: &Vec<f64>| {
        weights.is_empty()
            || ((weights.iter().sum::<f64>() - 1.0).abs() < NLTK_SLACK
                && weights.iter().all(|&weight| weight <= 1.0))
    };
    let keeps_weights = plain.source.is_weighted() && plain.weights.iter().all(sums_to_one);
    let has_no_words = !plain
        .rules
        .iter()
        .flatten()
        .flatten()
        .any(|symbol| symbol.nonterminal().is_none());
    let mut builder = GrammarBuilder::new();
    let symbols: Vec<_> = nltk_names(plain)
        .iter()
        .map(|name| builder.nonterminal(name))
        .collect();
    let mut classes: HashMap<Symbol, Symbol> = HashMap::new();
    for terminal in plain.source.terminals() {
        let spellings = listed(&plain.source, terminal)?;
        if spellings.len() > 1 {
            let name = (classes.len() + 1..)
                .map(|number| format!("CLASS{number}"))
                .find(|name| builder.rules.nonterminals.find(name).is_none());
            let class = builder.nonterminal(&name.unwrap_or_default());
            for spelling in &spellings {
                let word = builder.terminal(spelling);
                builder.add(
                    class,
                    &[word.into()],
                    keeps_weights.then_some(1.0 / spellings.len() as f64),
                );
            }
            classes.insert(terminal.into(), class.into());
        }
    }
    for ((rules, weights), &lhs) in plain.rules.iter().zip(&plain.weights).zip(&symbols) {
        // Splitting a word into its tokens can make two rules one.
        let mut merged: IndexMap<Rhs, f64> = IndexMap::default();
        for (rhs, weight) in rules.iter().zip(weights) {
            let split = |&symbol: &Symbol| match (symbol, plain.name(symbol)) {
                (Symbol::Nonterminal(child), _) => vec![symbols[child.index()].into()],
                _ if classes.contains_key(&symbol) => vec![classes[&symbol]],
                (_, word) if spelling::pieces(word).next().is_none() => {
                    vec![builder.terminal(word).into()]
                }
                (_, word) => spelling::pieces(word)
                    .map(|token| builder.terminal(token).into())
                    .collect(),
            };
            let rhs: Rhs = rhs.iter().flat_map(split).collect();
            merged
                .entry(rhs)
                .and_modify(|sum| *sum += weight)
                .or_insert(*weight);
        }
        for (rhs, weight) in merged.iter() {
            builder.add(lhs, rhs, keeps_weights.then_some(weight.min(1.0)));
        }
        // With no quoted word, every name that has no rule is written in angle brackets. So it gets one that derives nothing.
        if merged.is_empty() && has_no_words {
            builder.add(lhs, &[lhs.into()], keeps_weights.then_some(1.0));
        }
    }
    builder.build(symbols[plain.start.index()])
}
