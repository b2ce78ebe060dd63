//! `hhcert torsion`: the torsion subgroup.

use clap::Args;
use hhcert::{Curve, report::Report};

use crate::cli::{console::show, failure::Fallible, shared::Shared, status::Status, subject, values};

/// The torsion subgroup of the Jacobian, with generators
#[derive(Args)]
#[command(after_help = "Example:\n  hhcert torsion \"y^2 + (x^3 + 1)*y = x^2 + x\"")]
pub struct TorsionArguments {
    /// The curve
    #[arg(value_parser = values::text)]
    curve: String,
}

pub fn run(arguments: &TorsionArguments, shared: &Shared) -> Fallible<Status> {
    let curve = subject::curve_argument(&arguments.curve, shared)?;
    show(report(&curve, shared)?, shared)
}

pub fn report(curve: &Curve, shared: &Shared) -> Fallible<Report> {
    Ok(Report::torsion(curve, hhcert::torsion(curve, &shared.options())?))
}
