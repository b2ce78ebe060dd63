//! Rows from JSON Lines, CSV, or one curve a line. `docs/batch.md` has the layouts.

mod cells;
mod lines;
mod row;
mod rows;

pub use row::Row;
pub use rows::Rows;
