//! The majorant that bounds every truncation and rounding of a series.

use crate::arith::{Enclosure, Magnitude};

/// The singularities of a series, as bounds qᵢ for the reciprocals of their distances. They give
/// the majorant M(t) = Π (1 − qᵢ t)^(−νᵢ), where ν is ½ at a zero of G and 1 at a zero of V.
pub struct Majorant {
    /// A zero of V is listed twice.
    pub ratios: Vec<f64>,
}

impl Majorant {
    /// An upper bound for M(`radius`); infinite if the series may not converge there.
    pub fn at<I: Enclosure>(&self, radius: f64) -> Magnitude {
        let (one, radius) = (I::point(1.0), I::point(radius));
        // Short products stay inside the range of floats.
        let partial = |ratios: &[f64]| {
            let mut factors = ratios.iter().map(|q| one.sub(&I::point(*q).mul(&radius)));
            let product = factors
                .try_fold(one.clone(), |product, factor| (factor.bounds().0 > 0.0).then(|| product.mul(&factor)));
            product.unwrap_or_else(|| I::point(0.0)).reciprocal_bound()
        };
        self.ratios.chunks(32).map(partial).fold(Magnitude::power_of_two(0), |a, b| a.mul(&b)).sqrt()
    }

    /// A bound for the sum of the absolute values of the coefficients from number `terms` on.
    pub fn tail<I: Enclosure>(&self, radius: f64, terms: usize) -> Magnitude {
        debug_assert!(radius >= 1.0);
        self.at::<I>(radius).mul(&I::point(radius).reciprocal_bound().pow(terms as u64))
    }

    /// log₂ M(`radius`), roughly.
    pub fn log2(&self, radius: f64) -> f64 {
        -0.5 * self.ratios.chunks(32).map(|qs| qs.iter().map(|q| 1.0 - q * radius).product::<f64>().log2()).sum::<f64>()
    }

    /// A radius, and the number of terms that it needs for a tail of 2^−`prec`.
    pub fn plan(&self, prec: f64) -> Option<(f64, usize)> {
        let largest = self.ratios.iter().fold(1e-30, |a: f64, b| a.max(*b));
        let radii = [0.5, 0.7, 0.85, 0.93, 0.97, 0.99, 0.998].map(|fraction| fraction / largest);
        let plan = |radius: f64| (radius, ((prec + self.log2(radius)) / radius.log2()).ceil() as usize + 1);
        radii.into_iter().filter(|radius| *radius > 1.1).map(plan).min_by_key(|(_, terms)| *terms)
    }
}
