//! Where a sentence's ambiguity is.

mod choices;

use std::io::{self, Write};

use earley_forest::{
    Ambiguity, Attachment, Constituent, Count, Forest, LimitError, Node, Nonterminal, Share,
    visible,
};

use crate::outcome::Outcome;
use crate::problem::Problem;
use crate::wording;

pub(crate) use choices::Told;

/// What an [`Explanation`] keeps. By default, everything.
#[derive(Clone, Debug, Default)]
pub struct Focus {
    pub(crate) label: Option<Nonterminal>,
}

impl Focus {
    /// A focus on everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps one kind of phrase, such as PP.
    #[must_use]
    pub fn label(self, label: Nonterminal) -> Self {
        Self { label: Some(label) }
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
    ambiguity: Ambiguity<'f>,
    focus: Focus,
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
        Ok(Explanation {
            forest,
            ambiguity: forest.ambiguity()?,
            focus: focus.clone(),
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
        choices::fraction(share.trees(), self.count())
    }

    pub(crate) fn cycle(&self) -> Option<String> {
        self.forest.describe_cycle()
    }

    /// The number of choices, and each in words.
    pub(crate) fn told(&self) -> Result<impl ExactSizeIterator<Item = Told>, LimitError> {
        let label = self
            .focus
            .label
            .map(|label| self.forest.grammar().name(label));
        let choices = self.ambiguity.try_choices(label)?;
        Ok(choices
            .into_iter()
            .map(|choice| choices::tell(&self.ambiguity, &choice, self.forest.tokens())))
    }

    /// Writes the choices as `earley explain` does below a sentence.
    ///
    /// # Errors
    ///
    /// If writing fails. A limit that is passed is an error too, which wraps the [`LimitError`].
    pub fn write_choices(&self, out: &mut impl Write) -> io::Result<()> {
        if let Some(cycle) = self.cycle() {
            writeln!(out, "  through the cycle {}", visible(&cycle))?;
        }
        for mut told in self.told().map_err(io::Error::other)? {
            writeln!(out, "  {}", visible(&told.heading))?;
            for row in &mut told.rows {
                row[0].push(' ');
            }
            wording::table(out, "    ", &told.rows, &[false, true, true])?;
        }
        Ok(())
    }
}
