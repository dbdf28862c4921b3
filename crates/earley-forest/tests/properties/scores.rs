//! Random scores and masks on spans, on every path of the chart, against listing every tree.

use std::collections::{BTreeMap, BTreeSet};

use earley_core::internal::{Budget, Parsed, Want};
use earley_forest::{
    Chart, Forest, Fragments, Grammar, Lattice, Mark, Parser, Semiring, SpanScores, ThinnedForest,
    ViewOptions,
};
use proptest::prelude::*;

use crate::oracle::{Oracle, Piece, Rules, Sym, Tree, name};
use crate::random::{rules, seeded, sentences};
use crate::shown::{Listed, Names, head_lines, names};
use crate::subject::{brackets, grammar, sentence, sorted};

const RULED_OUT: f64 = f64::NEG_INFINITY;

/// A score for every label over every span, which follows from a seed.
#[derive(Clone, Copy, Debug)]
struct Table {
    seed: u64,
    /// No score is further from 0.
    size: f64,
    /// So many constituents in a hundred are ruled out.
    masked: u64,
    others: f64,
}

fn table(sizes: &'static [f64]) -> impl Strategy<Value = Table> {
    let others = prop_oneof![Just(0.0), Just(-0.5), Just(RULED_OUT)];
    let masked = prop_oneof![Just(0), Just(10), Just(30)];
    (
        any::<u64>(),
        proptest::sample::select(sizes),
        masked,
        others,
    )
        .prop_map(|(seed, size, masked, others)| Table {
            seed,
            size,
            masked,
            others,
        })
}

impl Table {
    /// The score of a constituent, if it is listed.
    fn listed(self, phrase: usize, start: usize, end: usize) -> Option<f64> {
        let mix = |state: u64, part: usize| {
            let mixed = (state ^ part as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            mixed ^ mixed >> 29
        };
        let random = [phrase, start, end, 0].into_iter().fold(self.seed, mix);
        match random % 100 {
            // Under `others: null`, half of the mask is written out, and half is left unlisted.
            share if share < self.masked => {
                (self.others != RULED_OUT || share % 2 == 0).then_some(RULED_OUT)
            }
            share if share > 75 && self.others != RULED_OUT => None,
            _ => Some(((random >> 20) % 2001) as f64 / 1000.0 * self.size - self.size),
        }
    }

    fn score(self, (symbol, start, end): Piece) -> f64 {
        match symbol {
            Sym::Phrase(phrase) if start < end => {
                self.listed(phrase, start, end).unwrap_or(self.others)
            }
            _ => 0.0,
        }
    }

    fn lattice(self, grammar: &Grammar, words: &str) -> Lattice {
        let mut scores = SpanScores::new(self.others);
        for phrase in 0..4 {
            let label = name(Sym::Phrase(phrase));
            for end in (1..=words.len()).filter(|_| grammar.label(&label).is_some()) {
                for start in 0..end {
                    if let Some(score) = self.listed(phrase, start, end) {
                        scores.add(&label, start..end, score);
                    }
                }
            }
        }
        let mut lattice = sentence(grammar, words).lattice().clone();
        lattice.set_scores(grammar, &scores).unwrap();
        lattice
    }

    fn of_tree(self, tree: &Tree) -> f64 {
        tree.phrases()
            .into_iter()
            .map(|(piece, _)| self.score(piece))
            .sum()
    }
}

/// The trees that the mask allows, from the best. Each has its probability as its weight.
struct Expected {
    trees: Vec<Tree>,
    log_weights: Vec<f64>,
    log_total: f64,
}

impl Expected {
    fn new(trees: impl IntoIterator<Item = Tree>, table: Table, is_weighted: bool) -> Self {
        let weighed = |tree: Tree| {
            (
                table.of_tree(&tree) + if is_weighted { tree.weight.ln() } else { 0.0 },
                tree,
            )
        };
        let mut kept: Vec<(f64, Tree)> = trees
            .into_iter()
            .map(weighed)
            .filter(|(log, _)| *log > RULED_OUT)
            .collect();
        kept.sort_by(|a, b| b.0.total_cmp(&a.0));
        let best = kept.first().map_or(RULED_OUT, |(log, _)| *log);
        let log_total = best
            + kept
                .iter()
                .map(|(log, _)| (log - best).exp())
                .sum::<f64>()
                .ln();
        let (log_weights, trees) = kept
            .into_iter()
            .map(|(log, tree)| {
                (
                    log,
                    Tree {
                        weight: (log - log_total).exp(),
                        ..tree
                    },
                )
            })
            .unzip();
        Self {
            trees,
            log_weights,
            log_total,
        }
    }

