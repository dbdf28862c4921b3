//! Sentences as people write and save them.

use serde_json::json;

use crate::scratch::{Scratch, assert_has, gzip};

const GRAMMAR: &str = "S -> Name 'saw' Name | Name \"'s\" 'café' | Name 'does' \"n't\"\nName -> 'José' | 'US' | Us\nUs -> 'us'";

fn scratch() -> Scratch {
    Scratch::new().with("g.cfg", GRAMMAR)
}

#[test]
fn tokens_follow_the_grammar() {
    let cases = [
        ("José saw us.", json!(["José", "saw", "us"])),
        ("José’s cafe\u{301}!", json!(["José", "’s", "cafe\u{301}"])),
        ("JOSÉ\u{a0}doesn't ?", json!(["JOSÉ", "does", "n't"])),
    ];
    for (sentence, tokens) in cases {
        let answer = &scratch()
            .with("s.txt", sentence)
            .json("earley count -g g.cfg s.txt")[0];
        assert_eq!(
            [&answer["tokens"], &answer["count"]],
            [&tokens, &json!("1")]
        );
    }
    assert_eq!(
        scratch().counts("-g g.cfg --tokens whitespace -s 'us saw us.' -s 'us saw us'"),
        "0 1"
    );
    assert_eq!(
        scratch().counts("-g fixtures/engine/catalan.cfg --tokens chars -s 'aa aa'"),
        "5"
    );
    let dot = Scratch::new().with("g.cfg", "S -> 'dogs' 'bark' '.'");
    assert_eq!(dot.counts("-g g.cfg -s 'dogs bark.' -s 'dogs bark'"), "1 0");
}

#[test]
fn a_known_spelling_matches_only_itself_and_no_other_doubles_a_tree() {
    let trees = scratch().out("earley parse --format brackets -g g.cfg -s 'US saw us'");
    assert_eq!(trees, "(S (Name US) saw (Name (Us us)))\n\n");
    assert_eq!(scratch().counts("-g g.cfg -s 'Us SAW josé'"), "2");
    assert_eq!(
        scratch().counts("-g g.cfg --case-sensitive -s 'us SAW us'"),
        "0"
    );
    assert_eq!(
        Scratch::new()
            .with("g.cfg", "S -> N\nN -> 'US' | 'us'")
            .counts("-g g.cfg -s Us"),
        "1"
    );
}

#[test]
fn tags_and_unknown_words_stand_for_parts_of_speech() {
    let line = "earley parse --format brackets -g fixtures/textbook/flight.cfg";
    let tree = "(S (VP (Verb cancel) (NP (Det that) (NOM (Noun 1/2)))))\n\n";
    assert_eq!(
        scratch().out(&format!("{line} --tagged -s 'cancel/Verb that 1/2/Noun'")),
        tree
    );
    assert_eq!(
        scratch().out(&format!("{line} --unknown Noun,Verb -s 'cancel that 1/2'")),
        tree
    );
    assert_has(
        &scratch().error(&format!("{line} --unknown Nuon -s book")),
        &["Nuon"],
    );
}

#[test]
fn files_are_read_however_they_were_saved() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    };
    let latin1 = |text: &str| text.chars().map(|letter| letter as u8).collect();
    type Form<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let forms: [Form<'_>; 8] = [
        &|text| format!("\u{feff}{text}").into(),
        &|text| utf16(text, u16::to_le_bytes),
        &|text| utf16(text, u16::to_be_bytes),
        &latin1,
        &|text| text.replace('\n', "\r\n").into(),
        &|text| text.replace('\n', "\r").into(),
        &|text| text.replacen(' ', "\t", 1).replace(' ', "\u{a0}").into(),
        &|text| text.split_inclusive('\n').flat_map(gzip).collect(),
    ];
    for (number, form) in forms.iter().enumerate() {
        let scratch = Scratch::new()
            .with("g.cfg", form(GRAMMAR))
            .with("s.txt", form("José saw us\nus saw\nJosé's café"));
        assert_eq!(scratch.counts("-g g.cfg s.txt"), "1 0 1", "form {number}");
    }
    let scratch = scratch().with("s.txt", latin1("José saw us"));
    assert_has(
        &scratch.run("earley count -g g.cfg s.txt").err,
        &["windows-1252", "--encoding"],
    );
    assert_eq!(scratch.counts("-g g.cfg --encoding koi8-r s.txt"), "0");
}

