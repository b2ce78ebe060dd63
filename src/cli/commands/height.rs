//! `hhcert height`: the Néron–Tate height of one point.

use clap::Args;
use hhcert::{Curve, report::Report};

use super::check::CheckFlag;
use crate::cli::{console::show, failure::Fallible, reading, shared::Shared, status::Status, subject, values};

/// The height of a point, with its local terms
#[derive(Args)]
#[command(
    after_help = "Example:\n  hhcert height \"y^2 = x^5 + 6*x^2 - 4*x + 1\" \"(1,2) + (0,1) - 2*inf\" --digits 50"
)]
pub struct HeightArguments {
    /// The curve
    #[arg(value_parser = values::text)]
    curve: String,
    /// A point of its Jacobian; in odd degree, an x-coordinate will do
    #[arg(value_parser = values::text)]
    point: String,
    #[command(flatten)]
    check: CheckFlag,
}

pub fn run(arguments: &HeightArguments, shared: &Shared) -> Fallible<Status> {
    let curve = subject::curve_argument(&arguments.curve, shared)?;
    let point = reading::argument(&arguments.point)?;
    show(report(&curve, &point, &arguments.check, shared)?, shared)
}

pub fn report(curve: &Curve, point: &str, check: &CheckFlag, shared: &Shared) -> Fallible<Report> {
    let point = subject::point_up_to_sign(curve, point)?;
    let options = shared.options();
    let height = hhcert::height(&point, &options)?;
    let matrix = [vec![height.height.clone()]];
    check.apply(Report::height(&point, height), curve, &[point], &matrix, &options)
}
