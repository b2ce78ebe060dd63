//! Polynomials of balls, as ascending coefficients. A divisor's leading coefficient is exactly 1
//! and is never read.

use super::local_field::LocalField;
use crate::{arith::matrix::transpose, field::Poly};

pub type Coefficients<K> = Vec<<K as LocalField>::Ball>;

pub trait Polynomials: LocalField + Sized {
    fn embed_poly(&self, poly: &Poly) -> Coefficients<Self> {
        poly.coefficients().iter().map(|c| self.embed(c)).collect()
    }

    fn scale(&self, a: &[Self::Ball], c: &Self::Ball) -> Coefficients<Self> {
        a.iter().map(|x| self.mul(x, c)).collect()
    }

    fn sum(&self, a: &[Self::Ball], b: &[Self::Ball]) -> Coefficients<Self> {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        short.iter().zip(long).map(|(x, y)| self.add(x, y)).chain(long[short.len()..].iter().cloned()).collect()
    }

    fn difference(&self, a: &[Self::Ball], b: &[Self::Ball]) -> Coefficients<Self> {
        self.sum(a, &b.iter().map(|x| self.neg(x)).collect::<Vec<_>>())
    }

    /// The coefficients of the product from degree `from` up.
    fn high_product(&self, a: &[Self::Ball], b: &[Self::Ball], from: usize) -> Coefficients<Self> {
        let terms =
            |n: usize| ((n + 1).saturating_sub(b.len())..a.len().min(n + 1)).map(move |i| self.mul(&a[i], &b[n - i]));
        (from..(a.len() + b.len()).saturating_sub(1)).filter_map(|n| terms(n).reduce(|x, y| self.add(&x, &y))).collect()
    }

    fn product(&self, a: &[Self::Ball], b: &[Self::Ball]) -> Coefficients<Self> {
        self.high_product(a, b, 0)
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
            let start = a.len() - d;
            a[start..].iter_mut().zip(u).for_each(|(x, c)| *x = self.sub(x, &self.mul(&top, c)));
        }
        a.extend((a.len()..d).map(|_| self.integer(0)));
        a
    }

    fn derivative(&self, a: &[Self::Ball]) -> Coefficients<Self> {
        a.iter().zip(0..).skip(1).map(|(c, i)| self.mul(c, &self.integer(i))).collect()
    }

    fn value(&self, a: &[Self::Ball], x: &Self::Ball) -> Self::Ball {
        a.iter().rev().fold(self.integer(0), |value, c| self.add(&self.mul(&value, x), c))
    }

    /// The remainders of a, x·a, …, x^(`count` − 1)·a.
    fn multiples(&self, a: &[Self::Ball], u: &[Self::Ball], count: usize) -> Vec<Coefficients<Self>> {
        let next =
            |previous: &Coefficients<Self>| Some(self.remainder([&[self.integer(0)], &previous[..]].concat(), u));
        std::iter::successors(Some(self.remainder(a.to_vec(), u)), next).take(count).collect()
    }

    /// The inverse of `a` modulo `u`, and the product of `a` over the roots of `u` up to sign.
    fn invert(&self, a: &[Self::Ball], u: &[Self::Ball]) -> Option<(Coefficients<Self>, Self::Ball)> {
        let mut columns = self.multiples(a, u, u.len() - 1);
        columns.push(self.remainder(vec![self.integer(1)], u));
        self.solve(transpose(&columns))
    }

    /// The solution of a square system, given as augmented rows, and its determinant up to sign.
    /// Elimination with pivoting, unlike Euclid's algorithm, has no step that must not vanish.
    fn solve(&self, mut rows: Vec<Coefficients<Self>>) -> Option<(Coefficients<Self>, Self::Ball)> {
        let d = rows.len();
        let mut determinant = self.integer(1);
        for j in 0..d {
            let sizes = (j..d).filter_map(|i| Some((i, self.log_abs(&rows[i][j], 30)?.to_f64())));
            let (best, _) = sizes.max_by(|a, b| a.1.total_cmp(&b.1))?;
            rows.swap(j, best);
            determinant = self.mul(&determinant, &rows[j][j]);
            let pivot = self.scale(&rows[j][j + 1..], &self.inverse(&rows[j][j])?);
            for row in &mut rows[j + 1..] {
                let updated = self.difference(&row[j + 1..], &self.scale(&pivot, &row[j]));
                row.splice(j + 1.., updated);
            }
            rows[j].splice(j + 1.., pivot);
        }
        let mut solution = vec![self.integer(0); d];
        for i in (0..d).rev() {
            solution[i] =
                (i + 1..d).fold(rows[i][d].clone(), |rest, j| self.sub(&rest, &self.mul(&rows[i][j], &solution[j])));
        }
        Some((solution, determinant))
    }
}

impl<K: LocalField> Polynomials for K {}
