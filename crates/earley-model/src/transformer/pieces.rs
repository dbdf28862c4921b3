//! Cuts a word into the pieces that a pretrained encoder knows. RoBERTa's are runs of bytes, and BERT's are runs of letters.

use std::borrow::Cow;
use std::collections::HashMap;

use rten_text::models::{Bpe, BpeOptions, Model, WordPiece, WordPieceOptions};
use rten_text::normalizers::{self, BertOptions, Normalizer};
use rten_text::pre_tokenizers::{self, PreTokenizer};
use serde::Deserialize;

use crate::features::plain;
use crate::files::{ModelError, damaged};

const MOST_PIECES_IN_A_WORD: usize = 6;
/// Only a word's last pieces are kept, so it would be a waste to cut all of a vast one.
const MOST_BYTES_CUT: usize = 400;
const WRITTEN_WITH_NO_SPACE_BEFORE: [&str; 9] = [",", ".", ";", ":", "!", "?", ")", "%", "n't"];

/// The parts of Hugging Face's `tokenizer.json` that differ between the encoders of these two kinds.
#[derive(Deserialize)]
struct File {
    normalizer: Option<Case>,
    model: Vocabulary,
}

#[derive(Deserialize)]
struct Case {
    #[serde(default)]
    lowercase: bool,
    strip_accents: Option<bool>,
}

#[derive(Deserialize)]
struct Vocabulary {
    vocab: HashMap<String, u32>,
    /// BERT has none.
    merges: Option<Vec<Merge>>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Merge {
    WithASpace(String),
    Pair(String, String),
}

enum Cutter {
    Bytes(Box<(pre_tokenizers::Split, Bpe)>),
    Letters(normalizers::Bert, WordPiece),
}

pub(super) struct Pieces {
    cutter: Cutter,
    unknown: u32,
    count: usize,
}

impl Pieces {
    pub(super) fn new(json: &[u8], unknown: u32) -> Result<Self, ModelError> {
        let unfit =
            |reason: &dyn std::fmt::Display| damaged("the encoder's tokenizer.json", reason);
        let File { normalizer, model } =
            serde_json::from_slice(json).map_err(|error| unfit(&error))?;
        let count = model
            .vocab
            .values()
            .max()
            .map_or(0, |&last| last as usize + 1);
        let cutter = if let Some(merges) = &model.merges {
            let pairs = merges.iter().filter_map(|merge| match merge {
                Merge::WithASpace(line) => line.split_once(' '),
                Merge::Pair(first, second) => Some((first.as_str(), second.as_str())),
            });
            let pairs: Vec<_> = pairs
                .map(|(first, second)| (Cow::from(first), Cow::from(second)))
                .collect();
            let options = BpeOptions {
                merges: &pairs,
                vocab: Some(model.vocab.into_iter().collect()),
                ..BpeOptions::default()
            };
            let bpe = Bpe::new(options).map_err(|error| unfit(&error))?;
            Cutter::Bytes(Box::new((pre_tokenizers::Split::gpt2(), bpe)))
        } else {
            let lowercase = normalizer.as_ref().is_some_and(|case| case.lowercase);
            let strip_accents = normalizer
                .and_then(|case| case.strip_accents)
                .unwrap_or(lowercase);
            let normalizer = normalizers::Bert::new(BertOptions {
                lowercase,
                strip_accents,
            });
            Cutter::Letters(
                normalizer,
                WordPiece::from_vocab(model.vocab, WordPieceOptions::default()),
            )
        };
        Ok(Self {
            cutter,
            unknown,
            count,
        })
    }

    /// One more than the highest number of a piece.
    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// A word's pieces, with a space before it where ordinary text would have one. There is at least one.
    pub(super) fn of(&self, word: &str) -> Vec<u32> {
        let word =
            plain(&word[word.ceil_char_boundary(word.len().saturating_sub(MOST_BYTES_CUT))..]);
        let has_space =
            !WRITTEN_WITH_NO_SPACE_BEFORE.contains(&word.as_str()) && !word.starts_with('\'');
        let text = if has_space { format!(" {word}") } else { word };
        match self.cut(&text) {
            Some(mut pieces) if !pieces.is_empty() => {
                pieces.split_off(pieces.len().saturating_sub(MOST_PIECES_IN_A_WORD))
            }
            _ => vec![self.unknown],
        }
    }

    fn cut(&self, text: &str) -> Option<Vec<u32>> {
        let mut pieces = Vec::new();
        match &self.cutter {
            Cutter::Bytes(cutter) => {
                let (split, bpe) = &**cutter;
                for part in split.pre_tokenize(text).ok()? {
                    pieces.extend(bpe.encode(part).ok()?);
                }
            }
            Cutter::Letters(normalizer, vocabulary) => {
                let (text, _) = normalizer.normalize(text).ok()?;
                // BERT takes each Chinese character for a word, and a word with an unknown piece for one unknown word.
                let is_chinese =
                    |sign: char| matches!(sign, '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}');
                let spaced = |sign: char| {
                    if is_chinese(sign) {
                        vec![' ', sign, ' ']
                    } else {
                        vec![sign]
                    }
                };
                let text: String = text.chars().flat_map(spaced).collect();
                for part in pre_tokenizers::Bert::new().pre_tokenize(&text).ok()? {
                    let own = vocabulary.encode(part).ok()?;
                    pieces.extend(if own.contains(&self.unknown) {
                        vec![self.unknown]
                    } else {
                        own
                    });
                }
            }
        }
        Some(pieces)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::transformer::cache::{TOKENIZER, home_in_the_cache};

    /// What Hugging Face's tokenizer gives, as `training/test_large.py` checks.
    #[derive(Deserialize)]
    struct Recorded {
        revision: String,
        unknown: u32,
        words: HashMap<String, Vec<u32>>,
    }

    #[test]
    #[ignore = "needs the encoders that the tests in training/ download"]
    fn with_the_encoders_words_are_cut_as_their_own_tokenizers_cut_them() {
        let fixture = concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/../../checks/fixtures/pieces.json"
        );
        let encoders: HashMap<String, Recorded> =
            serde_json::from_slice(&std::fs::read(fixture).unwrap()).unwrap();
        assert_eq!(encoders.len(), 2);
        for (name, recorded) in encoders {
            let snapshots = home_in_the_cache(&name).unwrap().join("snapshots");
            let json = std::fs::read(snapshots.join(recorded.revision).join(TOKENIZER)).unwrap();
            let pieces = Pieces::new(&json, recorded.unknown).unwrap();
            let found = |word: &String| pieces.of(&crate::features::normal(word));
            let wrong: Vec<_> = recorded
                .words
                .iter()
                .filter(|&(word, wanted)| found(word) != *wanted)
                .map(|(word, wanted)| (word, wanted, found(word)))
                .collect();
            assert!(wrong.is_empty(), "{name}: {wrong:?}");
        }
    }
}
