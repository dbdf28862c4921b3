//! What the server keeps between requests.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use earley_study::{ENGLISH, Options, Outcome, Study};

use super::documents::Document;
use super::lanes;
use crate::args::BatchArgs;
use crate::error::Fatal;
use crate::output::{Outputs, Scratch};

const EXAMPLE_GRAMMAR: &str = include_str!("../../assets/example.cfg");
const EXAMPLE_SENTENCES: &str = include_str!("../../assets/example.txt");
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(20);

/// The last few values that were used. Whatever drops out can be made again.
pub(super) struct Recent<K, V> {
    entries: Mutex<VecDeque<(K, V)>>,
    most: usize,
}

impl<K: PartialEq, V: Clone> Recent<K, V> {
    fn new(most: usize) -> Self {
        Self {
            entries: Mutex::default(),
            most,
        }
    }

    pub(super) fn get(&self, key: &K) -> Option<V> {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let place = entries.iter().position(|(known, _)| known == key)?;
        let entry = entries.remove(place)?;
        let value = entry.1.clone();
        entries.push_front(entry);
        Some(value)
    }

    pub(super) fn put(&self, key: K, value: V) {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        entries.retain(|(known, _)| *known != key);
        entries.push_front((key, value));
        entries.truncate(self.most);
    }
}

pub(crate) struct Workbench {
    pub(super) grammar: Document,
    pub(super) sentences: Document,
    pub(super) args: BatchArgs,
    pub(super) options: Options,
    pub(super) outputs: Outputs,
    /// By the fingerprint of the grammar's text.
    pub(super) studies: Recent<String, Study>,
    /// By that and the sentence.
    pub(super) outcomes: Recent<(String, String), Arc<Outcome>>,
}

impl Workbench {
    pub(crate) fn new(args: BatchArgs, scratch: &Scratch) -> Result<Self, Fatal> {
        let encoding = args.grammar.encoding;
        let is_example =
            args.grammar.grammar.is_none() && args.files.is_empty() && args.sentence.is_empty();
        let grammar = match &args.grammar.grammar {
            Some(path) => Document::file(path.clone(), encoding)?,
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
        Ok(Self {
            grammar,
            sentences,
            args,
            options,
            outputs: Outputs::new(scratch, []),
            studies: Recent::new(8),
            outcomes: Recent::new(2),
        })
    }
}
