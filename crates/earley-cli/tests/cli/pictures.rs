use roxmltree::Document;

use crate::scratch::{Scratch, assert_has};

const DENVER: &str =
    "-g fixtures/textbook/telephone.cfg -s 'John called Mary from Denver from Denver'";

fn texts(svg: &str, class: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let chosen = document
        .descendants()
        .filter(|it| it.has_tag_name("text") && it.attribute("class") == Some(class));
    chosen.map(|it| it.text().unwrap().to_owned()).collect()
}

#[test]
fn awkward_words_stay_text() {
    let words = r#"" \ <b> &amp; ( ) \N | , 猫"#;
    let scratch = Scratch::new().with("s.txt", words);
    for command in ["parse", "forest", "chart"] {
        let svg = scratch.out(&format!(
            "earley {command} -g fixtures/engine/awkward-words.cfg s.txt --format svg"
        ));
        assert_eq!(texts(&svg, "word").join(" "), words);
    }
}

#[test]
fn control_characters_never_come_out_raw() {
    let scratch = Scratch::new()
        .with(
            "g.cfg",
            "S -> <\u{7}> | <\u{7}> S\n<\u{7}> -> 'a\u{1b}[2J\u{9b}\u{ffff}'",
        )
        .with("s.txt", "a\u{1b}[2J\u{9b}\u{ffff}\n");
    let commands = [
        ("count", "text jsonl csv"),
        ("parse", "text brackets jsonl dot svg latex derivation"),
        ("forest", "dot svg jsonl"),
        ("explain", "text jsonl csv"),
        ("chart", "text jsonl dot svg"),
        ("trace --algorithm top-down", "text jsonl"),
        ("report", "html"),
    ];
    for (command, format) in commands
        .iter()
        .flat_map(|(command, formats)| formats.split(' ').map(move |it| (command, it)))
    {
        let out = scratch.out(&format!(
            "earley {command} -g g.cfg s.txt --format {format}"
        ));
        assert!(
            out.contains("2J") && !out.contains(['\u{7}', '\u{1b}', '\u{9b}']),
            "{command} {format}"
        );
        assert!(format != "svg" || texts(&out, "word").len() == 1);
    }
    assert!(!scratch.run("earley count s.txt").err.contains('\u{1b}'));
}

#[test]
fn markers_give_the_trees_through_each_analysis() {
    let svg = Scratch::new().out(&format!("earley forest {DENVER} --format svg"));
    let mut markers = texts(&svg, "marker");
    markers.sort();
    // The top VP splits its 5 trees as 2, 1 and 2. An inner VP and an NP are each in 2 trees, and split 1 and 1.
    assert_eq!(markers.concat(), "1111122");
    assert_eq!(
        texts(&svg, "caption"),
        ["John called Mary from Denver from Denver: 5 trees"]
    );
}

#[test]
fn a_large_forest_is_refused_with_ways_out_that_work() {
    let scratch = Scratch::new();
    let line = format!(
        "earley forest -g fixtures/engine/catalan.cfg --format svg -s '{}'",
        "a ".repeat(20)
    );
    let run = scratch.run(&line);
    // 20 words, 210 constituents, and a marker for each of the 1,330 splits but the 19 that have no rival.
    assert_has(
        &run.err,
        &["1541", "--span", "--ambiguous-only", "--max-nodes"],
    );
    assert_eq!((run.status, &*run.out), (1, ""));
    assert_eq!(
        texts(&scratch.out(&format!("{line} --span 2:5")), "label").len(),
        6
    );
    assert_eq!(
        texts(&scratch.out(&format!("{line} --max-nodes 1541")), "label").len(),
        210
    );
}

