//! The trapezoid rule for Iₖ(A), and its two errors: "Discretisation" and "Nodes left out" in
//! `docs/l-function.md`. Both bounds hold for every k.

use std::f64::consts::{LN_2, PI};

use super::{
    bounds::{Kernel, PREC},
    search::least,
};
use crate::arith::{Complex, Magnitude, Precision, Real};

/// The values of a that are tried.
const HALF_WIDTHS: [i64; 6] = [1, 2, 4, 8, 16, 32];

/// The trapezoid rule on the line Re z = a + 1, at the heights 0, h, …, `nodes`·h.
pub struct Rule {
    /// a, half the width of the strip from which the error is bounded.
    pub half_width: i64,
    /// h.
    pub step: f64,
    pub nodes: usize,
}

/// eˣ − 1.
fn exp_minus_one(x: &Real) -> Real {
    x.exp(PREC).sub(&Real::from_i64(1), PREC)
}

/// E(x) = Z(x)·Γ(1 + x)ᵍ·(1 + x)/2x.
fn line_integral_bound(kernel: &Kernel, x: i64) -> Real {
    kernel.size_on_axis(x as f64).mul_i64(x + 1, PREC).div_i64(2 * x, PREC)
}

/// E(1) + E(2a + 1).
fn strip_boundary_bound(kernel: &Kernel, half_width: i64) -> Real {
    line_integral_bound(kernel, 1).add(&line_integral_bound(kernel, 2 * half_width + 1), PREC)
}

impl Rule {
    /// The rule with the fewest nodes that has both its errors below 2^`log_goal`.
    pub fn choose(kernel: &Kernel, log_goal: f64) -> Option<Self> {
        let rules =
            HALF_WIDTHS.into_iter().filter_map(|half_width| Self::with_half_width(kernel, half_width, log_goal));
        rules.min_by_key(|rule| rule.nodes)
    }

    fn with_half_width(kernel: &Kernel, half_width: i64, log_goal: f64) -> Option<Self> {
        let bits_to_gain = (strip_boundary_bound(kernel, half_width).magnitude().log2() - log_goal).max(0.0);
        let step = 2.0 * PI * half_width as f64 / (bits_to_gain * LN_2 + 1.0);
        let with_nodes = |nodes: u64| Self { half_width, step, nodes: nodes as usize };
        least(1 << 30, |nodes| with_nodes(nodes).node_tail(kernel).log2() < log_goal).map(with_nodes)
    }

    /// c = a + 1.
    pub fn abscissa(&self) -> i64 {
        self.half_width + 1
    }

    /// z = c + i·j·h.
    pub fn node(&self, j: usize, prec: Precision) -> Complex {
        let height = Real::from_f64(self.step).mul_i64(j as i64, prec);
        Complex::new(&Real::from_i64(self.abscissa()), &height)
    }

    /// n^(−i·j·h) at each node j. Times n^(−1−c), that is n^(−1−z).
    pub fn phases(&self, n: u64, prec: Precision) -> Vec<Complex> {
        let angle = Real::from_integer(&n.into()).log(prec).mul(&Real::from_f64(-self.step), prec);
        Complex::new(&Real::zero(), &angle).exp(prec).powers(self.nodes + 1, prec)
    }

    /// n^(−1−c).
    pub fn size(&self, n: u64, prec: Precision) -> Real {
        Real::from_integer(&n.into()).pow(&Real::from_i64(-1 - self.abscissa()), prec)
    }

    pub fn error(&self, kernel: &Kernel) -> Magnitude {
        self.discretisation_error(kernel).add(&self.node_tail(kernel))
    }

    /// Bounds the error of the rule with infinitely many nodes.
    pub fn discretisation_error(&self, kernel: &Kernel) -> Magnitude {
        // (E(1) + E(2a + 1)) / (exp(2πa/h) − 1)
        let two_pi_a = Real::pi(PREC).mul_i64(2 * self.half_width, PREC);
        let exponent = two_pi_a.div(&Real::from_f64(self.step), PREC);
        strip_boundary_bound(kernel, self.half_width).div(&exp_minus_one(&exponent), PREC).magnitude()
    }

    /// Bounds the nodes that are left out, beyond the height t.
    pub fn node_tail(&self, kernel: &Kernel) -> Magnitude {
        let c = self.abscissa();
        let h = Real::from_f64(self.step);
        let t = h.mul_i64(self.nodes as i64, PREC);

        // (h/π) · Z(c) · |Γ(1 + c + it)|ᵍ / (exp(g·h·arctan(t/(1 + c))) − 1)
        let gamma = Complex::new(&Real::from_i64(1 + c), &t).gamma(PREC).abs(PREC);
        let angle = t.div_i64(1 + c, PREC).atan(PREC);
        let decay = angle.mul(&h, PREC).mul_i64(kernel.genus, PREC);
        let sum = kernel.size_with_gamma(c as f64, &gamma).div(&exp_minus_one(&decay), PREC);
        sum.mul(&h, PREC).div(&Real::pi(PREC), PREC).magnitude()
    }
}
