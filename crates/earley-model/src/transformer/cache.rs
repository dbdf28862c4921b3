//! Where a pretrained encoder's files are. They go in Hugging Face's own cache, so that other programs can share them.

use std::env::var_os;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::files::ModelError;
use crate::pretrained::{Download, Pretrained, PretrainedFile, Progress};

pub(super) const WEIGHTS: &str = "model.safetensors";
pub(super) const TOKENIZER: &str = "tokenizer.json";

fn setting(name: &str) -> Option<PathBuf> {
    var_os(name)
        .filter(|value| !value.is_empty())
        .map(PathBuf::from)
}

/// The folder that holds all that belongs to an encoder.
pub(super) fn home(pretrained: &Pretrained) -> Result<PathBuf, ModelError> {
    if pretrained.is_local() {
        return Ok(PathBuf::from(&pretrained.name));
    }
    home_in_the_cache(&pretrained.name)
}

pub(super) fn home_in_the_cache(name: &str) -> Result<PathBuf, ModelError> {
    let of_the_user =
        || setting("XDG_CACHE_HOME").or_else(|| Some(std::env::home_dir()?.join(".cache")));
    let hub = setting("HF_HUB_CACHE")
        .or_else(|| setting("HUGGINGFACE_HUB_CACHE"))
        .or_else(|| Some(setting("HF_HOME")?.join("hub")))
        .or_else(|| Some(of_the_user()?.join("huggingface").join("hub")))
        .ok_or_else(|| {
            ModelError(
                "there is no home folder for the encoder's files; set HF_HOME to a folder"
                    .to_owned(),
            )
        })?;
    Ok(hub.join(format!("models--{}", name.replace('/', "--"))))
}

/// Whether a file has the size and the SHA-256 that the model expects.
fn is_right(path: &Path, expected: &PretrainedFile) -> io::Result<bool> {
    let mut file = File::open(path)?;
    if file.metadata()?.len() != expected.bytes {
        return Ok(false);
    }
    let (mut hasher, mut buffer) = (Sha256::new(), vec![0; 1 << 20]);
    while let length @ 1.. = file.read(&mut buffer)? {
        hasher.update(&buffer[..length]);
    }
    Ok(hexadecimal(&hasher.finalize()) == expected.sha256)
}

pub(super) fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The folder that has the encoder's files, each checked against its SHA-256. Those that are missing or wrong are fetched.
pub(crate) fn ensure_files(
    pretrained: &Pretrained,
    progress: Progress<'_>,
) -> Result<PathBuf, ModelError> {
    let home = home(pretrained)?;
    let folder = if pretrained.is_local() {
        home.clone()
    } else {
        home.join("snapshots").join(&pretrained.revision)
    };
    let lacking = |folder: &Path| {
        let mut files = vec![
            (TOKENIZER, &pretrained.tokenizer),
            (WEIGHTS, &pretrained.weights),
        ];
        files.retain(|(name, file)| !is_right(&folder.join(name), file).unwrap_or(false));
        files
    };
    let missing = lacking(&folder);
    let Some(&(first_missing, _)) = missing.first() else {
        return Ok(folder);
    };
    if pretrained.is_local() {
        let path = folder.join(first_missing);
        return Err(ModelError(format!(
            "its encoder's file {} is missing, or is not the one that it was trained with",
            path.display()
        )));
    }
    // Another program may have fetched a later revision that has the same files.
    let others = home
        .join("snapshots")
        .read_dir()
        .into_iter()
        .flatten()
        .flatten();
    if let Some(other) = others
        .map(|entry| entry.path())
        .find(|other| *other != folder && lacking(other).is_empty())
    {
        return Ok(other);
    }

    let mut download = Download {
        encoder: &pretrained.name,
        folder: &folder,
        bytes_done: 0,
        bytes: missing.iter().map(|(_, file)| file.bytes).sum(),
    };
    for (done, &(name, file)) in missing.iter().enumerate() {
        let mut report = |bytes: u64| {
            progress(&Download {
                bytes_done: download.bytes_done + bytes,
                ..download
            })
        };
        fetch(
            &address(pretrained, name),
            &folder.join(name),
            file,
            &mut report,
        )
        .map_err(|reason| what_to_copy(pretrained, &folder, &missing[done..], &reason))?;
        download.bytes_done += file.bytes;
    }
    Ok(folder)
}

