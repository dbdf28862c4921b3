use crate::scratch::{Scratch, assert_has};

#[test]
fn every_fixture_passes_as_written_and_as_plain_rules() {
    let (scratch, mut grammars) = (Scratch::new(), 0);
    for folder in
        ["engine", "textbook", "notation", "features"].map(|name| format!("fixtures/{name}"))
    {
        for name in scratch
            .list(&folder)
            .iter()
            .filter(|name| !name.ends_with(".txt"))
        {
            let cases = format!("{folder}/{}.txt", name.split('.').next().unwrap());
            assert_has(
                &scratch.out(&format!("earley test -g {folder}/{name} {cases}")),
                &[" passed, 0 failed"],
            );
            grammars += 1;
            // Helper rules for `*` and `+` may change a count, but never whether there is a parse.
            if !name.ends_with(".fcfg") {
                scratch.out(&format!(
                    "earley transform --to nltk {folder}/{name} -o plain.cfg"
                ));
                for case in scratch.json(&format!("earley test -g plain.cfg {cases}")) {
                    assert_eq!(
                        case["count"] == "0",
                        case["expected"] == "0",
                        "{name}: {case}"
                    );
                }
            }
        }
    }
    assert!(grammars >= 39);
}

#[test]
fn a_mismatch_is_shown_and_fails() {
    let run = Scratch::new()
        .with("t.txt", "# note\n2: a a a\n3 : a a\nnonsense\n")
        .run("earley test -g fixtures/engine/catalan.cfg t.txt");
    assert_has(
        &run.out,
        &[
            "t.txt:3: expected 3, got 1: a a\n",
            "t.txt:4: expected a parse, got 0: nonsense",
            "1 passed, 2 failed\n",
        ],
    );
    assert_eq!(run.status, 1);
}

#[test]
fn the_built_in_grammar_shows_each_kind_of_ambiguity() {
    let sentences = [
        "I saw the man with the telescope",
        "old men and women like dogs",
        "I saw the toy car factory",
        "flying planes can be dangerous",
    ];
    assert_eq!(
        Scratch::new()
            .with("s.txt", sentences.join("\n"))
            .counts("s.txt"),
        "2 2 2 2"
    );
    assert_has(
        &Scratch::new().out("earley check"),
        &["0 faults, 0 warnings"],
    );
}
