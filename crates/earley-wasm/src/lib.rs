//! The workbench's engine for a browser. `web/worker.js` passes it the questions that `earley serve` gets by HTTP.

use std::collections::HashMap;
use std::io;
use std::time::Duration;

use earley_study::faces::{Answer, Question, Refusal, Workbench};
use earley_study::{GrammarReader, Model, Options};
use wasm_bindgen::prelude::wasm_bindgen;

const TIMEOUT: Duration = Duration::from_secs(20);
/// A table that grows is held twice for a moment, and the whole engine has 2 GB.
const MOST_BYTES: u64 = 512 << 20;

/// An answer, in the form in which the server would give it.
#[derive(Debug)]
#[wasm_bindgen(getter_with_clone)]
pub struct Reply {
    /// The HTTP status.
    pub status: u16,
    /// The answer as JSON, or the reason why there is none.
    pub text: String,
}

impl Reply {
    fn new(answer: Result<Answer, Refusal>) -> Self {
        const ANSWERED: u16 = 200;
        const REFUSED: u16 = 409;
        const GRAMMAR_IS_GONE: u16 = 410;
        let (status, text) =
            match answer.and_then(|answer| serde_json::to_string(&answer).map_err(because)) {
                Ok(json) => (ANSWERED, json),
                Err(Refusal::Because(reason)) => (REFUSED, reason),
                Err(Refusal::NoSuchGrammar) => (GRAMMAR_IS_GONE, String::new()),
            };
        Self { status, text }
    }
}

fn because(reason: impl ToString) -> Refusal {
    Refusal::Because(reason.to_string())
}

/// Answers the page's questions, one at a time.
#[derive(Debug)]
#[wasm_bindgen]
pub struct Engine {
    workbench: Workbench,
    /// The files of the model that is being fetched, by name.
    files: HashMap<String, Vec<u8>>,
    model: Option<Model>,
}

#[wasm_bindgen]
impl Engine {
    /// An engine with no grammar and no model.
    pub fn start() -> Self {
        let options = Options::new().timeout(TIMEOUT).max_memory(MOST_BYTES);
        Self {
            workbench: Workbench::new(GrammarReader::new(), options, Vec::new()),
            files: HashMap::new(),
            model: None,
        }
    }

    /// Answers a question that is given as JSON.
    pub fn answer(&self, question: &str) -> Reply {
        let question = serde_json::from_str::<Question>(question).map_err(because);
        Reply::new(question.and_then(|question| self.workbench.answer(question)))
    }

    /// Whether the model has been loaded, so that its files need not be fetched.
    pub fn has_model(&self) -> bool {
        self.model.is_some()
    }

    /// Takes one of the model's files.
    pub fn add_model_file(&mut self, name: String, bytes: Vec<u8>) {
        self.files.insert(name, bytes);
    }

    /// Makes the model ready, from its files if that has not been done. `name` is what the command's `--model` takes.
    pub fn use_model(&mut self, name: &str) -> Reply {
        let files = std::mem::take(&mut self.files);
        let read = |name: &str| {
            files
                .get(name)
                .cloned()
                .ok_or(io::ErrorKind::NotFound.into())
        };
        let model = match self.model.take() {
            Some(model) => Ok(model),
            None => Model::from_reader(read).map_err(because),
        };
        Reply::new(model.and_then(|model| {
            self.workbench
                .use_model(name, self.model.insert(model), true)
        }))
    }
}
