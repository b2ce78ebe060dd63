//! The effective divisors of which points of the Jacobian are formal sums.

use super::{cover::Cover, mumford::Mumford};
use crate::field::Element;

/// An effective divisor D of degree d, standing for the class of D − (d/2)·(poles of x).
#[derive(Clone, PartialEq)]
pub enum Piece {
    Affine(Mumford),
    /// The point at infinity where Y/x^(g+1) has this non-zero value. The degree of F is even.
    Infinite(Element),
}

impl Piece {
    pub fn degree(&self) -> usize {
        match self {
            Self::Affine(divisor) => divisor.degree(),
            Self::Infinite(_) => 1,
        }
    }

    /// The image under the hyperelliptic involution, which stands for the negative class.
    pub fn opposite(&self) -> Self {
        match self {
            Self::Affine(divisor) => Self::Affine(divisor.opposite()),
            Self::Infinite(y) => Self::Infinite(-y),
        }
    }

    pub fn lies_on(&self, cover: &Cover) -> bool {
        match self {
            Self::Affine(divisor) => divisor.lies_on(cover),
            Self::Infinite(y) => !y.is_zero() && y * y == cover.value_at_infinity(),
        }
    }
}
