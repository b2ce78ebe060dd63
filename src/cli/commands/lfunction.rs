//! `hhcert lfunction`: the L-function.

use std::path::Path;

use clap::Args;
use hhcert::{Curve, Options, report::Report};

use super::traces::{self, TracesFlags};
use crate::cli::{console::show, failure::Fallible, paths::printable, shared::Shared, status::Status, subject, values};

/// The conductor, root number, analytic rank and leading coefficient; or the traces a_p
#[derive(Args)]
#[command(
    after_help = "Examples:\n  hhcert lfunction \"y^2 = x^5 - x + 1\" --digits 10\n  hhcert lfunction \"y^2 = x^5 - x + 1\" --traces 100"
)]
pub struct LfunctionArguments {
    /// The curve
    #[arg(value_parser = values::text)]
    curve: String,
    #[command(flatten)]
    traces: TracesFlags,
}

pub fn run(arguments: &LfunctionArguments, shared: &Shared) -> Fallible<Status> {
    let curve = subject::curve_argument(&arguments.curve, shared)?;
    if arguments.traces.traces.is_some() {
        return traces::run(&curve, &arguments.traces, shared);
    }
    show(with_saved_traces(arguments.traces.save.as_deref(), shared, |options| report(&curve, &options))?, shared)
}

pub fn report(curve: &Curve, options: &Options) -> Fallible<Report> {
    Ok(Report::l_function(curve, hhcert::l_function(curve, options)?))
}

/// Makes a report with the traces kept in a file, if there is one. It says so if it rests on earlier ones.
pub fn with_saved_traces(
    path: Option<&Path>,
    shared: &Shared,
    report: impl FnOnce(Options) -> Fallible<Report>,
) -> Fallible<Report> {
    let Some(path) = path else { return report(shared.options()) };
    let has_earlier_traces = path.exists();
    let report = report(shared.options().saved_traces(path))?;
    Ok(if has_earlier_traces { report.with_saved_traces(&printable(path)) } else { report })
}
