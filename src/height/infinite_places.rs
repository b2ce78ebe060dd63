//! Step 5: the local heights at one infinite place of the divisors Dᵢ and Dᵢ + Dⱼ.
//!
//! With q(D) = ⟨A, A⟩ for A = D − ιD, as in `docs/mathematics.md`,
//!
//! ```text
//! λ(D) = −q(D)/4 − ½ log|disc u| + ½ log|Res(u, 4F)|.
//! ```
//!
//! The pairings ⟨Aᵢ, Aⱼ⟩ come from `archimedean/`, and q of a sum follows by bilinearity.

use std::ops::RangeInclusive;

use crate::{
    Method, Options,
    archimedean::{Attempt, pairing_by_integrals, pairing_by_theta},
    arith::{Precision, Real},
    curve::{Mumford, Support},
    field::{Element, Embedding},
    finite::Norms,
};

// Each point is a pole of the integrands, and long series at poles are slow. So theta is the faster
// method in the range below, as measured in `docs/performance.md`.
const THETA_MAX_GENUS: usize = 3;
const THETA_DEGREES: RangeInclusive<usize> = 2..=4;
/// About 1,200 digits.
const THETA_MIN_BITS: Precision = 4000;

/// λ for each of [`Support::pairs`], for the usual absolute value of C.
pub struct InfiniteTerms(pub Vec<Real>);

impl InfiniteTerms {
    pub fn new(
        support: &Support,
        norms: &[Norms],
        place: &Embedding,
        options: &Options,
        prec: Precision,
    ) -> Attempt<Self> {
        let Support { cover, divisors, .. } = support;
        if divisors.is_empty() {
            return Ok(Self(Vec::new()));
        }
        let pairing = if uses_theta(support, options.method, prec) {
            pairing_by_theta(cover, divisors, place, prec, &options.monitor)?
        } else {
            pairing_by_integrals(cover, divisors, place, prec, &options.monitor)?
        };

        let mut heights = Vec::new();
        for ((i, j), norms) in support.pairs().into_iter().zip(norms) {
            options.monitor.proceed()?;
            let q = self_pairing(&pairing, i, j, prec);
            heights.push(local_height(&q, norms, place, prec));
        }
        Ok(Self(heights))
    }
}

fn uses_theta(support: &Support, method: Method, prec: Precision) -> bool {
    match method {
        Method::Theta => true,
        Method::Integrals => false,
        Method::Auto => {
            let degree: usize = support.divisors.iter().map(Mumford::degree).sum();
            support.cover.genus <= THETA_MAX_GENUS && THETA_DEGREES.contains(&degree) && prec >= THETA_MIN_BITS
        }
    }
}

/// q(Dᵢ) if i = j, and otherwise q(Dᵢ + Dⱼ), from the matrix of the ⟨Aᵢ, Aⱼ⟩.
fn self_pairing(pairing: &[Vec<Real>], i: usize, j: usize, prec: Precision) -> Real {
    if i == j {
        Real::sum([&pairing[i][i]], prec)
    } else {
        Real::sum([&pairing[i][i], &pairing[i][j], &pairing[j][i], &pairing[j][j]], prec)
    }
}

/// λ(D), from q(D) and the norms of D.
fn local_height(q: &Real, norms: &Norms, place: &Embedding, prec: Precision) -> Real {
    let log_discriminant = log_abs(&norms.discriminant, place, prec);
    let log_resultant = log_abs(&norms.resultant, place, prec);
    // λ = ½ (log|Res(u, 4F)| − log|disc u|) − q/4
    let log_ratio = log_resultant.sub(&log_discriminant, prec);
    log_ratio.half().sub(&q.quarter(), prec)
}

/// log|x| at the place.
fn log_abs(x: &Element, place: &Embedding, prec: Precision) -> Real {
    let image = place.apply(x, prec);
    image.abs(prec).log(prec)
}
