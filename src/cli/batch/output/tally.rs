//! The count of the rows that have been written, by this run or by one that it resumes.

use crate::cli::status::Status;

#[derive(Clone, Copy)]
pub struct Tally {
    pub rows: u64,
    /// The rows whose status is not 0.
    pub not_done: u64,
    /// The worst status of a row.
    pub status: Status,
}

impl Tally {
    pub const EMPTY: Self = Self { rows: 0, not_done: 0, status: Status::Done };

    pub fn count(&mut self, status: Status) {
        self.rows += 1;
        if status != Status::Done {
            self.not_done += 1;
        }
        self.status = self.status.worse(status);
    }
}
