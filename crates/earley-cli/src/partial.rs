//! The answers that a batch has finished, kept so that it can go on after it was cut short.
//!
//! For `-o FILE` they are written to `FILE.partial`, which becomes `FILE` at the end. Beside it, `FILE.partial.state` says
//! how many sentences and bytes are whole, and what they were made from. The state is replaced in one step and never runs
//! ahead of the answers, so the two agree even after the process is killed.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::console;
use crate::error::Fatal;

/// All that a batch's answers depend on. Each file has its checksum, unless it is a pipe.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sources {
    pub(crate) release: String,
    pub(crate) flags: Vec<String>,
    pub(crate) grammar: u32,
    pub(crate) inputs: Vec<(String, Option<u32>)>,
}

/// How far a batch has come.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct State {
    pub(crate) sources: Sources,
    /// How many sentences had each status, and the checksum of them all.
    pub(crate) by_status: Vec<u64>,
    pub(crate) digest: u32,
    pub(crate) totals: serde_json::Value,
    /// Whether it stopped at input that it could not read. The user must then be free to mend that.
    pub(crate) met_bad_input: bool,
    /// The length and the checksum of their answers.
    bytes: u64,
    checksum: u32,
}

impl State {
    pub(crate) fn sentences(&self) -> u64 {
        self.by_status
            .iter()
            .fold(0, |total, &count| total.saturating_add(count))
    }
}

pub(crate) struct Partial {
    pub(crate) state: State,
    /// The line ends among the answers of an earlier run.
    pub(crate) earlier_lines: usize,
    file: File,
    path: PathBuf,
    target: PathBuf,
    /// The length and the checksum of all that has been written, which may end in the middle of an answer.
    written: u64,
    checksum: crc32fast::Hasher,
    /// The sentences and the bytes that the state's file has.
    saved: (u64, u64),
}

fn with_ending(path: &Path, ending: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(ending);
    name.into()
}

fn read_state(path: &Path) -> Option<State> {
    serde_json::from_slice(&fs::read(with_ending(path, ".state")).ok()?).ok()
}

/// Opens a file so that no other run can take it for its own.
fn locked(path: &Path, is_new: bool) -> io::Result<File> {
    let file = OpenOptions::new()
        .read(true)
        .write(true)
        .create_new(is_new)
        .open(path)?;
    match file.try_lock() {
        Err(fs::TryLockError::WouldBlock) => Err(io::Error::other("another run is writing it")),
        // Some file systems have no locks.
        _ => Ok(file),
    }
}

impl Partial {
    /// Starts afresh. `None` if the name is in use, so that the batch must do without.
    pub(crate) fn create(target: &Path, sources: Sources) -> Option<Self> {
        let path = with_ending(target, ".partial");
        if path.exists() {
            let earlier = read_state(&path).filter(|_| locked(&path, false).is_ok());
            if earlier.is_none_or(|state| put_aside(&path, &state).is_err()) {
                console::note(&format!(
                    "{} is in use or is not earley's, so this run cannot keep its answers there",
                    path.display()
                ));
                return None;
            }
        }
        let state = State {
            sources,
            ..State::default()
        };
        let mut partial = Self::new(locked(&path, true).ok()?, path, target, state);
        if partial.save().is_err() {
            partial.remove();
            return None;
        }
        Some(partial)
    }

    /// Opens what an earlier run has kept, if there is anything, and changes nothing yet.
    pub(crate) fn reopen(target: &Path, sources: Sources) -> Result<Option<Self>, Fatal> {
        let path = with_ending(target, ".partial");
        if !path.exists() {
            return Ok(None);
        }
        let file = locked(&path, false).map_err(|error| Fatal::writing(path.display(), &error))?;
        let mut partial = Self::new(
            file,
            path.clone(),
            target,
            read_state(&path).unwrap_or_default(),
        );
        let earlier = std::mem::replace(&mut partial.state.sources, sources.clone());
        let fault = if earlier == Sources::default() {
            "its .state file is missing or damaged"
        } else if earlier.release != sources.release {
            "another release of earley made it"
        } else if earlier.grammar != sources.grammar {
            "the grammar or the model has changed"
        } else if earlier.flags != sources.flags {
            "the command, its flags or its files have changed"
        } else if earlier.inputs != sources.inputs && !partial.state.met_bad_input {
            "the input has changed"
        } else if !partial.has_its_answers().unwrap_or(false) {
            "the answers in it have been changed"
        } else {
            return Ok(Some(partial));
        };
        Err(partial.refusal(fault))
    }

