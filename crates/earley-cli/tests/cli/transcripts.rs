//! Runs the cases in `checks/fixtures/transcripts`.
//!
//! A case starts with `=== name`, and has a folder of its own. In it, `--- name` starts a file, and `$ command` runs
//! in bash. The lines after a command are its standard output, in which any white space is as good as any other.
//! Its exit status must be 0, unless a last line such as `[exit 2]` says otherwise. That of a pipeline is its last
//! command's, so a `grep -c` that counts nothing has `[exit 1]`.

use crate::scratch::{Scratch, repository};

/// What is wrong with a case, if anything.
fn differences(case: &str) -> Vec<String> {
    let mut steps: Vec<(&str, String)> = Vec::new();
    for line in case.lines() {
        if line.starts_with("--- ") || line.starts_with("$ ") {
            steps.push((line, String::new()));
        } else if let Some((_, body)) = steps.last_mut() {
            body.extend([line, "\n"]);
        }
    }
    let name = case.lines().next().unwrap();
    assert!(
        steps.iter().any(|(head, _)| head.starts_with("$ ")),
        "{name} runs nothing"
    );
    let mut scratch = Scratch::new();
    let mut found = Vec::new();
    for (head, body) in steps {
        if let Some(file) = head.strip_prefix("--- ") {
            scratch = scratch.with(file, body);
            continue;
        }
        let mut command = scratch.command(&head[2..]);
        command.env("DATA", std::env::var_os("EARLEY_DATA").unwrap_or_default());
        let output = command.output().unwrap();
        let [out, err] =
            [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        let got = match output.status.code() {
            Some(0) => out.into_owned(),
            other => format!("{out}\n[exit {}]\n", other.unwrap_or(-1)),
        };
        if !got.split_whitespace().eq(body.split_whitespace()) || err.contains("panicked") {
            found.push(format!("{name}\n{head}\nright:\n{body}got:\n{got}{err}"));
        }
    }
    found
}

/// Whether a case needs the public data or Python, which `.ci/run` has and a fresh machine may not.
fn needs_more(case: &str) -> bool {
    case.contains("$DATA") || case.contains("python3")
}

fn run(file: &str) {
    run_some(file, |case| !needs_more(case));
}

fn run_some(file: &str, is_wanted: impl Fn(&str) -> bool) {
    let text = std::fs::read_to_string(repository().join("checks/fixtures/transcripts").join(file))
        .unwrap();
    let found: Vec<String> = format!("\n{text}")
        .split("\n=== ")
        .skip(1)
        .filter(|case| is_wanted(case))
        .flat_map(differences)
        .collect();
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn faults() {
    run("faults.txt");
}

#[test]
#[cfg(target_os = "linux")]
fn edges() {
    run("edges.txt");
}

#[test]
fn treebanks() {
    run("treebanks.txt");
}

#[test]
fn notations() {
    run("notations.txt");
}

#[test]
fn writing() {
    run("writing.txt");
}

#[test]
fn words() {
    run("words.txt");
}

#[test]
fn meanings() {
    run("meanings.txt");
}

#[test]
#[cfg(target_os = "linux")]
fn cutting() {
    run("cutting.txt");
}

#[test]
fn prose() {
    run("prose.txt");
}

#[test]
#[ignore = "needs the public data in $EARLEY_DATA"]
fn prose_with_public_data() {
    run_some("prose.txt", needs_more);
}

#[test]
#[cfg(target_os = "linux")]
fn models() {
    run("models.txt");
}

#[test]
#[cfg(target_os = "linux")]
fn readings() {
    run("readings.txt");
}

#[test]
#[ignore = "needs Python"]
fn readings_with_public_data() {
    run_some("readings.txt", needs_more);
}

#[test]
#[cfg(target_os = "linux")]
fn text() {
    run("text.txt");
}

#[test]
#[ignore = "needs Python, and the public data in $EARLEY_DATA"]
fn text_with_public_data() {
    run_some("text.txt", needs_more);
}

#[test]
#[cfg(target_os = "linux")]
fn english() {
    run("english.txt");
}

#[test]
#[cfg(target_os = "linux")]
fn search() {
    run("search.txt");
}

#[test]
#[ignore = "needs Python"]
fn search_with_public_data() {
    run_some("search.txt", needs_more);
}

#[test]
fn scores() {
    run("scores.txt");
}

#[test]
fn attachments() {
    run("attachments.txt");
}

#[test]
#[cfg(target_os = "linux")]
fn readers() {
    run("readers.txt");
}

#[test]
#[ignore = "needs the public data in $EARLEY_DATA, and Python"]
fn readers_with_public_data() {
    run_some("readers.txt", needs_more);
}
