//! The command line: reading arguments and files, calling the library, and printing its reports.
//!
//! A new command is a file in `commands/`, with a variant in `grammar.rs` and a line in `run.rs`.
//! To be a task of `batch` as well, it needs a variant in `batch/task.rs` and a line in `batch/compute.rs`.

mod batch;
mod bench;
mod commands;
mod console;
mod failure;
mod grammar;
mod hints;
mod paths;
mod progress;
mod reading;
mod run;
mod shared;
mod shield;
mod status;
mod subject;
mod values;
mod writing;

pub use run::main;