fn address(pretrained: &Pretrained, file: &str) -> String {
    let endpoint = std::env::var("HF_ENDPOINT")
        .ok()
        .filter(|endpoint| !endpoint.is_empty());
    let endpoint = endpoint
        .as_deref()
        .unwrap_or("https://huggingface.co")
        .trim_end_matches('/');
    format!(
        "{endpoint}/{}/resolve/{}/{file}",
        pretrained.name, pretrained.revision
    )
}

fn what_to_copy(
    pretrained: &Pretrained,
    folder: &Path,
    missing: &[(&str, &PretrainedFile)],
    reason: &str,
) -> ModelError {
    let describe = |&(name, file): &(&str, &PretrainedFile)| {
        let damage = if folder.join(name).exists() {
            "; the copy that is there has the wrong SHA-256"
        } else {
            ""
        };
        format!(
            "{} ({} MB{damage})",
            address(pretrained, name),
            file.bytes.div_ceil(1_000_000)
        )
    };
    let files: Vec<String> = missing.iter().map(describe).collect();
    ModelError(format!(
        "cannot fetch its encoder {}: {reason}. Once that is mended, a new try goes on from here. Or get {} on another \
         computer, and put {} in the folder {}",
        pretrained.name,
        files.join(" and "),
        if files.len() == 1 { "it" } else { "them" },
        folder.display()
    ))
}

#[cfg(not(feature = "download"))]
fn fetch(
    _: &str,
    _: &Path,
    _: &PretrainedFile,
    _: &mut dyn FnMut(u64) -> bool,
) -> Result<(), String> {
    Err("this build of earley never uses the network".to_owned())
}

/// The file gets its name only when it is whole and right. Until then it is kept beside it, so that a later try can go on.
#[cfg(feature = "download")]
fn fetch(
    address: &str,
    path: &Path,
    expected: &PretrainedFile,
    report: &mut dyn FnMut(u64) -> bool,
) -> Result<(), String> {
    let is_on = |value: String| ["1", "on", "yes", "true"].contains(&value.to_lowercase().as_str());
    if std::env::var("HF_HUB_OFFLINE").is_ok_and(is_on) {
        return Err("HF_HUB_OFFLINE is set, which forbids it".to_owned());
    }
    // The cache keeps unfinished downloads among its blobs, where its own tools can clear them away.
    let blobs = path.ancestors().nth(3).unwrap_or(path).join("blobs");
    let part = blobs.join(format!(
        "{}.earley.incomplete",
        path.file_name().unwrap_or_default().display()
    ));
    let in_words = |error: io::Error| format!("{}: {error}", part.display());
    std::fs::create_dir_all(&blobs).map_err(in_words)?;
    std::fs::create_dir_all(path.parent().unwrap_or(path)).map_err(in_words)?;

    // Several programs may start at once, as the workers of a cluster do. One fetches, and the others wait for it.
    let lock = File::create(part.with_extension("lock")).map_err(in_words)?;
    while let Err(std::fs::TryLockError::WouldBlock) = lock.try_lock() {
        if !report(part.metadata().map_or(0, |part| part.len())) {
            return Err(super::fetch::STOPPED.to_owned());
        }
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
    if is_right(path, expected).unwrap_or(false) {
        return Ok(());
    }
    super::fetch::append(address, &part, expected.bytes, report)?;
    if !is_right(&part, expected).map_err(in_words)? {
        std::fs::remove_file(&part).map_err(in_words)?;
        return Err("what arrived has the wrong SHA-256, and was thrown away".to_owned());
    }
    std::fs::rename(&part, path).map_err(in_words)
}
