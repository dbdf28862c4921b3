//! What a batch is made from, and going on with one that was cut short.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use super::settings::Settings;
use crate::error::Fatal;
use crate::input::{self, Input, Record};
use crate::partial::{Partial, Sources};

/// `None` unless it is a plain file, since a pipe can be read only once.
fn checksum(path: &Path) -> Option<u32> {
    if path == "-" || !path.is_file() {
        return None;
    }
    let mut file = BufReader::with_capacity(64 << 10, File::open(path).ok()?);
    let mut checksum = crc32fast::Hasher::new();
    while let block @ [_, ..] = file.fill_buf().ok()? {
        checksum.update(block);
        let length = block.len();
        file.consume(length);
    }
    Some(checksum.finalize())
}

pub(super) fn sources(settings: &Settings) -> Sources {
    let args = &settings.args;
    // A model's description has the checksums of its other files. Without a file, the grammar itself must do.
    let description = args
        .grammar
        .model
        .as_ref()
        .map(|folder| folder.join("model.json"));
    let grammar = description
        .as_ref()
        .or(args.grammar.grammar.as_ref())
        .and_then(|path| checksum(path));
    Sources {
        release: env!("CARGO_PKG_VERSION").to_owned(),
        flags: settings.outputs.scratch.flags(),
        grammar: grammar
            .unwrap_or_else(|| crc32fast::hash(settings.grammar().to_string().as_bytes())),
        inputs: args
            .sentence_files()
            .iter()
            .map(|path| (input::name(path), checksum(path)))
            .collect(),
    }
}

/// Passes over the sentences that have their answers, and checks that they are the same. Gives the bytes that they took.
pub(super) fn skip_answered(input: &mut Input, partial: &mut Partial) -> Result<u64, Fatal> {
    input.digest = Some(crc32fast::Hasher::new());
    let (mut record, mut bytes) = (Record::default(), 0);
    for _ in 0..partial.state.sentences() {
        if !input.next(&mut record)? {
            return Err(partial.refusal("the input has become shorter"));
        }
        bytes += record.bytes() as u64;
    }
    if record.digest != partial.state.digest {
        return Err(partial.refusal("the input has changed"));
    }
    partial.state.met_bad_input = false;
    partial.cut_to_whole_answers()?;
    Ok(bytes)
}
