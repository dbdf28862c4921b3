//! The grammar and the sentences: each a file that the command line names, or a text with no file.

use std::io::Write;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use earley_study::faces::fingerprint;
use earley_study::{Encoding, TextForm};
use serde::Serialize;

use crate::error::Fatal;
use crate::input;
use crate::output::Outputs;

/// A browser's text box gets slow with more.
pub(super) const MOST_BYTES_EDITED: usize = 400_000;

pub(super) enum Document {
    File {
        path: PathBuf,
        encoding: Option<Encoding>,
        saving: Mutex<()>,
    },
    Given {
        name: &'static str,
        text: String,
    },
}

/// A document as it is now.
#[derive(Serialize)]
pub(super) struct Snapshot {
    pub(super) name: String,
    pub(super) version: String,
    pub(super) text: String,
    pub(super) is_file: bool,
    pub(super) is_too_large: bool,
}

impl Document {
    pub(super) fn file(path: PathBuf, encoding: Option<Encoding>) -> Result<Self, Fatal> {
        if !path.exists() {
            input::open(&path)?;
        }
        if !path.is_file() {
            return Err(Fatal::new(format!(
                "serve watches its files, so it cannot read {}",
                input::name(&path)
            )));
        }
        Ok(Self::File {
            path,
            encoding,
            saving: Mutex::default(),
        })
    }

    fn bytes(&self) -> Result<Vec<u8>, Fatal> {
        match self {
            Self::File { path, .. } => {
                std::fs::read(path).map_err(|error| Fatal::reading(path.display(), &error))
            }
            Self::Given { text, .. } => Ok(text.clone().into_bytes()),
        }
    }

    pub(super) fn name(&self) -> String {
        match self {
            Self::File { path, .. } => path.display().to_string(),
            Self::Given { name, .. } => (*name).to_owned(),
        }
    }

    pub(super) fn version(&self) -> Option<String> {
        self.bytes().ok().map(|bytes| fingerprint(&bytes))
    }

    pub(super) fn read(&self) -> Result<Snapshot, Fatal> {
        let bytes = self.bytes()?;
        let name = self.name();
        let (encoding, is_file) = match self {
            Self::File { encoding, .. } => (*encoding, true),
            Self::Given { .. } => (None, false),
        };
        let (text, _) =
            TextForm::read(&bytes, encoding).map_err(|error| Fatal::reading(&name, &error))?;
        Ok(Snapshot {
            name,
            version: fingerprint(&bytes),
            is_too_large: text.len() > MOST_BYTES_EDITED,
            text,
            is_file,
        })
    }

    /// Replaces the file whole, if it is still the `version` that the text was made from. Gives the new version.
    pub(super) fn save(
        &self,
        text: &str,
        version: &str,
        outputs: &Outputs,
    ) -> Result<String, Fatal> {
        let Self::File {
            path,
            encoding,
            saving,
        } = self
        else {
            return Err(Fatal::new(
                "the command line names no file for this, so download it",
            ));
        };
        let _one_at_a_time = saving.lock().unwrap_or_else(PoisonError::into_inner);
        let name = path.display();
        let changed = || {
            Fatal::new(format!(
                "{name} has been changed outside, so it was not replaced"
            ))
        };
        let old = self.bytes()?;
        if fingerprint(&old) != version {
            return Err(changed());
        }
        let (old_text, form) =
            TextForm::read(&old, *encoding).map_err(|error| Fatal::reading(&name, &error))?;
        let Some(form) = form.filter(|_| old_text.len() <= MOST_BYTES_EDITED) else {
            return Err(Fatal::new(format!(
                "{name} is compressed, too large or in mixed encodings, so it was not replaced"
            )));
        };
        let new = form
            .write(text)
            .map_err(|error| Fatal::writing(&name, &error))?;
        outputs.write(Some(path), |output| {
            output.write_all(&new)?;
            // Writing took a moment, so look again just before the new file takes the old one's place.
            if self.version().as_deref() == Some(version) {
                Ok(())
            } else {
                Err(changed())
            }
        })?;
        Ok(fingerprint(&new))
    }
}
