//! No text makes a reader panic, and what is written reads back.

use earley_forest::{
    Forest, Grammar, GrammarBuilder, GrammarReader, Lattice, Parser, Split, Tokenizer, Treebank,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::random::seeded;
use crate::subject::{brackets, grammar};

pub(crate) fn soup(pieces: &'static str) -> impl Strategy<Value = String> {
    let piece = prop_oneof![20 => select(pieces.split('¦').collect::<Vec<_>>()).prop_map(str::to_owned), 1 => any::<char>().prop_map(String::from)];
    vec(piece, 0..24).prop_map(|pieces| pieces.concat())
}

const GRAMMAR: &str = "S¦NP¦ ¦ ¦ ¦\n¦\nS -> ¦\nNP ::= ¦->¦→¦|¦'a'¦\"b c\"¦'¦‘¦’¦ε¦(¦)¦{¦}¦[¦]¦[0.5]¦*¦+¦?¦;¦#¦\\¦<¦>¦%start ¦1.¦/¦[f=?x]¦[+g]¦=¦,¦(1)¦\r¦é";
const SENTENCE: &str = "a¦A¦b c¦ ¦ ¦.¦'s¦n't¦’¦[¦]¦[S ¦/¦/S¦e\u{301}¦İ¦ß¦\u{a0}¦\t¦-¦\"";

/// Writing is stable, and keeps the grammar's size.
pub(crate) fn check_round_trip(read: &Grammar) {
    let written = read.to_string();
    let reread = grammar(&written);
    assert_eq!(reread.to_string(), written);
    let size = |it: &Grammar| {
        (
            it.check().rules(),
            it.check().words(),
            it.is_weighted(),
            it.name(it.start()).to_owned(),
        )
    };
    assert_eq!(size(&reread), size(read), "{written}");
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn any_text_gives_a_grammar_or_an_error(text in soup(GRAMMAR)) {
        match format!("S -> {text}").parse::<Grammar>() {
            Ok(read) => check_round_trip(&read),
            Err(error) => prop_assert!(!error.diagnostics().is_empty()),
        }
    }

    #[test]
    fn any_bytes_give_a_grammar_or_an_error(start in select(vec![&b"S -> '"[..], b"\xff\xfe", b"\x1f\x8b", b"\xef\xbb\xbf", b""]), bytes in vec(any::<u8>(), 0..30)) {
        match GrammarReader::new().read(&[start, &bytes, b"'"].concat()[..]) {
            Ok(read) => check_round_trip(&read),
            Err(error) => prop_assert!(!error.diagnostics().is_empty()),
        }
    }

    #[test]
    fn any_name_and_any_word_read_back(name in soup(GRAMMAR), word in soup(GRAMMAR)) {
        let mut builder = GrammarBuilder::new();
        let (phrase, terminal) = (builder.nonterminal(&name), builder.terminal(&word));
        builder.rule(phrase, &[terminal.into()]).rule(phrase, &[phrase.into(), terminal.into()]);
        let Ok(built) = builder.build(phrase) else { return Ok(()) };
        let trees = |grammar: &Grammar, terminal| {
            let lattice: Lattice = [terminal; 2].into_iter().collect();
            // A word with both kinds of quote is written with a curly apostrophe, which spells the same word.
            brackets(Forest::new(Parser::new(grammar).parse(&lattice).unwrap()).unwrap().trees()).concat().replace('’', "'")
        };
        let reread = grammar(&built.to_string());
        let same_word = reread.terminal(built.name(terminal));
        prop_assert!(same_word.is_some(), "{}", built);
        prop_assert_eq!(trees(&reread, same_word.unwrap()), trees(&built, terminal));
    }

    #[test]
    fn any_sentence_gives_tokens_or_an_error(text in soup(SENTENCE), split in select(&[Split::Grammar, Split::Whitespace, Split::Characters][..]), tagged: bool, brackets: bool) {
        let grammar = grammar("S -> S S | 'a' | 'b c' | \"'s\" | 'é' | 'ss'");
        match Tokenizer::new(&grammar).split(split).tagged(tagged).brackets(brackets).tokenize(&text) {
            Ok(sentence) => {
                prop_assert_eq!(sentence.lattice().len(), sentence.tokens().len());
                prop_assert!(sentence.tokens().iter().all(|token| !token.is_empty() && (split == Split::Characters || text.contains(token))));
                prop_assert!(Parser::new(&grammar).parse(sentence.lattice()).is_ok());
            }
            Err(error) => prop_assert!((tagged || brackets) && error.position() <= text.len()),
        }
    }

    #[test]
    fn any_treebank_gives_a_grammar_or_an_error(text in soup("(¦)¦(S ¦(NP-SBJ ¦(-NONE- *)¦('' '')¦(# #)¦(. .)¦(| >)¦ a¦\n"), drop: bool) {
        let mut treebank = Treebank::new().drop_empty_elements(drop).drop_function_tags(drop);
        match treebank.read(format!("(S {text})").as_bytes(), None).and_then(|()| treebank.into_grammar()) {
            Ok(induced) => check_round_trip(&induced),
            Err(error) => prop_assert!(!error.diagnostics().is_empty()),
        }
    }
}