#[test]
fn a_column_of_a_table_keeps_its_neighbours() {
    for separator in [",", ";", "\t"] {
        let table = "A title\n\nid|text|note\n=1+1|\"José saw\nus\"|\"a \"\"b\"\"\"\n2|@us|-3\n"
            .replace('|', separator);
        let out = scratch()
            .with("t.csv", table)
            .out("earley count -q -g g.cfg --column text t.csv -o out.csv && cat out.csv");
        let rows: Vec<csv::StringRecord> = csv::Reader::from_reader(out.as_bytes())
            .records()
            .map(Result::unwrap)
            .collect();
        assert!(
            out.starts_with("file,line,sentence,count,status,message,id,note\n"),
            "{out}"
        );
        assert_eq!(
            rows[0],
            vec![
                "t.csv",
                "4",
                "José saw\nus",
                "1",
                "ok",
                "",
                "'=1+1",
                "a \"b\""
            ]
        );
        assert_eq!([&rows[1][2], &rows[1][3], &rows[1][7]], ["'@us", "0", "-3"]);
    }
    let message = scratch()
        .with("t.csv", "id,text\n1,us")
        .error("earley count --column txt t.csv");
    assert_has(&message, &["txt", "id, text"]);
}

#[test]
fn the_wrong_kind_of_file_gets_one_clear_message() {
    let scratch = scratch()
        .with("s.txt", "José saw us\n")
        .with("empty.cfg", "# nothing\n")
        .with("a.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    let cases = [
        ("-g a.png s.txt", "binary"),
        ("-g g.cfg a.png", "binary"),
        ("-g fixtures s.txt", "folder"),
        ("-g g.cfg fixtures/pickles", "no text files"),
        ("-g empty.cfg s.txt", "empty"),
        ("-g s.txt g.cfg", "wrong way round"),
        ("g.cfg s.txt", "looks like a grammar"),
    ];
    for (arguments, cause) in cases {
        let message = scratch.error(&format!("earley count {arguments}"));
        assert!(
            message.lines().count() == 1 && message.contains(cause),
            "{arguments}: {message}"
        );
    }
}

#[test]
fn a_hash_starts_a_comment_unless_it_is_a_word() {
    let scratch = Scratch::new().with("s.txt", "# a\na\n");
    assert_eq!(scratch.counts("-g fixtures/engine/catalan.cfg s.txt"), "1");
    assert_eq!(
        scratch
            .with("g.cfg", "S -> '#' 'a'")
            .counts("-g g.cfg s.txt"),
        "1 0"
    );
}

#[test]
fn marks_constrain_and_bad_marks_are_refused() {
    let line = "-g fixtures/textbook/telephone.cfg --brackets -s";
    let scratch = Scratch::new();
    for (marked, count) in [
        ("[ Mary from Denver ] from Denver", "2"),
        ("[NP [ Mary from Denver ] from Denver ]", "1"),
        ("[VP Mary from Denver ]", "0"),
    ] {
        assert_eq!(
            scratch.counts(&format!("{line} 'John called {marked}'")),
            count
        );
    }
    for (marked, cause) in [
        ("[ Mary", "never closed"),
        ("Mary ]", "closes nothing"),
        ("[XP Mary ]", "no label XP"),
        ("[NP Mary [PP from ]NP Denver ]PP", "cross"),
    ] {
        let run = scratch.run(&format!("earley count {line} 'John called {marked}'"));
        assert!(run.status == 1 && run.err.contains(cause), "{run:?}");
    }
}

#[test]
fn punctuation_may_touch_a_closing_mark_even_where_it_is_a_label() {
    let grammar = "S -> NP <,> NP <.>\nNP -> 'we'\n<,> -> ','\n<.> -> '.'";
    let scratch = Scratch::new().with("g.cfg", grammar);
    let counts = scratch.counts("-g g.cfg --brackets -s '[NP we ], [ we].' -s 'we, we [. . ].'");
    assert_eq!(counts, "1 1");
}

#[test]
fn a_mark_that_forbids_a_phrase_ends_no_sentence() {
    let sentence = "John called [! Mary from Denver ]";
    assert_eq!(
        Scratch::new().out(&format!("earley count --prose --brackets -s '{sentence}'")),
        format!("1\t{sentence}\n")
    );
}
