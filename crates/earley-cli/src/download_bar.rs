//! Shows the download of a large model's encoder: a note, and on a terminal a bar.

use earley_study::Download;
use indicatif::{ProgressBar, ProgressStyle};

use crate::console;

pub(crate) struct DownloadBar {
    is_quiet: bool,
    /// There is none until a download begins.
    bar: Option<ProgressBar>,
}

impl DownloadBar {
    pub(crate) fn new(is_quiet: bool) -> Self {
        Self {
            is_quiet,
            bar: None,
        }
    }

    /// Always lets the download go on. Ctrl-C ends the whole command, and the next run goes on from what has arrived.
    pub(crate) fn show(&mut self, download: &Download<'_>) -> bool {
        if !self.is_quiet {
            let bar = self.bar.get_or_insert_with(|| {
                console::note(&download.to_string());
                let style = ProgressStyle::with_template(
                    "{wide_bar} {decimal_bytes} of {decimal_total_bytes}, {eta} left",
                );
                let bar = ProgressBar::new(download.bytes()).with_position(download.bytes_done());
                bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            });
            bar.set_position(download.bytes_done());
        }
        true
    }
}

impl Drop for DownloadBar {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
