//! What the page can ask about its files. Its questions about a grammar go on to the library.

use earley_study::Model;
use earley_study::faces::{self, Refusal};
use serde::{Deserialize, Serialize};

use super::documents::{Document, MOST_BYTES_EDITED, Snapshot};
use super::state::Workbench;
use crate::args::BUILT_IN_MODEL;
use crate::error::Fatal;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Which {
    Grammar,
    Sentences,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
pub(super) enum Question {
    Versions,
    Read {
        which: Which,
    },
    Save {
        which: Which,
        text: String,
        version: String,
    },
    /// With no text, the file is compiled.
    Compile {
        text: Option<String>,
        #[serde(default)]
        is_guest: bool,
    },
    /// Makes ready the model that the command line names, or for a guest the built-in one.
    Model {
        is_guest: bool,
    },
    #[serde(untagged)]
    OfGrammar(faces::Question),
}

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Answer {
    Versions {
        grammar: Option<String>,
        sentences: Option<String>,
        grammar_name: String,
        sentences_name: String,
        /// Whether the command line names a model in place of a grammar.
        has_model: bool,
    },
    Snapshot(Snapshot),
    Saved {
        version: String,
    },
    OfGrammar(faces::Answer),
}

pub(super) fn answer(bench: &Workbench, question: Question) -> Result<Answer, Refusal> {
    let document = |which| -> &Document {
        match which {
            Which::Grammar => &bench.grammar,
            Which::Sentences => &bench.sentences,
        }
    };
    let refusal = |fatal: Fatal| Refusal::Because(fatal.to_string());
    Ok(match question {
        Question::Versions => Answer::Versions {
            grammar: bench.grammar.version(),
            sentences: bench.sentences.version(),
            grammar_name: bench.grammar.name(),
            sentences_name: bench.sentences.name(),
            has_model: bench.model.is_some(),
        },
        Question::Read { which } => {
            Answer::Snapshot(beginning(document(which).read().map_err(refusal)?))
        }
        Question::Save {
            which,
            text,
            version,
        } => Answer::Saved {
            version: document(which)
                .save(&text, &version, &bench.outputs)
                .map_err(refusal)?,
        },
        Question::Compile { text, is_guest } => {
            let text = match text {
                Some(text) => text,
                None => bench.grammar.read().map_err(refusal)?.text,
            };
            Answer::OfGrammar(
                bench
                    .library
                    .answer(faces::Question::Compile { text, is_guest })?,
            )
        }
        Question::Model { is_guest } => {
            Answer::OfGrammar(match bench.model.as_ref().filter(|_| !is_guest) {
                Some((name, model)) => bench.library.use_model(name, model, is_guest)?,
                None => bench
                    .library
                    .use_model(BUILT_IN_MODEL, &Model::english(), is_guest)?,
            })
        }
        Question::OfGrammar(question) => Answer::OfGrammar(bench.library.answer(question)?),
    })
}

/// Of a document that is too large to edit, only the first lines are sent.
fn beginning(mut snapshot: Snapshot) -> Snapshot {
    if snapshot.is_too_large {
        let most = snapshot.text.floor_char_boundary(MOST_BYTES_EDITED);
        snapshot
            .text
            .truncate(snapshot.text[..most].rfind('\n').map_or(0, |end| end + 1));
    }
    snapshot
}
