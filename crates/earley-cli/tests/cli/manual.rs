//! Runs every `console` block of the README and the docs. A page's commands share one folder. A block that opens with
//! `text file=NAME` is a file that the reader is told to save there.

use std::path::{Path, PathBuf};

use crate::scratch::{Scratch, repository};

fn pages() -> Vec<PathBuf> {
    let mut pages = vec![repository().join("README.md")];
    for folder in ["", "tutorials", "guides", "reference", "explanation"] {
        let entries = repository().join("docs").join(folder).read_dir().unwrap();
        let paths = entries.map(|entry| entry.unwrap().path());
        pages.extend(paths.filter(|path| path.extension().is_some_and(|it| it == "md")));
    }
    pages
}

/// Runs a command, and compares what it prints with what the page shows.
fn assert_is_current(scratch: &Scratch, page: &Path, step: &str) {
    let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
    let run = scratch.run(command);
    // Where a note falls among the results is a matter of timing.
    let mut notes = run.err.trim_end().lines().peekable();
    let results: Vec<&str> = shown
        .lines()
        .filter(|line| notes.next_if_eq(line).is_none())
        .collect();
    let is_same = notes.next().is_none() && results.join("\n").trim_end() == run.out.trim_end();
    assert!(
        is_same,
        "{} is out of date:\n$ {command}\n{}{}",
        page.display(),
        run.out,
        run.err
    );
}

#[test]
fn every_transcript_and_picture_is_current() {
    let (mut commands, mut pictures) = (0, Vec::new());
    for page in pages() {
        let (text, mut scratch) = (std::fs::read_to_string(&page).unwrap(), Scratch::new());
        for block in text.split("\n```").skip(1).step_by(2) {
            if let Some((name, content)) = block
                .strip_prefix("text file=")
                .and_then(|rest| rest.split_once('\n'))
            {
                scratch = scratch.with(name, format!("{content}\n"));
            } else if block.starts_with("console") {
                for step in block.split("\n$ ").skip(1) {
                    assert_is_current(&scratch, &page, step);
                    commands += 1;
                }
            }
        }
        for name in scratch.list(".") {
            if let Ok(kept) =
                std::fs::read_to_string(repository().join("docs/pictures").join(&name))
            {
                assert!(
                    kept == scratch.read(&name),
                    "docs/pictures/{name} is out of date: see {}",
                    page.display()
                );
                pictures.push(name);
            }
        }
    }
    pictures.sort();
    pictures.dedup();
    assert_eq!(
        pictures.len(),
        repository()
            .join("docs/pictures")
            .read_dir()
            .unwrap()
            .count()
    );
    assert!(commands > 90);
}

#[test]
fn the_command_reference_names_every_flag() {
    let (scratch, page) = (
        Scratch::new(),
        std::fs::read_to_string(repository().join("docs/reference/commands.md")).unwrap(),
    );
    let script = scratch.out("earley completions bash");
    for flag in script
        .split([' ', '"', ')'])
        .filter(|word| word.starts_with("--") && word.len() > 2)
    {
        assert!(page.contains(flag.trim()), "{flag}");
    }
}

#[test]
fn help_offers_no_flag_that_its_command_refuses() {
    let scratch = Scratch::new()
        .with("g.pcfg", "S -> PP [1]\nPP -> 'a' [1]\n")
        .with("in", "a\n");
    let flags = [
        "--brackets",
        "--tagged",
        "--prose",
        "--scored",
        "--model english",
        "--strict",
        "--case-sensitive",
        "--unknown PP",
        "--column a",
        "--sentence a",
    ];
    let commands = [
        "attachments",
        "search PP",
        "count",
        "parse",
        "forest",
        "test",
        "explain",
        "surprisal",
        "report",
        "chart",
        "trace --algorithm cyk",
        "train",
        "evaluate",
    ];
    for command in commands {
        let help = scratch.out(&format!("earley {command} --help"));
        for flag in flags {
            let grammar = if flag.starts_with("--model") {
                ""
            } else {
                "-g g.pcfg"
            };
            let run = scratch.run(&format!("earley {command} {grammar} {flag} < in"));
            let name = flag.split(' ').next().unwrap();
            let is_refused = run.err.contains("takes no");
            assert_eq!(
                help.contains(&format!("{name} ")),
                !is_refused,
                "{command} {flag}: {}",
                run.err
            );
        }
    }
}
