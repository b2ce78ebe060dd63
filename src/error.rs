//! The one error type of the library.

use std::fmt;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, ambiguous or mathematically invalid.
    Input,
    /// The input, or the work that it asks for, is past a stated limit.
    Limit,
    /// The request makes sense, but hhcert does not cover it.
    Unsupported,
    /// The working precision reached its ceiling before the radius was met.
    Precision,
    /// An integer had to be factored and could not be.
    Factoring,
    /// A certificate or a consistency check does not hold.
    Rejected,
    /// An invariant of hhcert's own failed. This is a bug.
    Internal,
}

/// An error with a one-line message.
///
/// ```
/// let error = "y^2 = x^3".parse::<hhcert::Curve>().unwrap_err();
/// assert_eq!(error.kind(), hhcert::ErrorKind::Input);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The result of everything in hhcert that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn rejected(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Rejected, message)
    }

    pub(crate) fn internal(message: &str) -> Self {
        Self::new(ErrorKind::Internal, format!("internal error, please report it: {message}"))
    }

    /// The same error, saying what it is about.
    pub(crate) fn about(self, subject: impl fmt::Display) -> Self {
        Self::new(self.kind, format!("{subject}: {}", self.message))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
