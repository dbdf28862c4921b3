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

#[test]
fn a_vocabulary_tells_a_broken_word_from_a_compound() {
    let mut prose =
        Prose::new().knowing(|word| ["discussed", "well", "known", "Nord"].contains(&word));
    prose.push(
        1,
        "We dis-\ncussed a well-\nknown Nord-\nSüd hippo-\npotamus ta\u{ad}\nble\n\n",
    );
    assert_eq!(
        prose.next_sentence().unwrap().text(),
        "We discussed a well-known Nord-Süd hippopotamus table"
    );
}

#[test]
fn speech_keeps_its_speaker_even_over_a_line_break() {
    assert_cuts(&[
        "\"Is it?\" Marta\nasked. |‘Go!’ Mr. Vole angrily cried. |\"Why?\" I said. |\"Go!\" |Tom left.",
        "\"Why?\" |He said nothing. |\"It is late.\" |Tom said so too.",
    ]);
}

#[test]
fn lists_of_every_kind_are_cut_into_their_items() {
    assert_cuts(&[
        "Steps\n|1. Boil it. |Then wait\n|2. Drain it",
        "To bring\n|(a) a pen, which\nis blue\n|(b) ink",
        "To bring\n|iv. a pen\n|v. ink\n|vi. paper",
        "To bring\n|◦pens\n|\u{f0b7} ink",
        "1) Boil it |2) Drain it |3) Eat it",
        "1. Turn to page 2. |Read it.",
        "A. Vole met B. Heron.",
    ]);
}

#[test]
fn slips_of_typing_hide_no_end() {
    assert_cuts(&[
        "We swam.|It was cold!|I left St.Ives.",
        "We swam.|it was cold.|they read notes.txt on www.voles.it now.",
        "Call java.util.List or a.Name() on www.Voles.org now.",
        "I like it here. |it is big. |The max. of these is at the dept. there.",
        "It fell in.12 |Nobody saw it.² |It was sold.[a] |See p.12 Above.",
    ]);
}

#[test]
fn references_stay_in_their_sentence() {
    assert_cuts(&[
        "See vol. IX of it. |No. |I will not.",
        "We follow Doe v. Roe (9th Cir. 2005). |So does Vole (J. Zool. Res. 12).",
        "\"Voles dig.\" (Heron 1999, p. 3) |Newts swim. |(1) Herons wait.",
    ]);
}

#[test]
fn a_line_that_is_too_wide_to_be_wrapped_is_a_paragraph() {
    let long = "Voles dig long tunnels under the grass, ".repeat(4);
    assert_cuts(&[&format!(
        "Effects on lawns\n|{long}and eat.\n|In the U.S.\n|{long}and sleep."
    )]);
}

#[test]
fn a_quotation_loses_the_marks_before_its_lines() {
    let text = "Ann wrote\n> He came\n> home\n>\n>> It was\n>> late\nwith p\n> 0.5";
    assert_eq!(
        Prose::sentences(text),
        ["Ann wrote", "He came home", "It was late", "with p > 0.5"]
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
