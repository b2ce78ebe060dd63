//! The Dirichlet coefficients at prime powers, by counting points.

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use rug::Integer;

use super::Progress;
use crate::{
    arith::{FiniteField, FqPoly, primes_up_to},
    curve::Cover,
    finite::{EulerFactor, Reduction, ResidualCurve, l_polynomial},
};

/// A prime, and a₁, a_p, a_{p²}, … for the powers up to some bound.
pub type LocalSeries = (u64, Vec<i64>);

pub struct Counter<'a> {
    /// F times a square, with integer coefficients.
    branch: Vec<Integer>,
    genus: usize,
    /// At 2 and at every prime where F is not integral or not squarefree.
    reductions: &'a [Reduction],
}

impl<'a> Counter<'a> {
    pub fn new(cover: &Cover, reductions: &'a [Reduction]) -> Self {
        let integral = cover.branch.scale(&cover.branch.denominator().square().into());
        let branch = integral.coefficients().iter().filter_map(|c| Some(c.as_rational()?.numer().clone())).collect();
        Self { branch, genus: cover.genus, reductions }
    }

    fn reduction(&self, p: u64) -> Option<&Reduction> {
        self.reductions.iter().find(|reduction| *reduction.model.prime.p() == p)
    }

    /// The Euler factor at p, up to T^`terms`.
    fn euler_factor(&self, p: u64, terms: usize) -> Vec<Integer> {
        if let Some(reduction) = self.reduction(p) {
            return EulerFactor::new(&reduction.model).coefficients(terms, &Default::default()).unwrap();
        }
        let k = FiniteField::prime(&p.into());
        l_polynomial(
            &ResidualCurve::new(FqPoly::new(&k, &[]), FqPoly::from_integers(&k, &self.branch)),
            terms,
            &Default::default(),
        )
        .unwrap()
    }

    pub fn series(&self, bound: u64, progress: Option<&Progress>) -> Vec<LocalSeries> {
        let primes: Vec<u64> = primes_up_to(bound).collect();
        let (total, done) = (primes.iter().sum::<u64>() as f64, AtomicU64::new(0));
        let at_prime = |p: &u64| {
            let terms = bound.ilog(*p) as usize;
            let factor: Vec<i64> = self.euler_factor(*p, terms).iter().map(Integer::to_i64_wrapping).collect();
            let mut series = vec![1];
            for _ in 0..terms {
                series.push(-factor[1..].iter().zip(series.iter().rev()).map(|(c, a)| c * a).sum::<i64>());
            }
            progress.inspect(|report| report((done.fetch_add(*p, Ordering::Relaxed) + p) as f64 / total));
            (*p, series)
        };
        primes.par_iter().with_max_len(16).map(at_prime).collect()
    }

    /// The gcd of the orders of J(F_p) at the first good odd primes, into which torsion injects.
    pub fn torsion_multiple(&self) -> Option<Integer> {
        let good =
            primes_up_to(10_000).filter(|p| *p > 2 && self.reduction(*p).is_none_or(|r| r.conductor_exponent == 0));
        let limit = |count: usize| if count < 3 { 3e6 } else { 3e4 };
        let cheap =
            good.enumerate().take(20).take_while(|(count, p)| (*p as f64).powi(self.genus as i32) <= limit(*count));
        cheap.map(|(_, p)| self.euler_factor(p, usize::MAX).into_iter().sum::<Integer>()).reduce(|a, b| a.gcd(&b))
    }
}
