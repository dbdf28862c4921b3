//! The form of a batch's answers: their format, and where pictures go.

use std::path::PathBuf;

use crate::args::{BatchArgs, Format, extension};
use crate::error::Fatal;

#[derive(Clone)]
pub(crate) struct Form {
    pub(crate) format: Format,
    /// With `--output-dir`, each picture is a file in this folder.
    pub(crate) folder: Option<PathBuf>,
    /// Whether a second sentence is refused, because the output is the SVG picture of one.
    pub(super) holds_one_sentence: bool,
    /// Whether JSON lines go to a file whose name promises one JSON document.
    pub(super) has_lines_as_json: bool,
}

pub(super) const ONE_SVG: &str =
    "an SVG file holds the picture of one sentence; for several, give --output-dir DIR";

impl Form {
    /// For a command whose picture, if it has one, shows one sentence.
    pub(crate) fn new(
        given: Option<Format>,
        offered: &[Format],
        folder: Option<PathBuf>,
        args: &BatchArgs,
    ) -> Result<Self, Fatal> {
        let mut form = Self::of_many(given, offered, folder, args)?;
        form.holds_one_sentence = form.format == Format::Svg && form.folder.is_none();
        if form.holds_one_sentence && args.sentence.len() > 1 {
            return Err(Fatal::new(ONE_SVG));
        }
        Ok(form)
    }

    /// For one that can draw several sentences in a picture.
    pub(crate) fn of_many(
        given: Option<Format>,
        offered: &[Format],
        folder: Option<PathBuf>,
        args: &BatchArgs,
    ) -> Result<Self, Fatal> {
        let output = args.grammar.output.as_deref();
        let for_the_folder = folder.as_ref().map(|_| Format::Svg);
        let format = Format::choose(given.or(for_the_folder), output, offered)?;
        if folder.is_some() && format.picture_extension().is_none() {
            return Err(Fatal::new(
                "--output-dir is for pictures; choose a format such as svg or dot",
            ));
        }
        Ok(Self {
            format,
            folder,
            holds_one_sentence: false,
            has_lines_as_json: given.is_none() && extension(output) == "json",
        })
    }

    /// Whether the format is a picture, which is of no use until it is whole.
    pub(super) fn is_picture(&self) -> bool {
        self.format.picture_extension().is_some()
    }
}
