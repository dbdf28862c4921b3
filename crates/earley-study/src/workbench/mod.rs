//! The workbench's questions about a grammar. How they travel, and any files, are the face's business.
//!
//! The page holds what the user is doing. All that is kept here can be made again.

mod answers;
mod pictures;
mod questions;
mod recent;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::Duration;

use earley_forest::classroom::Scanning;
use earley_forest::{Cancel, Diagnostic, Grammar, GrammarReader, Mark, Severity, TextForm};

use crate::explore::Pick;
use crate::grammar_job::GrammarJob;
use crate::lesson::Lesson;
use crate::options::Options;
use crate::outcome::Outcome;
use crate::problem::{Problem, Status};
use crate::study::Study;
use crate::test_line::TestLine;
use answers::{Compiled, Counted, Drawn, Explored, Figures, Remark, Reply};
use pictures::Pane;
use questions::{Decision, View};
use recent::Recent;

pub use answers::{Answer, Refusal};
pub use questions::Question;

const MOST_DIAGNOSTICS: usize = 100;
const MOST_SENTENCES_LISTED: usize = 100;
const MOST_STATES: usize = 3000;

/// Names some bytes, to tell when they change.
pub fn fingerprint(bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// Answers the page, and remembers its latest grammars and forests.
#[derive(Debug)]
pub struct Workbench {
    reader: GrammarReader,
    options: Options,
    flags: Vec<String>,
    /// By the fingerprint of the grammar's text, or by the model's name.
    studies: Recent<String, Study>,
    /// By that and the sentence.
    outcomes: Recent<(String, String), Arc<Outcome>>,
}

fn because(reason: impl ToString) -> Refusal {
    Refusal::Because(reason.to_string())
}

impl Workbench {
    /// `flags` are those that give the command the same reader and options. The page shows them.
    pub fn new(reader: GrammarReader, options: Options, flags: Vec<String>) -> Self {
        Self {
            reader,
            options,
            flags,
            studies: Recent::new(8),
            outcomes: Recent::new(2),
        }
    }

    /// Makes a model ready, and answers as for a grammar that has been compiled. `name` is what the command's `--model` takes.
    #[cfg(feature = "model")]
    pub fn use_model(
        &self,
        name: &str,
        model: &earley_model::Model,
        is_guest: bool,
    ) -> Result<Answer, Refusal> {
        let (_, options, flags) = self.settings(is_guest);
        let study = Study::from_model(model, &options).map_err(because)?;
        let figures = Figures {
            rules: study.grammar().rules().len(),
            words: 0,
            flags,
            notation: study.grammar().notation().to_string(),
            keeps_spaces: study.keeps_spaces(),
            model: Some(name.to_owned()),
        };
        let id = format!("model {name} {is_guest}");
        self.studies.put(id.clone(), study);
        Ok(Answer(Reply::Compiled(Compiled {
            id: Some(id),
            diagnostics: Vec::new(),
            figures: Some(figures),
        })))
    }

    /// How to read a grammar and its sentences, and the flags that say so. A guest shares only the limits.
    fn settings(&self, is_guest: bool) -> (GrammarReader, Options, Vec<String>) {
        if !is_guest {
            return (
                self.reader.clone(),
                self.options.clone(),
                self.flags.clone(),
            );
        }
        let mut options = Options::new();
        (options.limits, options.cancel) = (self.options.limits, self.options.cancel.clone());
        (GrammarReader::new(), options, Vec::new())
    }

    /// Answers one question, on any thread.
    pub fn answer(&self, question: Question) -> Result<Answer, Refusal> {
        Ok(Answer(match question {
            Question::Compile { text, is_guest } => Reply::Compiled(self.compile(&text, is_guest)),
            Question::Decode { bytes } => Reply::Decoded {
                text: TextForm::read(&bytes, None).map_err(because)?.0,
            },
            Question::Draw {
                grammar,
                sentence,
                decisions,
                view,
                room,
                folds,
            } => {
                let pane = Pane { room, folds };
                Reply::Drawn(self.draw(&grammar, &sentence, &decisions, view, &pane)?)
            }
            Question::Count { grammar, lines } => Reply::Counts(self.count(&grammar, &lines)?),
            Question::Explore {
                grammar,
                sentence,
                decisions,
                number,
                seed,
            } => {
                let number = number
                    .parse()
                    .map_err(|_| because("a tree's number is a whole number"))?;
                let pick = seed.map_or(Pick::Number(number), Pick::Random);
                Reply::Explored(Box::new(
                    self.explore(&grammar, &sentence, &decisions, &pick)?,
                ))
            }
            Question::Ambiguity {
                grammar,
                milliseconds,
            } => self.ambiguity(&grammar, milliseconds.map(Duration::from_millis))?,
            Question::Sentences { grammar } => self.shortest_sentences(&grammar)?,
            Question::Chart {
                grammar,
                sentence,
                scans_words,
            } => self.chart(&grammar, &sentence, scans_words)?,
        }))
    }

    fn study(&self, id: &String) -> Result<Study, Refusal> {
        self.studies.get(id).ok_or(Refusal::NoSuchGrammar)
    }

    /// The same, for a job that a model cannot do.
    fn study_for(&self, id: &String, job: GrammarJob) -> Result<Study, Refusal> {
        let study = self.study(id)?;
        if study.scorer.is_some() {
            return Err(because(job.why_not_with_a_model()));
        }
        Ok(study)
    }

    fn compile(&self, text: &str, is_guest: bool) -> Compiled {
        let (reader, options, flags) = self.settings(is_guest);
        let refused = |diagnostics| Compiled {
            id: None,
            diagnostics,
            figures: None,
        };
        let grammar = match reader.read(text.as_bytes()) {
            Ok(grammar) => grammar,
            Err(error) => return refused(remarks(error.diagnostics())),
        };
        let study = match Study::new(&grammar, &options) {
            Ok(study) => study,
            Err(error) => {
                let (severity, message) = (Severity::Error, error.to_string());
                return refused(vec![Remark::OnOptions { severity, message }]);
            }
        };
        let report = grammar.check();
        let figures = Figures {
            rules: report.rules(),
            words: report.words(),
            flags,
            notation: grammar.notation().to_string(),
            keeps_spaces: study.keeps_spaces(),
            model: None,
        };
        let id = format!("{} {is_guest}", fingerprint(text.as_bytes()));
        self.studies.put(id.clone(), study);
        Compiled {
            id: Some(id),
            diagnostics: remarks(report.diagnostics()),
            figures: Some(figures),
        }
    }

    fn count(&self, id: &String, lines: &[String]) -> Result<Vec<Counted>, Refusal> {
        let study = self.study(id)?;
        let mut counts = Vec::new();
        for text in lines {
            if self
                .options
                .cancel
                .as_ref()
                .is_some_and(Cancel::is_cancelled)
            {
                break;
            }
            let line = TestLine::new(text);
            let sentence = line.sentence_for(&study);
            let outcome = study.parse(sentence).with_count();
            let is_passed = line.is_passed_by(&outcome);
            counts.push(Counted {
                sentence: sentence.to_owned(),
                expected: line.expected().cloned(),
                passed: (line.expected().is_some() || !is_passed).then_some(is_passed),
                count: outcome.count().ok(),
                error: outcome.problem().cloned(),
            });
        }
        Ok(counts)
    }

    fn parsed(&self, study: &Study, id: &str, sentence: &str) -> Arc<Outcome> {
        let key = (id.to_owned(), sentence.to_owned());
        self.outcomes.get(&key).unwrap_or_else(|| {
            let outcome = Arc::new(study.parse(sentence));
            // A parse that was cancelled, or ran out of time, may end well when it is asked for again.
            if outcome.status() != Status::Limit {
                self.outcomes.put(key, Arc::clone(&outcome));
            }
            outcome
        })
    }

    fn explore(
        &self,
        id: &String,
        sentence: &str,
        decisions: &[Decision],
        pick: &Pick,
    ) -> Result<Explored, Refusal> {
        let study = self.study(id)?;
        let outcome = self.parsed(&study, id, sentence);
        let explored = outcome.explore(sentence, &marks(study.grammar(), decisions), pick);
        Ok(Explored {
            tokens: outcome.tokens().clone(),
            error: explored.as_ref().err().map(in_the_pages_words),
            found: explored.ok(),
            fragments: outcome.problem().and_then(|_| outcome.picture().ok()),
        })
    }

    fn draw(
        &self,
        id: &String,
        sentence: &str,
        decisions: &[Decision],
        view: View,
        pane: &Pane,
    ) -> Result<Drawn, Refusal> {
        let study = self.study(id)?;
        let outcome = self.parsed(&study, id, sentence);
        let picture = match &marks(study.grammar(), decisions)[..] {
            [] => pictures::draw(&outcome, view, pane),
            marks => pictures::draw(&outcome.narrowed(marks), view, pane),
        };
        Ok(Drawn {
            tokens: outcome.tokens().clone(),
            error: picture.as_ref().err().map(in_the_pages_words),
            picture: picture.ok(),
        })
    }

    fn ambiguity(&self, id: &String, most_time: Option<Duration>) -> Result<Reply, Refusal> {
        let mut study = self.study_for(id, GrammarJob::Editing)?;
        if let Some(most_time) = most_time {
            let mut options = Options::clone(&study.options);
            options.limits = options.limits.with_timeout_of_at_most(most_time);
            study = study.with_options(&options).map_err(because)?;
        }
        let finding = study.find_ambiguity(None, 0, |_| {}).map_err(because)?;
        Ok(Reply::Ambiguity(Box::new(finding)))
    }

    fn shortest_sentences(&self, id: &String) -> Result<Reply, Refusal> {
        let shortest = self
            .study_for(id, GrammarJob::Generating)?
            .sentences(usize::MAX)
            .take(MOST_SENTENCES_LISTED + 1);
        let mut sentences: Vec<String> = shortest.collect::<Result<_, _>>().map_err(because)?;
        let has_more = sentences.len() > MOST_SENTENCES_LISTED;
        sentences.truncate(MOST_SENTENCES_LISTED);
        Ok(Reply::Sentences {
            sentences,
            has_more,
        })
    }

    fn chart(&self, id: &String, sentence: &str, scans_words: bool) -> Result<Reply, Refusal> {
        let study = self.study_for(id, GrammarJob::Teaching)?;
        let scanning = if scans_words {
            Scanning::Words
        } else {
            Scanning::Tags
        };
        let lesson = Lesson::chart(&study, scanning).map_err(because)?;
        let outcome = self.parsed(&study, id, sentence);
        let worked = lesson.work(&outcome, sentence);
        let Some(chart) = worked.chart() else {
            return Err(because(
                worked.problem().map_or("", |problem| problem.message()),
            ));
        };
        let size: usize = chart.sets().iter().map(Vec::len).sum();
        if size > MOST_STATES {
            return Err(because(format!(
                "this chart has {size} states, too many to step through; `earley chart` prints them"
            )));
        }
        Ok(Reply::Chart {
            tokens: outcome.tokens().clone(),
            accepted: chart.is_accepted(),
            states: chart.sets().concat(),
        })
    }
}

/// What the command calls marks, the page calls answers.
fn in_the_pages_words(problem: &Problem) -> Problem {
    if problem.message() != Problem::none_fits().message() {
        return problem.clone();
    }
    let message = "the sentence has trees, but none fits your answers; take one back";
    Problem::new(problem.status(), message)
}

fn remarks(diagnostics: &[Diagnostic]) -> Vec<Remark> {
    let remark = |diagnostic: &Diagnostic| Remark::OnText {
        length: diagnostic
            .place()
            .map(|place| place.excerpt()[place.marked()].chars().count()),
        diagnostic: diagnostic.clone(),
    };
    diagnostics
        .iter()
        .take(MOST_DIAGNOSTICS)
        .map(remark)
        .collect()
}

fn marks(grammar: &Grammar, decisions: &[Decision]) -> Vec<Mark> {
    let mut marks = Vec::new();
    for decision in decisions {
        let mark = match decision.label.as_ref().map(|name| grammar.label(name)) {
            // After an edit, a decision may name a label that is gone. No tree has such a phrase.
            Some(None) if decision.is_yes => Mark::new(0..0, None),
            Some(None) => continue,
            label => Mark::new(decision.start..decision.end, label.flatten()),
        };
        marks.push(if decision.is_yes {
            mark
        } else {
            mark.negated()
        });
    }
    marks
}
