//! Where a sentence's ambiguity is.

mod choices;

use std::cmp::Reverse;
use std::io::{self, Write};

use earley_forest::{
    Ambiguity, Attachment, Choice, Constituent, Count, Forest, LimitError, Node, Nonterminal,
    Share, visible,
};

use crate::outcome::Outcome;
use crate::problem::Problem;
use crate::remedy::{Face, Remedy};
use crate::wording;

pub(crate) use choices::ChoiceTable;

/// The size of a brief answer.
const MOST_CHOICES: usize = 50;
const MOST_ROWS: usize = 12;
/// A thinned forest gives probabilities to 0.0001, which is too coarse for a least probability below this.
const LEAST_FROM_THINNED: f64 = 0.001;

/// What an [`Explanation`] keeps. By default, everything.
#[derive(Clone, Debug, Default)]
pub struct Focus {
    pub(crate) label: Option<Nonterminal>,
    pub(crate) min_probability: f64,
    /// Whether the least probability is only a default. Readings have no absurd trees to hide, so they ignore it.
    is_least_a_default: bool,
    is_brief: bool,
}

impl Focus {
    /// A focus on everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps one kind of phrase, such as PP.
    #[must_use]
    pub fn label(self, label: Nonterminal) -> Self {
        Self {
            label: Some(label),
            ..self
        }
    }

    /// The focus of an answer for a person: it is [`brief`](Self::brief), and has a least probability of 0.01
    /// unless the trees are [readings](Outcome::has_readings).
    pub fn readable() -> Self {
        Self {
            label: None,
            min_probability: 0.01,
            is_least_a_default: true,
            is_brief: true,
        }
    }

    /// Leaves out what is less probable, if there are probabilities.
    #[must_use]
    pub fn min_probability(self, min_probability: f64) -> Self {
        Self {
            min_probability,
            is_least_a_default: false,
            ..self
        }
    }

    /// Whether a vast list of choices is cut to those that tell the most, where no least probability cuts it.
    #[must_use]
    pub fn brief(self, is_brief: bool) -> Self {
        Self { is_brief, ..self }
    }

    /// What it comes to for one sentence.
    pub(crate) fn of(&self, outcome: &Outcome) -> Self {
        if self.is_least_a_default && outcome.has_readings() {
            return self.clone().min_probability(0.0);
        }
        self.clone()
    }

    fn keeps(&self, node: Node<'_>) -> bool {
        self.label
            .is_none_or(|label| node.symbol() == Some(label.into()))
    }
}

/// The constituents, attachments and choices of one sentence.
///
/// ```
/// use earley_study::{Focus, english};
///
/// let outcome = earley_study::parse(&english(), "I saw the man with the telescope");
/// let mut text = Vec::new();
/// outcome.explain(&Focus::new())?.write_choices(&mut text)?;
/// assert!(String::from_utf8(text)?.contains("PP \"with the telescope\" attaches to"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Explanation<'f> {
    forest: &'f Forest,
    pub(crate) ambiguity: Ambiguity<'f>,
    focus: Focus,
    has_readings: bool,
}

impl Outcome {
    /// Finds where the ambiguity is. No tree is listed.
    ///
    /// # Errors
    ///
    /// If there is no forest, or a limit is passed.
    pub fn explain(&self, focus: &Focus) -> Result<Explanation<'_>, Problem> {
        self.counted()?;
        let forest = self.forest()?;
        let focus = focus.of(self);
        Ok(Explanation {
            forest,
            ambiguity: forest.likely_ambiguity(focus.min_probability)?,
            focus,
            has_readings: self.has_readings(),
        })
    }

    /// The same, for a caller that will only write or draw the choices. Those show no numbers of trees where there
    /// are a million or more, so the probable part of a vast forest is enough.
    #[doc(hidden)]
    pub fn explain_to_read(&self, focus: &Focus) -> Result<Explanation<'_>, Problem> {
        let count = self.counted()?;
        let Some(thinned) = &self.thinned else {
            return self.explain(focus);
        };
        if focus.min_probability < LEAST_FROM_THINNED || choices::is_short(count) {
            return self.explain(focus);
        }
        let ambiguity = thinned.forest.likely_ambiguity(focus.min_probability)?;
        Ok(Explanation {
            forest: &thinned.forest,
            ambiguity: ambiguity.thinned_from(count.clone()),
            focus: focus.clone(),
            has_readings: false,
        })
    }
}

impl<'f> Explanation<'f> {
    /// The number of all trees.
    pub fn count(&self) -> &Count {
        self.ambiguity.count()
    }

