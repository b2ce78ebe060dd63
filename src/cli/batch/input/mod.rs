//! Rows from JSON Lines, a JSON array, CSV, or one curve a line. `docs/batch.md` has the layouts.

mod array;
mod cells;
mod lines;
mod row;
mod rows;
mod stream;
mod undecoded;

pub use row::Row;
pub use rows::Rows;
