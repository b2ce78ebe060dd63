//! Exit statuses.

use hhcert::report::Outcome;

/// How a command, or one row of a batch, ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    /// A certificate or a BSD check fails.
    Failed = 1,
    BadInput = 2,
    /// Also for what is unsupported or past a limit.
    Undecided = 3,
}

impl Status {
    pub fn of(outcome: &Outcome) -> Self {
        match outcome {
            Outcome::Done => Self::Done,
            Outcome::Failed(_) => Self::Failed,
            _ => Self::Undecided,
        }
    }

    pub fn code(self) -> u8 {
        self as u8
    }

    pub fn from_code(code: u64) -> Self {
        match code {
            0 => Self::Done,
            1 => Self::Failed,
            2 => Self::BadInput,
            _ => Self::Undecided,
        }
    }

    /// The status of two results together: a failed check outranks bad input, which outranks an undecided result.
    pub fn worse(self, other: Self) -> Self {
        for status in [Self::Failed, Self::BadInput, Self::Undecided] {
            if self == status || other == status {
                return status;
            }
        }
        Self::Done
    }
}
