//! What doubling needs of a completion, and the completion at an infinite place.

use crate::{
    arith::{Complex, Precision, ROUGH, Real},
    field::{Element, Embedding},
};

/// Ball arithmetic with an absolute value. Logarithms are natural at an infinite place, and to the
/// base of the residue field's size at a finite one.
pub trait LocalField {
    type Ball: Clone;

    fn embed(&self, x: &Element) -> Self::Ball;
    fn add(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball;
    fn neg(&self, a: &Self::Ball) -> Self::Ball;
    fn mul(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball;
    /// `None` unless `a` is proved invertible.
    fn inverse(&self, a: &Self::Ball) -> Option<Self::Ball>;
    /// A ball for log|a|; `None` unless `a` is proved invertible.
    fn log_abs(&self, a: &Self::Ball, prec: Precision) -> Option<Real>;
    /// An upper bound for max(`floor`, log|a|).
    fn log_upper(&self, a: &Self::Ball, floor: &Real) -> Real;
    fn is_archimedean(&self) -> bool;

    /// At a finite place, one point of the ball, to full precision.
    fn midpoint(&self, _: &Self::Ball) -> Option<Self::Ball> {
        None
    }

    /// At a finite place, a ball that holds every a with log|a| at most this.
    fn ball_about_zero(&self, _: &Real) -> Option<Self::Ball> {
        None
    }

    /// A lower bound for log|a|.
    fn log_lower(&self, a: &Self::Ball) -> Option<Real> {
        self.log_abs(a, ROUGH)
    }

    fn sub(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball {
        self.add(a, &self.neg(b))
    }

    fn integer(&self, n: i64) -> Self::Ball {
        self.embed(&n.into())
    }
}

pub struct Archimedean<'a> {
    pub place: &'a Embedding,
    pub prec: Precision,
}

impl Archimedean<'_> {
    /// Each round loses accuracy, and bits beyond what is left would only cost time.
    fn useful_precision(&self, accuracy: Precision) -> Precision {
        const GUARD_BITS: Precision = 32;
        accuracy.clamp(0, self.prec) + GUARD_BITS
    }
}

impl LocalField for Archimedean<'_> {
    type Ball = Complex;

    fn embed(&self, x: &Element) -> Complex {
        self.place.apply(x, self.prec)
    }

    fn add(&self, a: &Complex, b: &Complex) -> Complex {
        a.add(b, self.prec)
    }

    fn neg(&self, a: &Complex) -> Complex {
        a.neg()
    }

    fn mul(&self, a: &Complex, b: &Complex) -> Complex {
        a.mul(b, self.useful_precision(a.accuracy().min(b.accuracy())))
    }

    fn inverse(&self, a: &Complex) -> Option<Complex> {
        let inverse = a.inverse(self.useful_precision(a.accuracy()));
        inverse.is_finite().then_some(inverse)
    }

    fn log_abs(&self, a: &Complex, prec: Precision) -> Option<Real> {
        let log = a.round(prec).abs(prec).log(prec);
        log.is_finite().then_some(log)
    }

    fn log_upper(&self, a: &Complex, floor: &Real) -> Real {
        let bound = a.magnitude().max(&floor.exp(ROUGH).magnitude());
        Real::from_magnitude(&bound).log(ROUGH)
    }

    fn is_archimedean(&self) -> bool {
        true
    }
}
