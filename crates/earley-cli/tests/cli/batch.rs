use serde_json::json;

use crate::scratch::{Scratch, assert_has};

const CATALAN: &str = "-g fixtures/engine/catalan.cfg";

#[test]
fn the_bytes_are_the_same_for_every_number_of_threads() {
    let lines: Vec<String> = (0..600)
        .map(|n| "a ".repeat(1 + n * n % 11) + ["", "", "b"][n % 3])
        .collect();
    let scratch = Scratch::new().with("s.txt", "a ".repeat(70) + "\n" + &lines.join("\n"));
    for command in [
        "count",
        "count --format csv",
        "parse --sample 2",
        "explain --summary",
        "report",
    ] {
        let [one, many] =
            [1, 7].map(|jobs| scratch.run(&format!("earley {command} {CATALAN} -j {jobs} s.txt")));
        assert!(
            one.status == 0 && one.out == many.out && one.err == many.err,
            "{command}"
        );
    }
    let numbers = scratch
        .json(&format!("earley count {CATALAN} -j 7 s.txt"))
        .into_iter()
        .map(|it| it["line"].as_u64());
    assert!(numbers.eq((1..=601).map(Some)));
}

#[test]
fn a_failure_says_where_and_why_and_the_batch_goes_on() {
    let scratch = Scratch::new().with(
        "s.txt",
        "\n# a comment\nbook that that\nbook that flihgt\nbook\n",
    );
    let line = "earley count -g fixtures/textbook/flight.cfg s.txt";
    let [stopped, unknown, parsed] = &scratch.json(line)[..] else {
        panic!()
    };
    assert_eq!(
        [
            &stopped["line"],
            &stopped["file"],
            &stopped["status"],
            &stopped["count"]
        ],
        [&json!(3), &json!("s.txt"), &json!("no-parse"), &json!("0")]
    );
    assert_eq!(
        [&stopped["error"]["position"], &stopped["error"]["expected"]],
        [&json!(2), &json!(["Noun"])]
    );
    assert_eq!(
        [&unknown["status"], &unknown["error"]["unknown"]],
        [&json!("unknown-word"), &json!(["flihgt"])]
    );
    assert_has(
        unknown["error"]["message"].as_str().unwrap(),
        &["did you mean \"flight\""],
    );
    assert_eq!(
        *parsed,
        json!({"line": 5, "file": "s.txt", "sentence": "book", "tokens": ["book"], "offset": 45, "offsets": [[45, 49]], "count": "1", "status": "ok"})
    );
    assert_eq!(
        [line, &format!("{line} --strict")].map(|line| scratch.run(line).status),
        [0, 1]
    );
    assert_eq!(scratch.run(&format!("{line} -q")).err, "");
}

#[test]
fn a_limit_names_its_flag_and_the_next_sentence_is_answered() {
    let scratch = Scratch::new().with("s.txt", "a ".repeat(50_000) + "\na a a\n");
    for flag in ["--max-memory 20M", "--timeout 0.05"] {
        let line = format!("earley count {CATALAN} {flag} s.txt");
        let run = scratch.run(&line);
        assert!(
            run.status == 1 && run.out.starts_with("?\ta a") && run.out.ends_with("\n2\ta a a\n")
        );
        assert_has(&run.err, &["s.txt:1", flag.split(' ').next().unwrap()]);
        let refused = &scratch.json(&line)[0];
        assert_eq!(
            [&refused["status"], &refused["count"]],
            [&json!("limit"), &json!(null)]
        );
    }
}

#[test]
fn a_sentence_nested_200_000_deep_is_counted_printed_and_dropped() {
    let (depth, scratch) = (
        200_000,
        Scratch::new().with("g.cfg", "S -> 'l' S 'r' | 'l' 'r'"),
    );
    let scratch = scratch.with("s.txt", "l ".repeat(depth) + &"r ".repeat(depth));
    assert_eq!(scratch.counts("-g g.cfg s.txt"), "1");
    let tree = "(S l ".repeat(depth - 1) + "(S l r)" + &" r)".repeat(depth - 1);
    assert!(scratch.out("earley parse -g g.cfg s.txt --format brackets") == format!("{tree}\n\n"));
    for command in [
        "parse",
        "parse --format latex",
        "explain",
        "forest --format jsonl",
    ] {
        assert!(
            scratch
                .out(&format!("earley {command} -g g.cfg s.txt"))
                .len()
                > 4 * depth
        );
    }
}

