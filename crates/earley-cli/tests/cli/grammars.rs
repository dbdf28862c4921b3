//! Errors in grammars, `check`, and the commands that write grammars.

use serde_json::{Value, json};

use crate::scratch::{Scratch, assert_has};

fn error(grammar: &str) -> String {
    Scratch::new()
        .with("g.cfg", grammar)
        .error("earley count -g g.cfg -s a")
}

#[test]
fn all_errors_come_at_once_with_their_lines() {
    assert_has(
        &error("S -> 'a\nS -> 'b'\nS -> (A 'c'\n"),
        &["g.cfg:1:6", "S -> 'a", "g.cfg:3:6", "S -> (A 'c'"],
    );
}

#[test]
fn wrong_weights_are_errors_and_odd_sums_are_notes() {
    let cases = [
        ("S -> 'a' [-0.5]", "negative"),
        ("S -> 'a' [inf]", "finite"),
        ("S -> 'a' [NaN]", "finite"),
        ("S -> 'a' [0.5] | 'a' [0.25]", "different weight"),
        ("S -> 'a' [0.5] | 'b'", "no weight"),
    ];
    cases
        .iter()
        .for_each(|(grammar, cause)| assert_has(&error(grammar), &[cause, "g.cfg:1:"]));
    let run = Scratch::new()
        .with("g.cfg", "S -> 'a' [0.5]")
        .run("earley count -g g.cfg -s a");
    assert!(run.status == 0 && run.err.contains("0.5"), "{run:?}");
}

#[test]
fn grammars_past_the_limits_are_refused() {
    assert_has(
        &error(&format!(
            "S -> {}'a'{}",
            "(".repeat(100_000),
            ")".repeat(100_000)
        )),
        &["100"],
    );
    assert_has(
        &error(&format!(
            "S -> Far\nFar -> {{'a' | 'b'}}* 'a'{}",
            " {'a' | 'b'}".repeat(40)
        )),
        &["Far"],
    );
}

#[test]
fn an_undefined_symbol_is_a_note_with_a_suggestion() {
    let run = Scratch::new()
        .with("g.cfg", "S -> Verb | Vreb | dog\nVerb -> 'go'")
        .run("earley count -g g.cfg -s go");
    assert_eq!((run.status, &*run.out), (0, "1\tgo\n"));
    assert_has(&run.err, &["g.cfg:1:13", "Verb?", "'dog'"]);
}

#[test]
fn check_places_each_fault() {
    let grammar = "S -> A | B | C | S 'x' | E\nA -> 'a' | 'a' | A\nB -> B 'b'\nD -> 'd'\nE ->";
    let scratch = Scratch::new().with("g.cfg", grammar);
    let run = scratch.run("earley check g.cfg --format json");
    let report: Value = serde_json::from_str(&run.out).unwrap();
    let diagnostic =
        |it: &Value| format!("{} {} {}", it["line"], it["severity"], it["code"]).replace('"', "");
    let mut found: Vec<String> = report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(diagnostic)
        .collect();
    found.sort();
    assert_eq!(
        found,
        [
            "1 fault undefined",
            "2 warning cycle",
            "2 warning repeated-rule",
            "3 fault unproductive",
            "4 warning unreachable"
        ]
    );
    assert_eq!(
        [&report["left_recursive"], &report["nullable"]],
        [&json!(["S", "A", "B"]), &json!(["S", "E"])]
    );
    assert_eq!(
        (
            run.status,
            scratch
                .run("earley check fixtures/engine/unit-cycle.cfg")
                .status
        ),
        (1, 0)
    );
}

#[test]
fn a_feature_used_once_is_a_warning_and_a_clash_is_named() {
    let scratch = Scratch::new().with(
        "g.fcfg",
        "S -> N[NUM=?n] V[NUM=?n]\nN[NUM=sg] -> 'he'\nV[NMU=pl] -> 'fly'",
    );
    assert_has(
        &scratch.out("earley check g.fcfg"),
        &["warning", "NMU", "g.fcfg:3:"],
    );
    let line = "-g fixtures/features/agreement.fcfg -s 'he fly'";
    assert_has(
        &scratch.run(&format!("earley count {line}")).err,
        &[
            "S -> NP[AGR=?a] VP[AGR=?a]",
            "\"he\"",
            "\"fly\"",
            "AGR.PER",
            "3",
            "1",
        ],
    );
    for command in ["chart", "trace --algorithm cyk"] {
        assert_has(
            &scratch.error(&format!("earley {command} {line}")),
            &["features"],
        );
    }
}