    fn entropy(&self) -> f64 {
        let bits = |(tree, log): (&Tree, &f64)| tree.weight * (self.log_total - log) / 2f64.ln();
        self.trees.iter().zip(&self.log_weights).map(bits).sum()
    }

    fn probabilities(&self) -> BTreeMap<Piece, f64> {
        let mut probabilities = BTreeMap::new();
        for tree in &self.trees {
            for piece in pieces(tree) {
                *probabilities.entry(piece).or_default() += tree.weight;
            }
        }
        probabilities
    }

    /// Checks the forest, the best links, the sums and the sweep. Returns the forest.
    fn check_every_path(&self, grammar: &Grammar, words: &str, table: Table) -> Option<Forest> {
        let lattice = table.lattice(grammar, words);
        let tokens = sentence(grammar, words).into_tokens();
        let mut parser = Parser::new(grammar).shortcut_from(0).thinning_everything();
        let of_chart =
            |chart: Chart<'_>| Some(Forest::new(chart).ok()?.with_tokens(tokens.clone()));
        let forest = of_chart(parser.parse(&lattice).unwrap());
        assert_eq!(forest.is_some(), !self.trees.is_empty(), "{words}");
        match parser
            .run(&lattice, Want::Probability, Budget::unlimited())
            .unwrap()
        {
            Parsed::Totals(totals) => {
                assert_eq!(
                    totals.count.to_u64(),
                    Some(self.trees.len() as u64),
                    "{words}"
                );
                assert_near(totals.log_probability.unwrap(), self.log_total, words);
            }
            other @ Parsed::Thinned(_) => panic!("{other:?}"),
            Parsed::Chart(chart) => assert_eq!(chart.is_accepted(), forest.is_some(), "{words}"),
        }
        match parser
            .run(&lattice, Want::Posterior, Budget::unlimited())
            .unwrap()
        {
            Parsed::Thinned(thinned) => {
                self.check_thinned(&ThinnedForest::new(*thinned, tokens.clone()), words)
            }
            other @ Parsed::Totals(_) => panic!("{other:?}"),
            Parsed::Chart(chart) => assert_eq!(chart.is_accepted(), forest.is_some(), "{words}"),
        }
        let only_best = of_chart(parser.parse_best(&lattice).unwrap());
        assert_eq!(only_best.is_some(), forest.is_some(), "{words}");
        for forest in forest.iter().chain(&only_best) {
            self.check_forest(forest, words);
        }
        // Of tied trees, both must take the same one, and a threshold must keep it.
        let best = |forest: &Forest| Some(forest.best_trees().ok()?.next()?.unwrap().to_string());
        let first = forest.as_ref().and_then(best);
        assert_eq!(only_best.as_ref().and_then(best), first, "{words}");
        if let Some(likely) = forest.as_ref().and_then(|forest| forest.likely(1.0).ok()) {
            assert_eq!(best(&likely), first, "{words}");
        }
        forest
    }

    fn check_forest(&self, forest: &Forest, words: &str) {
        let ranked: Vec<_> = forest.best_trees().unwrap().map(Result::unwrap).collect();
        for (tree, log_weight) in ranked.iter().zip(&self.log_weights) {
            assert_near(tree.log_probability(), *log_weight, words);
        }
        // Trees that differ only in hidden names look alike, and a forest of best links lists its first one once.
        let distinct = |trees: Vec<String>| trees.into_iter().collect::<BTreeSet<_>>();
        assert_eq!(
            distinct(sorted(&ranked)),
            distinct(sorted(&self.trees)),
            "{words}"
        );
        assert_eq!(
            forest.count().unwrap().to_u64(),
            Some(self.trees.len() as u64),
            "{words}"
        );
        assert_near(forest.log_probability().unwrap(), self.log_total, words);
        assert_near(
            *forest.evaluate(&LogSum).unwrap().total(),
            self.log_total,
            words,
        );
        assert_near(forest.entropy().unwrap(), self.entropy(), words);
    }

