//! The algebra of the a + b√δ over a completion.
//!
//! It is a field or a product of two, and need not know which. A computation in it is that for both
//! signs of √δ at once: `log_abs` is the mean of the two, and the bounds hold for each.

use super::local_field::LocalField;
use crate::{
    arith::{Precision, ROUGH, Real},
    field::Element,
};

/// a + b√δ.
#[derive(Clone)]
pub struct Surd<Ball> {
    pub a: Ball,
    pub b: Ball,
}

pub struct Quadratic<'a, K: LocalField> {
    pub base: &'a K,
    pub delta: K::Ball,
}

impl<K: LocalField> Quadratic<'_, K> {
    /// The product of b√δ and d√δ.
    fn product_of_surds(&self, b: &K::Ball, d: &K::Ball) -> K::Ball {
        self.base.mul(&self.delta, &self.base.mul(b, d))
    }

    /// a² − δb².
    fn norm(&self, x: &Surd<K::Ball>) -> K::Ball {
        self.base.sub(&self.base.mul(&x.a, &x.a), &self.product_of_surds(&x.b, &x.b))
    }
}

impl<K: LocalField> LocalField for Quadratic<'_, K> {
    type Ball = Surd<K::Ball>;

    fn embed(&self, x: &Element) -> Self::Ball {
        Surd { a: self.base.embed(x), b: self.base.integer(0) }
    }

    fn add(&self, x: &Self::Ball, y: &Self::Ball) -> Self::Ball {
        Surd { a: self.base.add(&x.a, &y.a), b: self.base.add(&x.b, &y.b) }
    }

    fn neg(&self, x: &Self::Ball) -> Self::Ball {
        Surd { a: self.base.neg(&x.a), b: self.base.neg(&x.b) }
    }

    fn mul(&self, x: &Self::Ball, y: &Self::Ball) -> Self::Ball {
        let k = self.base;
        let a = k.add(&k.mul(&x.a, &y.a), &self.product_of_surds(&x.b, &y.b));
        let b = k.add(&k.mul(&x.a, &y.b), &k.mul(&x.b, &y.a));
        Surd { a, b }
    }

    fn inverse(&self, x: &Self::Ball) -> Option<Self::Ball> {
        let k = self.base;
        let inverse_norm = k.inverse(&self.norm(x))?;
        Some(Surd { a: k.mul(&x.a, &inverse_norm), b: k.neg(&k.mul(&x.b, &inverse_norm)) })
    }

    fn log_abs(&self, x: &Self::Ball, prec: Precision) -> Option<Real> {
        Some(self.base.log_abs(&self.norm(x), prec)?.half())
    }

    fn log_upper(&self, x: &Self::Ball, floor: &Real) -> Real {
        let k = self.base;
        let of_a = k.log_upper(&x.a, floor);
        let of_surd = k.log_upper(&self.product_of_surds(&x.b, &x.b), &floor.twice()).half();
        let larger = of_a.max(&of_surd, ROUGH);
        // At an infinite place a sum is at most twice its larger term, and log 2 < 1.
        if k.is_archimedean() { larger.add(&Real::from_i64(1), ROUGH) } else { larger }
    }

    fn log_lower(&self, x: &Self::Ball) -> Option<Real> {
        // The two logarithms add up to twice their mean, and the other has the upper bound.
        let mean = self.log_abs(x, ROUGH)?;
        Some(mean.twice().sub(&self.log_upper(x, &mean), ROUGH))
    }

    fn midpoint(&self, x: &Self::Ball) -> Option<Self::Ball> {
        Some(Surd { a: self.base.midpoint(&x.a)?, b: self.base.midpoint(&x.b)? })
    }

    fn ball_about_zero(&self, log_radius: &Real) -> Option<Self::Ball> {
        // 2a and 2b√δ are the sum and the difference of the two values.
        let k = self.base;
        let of_a = log_radius.sub(&k.log_abs(&k.integer(2), ROUGH)?, ROUGH);
        let of_b = of_a.sub(&k.log_abs(&self.delta, ROUGH)?.half(), ROUGH);
        Some(Surd { a: k.ball_about_zero(&of_a)?, b: k.ball_about_zero(&of_b)? })
    }

    fn is_archimedean(&self) -> bool {
        self.base.is_archimedean()
    }
}
