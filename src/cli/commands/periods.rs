//! `hhcert periods`: the period matrices, and over Q the real period.

use clap::Args;
use hhcert::{Curve, ErrorKind, report::Report};

use crate::cli::{console::show, failure::Fallible, shared::Shared, status::Status, subject, values};

/// The period matrices and the BSD real period
#[derive(Args)]
#[command(after_help = "Example:\n  hhcert periods \"y^2 + (x^3+1)*y = x^2 + x\" --format gp")]
pub struct PeriodsArguments {
    /// The curve
    #[arg(value_parser = values::text)]
    curve: String,
}

pub fn run(arguments: &PeriodsArguments, shared: &Shared) -> Fallible<Status> {
    let curve = subject::curve_argument(&arguments.curve, shared)?;
    show(report(&curve, shared)?, shared)
}

pub fn report(curve: &Curve, shared: &Shared) -> Fallible<Report> {
    let options = shared.options();
    let (matrices, real_period) =
        rayon::join(|| hhcert::period_matrices(curve, &options), || hhcert::real_period(curve, &options));
    // The matrices need neither factoring nor the field Q, so they are worth printing without the real period.
    if let Err(error) = &real_period
        && !matches!(error.kind(), ErrorKind::Factoring | ErrorKind::Unsupported)
    {
        return Err(error.clone().into());
    }
    Ok(Report::periods(curve, matrices?, real_period))
}
