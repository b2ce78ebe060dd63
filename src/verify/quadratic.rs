//! The algebra of the a + b√δ over a completion.
//!
//! It is a field or a product of two, and need not know which. A computation in it is that for both
//! signs of √δ at once: `log_abs` is the mean of the two, and the bounds hold for each.

use super::{
    guard::GuardBits,
    local_field::{LocalField, Size},
};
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
        Surd { a: self.base.embed(x), b: self.base.zero() }
    }

    fn integer(&self, n: i64) -> Self::Ball {
        Surd { a: self.base.integer(n), b: self.base.zero() }
    }

    fn zero(&self) -> Self::Ball {
        Surd { a: self.base.zero(), b: self.base.zero() }
    }

    fn add(&self, x: &Self::Ball, y: &Self::Ball) -> Self::Ball {
        Surd { a: self.base.add(&x.a, &y.a), b: self.base.add(&x.b, &y.b) }
    }

    fn sub(&self, x: &Self::Ball, y: &Self::Ball) -> Self::Ball {
        Surd { a: self.base.sub(&x.a, &y.a), b: self.base.sub(&x.b, &y.b) }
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
        // max(|a|, √|δb²|)/τ
        of_a.max(&of_surd, ROUGH).sub(&k.log_tau(), ROUGH)
    }

    fn log_lower(&self, x: &Self::Ball) -> Option<Real> {
        // The two logarithms add up to twice their mean, and the other has the upper bound.
        let mean = self.log_abs(x, ROUGH)?;
        Some(mean.twice().sub(&self.log_upper(x, &mean), ROUGH))
    }

    fn midpoint(&self, x: &Self::Ball) -> Self::Ball {
        Surd { a: self.base.midpoint(&x.a), b: self.base.midpoint(&x.b) }
    }

    fn ball_about_zero(&self, log_radius: &Real) -> Option<Self::Ball> {
        // 2a and 2b√δ are the sum and the difference of the two values.
        let k = self.base;
        let of_sum = log_radius.sub(&k.log_tau(), ROUGH);
        let of_a = of_sum.sub(&k.log_abs(&k.integer(2), ROUGH)?, ROUGH);
        let of_b = of_a.sub(&k.log_abs(&self.delta, ROUGH)?.half(), ROUGH);
        Some(Surd { a: k.ball_about_zero(&of_a)?, b: k.ball_about_zero(&of_b)? })
    }

    fn pivot_rank(&self, x: &Self::Ball) -> Option<f64> {
        self.base.pivot_rank(&self.norm(x))
    }

    fn is_worn(&self, x: &Self::Ball) -> bool {
        self.base.is_worn(&x.a) || self.base.is_worn(&x.b)
    }

    fn size(&self) -> Size {
        let Size { coordinates, bits } = self.base.size();
        Size { coordinates: 2 * coordinates, bits }
    }

    fn guard_bits(&self) -> &GuardBits {
        self.base.guard_bits()
    }

    fn is_archimedean(&self) -> bool {
        self.base.is_archimedean()
    }
}

#[cfg(test)]
mod tests {
    use super::{super::archimedean::Archimedean, *};
    use crate::{Field, arith::Complex};

    /// With δ = 9 the two values a ± 3b are known, and each bound is attained.
    #[test]
    fn the_bounds_hold_for_both_signs() {
        let place = &Field::rationals().embeddings().unwrap()[0];
        let base = Archimedean::new(place, 64, GuardBits::new(64, 64));
        let k = Quadratic { base: &base, delta: base.integer(9) };
        for (a, b) in [(3, 1), (30, 0), (0, 10), (16, 5), (-14, 5), (1, -7)] {
            let x = Surd { a: base.integer(a), b: base.integer(b) };
            let [plus, minus] = [a + 3 * b, a - 3 * b].map(|value| (value.abs() as f64).ln());
            assert!(k.log_upper(&x, &Real::from_i64(-9)).to_f64() > plus.max(minus) - 1e-6);
            assert!(k.log_lower(&x).is_none_or(|bound| bound.to_f64() < plus.min(minus) + 1e-6));
            assert_eq!(k.log_lower(&x).is_none(), a == 3 * b);

            let ball = k.ball_about_zero(&Real::from_f64(plus.max(minus) + 1e-6)).unwrap();
            assert!(ball.a.overlaps(&x.a) && ball.b.overlaps(&x.b) && !ball.a.overlaps(&Complex::from_i64(33)));
        }
    }
}
