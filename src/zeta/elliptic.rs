//! The Jacobian of a curve of genus 1, as y² + (a₁x + a₃)·y = x³ + a₂x² + a₄x + a₆, in any characteristic.

use smallvec::smallvec;

use super::{
    equation::{Equation, Point, padded},
    group::Group,
};
use crate::{arith::Stream, rings::Field};

pub struct Elliptic<'a, F: Field> {
    k: &'a F,
    a1: F::Element,
    a2: F::Element,
    a3: F::Element,
    a4: F::Element,
    a6: F::Element,
}

impl<'a, F: Field> Elliptic<'a, F> {
    /// The Jacobian of y² + (lx² + mx + n)·y = ax⁴ + bx³ + cx² + dx + e, by the invariants of the quartic.
    pub fn jacobian_of(curve: &Equation<'a, F>) -> Self {
        let k = curve.k;
        let [n, m, l] = padded(&curve.h);
        let [e, d, c, b, a] = padded(&curve.f);
        let ln = k.mul(&l, &n);
        let bd = k.mul(&b, &d);
        let ae = k.mul(&a, &e);
        // s = 4ae + l²e + n²a
        let s = k.add_product(&k.add_product(&k.four_times(&ae), &k.square(&l), &e), &k.square(&n), &a);

        // a₂ = c − ln, a₃ = ld + nb, a₄ = bd − lnc − s
        let a2 = k.sub(&c, &ln);
        let a3 = k.add_product(&k.mul(&l, &d), &n, &b);
        let a4 = k.sub(&k.sub_product(&bd, &ln, &c), &s);

        // a₆ = ad·(d + mn) + be·(b + lm) − cs − m²ae − lnbd
        let mut a6 = k.mul(&k.mul(&a, &d), &k.add_product(&d, &m, &n));
        a6 = k.add_product(&a6, &k.mul(&b, &e), &k.add_product(&b, &l, &m));
        a6 = k.sub_product(&a6, &c, &s);
        a6 = k.sub_product(&a6, &k.square(&m), &ae);
        a6 = k.sub_product(&a6, &ln, &bd);
        Self { k, a1: m, a2, a3, a4, a6 }
    }

    /// The other point with the same x: y → −y − a₁x − a₃.
    fn opposite(&self, point: &Point<F::Element>) -> Point<F::Element> {
        let k = self.k;
        let h = k.add_product(&self.a3, &self.a1, &point.x);
        Point { x: point.x, y: k.neg(&k.add(&point.y, &h)) }
    }

    /// (3x² + 2a₂x + a₄ − a₁y)/(2y + a₁x + a₃), at a point that is not its own opposite.
    fn tangent_slope(&self, point: &Point<F::Element>) -> F::Element {
        let k = self.k;
        let Point { x, y } = point;
        let linear = k.add(x, &k.twice(&k.add(x, &self.a2)));
        let numerator = k.sub_product(&k.add_product(&self.a4, &linear, x), &self.a1, y);
        k.ratio(&numerator, &k.sub(y, &self.opposite(point).y))
    }
}

impl<F: Field> Group for Elliptic<'_, F> {
    /// `None` is the point at infinity.
    type Element = Option<Point<F::Element>>;
    const ZERO: Self::Element = None;

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let k = self.k;
        let Some(first) = a else { return *b };
        let Some(second) = b else { return *a };
        let slope = if first.x != second.x {
            k.ratio(&k.sub(&second.y, &first.y), &k.sub(&second.x, &first.x))
        } else if *second == self.opposite(first) {
            return None;
        } else {
            self.tangent_slope(first)
        };
        // The third point on the line has x = λ² + a₁λ − a₂ − x₁ − x₂, where λ is the slope.
        let sum_of_abscissae = k.sub(&k.mul(&slope, &k.add(&slope, &self.a1)), &self.a2);
        let x = k.sub(&sum_of_abscissae, &k.add(&first.x, &second.x));
        let y = k.add_product(&first.y, &slope, &k.sub(&x, &first.x));
        Some(self.opposite(&Point { x, y }))
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        a.map(|point| self.opposite(&point))
    }

    fn random(&self, stream: &mut Stream) -> Option<Self::Element> {
        let h = smallvec![self.a3, self.a1];
        let f = smallvec![self.a6, self.a4, self.a2, self.k.one()];
        let point = Equation { k: self.k, genus: 1, h, f }.random_point(stream)?;
        Some(Some(point))
    }
}
