//! Which rules compete, over a whole file.

use std::collections::BTreeMap;
use std::io::{self, Write};

use earley_forest::{Rivalry, visible};
use serde::Serialize;

use crate::explain::Focus;
use crate::outcome::Outcome;
use crate::problem::Problem;
use crate::remedy::{Face, Remedy};
use crate::wording::plural;

const MOST_IN_TEXT: usize = 20;

/// The competing rules of one sentence, to be added to a [`Ranking`].
#[derive(Clone, Debug, Default)]
pub struct Contest {
    /// Each with the probability of its less likely rule, if there are probabilities.
    pairs: Vec<([String; 2], Option<f64>)>,
    sentence: String,
    tokens: usize,
}

impl Contest {
    /// The rules that compete in `sentence`, whose outcome is given. With a label in `focus`, those that have it.
    ///
    /// # Errors
    ///
    /// If there is no forest, or a limit is passed.
    pub fn new(outcome: &Outcome, sentence: &str, focus: &Focus) -> Result<Self, Problem> {
        let forest = outcome.forest()?;
        let rivalries = if forest.is_weighted() {
            forest
                .likely_ambiguity(focus.of(outcome).min_probability)?
                .rivalries()?
        } else {
            forest
                .rivalries()?
                .into_iter()
                .map(|rivalry| (rivalry, None))
                .collect()
        };
        Ok(Self::of(rivalries, outcome, sentence, focus))
    }

    pub(crate) fn of(
        mut rivalries: Vec<(Rivalry, Option<f64>)>,
        outcome: &Outcome,
        sentence: &str,
        focus: &Focus,
    ) -> Self {
        rivalries.retain(|(rivalry, _)| focus.label.is_none_or(|label| rivalry.involves(label)));
        let pairs = rivalries
            .iter()
            .map(|(rivalry, probability)| (rivalry.texts().map(str::to_owned), *probability))
            .collect();
        Self {
            pairs,
            sentence: sentence.trim().to_owned(),
            tokens: outcome.tokens().len(),
        }
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        let rules = self.pairs.iter().flat_map(|(rules, _)| rules);
        self.sentence.len()
            + rules
                .map(|rule| rule.len() + size_of::<String>())
                .sum::<usize>()
    }
}

/// Two rules, and the sentences in which they compete. It serialises as its parts.
#[derive(Clone, Debug, Serialize)]
pub struct Rivals {
    rules: [String; 2],
    sentences: u64,
    example: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    probability: Option<f64>,
    #[serde(skip)]
    example_tokens: usize,
}

impl Rivals {
    /// The rules. A rule may compete with itself.
    pub fn rules(&self) -> &[String; 2] {
        &self.rules
    }

    /// The number of sentences.
    pub fn sentences(&self) -> u64 {
        self.sentences
    }

    /// With weights, how much doubt the pair causes. Where the rules give a phrase 0.7 and 0.3, the doubt is 0.3. Each sentence
    /// adds the doubt of its most doubtful phrase.
    pub fn probability(&self) -> Option<f64> {
        self.probability
    }

    /// The first of the shortest of them.
    pub fn example(&self) -> &str {
        &self.example
    }
}

/// The rules that compete most often, over many sentences.
///
/// ```
/// use earley_study::{Contest, Focus, Grammar, Ranking};
///
/// let grammar: Grammar = "S -> S S | 'a'".parse()?;
/// let mut ranking = Ranking::default();
/// for sentence in ["a a", "a a a", "a a a a"] {
///     ranking.add(Contest::new(&earley_study::parse(&grammar, sentence), sentence, &Focus::new())?);
/// }
/// let first = ranking.ranked()[0];
/// assert_eq!((first.sentences(), first.example()), (2, "a a a"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Ranking {
    by_rules: BTreeMap<[String; 2], Rivals>,
    sentences: u64,
    contested: u64,
}

impl Ranking {
    /// Adds a sentence. For one that has no forest, add the default contest.
    pub fn add(&mut self, contest: Contest) {
        self.sentences += 1;
        self.contested += u64::from(!contest.pairs.is_empty());
        for (pair, probability) in contest.pairs {
            let rivals = self
                .by_rules
                .entry(pair)
                .or_insert_with_key(|rules| Rivals {
                    rules: rules.clone(),
                    sentences: 0,
                    example: String::new(),
                    probability: None,
                    example_tokens: usize::MAX,
                });
            rivals.sentences += 1;
            if let Some(probability) = probability {
                *rivals.probability.get_or_insert(0.0) += probability;
            }
            if contest.tokens < rivals.example_tokens {
                rivals.example.clone_from(&contest.sentence);
                rivals.example_tokens = contest.tokens;
            }
        }
    }

    /// The pairs with the highest probability come first; without weights, those that compete in the most sentences.
    pub fn ranked(&self) -> Vec<&Rivals> {
        let mut ranked: Vec<&Rivals> = self.by_rules.values().collect();
        let probability = |rivals: &Rivals| rivals.probability.unwrap_or_default();
        ranked.sort_by(|a, b| {
            probability(b)
                .total_cmp(&probability(a))
                .then(b.sentences.cmp(&a.sentences))
        });
        ranked
    }

    /// Writes what `earley explain --summary` does.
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
        writeln!(
            out,
            "Rules compete in {} of {}.",
            self.contested,
            plural(self.sentences, "sentence")
        )?;
        let ranked = self.ranked();
        for (rank, rivals) in (1..).zip(&ranked).take(MOST_IN_TEXT) {
            let [rule, rival] = &rivals.rules;
            let rival = if rule == rival { "itself" } else { rival };
            writeln!(
                out,
                "{rank:2}. {}  against  {}",
                visible(rule),
                visible(rival)
            )?;
            let sum = rivals
                .probability
                .map(|sum| format!(" (probability {sum:.2} in all)"))
                .unwrap_or_default();
            writeln!(
                out,
                "    {}{sum}, such as: {}",
                plural(rivals.sentences, "sentence"),
                visible(&rivals.example)
            )?;
        }
        if ranked.len() > MOST_IN_TEXT {
            let more = plural((ranked.len() - MOST_IN_TEXT) as u64, "more pair");
            writeln!(out, "and {more}; {}", Remedy::AllRivals.advice(face))?;
        }
        Ok(())
    }
}
