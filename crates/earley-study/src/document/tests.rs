use super::{Document, DocumentOptions, Passage, TextFormat};
use crate::{Lines, Model, Options, Study};

fn study() -> Study {
    Study::from_model(&Model::english(), &Options::new()).unwrap()
}

fn read(name: &str, text: &str) -> std::io::Result<Vec<Passage>> {
    let options = DocumentOptions::new().file_name(name).prose(true);
    Document::new(Lines::new(text.as_bytes(), None)?, &study(), &options)?.collect()
}

fn texts(name: &str, text: &str) -> Vec<String> {
    read(name, text)
        .unwrap()
        .iter()
        .map(|passage| passage.text().to_owned())
        .collect()
}

/// What stands in the file at the offsets of each token.
fn typed(name: &str, text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let offsets = read(name, text)
        .unwrap()
        .into_iter()
        .flat_map(|passage| study().offsets(&passage));
    offsets
        .map(|place| String::from_iter(&characters[place]))
        .collect::<Vec<_>>()
        .join("|")
}

const SAME_TEXT: [(&str, &str); 7] = [
    (
        "a.txt",
        "Zoë & I \u{1b}[01;31m\u{1b}[Ksaw\u{1b}[m the man. He left.",
    ),
    ("a.md", "-\u{a0}Zoë & I `saw\nthe` man.\n-\u{a0}He left."),
    ("a.txt", "Zoë & I _saw_ the\r\nman.[1] He left.\r\n"),
    (
        "a.md",
        "---\ntitle: No\n---\n\n> Zoë &amp; I **saw** [the\n> man](x).[^1] He `left`.\n\n```\nno()\n```\n![No](x)",
    ),
    (
        "a.txt",
        "<!DOCTYPE html><title>No</title><script>a<b</script><nav><p>No</nav>\n<p>Zo&euml; &amp; I <b>saw</b>\nthe man.<sup><a>[1]</a></sup> He<br>left.<!-- <p>No --><pre><code>no()</code></pre>",
    ),
    (
        "a",
        "1\n00:00:01,000 --> 00:00:02,000\nANN: Zoë & I <i>saw</i>\n\n2\n00:00:02,000 --> 00:00:03,000\n{\\an8}the man.\n- [sighs] He left.\n",
    ),
    (
        "a",
        "WEBVTT\nKind: captions\n\nNOTE no\nno\n\nfirst\n00:01.000 --> 00:02.000 align:start\n<v Ann>Zoë &amp; I saw\n\n00:02.000 --> 00:03.000\nZoë &amp; I saw\nthe<00:00:02.500><c> man.</c> He left.\n",
    ),
];

