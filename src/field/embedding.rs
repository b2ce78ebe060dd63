//! The infinite places of a number field Q(θ): the roots of θ's polynomial, up to conjugation.
//!
//! An embedding is a ball that holds one root and no other. Whether that root is real, its
//! half-plane, and the order of the real roots are all proved by such balls.

use std::{collections::HashMap, f64::consts::LOG10_2, sync::Mutex};

use rug::Integer;

use super::{element::Element, number_field::Field, poly::Poly};
use crate::{
    arith::{Complex, Precision, ROUGH, Real, bits_for_digits, isolate_roots},
    ball::ComplexBall,
    error::Result,
    limits::MAX_DIGITS,
};

/// The isolating balls are this many bits narrower than the distances between roots, however small those are.
const ISOLATING_BITS: Precision = 100;
/// The bits first allowed for cancellation in an element.
const FIRST_GUARD_BITS: Precision = 32;
/// θ is computed to a multiple of this many bits, so that nearby precisions share it.
const SHARED_BITS: Precision = 64;
/// The image of `a` in a report is this many bits narrower than the distance to the next one.
const NAMING_BITS: f64 = 8.0;
/// Extra bits for a number that is about to be rounded to decimals.
const REPORT_GUARD_BITS: Precision = 16;

/// An embedding into C, standing also for its complex conjugate.
pub struct Embedding {
    field: Field,
    /// A ball that holds the image of θ and no other root of its polynomial.
    isolating: Complex,
    /// log₂ of the distance to the next root, or 0 if that is larger; for choices only.
    log_gap: f64,
    /// The image of θ by precision. Each entry depends on its key alone, never on who asked first.
    refined: Mutex<HashMap<Precision, Complex>>,
}

impl Field {
    /// The real embeddings, ascending, and then those with `a` above the real axis.
    pub(crate) fn embeddings(&self) -> Result<Vec<Embedding>> {
        let roots = self.roots(ISOLATING_BITS)?;
        // An insertion sort, since overlapping real parts give no total order.
        let mut embeddings: Vec<Embedding> = Vec::new();
        for root in &roots {
            if root.is_real() || root.im().is_positive() {
                let position = embeddings.iter().position(|other| precedes(root, &other.isolating));
                embeddings.insert(position.unwrap_or(embeddings.len()), Embedding::new(self, root, &roots));
            }
        }
        Ok(embeddings)
    }

    /// The roots of θ's polynomial. Each ball is exactly real, or misses the real axis.
    fn roots(&self, prec: Precision) -> Result<Vec<Complex>> {
        let (coefficients, _) = self.modulus.fraction();
        isolate_roots(&|_| exact_balls(&coefficients), prec)
    }
}

/// The order of two disjoint balls: real before complex, then by real part, then by imaginary part.
///
/// Two real balls always differ in their real parts. Two complex ones whose real parts overlap count
/// as a tie there. That is a mere choice, since every result names its embedding.
fn precedes(a: &Complex, b: &Complex) -> bool {
    if a.is_real() != b.is_real() {
        a.is_real()
    } else if a.re().overlaps(b.re()) {
        a.im().less_than(b.im())
    } else {
        a.re().less_than(b.re())
    }
}

fn exact_balls(integers: &[Integer]) -> Vec<Complex> {
    integers.iter().map(|n| Complex::from_real(&Real::from_integer(n))).collect()
}

impl Embedding {
    fn new(field: &Field, root: &Complex, all_roots: &[Complex]) -> Self {
        let mut log_gap: f64 = 0.0;
        for other in all_roots {
            if !other.overlaps(root) {
                log_gap = log_gap.min(other.sub(root, ROUGH).magnitude().log2());
            }
        }
        Self { field: field.clone(), isolating: root.clone(), log_gap, refined: Mutex::default() }
    }

    pub fn is_real(&self) -> bool {
        self.isolating.is_real()
    }

    /// The degree of the completion over R.
    pub fn local_degree(&self) -> i64 {
        if self.is_real() { 1 } else { 2 }
    }

