//! The workbench's questions about a grammar. How they travel, and any files, are the face's business.
//!
//! The page holds what the user is doing. All that is kept here can be made again.

mod answers;
mod questions;
mod recent;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use earley_forest::classroom::Scanning;
use earley_forest::{Cancel, Diagnostic, Grammar, GrammarReader, Mark, Severity};

use crate::explore::Pick;
use crate::grammar_job::GrammarJob;
use crate::lesson::Lesson;
use crate::options::Options;
use crate::outcome::Outcome;
use crate::problem::Status;
use crate::study::Study;
use crate::test_line::TestLine;
use answers::{Compiled, Counted, Explored, Figures, Remark, Reply};
use questions::Decision;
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
    /// A model's name and its study, which then answers whatever the grammar's text is.
    model: Option<(String, Study)>,
    /// By the fingerprint of the grammar's text.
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
            model: None,
            studies: Recent::new(8),
            outcomes: Recent::new(2),
        }
    }

    /// The same workbench with a model in place of a grammar. `name` is what the command's `--model` takes.
    #[must_use]
    pub fn with_model(self, name: String, study: Study) -> Self {
        Self {
            model: Some((name, study)),
            ..self
        }
    }

    /// Answers one question, on any thread.
    pub fn answer(&self, question: Question) -> Result<Answer, Refusal> {
        let job = match question {
            Question::Ambiguity { .. } => Some(GrammarJob::Editing),
            Question::Sentences { .. } => Some(GrammarJob::Generating),
            Question::Chart { .. } => Some(GrammarJob::Teaching),
            _ => None,
        };
        if let Some(job) = job.filter(|_| self.model.is_some()) {
            return Err(because(job.why_not_with_a_model()));
        }
        Ok(Answer(match question {
            Question::Compile { text } => Reply::Compiled(self.compile(&text)),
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
            Question::Ambiguity { grammar } => {
                let finding = self.study(&grammar)?.find_ambiguity(None, 0, |_| {});
                Reply::Ambiguity(Box::new(finding.map_err(because)?))
            }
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

    fn compile(&self, text: &str) -> Compiled {
        if let Some((name, study)) = &self.model {
            self.studies.put(name.clone(), study.clone());
            let figures = Figures {
                rules: study.grammar().rules().len(),
                words: 0,
                flags: self.flags.clone(),
                notation: study.grammar().notation().to_string(),
                keeps_spaces: study.keeps_spaces(),
                model: Some(name.clone()),
            };
            return Compiled {
                id: Some(name.clone()),
                diagnostics: Vec::new(),
                figures: Some(figures),
            };
        }
        let refused = |diagnostics| Compiled {
            id: None,
            diagnostics,
            figures: None,
        };
        let grammar = match self.reader.clone().read(text.as_bytes()) {
            Ok(grammar) => grammar,
            Err(error) => return refused(remarks(error.diagnostics())),
        };
        let study = match Study::new(&grammar, &self.options) {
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
            flags: self.flags.clone(),
            notation: grammar.notation().to_string(),
            keeps_spaces: study.keeps_spaces(),
            model: None,
        };
        let id = fingerprint(text.as_bytes());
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
            let outcome = study.parse(line.sentence()).with_count();
            counts.push(Counted {
                sentence: line.sentence().to_owned(),
                expected: line.expected().cloned(),
                passed: line.expected().map(|_| line.is_passed_by(&outcome)),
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
            error: explored.as_ref().err().cloned(),
            found: explored.ok(),
            fragments: outcome.problem().and_then(|_| outcome.picture().ok()),
        })
    }

    fn shortest_sentences(&self, id: &String) -> Result<Reply, Refusal> {
        let shortest = self
            .study(id)?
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
        let study = self.study(id)?;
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
