//! Named values as a script for another program. Each language has a file.

mod format;
mod gp;
mod item;
mod latex;
mod magma;
mod sage;

pub use format::{Format, script};
pub use item::{Assignments, Item};
