//! Every command and format under a tiny limit. They are read off `--help`, so a new one cannot be forgotten.

use crate::scratch::Scratch;

/// The lines that run each command that has `--timeout`, in each of its formats.
fn every_command_and_format(scratch: &Scratch) -> Vec<String> {
    let help = scratch.out("earley --help");
    // The commands stand in groups, between the line of usage and the options.
    let commands = help
        .lines()
        .take_while(|line| *line != "Options:")
        .filter(|line| line.starts_with("  "))
        .filter_map(|line| line.split_whitespace().next());
    let mut lines = Vec::new();
    for command in commands {
        let help = scratch.run(&format!("earley {command} --help")).out;
        if command == "serve" || !help.contains("--timeout") || !help.contains("--sentence") {
            continue;
        }
        if !help.contains("--format") {
            lines.push(format!("earley {command}"));
            continue;
        }
        let after_format = help.split("--format <FORMAT>").nth(1).unwrap();
        let formats = after_format
            .split("values:")
            .nth(1)
            .unwrap()
            .split(']')
            .next()
            .unwrap();
        let variants: &[&str] = match command {
            "trace" => &[
                "--algorithm top-down",
                "--algorithm left-corner",
                "--algorithm shift-reduce",
                "--algorithm cyk",
            ],
            "parse" => &[
                "",
                "--all",
                "--best",
                "--best=3",
                "--consensus",
                "--partial",
                "--nth 2",
                "--sample 2",
                "--sample 2 --weighted",
            ],
            "count" => &["", "--probability", "--entropy", "--min-probability 0.1"],
            "attachments" => &["--label S", "--label S --min-probability 0"],
            "search" => &["'S < S=part'"],
            "surprisal" => &["", "--next 2"],
            "explain" => &["", "--summary"],
            _ => &[""],
        };
        for format in formats.split(',').map(str::trim) {
            lines.extend(
                variants
                    .iter()
                    .filter(|variant| (format, **variant) != ("svg", "--summary"))
                    .map(|variant| format!("earley {command} --format {format} {variant}")),
            );
        }
    }
    assert!(lines.len() > 70, "{lines:?}");
    lines
}

#[test]
fn every_command_and_format_stops_at_a_tiny_limit() {
    let words = "a ".repeat(120);
    let scratch = Scratch::new()
        .with("g.cfg", "S -> S S [0.5] | 'a' [0.5]")
        .with("g.fcfg", "S[SEM=a] -> S S | 'a'")
        .with("s.txt", &words)
        .with("t.txt", format!("1 : {words}"));
    for line in every_command_and_format(&scratch) {
        let file = if line.starts_with("earley test") {
            "t.txt"
        } else {
            "s.txt"
        };
        let grammar = if line.starts_with("earley meanings") {
            "g.fcfg"
        } else {
            "g.cfg"
        };
        for (limit, reason) in [
            ("--timeout 0.000001", "more time than"),
            ("--max-memory 1K", "more memory than"),
        ] {
            let run = scratch.run(&format!("{line} -g {grammar} {file} {limit}"));
            assert!(
                run.status == 1 && (run.out.contains(reason) || run.err.contains(reason)),
                "{line} {limit}: {run:?}"
            );
            for object in run.out.lines().filter(|_| line.contains("jsonl")) {
                assert_eq!(
                    serde_json::from_str::<serde_json::Value>(object).unwrap()["status"],
                    "limit"
                );
            }
        }
    }
}

/// Here the forest is small and the answer vast, so the limit is passed after parsing or not at all.
#[test]
fn the_work_after_parsing_is_limited_too() {
    let doubling: String = (0..40)
        .map(|level| format!("E{level} -> E{0} E{0}\n", level + 1))
        .collect();
    let long_word = "w".repeat(2000);
    let scratch = Scratch::new()
        .with(
            "one-vast-tree.cfg",
            format!("S -> 'a' E0\n{doubling}E40 ->"),
        )
        .with("list.cfg", format!("S -> S X | X\nX -> '{long_word}'"))
        .with("list.txt", format!("{long_word} ").repeat(5000));
    let mut lines: Vec<String> = [
        "text",
        "brackets",
        "jsonl",
        "dot",
        "svg",
        "latex",
        "derivation",
    ]
    .map(|format| format!("parse --format {format} -g one-vast-tree.cfg -s a --max-memory 5M"))
    .into();
    lines.push("report -g one-vast-tree.cfg -s a --max-memory 5M".to_owned());
    // Each of these would print tens of gigabytes.
    lines.push("parse --format derivation -g list.cfg list.txt --timeout 1".to_owned());
    lines.push("explain --format csv -g list.cfg list.txt --timeout 1".to_owned());
    for line in lines {
        let run = scratch.run(&format!("set -o pipefail; earley {line} | tail -c 200000"));
        assert!(
            run.status == 1 && (run.out + &run.err).contains("than the limit"),
            "{line}: {}",
            run.err
        );
    }
}

#[test]
fn json_that_runs_out_of_time_is_still_json() {
    let scratch = Scratch::new()
        .with("g.cfg", "S -> S S | 'a'")
        .with("s.txt", "a ".repeat(40));
    for command in ["explain", "forest", "chart", "parse --limit 5000"] {
        // Whatever the machine's speed, one of these ends while the answer is being printed.
        for timeout in (0..12).map(|step| 0.001 * 1.7f64.powi(step)) {
            let answer = &scratch.json(&format!(
                "earley {command} -g g.cfg s.txt --timeout {timeout}"
            ))[0];
            assert_eq!(
                answer["status"] == "limit",
                answer.get("error").is_some(),
                "{command}"
            );
        }
    }
}
