//! `hhcert regulator`: the height pairing of some points, and its determinant.

use clap::Args;
use hhcert::{Curve, Independence, report::Report};

use super::check::CheckFlag;
use crate::cli::{console::show, failure::Fallible, reading, shared::Shared, status::Status, subject, values};

/// The pairing matrix of some points, its determinant, and if they are dependent a basis of their span
#[derive(Args)]
#[command(after_help = "Example:\n  hhcert regulator \"y^2 = x^5 - x + 1\" \"(0,1)\" \"(1,1)\"")]
pub struct RegulatorArguments {
    /// The curve
    #[arg(value_parser = values::text)]
    curve: String,
    /// Points of its Jacobian, or lists of them
    #[arg(required = true, value_name = "POINT", value_parser = values::text)]
    points: Vec<String>,
    #[command(flatten)]
    check: CheckFlag,
}

pub fn run(arguments: &RegulatorArguments, shared: &Shared) -> Fallible<Status> {
    let curve = subject::curve_argument(&arguments.curve, shared)?;
    let points = reading::arguments(&arguments.points)?;
    show(report(&curve, &points, &arguments.check, shared)?, shared)
}

pub fn report(curve: &Curve, points: &[String], check: &CheckFlag, shared: &Shared) -> Fallible<Report> {
    let points = subject::paired_points(curve, points)?;
    let options = shared.options();
    let regulator = hhcert::regulator(curve, &points, &options)?;
    let matrix = regulator.matrix.clone();
    let report = if regulator.independence == Independence::Dependent {
        Report::regulator_and_span(curve, &points, regulator, hhcert::span(curve, &points, &options)?)
    } else {
        Report::regulator(curve, &points, regulator)
    };
    check.apply(report, curve, &points, &matrix, &options)
}
