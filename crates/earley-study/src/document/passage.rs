//! One sentence of a file, and where it came from.

use std::ops::Range;

use earley_core::internal::Excerpt;
use earley_forest::{Prose, ProseSentence};

use crate::outcome::Outcome;
use crate::study::Study;

/// A sentence of a [`Document`](crate::Document).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Passage {
    line: usize,
    excerpt: Excerpt,
    /// It is empty unless the file has cut the sentence into words.
    pub(super) words: Vec<Word>,
    /// The name and the value of what the file calls it by.
    pub(super) cell: Option<(&'static str, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Word {
    pub(super) text: String,
    pub(super) tag: Option<String>,
    pub(super) source: Range<usize>,
}

impl Passage {
    pub(super) fn new(line: usize, excerpt: Excerpt) -> Self {
        Self {
            line,
            excerpt,
            ..Self::default()
        }
    }

    /// A sentence that stands just so in its file, at this offset.
    #[doc(hidden)]
    pub fn at(text: &str, offset: usize) -> Self {
        Self::new(1, Excerpt::verbatim(text, offset))
    }

    /// The sentence on one line, without the markup of its file's format.
    pub fn text(&self) -> &str {
        self.excerpt.text()
    }

    /// The number of the line on which it starts.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Where it starts, in characters from the start of its file.
    pub fn offset(&self) -> usize {
        self.excerpt.offset()
    }

    /// What its file says of it, by name: a `sent_id` in CoNLL-U, and a `time` in subtitles.
    pub fn columns(&self) -> impl Iterator<Item = (&str, &str)> {
        self.cell
            .iter()
            .map(|(name, value)| (*name, value.as_str()))
    }

    /// Its words, if its file has cut it into words. With `is_tagged`, they have the file's tags.
    #[doc(hidden)]
    pub fn words(&self, is_tagged: bool) -> Option<Vec<(&str, Option<&str>)>> {
        let words = self.words.iter().map(|word| {
            (
                word.text.as_str(),
                word.tag.as_deref().filter(|_| is_tagged),
            )
        });
        (!self.words.is_empty()).then(|| words.collect())
    }
}

/// A sentence by itself, whose offsets count from its own start.
impl From<&str> for Passage {
    fn from(text: &str) -> Self {
        Self::at(text, 0)
    }
}

impl From<ProseSentence> for Passage {
    fn from(sentence: ProseSentence) -> Self {
        Self::new(sentence.line(), sentence.into_excerpt())
    }
}

impl Study {
    /// Like [`parse`](Self::parse), but a sentence of CoNLL-U keeps its words.
    pub fn parse_passage(&self, passage: &Passage) -> Outcome {
        match passage.words(self.options.tagged) {
            Some(words) => self.parse_tokens(&words),
            None => self.parse(passage.text()),
        }
    }

    /// For each token of a passage, the characters of its file that it stands for.
    pub fn offsets(&self, passage: &Passage) -> Vec<Range<usize>> {
        if !passage.words.is_empty() {
            return passage
                .words
                .iter()
                .map(|word| word.source.clone())
                .collect();
        }
        let places = self.tokenizer.places(passage.text()).into_iter();
        places
            .map(|place| passage.excerpt.source_of(place))
            .collect()
    }

    /// A cutter of prose that knows the words of its grammar or model, and those of English.
    pub fn prose(&self) -> Prose {
        let (tokenizer, scorer) = (self.tokenizer.clone(), self.scorer.clone());
        let is_word = move |word: &str| {
            let is_own = scorer
                .as_ref()
                .map_or_else(|| tokenizer.is_known(word), |scorer| scorer.0.knows(word));
            is_own || earley_model::Model::english().knows(word)
        };
        Prose::new().tagged(self.options.tagged).knowing(is_word)
    }
}
