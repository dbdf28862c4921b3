//! Opens the files that the arguments name.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::Fatal;

pub(crate) fn name(path: &Path) -> String {
    if path == "-" {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}

pub(super) fn check(path: &Path) -> Result<Option<u64>, Fatal> {
    let metadata = std::fs::metadata(path).map_err(|error| Fatal::reading(name(path), &error))?;
    if metadata.is_dir() {
        return Err(Fatal::new(format!(
            "{} is a folder (a directory), not a file",
            name(path)
        )));
    }
    Ok(
        (metadata.is_file() && path.extension().is_none_or(|extension| extension != "gz"))
            .then_some(metadata.len()),
    )
}

pub(crate) fn open(path: &Path) -> Result<Box<dyn Read + Send>, Fatal> {
    if path == "-" {
        return Ok(Box::new(io::stdin()));
    }
    check(path)?;
    Ok(Box::new(
        File::open(path).map_err(|error| Fatal::reading(name(path), &error))?,
    ))
}
