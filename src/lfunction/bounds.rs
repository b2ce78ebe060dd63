//! The three truncations of the integrals Iₖ(A), and their bounds.
//!
//! The letters are those of "The L-function" in `docs/bsd.md`.

use rug::Integer;

use crate::arith::{Complex, Magnitude, Precision, Real};

/// A bound need only be roughly right.
const PREC: Precision = 80;
/// The range of the free parameter C of the Dirichlet tail. The bound needs C ≥ 1.
const LEAST_C: f64 = 1.5;
const GREATEST_C: f64 = 1e9;

/// The part (QA)ᶻ·Γ(1 + z)ᵍ of the integrand, where Q = √N/(2π)ᵍ.
#[derive(Clone)]
pub struct Kernel {
    pub genus: i64,
    /// log QA.
    pub log_scale: Real,
}

/// The trapezoid rule on the line Re z = a + 1, at the heights 0, h, …, `nodes`·h.
pub struct Rule {
    /// a, half the width of the strip from which the error is bounded.
    pub half_width: i64,
    /// h.
    pub step: f64,
    pub nodes: usize,
}

impl Rule {
    /// c = a + 1.
    pub fn abscissa(&self) -> i64 {
        self.half_width + 1
    }
}

/// An upper bound for Σ m^(−s) over m ≥ `first`, where s > 1: the first term, plus the integral.
fn power_tail(first: u64, s: &Real) -> Real {
    let one = Real::from_i64(1);
    let first = Real::from_integer(&first.into());
    let first_term = first.pow(&s.neg(), PREC);
    let integral_over_first_term = first.div(&s.sub(&one, PREC), PREC);
    integral_over_first_term.add(&one, PREC).mul(&first_term, PREC)
}

/// eˣ − 1.
fn exp_minus_one(x: &Real) -> Real {
    x.exp(PREC).sub(&Real::from_i64(1), PREC)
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
    fn size_with_gamma(&self, x: f64, gamma: &Real) -> Real {
        let zeta = power_tail(2, &Real::from_f64(x + 0.5)).add(&Real::from_i64(1), PREC);
        let log_gamma_zeta_squared = gamma.log(PREC).add(&zeta.log(PREC).twice(), PREC);
        let log_power = self.log_scale.mul(&Real::from_f64(x), PREC);
        log_power.add(&log_gamma_zeta_squared.mul_i64(self.genus, PREC), PREC).exp(PREC)
    }

    /// Z(x)·Γ(1 + x)ᵍ.
    pub fn size_on_axis(&self, x: f64) -> Real {
        self.size_with_gamma(x, &Real::from_f64(x + 1.0).gamma(PREC))
    }

    /// Bounds the terms whose index has a prime power factor above M = `terms`.
    pub fn dirichlet_tail(&self, terms: u64) -> Magnitude {
        // The best C is about (M/QA)^(1/g). As a multiple of ½, its sums with ½ and 1 are exact floats.
        let best = (((terms as f64).ln() - self.log_scale.to_f64()) / self.genus as f64).exp();
        let c = (best.clamp(LEAST_C, GREATEST_C) * 2.0).round() / 2.0;

        // Σⱼ binomial(2g + j − 1, j) · Σ_{m > M^(1/j)} m^(−j(C + ½))
        let mut sum = Real::zero();
        for j in 1..=terms.ilog2() + 1 {
            let binomial = Integer::from(2 * self.genus + i64::from(j) - 1).binomial(j);
            let first = Integer::from(terms).root(j).to_u64_wrapping() + 1;
            let exponent = Real::from_f64(c + 0.5).mul_i64(j.into(), PREC);
            let term = power_tail(first, &exponent).mul(&Real::from_integer(&binomial), PREC);
            sum = sum.add(&term, PREC);
        }
        self.size_on_axis(c).mul(&sum, PREC).magnitude()
    }

    /// E(x) = Z(x)·Γ(1 + x)ᵍ·(1 + x)/2x.
    fn line_integral_bound(&self, x: i64) -> Real {
        self.size_on_axis(x as f64).mul_i64(x + 1, PREC).div_i64(2 * x, PREC)
    }

    /// E(1) + E(2a + 1).
    pub fn strip_boundary_bound(&self, half_width: i64) -> Real {
        self.line_integral_bound(1).add(&self.line_integral_bound(2 * half_width + 1), PREC)
    }

    /// Bounds the error of the trapezoid rule with infinitely many nodes.
    pub fn discretisation_error(&self, rule: &Rule) -> Magnitude {
        // (E(1) + E(2a + 1)) / (exp(2πa/h) − 1)
        let two_pi_a = Real::pi(PREC).mul_i64(2 * rule.half_width, PREC);
        let exponent = two_pi_a.div(&Real::from_f64(rule.step), PREC);
        self.strip_boundary_bound(rule.half_width).div(&exp_minus_one(&exponent), PREC).magnitude()
    }

    /// Bounds the nodes that are left out, beyond the height t.
    pub fn node_tail(&self, rule: &Rule) -> Magnitude {
        let c = rule.abscissa();
        let h = Real::from_f64(rule.step);
        let t = h.mul_i64(rule.nodes as i64, PREC);

        // (h/π) · Z(c) · |Γ(1 + c + it)|ᵍ / (exp(g·h·arctan(t/(1 + c))) − 1)
        let gamma = Complex::new(&Real::from_i64(1 + c), &t).gamma(PREC).abs(PREC);
        let angle = t.div_i64(1 + c, PREC).atan(PREC);
        let decay = angle.mul(&h, PREC).mul_i64(self.genus, PREC);
        let sum = self.size_with_gamma(c as f64, &gamma).div(&exp_minus_one(&decay), PREC);
        sum.mul(&h, PREC).div(&Real::pi(PREC), PREC).magnitude()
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
