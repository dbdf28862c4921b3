//! A batch that is cut short keeps its answers, and `--resume` goes on from them.

use crate::scratch::{Scratch, assert_has};

/// Stops a run with a signal once it has saved some sentences. Its second input is a pipe that never ends, so it cannot finish.
const STOP: &str = r#"
mkfifo more; exec 3<> more
env --default-signal earley "${@:2}" first.txt more 2> notes &
until grep -qs '"by_status":\[[1-9]' out.*.partial.state; do sleep 0.02; done
kill -"$1" $!; wait $! 2> /dev/null; echo $? > status; rm more; echo "Mary saw the dog in the park" > more
"#;

fn stopped(signal: &str, arguments: &str) -> Scratch {
    let first = "I saw the man with the telescope\nI saw xyzzy\n".repeat(300);
    let scratch = Scratch::new()
        .with("stop.sh", STOP)
        .with("first.txt", first)
        .with("g.cfg", earley_study::ENGLISH);
    scratch.out(&format!("bash stop.sh {signal} {arguments} 2> /dev/null"));
    scratch
}

/// The pipe again, with the sentence that it now gives.
const AGAIN: &str = "mv more last; mkfifo more; cat last > more & ";

#[test]
fn a_resumed_run_ends_as_an_unbroken_one() {
    for (signal, command, name) in [
        ("INT", "attachments", "out.csv"),
        ("KILL", "attachments", "out.txt"),
        ("TERM", "count", "out.jsonl"),
        ("KILL", "parse", "out.txt"),
    ] {
        let arguments = format!("{command} -q -g g.cfg -o {name}");
        let scratch = stopped(signal, &arguments);
        if signal == "KILL" {
            scratch.out(&format!("printf 'half a ro' >> {name}.partial"));
        } else {
            assert_eq!(scratch.read("status"), "130\n");
            assert_has(&scratch.read("notes"), &[".partial", "--resume"]);
        }
        scratch.out(&format!(
            "earley {arguments} first.txt more; mv {name} whole"
        ));
        // The unbroken run had no --resume, so it has put the kept answers aside.
        scratch.out(&format!(
            "mv {name}.partial.old {name}.partial; mv {name}.partial.old.state {name}.partial.state"
        ));
        scratch.out(&format!(
            "{AGAIN} earley {arguments} -j 1 --resume first.txt more"
        ));
        assert_eq!(
            scratch.read(name),
            scratch.read("whole"),
            "{command} {name}"
        );
        assert!(
            !scratch
                .list(".")
                .iter()
                .any(|name| name.contains("partial"))
        );
    }
}

#[test]
fn any_change_is_refused_and_the_answers_stay() {
    let changes = [
        ("echo 'I saw Mary' >> first.txt", "", "input has changed"),
        (
            "echo \"Name -> 'xyzzy'\" >> g.cfg",
            "",
            "grammar or the model",
        ),
        ("true", "--case-sensitive", "flags"),
        ("sed -i s/man/men/ out.csv.partial", "", "answers in it"),
        ("echo '{' > out.csv.partial.state", "", "damaged"),
    ];
    for (change, flag, reason) in changes {
        let scratch = stopped("INT", "count -q -g g.cfg -o out.csv");
        scratch.out(&format!("{change}; rm more; mkfifo more"));
        let kept = scratch.read("out.csv.partial");
        assert_has(
            &scratch.error(&format!(
                "earley count -q -g g.cfg -o out.csv --resume {flag} first.txt more"
            )),
            &[reason],
        );
        assert_eq!(scratch.read("out.csv.partial"), kept);
    }
}

#[test]
fn input_that_failed_may_be_mended_but_not_what_was_answered() {
    let good = "I saw Mary\n".repeat(500);
    let scratch = Scratch::new().with("a.txt", format!("{good}bad\0line\n"));
    assert_has(
        &scratch.error("earley count a.txt -o out.csv"),
        &["500 sentences", "zero byte"],
    );
    scratch.out("sed -i '$d; 1s/Mary/John/' a.txt");
    assert_has(
        &scratch.error("earley count a.txt -o out.csv --resume"),
        &["input has changed"],
    );
    scratch.out("sed -i '1s/John/Mary/' a.txt; echo 'Mary laughed' >> a.txt; earley count a.txt -o out.csv --resume");
    assert_eq!(
        scratch.read("out.csv"),
        scratch.out("earley count a.txt --format csv")
    );
}

#[test]
fn what_is_written_only_at_its_end_cannot_be_resumed() {
    let scratch = Scratch::new().with("a.txt", "I saw Mary\n");
    for command in [
        "report -o a.html",
        "forest -o a.svg",
        "explain --summary -o a.csv",
        "count -o -",
    ] {
        assert_has(
            &scratch.error(&format!("earley {command} a.txt --resume")),
            &["--resume needs"],
        );
    }
}

#[test]
fn a_file_of_the_same_name_that_is_not_ours_is_left_alone() {
    let scratch = Scratch::new().with("out.partial", "mine");
    scratch.out("earley count -s 'I saw Mary' -o out");
    assert_eq!(
        [scratch.read("out.partial"), scratch.read("out")],
        ["mine", "1\tI saw Mary\n"]
    );
}