#[test]
fn each_format_gives_the_same_tokens_and_offsets_that_point_at_them() {
    for (name, text) in SAME_TEXT {
        let passages = read(name, text).unwrap();
        let tokens = |passage| {
            study()
                .parse_passage(passage)
                .tokens()
                .iter()
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(
            passages.iter().map(tokens).collect::<Vec<_>>(),
            ["Zoë & I saw the man .", "He left ."],
            "{text}"
        );
        let found = typed(name, text)
            .replace("&amp;", "&")
            .replace("&euml;", "ë");
        assert_eq!(found, "Zoë|&|I|saw|the|man|.|He|left|.", "{text}");
    }
}

#[test]
fn a_sentence_has_the_line_and_the_time_at_which_it_starts() {
    let passages = read("a", SAME_TEXT[5].1).unwrap();
    let found: Vec<_> = passages
        .iter()
        .map(|it| (it.line(), it.columns().next().unwrap().1))
        .collect();
    assert_eq!(found, [(3, "00:00:01,000"), (8, "00:00:02,000")]);
    let passages = read("a", SAME_TEXT[4].1).unwrap();
    assert_eq!([passages[0].line(), passages[1].line()], [2, 3]);
}

#[test]
fn a_file_of_many_chunks_reads_as_its_parts_do() {
    let parts = [
        (
            "a.html",
            "<p>Café <b\n>one</b>\ntwo.</p><script>\n<p>No\n</script><!--\n<p>No\n-->\n",
        ),
        ("a.md", "Café *one*\ntwo.\n\n```\nno\n\nno\n```\n\n"),
    ];
    for (name, part) in parts {
        let passages = read(name, &part.repeat(30_000)).unwrap();
        assert_eq!(passages.len(), 30_000);
        for (number, passage) in passages.iter().enumerate() {
            let place = (
                1 + number * part.lines().count(),
                number * part.chars().count() + part.find('C').unwrap(),
            );
            assert_eq!(
                (passage.text(), (passage.line(), passage.offset())),
                ("Café one two.", place)
            );
        }
    }
}

#[test]
fn markup_neither_hides_text_nor_becomes_words() {
    let cases = [
        (
            "a.md",
            "A <style> tag or a Vec<T> is here. It costs $5-$6.",
            "A tag or a Vec is here.|It costs $5-$6.",
        ),
        (
            "a.md",
            "::: {.note}\nHi.\n:::\n\n$$\nx = y\n$$\n\n> [!NOTE]\n> Go.",
            "Hi.|Go.",
        ),
        (
            "a.html",
            "<p>We saw <foo>big</foo> <input hidden> dogs at 10<sup>6</sup> m.",
            "We saw big dogs at 10^6 m.",
        ),
        (
            "a.html",
            "<p hidden>No<p>Yes.<div style='display: none'><div>No</div>No</div><a>A</a><a>dog</a>",
            "Yes.|A dog",
        ),
        (
            "a.html",
            "<pre><span>def</span> f()</pre><pre class='code'>f()</pre><pre>A verse.</pre>",
            "A verse.",
        ),
        (
            "a.srt",
            "00:01,0 --> 00:02,0\nI LOVE ONE THING: GOLD.\n>> ANN: NO.\n♪ La la ♪\nOK: we go.",
            "I LOVE ONE THING: GOLD.|NO.|La la|OK: we go.",
        ),
    ];
    for (name, text, expected) in cases {
        assert_eq!(texts(name, text).join("|"), expected);
    }
}

#[test]
fn deep_nesting_takes_no_stack() {
    assert_eq!(
        texts("a.html", &("<div><i>".repeat(200_000) + "Deep.")),
        ["Deep."]
    );
    assert_eq!(texts("a.md", &(">".repeat(200_000) + " Deep.")), ["Deep."]);
}

#[test]
fn only_a_real_header_of_project_gutenberg_is_skipped() {
    let book = "The Project Gutenberg eBook of Voles\n\nTerms.\n*** START OF THE PROJECT GUTENBERG EBOOK\nVOLES ***\nThey dig.\n\nEnd of Project Gutenberg's Voles\n\nMore terms.\n";
    assert_eq!(texts("a.txt", &book.repeat(2)), ["They dig.", "They dig."]);
    assert_eq!(
        texts("a.txt", "Project Gutenberg is old.\nIt is free."),
        ["Project Gutenberg is old.", "It is free."]
    );
}

#[test]
fn what_is_not_read_is_named_unless_the_user_calls_it_text() {
    let files = [
        ("<TEI xmlns='x'><p>A.</p></TEI>", "TEI"),
        ("<doc id='1'>\nA.\n</doc>", "XML"),
        ("*MOT:\tput it down .", "CHAT"),
        ("{\"text\": \"A.\"}", "JSON"),
        ("[\n  \"A.\"\n]", "JSON"),
        ("( (S (NP (NN A))))", "treebank"),
        ("id;text\n1;Well, go.", "table"),
        ("1\tGo away.\n2\tStay.\n3\tWait.", "table"),
    ];
    for (text, name) in files {
        assert!(
            read("a.txt", text).unwrap_err().to_string().contains(name),
            "{text}"
        );
        let options = DocumentOptions::new().format(Some(TextFormat::Text));
        let mut document = Document::new(
            Lines::new(text.as_bytes(), None).unwrap(),
            &study(),
            &options,
        )
        .unwrap();
        assert_eq!(
            document.next().unwrap().unwrap().text(),
            text.lines().next().unwrap()
        );
    }
}

#[test]
fn ordinary_text_is_not_taken_for_those() {
    let files = [
        "Yes, sir\nNo, sir",
        "1.\tGo\n2.\tStay\n3.\tWait",
        "\tGo.\n\tStay.\n\tWait.",
        "<3 you",
        "(A) (B) Go.",
        "[NP The dog ] ran.",
        "About 1,000 came\nand 2,000 left",
    ];
    for text in files {
        assert!(!texts("a.txt", text).is_empty(), "{text}");
    }
}

#[test]
fn a_broken_line_of_conllu_is_an_error() {
    let error = read("a.conllu", "# text = Go\n1 Go go VERB VB _ 0 root _ _\n").unwrap_err();
    assert!(error.to_string().starts_with("line 2 is not CoNLL-U"));
}
