//! The encoder of a large model: a pretrained BERT or RoBERTa, with the model's adapter. `training/encoder.py` defines the
//! same one.
//!
//! On first use, the pretrained files are fetched, the adapter is added to their matrices, and the sums are rounded to bytes.
//! That *prepared* encoder is kept beside the download. Every later start reads only it, which is a fifth of the size.
//!
//! | Module | Job |
//! |---|---|
//! | `fetch` | Getting one file over the network. Nothing else in earley does so. |
//! | `cache` | Where the pretrained files are, and whether they are the right ones |
//! | `prepare` | Making and keeping the prepared encoder |
//! | `pieces` | Cutting a word into the pieces that the encoder knows |
//! | `bytes` | Multiplying rows of bytes by a matrix of bytes |
//! | `layer` | One layer: attention, and then a feed-forward network |

mod bytes;
mod cache;
#[cfg(feature = "download")]
mod fetch;
mod layer;
mod pieces;
mod prepare;

use std::panic::AssertUnwindSafe;

use earley_core::internal::Meter;

use crate::encoder::{Encoder, ReadError};
use crate::files::{ModelError, damaged};
use crate::pretrained::{Pretrained, Progress};
use crate::weights::{Matrix, Weights, unfit};
use layer::{Layer, Norm, Scratch};
use pieces::Pieces;

pub(crate) use cache::ensure_files;

pub(crate) struct Transformer {
    /// The tokenizer's patterns keep scratch space, which a panic cannot leave in a wrong state.
    pieces: AssertUnwindSafe<Pieces>,
    start_piece: u32,
    end_piece: u32,
    /// A vector for each piece, and the bytes in which they lie.
    words: Matrix,
    word_bytes: Vec<u8>,
    /// A vector for each position.
    positions: Vec<f32>,
    norm: Norm,
    layers: Vec<Layer>,
}

impl Transformer {
    /// `adapter` is the model's file of weights.
    pub(crate) fn new(
        pretrained: &Pretrained,
        layers: usize,
        adapter: &[u8],
        progress: Progress<'_>,
    ) -> Result<Self, ModelError> {
        let file = prepare::prepared(pretrained, layers, adapter, progress)?;
        let weights = Weights::new(&file)?;
        let mut words = weights.matrix("words")?;
        let width = words.columns;
        let positions = weights.numbers(
            "positions",
            weights.bytes("positions")?.len() / size_of::<f32>(),
        )?;
        let specials = [
            pretrained.start_piece,
            pretrained.end_piece,
            pretrained.unknown_piece,
        ];
        if width % pretrained.heads != 0
            || specials.iter().any(|&piece| piece as usize >= words.rows())
        {
            return Err(damaged(
                "model.json",
                "its heads or its pieces do not fit the encoder",
            ));
        }
        let pieces = Pieces::new(weights.bytes("tokenizer")?, pretrained.unknown_piece)?;
        if pieces.count() > words.rows() {
            return Err(unfit("words"));
        }
        // The other matrices are copied as they are laid out for this processor, so the rest of the file can go.
        let word_bytes = file[words.bytes.clone()].to_vec();
        words.bytes = 0..word_bytes.len();
        let layer =
            |number: usize| Layer::new(&weights, &format!("layers.{number}"), width, pretrained);
        Ok(Self {
            pieces: AssertUnwindSafe(pieces),
            start_piece: pretrained.start_piece,
            end_piece: pretrained.end_piece,
            norm: Norm::new(&weights, "norm", width, pretrained.epsilon)?,
            layers: (0..layers).map(layer).collect::<Result<_, _>>()?,
            words,
            word_bytes,
            positions,
        })
    }

    /// The pieces of a sentence, and the place of the last piece of its start, of each word, and of its end.
    fn cut(&self, words: &[&str], meter: &mut Meter) -> Result<(Vec<u32>, Vec<usize>), ReadError> {
        let (mut pieces, mut lasts) = (vec![self.start_piece], vec![0]);
        for word in words {
            meter.step(word.len())?;
            pieces.extend(self.pieces.of(word));
            lasts.push(pieces.len() - 1);
        }
        lasts.push(pieces.len());
        pieces.push(self.end_piece);
        let most = self.positions.len() / self.width();
        if pieces.len() > most {
            let pieces = pieces.len();
            return Err(ReadError::TooLong { pieces, most });
        }
        Ok((pieces, lasts))
    }
}

impl Encoder for Transformer {
    fn width(&self) -> usize {
        self.words.columns
    }

    fn states(&self, words: &[&str], meter: &mut Meter) -> Result<Vec<f32>, ReadError> {
        /// The rows of a piece in all the tables of a layer, as a multiple of one state.
        const STATES_FOR_A_PIECE: usize = 14;
        let width = self.width();
        let (pieces, lasts) = self.cut(words, meter)?;
        meter.take(pieces.len() * STATES_FOR_A_PIECE * width * size_of::<f32>())?;

        let mut rows = self.positions[..pieces.len() * width].to_vec();
        for (row, &piece) in rows.chunks_exact_mut(width).zip(&pieces) {
            for (sum, value) in row
                .iter_mut()
                .zip(self.words.row(&self.word_bytes, piece as usize))
            {
                *sum += value;
            }
        }
        self.norm.apply(&mut rows);

        // The library for the products would use every core, but a batch already has a sentence for each. A new pool
        // costs far less than a sentence does, and unlike a kept one it is still there in a process that has forked.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
        let pool = pool.map_err(|error| ReadError::Failed(error.to_string()))?;
        let mut scratch = Scratch::default();
        for layer in &self.layers {
            meter.check()?;
            // A batch's worker that waited in `install` would take up other sentences meanwhile, so a plain thread waits.
            let apply = || pool.install(|| layer.apply(&mut rows, &mut scratch));
            let done = std::thread::scope(|scope| {
                std::thread::Builder::new()
                    .spawn_scoped(scope, apply)
                    .map(|thread| thread.join())
            });
            let done = done.map_err(|error| ReadError::Failed(error.to_string()))?;
            let done = done.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            done.map_err(|error| ReadError::Failed(error.to_string()))?;
        }
        let states = lasts
            .iter()
            .flat_map(|&last| &rows[last * width..][..width]);
        Ok(states.copied().collect())
    }
}
