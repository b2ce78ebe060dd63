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
    /// The computation was cancelled through its [`Monitor`](crate::Monitor).
    Cancelled,
}

/// What the caller can change to get past an error. Each front end names its own option for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Supply the prime factors, as [`Options::known_primes`](crate::Options::known_primes).
    KnownPrimes,
    /// Give the base field. The polynomial is the one that the text names, if it names one.
    Field(Option<String>),
    /// Ask for fewer digits.
    FewerDigits,
    /// Use [`Method::Integrals`](crate::Method::Integrals).
    Integrals,
    /// Allow more work, with [`Options::effort`](crate::Options::effort).
    Effort,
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
    remedy: Option<Remedy>,
}

/// The result of everything in hhcert that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What might get past the error, if an option can.
    pub fn remedy(&self) -> Option<&Remedy> {
        self.remedy.as_ref()
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), remedy: None }
    }

    pub(crate) fn with_remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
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
        Self { message: format!("{subject}: {}", self.message), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Rejects a certificate, with this reason, unless a statement about it holds.
pub(crate) fn ensure(holds: bool, otherwise: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::rejected(otherwise)) }
}
