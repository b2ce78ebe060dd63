//! Low-precision intervals for the bounds that plan integration steps.
//!
//! They are `inari`'s hardware intervals where the target has the instructions, and Arb's balls
//! elsewhere.

use super::{complex::Complex, magnitude::Magnitude, precision::ROUGH, real::Real};

/// A real interval with outward rounding.
pub trait Enclosure: Sized + Clone {
    /// The interval of one finite float.
    fn point(x: f64) -> Self;
    /// An interval that contains the ball.
    fn from_ball(x: &Real) -> Self;
    fn sub(&self, other: &Self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    /// The whole line if the divisor holds 0.
    fn div(&self, other: &Self) -> Self;
    /// √(self² + other²).
    fn hypot(&self, other: &Self) -> Self;
    /// Floats below and above the interval; infinite where nothing is known.
    fn bounds(&self) -> (f64, f64);

    /// An upper bound for 1/x; infinite unless x is proved positive.
    fn reciprocal_bound(&self) -> Magnitude {
        let (low, _) = self.bounds();
        if low > 0.0 {
            let (_, high) = Self::point(1.0).div(self).bounds();
            Magnitude::from_f64(high)
        } else {
            Magnitude::from_f64(f64::INFINITY)
        }
    }
}

impl Enclosure for Real {
    fn point(x: f64) -> Self {
        Self::from_f64(x)
    }
    fn from_ball(x: &Real) -> Self {
        x.clone()
    }
    fn sub(&self, other: &Self) -> Self {
        self.sub(other, ROUGH)
    }
    fn mul(&self, other: &Self) -> Self {
        self.mul(other, ROUGH)
    }
    fn div(&self, other: &Self) -> Self {
        self.div(other, ROUGH)
    }
    fn hypot(&self, other: &Self) -> Self {
        Complex::new(self, other).abs(ROUGH)
    }
    fn bounds(&self) -> (f64, f64) {
        self.float_bounds()
    }
}

#[cfg(any(target_arch = "aarch64", all(target_arch = "x86_64", target_feature = "avx", target_feature = "fma")))]
mod backend {
    use crate::arith::{interval::Enclosure, real::Real};

    pub use inari::Interval;
    pub const INTERVAL_BACKEND: &str = "inari";

    /// The whole line, unless the two floats bound a real number.
    fn between(low: f64, high: f64) -> Interval {
        Interval::try_from((low, high)).unwrap_or(Interval::ENTIRE)
    }

    impl Enclosure for Interval {
        fn point(x: f64) -> Self {
            between(x, x)
        }
        fn from_ball(x: &Real) -> Self {
            let (low, high) = x.float_bounds();
            between(low, high)
        }
        fn sub(&self, other: &Self) -> Self {
            *self - *other
        }
        fn mul(&self, other: &Self) -> Self {
            *self * *other
        }
        fn div(&self, other: &Self) -> Self {
            // inari would drop the divisor's zero in silence.
            if other.contains(0.0) { Self::ENTIRE } else { *self / *other }
        }
        fn hypot(&self, other: &Self) -> Self {
            (self.sqr() + other.sqr()).sqrt()
        }
        fn bounds(&self) -> (f64, f64) {
            (self.inf(), self.sup())
        }
    }
}

#[cfg(not(any(target_arch = "aarch64", all(target_arch = "x86_64", target_feature = "avx", target_feature = "fma"))))]
mod backend {
    pub type Interval = crate::arith::real::Real;
    pub const INTERVAL_BACKEND: &str = "Arb";
}

pub use backend::{INTERVAL_BACKEND, Interval};

#[cfg(test)]
mod tests {
    use super::*;

    fn encloses_exact_results<I: Enclosure>() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut fraction = || Real::from_i64(rng.i64(1..1000)).div_i64(rng.i64(1..1000), 300);
            let (a, b) = (fraction(), fraction());
            let (x, y) = (I::from_ball(&a), I::from_ball(&b));
            let hypotenuse = a.mul(&a, 300).add(&b.mul(&b, 300), 300).sqrt(300);
            for (got, want) in [
                (x.sub(&y), a.sub(&b, 300)),
                (x.mul(&y), a.mul(&b, 300)),
                (x.div(&y), a.div(&b, 300)),
                (x.hypot(&y), hypotenuse),
            ] {
                let (low, high) = got.bounds();
                assert!(!want.less_than(&Real::from_f64(low)) && !Real::from_f64(high).less_than(&want));
                assert!(high - low < 1e-8);
            }
        }
        assert_eq!(I::point(1.0).div(&I::point(0.0)).bounds().1, f64::INFINITY);
        assert_eq!(I::point(f64::NAN).bounds(), (f64::NEG_INFINITY, f64::INFINITY));
        assert!(!I::point(-1.0).reciprocal_bound().is_finite());
        assert!(I::from_ball(&Real::from_i64(1).times_power_of_two(-5000)).bounds().1 > 0.0);
    }

    #[test]
    fn the_selected_backend_encloses_exact_results() {
        encloses_exact_results::<Interval>();
    }

    #[test]
    fn the_arb_backend_encloses_exact_results() {
        encloses_exact_results::<Real>();
    }
}
