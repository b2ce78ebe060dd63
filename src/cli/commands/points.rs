//! `hhcert points`: all rational points of bounded height.

use clap::Args;
use hhcert::{Curve, Rational, report::Report};

use crate::cli::{console::show, failure::Fallible, shared::Shared, status::Status, subject, values};

/// Every rational point of the Jacobian up to a height, proved complete
#[derive(Args)]
#[command(after_help = "Example:\n  hhcert points \"y^2 = x^5 - x + 1\" --height 2")]
pub struct PointsArguments {
    /// The curve
    #[arg(value_parser = values::text)]
    curve: String,
    /// The bound on the canonical height: a decimal or a fraction
    #[arg(long, value_name = "B", value_parser = values::rational)]
    height: Rational,
}

pub fn run(arguments: &PointsArguments, shared: &Shared) -> Fallible<Status> {
    let curve = subject::curve_argument(&arguments.curve, shared)?;
    show(report(&curve, &arguments.height, shared)?, shared)
}

pub fn report(curve: &Curve, height: &Rational, shared: &Shared) -> Fallible<Report> {
    Ok(Report::points(curve, hhcert::points(curve, height, &shared.options())?))
}
