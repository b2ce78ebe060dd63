//! The integrand of Iₖ(A), and the bound for the terms that the approximation to L leaves out.
//!
//! The letters are those of `docs/l-function.md`.

use rug::Integer;

use crate::arith::{Magnitude, Precision, Real};

/// A bound need only be roughly right.
pub const PREC: Precision = 64;
/// The range of the free parameter C of the Dirichlet tail. The bound needs C > ½, and is poor near there.
const LEAST_C: f64 = 1.5;
const GREATEST_C: f64 = 1e9;
/// Rosser and Schoenfeld: θ(x) < 1.01624·x always, and θ(x) > x·(1 − 1/(2 log x)) from here on.
const CHEBYSHEV_RANGE: u64 = 563;
const CHEBYSHEV_RATIO: (u32, u32) = (101_624, 100_000);

/// The part (QA)ᶻ·Γ(1 + z)ᵍ of the integrand, where Q = √N/(2π)ᵍ.
#[derive(Clone)]
pub struct Kernel {
    /// g, which over a number field is the genus times the degree.
    pub genus: i64,
    /// log QA.
    pub log_scale: Real,
}

/// An upper bound for Σ m^(−s) over m ≥ `first`, where s > 1: the first term, plus the integral.
pub fn power_tail(first: u64, s: &Real) -> Real {
    let one = Real::from_i64(1);
    let first = Real::from_integer(&first.into());
    let first_term = first.pow(&s.neg(), PREC);
    let integral_over_first_term = first.div(&s.sub(&one, PREC), PREC);
    integral_over_first_term.add(&one, PREC).mul(&first_term, PREC)
}

/// P(x, s), an upper bound for Σ p^(−s) over the primes above x.
fn prime_tail(x: u64, s: &Real) -> Real {
    let over_all_integers = power_tail(x + 1, s);
    if x < CHEBYSHEV_RANGE {
        return over_all_integers;
    }
    // x^(1−s)/log x · (1.01624·s/(s − 1) − 1 + 1/(2 log x))
    let one = Real::from_i64(1);
    let log_x = Real::from_integer(&x.into()).log(PREC);
    let size = log_x.mul(&one.sub(s, PREC), PREC).exp(PREC).div(&log_x, PREC);
    let from_above = s.div(&s.sub(&one, PREC), PREC).mul_rational(&CHEBYSHEV_RATIO.into(), PREC);
    let from_below = one.sub(&log_x.twice().inverse(PREC), PREC);
    size.mul(&from_above.sub(&from_below, PREC), PREC).min(&over_all_integers, PREC)
}

impl Kernel {
    /// With A = 1.
    pub fn new(genus: usize, conductor: &Integer, prec: Precision) -> Self {
        let log_root = Real::from_integer(conductor).log(prec).half();
        let log_two_pi = Real::pi(prec).twice().log(prec);
        let log_scale = log_root.sub(&log_two_pi.mul_i64(genus as i64, prec), prec);
        Self { genus: genus as i64, log_scale }
    }

    /// With A multiplied by exp(`log_a`).
    pub fn shifted(&self, log_a: f64, prec: Precision) -> Self {
        Self { genus: self.genus, log_scale: self.log_scale.add(&Real::from_f64(log_a), prec) }
    }

    /// Z(x)·`gamma`ᵍ from above, where Z(x) = (QA)ˣ·ζ(x + ½)^(2g).
    pub fn size_with_gamma(&self, x: f64, gamma: &Real) -> Real {
        let zeta = power_tail(2, &Real::from_f64(x + 0.5)).add(&Real::from_i64(1), PREC);
        let log_gamma_zeta_squared = gamma.log(PREC).add(&zeta.log(PREC).twice(), PREC);
        let log_power = self.log_scale.mul(&Real::from_f64(x), PREC);
        log_power.add(&log_gamma_zeta_squared.mul_i64(self.genus, PREC), PREC).exp(PREC)
    }

