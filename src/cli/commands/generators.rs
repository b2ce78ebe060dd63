//! `hhcert generators`: torsion, and a saturated basis of the points that are given or found.

use std::path::{Path, PathBuf};

use clap::Args;
use hhcert::{Certificate, Curve, report::Report};

use super::check::NoCheckFlag;
use crate::cli::{
    console::show, failure::Fallible, paths::printable, reading, shared::Shared, status::Status, subject, values,
    writing::Destination,
};

/// Search for points, and give torsion and a saturated basis; the rank is a lower bound
#[derive(Args)]
#[command(after_help = "Example:\n  hhcert generators \"y^2 = x^5 - x + 1\" \"2*(0,1)\" -o group.json")]
pub struct GeneratorsArguments {
    /// The curve
    #[arg(value_parser = values::text)]
    curve: String,
    /// Points of its Jacobian to start from, or lists of them; they may be dependent
    #[arg(value_name = "POINT", value_parser = values::text)]
    points: Vec<String>,
    /// Write a certificate
    #[arg(short, long, value_name = "FILE", value_parser = values::path)]
    output: Option<PathBuf>,
    #[command(flatten)]
    check: NoCheckFlag,
}

pub fn run(arguments: &GeneratorsArguments, shared: &Shared) -> Fallible<Status> {
    let curve = subject::curve_argument(&arguments.curve, shared)?;
    let points = reading::arguments(&arguments.points)?;
    show(report(&curve, &points, arguments.output.as_deref(), &arguments.check, shared)?, shared)
}

/// Also writes a certificate, if there is a path for one.
pub fn report(
    curve: &Curve,
    points: &[String],
    path: Option<&Path>,
    check: &NoCheckFlag,
    shared: &Shared,
) -> Fallible<Report> {
    let points = subject::generating_points(curve, points)?;
    let options = shared.options();
    let Some(path) = path else {
        return Ok(Report::generators(curve, &points, hhcert::generators(curve, &points, &options)?, None));
    };
    let destination = Destination::new(path)?;
    let proved = Certificate::prove_generators(curve, &points, &options)?;
    let check = check.check(&proved.certificate, &options)?;
    destination.write(&proved.certificate.to_json())?;
    Ok(Report::generators(curve, &points, proved.result, Some(&printable(path))).with_self_check(check))
}
