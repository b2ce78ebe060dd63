//! A child process of a batch: for each row that comes in, a line of JSON goes out.

use std::{
    io,
    sync::mpsc::{self, Sender},
    thread,
};

use serde_json::json;

use super::{answer::Answer, arguments::BatchArguments, compute, input::Row};
use crate::cli::{console::print, failure::Fallible, shared::Shared, status::Status};

/// The environment variable that tells a child from its parent, whose command line it shares.
pub const CHILD_MARK: &str = "HHCERT_BATCH_WORKER";

pub fn is_child() -> bool {
    std::env::var_os(CHILD_MARK).is_some()
}

pub fn serve(batch: &BatchArguments, shared: &Shared) -> Fallible<Status> {
    let (sender, rows) = mpsc::channel();
    thread::spawn(move || {
        forward_rows(&sender);
        // The parent has finished or been killed: do not compute on for nobody.
        std::process::exit(0);
    });
    for row in rows {
        let answer = match compute::report(&row, batch, shared) {
            Ok(report) => Answer::of_report(report),
            Err(failure) => Answer::of_failure(&row, &failure),
        };
        print(&format!("{}\n", json!(answer)))?;
    }
    Ok(Status::Done)
}

/// Passes on the rows from standard input, until that ends.
fn forward_rows(sender: &Sender<Row>) {
    for line in io::stdin().lines() {
        let Ok(line) = line else { break };
        let Ok(row) = serde_json::from_str(&line) else { break };
        if sender.send(row).is_err() {
            break;
        }
    }
}
