//! Balls in the completion at an infinite place.

use super::{
    guard::GuardBits,
    local_field::{LocalField, Size},
};
use crate::{
    arith::{Complex, Precision, ROUGH, Real},
    field::{Element, Embedding},
};

pub struct Archimedean<'a> {
    place: &'a Embedding,
    result_bits: Precision,
    guard_bits: GuardBits,
}

impl<'a> Archimedean<'a> {
    pub fn new(place: &'a Embedding, result_bits: Precision, guard_bits: GuardBits) -> Self {
        Self { place, result_bits, guard_bits }
    }

    fn prec(&self) -> Precision {
        self.result_bits + self.guard_bits.now()
    }
}

impl LocalField for Archimedean<'_> {
    type Ball = Complex;

    fn embed(&self, x: &Element) -> Complex {
        self.place.apply(x, self.result_bits + self.guard_bits.most())
    }

    fn integer(&self, n: i64) -> Complex {
        Complex::from_i64(n)
    }

    fn zero(&self) -> Complex {
        Complex::zero()
    }

    fn add(&self, a: &Complex, b: &Complex) -> Complex {
        a.add(b, self.prec())
    }

    fn sub(&self, a: &Complex, b: &Complex) -> Complex {
        a.sub(b, self.prec())
    }

    fn neg(&self, a: &Complex) -> Complex {
        a.neg()
    }

    fn mul(&self, a: &Complex, b: &Complex) -> Complex {
        a.mul(b, self.prec())
    }

    fn inverse(&self, a: &Complex) -> Option<Complex> {
        let inverse = a.inverse(self.prec());
        inverse.is_finite().then_some(inverse)
    }

    fn is_archimedean(&self) -> bool {
        true
    }

    fn log_abs(&self, a: &Complex, prec: Precision) -> Option<Real> {
        let log = a.round(prec).abs(prec).log(prec);
        log.is_finite().then_some(log)
    }

    fn log_upper(&self, a: &Complex, floor: &Real) -> Real {
        if a.is_zero() {
            return floor.clone();
        }
        Real::from_magnitude(&a.magnitude()).log(ROUGH).max(floor, ROUGH)
    }

    fn midpoint(&self, a: &Complex) -> Complex {
        // A ball is a rectangle, and at a real place it meets the real line.
        if self.place.is_real() { Complex::from_real(&a.re().midpoint()) } else { a.midpoint() }
    }

    fn ball_about_zero(&self, log_radius: &Real) -> Option<Complex> {
        let interval = Real::zero().widened(&log_radius.exp(ROUGH).magnitude());
        let ball =
            if self.place.is_real() { Complex::from_real(&interval) } else { Complex::new(&interval, &interval) };
        ball.is_finite().then_some(ball)
    }

    fn pivot_rank(&self, a: &Complex) -> Option<f64> {
        if a.contains_zero() { None } else { Some(a.magnitude().log2()) }
    }

    fn is_worn(&self, a: &Complex) -> bool {
        a.accuracy() < self.result_bits + self.guard_bits.when_worn()
    }

    fn size(&self) -> Size {
        Size { coordinates: self.place.local_degree() as usize, bits: self.prec() }
    }

    fn guard_bits(&self) -> &GuardBits {
        &self.guard_bits
    }

    fn dot(&self, a: &[Complex], b: &[Complex]) -> Complex {
        Complex::dot(a, b, self.prec())
    }

    fn convolve(&self, a: &[Complex], b: &[Complex]) -> Complex {
        Complex::convolve(a, b, self.prec())
    }
}
