//! What a user can change when an answer is refused or cut short.
//!
//! The command has flags for these, and Python has keyword arguments. So the library says what is to be done, and each
//! face says what it calls the setting.

/// A setting that would help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Allow more memory.
    MoreMemory,
    /// Allow more time.
    MoreTime,
    /// Allow a trace more steps.
    MoreSteps,
    /// Allow a picture more nodes.
    MoreNodes,
    /// Cut the sentence into characters.
    Characters,
    /// Keep only the likely trees.
    LikelyTrees,
    /// Draw only the part over a span.
    Span,
    /// Fold the phrases that have one tree.
    Folding,
    /// List all the choices, however many.
    AllChoices,
    /// List the improbable choices too.
    ImprobableChoices,
    /// List all the pairs of competing rules.
    AllRivals,
}

/// What one face of the library calls each setting.
pub type Face = fn(Remedy) -> &'static str;

impl Remedy {
    /// What the command calls the setting. The library's own messages use this.
    pub fn flag(self) -> &'static str {
        match self {
            Self::MoreMemory => "--max-memory",
            Self::MoreTime => "--timeout",
            Self::MoreSteps => "--max-steps",
            Self::MoreNodes => "--max-nodes",
            Self::Characters => "--tokens chars",
            Self::LikelyTrees => "--min-probability P",
            Self::Span => "--span I:J",
            Self::Folding => "--ambiguous-only",
            Self::AllChoices => "--all",
            Self::ImprobableChoices => "--min-probability 0",
            Self::AllRivals => "--format csv",
        }
    }

    /// The advice as a clause, to follow the reason for it.
    pub(crate) fn advice(self, face: Face) -> String {
        let setting = face(self);
        match self {
            Self::MoreMemory | Self::MoreTime | Self::MoreSteps => format!("{setting} raises it"),
            Self::MoreNodes => format!("raise {setting}"),
            Self::Characters => format!("it does parse with {setting}"),
            Self::LikelyTrees => format!("keep only the likely trees with {setting}"),
            Self::Span => format!("draw a smaller part with {setting}"),
            Self::Folding => format!("fold it with {setting}"),
            Self::AllChoices | Self::ImprobableChoices => format!("{setting} shows all"),
            Self::AllRivals => format!("{setting} lists all"),
        }
    }
}

/// A reason, and then what to do about it.
pub(crate) fn with_advice(reason: &str, remedies: &[Remedy], face: Face) -> String {
    let mut text = reason.to_owned();
    for (place, remedy) in remedies.iter().enumerate() {
        text += match place {
            0 => "; ",
            _ if place + 1 == remedies.len() => ", or ",
            _ => ", ",
        };
        text += &remedy.advice(face);
    }
    text
}
