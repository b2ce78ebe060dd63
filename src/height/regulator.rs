//! The regulator of some points: the determinant of their height pairing.

use super::{pairing::Pairing, results::Regulator};
use crate::{Curve, Options, Point, Result};

/// The pairing matrix of the points and its determinant. The entries share models and integrals.
///
/// ```
/// use hhcert::{Curve, Options, Point};
/// let curve: Curve = "y^2 + y = x^3 + x^2 - 2*x".parse()?;
/// let points = [Point::parse(&curve, "(0, 0)")?, Point::parse(&curve, "(1, 0)")?];
/// let result = hhcert::regulator(&curve, &points, &Options::default())?;
/// assert!(result.independent);
/// assert!(result.regulator.midpoint_text().starts_with("0.15246017794"));
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn regulator(curve: &Curve, points: &[Point], options: &Options) -> Result<Regulator> {
    let (_, report) = Pairing::with_report(curve, points, options)?;
    Ok(report)
}
