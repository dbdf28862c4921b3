//! The geometry of the SVG, read back as XML.

use earley_forest::classroom::{Scanning, TextbookParser};
use earley_forest::{AttachmentArc, ChartPicture, Figure, Forest, Limits, Tokenizer, ViewOptions};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use roxmltree::{Document, Node};

use crate::random::{rules, seeded, sentences};
use crate::subject::grammar;

#[derive(Debug)]
struct Text {
    class: String,
    content: String,
    x: f64,
    y: f64,
    size: f64,
}

impl Text {
    /// From Helvetica's metrics: digits and most small letters are 0.556 em, and CJK is a full one.
    fn half_width(&self) -> f64 {
        let ems = |letter: char| match letter {
            '\u{3000}'.. => 1.0,
            'W' => 0.944,
            'N' => 0.722,
            '0'..='9' | 'a' | 'b' | 'é' => 0.556,
            _ => 0.22,
        };
        self.content.chars().map(ems).sum::<f64>() * self.size / 2.0
    }
}

fn numbers(text: &str) -> Vec<f64> {
    text.split(|it: char| !it.is_ascii_digit() && !"-.".contains(it))
        .filter_map(|it| it.parse().ok())
        .collect()
}

fn shift(node: Node<'_, '_>) -> Vec<f64> {
    numbers(
        node.ancestors()
            .find_map(|it| it.attribute("transform"))
            .unwrap_or("0 0"),
    )
}

/// Checks that all is inside the view box and that no texts overlap, and returns the texts.
fn texts(svg: &str) -> Vec<Text> {
    let document = Document::parse(svg).unwrap();
    let frame = numbers(document.root_element().attribute("viewBox").unwrap());
    let is_inside = |x: f64, y: f64| {
        (0.0..frame[2]).contains(&(x - frame[0])) && (0.0..frame[3]).contains(&(y - frame[1]))
    };
    for path in document.descendants().filter(|it| it.has_tag_name("path")) {
        let (points, shift) = (numbers(path.attribute("d").unwrap()), shift(path));
        assert!(
            points
                .chunks(2)
                .all(|it| is_inside(it[0] + shift[0], it[1] + shift[1])),
            "{svg}"
        );
    }
    let text = |node: Node<'_, '_>| {
        let [x, y, size] =
            ["x", "y", "font-size"].map(|name| numbers(node.attribute(name).unwrap())[0]);
        let (class, content) = (
            node.attribute("class").unwrap().into(),
            node.text().unwrap_or("").into(),
        );
        Text {
            class,
            content,
            x: x + shift(node)[0],
            y: y + shift(node)[1],
            size,
        }
    };
    let texts: Vec<Text> = document
        .descendants()
        .filter(|it| it.has_tag_name("text"))
        .map(text)
        .collect();
    for (at, a) in texts.iter().enumerate() {
        assert!(
            is_inside(a.x - a.half_width(), a.y - a.size) && is_inside(a.x + a.half_width(), a.y),
            "{a:?}"
        );
        for b in &texts[..at] {
            let is_apart = (a.x - b.x).abs() >= a.half_width() + b.half_width()
                || (a.y - b.y).abs() >= a.size.min(b.size);
            assert!(is_apart, "{a:?} overlaps {b:?}\n{svg}");
        }
    }
    texts
}

/// The words from left to right, which must share a base line.
fn base_line(texts: &[Text]) -> String {
    let mut words: Vec<&Text> = texts.iter().filter(|text| text.class == "word").collect();
    words.sort_by(|a, b| a.x.total_cmp(&b.x));
    assert!(words.iter().all(|word| (word.y - words[0].y).abs() < 0.2));
    words
        .iter()
        .map(|word| word.content.as_str())
        .collect::<Vec<_>>()
        .join(" ")
}

fn arcs_svg(tokens: &[&str], arcs: &[AttachmentArc]) -> String {
    earley_forest::attachment_arcs(tokens, arcs, earley_core::internal::Budget::unlimited())
        .unwrap()
}

