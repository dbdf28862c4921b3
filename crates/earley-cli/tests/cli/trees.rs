//! Choosing trees, and what `explain` says of them.

use serde_json::{Value, json};

use crate::scratch::{Scratch, assert_has};

const TELESCOPE: &str =
    "-g fixtures/manual/telescope.pcfg -s 'John saw the burglar with the telescope'";
/// The two trees share 0.3 * 0.5 * 0.3 * 0.3, and differ in `VP -> VP PP` against `NP -> NP PP`.
const WEIGHTS: [f64; 2] = [0.0135 * 0.5, 0.0135 * 0.1];

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!(
        (found.as_f64().unwrap() - expected).abs() < 1e-9,
        "{found} for {expected}"
    );
}

#[test]
fn each_selection_gives_its_trees() {
    let scratch = Scratch::new();
    let trees = |flags: &str| -> Vec<String> {
        let out = scratch.out(&format!(
            "earley parse -g fixtures/engine/catalan.cfg --format brackets -s 'a a a a a' {flags}"
        ));
        out.trim_end().lines().map(str::to_owned).collect()
    };
    let all = trees("--all");
    assert_eq!(
        all.iter().collect::<std::collections::BTreeSet<_>>().len(),
        14
    );
    assert_eq!(
        [
            trees(""),
            trees("--limit 3"),
            trees("--nth 12"),
            trees("--nth 15")
        ],
        [&all[..10], &all[..3], &all[11..12], &[]]
    );
    let sample = trees("--sample 30 --seed 4");
    assert!(
        sample.len() == 30
            && sample.iter().all(|tree| all.contains(tree))
            && sample != trees("--sample 30")
    );
}

#[test]
fn a_cycle_lists_its_loop_free_trees_and_refuses_numbers() {
    let (scratch, line) = (
        Scratch::new(),
        "earley parse -g fixtures/engine/unit-cycle.cfg -s 'm z'",
    );
    assert_eq!(
        scratch.out(&format!("{line} --all --format brackets")),
        "(Top (Loop m) z)\n\n"
    );
    let run = scratch.run(&format!("{line} --sample 1"));
    assert!(
        run.status == 1 && run.err.contains("Loop -> Loop"),
        "{run:?}"
    );
}

#[test]
fn brackets_mark_empty_constituents_and_rename_parentheses() {
    let scratch = Scratch::new().with("g.cfg", "S -> '(' Gap ')'\nGap ->");
    assert_eq!(
        scratch.out("earley parse -g g.cfg --format brackets -s '( )'"),
        "(S -LRB- (Gap) -RRB-)\n\n"
    );
    let line = r"earley parse -g fixtures/engine/awkward-words.cfg --format brackets -s '\'";
    assert_eq!(scratch.out(line), "(S (W \\ ))\n\n");
}

#[test]
fn weights_rank_sum_and_explain() {
    let scratch = Scratch::new();
    let ranked = &scratch.json(&format!("earley parse --best=5 {TELESCOPE}"))[0]["trees"];
    assert_eq!(ranked.as_array().unwrap().len(), 2);
    (0..2).for_each(|rank| assert_near(&ranked[rank]["log_probability"], WEIGHTS[rank].ln()));
    assert_eq!(
        scratch.json(&format!("earley parse --best {TELESCOPE}"))[0]["trees"],
        json!([ranked[0]])
    );
    assert_near(
        &scratch.json(&format!("earley count --probability {TELESCOPE}"))[0]["log_probability"],
        f64::ln(WEIGHTS[0] + WEIGHTS[1]),
    );
    let to_verb =
        &scratch.json(&format!("earley explain --label PP {TELESCOPE}"))[0]["attachments"][0];
    assert_eq!(
        [&to_verb["parent"], &to_verb["trees"]],
        [&json!({"label": "VP", "start": 1, "end": 7}), &json!("1")]
    );
    assert_near(&to_verb["probability"], 5.0 / 6.0);
    assert_has(
        &scratch.error("earley parse --best -s 'I saw Mary'"),
        &["needs a grammar with weights"],
    );
}

