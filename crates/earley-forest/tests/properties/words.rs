//! Prefix probabilities, entropy, expected counts and the totals of the chart that keeps no link, against plain sums.

use std::collections::BTreeMap;

use earley_core::internal::{Budget, Parsed, Want};
use earley_forest::Parser;
use earley_study::{Evidence, Study, Trainer};
use proptest::prelude::*;

use crate::oracle::{Oracle, Rules, Sym};
use crate::random::{rules, seeded, sentences};
use crate::subject::{forest, grammar, is_close, sentence};

/// The weight of the sentences that start with `words`, or `None` if the sums do not settle.
///
/// They are the strings of an automaton that has a state for each position, and reads anything in its last. So this
/// sums the trees of each symbol between each two states, by working out the equations again and again.
fn prefix_weight(rules: &Rules, words: &str) -> Option<f64> {
    let last = words.len();
    let mut sums: BTreeMap<(usize, usize, usize), f64> = BTreeMap::new();
    for _ in 0..300 {
        let between = |symbol: Sym, from: usize, to: usize| match symbol {
            Sym::Phrase(phrase) => sums.get(&(phrase, from, to)).copied().unwrap_or(0.0),
            Sym::Word(word) => f64::from(if from == last {
                to == last
            } else {
                to == from + 1 && words[from..].starts_with(word)
            }),
            _ => unreachable!(),
        };
        let mut next = BTreeMap::new();
        for ((lhs, rhs), &weight) in &rules.0 {
            for start in 0..=last {
                let mut reached = vec![0.0; last + 1];
                reached[start] = weight;
                for &symbol in rhs {
                    reached = (0..=last)
                        .map(|to| {
                            (0..=to)
                                .map(|from| reached[from] * between(symbol, from, to))
                                .sum()
                        })
                        .collect();
                }
                for (end, sum) in reached.into_iter().enumerate() {
                    *next.entry((*lhs, start, end)).or_insert(0.0) += sum;
                }
            }
        }
        let is_settled = next.iter().all(|(key, &sum): (_, &f64)| {
            sum.is_finite() && sum - sums.get(key).unwrap_or(&0.0) <= 1e-13 * sum
        });
        sums = next;
        if is_settled {
            return Some(sums[&(0, 0, last)]);
        }
    }
    None
}

fn spaced(words: &str) -> String {
    words.chars().flat_map(|word| [word, ' ']).collect()
}