    /// The image of θ. The lock is not held while it is computed, since that runs in parallel.
    fn theta(&self, prec: Precision) -> Complex {
        if let Ok(cache) = self.refined.lock()
            && let Some(theta) = cache.get(&prec)
        {
            return theta.clone();
        }
        let theta = self.refine(prec);
        if let Ok(mut cache) = self.refined.lock() {
            cache.insert(prec, theta.clone());
        }
        theta
    }

    /// θ is in one of the narrower balls, so if only one meets the isolating ball, it is in that one.
    /// Otherwise the isolating ball is still true.
    fn refine(&self, prec: Precision) -> Complex {
        let mut candidates = self.field.roots(prec).unwrap_or_default();
        candidates.retain(|root| root.overlaps(&self.isolating));
        if candidates.len() == 1 { candidates.remove(0) } else { self.isolating.clone() }
    }

    /// The image of `x`, to `prec` bits relative to its size. Short dyadic rationals stay exact.
    pub fn apply(&self, x: &Element, prec: Precision) -> Complex {
        if let Some(q) = x.as_rational() {
            return Complex::from_real(&Real::from_rational(q, prec));
        }
        let (numerator, denominator) = x.to_poly().fraction();
        let numerator = exact_balls(&numerator);
        let most_bits = prec + self.most_cancellation(x);
        let mut bits = (prec + FIRST_GUARD_BITS + SHARED_BITS - 1) / SHARED_BITS * SHARED_BITS;
        loop {
            let mut value = self.theta(bits).evaluate(&numerator, bits);
            let is_accurate = value.radius().log2() < value.magnitude().log2() - prec as f64;
            if is_accurate || bits > most_bits {
                value.div_real_assign(&Real::from_integer(&denominator), prec);
                return value;
            }
            bits *= 2;
        }
    }

    /// A generous count of the bits that can cancel in the numerator of x. Its norm is at least 1,
    /// and each of its n conjugates has at most about bits(x) + n·bits(θ) bits.
    fn most_cancellation(&self, x: &Element) -> Precision {
        let n = self.field.degree() as Precision;
        let theta_bits = Precision::from(Poly::from_rationals(&self.field.modulus.coefficients()).bits()) + 1;
        let conjugate_bits = Precision::from(x.bits()) + n * theta_bits;
        2 * n * conjugate_bits
    }

    /// The images of the ascending coefficients.
    pub fn apply_poly(&self, poly: &Poly, prec: Precision) -> Vec<Complex> {
        poly.coefficients().iter().map(|c| self.apply(c, prec)).collect()
    }

    /// The image of the generator `a`.
    pub fn generator(&self, prec: Precision) -> Complex {
        self.apply(&self.field.generator(), prec)
    }

    /// The image of `a` for a report, unless the field is Q. It tells this embedding from the others.
    pub fn describe(&self, digits: u32) -> Option<ComplexBall> {
        if self.field.degree() == 1 {
            return None;
        }
        // a = θ/scale
        let log_gap_of_a = self.log_gap - f64::from(self.field.scale.significant_bits());
        let naming_digits = ((NAMING_BITS - log_gap_of_a) * LOG10_2).clamp(0.0, f64::from(MAX_DIGITS));
        let digits = digits.max(naming_digits as u32);

        let whole_bits = self.generator(ROUGH).magnitude().log2().max(0.0) as Precision;
        let image = self.generator(whole_bits + bits_for_digits(digits) + REPORT_GUARD_BITS);
        Some(ComplexBall::enclosing(&image, digits))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn real_embeddings_ascend_however_close_they_are() {
        // Each has two real roots that differ by less than the least float.
        for text in ["a^4 - 2*(10^150*a - 1)^2", "a^4 - 2*(10^150*a + 1)^2", "a^5 - 3*(10^120*a - 1)^2"] {
            let field: Field = text.parse().unwrap();
            let embeddings = field.embeddings().unwrap();
            assert_eq!(embeddings.iter().map(Embedding::local_degree).sum::<i64>(), field.degree() as i64);
            let real: Vec<ComplexBall> =
                embeddings.iter().filter(|place| place.is_real()).map(|place| place.describe(5).unwrap()).collect();
            assert!(real.len() >= 3);
            for pair in real.windows(2) {
                assert!(pair[0].re.midpoint() < pair[1].re.midpoint() && !pair[0].re.overlaps(&pair[1].re), "{text}");
            }
        }
    }
}