#[test]
fn an_induced_grammar_loads_whatever_its_labels() {
    let trees = "( (S (`` ``) (PRP$ her) (# #)\n (-LRB- -LRB-) ('' '') (. .)) )\n( (S (PRP$ his)) )\n( (S (PRP$ her)) )";
    let scratch = Scratch::new()
        .with("t.mrg", trees)
        .with("s.txt", "`` her # -LRB- '' .\nhis");
    scratch.out("earley induce t.mrg -o g.pcfg");
    let answers = scratch.json("earley count --probability -g g.pcfg s.txt");
    for (answer, expected) in answers
        .iter()
        .zip([1.0 / 3.0 * (2.0 / 3.0), 2.0 / 3.0 * (1.0 / 3.0)])
    {
        assert!((answer["log_probability"].as_f64().unwrap() - f64::ln(expected)).abs() < 1e-9);
    }
    assert_eq!(answers.len(), 2);
    assert_has(
        &scratch
            .with("bad.mrg", "(S (A a))\n(S (A a)\n")
            .error("earley induce bad.mrg"),
        &["bad.mrg:2"],
    );
}

#[test]
fn generated_sentences_follow_the_seed_and_parse() {
    let scratch = Scratch::new();
    for grammar in [
        "",
        "-g fixtures/features/agreement.fcfg",
        "-g fixtures/manual/telescope.pcfg",
        "-g fixtures/notation/several-words.cfg",
    ] {
        let generate = |seed: u32| {
            scratch.out(&format!(
                "earley generate {grammar} -n 50 --seed {seed} | tee s.txt"
            ))
        };
        assert!(generate(1) == generate(1) && generate(1) != generate(2));
        assert_eq!(
            scratch
                .out(&format!("earley count {grammar} --strict s.txt"))
                .lines()
                .count(),
            50
        );
    }
}

#[test]
fn an_unquoted_word_that_may_be_a_slip_gets_a_note() {
    let notes = |grammar: &str| {
        Scratch::new()
            .with("g.cfg", grammar)
            .run("earley count -g g.cfg")
            .err
    };
    let cases = [
        ("S -> a S | epsilon", "write ε"),
        ("S -> aSb | ab", "spaces between"),
        ("S -> SS | a", "spaces between"),
        ("digit -> 0-9", "no ranges"),
        ("S -> NP VP.\nNP -> we\nVP -> go", "full stop"),
    ];
    cases
        .iter()
        .for_each(|(grammar, advice)| assert_has(&notes(grammar), &["g.cfg:1:", advice]));
    assert_eq!(notes("S -> Sam | USA | x-ray | etc. | I"), "");
}

#[test]
fn a_wrong_head_line_is_an_error_at_its_place() {
    let cases = [
        ("%head", "g.cfg:2:1", "%head takes a label, left or right"),
        ("%head S A left", "g.cfg:2:9", "left or right"),
        ("%head 'a' left A", "g.cfg:2:7", "takes a label"),
        ("%head S left A|", "g.cfg:2:15", "a name on each side"),
        ("%head S left |A", "g.cfg:2:14", "a name on each side"),
        ("%head S left A, B", "g.cfg:2:15", "spaces between them"),
        ("%head S left A[N=sg]", "g.cfg:2:14", "without its features"),
        ("%head S left /[a-z]/", "g.cfg:2:14", "no pattern"),
    ];
    for (line, place, cause) in cases {
        assert_has(&error(&format!("S -> 'a'\n{line}")), &[place, cause]);
    }
}

#[test]
fn head_names_with_no_effect_are_reported() {
    let scratch = Scratch::new().with(
        "g.cfg",
        "%annotation '^'\n%helper '@'\n%head S left Vreb Verb^S @S go 'went' 'go'\nS -> @S\n@S -> Verb^S\nVerb^S -> 'go'",
    );
    assert_has(
        &scratch.out("earley check g.cfg"),
        &[
            "Vreb, which is no label of the grammar; did you mean Verb?",
            "Verb^S, which trees show as Verb",
            "@S, which is a helper",
            "for the word, write 'go'",
            "'went', which is no word of the grammar",
            "'go', which is never a child of S",
            "6 warnings",
        ],
    );
    assert_has(
        &scratch.run("earley count -g g.cfg -s go").err,
        &["did you mean Verb?"],
    );
}

#[test]
fn head_lines_stop_no_command() {
    let scratch = Scratch::new()
        .with("g.cfg", "%head S right A|'b'\nS -> A 'b' [1]\nA -> 'a' [1]")
        .with("s.txt", "a b\n");
    assert_has(
        &scratch.out("earley train -q -g g.cfg s.txt"),
        &["%head S right A|'b'\n"],
    );
    for command in ["chart", "trace --algorithm top-down"] {
        let run = scratch.run(&format!("earley {command} -g g.cfg -s 'a b'"));
        assert_eq!(run.status, 0, "{run:?}");
    }
    let run = scratch.run("earley transform g.cfg --to nltk");
    assert_eq!(run.out, "%start S\nS -> A 'b' [1]\nA -> 'a' [1]\n");
    assert_has(&run.err, &["the %head lines were dropped"]);
}
