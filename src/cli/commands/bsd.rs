//! `hhcert bsd`: from the equation alone to generators and the analytic order of Sha.

use std::path::{Path, PathBuf};

use clap::Args;
use hhcert::{Certificate, Curve, Error, ErrorKind, Options, Point, report::Report};

use super::{check::NoCheckFlag, lfunction::with_saved_traces};
use crate::cli::{
    console::show, failure::Fallible, hints, paths::printable, reading, shared::Shared, status::Status, subject,
    values, writing::Destination,
};

/// Torsion, generators, the analytic rank and the analytic order of Sha
#[derive(Args)]
#[command(after_help = "Example:\n  hhcert bsd \"y^2 = x^5 + 2*x^2 - 10*x + 11\" -o bsd.json")]
pub struct BsdArguments {
    /// The curve
    #[arg(value_parser = values::text)]
    curve: String,
    /// Points of its Jacobian to start from, or lists of them; they may be dependent
    #[arg(value_name = "POINT", value_parser = values::text)]
    points: Vec<String>,
    /// Write a certificate
    #[arg(short, long, value_name = "FILE", value_parser = values::path)]
    output: Option<PathBuf>,
    /// Keep the traces of Frobenius in this file, and resume from it
    #[arg(long, value_name = "FILE", value_parser = values::path)]
    save: Option<PathBuf>,
    #[command(flatten)]
    check: NoCheckFlag,
}

pub fn run(arguments: &BsdArguments, shared: &Shared) -> Fallible<Status> {
    let curve = subject::curve_argument(&arguments.curve, shared)?;
    let points = reading::arguments(&arguments.points)?;
    let save = arguments.save.as_deref();
    let with_options = |options| report(&curve, &points, arguments.output.as_deref(), &arguments.check, options);
    show(with_saved_traces(save, shared, with_options)?, shared)
}

/// Also writes a certificate, if there is a path for one.
pub fn report(
    curve: &Curve,
    points: &[String],
    path: Option<&Path>,
    check: &NoCheckFlag,
    options: Options,
) -> Fallible<Report> {
    let points = subject::generating_points(curve, points)?;
    let Some(path) = path else {
        return match hhcert::bsd(curve, &points, &options) {
            Ok(result) => Ok(Report::bsd(curve, &points, result, None)),
            Err(error) => without_l_function(error, curve, &points, &options),
        };
    };
    let destination = Destination::new(path)?;
    let proved = match Certificate::prove_sha(curve, &points, &options) {
        Ok(proved) => proved,
        Err(error) => return without_l_function(error, curve, &points, &options),
    };
    let check = check.check(&proved.certificate, &options)?;
    destination.write(&proved.certificate.to_json())?;
    Ok(Report::bsd(curve, &points, proved.result, Some(&printable(path))).with_self_check(check))
}

/// The conductor needs the discriminant's primes, but torsion and generators can do without them.
fn without_l_function(error: Error, curve: &Curve, points: &[Point], options: &Options) -> Fallible<Report> {
    if error.kind() != ErrorKind::Factoring {
        return Err(error.into());
    }
    let report = Report::generators(curve, points, hhcert::generators(curve, points, options)?, None);
    Ok(report.with_obstacle(&format!("no conductor: {}", hints::with_hint(&error))))
}
