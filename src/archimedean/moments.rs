//! The moments ∫ tᵏ·t^(−s)·z(t) dt of a series z, of which every integral over a step is made.
//!
//! The integral of one power of t is 2/d for a positive integer d. So a moment is 2·Σ zₙ/dₙ₊ₖ.

use super::sign::deciding_precision;
use crate::arith::{Complex, Magnitude, Precision};

/// The range of t, and the weight t^(−s).
#[derive(Clone, Copy)]
pub enum Span {
    /// From −1 to 1, with s = 0.
    Diameter,
    /// From 0 to 1, with s equal to 0, ½ or 1.
    Radius { twice_s: usize },
}

impl Span {
    /// The d with ∫ t^(m−s) dt = 2/d. There is none if the integral is 0, or for the term dt/t.
    pub fn denominator(self, m: usize) -> Option<i64> {
        let d = match self {
            Self::Diameter if m % 2 == 1 => return None,
            Self::Diameter => m + 1,
            Self::Radius { twice_s } => 2 * (m + 1) - twice_s,
        };
        if d == 0 { None } else { Some(d as i64) }
    }
}

/// Sums over the coefficients of a polynomial z̃ that approximates z.
pub struct Sums {
    /// Σ z̃ₙ over even n.
    pub even: Complex,
    /// Σ z̃ₙ over odd n.
    pub odd: Complex,
    /// Σ z̃ₙ/dₙ₊ₖ, for k = 0, 1, …
    pub half_moments: Vec<Complex>,
}

/// What is needed of the series z itself.
pub struct Moments {
    /// z(−1), well enough to tell the sheet.
    pub at_minus_one: Complex,
    /// z(1), likewise.
    pub at_one: Complex,
    /// The integrals of z, t·z, t²·z, … over the span.
    pub integrals: Vec<Complex>,
}

impl Moments {
    /// The bound **Moments**: if Σ |z̃ₙ − zₙ| ≤ ε, each moment of z̃ is within 2ε of that of z.
    pub fn enclosing(sums: Sums, epsilon: &Magnitude, prec: Precision) -> Self {
        let deciding = deciding_precision(prec);
        Self {
            at_minus_one: sums.even.sub(&sums.odd, deciding).widened(epsilon),
            at_one: sums.even.add(&sums.odd, deciding).widened(epsilon),
            integrals: sums.half_moments.into_iter().map(|half| half.widened(epsilon).twice()).collect(),
        }
    }
}
