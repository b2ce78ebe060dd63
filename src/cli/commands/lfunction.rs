//! `hhcert lfunction`: the L-function.

use clap::Args;

use super::traces::{self, TracesFlags};
use crate::cli::{failure::Fallible, shared::Shared, status::Status, subject, values};

/// The L-function of the Jacobian
#[derive(Args)]
#[command(after_help = "Example:\n  hhcert lfunction \"y^2 = x^5 - x + 1\" --traces 100")]
pub struct LfunctionArguments {
    /// The curve
    #[arg(value_parser = values::text)]
    curve: String,
    #[command(flatten)]
    traces: TracesFlags,
}

pub fn run(arguments: &LfunctionArguments, shared: &Shared) -> Fallible<Status> {
    let curve = subject::curve_argument(&arguments.curve, shared)?;
    traces::run(&curve, &arguments.traces, shared)
}