/// The places of the words at which each arc starts and ends.
fn arc_ends(svg: &str, words: &[&Text]) -> Vec<(usize, usize)> {
    let nearest = |at: &[f64]| {
        let distance = |word: &Text| (word.x - at[0]).hypot(word.y - 5.0 - at[1]);
        (0..words.len())
            .min_by(|&a, &b| distance(words[a]).total_cmp(&distance(words[b])))
            .unwrap()
    };
    let document = Document::parse(svg).unwrap();
    let arcs = document
        .descendants()
        .filter(|it| it.attribute("class") == Some("arc"));
    arcs.map(|arc| numbers(arc.attribute("d").unwrap()))
        .map(|path| (nearest(&path[..2]), nearest(&path[path.len() - 2..])))
        .collect()
}

#[test]
fn arcs_are_drawn_for_no_words_and_for_a_thousand() {
    let arc = |word, site| AttachmentArc {
        word,
        site,
        probability: 0.5,
    };
    assert!(texts(&arcs_svg(&[], &[arc(1, 0)])).is_empty());
    assert_eq!(base_line(&texts(&arcs_svg(&["a", "<b>"], &[]))), "a <b>");
    let to_the_first: Vec<_> = (1..1000).step_by(5).map(|word| arc(word, 0)).collect();
    let drawn = texts(&arcs_svg(&["שלום"; 1000], &to_the_first));
    assert_eq!(drawn.iter().filter(|it| it.class == "word").count(), 1000);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn arcs_join_their_words_and_fit_a_page(
        tokens in vec("[abW猫]{1,7}", 60),
        sites in btree_map(0..60usize, btree_map(1..60usize, 0.0..=1.0, 1..=5), 0..=10),
    ) {
        let tokens: Vec<&str> = tokens.iter().map(String::as_str).collect();
        let mut arcs = Vec::new();
        for (&word, sites) in &sites {
            arcs.extend(sites.iter().map(|(ahead, &probability)| AttachmentArc { word, site: (word + ahead) % 60, probability }));
        }
        let svg = arcs_svg(&tokens, &arcs);
        let drawn = texts(&svg);
        let mut words: Vec<&Text> = drawn.iter().filter(|it| it.class == "word").collect();
        words.sort_by(|a, b| a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x)));
        prop_assert_eq!(words.iter().map(|word| &*word.content).collect::<Vec<_>>(), tokens);
        prop_assert!(words.iter().all(|word| word.x + word.half_width() < 920.0));

        let mut ends = arc_ends(&svg, &words);
        let mut wanted: Vec<_> = arcs.iter().map(|arc| (arc.word, arc.site)).collect();
        ends.sort_unstable();
        wanted.sort_unstable();
        prop_assert_eq!(ends, wanted);
    }

    #[test]
    fn pictures_keep_words_in_order_and_texts_apart(rules in rules(), is_weighted: bool, ambiguous_only: bool) {
        let text = if is_weighted { rules.weighted_text() } else { rules.text() };
        let grammar = grammar(&text.replace("'b'", "'猫猫猫猫'").replace("N1", "WWWWWWé"));
        let textbook = TextbookParser::new(&grammar, Scanning::Words).unwrap();
        for words in sentences(4).skip(1) {
            let words = words.chars().map(String::from).collect::<Vec<_>>().join(" ").replace('b', "猫猫猫猫");
            let Ok(forest) = Forest::parse(&grammar, &words) else { continue };
            let mut figure = Figure::new();
            for tree in forest.trees().take(3).map(Result::unwrap).filter(|tree| tree.preorder().len() < 100) {
                let drawn = texts(&tree.to_svg());
                prop_assert_eq!(base_line(&drawn), &*words);
                prop_assert_eq!(drawn.iter().filter(|it| it.class == "label" || it.class == "word").count(), tree.preorder().len());
                figure.add("Tree", tree);
            }
            texts(&figure.to_svg());

            if let Ok(view) = forest.view(&ViewOptions::default().max_nodes(150).ambiguous_only(ambiguous_only)) {
                let drawn = texts(&view.to_svg());
                prop_assert_eq!(base_line(&drawn), &*words);
                let constituents = forest.nodes().filter(|it| it.kind() == earley_forest::NodeKind::Constituent).count();
                prop_assert!(ambiguous_only || drawn.iter().filter(|it| it.class == "label").count() == constituents);
            }

            let sentence = Tokenizer::new(&grammar).tokenize(&words).unwrap();
            let chart = textbook.parse(&sentence, Limits::default()).unwrap();
            prop_assert_eq!(base_line(&texts(&ChartPicture::new(&chart, sentence.tokens()).to_svg())), words);
        }
    }
}
