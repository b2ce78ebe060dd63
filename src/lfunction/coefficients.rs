//! The Dirichlet coefficients at prime powers, by counting points.
//!
//! Over a number field the local series at p is the product of those of the primes above it.

use rayon::prelude::*;
use rug::Integer;

use crate::{
    Curve, Error, Options, Result, Trace,
    arith::{FqPoly, primes_up_to},
    field::PlainPrime,
    finite::{EulerFactor, Reduction, ResidualCurve, l_polynomial},
    monitor::Stage,
    traces,
};

/// Few primes to a job, since the later ones cost far more.
const PRIMES_IN_A_JOB: usize = 16;

/// The start of the Euler factor's inverse at p.
pub struct LocalSeries {
    pub p: u64,
    /// a₁, a_p, a_{p²}, …
    pub coefficients: Vec<i64>,
}

/// The coefficients at the prime powers up to M.
pub struct Coefficients<'a> {
    /// At the primes up to √M.
    pub small: Vec<LocalSeries>,
    pub large: &'a [Trace],
}

/// The Euler factor at one prime ideal of this residue degree, in T = N𝔭^(−s).
pub struct IdealFactor {
    pub residue_degree: usize,
    pub coefficients: Vec<Integer>,
}

pub struct Counter<'a> {
    curve: &'a Curve,
    /// Above 2, and every prime where F is not integral or not squarefree, or that divides disc Z[θ].
    reductions: &'a [Reduction],
    pub(super) options: &'a Options,
    /// The traces so far, at all primes up to `counted`. They are kept, since a plan can be refined.
    traces: Vec<Trace>,
    counted: u64,
}

impl<'a> Counter<'a> {
    pub fn new(curve: &'a Curve, reductions: &'a [Reduction], options: &'a Options) -> Self {
        Self { curve, reductions, options, traces: Vec::new(), counted: 0 }
    }

    fn reductions_above(&self, p: u64) -> impl Iterator<Item = &Reduction> {
        self.reductions.iter().filter(move |reduction| *reduction.model.prime.p() == p)
    }

    /// Whether p is unramified, and the Jacobian has good reduction at every prime above it.
    pub fn is_good(&self, p: u64) -> bool {
        self.reductions_above(p).all(|one| one.conductor_exponent == 0 && one.model.prime.ramification() == 1)
    }

    /// The whole Euler factors at the primes above p of residue degree at most `degree`.
    pub fn whole_euler_factors(&self, p: u64, degree: usize) -> Result<Vec<IdealFactor>> {
        self.euler_factors(p, degree, usize::MAX)
    }

    /// The same factors, as far as they matter up to p^`exponent`.
    fn euler_factors(&self, p: u64, degree: usize, exponent: usize) -> Result<Vec<IdealFactor>> {
        let monitor = &self.options.monitor;
        let mut factors = Vec::new();
        for reduction in self.reductions_above(p) {
            let residue_degree = reduction.model.prime.residue_field().degree();
            if residue_degree <= degree {
                let coefficients =
                    EulerFactor::new(&reduction.model).coefficients(exponent / residue_degree, monitor)?;
                factors.push(IdealFactor { residue_degree, coefficients });
            }
        }
        if self.reductions_above(p).next().is_some() {
            return Ok(factors);
        }
        for prime in PlainPrime::above(self.curve.field(), p, degree) {
            let k = prime.residue_field();
            let branch = prime.reduce_poly(&self.curve.cover().branch).expect("F is integral at p");
            let residual = ResidualCurve::new(FqPoly::new(k, &[]), branch);
            let coefficients = l_polynomial(&residual, exponent / k.degree(), monitor)?;
            factors.push(IdealFactor { residue_degree: k.degree(), coefficients });
        }
        Ok(factors)
    }

    /// The coefficients at the powers of p up to `bound`.
    fn local_series(&self, p: u64, bound: u64) -> Result<LocalSeries> {
        let degree = bound.ilog(p) as usize;
        let mut series = vec![Integer::new(); degree + 1];
        series[0] = 1.into();
        for IdealFactor { residue_degree, coefficients } in self.euler_factors(p, degree, degree)? {
            // Divide the series by the factor.
            for n in 1..=degree {
                for (i, c) in coefficients.iter().enumerate().skip(1).take(n / residue_degree) {
                    let term = Integer::from(c * &series[n - i * residue_degree]);
                    series[n] -= term;
                }
            }
        }
        let as_word = |a: &Integer| a.to_i64().ok_or_else(|| Error::limit("a Dirichlet coefficient is past 63 bits"));
        Ok(LocalSeries { p, coefficients: series.iter().map(as_word).collect::<Result<_>>()? })
    }

    /// The traces at the primes above `counted`, up to `bound`, over a number field.
    fn traces_by_ideals(&self, bound: u64, seconds: f64) -> Result<Vec<Trace>> {
        let primes: Vec<u64> = primes_up_to(bound).filter(|p| *p > self.counted).collect();
        let meter = self.options.monitor.begin_estimated(Stage::Counting, primes.iter().sum(), seconds);
        let at_prime = |p: &u64| {
            let a = self.local_series(*p, *p)?.coefficients[1];
            meter.advance(*p)?;
            Ok(Trace { p: *p as u32, a: a as i32 })
        };
        primes.par_iter().with_max_len(PRIMES_IN_A_JOB).map(at_prime).collect()
    }

    /// The coefficients at all prime powers up to `bound`, which are estimated to take this long.
    pub fn coefficients(&mut self, bound: u64, seconds: f64) -> Result<Coefficients<'_>> {
        if bound > self.counted {
            let new = if self.curve.field().degree() == 1 {
                traces::collect(self.curve, self.reductions, self.counted, bound, self.options)?
            } else {
                self.traces_by_ideals(bound, seconds)?
            };
            self.traces.extend(new);
            self.counted = bound;
        }
        let primes: Vec<u64> = primes_up_to(bound.isqrt()).collect();
        let small = primes.par_iter().with_max_len(1).map(|p| self.local_series(*p, bound)).collect::<Result<_>>()?;
        let end = self.traces.partition_point(|trace| u64::from(trace.p) <= bound);
        Ok(Coefficients { small, large: &self.traces[primes.len()..end] })
    }
}
