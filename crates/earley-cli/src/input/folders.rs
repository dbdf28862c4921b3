//! A folder stands for the text files below it.

use std::path::{Path, PathBuf};

use earley_study::faces::extension;
use earley_study::{Lines, TextFormat};
use walkdir::{DirEntry, WalkDir};

use super::paths::open;
use crate::args::BatchArgs;
use crate::console;
use crate::error::Fatal;

/// The files that the arguments name, with those of each folder in its place.
pub(crate) fn with_folders_opened(args: &BatchArgs) -> Result<Vec<PathBuf>, Fatal> {
    let mut files = Vec::new();
    for path in &args.files {
        if path.as_os_str() != "-" && path.is_dir() {
            files.extend(files_below(path, args)?);
        } else {
            files.push(path.clone());
        }
    }
    Ok(files)
}

fn files_below(folder: &Path, args: &BatchArgs) -> Result<Vec<PathBuf>, Fatal> {
    let is_shown = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
    };
    let (mut wanted, mut others) = (Vec::new(), Vec::new());
    for entry in WalkDir::new(folder)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_shown)
    {
        let entry = entry
            .map_err(|error| Fatal::reading(folder.display(), &std::io::Error::other(error)))?;
        if entry.file_type().is_file() {
            let list = if is_wanted(entry.path(), args) {
                &mut wanted
            } else {
                &mut others
            };
            list.push(entry.into_path());
        }
    }
    let kinds = match (&args.column, args.scored) {
        _ if args.are_treebanks => ".mrg, .ptb, .psd, .prd, .parse, .tree, .trees or .txt",
        (Some(_), _) => ".csv, .tsv or .txt",
        (None, true) => ".jsonl or .json",
        (None, false) => ".txt, .md, .html, .srt, .vtt or .conllu",
    };
    if wanted.is_empty() {
        return Err(Fatal::new(format!(
            "the folder {} has no text files, which end in {kinds}; name any others one by one",
            folder.display()
        )));
    }
    if let Some(first) = others.first().filter(|_| !args.grammar.quiet) {
        let (subject, ending) = match others.len() {
            1 => (format!("{} is", first.display()), "it does"),
            count => (
                format!("{} and {} more are", first.display(), count - 1),
                "they do",
            ),
        };
        console::note(&format!(
            "{subject} skipped, as {ending} not end in {kinds}"
        ));
    }
    Ok(wanted)
}

fn is_wanted(path: &Path, args: &BatchArgs) -> bool {
    match extension(path).as_str() {
        ending if args.are_treebanks => {
            ["mrg", "ptb", "psd", "prd", "parse", "tree", "trees", "txt"].contains(&ending)
        }
        ending if args.column.is_some() => ["csv", "tsv", "txt"].contains(&ending),
        ending if args.scored => ["jsonl", "json"].contains(&ending),
        // A file that cannot be opened is wanted, so that it gets its error.
        "" => open(path).map_or(true, |file| Lines::new(file, args.grammar.encoding).is_ok()),
        _ => TextFormat::of_extension(path).is_some(),
    }
}
