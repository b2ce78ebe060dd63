//! The choice of a language to export to.

use super::{gp, item::Assignments, latex, magma, sage};
use crate::Curve;

/// A language that a report can be exported to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// PARI/GP, which gets midpoints, with the largest radius of each value in a comment.
    Gp,
    /// Sage, which gets balls.
    Sage,
    /// Magma, which gets midpoints, with the largest radius of each value in a comment.
    Magma,
    /// LaTeX, with the package `amsmath`.
    Latex,
}

/// The definition of the curve, followed by a line for each value.
pub fn script(format: Format, curve: &Curve, values: &Assignments) -> String {
    match format {
        Format::Gp => gp::script(curve, values),
        Format::Sage => sage::script(curve, values),
        Format::Magma => magma::script(curve, values),
        Format::Latex => latex::script(curve, values),
    }
}