    /// The constituents in focus, from left to right and from the longest.
    pub fn constituents(&self) -> impl Iterator<Item = &Constituent<'f>> {
        self.ambiguity
            .constituents()
            .iter()
            .filter(|constituent| self.focus.keeps(constituent.node()))
    }

    /// Their attachments, in the same order.
    pub fn attachments(&self) -> impl Iterator<Item = &Attachment<'f>> {
        self.ambiguity
            .attachments()
            .iter()
            .filter(|attachment| self.focus.keeps(attachment.node()))
    }

    /// The part of all trees that a share is, unless they are infinitely many.
    pub fn fraction(&self, share: &Share) -> Option<f64> {
        self.ambiguity.fraction(share)
    }

    pub(crate) fn cycle(&self) -> Option<String> {
        self.forest.describe_cycle()
    }

    /// The choices that [`write_choices`](Self::write_choices) is about. With probabilities, the most doubtful come first.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn choices(&self) -> Result<Vec<Choice<'f>>, LimitError> {
        let label = self
            .focus
            .label
            .map(|label| self.forest.grammar().name(label));
        let mut choices = if self.has_readings {
            self.ambiguity.choices_by_head_word(label)?
        } else {
            self.ambiguity.try_choices(label)?
        };
        choices.sort_by(|a, b| doubt(b).total_cmp(&doubt(a)));
        Ok(choices)
    }

    /// The choices as an SVG picture, which stays readable for any number of trees.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn to_svg(&self) -> Result<String, LimitError> {
        self.ambiguity.draw(&self.choices()?)
    }

    fn is_cut(&self) -> bool {
        self.focus.is_brief && !self.ambiguity.has_probabilities()
    }

    pub(crate) fn tell(&self, choice: &Choice<'_>) -> ChoiceTable {
        let most_rows = if self.is_cut() { MOST_ROWS } else { usize::MAX };
        choices::tell(&self.ambiguity, choice, self.forest.tokens(), most_rows)
    }

    /// Says how much was too improbable to keep, if anything was.
    pub(crate) fn left_out(&self) -> Option<String> {
        let what = match self.ambiguity.left_out() {
            _ if self.ambiguity.is_thinned() => "the phrases and attachments".to_owned(),
            0 => return None,
            1 => "1 phrase or attachment".to_owned(),
            count => format!("{count} phrases and attachments"),
        };
        Some(format!(
            "{what} with a probability below {}",
            self.focus.min_probability
        ))
    }

    /// Writes the choices as `earley explain` does below a sentence.
    ///
    /// # Errors
    ///
    /// If writing fails. A limit that is passed is an error too, which wraps the [`LimitError`].
    pub fn write_choices(&self, out: &mut impl Write) -> io::Result<()> {
        self.write_choices_for(out, Remedy::flag)
    }

    /// The same, with each setting called what `face` calls it.
    #[doc(hidden)]
    pub fn write_choices_for(&self, out: &mut impl Write, face: Face) -> io::Result<()> {
        if let Some(cycle) = self.cycle() {
            writeln!(out, "  through the cycle {}", visible(&cycle))?;
        }
        let mut choices = self.choices().map_err(io::Error::other)?;
        let all = choices.len();
        if self.is_cut() {
            keep_most_telling(&mut choices);
        }
        for choice in &choices {
            let mut told = self.tell(choice);
            writeln!(out, "  {}", visible(&told.heading))?;
            for row in &mut told.rows {
                row[0].push(' ');
            }
            wording::table(out, "    ", &told.rows, &told.flush_right())?;
        }
        if choices.len() < all {
            writeln!(
                out,
                "  left out: {} that fewer trees differ on; {}",
                wording::plural((all - choices.len()) as u64, "more choice"),
                Remedy::AllChoices.advice(face)
            )?;
        }
        if let Some(left_out) = self.left_out() {
            let advice = Remedy::ImprobableChoices.advice(face);
            writeln!(out, "  left out: {left_out}; {advice}")?;
        }
        Ok(())
    }
}

/// The entropy of a choice's sides, times the probability that the choice arises at all. Without probabilities it is 0.
fn doubt(choice: &Choice<'_>) -> f64 {
    let sides = choice.alternatives().iter();
    let probabilities = sides.filter_map(|side| side.share().probability());
    let total: f64 = probabilities.clone().sum();
    let positive = probabilities.filter(|&probability| probability > 0.0);
    // Rounding keeps the order of choices that are equally doubtful on paper.
    let bits: f64 = positive
        .map(|probability| probability * (total / probability).log2())
        .sum();
    f64::from(bits as f32) + 0.0
}

/// Keeps, in their order, the choices whose second side has the most trees.
fn keep_most_telling(choices: &mut Vec<Choice<'_>>) {
    let mut numbered: Vec<(usize, Choice<'_>)> = choices.drain(..).enumerate().collect();
    numbered.sort_by_cached_key(|(_, choice)| {
        Reverse(choice.alternatives()[1].share().trees().clone())
    });
    numbered.truncate(MOST_CHOICES);
    numbered.sort_by_key(|&(place, _)| place);
    choices.extend(numbered.into_iter().map(|(_, choice)| choice));
}
