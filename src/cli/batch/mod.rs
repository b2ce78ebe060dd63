//! `hhcert batch`: one command over many rows, in order and in bounded memory.
//!
//! The parent process reads rows (`input/`), hands them to child processes (`pool.rs`, `worker.rs`) and writes
//! their answers (`output/`). Each child computes one row at a time (`child.rs`, `compute.rs`).

mod answer;
mod arguments;
mod child;
mod code;
mod command;
mod compute;
mod input;
mod output;
mod pool;
mod row_bar;
mod task;
mod worker;

pub use arguments::{BatchArguments, Shard};
pub use child::is_child;
pub use command::run;