#[test]
fn the_ways_out_fit_the_grammar_and_the_flags_in_use() {
    let scratch = Scratch::new().with("g.pcfg", "S -> S S [0.5] | 'a' [0.5]");
    let refusal = |flags: &str| {
        scratch
            .run(&format!("earley forest --max-nodes 2 {flags}"))
            .err
    };
    let folded = refusal("-s 'I saw Mary in Paris' --ambiguous-only");
    assert!(
        folded.contains("--span")
            && !folded.contains("--ambiguous-only")
            && !folded.contains("--min-probability")
    );
    let part = refusal("-g g.pcfg -s 'a a a' --span 0:2");
    assert!(
        part.contains("--min-probability")
            && part.contains("--ambiguous-only")
            && part.contains("a smaller part")
    );
}

#[test]
fn twins_are_drawn_as_one_and_kept_apart_in_json() {
    let grammar = "%annotation '^'\nS -> A^1 'b' [0.2] | A^2 'b' [0.4] | 'a' 'b' [0.2]\nA^1 -> 'a' [1]\nA^2 -> 'a' [1]";
    let scratch = Scratch::new().with("g.pcfg", grammar);
    let svg = scratch.out("earley forest -g g.pcfg -s 'a b' --format svg");
    assert_eq!(texts(&svg, "label"), ["A", "S"]);
    let mut markers = texts(&svg, "marker");
    markers.sort();
    assert_eq!(markers, ["25%", "75%"]);
    let forest = &scratch.json("earley forest -g g.pcfg -s 'a b'")[0]["forest"];
    let nodes = forest["nodes"].as_array().unwrap();
    assert_eq!(nodes.iter().filter(|node| node["label"] == "A").count(), 2);
}

#[test]
fn folding_leaves_the_choice_and_three_triangles() {
    let svg = Scratch::new()
        .out("earley forest -s 'the man saw a dog with a stick' --ambiguous-only --format svg");
    assert_eq!(
        (
            svg.matches("class=\"folded\"").count(),
            texts(&svg, "marker").len()
        ),
        (3, 2)
    );
}

#[test]
fn the_highlight_is_the_tree_that_parse_numbers() {
    let weighted = "S -> S S [0.1] | 'a' S [0.3] | S 'a' [0.2] | 'a' [0.4]";
    let scratch = Scratch::new().with("g.pcfg", weighted);
    for (input, number) in [DENVER, "-g g.pcfg -s 'a a a'"]
        .into_iter()
        .flat_map(|input| (1..=5).map(move |number| (input, number)))
    {
        let forest =
            &scratch.json(&format!("earley forest {input} --highlight {number}"))[0]["forest"];
        fn brackets(nodes: &serde_json::Value, id: &serde_json::Value) -> String {
            let node = &nodes[id.as_u64().unwrap() as usize];
            let label = node["label"].as_str().unwrap();
            let marked = node["analyses"]
                .as_array()
                .unwrap()
                .iter()
                .find(|it| it["highlighted"] == true);
            marked.map_or(label.to_owned(), |it| {
                let children: Vec<_> = it["children"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|id| brackets(nodes, id))
                    .collect();
                format!("({label} {})", children.join(" "))
            })
        }
        let tree = scratch.out(&format!(
            "earley parse {input} --format brackets --nth {number}"
        ));
        assert_eq!(brackets(&forest["nodes"], &forest["roots"][0]), tree.trim());
    }
}

#[test]
fn pictures_go_to_one_file_or_to_one_each() {
    let scratch = Scratch::new().with("s.txt", "I saw Mary\n\nI saw Mary in Paris\n");
    scratch.out(&format!("earley parse {DENVER} -o all.svg && earley parse s.txt --output-dir trees && earley forest s.txt --format dot --output-dir forests"));
    assert_eq!(
        texts(&scratch.read("all.svg"), "caption"),
        [1, 2, 3, 4, 5].map(|number| format!("Tree {number}"))
    );
    assert_eq!(scratch.list("trees"), ["1-1.svg", "3-1.svg", "3-2.svg"]);
    assert_eq!(scratch.list("forests"), ["1.dot", "3.dot"]);
    assert_has(
        &scratch.error("earley forest s.txt -o one.svg"),
        &["--output-dir"],
    );
    assert_has(
        &scratch.error("earley forest -s 'I saw Mary' -o one.png"),
        &["svg"],
    );
}
