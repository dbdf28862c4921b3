//! Where results go. A file appears whole or not at all.

mod scratch;

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use earley_study::visible;
use same_file::Handle;

use crate::error::Fatal;
use crate::partial::{Partial, Sources};

pub(crate) use scratch::Scratch;

const BUFFER_BYTES: usize = 64 << 10;
/// Symbolic links can form a circle. Linux gives up after as many.
const MOST_LINKS_FOLLOWED: usize = 40;

/// Opens outputs, and knows which files they must not replace.
#[derive(Clone)]
pub(crate) struct Outputs {
    pub(crate) scratch: Scratch,
    inputs: Vec<PathBuf>,
}

pub(crate) struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    name: String,
    pub(crate) is_terminal: bool,
    replacement: Option<Replacement>,
    /// A batch's answers go here in place of a temporary file, if it can keep them.
    pub(crate) partial: Option<Partial>,
    /// The number of lines written, if anyone has asked for it.
    pub(crate) lines: Option<usize>,
}

struct Replacement {
    scratch: Scratch,
    file: File,
    temporary: PathBuf,
    target: PathBuf,
}

impl Outputs {
    /// Among `inputs`, `-` is standard input.
    pub(crate) fn new<'a>(
        scratch: &Scratch,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Self {
        Self {
            scratch: scratch.clone(),
            inputs: inputs.into_iter().cloned().collect(),
        }
    }

    pub(crate) fn open(&self, path: Option<&Path>) -> Result<Output, Fatal> {
        self.open_with(path, |_| Ok(None))
    }

    /// The output of a batch that keeps its work. With `resumes`, it holds what an earlier run has kept.
    pub(crate) fn open_keeping(
        &self,
        path: Option<&Path>,
        resumes: bool,
        sources: impl FnOnce() -> Sources,
    ) -> Result<Output, Fatal> {
        self.open_with(path, |target| {
            let sources = sources();
            let earlier = if resumes {
                Partial::reopen(target, sources.clone())?
            } else {
                None
            };
            Ok(earlier.or_else(|| Partial::create(target, sources)))
        })
    }

    /// `partial` is asked only for a plain file, and gets the path that any links lead to.
    fn open_with(
        &self,
        path: Option<&Path>,
        partial: impl FnOnce(&Path) -> Result<Option<Partial>, Fatal>,
    ) -> Result<Output, Fatal> {
        let standard = || Output {
            is_terminal: io::stdout().is_terminal(),
            ..Output::new(io::stdout(), "the output".to_owned())
        };
        let Some(path) = path.filter(|&path| path != "-" && path != "/dev/stdout") else {
            return Ok(standard());
        };
        let name = path.display().to_string();
        // Windows' device for unwanted output passes for a missing file, but no file can take its place.
        if cfg!(windows) && path.as_os_str().eq_ignore_ascii_case("NUL") {
            return Ok(Output::new(io::sink(), name));
        }
        // Opening a pipe to compare it would wait for its other end.
        let file = |path: &Path| {
            path.is_file()
                .then(|| Handle::from_path(path).ok())
                .flatten()
        };
        let handle = |input: &PathBuf| {
            if input.as_os_str() == "-" {
                Handle::stdin().ok()
            } else {
                file(input)
            }
        };
        if file(path).is_some_and(|output| {
            self.inputs
                .iter()
                .filter_map(handle)
                .any(|input| input == output)
        }) {
            return Err(Fatal::new(format!(
                "{name} is one of the inputs, so it will not be replaced; choose another output file"
            )));
        }
        self.open_file(path, name, partial)
    }

    fn open_file(
        &self,
        path: &Path,
        name: String,
        partial: impl FnOnce(&Path) -> Result<Option<Partial>, Fatal>,
    ) -> Result<Output, Fatal> {
        let unwritable = |error| Fatal::writing(path.display(), &error);
        let existing = fs::metadata(path).ok();
        let is_descriptor = ["/dev/fd", "/dev/stderr", "/proc"]
            .iter()
            .any(|folder| path.starts_with(folder));
        if is_descriptor
            || existing
                .as_ref()
                .is_some_and(|metadata| !metadata.is_file())
        {
            return Ok(Output::new(
                OpenOptions::new()
                    .append(true)
                    .open(path)
                    .map_err(unwritable)?,
                name,
            ));
        }
        // Replace what a link points to, not the link.
        let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
        let target = std::iter::successors(Some(path.to_owned()), follow)
            .take(MOST_LINKS_FOLLOWED)
            .last()
            .unwrap_or_default();
        if existing.is_some() {
            OpenOptions::new()
                .append(true)
                .open(&target)
                .map_err(unwritable)?;
        }
        let partial = partial(&target)?;
        let (file, replacement) = match &partial {
            Some(partial) => (partial.handle().map_err(unwritable)?, None),
            None => {
                let (file, temporary) = self.scratch.create_beside(&target).map_err(unwritable)?;
                let handle = file.try_clone().map_err(unwritable)?;
                (
                    handle,
                    Some(Replacement {
                        scratch: self.scratch.clone(),
                        file,
                        temporary,
                        target,
                    }),
                )
            }
        };
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())
                .map_err(unwritable)?;
        }
        Ok(Output {
            replacement,
            partial,
            ..Output::new(file, name)
        })
    }

    /// Writes one whole output.
    pub(crate) fn write(
        &self,
        path: Option<&Path>,
        write: impl FnOnce(&mut Output) -> Result<(), Fatal>,
    ) -> Result<(), Fatal> {
        let mut output = self.open(path)?;
        write(&mut output)?;
        output.finish()
    }
}

impl Output {
    fn new(writer: impl Write + Send + 'static, name: String) -> Self {
        Self {
            writer: BufWriter::with_capacity(BUFFER_BYTES, Box::new(writer)),
            name,
            is_terminal: false,
            replacement: None,
            partial: None,
            lines: None,
        }
    }

    fn named(&self, error: &io::Error) -> io::Error {
        io::Error::other(Fatal::writing(&self.name, error))
    }

    /// Writes text that must read back as it is, and so is made safe only for a terminal.
    pub(crate) fn write_lines(&mut self, text: &str) -> io::Result<()> {
        for line in text.strip_suffix('\n').unwrap_or(text).split('\n') {
            if self.is_terminal {
                writeln!(self, "{}", visible(line))?;
            } else {
                writeln!(self, "{line}")?;
            }
        }
        Ok(())
    }

    /// Leaves a file as it was, instead of replacing it. Says whether there is such a file.
    pub(crate) fn abandon(&mut self) -> bool {
        // The temporary file is removed when the run ends.
        self.replacement
            .take()
            .is_some_and(|replacement| replacement.target.exists())
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn finish(mut self) -> Result<(), Fatal> {
        self.flush()?;
        if let Some(partial) = self.partial.take() {
            return partial
                .finish()
                .map_err(|error| Fatal::writing(&self.name, &error));
        }
        let Some(Replacement {
            scratch,
            file,
            temporary,
            target,
        }) = &self.replacement
        else {
            return Ok(());
        };
        file.sync_data()
            .and_then(|()| scratch.persist(temporary, target))
            .map_err(|error| Fatal::writing(&self.name, &error))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(lines) = &mut self.lines {
            *lines += bytes.iter().filter(|&&byte| byte == b'\n').count();
        }
        if let Some(partial) = &mut self.partial {
            partial.note_bytes(bytes);
        }
        self.writer
            .write_all(bytes)
            .map(|()| bytes.len())
            .map_err(|error| self.named(&error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| self.named(&error))
    }
}
