use proptest::prelude::*;

use super::Tokenizer;
use crate::grammar::Grammar;

const SIGNS: &str = r#"'.' | '?' | '…' | ',' | '-' | '--' | '/' | "'" | "'s" | "n't" | "l'""#;
const TEXT: &str = "([.?…,:/\\\\&@'’ʼ\"—() \u{301}5é-]|'s|n't|l'|U\\.S|www\\.|vole){1,12}";

fn tokens(grammar: &str, text: &str) -> Vec<String> {
    let grammar: Grammar = grammar.parse().unwrap();
    let sentence = Tokenizer::new(&grammar).tokenize(text).unwrap();
    sentence.tokens().iter().map(str::to_owned).collect()
}

proptest! {
    #[test]
    fn the_tokens_spell_the_text(text in TEXT, has_shapes: bool) {
        let directive = if has_shapes { "%shapes" } else { "" };
        let tokens = tokens(&format!("{directive}\nS -> '<any>' | 'vole' | {SIGNS}"), &text);
        prop_assert!(tokens.iter().all(|token| !token.is_empty()));
        prop_assert_eq!(tokens.concat(), text.replace(' ', ""));
    }

    #[test]
    fn knowing_a_word_does_not_change_the_cuts(text in TEXT) {
        let lacking = format!("%shapes\nS -> '<any>' | '<lower+hyphen>' | {SIGNS}");
        let knowing = format!("{lacking} | 'vole' | 'é' | '5' | 's' | 't'");
        prop_assert_eq!(tokens(&lacking, &text), tokens(&knowing, &text));
    }
}
