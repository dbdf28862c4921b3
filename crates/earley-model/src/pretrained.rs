//! What a large model says of its pretrained encoder, which is no part of the model's own files.

use std::path::Path;

use serde::Deserialize;

/// The field `encoder` of `model.json`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(
    not(feature = "large"),
    expect(dead_code, reason = "such a build only refuses the model")
)]
pub(crate) struct Pretrained {
    /// Its name on Hugging Face, or the absolute path of its folder.
    pub(crate) name: String,
    /// The commit on Hugging Face that has these files.
    pub(crate) revision: String,
    pub(crate) weights: PretrainedFile,
    pub(crate) tokenizer: PretrainedFile,
    /// The number of heads of attention.
    pub(crate) heads: usize,
    /// What a layer's normalisation adds to the variance.
    pub(crate) epsilon: f32,
    /// The row of the table of positions that the first piece takes.
    pub(crate) first_position: usize,
    /// The numbers of the pieces that stand for the start of a sentence, for its end, and for an unknown word.
    pub(crate) start_piece: u32,
    pub(crate) end_piece: u32,
    pub(crate) unknown_piece: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(
    not(feature = "large"),
    expect(dead_code, reason = "such a build only refuses the model")
)]
pub(crate) struct PretrainedFile {
    pub(crate) bytes: u64,
    pub(crate) sha256: String,
}

/// How far the download of a large model's encoder has come.
#[derive(Clone, Copy, Debug)]
pub struct Download<'a> {
    pub(crate) encoder: &'a str,
    pub(crate) folder: &'a Path,
    pub(crate) bytes_done: u64,
    pub(crate) bytes: u64,
}

/// It is told how far a download has come, and gives `false` to stop it.
pub(crate) type Progress<'p> = &'p mut dyn FnMut(&Download<'_>) -> bool;

impl Download<'_> {
    /// The bytes that have arrived.
    pub fn bytes_done(&self) -> u64 {
        self.bytes_done
    }

    /// The size of the whole download.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }
}

/// A note for the user: what is being fetched, its size, and where it goes.
impl std::fmt::Display for Download<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "this model needs the encoder {} ({} MB), which is being fetched from Hugging Face into {}; that happens only once",
            self.encoder,
            self.bytes.div_ceil(1_000_000),
            self.folder.display()
        )
    }
}

impl Pretrained {
    pub(crate) fn is_local(&self) -> bool {
        Path::new(&self.name).is_absolute()
    }

    /// What is wrong with it, if anything. Its name and revision become parts of a path, so they must not lead elsewhere.
    pub(crate) fn fault(&self) -> Option<&'static str> {
        let is_plain = |part: &str| {
            part.starts_with(|first: char| first.is_ascii_alphanumeric())
                && part
                    .chars()
                    .all(|sign| sign.is_ascii_alphanumeric() || "-_.".contains(sign))
        };
        let is_name = self.is_local() || self.name.splitn(2, '/').all(is_plain);
        if !is_name || !is_plain(&self.revision) {
            Some(
                "the encoder needs a name and a revision on Hugging Face, or the absolute path of a folder",
            )
        } else if self.heads == 0 || !(self.epsilon > 0.0 && self.epsilon < 1.0) {
            Some("the encoder needs at least one head, and an epsilon between 0 and 1")
        } else {
            None
        }
    }
}
