//! Expanding a polynomial at any point: P(c + s) = Σ Pₖ(c)·sᵏ, where Pₖ = P⁽ᵏ⁾/k!.

use crate::arith::{Complex, Precision};

/// Extra bits for the binomial coefficients, which keep short exact coefficients exact.
const BINOMIAL_BITS: Precision = 64;

/// A polynomial P, ready to be expanded.
pub struct Taylor {
    /// The ascending coefficients of P₀, P₁, …
    derivatives: Vec<Vec<Complex>>,
}

impl Taylor {
    /// From the ascending coefficients of P.
    pub fn new(poly: Vec<Complex>, prec: Precision) -> Self {
        let bits = prec + BINOMIAL_BITS;
        let length = poly.len();
        let mut derivatives = vec![poly];
        for k in 1..length {
            // Pₖ = Pₖ₋₁′/k
            let previous = &derivatives[k - 1];
            let mut next = Vec::with_capacity(previous.len() - 1);
            for (i, c) in previous.iter().enumerate().skip(1) {
                let is_zero = c.is_zero();
                next.push(if is_zero { Complex::zero() } else { c.mul_i64(i as i64, bits).div_i64(k as i64, bits) });
            }
            derivatives.push(next);
        }
        Self { derivatives }
    }

    /// The number of coefficients of P.
    pub fn coefficient_count(&self) -> usize {
        self.derivatives.len()
    }

    /// P₀(c), P₁(c), …, from at least as many powers 1, c, c², … as P has coefficients.
    pub fn at(&self, powers: &[Complex], prec: Precision) -> Vec<Complex> {
        assert!(powers.len() >= self.coefficient_count(), "a dot product would drop coefficients");
        self.derivatives.iter().map(|derivative| Complex::dot(derivative, powers, prec)).collect()
    }
}
