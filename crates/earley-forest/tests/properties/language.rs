//! All the sentences of a grammar, its shortest ambiguous one, and fragments, against brute force.

use earley_core::internal::{AmbiguitySearch, Budget, SearchStep};
use earley_forest::{Fragments, Grammar, Sentences};
use proptest::prelude::*;

use crate::oracle::{Oracle, Rules, Sym};
use crate::random::{rules, seeded, sentences};
use crate::subject::{grammar, is_close, sentence, sorted};

const LONGEST: usize = 5;

fn shortest_ambiguous(grammar: &Grammar) -> Option<String> {
    let mut search = AmbiguitySearch::new(grammar, Budget::unlimited()).unwrap();
    while search.next_length().is_some_and(|length| length <= LONGEST) {
        if let SearchStep::Ambiguous(tokens) = search.step().unwrap() {
            return Some(tokens.concat());
        }
    }
    None
}

/// The same rules, with `phrase` as the start symbol.
fn starting_from(rules: &Rules, phrase: usize) -> Rules {
    let swapped = |number: usize| {
        if number == phrase {
            0
        } else if number == 0 {
            phrase
        } else {
            number
        }
    };
    let symbol = |&symbol: &Sym| {
        if let Sym::Phrase(number) = symbol {
            Sym::Phrase(swapped(number))
        } else {
            symbol
        }
    };
    Rules(
        rules
            .0
            .iter()
            .map(|((lhs, rhs), &weight)| {
                ((swapped(*lhs), rhs.iter().map(symbol).collect()), weight)
            })
            .collect(),
    )
}

/// The number of pieces, the number of lone words, and minus the log weight. `None` if there are too many trees.
fn best_cover(starts: &[Rules], words: &str) -> Option<(usize, usize, f64)> {
    let mut best = vec![(0, 0, 0.0)];
    for end in 1..=words.len() {
        let mut covers = vec![(best[end - 1].0 + 1, best[end - 1].1 + 1, best[end - 1].2)];
        for (start, before) in best.iter().enumerate() {
            for rules in starts {
                let oracle = Oracle::new(rules, &words[start..end]);
                if oracle.accepts() {
                    covers.extend(
                        oracle
                            .trees()?
                            .iter()
                            .map(|tree| (before.0 + 1, before.1, before.2 - tree.weight.ln())),
                    );
                }
            }
        }
        best.extend(covers.into_iter().min_by(|a, b| a.partial_cmp(b).unwrap()));
    }
    best.pop()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_list_and_the_shortest_ambiguous_sentence_are_those_of_brute_force(rules in rules()) {
        let grammar = grammar(&rules.text());
        let counts: Vec<(String, String)> = sentences(LONGEST).map(|words| (Oracle::new(&rules, &words).count(), words)).collect();

        let listed: Vec<String> = Sentences::new(&grammar, LONGEST).map(|sentence| sentence.unwrap().replace(' ', "")).collect();
        prop_assert!(listed.is_sorted_by_key(String::len));
        prop_assert_eq!(sorted(listed), sorted(counts.iter().filter(|(count, _)| count != "0").map(|(_, words)| words)));

        let ambiguous: Vec<&String> = counts.iter().filter(|(count, _)| count != "0" && count != "1").map(|(_, words)| words).collect();
        let found = shortest_ambiguous(&grammar);
        prop_assert_eq!(found.as_ref().map(String::len), ambiguous.first().map(|words| words.len()));
        prop_assert!(found.is_none_or(|words| ambiguous.contains(&&words)));
    }

    #[test]
    fn fragments_are_the_fewest_and_then_the_likeliest(rules in rules(), words in "[abc]{1,4}") {
        let text = rules.weighted_text().replace("Unused -> 'a' 'b'", "Unused -> 'a' 'b' Never");
        let grammar = grammar(&text);
        let starts: Vec<Rules> = (0..4).map(|phrase| starting_from(&rules, phrase)).collect();
        if let Some((pieces, lone_words, cost)) = best_cover(&starts, &words) {
            let sentence = sentence(&grammar, &words);
            let found = Fragments::find(&grammar, sentence.lattice(), sentence.tokens(), true, Budget::unlimited()).unwrap();
            let trees: Vec<_> = found.trees().iter().map(|tree| tree.tree()).collect();
            prop_assert_eq!(trees.iter().flat_map(|tree| tree.leaves().map(|word| word.label())).collect::<String>(), words);
            prop_assert_eq!(trees.len(), pieces);
            prop_assert_eq!(trees.iter().filter(|tree| tree.root().symbol().is_none()).count(), lone_words);
            prop_assert!(is_close(trees.iter().map(|tree| tree.log_probability()).sum(), -cost));
        }
    }
}
