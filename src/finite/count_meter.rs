//! Progress and cancellation inside one count of points, which makes a few passes over a field.

use std::ops::Range;

use crate::{
    Result,
    monitor::{Meter, Monitor, Stage},
};

/// How many turns of a loop run between two looks at the monitor. They take milliseconds.
const STRETCH: u32 = 1 << 16;

/// A count over a smaller field ends at once, and reports no progress. An L-function makes very many
/// such counts, and reports on them as a whole.
const LEAST_REPORTED_FIELD: u32 = 1 << 23;

/// The work done in one count.
pub enum CountMeter<'a> {
    Silent(&'a Monitor),
    Reporting(Meter<'a>),
}

impl<'a> CountMeter<'a> {
    /// For a count of `total` steps in all, over a field of this size.
    pub fn begin(monitor: &'a Monitor, field_size: u32, total: u64) -> Self {
        if field_size < LEAST_REPORTED_FIELD {
            Self::Silent(monitor)
        } else {
            Self::Reporting(monitor.begin(Stage::Counting, total))
        }
    }

    /// Records more steps, and fails once cancelled.
    pub fn advance(&self, steps: usize) -> Result<()> {
        match self {
            Self::Silent(monitor) => monitor.proceed(),
            Self::Reporting(meter) => meter.advance(steps as u64),
        }
    }
}

/// The numbers below `end`, which is below 2³¹, cut into consecutive ranges.
pub fn stretches(end: u32) -> impl Iterator<Item = Range<u32>> {
    let starts = (0..end).step_by(STRETCH as usize);
    starts.map(move |start| start..end.min(start + STRETCH))
}