    /// Z(x)·Γ(1 + x)ᵍ.
    pub fn size_on_axis(&self, x: f64) -> Real {
        self.size_with_gamma(x, &Real::from_f64(x + 1.0).gamma(PREC))
    }

    /// For each k up to `order`, a bound for what the missing terms add to Iₖ, where M = `terms`.
    pub fn dirichlet_tails(&self, terms: u64, order: usize) -> Vec<Magnitude> {
        // The best C is about (M/QA)^(1/g). As a multiple of ¼, its sums with ½ and 1 are exact floats.
        let best = (((terms as f64).ln() - self.log_scale.to_f64()) / self.genus as f64).exp();
        let c = (best.clamp(LEAST_C, GREATEST_C) * 4.0).round() / 4.0;

        // Z(C)·Γ(1 + C)ᵍ·W·T/C^(k+1)
        let mut tail = self.size_on_axis(c).mul(&self.width(c), PREC).mul(&self.missing_sum(terms, c), PREC);
        let mut tails = Vec::new();
        for _ in 0..=order {
            tail = tail.div(&Real::from_f64(c), PREC);
            tails.push(tail.magnitude());
        }
        tails
    }

    /// W = σ·Γ(n − ½)/(2√π·Γ(n)), where σ = 1 + C and n = gσ/2.
    fn width(&self, c: f64) -> Real {
        let sigma = Real::from_f64(c + 1.0);
        let n = sigma.mul_i64(self.genus, PREC).half();
        let ratio = n.sub(&Real::from_f64(0.5), PREC).gamma(PREC).div(&n.gamma(PREC), PREC);
        sigma.mul(&ratio, PREC).div(&Real::pi(PREC).sqrt(PREC).twice(), PREC)
    }

    /// T = ½(2g·P(√M, s))² + Σⱼ binomial(2g + j − 1, j)·P(M^(1/j), j·s), where s = C + ½.
    fn missing_sum(&self, terms: u64, c: f64) -> Real {
        let s = Real::from_f64(c + 0.5);
        let large_primes = prime_tail(terms.isqrt(), &s).mul_i64(2 * self.genus, PREC);
        let mut sum = large_primes.mul(&large_primes, PREC).half();
        for j in 1..=terms.ilog2() + 1 {
            let binomial = Integer::from(2 * self.genus + i64::from(j) - 1).binomial(j);
            let root = Integer::from(terms).root(j).to_u64_wrapping();
            let term = prime_tail(root, &s.mul_i64(j.into(), PREC)).mul(&Real::from_integer(&binomial), PREC);
            sum = sum.add(&term, PREC);
        }
        sum
    }

    /// The Taylor series of Q^(−z)·Γ(1 + z)^(−g), up to z^`order`.
    pub fn inverse_series(&self, order: usize, prec: Precision) -> Vec<Real> {
        // log Γ(1 + z) = −γz + Σ_{k ≥ 2} ζ(k)·(−z)ᵏ/k
        let linear = Real::euler_gamma(prec).mul_i64(self.genus, prec).sub(&self.log_scale, prec);
        let mut logarithm = vec![Real::zero(), linear];
        for k in 2..=order as i64 {
            let sign = if k % 2 == 0 { -1 } else { 1 };
            logarithm.push(Real::from_i64(k).zeta(prec).mul_i64(sign * self.genus, prec).div_i64(k, prec));
        }
        Real::exp_series(&logarithm, order + 1, prec)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::primes_up_to;

    #[test]
    fn the_bound_for_a_sum_over_primes_holds_and_beats_that_over_integers() {
        for (x, s) in [(563, 3.0), (1422, 20.0), (5000, 2.5), (19_372, 8.0), (10, 4.0)] {
            let sum: f64 = primes_up_to(300_000).filter(|p| *p > x).map(|p| (p as f64).powf(-s)).sum();
            let bound = prime_tail(x, &Real::from_f64(s)).to_f64();
            assert!(sum < bound && bound < 4.0 * sum, "{x}: {sum} {bound}");
        }
    }
}
