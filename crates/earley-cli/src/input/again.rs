//! Copies of the inputs that can be read only once, for a command that goes through its sentences again and again.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::Fatal;

/// Temporary files with no name, so the system removes them however the process ends.
#[derive(Clone, Default)]
pub(crate) struct Copies(HashMap<PathBuf, Arc<File>>);

impl Copies {
    /// Copies standard input and the pipes among `paths`.
    pub(crate) fn of(paths: &[PathBuf]) -> Result<Self, Fatal> {
        let mut copies = Self::default();
        for path in paths {
            if (path.as_os_str() == "-" || !path.is_file()) && !copies.0.contains_key(path) {
                let mut copy = tempfile::tempfile()
                    .map_err(|error| Fatal::writing("a temporary file", &error))?;
                io::copy(&mut super::open(path)?, &mut copy)
                    .map_err(|error| Fatal::reading(super::name(path), &error))?;
                copies.0.insert(path.clone(), Arc::new(copy));
            }
        }
        Ok(copies)
    }

    /// The copy of a file from its start, or else the file itself.
    pub(super) fn open(&self, path: &Path) -> Result<Box<dyn Read + Send>, Fatal> {
        let Some(mut copy) = self.0.get(path).cloned() else {
            return super::open(path);
        };
        copy.rewind()
            .map_err(|error| Fatal::reading(super::name(path), &error))?;
        Ok(Box::new(copy))
    }
}
