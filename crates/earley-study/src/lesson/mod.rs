//! A sentence as a textbook would work it: Earley's chart, or the steps of another parser.

mod chart_text;
mod trace_text;

use std::io::{self, Write};

use earley_forest::GrammarError;
use earley_forest::classroom::{
    Algorithm, Ending, Scanning, TextbookChart, TextbookParser, Trace, Tracer,
};

use crate::outcome::Outcome;
use crate::problem::{Problem, Status};
use crate::remedy::{Face, Remedy};
use crate::study::Study;
use crate::wording::{self, plural};

/// One of the classroom's parsers, set up for a [`Study`].
///
/// ```
/// use earley_study::classroom::Scanning;
/// use earley_study::{Lesson, Study, english};
///
/// let study = Study::from(&english());
/// let outcome = study.parse("the dog barked");
/// let worked = Lesson::chart(&study, Scanning::Tags)?.work(&outcome, "the dog barked");
/// assert_eq!(worked.chart().unwrap().sets().len(), 4);
/// # Ok::<(), earley_study::GrammarError>(())
/// ```
#[derive(Debug)]
pub struct Lesson {
    study: Study,
    method: Method,
}

#[derive(Debug)]
enum Method {
    Chart(TextbookParser),
    Trace {
        tracer: Tracer,
        algorithm: Algorithm,
        most_steps: usize,
    },
}

/// What a [`Lesson`] made of one sentence.
#[derive(Debug)]
pub struct Worked<'a> {
    outcome: &'a Outcome,
    sentence: &'a str,
    pub(crate) work: Work,
    problem: Option<Problem>,
    has_precedence: bool,
}

/// Either holds nothing if the sentence was refused or passed a limit.
#[derive(Debug)]
pub(crate) enum Work {
    Chart(Option<TextbookChart>),
    Trace(Algorithm, Option<Trace>),
}

impl Lesson {
    /// Earley's chart, state by state.
    ///
    /// # Errors
    ///
    /// If the grammar has features.
    pub fn chart(study: &Study, scanning: Scanning) -> Result<Self, GrammarError> {
        Ok(Self {
            study: study.clone(),
            method: Method::Chart(TextbookParser::new(study.grammar(), scanning)?),
        })
    }

    /// Another parser, for at most so many steps.
    ///
    /// # Errors
    ///
    /// If the grammar has features, or its normal form is too large.
    pub fn trace(
        study: &Study,
        algorithm: Algorithm,
        most_steps: usize,
    ) -> Result<Self, GrammarError> {
        let tracer = Tracer::new(study.grammar(), algorithm, most_steps)?;
        Ok(Self {
            study: study.clone(),
            method: Method::Trace {
                tracer,
                algorithm,
                most_steps,
            },
        })
    }

    /// Works through `sentence`, under what its outcome has left of the limits.
    pub fn work<'a>(&self, outcome: &'a Outcome, sentence: &'a str) -> Worked<'a> {
        let budget = outcome.budget();
        let tokenized = match outcome.problem() {
            Some(problem) if problem.status() == Status::Refused => Err(problem.clone()),
            _ => self.study.tokenize(sentence, &budget),
        };
        let (work, problem) = match &self.method {
            Method::Chart(parser) => {
                let chart = tokenized.and_then(|tokenized| {
                    Ok(parser.parse_within(&tokenized, budget.holding(tokenized.bytes()))?)
                });
                let problem = chart.as_ref().err().cloned();
                (Work::Chart(chart.ok()), problem)
            }
            Method::Trace {
                tracer,
                algorithm,
                most_steps,
            } => {
                let trace = tokenized.and_then(|tokenized| {
                    Ok(tracer
                        .trace_within(tokenized.lattice(), &budget.holding(tokenized.bytes()))?)
                });
                let problem = match &trace {
                    Ok(trace) => unfinished(trace, *most_steps),
                    Err(problem) => Some(problem.clone()),
                };
                (Work::Trace(*algorithm, trace.ok()), problem)
            }
        };
        Worked {
            outcome,
            sentence,
            work,
            has_precedence: self.study.grammar().has_precedence(),
            problem: problem.or_else(|| outcome.counted().err()),
        }
    }
}

fn unfinished(trace: &Trace, most_steps: usize) -> Option<Problem> {
    match trace.ending() {
        Ending::Accepted | Ending::Rejected => None,
        Ending::LeftRecursion(rule) => {
            let message = format!(
                "stopped at left recursion: {rule} would be expanded for ever; `earley transform --to no-left-recursion` removes it"
            );
            Some(Problem::new(Status::Limit, message))
        }
        _ => {
            let message = format!(
                "stopped at the limit of {}",
                plural(most_steps as u64, "step")
            );
            Some(Problem::new(Status::Limit, message).with_remedies(&[Remedy::MoreSteps]))
        }
    }
}

impl Worked<'_> {
    /// The chart, if the lesson makes one and no limit stopped it.
    pub fn chart(&self) -> Option<&TextbookChart> {
        match &self.work {
            Work::Chart(chart) => chart.as_ref(),
            Work::Trace(..) => None,
        }
    }

    /// Why the parser came to no answer, or else why the sentence has no parse.
    pub fn problem(&self) -> Option<&Problem> {
        self.problem.as_ref()
    }

    /// Writes what `earley chart` or `earley trace` does.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        self.write_text_for(out, Remedy::flag)
    }

    /// The same, with each setting called what `face` calls it.
    #[doc(hidden)]
    pub fn write_text_for(&self, out: &mut impl Write, face: Face) -> io::Result<()> {
        let about = match (&self.problem, &self.work, self.outcome.counted()) {
            (Some(problem), ..) => problem.message_for(face),
            (None, Work::Chart(_), Ok(count)) => wording::trees(count),
            _ => "accepted".to_owned(),
        };
        wording::heading(out, self.sentence, &about)?;
        if self.has_precedence {
            writeln!(
                out,
                "Precedence is spelled out: X_1 is an X without the rules that would lose in its place."
            )?;
        }
        let tokens = self.outcome.tokens();
        match &self.work {
            Work::Chart(Some(chart)) => chart_text::tables(out, chart, tokens)?,
            Work::Trace(Algorithm::Cyk, Some(trace)) => trace_text::triangle(out, trace, tokens)?,
            Work::Trace(algorithm, Some(trace)) => {
                trace_text::steps(out, *algorithm, trace, tokens)?
            }
            Work::Chart(None) | Work::Trace(_, None) => {}
        }
        writeln!(out)
    }
}
