//! The public handle on a pattern.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use earley_core::Grammar;

use super::reader;
use super::scanner::PatternError;
use super::syntax::{LabelTest, Syntax};
use super::tree::category;

/// A pattern in the language of Tregex, such as `VP < (/^VB/=verb $+ NP)`. It is cheap to clone.
///
/// ```
/// use earley_study::{Grammar, Pattern};
///
/// let grammar: Grammar = "VP -> 'ate' NP | VP PP\nNP -> 'rice' | 'beans' | NP PP\nPP -> 'with' NP".parse()?;
/// let pattern: Pattern = "PP > VP".parse()?;
/// let found = earley_study::parse(&grammar, "ate rice with beans").search(&pattern, None)?;
/// assert_eq!(found.matches()[0].text(), "with beans");
/// assert_eq!(found.matches()[0].probability(), 0.5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Pattern {
    text: Arc<str>,
    pub(super) syntax: Arc<Syntax>,
}

impl FromStr for Pattern {
    type Err = PatternError;

    fn from_str(text: &str) -> Result<Self, PatternError> {
        Ok(Self {
            syntax: Arc::new(reader::read(text)?),
            text: text.into(),
        })
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.text).finish()
    }
}

impl Pattern {
    /// The names of its named nodes, in the order in which they are written.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.syntax.named_nodes().map(|(_, name)| name)
    }

    /// For each named node, the names of its columns in a table: its head word, position, lemma, label and text.
    #[doc(hidden)]
    pub fn columns(&self) -> Vec<[String; 5]> {
        const COMMON: &str = "file line number sentence probability tolerance label start end text";
        let endings = ["position", "lemma", "label", "text"];
        let with_endings = |name| endings.map(|ending| format!("{name}_{ending}"));
        let mut taken: Vec<String> = COMMON.split(' ').map(str::to_owned).collect();
        taken.extend(self.names().flat_map(with_endings));
        let mut columns = Vec::new();
        for name in self.names() {
            let mut word = name.to_owned();
            while taken.contains(&word) {
                word.push_str("_word");
            }
            taken.push(word.clone());
            let [position, lemma, label, text] = with_endings(name);
            columns.push([word, position, lemma, label, text]);
        }
        columns
    }

    /// A warning for each part that looks like a label, but that no node of the grammar's trees can match.
    #[doc(hidden)]
    pub fn doubts(&self, grammar: &Grammar) -> Vec<String> {
        let mut doubts = Vec::new();
        for test in &self.syntax.label_tests {
            let written = &self.text[test.written.clone()];
            let doubt = if let Some(label) = label_in_wrong_case(grammar, written, test) {
                format!("the trees have no label {written}; did you mean {label}?")
            } else if !is_in_capitals(written) {
                continue;
            } else if !has_label(grammar, test) {
                let reason = match written {
                    "ROOT" => "; _ROOT_ matches the root",
                    _ if written.contains('-') && grammar.label("NP").is_some() => {
                        "; they have no function tags, such as -SBJ, and no empty elements"
                    }
                    _ => "",
                };
                format!("the trees have no label {written}{reason}")
            } else if grammar.has_features() && test.regexes.is_empty() && !test.is_of_category {
                format!("{written} matches only a label with no features; @{written} matches any")
            } else {
                continue;
            };
            if !doubts.contains(&doubt) {
                doubts.push(doubt);
            }
        }
        doubts
    }
}

/// Labels are mostly in capitals, and of words only a few, such as "I".
fn is_in_capitals(text: &str) -> bool {
    let is_a_word = matches!(text, "I" | "A");
    text.contains(char::is_uppercase) && !text.contains(char::is_lowercase) && !is_a_word
}

/// The label that `np` or `Pp` was meant for. With a vowel it may well be a word, as `in` is.
fn label_in_wrong_case(grammar: &Grammar, written: &str, test: &LabelTest) -> Option<String> {
    let label = written.to_uppercase();
    let is_no_word = label.len() > 1 && !label.contains(['A', 'E', 'I', 'O', 'U', 'Y']);
    (is_no_word && grammar.label(&label).is_some() && !has_label(grammar, test)).then_some(label)
}

fn has_label(grammar: &Grammar, test: &LabelTest) -> bool {
    // With features, a regular expression may be about those.
    if grammar.has_features() && !test.regexes.is_empty() {
        return true;
    }
    let is_word = test
        .labels
        .iter()
        .any(|word| grammar.terminal(word).is_some());
    let labels = grammar
        .nonterminals()
        .filter_map(|symbol| grammar.label(grammar.name(symbol)));
    is_word
        || labels.map(|label| grammar.name(label)).any(|label| {
            let label = if test.is_of_category {
                category(label)
            } else {
                label
            };
            test.labels.iter().any(|wanted| wanted == label)
                || test
                    .regexes
                    .iter()
                    .any(|regex| regex.is_match(label).unwrap_or(true))
        })
}
