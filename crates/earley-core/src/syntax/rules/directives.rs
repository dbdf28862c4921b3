//! What a grammar says about its rules, besides the rules themselves.

use super::Nonterminal;

#[derive(Clone, Debug, Default)]
pub(crate) struct Directives {
    /// `%annotation`: trees show a name only up to this sign.
    pub(crate) annotation: Option<String>,
    /// `%helper`: a name that starts with this sign makes no node. Its children go to its parent.
    pub(crate) helper: Option<String>,
    /// `%shapes`: a word that the grammar lacks is read as its shape.
    pub(crate) has_shapes: bool,
    /// `%fallback`: the start symbol for a sentence that has no other parse.
    pub(crate) fallback: Option<Nonterminal>,
}

impl Directives {
    pub(crate) fn is_empty(&self) -> bool {
        !self.hides_names() && !self.has_shapes && self.fallback.is_none()
    }

    pub(crate) fn hides_names(&self) -> bool {
        self.annotation.is_some() || self.helper.is_some()
    }

    /// What trees show of a non-terminal's name: nothing, if it is a helper.
    pub(crate) fn label<'n>(&self, name: &'n str) -> Option<&'n str> {
        if self
            .helper
            .as_ref()
            .is_some_and(|sign| name.starts_with(sign))
        {
            return None;
        }
        match self.annotation.as_ref().and_then(|sign| name.find(sign)) {
            Some(end) if end > 0 => Some(&name[..end]),
            _ => Some(name),
        }
    }
}
