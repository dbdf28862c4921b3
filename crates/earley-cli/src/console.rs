//! Standard error. A failure to write there is ignored: there is nowhere left to report it.

use indicatif::ProgressBar;
use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use earley_study::{Diagnostic, Severity, visible};

use crate::error::Fatal;

pub(crate) fn line(text: &str) {
    _ = writeln!(std::io::stderr(), "{}", visible(text));
}

pub(crate) fn note(text: &str) {
    line(&format!("note: {text}"));
}

/// A sign of life beside a message, which shows only on a terminal.
pub(crate) fn spinner(is_quiet: bool) -> ProgressBar {
    if is_quiet {
        return ProgressBar::hidden();
    }
    let spinner = ProgressBar::new_spinner();
    spinner.enable_steady_tick(std::time::Duration::from_millis(100));
    spinner
}

/// `file:line:column`, as editors take it.
pub(crate) fn place(file: &str, diagnostic: &Diagnostic) -> String {
    diagnostic.place().map_or_else(
        || file.to_owned(),
        |place| format!("{file}:{}:{}", place.line(), place.column()),
    )
}

pub(crate) fn fatal(fatal: &Fatal) {
    let Fatal::Text(file, error) = fatal else {
        let title = Level::ERROR.primary_title(visible(&fatal.to_string()).into_owned());
        _ = writeln!(
            anstream::stderr(),
            "{}",
            Renderer::styled().render(&[Group::with_title(title)])
        );
        return;
    };
    for diagnostic in error.diagnostics() {
        _ = writeln!(
            anstream::stderr(),
            "{}",
            snippet(file, diagnostic, &Renderer::styled())
        );
    }
    if error.diagnostics().len() == 100 {
        note("only the first 100 errors are shown");
    }
}

/// A diagnostic with the line that it is about.
pub(crate) fn snippet(file: &str, diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let level = match diagnostic.severity() {
        Severity::Fault => Level::ERROR.with_name("fault"),
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
        _ => Level::ERROR,
    };
    let file = visible(file);
    let Some(place) = diagnostic.place() else {
        return renderer.render(&[Group::with_title(
            level.primary_title(format!("{file}: {}", visible(diagnostic.message()))),
        )]);
    };
    let offset = |at: usize| visible(&place.excerpt()[..at]).len();
    let marked =
        AnnotationKind::Primary.span(offset(place.marked().start)..offset(place.marked().end));
    let line = Snippet::source(visible(place.excerpt()))
        .line_start(place.line())
        .annotation(marked);
    let title = level.primary_title(visible(diagnostic.message()));
    if place.excerpt()[..place.marked().start].chars().count() + 1 == place.column() {
        return renderer.render(&[title.element(line.path(file))]);
    }
    // The excerpt of a long line does not start at column 1, so the place is given apart from it.
    let origin = Origin::path(file)
        .line(place.line())
        .char_column(place.column());
    renderer.render(&[title.element(origin).element(line)])
}
