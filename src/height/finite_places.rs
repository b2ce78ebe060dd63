//! The local heights λ_v of the divisors that a pairing is made of, at every place.

use rayon::prelude::*;
use rug::Rational;

use crate::{
    Method, Options, Result,
    archimedean::{Attempt, pairing_by_integrals, pairing_by_theta},
    arith::{Precision, Real},
    curve::{Mumford, Support},
    field::{Element, Embedding, Prime},
    finite::{Fibre, Intersection, Model, ModelPrimes, Norms, plain_height},
};

/// A regular model, with the local height on it of each pair of divisors.
pub struct AtPrime {
    pub model: Model,
    pub fibre: Fibre,
    pub intersections: Vec<Intersection>,
}

/// Steps 2 to 4. Lists follow [`Support::pairs`].
pub struct FiniteTerms {
    pub norms: Vec<Norms>,
    pub model_primes: ModelPrimes,
    pub at_primes: Vec<AtPrime>,
    /// The number whose logarithm is the sum over all other primes.
    pub elsewhere: Vec<Rational>,
}

impl FiniteTerms {
    pub fn new(support: &Support, options: &Options) -> Result<Self> {
        let (cover, sums) = (&support.cover, support.pair_divisors());
        let norms: Vec<Norms> = sums.iter().map(Norms::new).collect();
        let model_primes = ModelPrimes::new(cover, &support.divisors, &sums, options)?;
        let at_prime = |prime: Prime| {
            let model = Model::new(cover, &prime, &support.divisors, &options.monitor)?;
            let fibre = Fibre::new(&model)?;
            let intersect =
                |((i, j), norms)| Intersection::new(&model, &fibre, &[i, j][..1 + usize::from(i != j)], norms);
            let intersections = support.pairs().into_iter().zip(&norms).map(intersect).collect();
            Ok(AtPrime { model, fibre, intersections })
        };
        let primes: Vec<Prime> = model_primes.primes.iter().flat_map(|p| cover.field.primes_above(p)).collect();
        let at_primes = primes.into_par_iter().map(at_prime).collect::<Result<_>>()?;
        let elsewhere = sums.iter().map(|sum| plain_height(cover, sum, &model_primes.primes)).collect();
        Ok(Self { norms, model_primes, at_primes, elsewhere })
    }

    /// The sum over all finite places, for each pair.
    pub fn totals(&self, prec: Precision) -> Vec<Real> {
        let logs: Vec<Real> = self.at_primes.iter().map(|at| at.model.prime.log_norm(prec)).collect();
        let total = |(pair, elsewhere): (usize, &Rational)| {
            let terms = self
                .at_primes
                .iter()
                .zip(&logs)
                .map(|(at, log)| log.mul_rational(&at.intersections[pair].height, prec));
            Real::sum(terms, prec).add(&Real::from_rational(elsewhere, prec).log(prec), prec)
        };
        self.elsewhere.iter().enumerate().map(total).collect()
    }
}

/// Step 5 at one place: λ for each pair, for the usual absolute value of C.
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
        // Each point is a pole of the integrands, and long series at poles are slow: see `docs/performance.md`.
        let degree: usize = divisors.iter().map(Mumford::degree).sum();
        let theta_is_faster = cover.genus <= 3 && (2..=4).contains(&degree) && prec >= 4000;
        let pairing = match options.method {
            _ if divisors.is_empty() => Vec::new(),
            Method::Theta => pairing_by_theta(cover, divisors, place, prec, &options.monitor)?,
            Method::Auto if theta_is_faster => pairing_by_theta(cover, divisors, place, prec, &options.monitor)?,
            Method::Integrals | Method::Auto => pairing_by_integrals(cover, divisors, place, prec, &options.monitor)?,
        };
        let log = |x: &Element| place.apply(x, prec).abs(prec).log(prec);
        let height = |((i, j), norms): ((usize, usize), &Norms)| {
            let entries = if i == j { vec![(i, i)] } else { vec![(i, i), (i, j), (j, i), (j, j)] };
            let self_pairing = Real::sum(entries.into_iter().map(|(k, l)| &pairing[k][l]), prec);
            log(&norms.resultant).sub(&log(&norms.discriminant), prec).half().sub(&self_pairing.quarter(), prec)
        };
        Ok(Self(support.pairs().into_iter().zip(norms).map(height).collect()))
    }
}
