//! Makes the prepared encoder: the pretrained layers with the adapter added to them, in bytes.
//!
//! The result is kept in a file that is named after all that went into it, and ends with its own checksum. If that file is
//! missing or damaged, it is made again. If it cannot be written, it is made at every start.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use safetensors::Dtype;
use safetensors::tensor::{Metadata, TensorView};
use sha2::{Digest, Sha256};

use super::cache::{self, TOKENIZER, WEIGHTS};
use crate::files::{ModelError, damaged};
use crate::pretrained::{Pretrained, Progress};
use crate::weights::{Weights, unfit};

/// This changes whenever the layout of the prepared file does.
const LAYOUT: u32 = 1;

/// Each matrix of a layer, with the pretrained ones that stand one above the other in it.
const MATRICES: [(&str, &[&str]); 4] = [
    (
        "attention",
        &[
            "attention.self.query",
            "attention.self.key",
            "attention.self.value",
        ],
    ),
    ("mixing", &["attention.output.dense"]),
    ("widening", &["intermediate.dense"]),
    ("narrowing", &["output.dense"]),
];
const NORMS: [(&str, &str); 2] = [
    ("first_norm", "attention.output.LayerNorm"),
    ("second_norm", "output.LayerNorm"),
];

/// The prepared encoder, as a file of tensors.
pub(super) fn prepared(
    pretrained: &Pretrained,
    layers: usize,
    adapter: &[u8],
    progress: Progress<'_>,
) -> Result<Vec<u8>, ModelError> {
    let Pretrained {
        weights,
        tokenizer,
        first_position,
        ..
    } = pretrained;
    let sources = format!(
        "{LAYOUT} {} {} {first_position} {layers}",
        weights.sha256, tokenizer.sha256
    );
    let name = Sha256::new()
        .chain_update(sources)
        .chain_update(adapter)
        .finalize();
    let path = cache::home(pretrained)?
        .join("earley")
        .join(cache::hexadecimal(&name[..8]));
    if let Some(kept) = read_kept(&path) {
        return Ok(kept);
    }
    let folder = cache::ensure_files(pretrained, progress)?;
    let file = prepare(&folder, pretrained, layers, adapter)?;
    _ = keep(&file, &path);
    Ok(file)
}

fn read_kept(path: &Path) -> Option<Vec<u8>> {
    let mut file = std::fs::read(path).ok()?;
    let checksum = file.split_off(file.len().checked_sub(size_of::<u32>())?);
    (checksum == crc32fast::hash(&file).to_le_bytes()).then_some(file)
}

fn keep(file: &[u8], path: &Path) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder)?;
    let part = path.with_extension(format!("{}.incomplete", std::process::id()));
    let checksum = crc32fast::hash(file).to_le_bytes();
    let written =
        File::create(&part).and_then(|mut out| io::copy(&mut file.chain(&checksum[..]), &mut out));
    let kept = written.and_then(|_| std::fs::rename(&part, path));
    kept.inspect_err(|_| _ = std::fs::remove_file(&part))
}

/// The pretrained weights. They are read a tensor at a time, since the whole file would take half a gigabyte.
struct Source {
    file: File,
    tensors: Metadata,
    /// Where the tensors' bytes start.
    start: u64,
}

fn unreadable(reason: impl std::fmt::Display) -> ModelError {
    damaged(&format!("the encoder's {WEIGHTS}"), reason)
}

impl Source {
    fn open(path: &Path) -> io::Result<Self> {
        let mut file = File::open(path)?;
        let mut length = [0; 8];
        file.read_exact(&mut length)?;
        let mut header = Vec::new();
        (&mut file)
            .take(u64::from_le_bytes(length))
            .read_to_end(&mut header)?;
        Ok(Self {
            tensors: serde_json::from_slice(&header)?,
            start: file.stream_position()?,
            file,
        })
    }

    /// A tensor's numbers, and the length of its rows. Older files call a norm's weight gamma, and its bias beta.
    fn read(&mut self, name: &str) -> Result<(Vec<f32>, usize), ModelError> {
        let older = name
            .replace("Norm.weight", "Norm.gamma")
            .replace("Norm.bias", "Norm.beta");
        let mut names = ["", "roberta.", "bert."]
            .into_iter()
            .flat_map(|prefix| [name, &older].map(|name| [prefix, name].concat()));
        let tensor = names.find_map(|name| self.tensors.info(&name));
        let tensor =
            tensor.filter(|tensor| tensor.dtype == Dtype::F32 && !tensor.shape.contains(&0));
        let tensor =
            tensor.ok_or_else(|| unreadable(format!("it has no {name} of 32-bit floats")))?;
        let (start, end) = tensor.data_offsets;
        self.file
            .seek(SeekFrom::Start(self.start.saturating_add(start as u64)))
            .map_err(unreadable)?;
        let (mut numbers, mut buffer) = (Vec::new(), vec![0; 1 << 16]);
        let mut left = end - start;
        while left > 0 {
            let bytes = &mut buffer[..left.min(1 << 16)];
            self.file.read_exact(bytes).map_err(unreadable)?;
            numbers.extend(bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes));
            left -= bytes.len();
        }
        Ok((numbers, tensor.shape.last().copied().unwrap_or(1)))
    }
}

/// The tensors of the prepared file.
#[derive(Default)]
struct Tensors(Vec<(String, Dtype, Vec<usize>, Vec<u8>)>);

impl Tensors {
    fn add_numbers(&mut self, name: String, numbers: &[f32]) {
        let bytes = numbers
            .iter()
            .flat_map(|number| number.to_le_bytes())
            .collect();
        self.0.push((name, Dtype::F32, vec![numbers.len()], bytes));
    }

