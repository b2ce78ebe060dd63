//! What doubling needs of a completion, and two of the three rings that provide it.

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
    fn small(&self, _: &Real) -> Option<Self::Ball> {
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
        a.mul(b, a.accuracy().min(b.accuracy()).clamp(0, self.prec) + 32)
    }
    fn inverse(&self, a: &Complex) -> Option<Complex> {
        Some(a.inverse(a.accuracy().clamp(0, self.prec) + 32)).filter(Complex::is_finite)
    }
    fn log_abs(&self, a: &Complex, prec: Precision) -> Option<Real> {
        Some(a.round(prec).abs(prec).log(prec)).filter(Real::is_finite)
    }
    fn log_upper(&self, a: &Complex, floor: &Real) -> Real {
        Real::from_magnitude(&a.magnitude().max(&floor.exp(ROUGH).magnitude())).log(ROUGH)
    }
    fn is_archimedean(&self) -> bool {
        true
    }
}

/// The algebra of the a + b√δ. It is a field or a product of two, and need not know which: a
/// computation in it is that for both signs of √δ at once, and `log_abs` is the mean of the two.
pub struct Quadratic<'a, K: LocalField> {
    pub base: &'a K,
    pub delta: K::Ball,
}

impl<K: LocalField> Quadratic<'_, K> {
    fn norm(&self, [a, b]: &[K::Ball; 2]) -> K::Ball {
        self.base.sub(&self.base.mul(a, a), &self.base.mul(&self.delta, &self.base.mul(b, b)))
    }
}

impl<K: LocalField> LocalField for Quadratic<'_, K> {
    type Ball = [K::Ball; 2];

    fn embed(&self, x: &Element) -> Self::Ball {
        [self.base.embed(x), self.base.integer(0)]
    }
    fn add(&self, x: &Self::Ball, y: &Self::Ball) -> Self::Ball {
        [0, 1].map(|i| self.base.add(&x[i], &y[i]))
    }
    fn neg(&self, x: &Self::Ball) -> Self::Ball {
        x.each_ref().map(|part| self.base.neg(part))
    }
    fn mul(&self, [a, b]: &Self::Ball, [c, d]: &Self::Ball) -> Self::Ball {
        let k = self.base;
        [k.add(&k.mul(a, c), &k.mul(&self.delta, &k.mul(b, d))), k.add(&k.mul(a, d), &k.mul(b, c))]
    }
    fn inverse(&self, x: &Self::Ball) -> Option<Self::Ball> {
        let scale = self.base.inverse(&self.norm(x))?;
        Some([self.base.mul(&x[0], &scale), self.base.neg(&self.base.mul(&x[1], &scale))])
    }
    fn log_abs(&self, x: &Self::Ball, prec: Precision) -> Option<Real> {
        Some(self.base.log_abs(&self.norm(x), prec)?.half())
    }
    fn log_upper(&self, [a, b]: &Self::Ball, floor: &Real) -> Real {
        let k = self.base;
        let larger =
            k.log_upper(a, floor).max(&k.log_upper(&k.mul(&self.delta, &k.mul(b, b)), &floor.twice()).half(), ROUGH);
        larger.add(&Real::from_i64(k.is_archimedean().into()), ROUGH)
    }
    fn midpoint(&self, [a, b]: &Self::Ball) -> Option<Self::Ball> {
        Some([self.base.midpoint(a)?, self.base.midpoint(b)?])
    }
    fn small(&self, log: &Real) -> Option<Self::Ball> {
        // 2a and 2b√δ are the sum and the difference of the two values.
        let of_a = log.sub(&self.base.log_abs(&self.base.integer(2), ROUGH)?, ROUGH);
        Some([
            self.base.small(&of_a)?,
            self.base.small(&of_a.sub(&self.base.log_abs(&self.delta, ROUGH)?.half(), ROUGH))?,
        ])
    }
    fn log_lower(&self, x: &Self::Ball) -> Option<Real> {
        let mean = self.log_abs(x, ROUGH)?;
        Some(mean.twice().sub(&self.log_upper(x, &mean), ROUGH))
    }
    fn is_archimedean(&self) -> bool {
        self.base.is_archimedean()
    }
}
