//! Whether a computation reached what it was asked for.

/// Whether a result is all that was asked for, and if not, why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Everything was reached.
    Done,
    /// A check contradicts the conjectures.
    Failed(String),
    /// A question was left open.
    Undecided(String),
}

impl Outcome {
    /// The reason, in one line, unless everything was reached.
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Done => None,
            Self::Failed(reason) | Self::Undecided(reason) => Some(reason),
        }
    }
}