    /// Adds a matrix as whole numbers from -127 to 127, with a scale for each row.
    fn add_matrix(&mut self, name: &str, numbers: &[f32], columns: usize) {
        let (mut scales, mut bytes) = (Vec::new(), Vec::with_capacity(numbers.len()));
        for row in numbers.chunks_exact(columns) {
            let scale = row
                .iter()
                .fold(1e-12, |most: f32, number| most.max(number.abs()))
                / 127.0;
            bytes.extend(
                row.iter()
                    .map(|number| ((number / scale).round() as i8).cast_unsigned()),
            );
            scales.push(scale);
        }
        self.0.push((
            format!("{name}.weights"),
            Dtype::I8,
            vec![scales.len(), columns],
            bytes,
        ));
        self.add_numbers(format!("{name}.scales"), &scales);
    }

    fn copy_norm(&mut self, name: &str, source: &mut Source, from: &str) -> Result<(), ModelError> {
        for part in ["weight", "bias"] {
            self.add_numbers(
                format!("{name}.{part}"),
                &source.read(&format!("{from}.{part}"))?.0,
            );
        }
        Ok(())
    }

    fn into_file(self) -> Result<Vec<u8>, ModelError> {
        let mut views = Vec::new();
        for (name, kind, shape, bytes) in &self.0 {
            views.push((
                name,
                TensorView::new(*kind, shape.clone(), bytes).map_err(unreadable)?,
            ));
        }
        safetensors::serialize(views, None).map_err(unreadable)
    }
}

fn prepare(
    folder: &Path,
    pretrained: &Pretrained,
    layers: usize,
    adapter_file: &[u8],
) -> Result<Vec<u8>, ModelError> {
    let source = &mut Source::open(&folder.join(WEIGHTS)).map_err(unreadable)?;
    let adapter = Weights::new(adapter_file)?;
    let mut tensors = Tensors::default();
    let tokenizer =
        std::fs::read(folder.join(TOKENIZER)).map_err(|error| damaged(TOKENIZER, error))?;
    tensors.0.push((
        "tokenizer".to_owned(),
        Dtype::U8,
        vec![tokenizer.len()],
        tokenizer,
    ));

    let (words, width) = source.read("embeddings.word_embeddings.weight")?;
    tensors.add_matrix("words", &words, width);
    drop(words);
    // Every piece is of the first type, so that type's vector goes in with the positions.
    let (types, _) = source.read("embeddings.token_type_embeddings.weight")?;
    let (positions, _) = source.read("embeddings.position_embeddings.weight")?;
    let used = positions
        .chunks_exact(width)
        .skip(pretrained.first_position);
    let positions: Vec<f32> = used
        .flat_map(|row| row.iter().zip(&types).map(|(a, b)| a + b))
        .collect();
    tensors.add_numbers("positions".to_owned(), &positions);
    tensors.copy_norm("norm", source, "embeddings.LayerNorm")?;

    for number in 0..layers {
        for (name, parts) in MATRICES {
            let name = format!("layers.{number}.{name}");
            let (mut matrix, mut bias, mut inputs) = (Vec::new(), Vec::new(), width);
            for part in parts {
                let (rows, columns) =
                    source.read(&format!("encoder.layer.{number}.{part}.weight"))?;
                matrix.extend(rows);
                bias.extend(
                    source
                        .read(&format!("encoder.layer.{number}.{part}.bias"))?
                        .0,
                );
                inputs = columns;
            }
            add_adapter(&mut matrix, inputs, &adapter, adapter_file, &name)?;
            let smoothing = adapter.numbers(&format!("{name}.smoothing"), inputs)?;
            for (weight, factor) in matrix.iter_mut().zip(smoothing.iter().cycle()) {
                *weight *= factor;
            }
            tensors.add_matrix(&name, &matrix, inputs);
            tensors.add_numbers(format!("{name}.bias"), &bias);
            tensors.add_numbers(format!("{name}.smoothing"), &smoothing);
        }
        for (name, from) in NORMS {
            tensors.copy_norm(
                &format!("layers.{number}.{name}"),
                source,
                &format!("encoder.layer.{number}.{from}"),
            )?;
        }
    }
    if adapter
        .bytes(&format!("layers.{layers}.attention.smoothing"))
        .is_ok()
    {
        return Err(damaged(
            crate::files::WEIGHTS,
            "it has more layers than the model's description says",
        ));
    }
    tensors.into_file()
}

/// Adds the product of the adapter's two thin matrices, `up` times `down`. The lowest layers have none.
fn add_adapter(
    matrix: &mut [f32],
    inputs: usize,
    adapter: &Weights<'_>,
    file: &[u8],
    name: &str,
) -> Result<(), ModelError> {
    if !adapter.has_matrix(&format!("{name}.up")) {
        return Ok(());
    }
    let (up, down) = (
        adapter.matrix(&format!("{name}.up"))?,
        adapter.matrix(&format!("{name}.down"))?,
    );
    if (up.rows() * inputs, up.columns, down.columns) != (matrix.len(), down.rows(), inputs) {
        return Err(unfit(name));
    }
    let down: Vec<Vec<f32>> = (0..down.rows())
        .map(|row| down.row(file, row).collect())
        .collect();
    for (output, row) in matrix.chunks_exact_mut(inputs).enumerate() {
        for (factor, down) in up.row(file, output).zip(&down) {
            for (weight, down) in row.iter_mut().zip(down) {
                *weight += factor * down;
            }
        }
    }
    Ok(())
}
