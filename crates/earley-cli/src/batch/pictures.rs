//! Sends pictures to the output, or each to a file of its own.

use std::io::Write;
use std::path::Path;

use super::task::Task;
use crate::error::Fatal;

impl Task<'_> {
    /// Writes a picture of the sentence, or of the tree with this name.
    pub(crate) fn draw(&mut self, tree: Option<&str>, picture: &str) -> Result<(), Fatal> {
        self.has_drawn = true;
        self.stream.keep_whole();
        let Some(folder) = &self.settings.form.folder else {
            return Ok(self.write_all(picture.as_bytes())?);
        };
        std::fs::create_dir_all(folder)
            .map_err(|error| Fatal::writing(folder.display(), &error))?;
        let origin = &self.record.origin;
        let stem = origin
            .file
            .as_ref()
            .and_then(|file| Path::new(file).file_stem())
            .map_or("stdin".into(), |stem| stem.to_string_lossy());
        let source = origin
            .number
            .map(|number| format!("{number}-{stem}-"))
            .unwrap_or_default();
        // The number of a tree may have more digits than a file's name may.
        let tree = tree
            .map(|tree| format!("-{}", &tree[..tree.len().min(100)]))
            .unwrap_or_default();
        let name = format!(
            "{source}{}{tree}.{}",
            self.record.number.unwrap_or(self.record.line),
            self.format().picture_extension().unwrap_or("txt")
        );
        self.settings
            .outputs
            .write(Some(&folder.join(name)), |file| {
                Ok(file.write_all(picture.as_bytes())?)
            })
    }
}
