//! Polynomials of balls, as ascending coefficients. A modulus `u` is monic: its last ball contains 1,
//! and division takes it for 1.

use super::{
    linear::{Solved, solve},
    local_field::LocalField,
};
use crate::field::Poly;

pub type Coefficients<K> = Vec<<K as LocalField>::Ball>;

/// The inverse of a modulo u.
pub struct Inverse<K: LocalField> {
    pub inverse: Coefficients<K>,
    /// Res(u, a), up to sign.
    pub resultant: K::Ball,
}

pub trait Polynomials: LocalField + Sized {
    fn embed_poly(&self, poly: &Poly) -> Coefficients<Self> {
        poly.coefficients().iter().map(|c| self.embed(c)).collect()
    }

    fn midpoints(&self, a: &[Self::Ball]) -> Coefficients<Self> {
        a.iter().map(|x| self.midpoint(x)).collect()
    }

    fn scale(&self, a: &[Self::Ball], c: &Self::Ball) -> Coefficients<Self> {
        a.iter().map(|x| self.mul(x, c)).collect()
    }

    fn negative(&self, a: &[Self::Ball]) -> Coefficients<Self> {
        a.iter().map(|x| self.neg(x)).collect()
    }

    fn sum(&self, a: &[Self::Ball], b: &[Self::Ball]) -> Coefficients<Self> {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let common = short.iter().zip(long).map(|(x, y)| self.add(x, y));
        common.chain(long[short.len()..].iter().cloned()).collect()
    }

    fn difference(&self, a: &[Self::Ball], b: &[Self::Ball]) -> Coefficients<Self> {
        let common = a.len().min(b.len());
        let mut difference: Coefficients<Self> = a.iter().zip(b).map(|(x, y)| self.sub(x, y)).collect();
        difference.extend_from_slice(&a[common..]);
        difference.extend(self.negative(&b[common..]));
        difference
    }

    /// The coefficient Σ aᵢ·bₙ₋ᵢ of xⁿ in the product.
    fn product_coefficient(&self, a: &[Self::Ball], b: &[Self::Ball], n: usize) -> Self::Ball {
        let first = (n + 1).saturating_sub(b.len());
        let end = a.len().min(n + 1);
        if first >= end {
            return self.zero();
        }
        self.convolve(&a[first..end], &b[n + 1 - end..=n - first])
    }

    /// The coefficients of the product from degree `from` up.
    fn high_product(&self, a: &[Self::Ball], b: &[Self::Ball], from: usize) -> Coefficients<Self> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        let degree = a.len() + b.len() - 2;
        (from..=degree).map(|n| self.product_coefficient(a, b, n)).collect()
    }

    fn product(&self, a: &[Self::Ball], b: &[Self::Ball]) -> Coefficients<Self> {
        self.high_product(a, b, 0)
    }

    fn product_mod(&self, a: &[Self::Ball], b: &[Self::Ball], u: &[Self::Ball]) -> Coefficients<Self> {
        self.remainder(self.product(a, b), u)
    }

    /// The quotient by `u` of a polynomial, given its coefficients from degree deg u up.
    fn quotient(&self, mut high: Coefficients<Self>, u: &[Self::Ball]) -> Coefficients<Self> {
        let d = u.len() - 1;
        for i in (0..high.len()).rev() {
            // qᵢ = a_{d+i} − Σ q_{i+j}·u_{d−j}, over j ≥ 1
            let terms = d.min(high.len() - 1 - i);
            let known = self.convolve(&high[i + 1..][..terms], &u[d - terms..d]);
            high[i] = self.sub(&high[i], &known);
        }
        high
    }

    /// The remainder, with exactly deg u coefficients.
    fn remainder(&self, mut a: Coefficients<Self>, u: &[Self::Ball]) -> Coefficients<Self> {
        let d = u.len() - 1;
        if a.len() <= d {
            a.resize(d, self.zero());
            return a;
        }
        let quotient = self.quotient(a.split_off(d), u);
        (0..d).map(|n| self.sub(&a[n], &self.product_coefficient(&quotient, u, n))).collect()
    }

    fn derivative(&self, a: &[Self::Ball]) -> Coefficients<Self> {
        (1..a.len()).map(|i| self.mul(&a[i], &self.integer(i as i64))).collect()
    }

    /// By Horner's rule.
    fn value(&self, a: &[Self::Ball], x: &Self::Ball) -> Self::Ball {
        let mut value = self.zero();
        for c in a.iter().rev() {
            value = self.add(&self.mul(&value, x), c);
        }
        value
    }

    /// The matrix whose columns are the remainders of a, x·a, …, x^(`count` − 1)·a, as its rows.
    fn multiples(&self, a: &[Self::Ball], u: &[Self::Ball], count: usize) -> Vec<Coefficients<Self>> {
        let d = u.len() - 1;
        let mut rows: Vec<Coefficients<Self>> = self.remainder(a.to_vec(), u).into_iter().map(|c| vec![c]).collect();
        for j in 1..count {
            // Shift the last column up, and subtract its top coefficient times u.
            let minus_top = self.neg(&rows[d - 1][j - 1]);
            for i in 0..d {
                let from_u = self.mul(&minus_top, &u[i]);
                let entry = if i == 0 { from_u } else { self.add(&rows[i - 1][j - 1], &from_u) };
                rows[i].push(entry);
            }
        }
        rows
    }

    /// Solves Σ cᵢ·xⁱa = 1 modulo u. The determinant of that system is the resultant.
    fn invert(&self, a: &[Self::Ball], u: &[Self::Ball]) -> Option<Inverse<Self>> {
        let mut rows = self.multiples(a, u, u.len() - 1);
        for (i, row) in rows.iter_mut().enumerate() {
            row.push(if i == 0 { self.integer(1) } else { self.zero() });
        }
        let Solved { solution, determinant } = solve(self, rows)?;
        Some(Inverse { inverse: solution, resultant: determinant })
    }
}

impl<K: LocalField> Polynomials for K {}