#[test]
fn a_chart_too_large_to_copy_keeps_its_tree_and_its_weights() {
    // Each `Dead` is built and then never used.
    let grammar =
        "S -> S A 'y' [0.5] | S Dead 'y' 'y' [0.25] | 'x' [0.25]\nA -> 'x' [1]\nDead -> 'x' [1]";
    let (times, scratch) = (150_000, Scratch::new().with("g.pcfg", grammar));
    let scratch = scratch.with("s.txt", "x".to_owned() + &" x y".repeat(times));
    let tree = &scratch.json("earley parse -g g.pcfg s.txt")[0]["trees"][0];
    assert!(tree["brackets"] == "(S ".repeat(times) + "(S x)" + &" (A x) y)".repeat(times));
    assert!(
        (tree["log_probability"].as_f64().unwrap() - (times + 2) as f64 * f64::ln(0.5)).abs()
            < 1e-4
    );
}

#[test]
fn the_command_explains_itself() {
    let scratch = Scratch::new();
    assert_has(&scratch.out("earley"), &["earley parse -s"]);
    assert_has(
        &scratch.out("earley --version"),
        &[env!("CARGO_PKG_VERSION")],
    );
    let manual = scratch.out("earley man");
    for command in
        "count parse forest test explain report chart trace check transform induce generate"
            .split(' ')
    {
        assert_has(
            &scratch.out(&format!("earley {command} --help")),
            &[&format!("Example:\n  earley {command}")],
        );
        assert_has(&manual, &[&format!("EARLEY {}", command.to_uppercase())]);
    }
    for shell in ["bash", "zsh", "fish"] {
        assert_has(
            &scratch.out(&format!("earley completions {shell}")),
            &["max-memory"],
        );
    }
}

#[test]
fn the_help_lists_every_command_in_a_group() {
    let scratch = Scratch::new();
    let help = scratch.out("earley --help");
    assert_has(
        &help,
        &["Parse text:\n  attachments ", "Teach parsing:\n  chart "],
    );
    let manual = scratch.out("earley man");
    let commands: Vec<&str> = manual
        .lines()
        .filter_map(|line| line.strip_prefix(".SH \"EARLEY "))
        .collect();
    assert!(commands.len() >= 19);
    for command in commands {
        assert_has(
            &help,
            &[&format!(
                "\n  {} ",
                command.trim_end_matches('"').to_lowercase()
            )],
        );
    }
}

#[test]
fn a_likely_slip_gets_a_hint() {
    let scratch = Scratch::new();
    assert_has(
        &scratch.error("earley parse -s Dogs bark."),
        &["straight double quotes"],
    );
    assert_has(
        &scratch.run("earley count -s 'John saw [NP Mary ]'").err,
        &["--brackets reads those"],
    );
    assert!(
        !scratch
            .run("earley count -s 'John saw [sic] Mary'")
            .err
            .contains("--brackets")
    );
    assert_has(
        &scratch.out("echo '<two> ::= <one><one>\n<one> ::= 0 | 1' | earley check -"),
        &["--notation bnf"],
    );
    assert_has(
        &scratch.error("earley parse -m english --best 2 -s Hello"),
        &["write --best=2"],
    );
    assert_has(
        &scratch.error("earley parse --best -s Hello"),
        &["add -m english"],
    );
    assert_has(
        &scratch.error("earley parse 'Dogs bark.'"),
        &["write -s \"Dogs bark.\""],
    );
    assert_has(
        &scratch.error("earley parse 'my notes.txt'"),
        &["cannot read my notes.txt"],
    );
    let real_text = scratch.run("earley count -s 'Otters swim.' -s 'Herons wade.'");
    assert_eq!(real_text.err.matches("-m english").count(), 1);
    assert_eq!(scratch.run("earley count -s 'The dog barked'").err, "");
    // A file may really have a number for its name.
    let scratch = scratch.with("2", "Dogs bark.\n");
    assert_has(
        &scratch.out("earley parse -m english --best 2 --format brackets"),
        &["(NNS Dogs)"],
    );
}

#[test]
fn a_hint_does_not_hide_the_note_on_a_guessed_encoding() {
    let run = Scratch::new().run(r"printf 'caf\xe9 saw [NP Mary ]\n' | earley count");
    assert_has(&run.err, &["not UTF-8", "--brackets reads those"]);
}
