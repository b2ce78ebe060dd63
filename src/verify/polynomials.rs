//! Polynomials of balls, as ascending coefficients. A modulus `u` is monic, and its leading
//! coefficient is never read.

use super::local_field::LocalField;
use crate::{
    arith::{Precision, matrix::transpose},
    field::Poly,
};

/// Sizes are compared to this many bits, only to choose a pivot.
const PIVOT_BITS: Precision = 30;

pub type Coefficients<K> = Vec<<K as LocalField>::Ball>;

/// The inverse of a modulo u.
pub struct Inverse<K: LocalField> {
    pub inverse: Coefficients<K>,
    /// Res(u, a), up to sign.
    pub resultant: K::Ball,
}

/// The solution of a square system.
pub struct Solved<K: LocalField> {
    pub solution: Coefficients<K>,
    /// Up to sign.
    pub determinant: K::Ball,
}

pub trait Polynomials: LocalField + Sized {
    fn embed_poly(&self, poly: &Poly) -> Coefficients<Self> {
        poly.coefficients().iter().map(|c| self.embed(c)).collect()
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
        self.sum(a, &self.negative(b))
    }

    /// The coefficients of the product from degree `from` up.
    fn high_product(&self, a: &[Self::Ball], b: &[Self::Ball], from: usize) -> Coefficients<Self> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        let degree = a.len() + b.len() - 2;
        let mut product = Vec::with_capacity((degree + 1).saturating_sub(from));
        for n in from..=degree {
            // Σ aᵢ·bₙ₋ᵢ
            let first = (n + 1).saturating_sub(b.len());
            let mut sum = self.mul(&a[first], &b[n - first]);
            for i in first + 1..a.len().min(n + 1) {
                sum = self.add(&sum, &self.mul(&a[i], &b[n - i]));
            }
            product.push(sum);
        }
        product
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
            for j in 1..=d.min(i) {
                high[i - j] = self.sub(&high[i - j], &self.mul(&high[i], &u[d - j]));
            }
        }
        high
    }

    /// The remainder, with exactly deg u coefficients.
    fn remainder(&self, mut a: Coefficients<Self>, u: &[Self::Ball]) -> Coefficients<Self> {
        let d = u.len() - 1;
        while a.len() > d
            && let Some(top) = a.pop()
        {
            let shift = a.len() - d;
            for i in 0..d {
                a[shift + i] = self.sub(&a[shift + i], &self.mul(&top, &u[i]));
            }
        }
        a.resize_with(d, || self.integer(0));
        a
    }

    fn derivative(&self, a: &[Self::Ball]) -> Coefficients<Self> {
        (1..a.len()).map(|i| self.mul(&a[i], &self.integer(i as i64))).collect()
    }

    /// By Horner's rule.
    fn value(&self, a: &[Self::Ball], x: &Self::Ball) -> Self::Ball {
        let mut value = self.integer(0);
        for c in a.iter().rev() {
            value = self.add(&self.mul(&value, x), c);
        }
        value
    }

    /// The remainders of a, x·a, …, x^(`count` − 1)·a.
    fn multiples(&self, a: &[Self::Ball], u: &[Self::Ball], count: usize) -> Vec<Coefficients<Self>> {
        let mut multiples: Vec<Coefficients<Self>> = Vec::with_capacity(count + 1);
        for _ in 0..count {
            let next = match multiples.last() {
                Some(previous) => [&[self.integer(0)], &previous[..]].concat(),
                None => a.to_vec(),
            };
            multiples.push(self.remainder(next, u));
        }
        multiples
    }

    /// Solves Σ cᵢ·xⁱa = 1 modulo u. The determinant of that system is the resultant.
    fn invert(&self, a: &[Self::Ball], u: &[Self::Ball]) -> Option<Inverse<Self>> {
        let mut columns = self.multiples(a, u, u.len() - 1);
        columns.push(self.remainder(vec![self.integer(1)], u));
        let Solved { solution, determinant } = self.solve(transpose(&columns))?;
        Some(Inverse { inverse: solution, resultant: determinant })
    }

    /// Solves a square system, given as rows with the right side last. Elimination with pivoting,
    /// unlike Euclid's algorithm, has no step that must not vanish.
    fn solve(&self, mut rows: Vec<Coefficients<Self>>) -> Option<Solved<Self>> {
        let d = rows.len();
        let mut determinant = self.integer(1);
        for j in 0..d {
            let best = self.largest_in_column(&rows, j)?;
            rows.swap(j, best);
            determinant = self.mul(&determinant, &rows[j][j]);
            let pivot_row = self.scale(&rows[j][j + 1..], &self.inverse(&rows[j][j])?);
            for row in &mut rows[j + 1..] {
                let eliminated = self.difference(&row[j + 1..], &self.scale(&pivot_row, &row[j]));
                row.splice(j + 1.., eliminated);
            }
            rows[j].splice(j + 1.., pivot_row);
        }

        let mut solution = vec![self.integer(0); d];
        for i in (0..d).rev() {
            let mut rest = rows[i][d].clone();
            for j in i + 1..d {
                rest = self.sub(&rest, &self.mul(&rows[i][j], &solution[j]));
            }
            solution[i] = rest;
        }
        Some(Solved { solution, determinant })
    }

    /// The row, from the diagonal down, whose entry in column j is the largest that is proved invertible.
    fn largest_in_column(&self, rows: &[Coefficients<Self>], j: usize) -> Option<usize> {
        let mut best = None;
        let mut largest = f64::NEG_INFINITY;
        for (i, row) in rows.iter().enumerate().skip(j) {
            if let Some(size) = self.log_abs(&row[j], PIVOT_BITS)
                && size.to_f64() >= largest
            {
                best = Some(i);
                largest = size.to_f64();
            }
        }
        best
    }
}

impl<K: LocalField> Polynomials for K {}
