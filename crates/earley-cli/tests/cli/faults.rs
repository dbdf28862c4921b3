//! Pipes, disks, signals and broken files.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};

use crate::scratch::{Scratch, assert_has, gzip};

/// 40 words of `S -> S S` have more than 10^20 trees.
fn endless() -> String {
    format!(
        "exec earley parse --all --format brackets -g fixtures/engine/catalan.cfg -s '{}'",
        "a ".repeat(40)
    )
}

fn spawn(scratch: &Scratch, line: &str) -> Child {
    scratch
        .command(line)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

#[test]
fn endless_trees_stream_and_a_closed_pipe_ends_them_quietly() {
    let scratch = Scratch::new();
    let mut child = spawn(&scratch, &endless());
    let mut trees = child.stdout.take().unwrap().take(40 << 20);
    assert_eq!(
        std::io::copy(&mut trees, &mut std::io::sink()).unwrap(),
        40 << 20
    );
    if let Ok(status) = std::fs::read_to_string(format!("/proc/{}/status", child.id())) {
        let peak = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))
            .unwrap();
        assert!(peak.trim().parse::<u64>().unwrap() < 30_000, "{peak} kB");
    }
    drop(trees);
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(0), &b""[..])
    );
}

#[test]
fn a_closed_pipe_is_quiet_for_the_commands_that_read_no_sentences() {
    let run = Scratch::new().run("(earley generate -n 100000000; echo $? >&2) | head -1");
    assert_eq!((run.out.lines().count(), &*run.err), (1, "0\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_gives_one_message() {
    let scratch = Scratch::new();
    for command in [
        &*endless(),
        "earley count fixtures/sentences.txt",
        "earley check",
        "earley generate",
        "earley man",
    ] {
        let message = scratch.error(&format!("{command} > /dev/full"));
        assert!(
            message.lines().count() == 1 && message.contains("No space left"),
            "{message}"
        );
    }
    assert_has(
        &scratch.error("earley count fixtures/sentences.txt -o /dev/full"),
        &["/dev/full", "No space left"],
    );
}

#[test]
fn after_an_error_the_old_file_is_whole() {
    let scratch = Scratch::new()
        .with("bad.gz", &gzip(&"I saw Mary\n".repeat(9000))[..200])
        .with("out.txt", "old");
    assert_has(
        &scratch.error("earley count fixtures/sentences.txt bad.gz -o out.txt"),
        &["bad.gz"],
    );
    assert_eq!(scratch.read("out.txt"), "old");
    assert_eq!(
        scratch.list("."),
        [
            "bad.gz",
            "out.txt",
            "out.txt.partial",
            "out.txt.partial.state"
        ]
    );
}

#[test]
#[cfg(target_os = "linux")]
fn after_a_signal_the_old_file_is_whole() {
    for signal in ["INT", "TERM", "KILL"] {
        let scratch = Scratch::new().with("out.txt", "old");
        // A test run in the background inherits Ctrl-C as ignored, and the command would rightly go on.
        let mut child = spawn(
            &scratch,
            "exec env --default-signal earley count -o out.txt",
        );
        // Held open, so that the batch cannot end. The note shows that it is under way.
        let mut input = child.stdin.take().unwrap();
        input.write_all(b"I saw Mary\nI saw xyzzy\n").unwrap();
        assert_has(
            &BufReader::new(child.stderr.as_mut().unwrap())
                .lines()
                .next()
                .unwrap()
                .unwrap(),
            &["xyzzy"],
        );
        scratch.out(&format!("kill -{signal} {}", child.id()));
        assert!(!child.wait().unwrap().success());
        assert_eq!(scratch.read("out.txt"), "old");
        assert!(
            scratch
                .list(".")
                .iter()
                .all(|name| name.starts_with("out.txt")),
            "{signal}"
        );
    }
}

#[test]
fn the_output_never_replaces_an_input() {
    let scratch = Scratch::new()
        .with("g.cfg", "S -> 'a'")
        .with("s.txt", "a")
        .with("t.mrg", "(S a)");
    scratch.out("ln -s s.txt soft.txt && ln s.txt hard.txt");
    let outputs = ["s.txt", "./s.txt", "soft.txt", "hard.txt", "g.cfg"]
        .map(|it| format!("count -g g.cfg s.txt -o {it}"));
    let others = [
        "count -g g.cfg -o s.txt < s.txt",
        "transform --to cnf g.cfg -o g.cfg",
        "induce t.mrg -o t.mrg",
    ];
    for arguments in outputs.iter().map(String::as_str).chain(others) {
        assert_has(
            &scratch.error(&format!("earley {arguments}")),
            &["is one of the inputs"],
        );
    }
    assert_eq!(
        ["g.cfg", "s.txt", "t.mrg"].map(|name| scratch.read(name)),
        ["S -> 'a'", "a", "(S a)"]
    );
}

#[test]
fn the_output_may_be_standard_output_or_a_named_pipe() {
    let (scratch, line) = (Scratch::new(), "earley count -s 'I saw Mary' -o");
    assert_eq!(
        scratch.out(&format!("{line} /dev/stdout")),
        "1\tI saw Mary\n"
    );
    assert_eq!(
        scratch.out(&format!(
            "mkfifo pipe; {line} pipe & cat pipe; wait $! && test -p pipe"
        )),
        "1\tI saw Mary\n"
    );
}

#[test]
fn a_file_that_breaks_off_is_named() {
    let whole = gzip(&"I saw Mary\n".repeat(100));
    for length in [5, whole.len() / 2, whole.len() - 1] {
        assert_has(
            &Scratch::new()
                .with("cut.gz", &whole[..length])
                .error("earley count cut.gz"),
            &["cut.gz"],
        );
    }
    let scratch = Scratch::new().with("late.txt", "I saw Mary\n".repeat(20_000) + "\0\0\0\0");
    assert_has(&scratch.error("earley count late.txt"), &["late.txt"]);
    assert_has(
        &scratch.error("earley count fixtures/sentences.txt missing.txt"),
        &["missing.txt"],
    );
}

#[test]
fn a_program_that_writes_one_sentence_gets_its_answer() {
    let scratch = Scratch::new();
    let mut child = spawn(&scratch, "exec earley count -g fixtures/engine/catalan.cfg");
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (sentence, count) in [("a", 1), ("a a a", 2), ("a a a a", 5)] {
        writeln!(child.stdin.as_mut().unwrap(), "{sentence}").unwrap();
        assert_eq!(
            answers.next().unwrap().unwrap(),
            format!("{count}\t{sentence}")
        );
    }
    assert!(child.wait().unwrap().success());
}
