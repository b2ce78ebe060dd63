//! A point of the Jacobian in a coordinate where all of its divisors are affine.
//!
//! The coordinate is x, or x′ = 1/(x − t). Negative multiples become positive ones, by −D = ιD.

use rug::Integer;

use super::{cover::Cover, inversion::small_integers, mumford::Mumford, piece::Piece, point::Point};
use crate::field::Element;

/// A positive multiple of a divisor.
pub struct Multiple {
    pub count: Integer,
    pub divisor: Mumford,
}

/// A point, as a sum of positive multiples of affine divisors on `cover`.
pub struct Chart {
    pub cover: Cover,
    /// The t of x′ = 1/(x − t), unless the coordinate is x itself.
    inversion: Option<Element>,
    pub terms: Vec<Multiple>,
}

impl Chart {
    /// The charts of a point among the coordinates x, 1/x, 1/(x − 1), 1/(x + 1), …, up to this many
    /// inversions.
    pub fn candidates(point: &Point, inversions: usize) -> impl Iterator<Item = Self> {
        let inverted = small_integers().take(inversions).map(|t| Some(Element::from(t)));
        [None].into_iter().chain(inverted).filter_map(|inversion| Self::new(point, inversion))
    }

    /// `None` if a divisor is not affine in this coordinate, or if the degree of F changes.
    fn new(point: &Point, inversion: Option<Element>) -> Option<Self> {
        let original = point.curve().cover();
        let mut terms = Vec::new();
        for (n, piece) in point.terms() {
            let divisor = affine_divisor(original, piece, inversion.as_ref())?;
            let divisor = if *n < 0 { divisor.opposite() } else { divisor };
            terms.push(Multiple { count: n.clone().abs(), divisor });
        }
        let cover = match &inversion {
            Some(t) => original.inverted_at(t),
            None => original.clone(),
        };
        if cover.branch.degree() != original.branch.degree() {
            return None;
        }
        Some(Self { cover, inversion, terms })
    }

    /// The number of binary digits of the largest multiplicity.
    pub fn multiplicity_bits(&self) -> u32 {
        self.terms.iter().map(|term| term.count.significant_bits()).max().unwrap_or(0)
    }

    /// The bits of the curve and of the divisors together: the scale of the heights involved.
    pub fn size(&self) -> u64 {
        /// Allows for the constants in height inequalities, which matter when all numbers are small.
        const LEAST_SIZE: u64 = 10;
        let mut size = LEAST_SIZE + u64::from(self.cover.branch.bits());
        for Multiple { divisor, .. } in &self.terms {
            size += u64::from(divisor.u.bits() + divisor.v.bits());
        }
        size
    }

    /// A divisor of this chart, as terms on the original curve.
    pub fn restore(&self, divisor: Mumford) -> Vec<(Integer, Piece)> {
        let Some(t) = &self.inversion else {
            return vec![(1.into(), Piece::Affine(divisor))];
        };
        // Inverting at 0 gives the coordinate x − t, and leaves out the points above x′ = 0.
        let translated = self.cover.invert_divisor(&divisor, &0.into());
        let affine = Mumford { u: translated.u.shifted(&-t), v: translated.v.shifted(&-t) };
        let mut terms = vec![(1.into(), Piece::Affine(affine))];

        let order_at_zero = divisor.u.coefficients().iter().take_while(|c| c.is_zero()).count();
        if order_at_zero > 0 {
            terms.push((order_at_zero.into(), Piece::Infinite(divisor.v.coefficient(0))));
        }
        terms
    }
}

/// A piece in the coordinate x or 1/(x − t), if it is affine there.
fn affine_divisor(cover: &Cover, piece: &Piece, inversion: Option<&Element>) -> Option<Mumford> {
    match (piece, inversion) {
        (Piece::Affine(divisor), None) => Some(divisor.clone()),
        (Piece::Affine(divisor), Some(t)) if divisor.u.evaluate(t).is_zero() => None,
        (Piece::Affine(divisor), Some(t)) => Some(cover.invert_divisor(divisor, t)),
        (Piece::Infinite(_), None) => None,
        (Piece::Infinite(cover_y), Some(_)) => Some(Mumford::inverted_infinity(cover_y)),
    }
}
