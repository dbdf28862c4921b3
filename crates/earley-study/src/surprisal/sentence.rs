//! The surprisal of every word of a sentence.

use std::io::{self, Write};
use std::sync::Arc;

use earley_core::internal::{Budget, Meter, PrefixModel, PrefixParser};
use earley_forest::{GrammarError, LimitError, PlottedSentence, Sentence, surprisal_plot};

use super::word::{self, NextWord, WordSurprisal};
use crate::outcome::Outcome;
use crate::problem::{Problem, Status};
use crate::remedy::{Face, Remedy};
use crate::study::Study;
use crate::wording;

const END: &str = "(end)";

/// The surprisal of each word of one sentence, and of its end.
#[derive(Clone, Debug)]
pub struct Surprisal {
    outcome: Outcome,
    words: Vec<WordSurprisal>,
    end_surprisal: Option<f64>,
}

impl Study {
    /// The surprisal of each word, with so many of the likeliest words after it. A sentence that has no parse, or
    /// passes a limit, still has all its words. Marks are refused.
    ///
    /// # Errors
    ///
    /// If the grammar has no weights, or those of its sentences sum to zero or diverge.
    pub fn surprisal(&self, text: &str, next: usize) -> Result<Surprisal, GrammarError> {
        let model = self.model()?;
        let budget = self.start_clock().holding(text.len());
        Ok(self.read_through(model, self.tokenize(text, &budget), next, budget))
    }

    /// The same for a sentence that is cut already, as for [`parse_tokens`](Self::parse_tokens).
    ///
    /// # Errors
    ///
    /// As for [`surprisal`](Self::surprisal).
    pub fn surprisal_of_tokens<W: AsRef<str>>(
        &self,
        tokens: &[(W, Option<W>)],
        next: usize,
    ) -> Result<Surprisal, GrammarError> {
        let model = self.model()?;
        let budget = self.start_clock();
        Ok(self.read_through(model, self.take_tokens(tokens, &budget), next, budget))
    }

    fn read_through(
        &self,
        model: &Arc<PrefixModel>,
        sentence: Result<Sentence, Problem>,
        next: usize,
        budget: Budget,
    ) -> Surprisal {
        let sentence = match sentence {
            Ok(sentence) if sentence.marks().is_empty() => sentence,
            Ok(_) => {
                return Outcome::refused("surprisal sums over all trees, so it takes no marks")
                    .into();
            }
            Err(problem) => return Outcome::failed(Default::default(), problem, budget).into(),
        };
        if let Err(problem) =
            word::refuse_phrase_as_tag(model, sentence.lattice(), 0..sentence.tokens().len())
        {
            return Outcome::failed(sentence.into_tokens(), problem, budget).into();
        }
        let mut words = Vec::new();
        let end = read_words(model, &sentence, next, &budget, &mut words);
        words.extend(
            sentence
                .tokens()
                .iter()
                .skip(words.len())
                .map(|word| WordSurprisal::unread(word, next)),
        );
        let outcome = match end {
            Ok(_) => self
                .counting()
                .parse_sentence(sentence, budget, !self.options.skips_reasons),
            Err(limit) => Outcome::failed(sentence.into_tokens(), limit.into(), budget),
        };
        Surprisal {
            outcome,
            words,
            end_surprisal: end.ok().flatten(),
        }
    }

    fn counting(&self) -> Self {
        let mut study = self.clone();
        study.options = study.options.want(crate::Want::Count);
        study
    }
}

/// Adds each word to `words`, and gives the surprisal of the end.
fn read_words(
    model: &Arc<PrefixModel>,
    sentence: &Sentence,
    next: usize,
    budget: &Budget,
    words: &mut Vec<WordSurprisal>,
) -> Result<Option<f64>, LimitError> {
    let mut parser = PrefixParser::new(model, budget.holding(sentence.bytes()));
    let mut meter = Meter::new(budget.clone());
    for (place, token) in sentence.tokens().iter().enumerate() {
        let word = WordSurprisal::read(&mut parser, token, sentence.lattice(), place, next)?;
        meter.take(size_of_val(&word) + 2 * size_of_val(word.next()))?;
        words.push(word);
    }
    parser.log_end().map(word::bits)
}

/// A line that could not be read as a sentence has no words.
impl From<Outcome> for Surprisal {
    fn from(outcome: Outcome) -> Self {
        Self {
            outcome,
            words: Vec::new(),
            end_surprisal: None,
        }
    }
}

impl Surprisal {
    /// The sentence's count, or why it has none.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// One for each token.
    pub fn words(&self) -> &[WordSurprisal] {
        &self.words
    }

    /// The surprisal of the sentence's ending after its last word, unless it cannot.
    pub fn end_surprisal(&self) -> Option<f64> {
        self.end_surprisal
    }

    /// Writes the command's text for `sentence`: a heading, and a row for each word.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write_text(&self, out: &mut impl Write, sentence: &str) -> io::Result<()> {
        self.write_text_for(out, sentence, Remedy::flag)
    }

    /// The same, with each setting called what `face` calls it.
    #[doc(hidden)]
    pub fn write_text_for(
        &self,
        out: &mut impl Write,
        sentence: &str,
        face: Face,
    ) -> io::Result<()> {
        let about = match (self.outcome.problem(), self.end_surprisal) {
            (Some(problem), _) => problem.message_for(face),
            (None, Some(end)) => format!(
                "{:.2} bits",
                end + self
                    .words
                    .iter()
                    .filter_map(WordSurprisal::surprisal)
                    .sum::<f64>()
            ),
            (None, None) => {
                "it has no tree of the start symbol with a weight above zero".to_owned()
            }
        };
        wording::heading(out, sentence, &about)?;
        if self.words.is_empty() && !matches!(self.outcome.status(), Status::Ok | Status::NoParse) {
            return Ok(());
        }
        let figure =
            |value: Option<f64>| value.map_or("-".to_owned(), |value| format!("{value:.2}"));
        let offer = |next: &NextWord| {
            format!(
                "{} {}",
                next.word().unwrap_or(END),
                earley_forest::percent(next.probability())
            )
        };
        let has_next = self.words.iter().any(|word| !word.next().is_empty());
        let mut rows = vec![
            [
                "word",
                "surprisal",
                "log prefix",
                if has_next { "next" } else { "" },
            ]
            .map(str::to_owned)
            .to_vec(),
        ];
        for word in &self.words {
            let next: Vec<String> = word.next().iter().map(offer).collect();
            rows.push(vec![
                word.word().to_owned(),
                figure(word.surprisal()),
                figure(word.log_prefix()),
                next.join(", "),
            ]);
        }
        rows.push(vec![END.to_owned(), figure(self.end_surprisal)]);
        wording::table(out, "  ", &rows, &[false, true, true])
    }

    /// One plot of some sentences, as an SVG document. Words that they share stand above each other.
    ///
    /// # Errors
    ///
    /// If the plot of a single sentence passes that sentence's limits.
    pub fn plot(sentences: &[&Self]) -> Result<String, LimitError> {
        let plotted = |sentence: &&Self| -> PlottedSentence {
            let words = sentence
                .words
                .iter()
                .map(|word| (word.word().to_owned(), word.surprisal()));
            words
                .chain([(END.to_owned(), sentence.end_surprisal)])
                .collect()
        };
        let budget = if let [only] = sentences {
            only.outcome.budget()
        } else {
            Budget::unlimited()
        };
        surprisal_plot(&sentences.iter().map(plotted).collect::<Vec<_>>(), budget)
    }
}
