//! The progress bar of a batch, which counts rows. Like any other, it appears only after a while.

use std::time::Instant;

use indicatif::ProgressBar;

use crate::cli::progress::{self, PATIENCE};

pub struct RowBar {
    began: Instant,
    done: u64,
    total: Option<u64>,
    shown: Option<ProgressBar>,
}

impl RowBar {
    pub fn new(done: u64, total: Option<u64>) -> Self {
        Self { began: Instant::now(), done, total, shown: None }
    }

    pub fn count_row(&mut self) {
        self.done += 1;
        self.refresh();
    }

    pub fn refresh(&mut self) {
        if let Some(bar) = &self.shown {
            bar.set_position(self.done);
        } else if self.began.elapsed() >= PATIENCE {
            self.shown = Some(self.new_bar());
        }
    }

    /// Runs something that writes to the same terminal.
    pub fn erased_during<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.shown {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    fn new_bar(&self) -> ProgressBar {
        let template = if self.total.is_some() {
            "{wide_bar} {pos}/{len} rows, {eta} left"
        } else {
            "{spinner} {pos} rows, {per_sec}"
        };
        let bar = progress::bar(template).with_position(self.done);
        if let Some(total) = self.total {
            bar.set_length(total);
        }
        // The rows that are already done must not count towards the speed.
        bar.reset_eta();
        bar
    }
}
