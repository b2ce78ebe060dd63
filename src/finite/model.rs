//! A regular model of the curve at one prime, as data. `resolution.rs` builds it.
//!
//! The *base* is a regular model of P¹, whose special fibre is a tree of lines. The root of the tree is
//! the *first line*, the fibre of the standard model. Every other line comes from a blow-up. The model
//! is the normalisation of the base in the curve.

use super::{
    normalisation::Normalisation,
    residual_curve::ClosedPoint,
    valuation::{Slope, Valuation},
};
use crate::field::{Poly, Prime};

/// A regular model on which the given divisors are regular, disjoint and transversal to the fibre.
pub struct Model {
    pub genus: usize,
    pub prime: Prime,
    /// The first line, and then the others in the order of their blow-ups.
    pub lines: Vec<Line>,
    /// Every point where a divisor meets the fibre of the base.
    pub contacts: Vec<Contact>,
    /// The first line again, in the coordinate 1/x.
    pub first_at_infinity: Line,
}

/// A line of the base, with what lies above it. It is defined over an extension of the residue
/// field, and so stands for `degree` conjugate lines.
pub struct Line {
    /// Whether the valuation is written in the coordinate 1/x.
    pub at_infinity: bool,
    pub valuation: Valuation,
    pub normalisation: Normalisation,
    pub degree: usize,
    /// In the fibre of the base.
    pub multiplicity: i64,
    /// Of one geometric line, on the base.
    pub self_intersection: i64,
    /// The lines through the point whose blow-up this is: none for the first line, else one or two.
    pub centre: Vec<usize>,
    /// The excess of κ over the sum of the κ of those lines. After a blow-up it is positive exactly
    /// when the cover was singular at the point.
    pub k: i64,
    /// For each divisor, how its u vanishes.
    pub vanishing: Vec<Vanishing>,
    /// The crossing with the neighbour towards the first line. It is at t = ∞ on this line.
    pub crossing: Option<Crossing>,
}

/// The vanishing of the polynomial u of a divisor, for one line.
pub struct Vanishing {
    /// The order of u along the line.
    pub order: i64,
    /// The excess of that order over its sum for the lines through the centre. After a blow-up it is
    /// the multiplicity that the divisor had at the point.
    pub multiplicity_at_centre: i64,
}

/// The point where a line meets its parent in the tree.
#[derive(Clone)]
pub struct Crossing {
    pub parent: usize,
    /// The point, in the parent's coordinate t. It can be infinity only on the first line.
    pub point: ClosedPoint,
    /// The parent's slope in the child's key.
    pub parent_slope: Slope,
    /// An H that is normal along both lines.
    pub shift: Poly,
}

/// A closed point where a divisor meets a line, transversally.
pub struct Contact {
    pub divisor: usize,
    pub line: usize,
    /// The degree of the point over the residue field.
    pub degree: usize,
    pub sheet: Sheet,
}

/// Which component above a line a divisor passes through.
#[derive(Clone, Copy)]
pub enum Sheet {
    /// The line's known sheet.
    Known,
    /// The image of that under ι.
    Opposite,
    /// The line has no known sheet: there is one component above it, or two that are conjugate.
    Indistinct,
}

impl Model {
    /// The parent of a line, written in the same coordinate as the line.
    pub fn parent(&self, line: &Line, crossing: &Crossing) -> &Line {
        if crossing.parent == 0 && line.at_infinity { &self.first_at_infinity } else { &self.lines[crossing.parent] }
    }

    /// The lines that come from blow-ups.
    pub fn exceptional_lines(&self) -> &[Line] {
        &self.lines[1..]
    }
}
