//! A grammar with options, and the sentences that it takes.

use std::sync::Mutex;
use std::time::Duration;

use earley_study::faces::{ALGORITHMS, SCANNINGS, SPLITS};
use earley_study::{Cancel, ChartPicture, Lesson, Options, Record, TestLine, Want};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::errors::{bad_grammar, json, keyword, one_of, raised, value_error, written};
use crate::grammar::Grammar;
use crate::interrupt::{self, detached, locked};
use crate::model::Model;
use crate::outcome::Outcome;
use crate::scores::PackedScores;
use crate::sentence::{ScoredSentence, Sentence};

/// The keyword arguments, which the Python side has checked.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Keywords {
    tokens: String,
    tagged: bool,
    unknown: Vec<String>,
    brackets: bool,
    case_sensitive: bool,
    features: bool,
    timeout: Option<f64>,
    max_memory: u64,
}

/// A lesson in each form. Python gets it as a dict.
#[derive(IntoPyObject)]
struct Taught {
    text: String,
    /// The command's JSON.
    record: String,
    /// A chart as SVG and as DOT, unless it is too large.
    pictures: Option<[String; 2]>,
}

/// A grammar with options.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Study {
    pub(crate) study: earley_study::Study,
    pub(crate) options: Options,
    tagged: bool,
    brackets: bool,
}

impl Study {
    pub(crate) fn with(&self, options: &Options) -> PyResult<earley_study::Study> {
        self.study.with_options(options).map_err(value_error)
    }

    pub(crate) fn sentence(&self, given: &Bound<'_, PyAny>) -> PyResult<Sentence> {
        if let Ok(text) = given.cast::<PyString>() {
            // A `Passage` is a subclass, and one from CoNLL-U brings its words along.
            if !given.is_exact_instance_of::<PyString>()
                && let Ok(words) = given.getattr("_words")
                && let Ok(Some(words)) = words.extract::<Option<Vec<(String, Option<String>)>>>()
            {
                let words = words
                    .into_iter()
                    .map(|(word, tag)| (word, tag.filter(|_| self.tagged)));
                return Ok(Sentence::Tokens(words.collect()));
            }
            return Ok(Sentence::Text(text.to_str()?.to_owned()));
        }
        let wrong = |what: &Bound<'_, PyAny>| {
            PyTypeError::new_err(format!(
                "a sentence is a str, or a list of str or of (word, tag); found {}",
                what.get_type()
            ))
        };
        if given.is_instance_of::<PyBytes>() {
            return Err(wrong(given));
        }
        let mut tokens = Vec::new();
        for token in given.try_iter().map_err(|_| wrong(given))? {
            let token = token?;
            tokens.push(match token.cast::<PyString>() {
                Ok(word) => match word
                    .to_str()?
                    .rsplit_once('/')
                    .filter(|(word, tag)| self.tagged && !word.is_empty() && !tag.is_empty())
                {
                    Some((word, tag)) => (word.to_owned(), Some(tag.to_owned())),
                    None => (word.to_str()?.to_owned(), None),
                },
                Err(_) => token.extract().map_err(|_| wrong(&token))?,
            });
        }
        if self.brackets {
            return Err(PyValueError::new_err(
                "brackets=True reads marks in text; with a list of tokens, use require and forbid",
            ));
        }
        Ok(Sentence::Tokens(tokens))
    }

    pub(crate) fn scored_sentence(
        &self,
        given: &Bound<'_, PyAny>,
        scores: Option<PackedScores>,
    ) -> PyResult<ScoredSentence> {
        let scores = scores.map(PackedScores::unpack).transpose()?;
        Ok(ScoredSentence(self.sentence(given)?, scores))
    }

    fn teach(&self, lesson: &Lesson, sentence: &str) -> PyResult<Taught> {
        const MOST_STATES_DRAWN: usize = 1000;
        let outcome = self.study.parse(sentence);
        let worked = lesson.work(&outcome, sentence);
        if let Some(problem) = worked.problem().filter(|problem| problem.limit().is_some()) {
            return Err(raised(problem.clone()));
        }
        let text = written(|out| worked.write_text_for(out, keyword))?;
        let record = written(|out| {
            Record::new(&outcome, sentence)
                .write_lesson(out, &worked)
                .map(drop)
        })?;
        let mut pictures = None;
        if let Some(chart) = worked
            .chart()
            .filter(|chart| chart.sets().iter().map(Vec::len).sum::<usize>() <= MOST_STATES_DRAWN)
        {
            let picture = ChartPicture::new(chart, outcome.tokens());
            pictures = Some([
                picture.try_to_svg().map_err(raised)?,
                picture.try_to_dot().map_err(raised)?,
            ]);
        }
        Ok(Taught {
            text,
            record,
            pictures,
        })
    }
}