    fn new(file: File, path: PathBuf, target: &Path, state: State) -> Self {
        Self {
            written: state.bytes,
            checksum: crc32fast::Hasher::new(),
            saved: (state.sentences(), state.bytes),
            earlier_lines: 0,
            target: target.to_owned(),
            state,
            file,
            path,
        }
    }

    fn has_its_answers(&mut self) -> io::Result<bool> {
        let mut answers = BufReader::new((&self.file).take(self.state.bytes));
        while let block @ [_, ..] = answers.fill_buf()? {
            self.checksum.update(block);
            self.earlier_lines += block.iter().filter(|&&byte| byte == b'\n').count();
            let length = block.len();
            answers.consume(length);
        }
        Ok(answers.get_ref().limit() == 0
            && self.checksum.clone().finalize() == self.state.checksum)
    }

    pub(crate) fn refusal(&self, reason: &str) -> Fatal {
        Fatal::new(format!(
            "cannot go on from {}: {reason}; to start again, leave out --resume",
            self.path.display()
        ))
    }

    pub(crate) fn handle(&self) -> io::Result<File> {
        self.file.try_clone()
    }

    /// Drops all that follows the answers that the state's file knows of.
    pub(crate) fn cut_to_whole_answers(&mut self) -> io::Result<()> {
        let (_, bytes) = self.saved;
        self.file.set_len(bytes)?;
        self.file.seek(io::SeekFrom::Start(bytes)).map(drop)
    }

    pub(crate) fn note_bytes(&mut self, bytes: &[u8]) {
        self.written += bytes.len() as u64;
        self.checksum.update(bytes);
    }

    /// Notes that what has been written ends with a whole answer, to the record that has this digest.
    pub(crate) fn note_sentence(&mut self, digest: u32) {
        (self.state.digest, self.state.bytes) = (digest, self.written);
        self.state.checksum = self.checksum.clone().finalize();
    }

    /// Writes the state. The answers that it speaks of must have been flushed.
    pub(crate) fn save(&mut self) -> io::Result<()> {
        let new = with_ending(&self.path, ".new");
        fs::write(&new, serde_json::to_vec(&self.state)?)?;
        fs::rename(&new, with_ending(&self.path, ".state"))?;
        self.saved = (self.state.sentences(), self.state.bytes);
        Ok(())
    }

    /// Ends a batch that was cut short, and tells the user what is kept.
    pub(crate) fn keep(mut self) {
        let (sentences, _) = self.saved;
        if sentences == 0 {
            return self.remove();
        }
        _ = self.cut_to_whole_answers();
        let sentences = earley_study::wording::plural(sentences, "sentence");
        console::note(&format!(
            "the answers for {sentences} are kept in {}; to go on, run the same command with --resume",
            self.path.display()
        ));
    }

    /// Makes the answers the file that the user asked for.
    pub(crate) fn finish(self) -> io::Result<()> {
        self.file.sync_data()?;
        fs::rename(&self.path, &self.target)?;
        self.remove_the_state();
        Ok(())
    }

    fn remove(self) {
        _ = fs::remove_file(&self.path);
        self.remove_the_state();
    }

    fn remove_the_state(&self) {
        for ending in [".state", ".new"] {
            _ = fs::remove_file(with_ending(&self.path, ending));
        }
    }
}

/// A run without `--resume` starts again, as a script expects. But a user who forgot the flag must not lose hours of work.
fn put_aside(path: &Path, state: &State) -> io::Result<()> {
    if state.sentences() == 0 {
        return fs::remove_file(path);
    }
    let old = with_ending(path, ".old");
    fs::rename(path, &old)?;
    fs::rename(with_ending(path, ".state"), with_ending(&old, ".state"))?;
    console::note(&format!(
        "this run has no --resume, so it starts again; the answers of the earlier one are now in {}",
        old.display()
    ));
    Ok(())
}
