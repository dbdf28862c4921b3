//! What the server keeps between requests.

use std::time::Duration;

use earley_study::{ENGLISH, Model, Options, Split, Study, faces};
use earley_web::{EXAMPLE_GRAMMAR, EXAMPLE_SENTENCES};

use super::documents::Document;
use super::lanes;
use crate::args::BatchArgs;
use crate::error::Fatal;
use crate::grammar::load_model;
use crate::output::{Outputs, Scratch};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(20);

pub(crate) struct Workbench {
    pub(super) grammar: Document,
    pub(super) sentences: Document,
    pub(super) outputs: Outputs,
    /// The model that the command line names, with that name.
    pub(super) model: Option<(String, Model)>,
    pub(super) library: faces::Workbench,
}

impl Workbench {
    pub(crate) fn new(args: BatchArgs, scratch: &Scratch) -> Result<Self, Fatal> {
        let encoding = args.grammar.encoding;
        let is_example = args.grammar.model.is_none()
            && args.grammar.grammar.is_none()
            && args.files.is_empty()
            && args.sentence.is_empty();
        let grammar = match &args.grammar.grammar {
            Some(path) => Document::file(path.clone(), encoding)?,
            None if args.grammar.model.is_some() => Document::Given {
                name: "model.txt",
                text: String::new(),
            },
            None if is_example => Document::Given {
                name: "example.cfg",
                text: EXAMPLE_GRAMMAR.to_owned(),
            },
            None => Document::Given {
                name: "english.cfg",
                text: ENGLISH.to_owned(),
            },
        };
        let sentences = match args.files.first() {
            Some(_) if !args.sentence.is_empty() => {
                return Err(Fatal::new(
                    "serve takes a file of sentences or --sentence, not both",
                ));
            }
            Some(path) => Document::file(path.clone(), encoding)?,
            None if is_example => Document::Given {
                name: "example.txt",
                text: EXAMPLE_SENTENCES.to_owned(),
            },
            None => Document::Given {
                name: "sentences.txt",
                text: args
                    .sentence
                    .iter()
                    .map(|line| format!("{line}\n"))
                    .collect(),
            },
        };
        // A file that is no text is better refused here than on the page.
        grammar.read()?;
        sentences.read()?;
        let options = args
            .added_to(Options::new().timeout(DEFAULT_TIMEOUT))
            .cancelled_by(&lanes::cancel_of_any_request());
        let mut model = None;
        if let Some(name) = &args.grammar.model {
            let loaded = load_model(name, args.grammar.quiet)?;
            // Flags that do not suit the model are refused now, and not when the page opens.
            Study::from_model(&loaded, &options).map_err(|error| Fatal::new(error.to_string()))?;
            model = Some((name.display().to_string(), loaded));
        }
        let library = faces::Workbench::new(args.grammar.reader(), options, flags(&args));
        Ok(Self {
            grammar,
            sentences,
            outputs: Outputs::new(scratch, []),
            model,
            library,
        })
    }
}

/// The flags that the command needs to read a sentence as the workbench does.
fn flags(args: &BatchArgs) -> Vec<String> {
    let mut flags = Vec::new();
    if let Some(start) = &args.grammar.start {
        flags.push(format!("--start={start}"));
    }
    for &(name, split) in faces::SPLITS {
        if split == args.tokens && split != Split::Grammar {
            flags.push(format!("--tokens={name}"));
        }
    }
    if let Some(notation) = args.grammar.notation {
        flags.push(format!("--notation={notation}"));
    }
    if !args.unknown.is_empty() {
        flags.push(format!("--unknown={}", args.unknown.join(",")));
    }
    for (flag, is_given) in [
        ("--all-trees", args.all_trees),
        ("--tagged", args.tagged),
        ("--case-sensitive", args.case_sensitive),
    ] {
        if is_given {
            flags.push(flag.to_owned());
        }
    }
    flags
}