    fn check_thinned(&self, thinned: &ThinnedForest, words: &str) {
        assert_near(thinned.log_probability, self.log_total, words);
        assert!(thinned.tolerance().unwrap() <= 1e-4, "{words}");
        let kept = brackets(thinned.forest.trees());
        for tree in self.trees.iter().filter(|tree| tree.weight > 1e-9) {
            assert!(kept.contains(&tree.to_string()), "{words}: {tree}");
        }
    }
}

/// A user's semiring that knows only of rules' weights, and so gets scores by the trait's default.
struct LogSum;

impl Semiring for LogSum {
    type Value = f64;

    fn zero(&self) -> f64 {
        RULED_OUT
    }

    fn one(&self) -> f64 {
        0.0
    }

    fn add(&self, sum: &mut f64, value: &f64) {
        *sum = sum.max(*value) + (-(*sum - value).abs()).exp().ln_1p();
    }

    fn multiply(&self, left: &f64, right: &f64) -> f64 {
        left + right
    }

    fn weight(&self, weight: f64) -> Option<f64> {
        Some(weight.ln())
    }
}

fn pieces(tree: &Tree) -> BTreeSet<Piece> {
    tree.phrases().into_iter().map(|(piece, _)| piece).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, words: &str) {
    assert!(
        (found - expected).abs() < 1e-7,
        "{words}: {found} for {expected}"
    );
}

fn text(rules: &Rules, is_weighted: bool) -> String {
    if is_weighted {
        rules.weighted_text()
    } else {
        rules.text()
    }
}

/// The trees of a sentence as they are shown, unless the oracle cannot list them.
fn shown_trees(rules: &Rules, words: &str, names: Names) -> Option<Vec<Tree>> {
    let trees = Oracle::new(rules, words).finite_trees()?;
    Some(trees.iter().map(|tree| names.shown(tree)).collect())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_path_agrees_with_listing(rules in rules(), names in names(), is_weighted: bool, table in table(&[0.0, 2.0, 60.0, 750.0, 1e5])) {
        let names = if names.fit(&rules) { names } else { Names::Plain };
        let grammar = names.grammar(&text(&rules, is_weighted), &Vec::new());
        for words in sentences(4) {
            let Some(trees) = shown_trees(&rules, &words, names) else { continue };
            Expected::new(trees, table, is_weighted).check_every_path(&grammar, &words, table);
        }
    }

    #[test]
    fn every_answer_agrees_with_listing(
        rules in rules(), heads in head_lines(), names in names(), is_weighted: bool, table in table(&[2.0]),
        least in 0.01..0.9f64, marked in (0..3usize, 1..3usize),
    ) {
        let names = if names.fit(&rules) { names } else { Names::Plain };
        let grammar = names.grammar(&text(&rules, is_weighted), &heads);
        for words in sentences(4).skip(1) {
            let Some(trees) = shown_trees(&rules, &words, names) else { continue };
            let expected = Expected::new(trees.clone(), table, is_weighted);
            let Ok(forest) = Forest::new(Parser::new(&grammar).parse(&table.lattice(&grammar, &words)).unwrap()) else { continue };
            let forest = forest.with_tokens(sentence(&grammar, &words).into_tokens());
            Listed::new(&expected.trees, &heads).check(&forest, &words, 1e-9);

            let probabilities = expected.probabilities();
            let ambiguity = forest.ambiguity().unwrap();
            for held in ambiguity.constituents() {
                let is_it = |(piece, _): &(&Piece, _)| name(piece.0) == held.node().label() && (piece.1..piece.2) == held.node().span();
                assert_near(held.share().probability().unwrap(), *probabilities.iter().find(is_it).unwrap().1, &words);
            }

            let view = serde_json::to_value(forest.view(&ViewOptions::default()).unwrap()).unwrap();
            let root = &view["nodes"][view["roots"][0].as_u64().unwrap() as usize];
            let analyses = root["analyses"].as_array().unwrap();
            if analyses.len() > 1 && names != Names::Annotated {
                assert_near(analyses.iter().map(|it| it["probability"].as_f64().unwrap()).sum(), 1.0, &words);
            }

            if names == Names::Plain {
                let gain = |tree: &Tree| -> f64 {
                    let own = |piece: &Piece| if piece.1 < piece.2 { probabilities[piece] } else { 0.0 };
                    tree.phrases().iter().map(|(piece, _)| own(piece) - 0.4).sum()
                };
                let consensus = forest.consensus().unwrap().to_string();
                let chosen = expected.trees.iter().find(|tree| tree.to_string() == consensus).unwrap();
                prop_assert!(expected.trees.iter().all(|tree| gain(tree) < gain(chosen) + 1e-9), "{}", words);
            }

            let best = brackets(forest.best_trees().unwrap().take(1)).remove(0);
            let best = pieces(expected.trees.iter().find(|tree| tree.to_string() == best).unwrap());
            let is_likely = |tree: &&Tree| pieces(tree).iter().all(|piece| probabilities[piece] >= least || best.contains(piece));
            let likely = Expected::new(trees.iter().filter(|tree| table.of_tree(tree) > RULED_OUT).filter(is_likely).cloned(), table, is_weighted);
            likely.check_forest(&forest.likely(least).unwrap(), &words);

            let span = marked.0..marked.0 + marked.1;
            let has_span = |tree: &Tree| pieces(tree).iter().any(|piece| (piece.1..piece.2) == span);
            let narrowed = Expected::new(trees.into_iter().filter(has_span), table, is_weighted);
            match forest.constrained(&[Mark::new(span.clone(), None)]).unwrap() {
                Some(forest) => narrowed.check_forest(&forest, &words),
                None => prop_assert!(narrowed.trees.is_empty(), "{}", words),
            }
        }
    }

    /// The weights are so small that a few turns of any cycle hold nearly all of the probability.
    #[test]
    fn a_cycle_is_scored_on_every_turn(rules in rules(), table in table(&[1.0])) {
        let rules = Rules(rules.0.iter().map(|(rule, weight)| (rule.clone(), weight / 2000.0)).collect());
        let grammar = grammar(&rules.weighted_text());
        for words in sentences(3).skip(1) {
            let oracle = Oracle::new(&rules, &words);
            let Some(trees) = oracle.trees_repeating(3).filter(|_| oracle.count() == "inf") else { continue };
            let expected = Expected::new(trees, table, true);
            let lattice = table.lattice(&grammar, &words);
            let mut parser = Parser::new(&grammar).shortcut_from(0);
            let Parsed::Chart(chart) = parser.run(&lattice, Want::Probability, Budget::unlimited()).unwrap() else {
                // Only empty constituents go round a cycle here, and those have no scores.
                continue;
            };
            match Forest::new(chart) {
                Ok(forest) => {
                    assert_near(forest.log_probability().unwrap(), expected.log_total, &words);
                    assert_near(forest.best_trees().unwrap().next().unwrap().unwrap().log_probability(), expected.log_weights[0], &words);
                }
                Err(_) => prop_assert!(expected.trees.is_empty(), "{}", words),
            }
        }
    }

    #[test]
    fn fragments_are_the_fewest_phrases_that_the_mask_allows(rules in rules(), table in table(&[2.0])) {
        let grammar = grammar(&rules.weighted_text());
        let words = "abaab";
        // The best log weight of a phrase over each span. Each phrase in turn is made the oracle's start symbol.
        let mut best = BTreeMap::new();
        for phrase in 0..4 {
            let swap = |number: usize| if number == 0 { phrase } else if number == phrase { 0 } else { number };
            let swapped = |symbol: &Sym| if let Sym::Phrase(number) = symbol { Sym::Phrase(swap(*number)) } else { *symbol };
            let own = Rules(rules.0.iter().map(|((lhs, rhs), weight)| ((swap(*lhs), rhs.iter().map(swapped).collect()), *weight)).collect());
            for (start, end) in (0..words.len()).flat_map(|start| (start + 1..=words.len()).map(move |end| (start, end))) {
                let oracle = Oracle::new(&own, &words[start..end]);
                let Some(trees) = oracle.trees().filter(|_| oracle.count() != "inf") else { return Ok(()) };
                for tree in trees {
                    let score: f64 = tree.phrases().iter().map(|(piece, _)| table.score((swapped(&piece.0), start + piece.1, start + piece.2))).sum();
                    let known = best.entry((start, end)).or_insert(RULED_OUT);
                    *known = f64::max(*known, score + tree.weight.ln());
                }
            }
        }
        // The last rule of `Rules::text` makes a phrase of "a b".
        for start in [0, 3] {
            let known = best.entry((start, start + 2)).or_insert(RULED_OUT);
            *known = f64::max(*known, table.others);
        }
        let mut fewest = vec![0];
        for end in 1..=words.len() {
            let is_piece = |start: &usize| start + 1 == end || best.get(&(*start, end)).is_some_and(|log| *log > RULED_OUT);
            fewest.push((0..end).filter(is_piece).map(|start| fewest[start] + 1).min().unwrap());
        }
        let tokens = sentence(&grammar, words).into_tokens();
        let found = Fragments::find(&grammar, &table.lattice(&grammar, words), &tokens, true, Budget::unlimited()).unwrap();
        prop_assert_eq!(found.trees().len(), fewest[words.len()]);
        for tree in found.trees().iter().map(|tree| tree.tree()).filter(|tree| tree.children().next().is_some()) {
            let span = tree.root().span();
            assert_near(tree.log_probability(), best[&(span.start, span.end)], words);
        }
    }
}

/// `N0 -> 'a' N0 | 'a' 'b' N0 | 'a' N1 N0 | 'a'` and `N1 -> 'b'`: the trees from a position, built without any parser.
fn right_branching(words: &[u8], start: usize) -> Vec<Tree> {
    let word = |at: usize| Tree {
        piece: (Sym::Word(words[at].into()), at, at + 1),
        children: Vec::new(),
        weight: 1.0,
    };
    let node = |phrase, weight: f64, children: Vec<Tree>| Tree {
        piece: (
            Sym::Phrase(phrase),
            children[0].piece.1,
            children[children.len() - 1].piece.2,
        ),
        weight: weight * children.iter().map(|child| child.weight).product::<f64>(),
        children,
    };
    match words.get(start + 1) {
        None => vec![node(0, 0.1, vec![word(start)])],
        Some(b'a') => right_branching(words, start + 1)
            .into_iter()
            .map(|rest| node(0, 0.4, vec![word(start), rest]))
            .collect(),
        Some(_) => {
            let both = |rest: Tree| {
                let tag = node(1, 1.0, vec![word(start + 1)]);
                [
                    node(0, 0.3, vec![word(start), word(start + 1), rest.clone()]),
                    node(0, 0.2, vec![word(start), tag, rest]),
                ]
            };
            right_branching(words, start + 2)
                .into_iter()
                .flat_map(both)
                .collect()
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Leo's shortcut starts at position 48, and would skip the constituents of these sentences.
    #[test]
    fn long_right_recursion_agrees_with_listing(runs in proptest::collection::vec(13..20usize, 4), table in table(&[0.5, 750.0])) {
        let grammar = grammar("N0 -> 'a' N0 [0.4] | 'a' 'b' N0 [0.3] | 'a' N1 N0 [0.2] | 'a' [0.1]\nN1 -> 'b' [1]");
        let words = runs.iter().map(|&run| "a".repeat(run)).collect::<Vec<_>>().join("b");
        // With more of a mask, hardly any chain of 50 constituents would be left.
        let table = Table { masked: table.masked / 20, ..table };
        Expected::new(right_branching(words.as_bytes(), 0), table, true).check_every_path(&grammar, &words, table);
    }

    /// A random grammar's sentence, after 50 words that are taken by right recursion.
    #[test]
    fn random_rules_past_position_48_agree_with_listing(rules in rules(), table in table(&[2.0])) {
        const LEAD: usize = 50;
        let grammar = grammar(&format!("Top -> 'c' Top [0.5] | N0 [0.5]\n{}", rules.weighted_text()));
        let table = Table { others: 0.25, ..table };
        for words in sentences(3).skip(1) {
            let Some(trees) = Oracle::new(&rules, &words).finite_trees() else { continue };
            let log_weight = |tree: &Tree| {
                let score = |(piece, _): (Piece, _)| table.score((piece.0, piece.1 + LEAD, piece.2 + LEAD));
                tree.weight.ln() + tree.phrases().into_iter().map(score).sum::<f64>() + (LEAD + 1) as f64 * (0.25 + 0.5f64.ln())
            };
            let total: f64 = trees.iter().map(|tree| log_weight(tree).exp()).sum();
            let lattice = table.lattice(&grammar, &("c".repeat(LEAD) + &words));
            let mut parser = Parser::new(&grammar);
            let found = match parser.run(&lattice, Want::Probability, Budget::unlimited()).unwrap() {
                Parsed::Totals(totals) => totals.log_probability.unwrap(),
                other @ Parsed::Thinned(_) => panic!("{other:?}"),
                Parsed::Chart(chart) => Forest::new(chart).map_or(RULED_OUT, |forest| forest.log_probability().unwrap()),
            };
            prop_assert!(found == total.ln() || (found - total.ln()).abs() < 1e-7, "{}", words);
        }
    }

    /// Precedence makes copies of `N0`, which all take its scores.
    #[test]
    fn precedence_and_scores_go_together(table in table(&[2.0]), operands in 1..6usize) {
        let (plus, times, operand) = (Sym::Word('p'), Sym::Word('t'), Sym::Phrase(0));
        let written = [vec![operand, plus, operand], vec![operand, times, operand], vec![Sym::Word('a')]];
        let rules = Rules(written.into_iter().map(|rhs| ((0, rhs), 0.3)).collect());
        let grammar = grammar(&format!("%precedence 'p'\n%precedence 't'\n{}", rules.weighted_text()));
        let words = &"apapatata"[..2 * operands - 1];
        fn has_sum_in_product(tree: &Tree) -> bool {
            let is = |tree: &Tree, sign| tree.children.get(1).is_some_and(|child| child.piece.0 == Sym::Word(sign));
            tree.children.iter().any(|child| (is(tree, 't') && is(child, 'p')) || has_sum_in_product(child))
        }
        let trees = Oracle::new(&rules, words).trees().unwrap().into_iter().filter(|tree| !has_sum_in_product(tree));
        Expected::new(trees, table, true).check_every_path(&grammar, words, table);
    }
}

#[test]
fn samples_follow_the_scores() {
    let grammar = grammar("S -> A | B\nA -> 'a'\nB -> 'a'");
    let mut scores = SpanScores::new(0.0);
    scores.add("A", 0..1, -900.0 + 3f64.ln());
    scores.add("B", 0..1, -900.0);
    let mut lattice = sentence(&grammar, "a").lattice().clone();
    lattice.set_scores(&grammar, &scores).unwrap();
    let forest = Forest::new(Parser::new(&grammar).parse(&lattice).unwrap()).unwrap();
    let drawn = brackets(forest.sample_by_weight(1).unwrap().take(10_000));
    let through_a = drawn.iter().filter(|tree| *tree == "(S (A a))").count();
    assert!((7300..7700).contains(&through_a), "{through_a}");
}

#[test]
fn a_mask_saves_work() {
    let grammar = grammar("%helper '@'\nS -> @S S | 'a'\n@S -> S | @S S");
    let words = "a".repeat(60);
    let mut scores = SpanScores::new(RULED_OUT);
    for start in 0..60 {
        scores.add("S", start..start + 1, 0.0);
    }
    scores.add("S", 0..60, 0.0);
    let mut lattice = sentence(&grammar, &words).lattice().clone();
    lattice.set_scores(&grammar, &scores).unwrap();
    let mut parser = Parser::new(&grammar);
    let chart = parser.parse(&lattice).unwrap();
    // Without the mask on helpers and unfinished rules, each of the 1,800 spans would have a node.
    assert!(chart.items() < 6 * 60, "{}", chart.items());
    assert_eq!(
        Forest::new(chart).unwrap().count().unwrap().to_u64(),
        Some(1)
    );
}
