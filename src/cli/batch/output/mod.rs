//! Writing one line for each row, and finding where an earlier run stopped.

mod fingerprint;
mod layout;
mod resume;
mod sink;
mod tally;

pub use sink::Sink;
pub use tally::Tally;
