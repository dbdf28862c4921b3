//! Sends pictures to the output, or each to a file of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use super::task::Task;
use crate::args::{BatchArgs, Format};
use crate::console;
use crate::error::Fatal;
use crate::output::Output;

const ONE_SVG: &str =
    "an SVG file holds the picture of one sentence; for several, give --output-dir DIR";

pub(crate) struct Pictures {
    pub(crate) format: Format,
    folder: Option<PathBuf>,
    /// Whether a second sentence is refused, because the output is the SVG picture of one.
    holds_one_sentence: bool,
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
        let mut pictures = Self::of_many(format, offered, folder, args)?;
        pictures.holds_one_sentence = pictures.format == Format::Svg && !pictures.has_folder();
        if pictures.holds_one_sentence && args.sentence.len() > 1 {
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
                holds_one_sentence: false,
                has_drawn: AtomicBool::new(false),
                is_quiet: args.grammar.quiet,
            }),
        }
    }

    pub(crate) fn has_folder(&self) -> bool {
        self.folder.is_some()
    }

    /// Refuses a second sentence for one SVG output.
    pub(super) fn admit(&self, task: &Task<'_>) -> Result<(), Fatal> {
        if self.holds_one_sentence && task.stream.index() > 0 {
            Err(Fatal::new(ONE_SVG))
        } else {
            Ok(())
        }
    }

    /// Whether the format is a picture, which is of no use until it is whole.
    pub(super) fn are_wanted(&self) -> bool {
        self.format.picture_extension().is_some()
    }

    /// Leaves the output's file as it was if no sentence gave a picture.
    pub(super) fn finish(&self, output: &mut Output) {
        let has_none = self.are_wanted() && !self.has_drawn.load(Ordering::Relaxed);
        if has_none && output.abandon() && !self.is_quiet {
            console::note(&format!(
                "nothing was drawn, so {} is left as it was",
                output.name()
            ));
        }
    }

    /// Writes one picture of all the sentences.
    pub(crate) fn write_at_end(&self, output: &mut Output, picture: &str) -> Result<(), Fatal> {
        self.has_drawn.store(true, Ordering::Relaxed);
        Ok(output.write_all(picture.as_bytes())?)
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
