//! What kind of trees a forest holds.

/// Where a forest's trees came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    not(feature = "model"),
    expect(dead_code, reason = "only a model makes the others")
)]
pub(crate) enum Origin {
    /// They are all the trees of a grammar.
    Grammar,
    /// They are all that a model does not find very unlikely.
    FirstParse,
    /// They are the sentence's readings.
    Readings,
    /// No reading fitted the marks, so these readings come from a new first parse that does.
    ReadingsForMarks,
}

impl Origin {
    pub(crate) fn has_readings(self) -> bool {
        matches!(self, Self::Readings | Self::ReadingsForMarks)
    }
}
