//! The files of earley's two web pages: the workbench, and the report. Depend on `earley-study`, which fills in the report.

/// The report's page. Its style and its script take the place of two comments in it.
pub const REPORT_PAGE: &str = include_str!("../report/report.html");
/// The report's style.
pub const REPORT_STYLE: &str = include_str!("../report/report.css");
/// The report's script.
pub const REPORT_SCRIPT: &str = include_str!("../report/report.js");

/// The grammar that the workbench opens with, if it is given none.
pub const EXAMPLE_GRAMMAR: &str = include_str!("../workbench/example.cfg");
/// The sentences that go with it.
pub const EXAMPLE_SENTENCES: &str = include_str!("../workbench/example.txt");

macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../workbench/", $name)))),*] };
}

/// Each file of the workbench, by its name.
pub const WORKBENCH: &[(&str, &str)] = &files![
    "index.html",
    "icon.svg",
    "page.css",
    "api.js",
    "changes.js",
    "choices.js",
    "colours.js",
    "desks.js",
    "discard.js",
    "dom.js",
    "editor.js",
    "examples.js",
    "explorer.js",
    "files.js",
    "grammar.js",
    "language.js",
    "lesson.js",
    "lesson-picture.js",
    "link.js",
    "main.js",
    "menu.js",
    "numbers.js",
    "overview.js",
    "pane.js",
    "saving.js",
    "sentences.js",
    "sideways.js",
    "store.js",
    "takeaway.js",
    "transport.js",
    "tree.js",
    "words.js",
    "zoom.js"
];
