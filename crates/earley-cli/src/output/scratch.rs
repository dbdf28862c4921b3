//! The temporary files of a run, and what becomes of them when it is asked to stop.

use std::fs::{File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

use tempfile::TempPath;

use crate::signals;

/// The temporary files that exist, so that an error or a signal on any thread can remove them.
#[derive(Clone, Default)]
pub(crate) struct Scratch(Arc<Mutex<Temporaries>>);

#[derive(Default)]
struct Temporaries {
    paths: Vec<TempPath>,
    is_closed: bool,
    /// The arguments that a batch which is resumed must have too.
    flags: Vec<String>,
    /// Whether a batch must first keep its work if the process is asked to stop, and whether it has been asked.
    is_keeping: bool,
    must_stop: bool,
}

impl Scratch {
    fn lock(&self) -> MutexGuard<'_, Temporaries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn new(flags: Vec<String>) -> Self {
        Self(Arc::new(Mutex::new(Temporaries {
            flags,
            ..Temporaries::default()
        })))
    }

    pub(crate) fn flags(&self) -> Vec<String> {
        self.lock().flags.clone()
    }

    pub(crate) fn remove_all(&self) {
        let mut temporaries = self.lock();
        temporaries.paths.clear();
        temporaries.is_closed = true;
    }

    /// While this is set, a request to stop waits for the batch to see [`must_stop`](Self::must_stop) and keep its work.
    pub(crate) fn set_keeping(&self, is_keeping: bool) {
        self.watch_for_signals();
        self.lock().is_keeping = is_keeping;
    }

    pub(crate) fn must_stop(&self) -> bool {
        self.lock().must_stop
    }

    fn watch_for_signals(&self) {
        const LONGEST_WAIT: Duration = Duration::from_secs(2);
        static WATCH: Once = Once::new();
        let scratch = self.clone();
        let clean_up = move || {
            scratch.lock().must_stop = true;
            let asked = Instant::now();
            while scratch.lock().is_keeping && asked.elapsed() < LONGEST_WAIT {
                std::thread::sleep(Duration::from_millis(5));
            }
            scratch.remove_all();
        };
        WATCH.call_once(move || signals::on_request_to_stop(clean_up));
    }

    pub(super) fn create_beside(&self, target: &Path) -> io::Result<(File, PathBuf)> {
        self.watch_for_signals();
        let mut temporaries = self.lock();
        if temporaries.is_closed {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        // Opened like any other file, so that it gets the usual permissions.
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        let (file, path) = tempfile::Builder::new()
            .prefix(".earley-")
            .suffix(".tmp")
            .make_in(folder, create)?
            .into_parts();
        let name = path.to_path_buf();
        temporaries.paths.push(path);
        Ok((file, name))
    }

    pub(super) fn persist(&self, temporary: &Path, target: &Path) -> io::Result<()> {
        let mut temporaries = self.lock();
        let place = temporaries
            .paths
            .iter()
            .position(|path| **path == *temporary)
            .ok_or(io::ErrorKind::Interrupted)?;
        Ok(temporaries.paths.swap_remove(place).persist(target)?)
    }
}
