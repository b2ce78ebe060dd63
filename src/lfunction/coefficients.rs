//! The Dirichlet coefficients at prime powers, by counting points.

use rayon::prelude::*;
use rug::Integer;

use crate::{
    Error, Result,
    arith::{FiniteField, FqPoly, primes_up_to},
    curve::Cover,
    finite::{EulerFactor, Reduction, ResidualCurve, l_polynomial},
    monitor::{Monitor, Stage},
};

/// Few primes to a job, since the later ones cost far more.
const PRIMES_IN_A_JOB: usize = 16;

/// The start of the Euler factor's inverse at p.
pub struct LocalSeries {
    pub p: u64,
    /// a₁, a_p, a_{p²}, …
    pub coefficients: Vec<i64>,
}

pub struct Counter<'a> {
    /// F times a square, with integer coefficients.
    branch: Vec<Integer>,
    /// At 2 and at every prime where F is not integral or not squarefree.
    reductions: &'a [Reduction],
    pub(super) monitor: &'a Monitor,
}

impl<'a> Counter<'a> {
    /// The curve is over Q.
    pub fn new(cover: &Cover, reductions: &'a [Reduction], monitor: &'a Monitor) -> Self {
        let integral = cover.branch.scale(&cover.branch.denominator().square().into());
        let branch = integral.coefficients().iter().filter_map(|c| Some(c.as_rational()?.numer().clone())).collect();
        Self { branch, reductions, monitor }
    }

    fn reduction(&self, p: u64) -> Option<&Reduction> {
        self.reductions.iter().find(|reduction| *reduction.model.prime.p() == p)
    }

    /// Whether the Jacobian has good reduction at p.
    pub fn is_good(&self, p: u64) -> bool {
        self.reduction(p).is_none_or(|reduction| reduction.conductor_exponent == 0)
    }

    /// The Euler factor at p, up to T^`degree`.
    pub fn euler_factor(&self, p: u64, degree: usize) -> Result<Vec<Integer>> {
        if let Some(reduction) = self.reduction(p) {
            return EulerFactor::new(&reduction.model).coefficients(degree, self.monitor);
        }
        let k = FiniteField::prime(&p.into());
        let curve = ResidualCurve::new(FqPoly::new(&k, &[]), FqPoly::from_integers(&k, &self.branch));
        l_polynomial(&curve, degree, self.monitor)
    }

    /// The coefficients at the powers of p up to `bound`.
    fn local_series(&self, p: u64, bound: u64) -> Result<LocalSeries> {
        let degree = bound.ilog(p) as usize;
        let factor = self.euler_factor(p, degree)?;
        // The product of the series and the factor is 1.
        let mut series = vec![Integer::from(1)];
        for _ in 0..degree {
            let sum: Integer = factor[1..].iter().zip(series.iter().rev()).map(|(c, a)| c * a).sum();
            series.push(-sum);
        }
        let as_word = |a: &Integer| a.to_i64().ok_or_else(|| Error::limit("a Dirichlet coefficient is past 63 bits"));
        Ok(LocalSeries { p, coefficients: series.iter().map(as_word).collect::<Result<_>>()? })
    }

    /// The coefficients at all prime powers up to `bound`.
    pub fn series(&self, bound: u64) -> Result<Vec<LocalSeries>> {
        let primes: Vec<u64> = primes_up_to(bound).collect();
        let meter = self.monitor.begin(Stage::Counting, primes.iter().sum());
        let at_prime = |p: &u64| {
            let series = self.local_series(*p, bound)?;
            meter.advance(*p)?;
            Ok(series)
        };
        primes.par_iter().with_max_len(PRIMES_IN_A_JOB).map(at_prime).collect()
    }
}