#[test]
fn a_cycle_that_gains_is_reported() {
    let scratch = Scratch::new().with("g.pcfg", "S -> S [2] | 'a' [1]");
    assert_eq!(
        scratch.json("earley count --probability -g g.pcfg -s a")[0]["diverges"],
        true
    );
    assert_has(
        &scratch.run("earley parse --best -g g.pcfg -s a").err,
        &["no tree is best", "S -> S"],
    );
}

#[test]
fn explain_leads_with_the_choice() {
    let expected = "\
John saw the burglar with the telescope: 2 trees
  PP \"with the telescope\" attaches to
    VP \"saw the burglar with the telescope\"   1  50%
    NP \"the burglar with the telescope\"       1  50%
";
    let line = "earley explain -g fixtures/textbook/telephone.cfg -s 'John saw the burglar with the telescope'";
    assert_eq!(Scratch::new().out(line), expected);
}

#[test]
fn a_feature_forest_works_with_every_study() {
    let (scratch, line) = (
        Scratch::new(),
        "-g fixtures/features/packed.fcfg -s 'fish cats fish'",
    );
    assert_has(
        &scratch.out(&format!("earley parse --format brackets {line}")),
        &["(N[n=pl] (N[n=pl] fish) (N[n=pl] (N[n=pl] cats) (N[n=pl] fish)))"],
    );
    assert_has(
        &scratch.out(&format!(
            "earley parse --format brackets --no-features {line}"
        )),
        &["(N (N fish) (N (N cats) (N fish)))"],
    );
    assert_eq!(
        scratch.counts("-g fixtures/features/packed.fcfg --brackets -s '[N fish fish ] fish'"),
        "2"
    );
    for command in ["explain", "forest --format svg", "report"] {
        assert_has(
            &scratch.out(&format!("earley {command} {line}")),
            &["N[n=pl]"],
        );
    }
}

#[test]
fn the_library_draws_what_the_command_draws() {
    let sentence = "She put the key in the box on the table in the kitchen";
    let outcome = earley_study::parse(&earley_study::english(), sentence);
    let selection = earley_study::Selection::Sample { draws: 8, seed: 7 };
    let drawn: Vec<String> = outcome
        .trees(&selection)
        .unwrap()
        .map(|tree| tree.unwrap().to_string())
        .collect();
    let printed = Scratch::new().out(&format!(
        "earley parse -s '{sentence}' --sample 8 --seed 7 --format brackets"
    ));
    assert_eq!(printed.trim_end().lines().collect::<Vec<_>>(), drawn);
}

#[test]
fn with_weights_the_likeliest_trees_come_first() {
    let grammar = "S -> A [0.2] | B [0.1] | C [0.4] | D [0.3]\nA -> 'a' [1]\nB -> 'a' [1]\nC -> 'a' [1]\nD -> 'a' [1]";
    let scratch = Scratch::new()
        .with("g.pcfg", grammar)
        .with("gains.pcfg", "S -> S [2] | 'a' [0.5]")
        .with("pairs.pcfg", "S -> S S [0.5] | 'a' [0.5]");
    let parse = |flags: &str| scratch.out(&format!("earley parse --format brackets {flags}"));
    let trees = ["(S (C a))", "(S (D a))", "(S (A a))", "(S (B a))"];
    for flags in ["", "--all", "--limit 4"] {
        assert_eq!(
            parse(&format!("-g g.pcfg -s a {flags}")).trim(),
            trees.join("\n")
        );
    }
    for (number, tree) in (1..).zip(trees) {
        assert_eq!(
            parse(&format!("-g g.pcfg -s a --nth {number}")).trim(),
            tree
        );
    }
    // No tree is best here, and there is still one to list.
    assert_eq!(parse("-g gains.pcfg -s a").trim(), "(S a)");
    // The last of the 1,002,242,216,651,368 ways to bracket 30 words is still reached.
    let last = parse(&format!(
        "-g pairs.pcfg -s '{}' --nth 1002242216651368",
        "a ".repeat(30)
    ));
    assert_eq!(last.matches("(S a)").count(), 30);
}
