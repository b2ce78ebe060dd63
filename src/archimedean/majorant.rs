//! The majorant that bounds every truncation and rounding of a series.
//!
//! The series is z = Π (1 − t/tᵢ)^(−νᵢ), where ν is ½ at a root of F and 1 at a root of U. With
//! qᵢ ≥ 1/|tᵢ|, no coefficient of z is larger than that of M(t) = Π (1 − qᵢt)^(−νᵢ).
//! See "One step" in `docs/integrals.md`.

use crate::arith::{Enclosure, Magnitude};

/// Products of this many factors 1 − qR stay inside the range of floats.
const FACTORS_PER_PRODUCT: usize = 32;
/// The radii R that are tried, as fractions of the radius of convergence.
const RADIUS_FRACTIONS: [f64; 7] = [0.5, 0.7, 0.85, 0.93, 0.97, 0.99, 0.998];
/// A smaller R would need so many terms that the step must have been planned badly.
const LEAST_RADIUS: f64 = 1.1;
/// Plans treat a smaller q as this, which keeps R inside the range of floats.
const LEAST_RATIO: f64 = 1e-30;

/// M(t) = Π (1 − qt)^(−1/2), over a list of q.
pub struct Majorant {
    /// The qᵢ, each listed 2νᵢ times.
    pub ratios: Vec<f64>,
}

/// Where a series is cut off, and the circle on which its tail is estimated.
#[derive(Clone, Copy)]
pub struct Truncation {
    /// R.
    pub radius: f64,
    /// N.
    pub terms: usize,
}

impl Majorant {
    /// An upper bound for M(R). It is infinite unless every qR < 1 is proved.
    pub fn at<I: Enclosure>(&self, radius: f64) -> Magnitude {
        let one = I::point(1.0);
        let radius = I::point(radius);
        // M(R)² = Π 1/(1 − qR)
        let mut square = Magnitude::power_of_two(0);
        for ratios in self.ratios.chunks(FACTORS_PER_PRODUCT) {
            let mut product = one.clone();
            for &q in ratios {
                let factor = one.sub(&I::point(q).mul(&radius));
                let (lower_bound, _) = factor.bounds();
                let is_positive = lower_bound > 0.0;
                if !is_positive {
                    return Magnitude::from_f64(f64::INFINITY);
                }
                product = product.mul(&factor);
            }
            square = square.mul(&product.reciprocal_bound());
        }
        square.sqrt()
    }

    /// The bound **Tail**: Σ_{n ≥ N} |zₙ| ≤ M(R)·R^(−N), for R ≥ 1.
    pub fn tail<I: Enclosure>(&self, truncation: Truncation) -> Magnitude {
        let Truncation { radius, terms } = truncation;
        assert!(radius >= 1.0, "the majorant bounds the tail only for R ≥ 1");
        let m_at_radius = self.at::<I>(radius);
        let decay = I::point(radius).reciprocal_bound().pow(terms as u64);
        m_at_radius.mul(&decay)
    }

    /// Whether it is proved that z has no singularity in the closed unit disc.
    pub fn is_regular_on_unit_disc(&self) -> bool {
        self.ratios.iter().all(|q| *q < 1.0)
    }

    /// log₂ M(R) in floats; for choosing parameters only.
    pub fn estimate_log2(&self, radius: f64) -> f64 {
        let mut log_product = 0.0;
        for ratios in self.ratios.chunks(FACTORS_PER_PRODUCT) {
            let product: f64 = ratios.iter().map(|q| 1.0 - q * radius).product();
            log_product += product.log2();
        }
        -0.5 * log_product
    }

    /// Chooses a short truncation with a tail of about 2^−`bits`. Only [`Self::tail`] is relied on.
    pub fn plan(&self, bits: f64) -> Option<Truncation> {
        if !self.is_regular_on_unit_disc() {
            return None;
        }
        let largest_ratio = self.ratios.iter().copied().fold(LEAST_RATIO, f64::max);
        let mut best: Option<Truncation> = None;
        for fraction in RADIUS_FRACTIONS {
            let radius = fraction / largest_ratio;
            if radius <= LEAST_RADIUS {
                continue;
            }
            // M(R)·R^(−N) = 2^−bits
            let exact_terms = (bits + self.estimate_log2(radius)) / radius.log2();
            let terms = exact_terms.ceil() as usize + 1;
            if best.is_none_or(|best| terms < best.terms) {
                best = Some(Truncation { radius, terms });
            }
        }
        best
    }
}
