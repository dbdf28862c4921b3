use serde_json::{Value, json};

use crate::scratch::{Scratch, assert_has};

/// Each set's states in the form of `fixtures/charts`, sorted.
fn sets(chart: &Value) -> Vec<Vec<String>> {
    let state = |it: &Value| {
        let mut rhs: Vec<&str> = it["rhs"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it.as_str().unwrap())
            .collect();
        rhs.insert(it["dot"].as_u64().unwrap() as usize, ".");
        let [operation, lhs] = ["operation", "lhs"].map(|field| it[field].as_str().unwrap());
        format!(
            "{} {} {operation:8} {lhs} -> {}",
            it["start"],
            it["end"],
            rhs.join(" ")
        )
    };
    chart["sets"]
        .as_array()
        .unwrap()
        .iter()
        .map(|set| sorted(set.as_array().unwrap().iter().map(state)))
        .collect()
}

fn sorted(lines: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<String> = lines.filter(|line| !line.starts_with('#')).collect();
    lines.sort();
    lines
}

#[test]
fn the_two_textbook_charts_match_state_by_state() {
    let scratch = Scratch::new();
    for (name, rest) in [
        ("flight", "-s 'book that flight'"),
        ("arithmetic", "--scan words -s 'number + number * number'"),
    ] {
        let expected = scratch.read(&format!("fixtures/charts/{name}.txt"));
        let expected: Vec<_> = expected
            .split("\n\n")
            .map(|set| sorted(set.lines().map(str::to_owned)))
            .collect();
        assert_eq!(
            sets(
                &scratch.json(&format!(
                    "earley chart -g fixtures/textbook/{name}.cfg {rest}"
                ))[0]
            ),
            expected
        );
    }
}

#[test]
fn the_chart_shows_operators_empty_rules_and_long_words() {
    let scratch = Scratch::new().with("g.cfg", "S -> 'New York' Gap 'x'+\nGap ->");
    let chart = sets(&scratch.json("earley chart --scan words -g g.cfg -s 'New York x x'")[0]);
    assert_eq!(chart[1], [""; 0]);
    assert_eq!(
        chart[2],
        [
            "0 2 complete S -> 'New York' Gap . 'x'+",
            "0 2 scan     S -> 'New York' . Gap 'x'+",
            "2 2 predict  Gap -> ."
        ]
    );
    assert_eq!(chart[4], ["0 4 scan     S -> 'New York' Gap 'x'+ ."]);
    assert_has(
        &scratch.out("earley chart -g g.cfg -s 'New York New York'"),
        &["Stopped at position 2"],
    );
}

#[test]
fn cyk_takes_a_grammar_that_is_not_in_normal_form() {
    let line = "earley trace --algorithm cyk -g fixtures/textbook/relative-clause.cfg -s 'the table that lacks a leg hits Jack'";
    let trace = &Scratch::new().json(line)[0];
    assert_eq!(trace["accepted"], true);
    for (start, end, symbol) in [(0, 8, "S"), (0, 6, "NP"), (3, 6, "VP")] {
        assert!(
            trace["cells"]
                .as_array()
                .unwrap()
                .contains(&json!({"start": start, "end": end, "symbols": [symbol]}))
        );
    }
}

#[test]
fn backtracking_stops_at_left_recursion_and_at_its_limit() {
    let scratch = Scratch::new();
    let run = scratch
        .run("earley trace --algorithm top-down -g fixtures/textbook/telephone.cfg -s 'John called Mary'");
    assert_has(&run.out, &["NP -> NP PP", "no-left-recursion"]);
    let run = scratch.run(
        "earley trace --algorithm shift-reduce --max-steps 50 -g fixtures/engine/empty-two-ways.cfg -s 'x x'",
    );
    assert!(
        run.status == 1 && run.out.contains("--max-steps"),
        "{run:?}"
    );
}
