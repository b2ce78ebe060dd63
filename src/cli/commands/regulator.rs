//! `hhcert regulator`: the height pairing of some points, and its determinant.

use clap::Args;
use hhcert::{Curve, report::Report};

use crate::cli::{console::show, failure::Fallible, reading, shared::Shared, status::Status, subject, values};

/// The pairing matrix of some points, its determinant, and whether they are independent
#[derive(Args)]
#[command(after_help = "Example:\n  hhcert regulator \"y^2 = x^5 - x + 1\" \"(0,1)\" \"(1,1)\"")]
pub struct RegulatorArguments {
    /// The curve
    #[arg(value_parser = values::text)]
    curve: String,
    /// Points of its Jacobian
    #[arg(required = true, value_name = "POINT", value_parser = values::text)]
    points: Vec<String>,
}

pub fn run(arguments: &RegulatorArguments, shared: &Shared) -> Fallible<Status> {
    let curve = subject::curve_argument(&arguments.curve, shared)?;
    let points = reading::arguments(&arguments.points)?;
    show(report(&curve, &points, shared)?, shared)
}

pub fn report(curve: &Curve, points: &[String], shared: &Shared) -> Fallible<Report> {
    let points = subject::points(curve, points)?;
    let regulator = hhcert::regulator(curve, &points, &shared.options())?;
    Ok(Report::regulator(curve, &points, regulator))
}
