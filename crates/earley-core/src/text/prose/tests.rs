use proptest::prelude::*;

use super::Prose;

/// In each case, `|` stands before each sentence but the first.
#[track_caller]
fn assert_cuts(cases: &[&str]) {
    for case in cases {
        let expected: Vec<String> = case
            .split('|')
            .map(|sentence| sentence.split_whitespace().collect::<Vec<_>>().join(" "))
            .collect();
        assert_eq!(Prose::sentences(&case.replace('|', "")), expected);
    }
}

#[test]
fn an_abbreviation_ends_a_sentence_only_before_a_word_that_starts_one() {
    assert_cuts(&[
        "Mr. and Mrs. Vole met Prof. J. A. Heron, e.g. The Otter's author.",
        "They left the U.S. |The U.S. Senate met at 9 a.m. Monday.",
        "See No. 5 and fig. 2 on p. 7. |He said no. |Mary agreed.",
        "It cost $3.50. |2,000 were sold. |iPhones were not.",
        "I met Al. |Mary met Heron et al. (2020) and a sales rep. |Ann did not.",
        "Bring pens, ink, etc. and sit. |Bring ink, etc. |Mary has paper.",
    ]);
}

#[test]
fn quotes_brackets_and_footnotes_stay_with_their_sentence() {
    assert_cuts(&[
        "“Is it?” she asked. |“It is.” |(Nobody knew.) |‘Why?’ |So it went.",
        "Voles dig.[3] |Newts swim. [4] |Herons wait.",
        "`` Go . '' |She went . |\" Stay . \" |He stayed .",
        "« Il dort. » |Elle chante.",
        "Well... maybe. |Wait . . . no. |Wait… |It is [...] The End.",
    ]);
}

#[test]
fn text_without_capitals_is_cut_at_every_stop() {
    assert_cuts(&[
        "the dog ran. |did it? |mr. vole saw it at 9 a.m. today.",
        "雨が降った。|「なぜ？」|知らない。",
        "वह आया। |वह गई।",
    ]);
}

#[test]
fn headings_and_items_end_with_their_lines() {
    assert_cuts(&[
        "No stop here\r\n \r\n|Nor\r\nhere\r\r|Nor here",
        "The Life of Voles\n|Voles live in long tunnels under the grass, and\neat roots.",
        "2.1. Related work\n|Many have written on voles, and few on newts.",
        "## Voles\n|They dig\n|-----\n|They eat",
        "Bring these:\n|- a pen\n|- some ink, which\nis blue\n|3. paper",
        "Yesterday we saw\nMary in the park with a very long telescope.",
        "The count of the voles came to\n12. |Then it fell\n- or so they say.",
    ]);
}

#[test]
fn a_word_that_is_broken_at_its_hyphen_is_joined() {
    assert_eq!(
        Prose::sentences("A well-\nknown pre-\nand post-war tale"),
        ["A well-known pre- and post-war tale"]
    );
}

proptest! {
    #[test]
    fn nothing_is_lost_and_no_sentence_is_blank(
        text in "([.?!。…\"”«»\\[\\]()#*/ \n\r\u{a0}-]|Dr|The|é|[aA1]| ){0,40}"
    ) {
        let sentences = Prose::sentences(&text);
        let squeezed = |text: &str| text.split_whitespace().collect::<String>();
        prop_assert_eq!(squeezed(&sentences.concat()), squeezed(&text));
        for sentence in sentences {
            prop_assert!(!sentence.is_empty() && sentence.trim() == sentence);
            prop_assert!(!sentence.contains(['\n', '\r']));
        }
    }
}
