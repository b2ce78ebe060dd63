//! Steps 2 to 4: the local heights at all finite places of the divisors Dᵢ and Dᵢ + Dⱼ.
//!
//! At a prime 𝔭 with a regular model, λ is a rational multiple of log N𝔭. All other primes together give
//! the logarithm of one rational number. Every list here has an entry for each of [`Support::pairs`].

use rayon::prelude::*;
use rug::{Integer, Rational};

use crate::{
    Options, Result,
    arith::{Precision, Real},
    curve::Support,
    field::Prime,
    finite::{Fibre, Model, Norms, distinct_primes_above, height_on_model, model_primes, plain_height},
    monitor::{Monitor, Stage},
};

/// A regular model, with the local height on it of each pair of divisors.
pub struct AtPrime {
    pub model: Model,
    pub fibre: Fibre,
    pub heights: Vec<Rational>,
}

impl AtPrime {
    fn new(support: &Support, norms: &[Norms], prime: &Prime, monitor: &Monitor) -> Result<Self> {
        let model = Model::new(&support.cover, prime, &support.divisors, monitor)?;
        let fibre = Fibre::new(&model)?;
        let mut heights = Vec::new();
        for ((i, j), norms) in support.pairs().into_iter().zip(norms) {
            monitor.proceed()?;
            let parts: &[usize] = if i == j { &[i] } else { &[i, j] };
            heights.push(height_on_model(&model, &fibre, parts, norms));
        }
        Ok(Self { model, fibre, heights })
    }
}

/// The exact terms at all finite places.
pub struct FiniteTerms {
    pub norms: Vec<Norms>,
    pub model_primes: Vec<Integer>,
    /// For each prime above the `model_primes`.
    pub at_primes: Vec<AtPrime>,
    /// The number whose logarithm is the sum over all other primes.
    pub elsewhere: Vec<Rational>,
}

impl FiniteTerms {
    pub fn new(support: &Support, options: &Options) -> Result<Self> {
        let cover = &support.cover;
        let monitor = &options.monitor;
        let sums = support.pair_divisors();
        let model_primes = model_primes(cover, &support.divisors, &sums, options)?;
        let primes = distinct_primes_above(&cover.field, &model_primes, monitor)?;

        let mut norms = Vec::new();
        let mut elsewhere = Vec::new();
        for sum in &sums {
            monitor.proceed()?;
            norms.push(Norms::new(sum));
            elsewhere.push(plain_height(cover, sum, &model_primes));
        }

        let meter = monitor.begin(Stage::Models, primes.len() as u64);
        let in_parallel = primes.par_iter().map(|prime| {
            let at_prime = AtPrime::new(support, &norms, prime, monitor)?;
            meter.advance(1)?;
            Ok(at_prime)
        });
        let at_primes = in_parallel.collect::<Result<Vec<AtPrime>>>()?;
        Ok(Self { norms, model_primes, at_primes, elsewhere })
    }

    /// The sum of λ over all finite places, for each pair.
    pub fn totals(&self, prec: Precision) -> Vec<Real> {
        let mut totals = vec![Real::zero(); self.elsewhere.len()];
        for at_prime in &self.at_primes {
            let log_norm = at_prime.model.prime.log_norm(prec);
            for (total, height) in totals.iter_mut().zip(&at_prime.heights) {
                let term = log_norm.mul_rational(height, prec);
                *total = total.add(&term, prec);
            }
        }
        for (total, number) in totals.iter_mut().zip(&self.elsewhere) {
            let term = Real::from_rational(number, prec).log(prec);
            *total = total.add(&term, prec);
        }
        totals
    }
}
