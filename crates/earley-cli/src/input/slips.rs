//! Recognises the slips that newcomers make when they give sentences.

use std::path::Path;

use earley_study::{Count, Split, Study};

use super::record::Record;
use super::{prose, scored};
use crate::args::BatchArgs;

/// The hints that are still to be given. Each goes to the first sentence that seems to need another flag.
#[derive(Default)]
pub(super) struct Hints {
    /// For a line of JSON.
    on_scores: bool,
    /// For a sentence with marks.
    on_marks: bool,
    /// For a line of a test file.
    on_tests: bool,
    /// For a line that looks like several sentences.
    pub(super) on_prose: bool,
    is_tagged: bool,
}

impl Hints {
    pub(super) fn new(args: &BatchArgs, study: &Study, are_test_files: bool) -> Self {
        if args.are_treebanks {
            return Self::default();
        }
        let is_of_words = !study.grammar().is_of_characters();
        let is_a_word = |sign| study.grammar().terminal(sign).is_some();
        let uses_signs_of_tests = is_a_word(":") || is_a_word("*");
        Self {
            on_scores: is_of_words,
            on_marks: is_of_words && !args.brackets,
            on_tests: is_of_words && !are_test_files && !uses_signs_of_tests,
            on_prose: !args.grammar.quiet
                && !are_test_files
                && !study.keeps_spaces()
                && args.tokens != Split::Characters,
            is_tagged: args.tagged,
        }
    }

    pub(super) fn add_to(&mut self, record: &mut Record, is_a_line: bool) {
        if self.on_scores && scored::seems_scored(&record.text) {
            record.add_hint("this looks like tokens with scores; --scored reads those");
            self.on_scores = false;
        }
        if self.on_marks && seems_marked(&record.text) {
            record
                .add_hint("this looks like a sentence with marked phrases; --brackets reads those");
            self.on_marks = false;
        }
        if self.on_tests && is_a_line && seems_a_test(&record.text) {
            record.add_hint(
                "this looks like a line of a test file; only `earley test` and the workbench take its count or star off",
            );
            self.on_tests = false;
        }
        record.seems_prose = self.on_prose
            && is_a_line
            && prose::has_several_sentences(&record.text, self.is_tagged);
        self.on_prose &= !record.seems_prose;
    }
}

/// Whether a missing file's name has spaces, and neither a folder nor an extension.
pub(super) fn seems_a_sentence(path: &Path) -> bool {
    let name = path.to_string_lossy();
    let last_word = name
        .rsplit(' ')
        .next()
        .unwrap_or_default()
        .trim_end_matches('.');
    name.contains(' ') && !name.contains(['/', '\\']) && !last_word.contains('.') && !path.exists()
}

/// Whether a name is no file, but a word that the shell split from an unquoted sentence.
pub(super) fn seems_a_word(path: &Path) -> bool {
    let name = path.to_string_lossy();
    let word = name.trim_end_matches(['.', '”']);
    word.chars().all(char::is_alphabetic) && !path.exists()
}

/// Whether a line is like `2 : Owls hunt` or `*Owls hunts`. A time such as `2:30`, a bullet and `*emphasis*` are not.
fn seems_a_test(text: &str) -> bool {
    let has_count = text
        .split_once(" : ")
        .is_some_and(|(count, _)| count.trim().parse::<Count>().is_ok());
    let has_star = text
        .strip_prefix('*')
        .is_some_and(|rest| rest.starts_with(char::is_alphabetic) && !rest.contains('*'));
    has_count || has_star
}

/// Whether a sentence has a mark such as `[NP the dog ]`. A remark such as `[sic]` or `[NASA]` is none.
fn seems_marked(text: &str) -> bool {
    text.contains(" ]")
        && text.split_whitespace().any(|word| {
            word.strip_prefix('[').is_some_and(|label| {
                label.starts_with('!')
                    || (label.len() > 1 && label.bytes().all(|byte| byte.is_ascii_uppercase()))
            })
        })
}
