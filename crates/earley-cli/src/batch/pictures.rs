//! Sends pictures to the output, or each to a file of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use super::task::Task;
use crate::args::{BatchArgs, Format};
use crate::console;
use crate::error::{Fatal, Verdict};
use crate::output::Output;

const ONE_SVG: &str =
    "an SVG file holds the picture of one sentence; for several, give --output-dir DIR";

pub(crate) struct Pictures {
    pub(crate) format: Format,
    folder: Option<PathBuf>,
    has_drawn: AtomicBool,
    is_quiet: bool,
}

impl Pictures {
    /// For a command that draws one sentence in a picture.
    pub(crate) fn new(
        format: Option<Format>,
        offered: &[Format],
        folder: Option<PathBuf>,
        args: &BatchArgs,
    ) -> Result<Self, Fatal> {
        let pictures = Self::of_many(format, offered, folder, args)?;
        if pictures.format == Format::Svg && !pictures.has_folder() && args.sentence.len() > 1 {
            return Err(Fatal::new(ONE_SVG));
        }
        Ok(pictures)
    }

    /// For one that can draw several.
    pub(crate) fn of_many(
        format: Option<Format>,
        offered: &[Format],
        folder: Option<PathBuf>,
        args: &BatchArgs,
    ) -> Result<Self, Fatal> {
        let format = Format::choose(
            format.or(folder.as_ref().map(|_| Format::Svg)),
            args.grammar.output.as_deref(),
            offered,
        )?;
        match &folder {
            Some(_) if format.picture_extension().is_none() => Err(Fatal::new(
                "--output-dir is for pictures; choose a format such as svg or dot",
            )),

            _ => Ok(Self {
                format,
                folder,
                has_drawn: AtomicBool::new(false),
                is_quiet: args.grammar.quiet,
            }),
        }
    }

    pub(crate) fn has_folder(&self) -> bool {
        self.folder.is_some()
    }

    /// Refuses a second sentence for one SVG output.
    pub(crate) fn admit(&self, task: &Task<'_>) -> Result<(), Fatal> {
        if self.format == Format::Svg && self.folder.is_none() && task.stream.index() > 0 {
            Err(Fatal::new(ONE_SVG))
        } else {
            Ok(())
        }
    }

    /// Sees to it that a file is replaced by a picture or not at all.
    pub(crate) fn finish(&self, output: &mut Output) -> Result<Verdict, Fatal> {
        let has_none =
            self.format.picture_extension().is_some() && !self.has_drawn.load(Ordering::Relaxed);
        if has_none && output.abandon() && !self.is_quiet {
            console::note(&format!(
                "nothing was drawn, so {} is left as it was",
                output.name()
            ));
        }
        Ok(Verdict::Answered)
    }

    pub(crate) fn write(
        &self,
        task: &mut Task<'_>,
        tree: Option<&str>,
        picture: &str,
    ) -> Result<(), Fatal> {
        self.has_drawn.store(true, Ordering::Relaxed);
        task.stream.keep_whole();
        let Some(folder) = &self.folder else {
            return Ok(task.write_all(picture.as_bytes())?);
        };
        std::fs::create_dir_all(folder)
            .map_err(|error| Fatal::writing(folder.display(), &error))?;
        let origin = &task.record.origin;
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
            task.record.number.unwrap_or(task.record.line),
            self.format.picture_extension().unwrap_or("txt")
        );
        task.settings
            .outputs
            .write(Some(&folder.join(name)), |file| {
                Ok(file.write_all(picture.as_bytes())?)
            })
    }
}