#[pymethods]
impl Study {
    #[new]
    #[pyo3(signature = (grammar, keywords, model=None))]
    fn new(grammar: &Grammar, keywords: Keywords, model: Option<&Model>) -> PyResult<Self> {
        let mut options = Options::new()
            .split(one_of("tokens", &keywords.tokens, SPLITS)?)
            .tagged(keywords.tagged)
            .unknown(keywords.unknown)
            .brackets(keywords.brackets)
            .case_sensitive(keywords.case_sensitive)
            .features(keywords.features)
            .all_trees(model.is_some_and(|model| model.all_trees))
            .max_memory(keywords.max_memory)
            .cancelled_by(&interrupt::cancel(Cancel::new()));
        // A time that is too long to hold is no limit.
        if let Some(timeout) = keywords
            .timeout
            .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        {
            options = options.timeout(timeout);
        }
        let study = match model {
            Some(model) => earley_study::Study::from_model(&model.model, &options),
            None => earley_study::Study::new(&grammar.0, &options),
        };
        let study = study.map_err(value_error)?;
        Ok(Self {
            study,
            options,
            tagged: keywords.tagged,
            brackets: keywords.brackets,
        })
    }

    #[pyo3(signature = (sentence, want, scores=None))]
    fn parse(
        &self,
        py: Python<'_>,
        sentence: &Bound<'_, PyAny>,
        want: &str,
        scores: Option<PackedScores>,
    ) -> PyResult<Outcome> {
        let sentence = self.scored_sentence(sentence, scores)?;
        let wants = &[
            ("forest", Want::Forest),
            ("best", Want::Best),
            ("probability", Want::Probability),
            ("posterior", Want::Posterior),
        ];
        let study = match one_of("want", want, wants)? {
            Want::Forest => &self.study,
            want => &self.with(&self.options.clone().want(want))?,
        };
        detached(py, || Ok(Outcome(sentence.parse(study))))
    }

    /// The JSON record of one line of a test file.
    fn test(&self, py: Python<'_>, line: &str) -> PyResult<String> {
        detached(py, || {
            let line = TestLine::new(line);
            let outcome = line.run(&self.study);
            written(|out| {
                Record::new(&outcome, line.sentence())
                    .write_test(out, &line)
                    .map(drop)
            })
        })
    }

    /// The finding in words, and as JSON.
    fn find_ambiguity(
        &self,
        py: Python<'_>,
        max_words: Option<usize>,
        jobs: usize,
        file: &str,
    ) -> PyResult<(String, String)> {
        detached(py, || {
            let finding = self
                .study
                .find_ambiguity(max_words, jobs, |_| {})
                .map_err(raised)?;
            Ok((
                written(|out| finding.write_text_for(out, file, keyword))?,
                json(&finding)?,
            ))
        })
    }

    fn sentences(&self, max_words: usize) -> Sentences {
        Sentences(Mutex::new(self.study.sentences(max_words)))
    }

    fn chart(&self, py: Python<'_>, sentence: &str, scan: &str) -> PyResult<Taught> {
        let scanning = one_of("scan", scan, SCANNINGS)?;
        detached(py, || {
            let lesson = Lesson::chart(&self.study, scanning).map_err(bad_grammar)?;
            self.teach(&lesson, sentence)
        })
    }

    fn trace(
        &self,
        py: Python<'_>,
        sentence: &str,
        algorithm: &str,
        max_steps: usize,
    ) -> PyResult<Taught> {
        let algorithm = one_of("algorithm", algorithm, ALGORITHMS)?;
        detached(py, || {
            let lesson = Lesson::trace(&self.study, algorithm, max_steps).map_err(bad_grammar)?;
            self.teach(&lesson, sentence)
        })
    }
}

/// Every sentence of a grammar, lazily.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Sentences(Mutex<earley_study::Sentences>);

#[pymethods]
impl Sentences {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&self, py: Python<'_>) -> PyResult<Option<String>> {
        py.check_signals()?;
        detached(py, || locked(&self.0).next().transpose().map_err(raised))
    }
}
