//! The infinite places of a number field.

use std::{cmp::Ordering, collections::HashMap, sync::Mutex};

use super::{Element, Field, Poly};
use crate::{
    ComplexBall, Result,
    arith::{Complex, Precision, ROUGH, Real, bits_for_digits, isolate_roots},
};

/// An embedding into C, standing also for its complex conjugate.
pub struct Embedding {
    field: Field,
    /// A ball that holds the image of θ and no other root of its polynomial.
    isolating: Complex,
    /// The binary logarithm of the distance to the next root, roughly.
    log_gap: f64,
    /// The image of θ by precision. Each entry depends on its key alone, never on who asked first.
    refined: Mutex<HashMap<Precision, Complex>>,
}

impl Field {
    /// The real embeddings, ascending, and then those with `a` above the real axis.
    pub(crate) fn embeddings(&self) -> Result<Vec<Embedding>> {
        let all = self.roots(100)?;
        let mut roots: Vec<&Complex> = all.iter().filter(|root| !root.im().is_negative()).collect();
        let compare = |x: &Real, y: &Real| x.sub(y, 100).to_f64().partial_cmp(&0.0).unwrap_or(Ordering::Equal);
        // An insertion sort, since overlapping real parts give no total order.
        for i in 0..roots.len() {
            let after = |a: &Complex, b: &Complex| {
                let by_re = if a.re().overlaps(b.re()) { Ordering::Equal } else { compare(a.re(), b.re()) };
                b.is_real().cmp(&a.is_real()).then(by_re).then(compare(a.im(), b.im())).is_gt()
            };
            let position = (0..i).find(|j| after(roots[*j], roots[i])).unwrap_or(i);
            roots[position..=i].rotate_right(1);
        }
        let embedding = |root: &Complex| {
            let distances =
                all.iter().filter(|other| !other.overlaps(root)).map(|other| other.sub(root, ROUGH).magnitude().log2());
            Embedding {
                field: self.clone(),
                isolating: root.clone(),
                log_gap: distances.fold(0.0, f64::min),
                refined: Mutex::default(),
            }
        };
        Ok(roots.into_iter().map(embedding).collect())
    }

    fn roots(&self, prec: Precision) -> Result<Vec<Complex>> {
        let coefficients = self.modulus.fraction().0;
        isolate_roots(&|_| coefficients.iter().map(|c| Complex::from_real(&Real::from_integer(c))).collect(), prec)
    }
}

impl Embedding {
    pub fn is_real(&self) -> bool {
        self.isolating.is_real()
    }

    /// The degree of the completion over R.
    pub fn local_degree(&self) -> i64 {
        if self.is_real() { 1 } else { 2 }
    }

    fn theta(&self, prec: Precision) -> Complex {
        let cached = self.refined.lock().ok().and_then(|cache| cache.get(&prec).cloned());
        cached.unwrap_or_else(|| {
            let mut matches = self.field.roots(prec).unwrap_or_default();
            matches.retain(|root| root.overlaps(&self.isolating));
            let theta = if matches.len() == 1 { matches.remove(0) } else { self.isolating.clone() };
            self.refined.lock().map(|mut cache| cache.insert(prec, theta.clone())).ok();
            theta
        })
    }

    /// The image of `x`, to `prec` bits relative to its size. Short dyadic rationals stay exact.
    pub fn apply(&self, x: &Element, prec: Precision) -> Complex {
        if let Some(q) = x.as_rational() {
            return Complex::from_real(&Real::from_rational(q, prec));
        }
        let (numerator, denominator) = x.to_poly().fraction();
        let poly: Vec<Complex> = numerator.iter().map(|c| Complex::from_real(&Real::from_integer(c))).collect();
        // The norm of the numerator is at least 1, which bounds the cancellation.
        let theta_bits = Poly::from_rationals(&self.field.modulus.coefficients()).bits() as usize + 1;
        let n = self.field.degree();
        let worst = prec + (2 * n * (x.bits() as usize + n * theta_bits)) as i64;
        let mut work = (prec + 95) / 64 * 64;
        loop {
            let mut value = self.theta(work).evaluate(&poly, work);
            if value.radius().log2() < value.magnitude().log2() - prec as f64 || work > worst {
                value.div_real_assign(&Real::from_integer(&denominator), prec);
                return value;
            }
            work *= 2;
        }
    }

    pub fn apply_poly(&self, poly: &Poly, prec: Precision) -> Vec<Complex> {
        poly.coefficients().iter().map(|c| self.apply(c, prec)).collect()
    }

    /// The image of the generator `a`.
    pub fn generator(&self, prec: Precision) -> Complex {
        self.apply(&self.field.generator(), prec)
    }

    /// The image of `a` for a report, unless the field is Q. It tells this embedding from the others.
    pub fn describe(&self, digits: u32) -> Option<ComplexBall> {
        (self.field.degree() > 1).then(|| {
            let gap = self.log_gap - f64::from(self.field.scale.significant_bits()) - 8.0;
            let digits = digits.max((-gap * std::f64::consts::LOG10_2).clamp(0.0, 1e5) as u32);
            let size = self.generator(ROUGH).magnitude().log2().max(0.0) as Precision;
            ComplexBall::enclosing(&self.generator(bits_for_digits(digits) + size + 16), digits)
        })
    }
}
