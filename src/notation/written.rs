//! A divisor as it is written, before it is known to have degree 0.

use rug::Integer;

use crate::{Curve, Error, Point, Result};

/// A divisor, with the degree that the points written out in it add up to.
pub struct Written {
    pub point: Point,
    pub degree: Integer,
    /// Whether the writer has accounted for infinity, so that the degree must be 0.
    pub mentions_infinity: bool,
    /// Whether it comes from an x-coordinate alone, and so stands for its opposite as well.
    pub is_up_to_sign: bool,
}

impl Written {
    pub fn class(point: Point) -> Self {
        Self { point, degree: 0.into(), mentions_infinity: false, is_up_to_sign: false }
    }

    pub fn affine_point(point: Point) -> Self {
        Self { degree: 1.into(), ..Self::class(point) }
    }

    pub fn point_at_infinity(point: Point) -> Self {
        Self { mentions_infinity: true, ..Self::affine_point(point) }
    }

    /// Each point is kept as itself minus half of these, so they are kept as 0.
    pub fn poles_of_x(curve: &Curve) -> Self {
        Self { degree: 2.into(), ..Self::point_at_infinity(Point::zero(curve)) }
    }

    pub fn times(self, n: &Integer) -> Self {
        Self { point: self.point.times(n), degree: self.degree * n, ..self }
    }

    pub fn plus(self, other: Self) -> Result<Self> {
        let is_up_to_sign = self.is_up_to_sign || other.is_up_to_sign;
        if is_up_to_sign && !self.point.terms().is_empty() && !other.point.terms().is_empty() {
            return Err(Error::input(
                "ambiguous: an x-coordinate gives two points, and a sum depends on which; write y",
            ));
        }
        Ok(Self {
            point: self.point.plus(&other.point)?,
            degree: self.degree + other.degree,
            mentions_infinity: self.mentions_infinity || other.mentions_infinity,
            is_up_to_sign,
        })
    }
}
