//! Exit statuses, and errors that carry one.

use std::{io, path::Path};

use hhcert::{ErrorKind, Remedy};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    Failed = 1,
    BadInput = 2,
    Undecided = 3,
}

impl Status {
    /// A failed check outranks bad input, which outranks an undecided result.
    pub fn worse(self, other: Self) -> Self {
        if self == Self::Done || other != Self::Done && (other as u8) < (self as u8) { other } else { self }
    }

    pub fn from_code(code: u64) -> Self {
        [Self::Done, Self::Failed, Self::BadInput]
            .into_iter()
            .find(|status| *status as u64 == code)
            .unwrap_or(Self::Undecided)
    }
}

#[derive(Debug)]
pub struct Failure {
    pub status: Status,
    /// Empty to end in silence.
    pub message: String,
}

pub type Outcome<T> = Result<T, Failure>;

impl Failure {
    pub fn new(status: Status, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }

    pub fn input(message: impl Into<String>) -> Self {
        Self::new(Status::BadInput, message)
    }

    pub fn file(action: &str, path: &Path, error: &io::Error) -> Self {
        Self::input(format!("cannot {action} {}: {error}", super::files::name(path)))
    }

    /// A closed pipe is the reader's way of saying enough.
    pub fn output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::new(Status::Done, ""),
            _ => Self::new(Status::Undecided, format!("cannot write the output: {error}")),
        }
    }
}

impl From<hhcert::Error> for Failure {
    fn from(error: hhcert::Error) -> Self {
        match error.kind() {
            ErrorKind::Input => Self::input(error.to_string()),
            ErrorKind::Rejected => Self::new(Status::Failed, format!("rejected: {error}")),
            _ if error.remedy() == Some(&Remedy::KnownPrimes) => {
                Self::new(Status::Undecided, format!("{error}; pass its prime factors with --known-primes"))
            }
            _ => Self::new(Status::Undecided, error.to_string()),
        }
    }
}
