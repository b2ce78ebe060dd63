//! `hhcert bench`: time against precision and against genus, on the first family of Holmes's paper.

mod command;
mod measurement;
mod plot;
mod timing;

pub use command::{BenchArguments, run};