fn lighter(mut rules: Rules) -> Rules {
    for weight in rules.0.values_mut() {
        *weight *= 0.4;
    }
    rules
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn prefixes_and_next_words_are_those_of_a_plain_sum(rules in rules().prop_map(lighter), words in "[ab]{1,4}") {
        let Some(total) = prefix_weight(&rules, "").filter(|&total| total > 0.0) else {
            return Ok(());
        };
        let study = Study::from(&grammar(&rules.weighted_text()));
        let plain = study.surprisal(&spaced(&words), 0).unwrap();
        let with_next = study.surprisal(&spaced(&words), 5).unwrap();
        let mut predictor = study.predictor().unwrap();
        let mut weight = total;
        for end in 1..=words.len() {
            let Some(found) = prefix_weight(&rules, &words[..end]) else {
                return Ok(());
            };
            weight = found;
            let pushed = predictor.push(&words[end - 1..end], None).unwrap();
            for word in [&plain.words()[end - 1], &with_next.words()[end - 1], &pushed] {
                prop_assert!(is_close(word.log_prefix().unwrap_or(f64::NEG_INFINITY), (weight / total).ln()), "{word:?}");
            }
            let next = with_next.words()[end - 1].next();
            prop_assert!(weight == 0.0 || is_close(next.iter().map(|next| next.probability()).sum(), 1.0));
            for offered in next {
                if let Some(longer) = offered.word().and_then(|word| prefix_weight(&rules, &(words[..end].to_owned() + word))) {
                    prop_assert!(is_close(offered.probability(), longer / weight));
                }
            }
        }
        if let Some(whole) = Oracle::new(&rules, &words).total_weight() {
            prop_assert!(is_close(plain.end_surprisal().unwrap(), -(whole / weight).log2()));
        }
    }

    /// A rule's expected uses are the slope of the log probability against the log of its weight.
    #[test]
    fn expected_uses_and_entropy_follow_from_the_slopes(rules in rules().prop_map(lighter), words in "[ab]{0,3}") {
        const STEP: f64 = 1e-4;
        let Some(total) = Oracle::new(&rules, &words).total_weight() else {
            return Ok(());
        };
        let forest = forest(&grammar(&rules.weighted_text()), &words).unwrap();
        let uses: BTreeMap<usize, f64> = forest.expected_uses().unwrap().1.into_iter().collect();
        let mut entropy = total.log2();
        for (number, (rule, weight)) in rules.0.iter().enumerate() {
            let [Some(up), Some(down)] = [STEP, -STEP].map(|step| {
                let mut changed = rules.clone();
                changed.0.insert(rule.clone(), weight * step.exp());
                Oracle::new(&changed, &words).total_weight()
            }) else {
                return Ok(());
            };
            let slope = (up / down).ln() / (2.0 * STEP);
            prop_assert!((uses.get(&number).unwrap_or(&0.0) - slope).abs() < 1e-4 * (1.0 + slope));
            entropy -= slope * weight.log2();
        }
        prop_assert!((forest.entropy().unwrap() - entropy).abs() < 1e-3 * (1.0 + entropy));
        if let Some(trees) = Oracle::new(&rules, &words).finite_trees() {
            let plain: f64 = trees.iter().map(|tree| -tree.weight / total * (tree.weight / total).log2()).sum();
            prop_assert!(is_close(forest.entropy().unwrap(), plain));
        }
    }

    #[test]
    fn the_likelihood_never_falls(rules in rules(), seed in 0..3u64) {
        let text = if seed == 0 { rules.weighted_text() } else { rules.text() };
        let mut trainer = Trainer::new(&grammar(&text), seed).unwrap();
        let mut last: Option<earley_study::Pass> = None;
        for _ in 0..6 {
            let study = Study::from(trainer.grammar());
            for words in sentences(3) {
                trainer.add(Evidence::of(&study.parse(&spaced(&words))).ok());
            }
            let pass = trainer.finish_pass().unwrap();
            if let Some(last) = last.replace(pass) {
                prop_assert_eq!(pass.left_out(), last.left_out());
                prop_assert!(pass.log_likelihood() >= last.log_likelihood() - 1e-7, "{last:?} {pass:?}");
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    /// Tiny weights make floating point give up, and the shortcut is taken from the start or never.
    #[test]
    fn totals_without_links_are_the_oracles(mut rules in rules(), scale in prop_oneof![Just(1.0), Just(0.3), Just(1e-25)], shortcut in prop_oneof![Just(0), Just(100)]) {
        for weight in rules.0.values_mut() {
            *weight *= scale;
        }
        let grammar = grammar(&rules.weighted_text());
        let mut parser = Parser::new(&grammar).shortcut_from(shortcut);
        for words in sentences(4) {
            let oracle = Oracle::new(&rules, &words);
            let sentence = sentence(&grammar, &words);
            for wants_probability in [false, true] {
                let totals = match parser.run(sentence.lattice(), if wants_probability { Want::Probability } else { Want::Count }, Budget::unlimited()).unwrap() {
                    Parsed::Totals(totals) => Some(totals),
                    _ => None,
                };
                prop_assert_eq!(totals.as_ref().map_or("0".to_owned(), |totals| totals.count.to_string()), oracle.count());
                if let Some(found) = totals.and_then(|totals| totals.log_probability) {
                    let of_forest = forest(&grammar, &words).unwrap().log_probability().unwrap();
                    prop_assert!(found == of_forest || (found - of_forest).abs() < 1e-6, "{words}: {found} {of_forest}");
                    if let Some(weight) = oracle.total_weight().filter(|&weight| weight > 1e-200) {
                        prop_assert!(is_close(found, weight.ln()));
                    }
                }
            }
        }
    }
}
