//! A smooth curve y² + h·y = f of genus g over a finite field, with deg h ≤ g + 1 and deg f ≤ 2g + 2.
//!
//! In every characteristic, the curve is ramified where D = h² + 4f vanishes.

use crate::{
    arith::Stream,
    rings::{Coefficients, Field, Polynomials, Roots, quadratic_roots},
};

/// Half of all random choices succeed, unless the field is tiny. So many failures show that it is.
const TRIES: usize = 200;

pub struct Equation<'a, F: Field> {
    pub k: &'a F,
    pub genus: usize,
    pub h: Coefficients<F>,
    pub f: Coefficients<F>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Point<E> {
    pub x: E,
    pub y: E,
}

/// The first N coefficients, with zeros past the degree.
pub fn padded<E: Copy + Default, const N: usize>(poly: &[E]) -> [E; N] {
    let mut coefficients = [E::default(); N];
    coefficients[..poly.len()].copy_from_slice(poly);
    coefficients
}

impl<F: Field> Equation<'_, F> {
    /// D.
    pub fn discriminant(&self) -> Coefficients<F> {
        let k = self.k;
        k.sum(&k.product(&self.h, &self.h), &k.scale(&self.f, &k.four_times(&k.one())))
    }

    fn ordinates(&self, x: &F::Element, stream: &mut Stream) -> Roots<F> {
        quadratic_roots(self.k, &self.k.value(&self.h, x), &self.k.value(&self.f, x), stream)
    }

    /// An affine point that is not ramified.
    pub fn random_point(&self, stream: &mut Stream) -> Option<Point<F::Element>> {
        for _ in 0..TRIES {
            let x = self.k.random(stream);
            if let Roots::Two(y) = self.ordinates(&x, stream) {
                return Some(Point { x, y });
            }
        }
        None
    }

    /// The quadratic twist y² + h·y = f + δ·D, where z² + z = δ has no root. It multiplies D by 1 + 4δ.
    pub fn twist(&self, stream: &mut Stream) -> Option<Self> {
        let k = self.k;
        for _ in 0..TRIES {
            let delta = k.random(stream);
            if let Roots::Conjugate = quadratic_roots(k, &k.one(), &delta, stream) {
                let f = k.sum(&self.f, &k.scale(&self.discriminant(), &delta));
                return Some(Self { h: self.h.clone(), f, ..*self });
            }
        }
        None
    }

    /// The same curve, with two rational points above x = 0. Infinity stays where it is.
    pub fn with_split_origin(&self, stream: &mut Stream) -> Option<Self> {
        Some(self.shifted(&self.random_point(stream)?.x))
    }

    /// The same curve, with two conjugate points at infinity.
    pub fn with_inert_infinity(&self, stream: &mut Stream) -> Option<Self> {
        for _ in 0..TRIES {
            let x = self.k.random(stream);
            if let Roots::Conjugate = self.ordinates(&x, stream) {
                return Some(self.shifted(&x).inverted());
            }
        }
        None
    }

    /// In the coordinate x − t.
    fn shifted(&self, t: &F::Element) -> Self {
        Self { h: self.k.shifted(&self.h, t), f: self.k.shifted(&self.f, t), ..*self }
    }

    /// In the coordinates 1/x and y/xᵍ⁺¹.
    fn inverted(&self) -> Self {
        let g = self.genus;
        Self { h: self.k.reversed(&self.h, g + 1), f: self.k.reversed(&self.f, 2 * g + 2), ..*self }
    }
}
