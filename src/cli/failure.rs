//! Why a command gave no result: a line for the user, and an exit status.

use std::{io, path::Path};

use hhcert::ErrorKind;

use super::{hints, paths::printable, status::Status};

#[derive(Debug)]
pub struct Failure {
    pub status: Status,
    /// Empty to end in silence.
    pub message: String,
}

pub type Fallible<T> = Result<T, Failure>;

impl Failure {
    pub fn input(message: impl Into<String>) -> Self {
        Self { status: Status::BadInput, message: message.into() }
    }

    pub fn undecided(message: impl Into<String>) -> Self {
        Self { status: Status::Undecided, message: message.into() }
    }

    /// A file that the user named cannot be read, written or created.
    pub fn file(action: &str, path: &Path, error: &io::Error) -> Self {
        Self::input(format!("cannot {action} {}: {error}", printable(path)))
    }

    /// The results cannot be written. A closed pipe is the reader's way of saying enough.
    pub fn output(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self { status: Status::Done, message: String::new() };
        }
        Self::undecided(format!("cannot write the output: {error}"))
    }

    /// The same failure, saying what it is about.
    pub fn about(self, subject: &str) -> Self {
        Self { status: self.status, message: format!("{subject}: {}", self.message) }
    }
}

impl From<hhcert::Error> for Failure {
    fn from(error: hhcert::Error) -> Self {
        let message = hints::with_hint(&error);
        match error.kind() {
            ErrorKind::Input => Self::input(message),
            ErrorKind::Rejected => Self { status: Status::Failed, message: format!("rejected: {message}") },
            _ => Self::undecided(message),
        }
    }
}
