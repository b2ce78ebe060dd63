//! The local height by repeated doubling, from its two rules.

use super::{
    local_field::LocalField,
    polynomials::{Coefficients, Polynomials},
    recentre::recentre,
    tail,
};
use crate::{
    arith::{Magnitude, Precision, Real, matrix::transpose},
    curve::Cover,
    field::Element,
};

/// u = 0, Y = v, with deg u coefficients in v.
pub struct Divisor<K: LocalField> {
    pub u: Coefficients<K>,
    pub v: Coefficients<K>,
}

/// The curve Y² = F over one completion.
pub struct Doubling<'a, K: LocalField> {
    pub k: &'a K,
    pub branch: Coefficients<K>,
    /// The discriminant of F made monic.
    pub discriminant: K::Ball,
    /// 2, or 3 where doubling would converge to the origin.
    pub multiplier: usize,
    pub prec: Precision,
}

/// About how many rounds a tolerance takes.
pub fn rounds(multiplier: usize, tolerance: &Magnitude) -> usize {
    ((6.0 - tolerance.log2()).max(8.0) / (2.0 * (multiplier as f64).log2())) as usize
}

impl<'a, K: LocalField> Doubling<'a, K> {
    pub fn new(k: &'a K, cover: &Cover, discriminant: &Element, multiplier: usize, prec: Precision) -> Self {
        Self { k, branch: k.embed_poly(&cover.branch), discriminant: k.embed(discriminant), multiplier, prec }
    }

    pub fn monic(&self) -> Option<Coefficients<K>> {
        Some(self.k.scale(&self.branch, &self.k.inverse(self.branch.last()?)?))
    }

    /// (G − a²)/u, where the division is exact.
    fn cofactor(&self, g: &[K::Ball], a: &[K::Ball], u: &[K::Ball]) -> Coefficients<K> {
        let (k, d) = (self.k, u.len() - 1);
        k.quotient(k.difference(g.get(d..).unwrap_or(&[]), &k.high_product(a, a, d)), u)
    }

    /// The inverse of 2v modulo u, and Res(u, 4F).
    pub fn resultant(&self, divisor: &Divisor<K>) -> Option<(Coefficients<K>, K::Ball)> {
        let (inverse, norm) = self.k.invert(&self.k.sum(&divisor.v, &divisor.v), &divisor.u)?;
        Some((inverse, self.k.mul(&norm, &norm)))
    }

    /// The first rule: mD, and m²λ(D) − λ(mD).
    pub fn multiple(&self, divisor: &Divisor<K>, m: usize) -> Option<(Divisor<K>, Real)> {
        let (k, (inverse, resultant)) = (self.k, self.resultant(divisor)?);
        let (mut u, mut v) = (divisor.u.clone(), divisor.v.clone());
        for _ in 1..m {
            let lift = k.remainder(
                k.product(&k.remainder(self.cofactor(&self.branch, &v, &u), &divisor.u), &inverse),
                &divisor.u,
            );
            (v, u) = (k.sum(&v, &k.product(&u, &lift)), k.product(&u, &divisor.u));
        }
        Some((Divisor { u, v }, k.log_abs(&resultant, self.prec)?.mul_i64((m * (m - 1) / 2) as i64, self.prec)))
    }

    /// The second rule: for b monic and bY − a vanishing on D, its other zeros D₁, and λ(D) − λ(D₁).
    /// The leading coefficient c is proved non-zero, so none of the zeros is at infinity.
    fn residual(&self, u: &[K::Ball], a: &[K::Ball], b: &[K::Ball]) -> Option<(Divisor<K>, Real)> {
        let (k, prec) = (self.k, self.prec);
        let mut next = self.cofactor(&k.product(&k.product(b, b), &self.branch), a, u);
        let c = next.pop()?;
        let next = [k.scale(&next, &k.inverse(&c)?), vec![k.integer(1)]].concat();
        let ((inverse, on_next), (_, on_b)) = (k.invert(b, &next)?, k.invert(a, b)?);
        let halves = u.len() as i64 - next.len() as i64 + 2 * (b.len() as i64 - 1);
        let resultants = k.log_abs(&on_next, prec)?.sub(&k.log_abs(&on_b, prec)?, prec).twice();
        let change = k.log_abs(&c, prec)?.mul_i64(halves, prec).half().add(&resultants, prec);
        Some((Divisor { v: k.remainder(k.product(&k.remainder(a.to_vec(), &next), &inverse), &next), u: next }, change))
    }

    /// Cantor's reduction in one step, which loses far less precision than a chain of them: the
    /// function is the one with b of degree j and a = b·v mod u of degree below deg u − j.
    fn reduce(&self, Divisor { u, v }: &Divisor<K>) -> Option<(Divisor<K>, Real)> {
        let (k, d) = (self.k, u.len() - 1);
        let j = (d - self.branch.len() / 2) / 2;
        let multiples = k.multiples(v, u, j + 1);
        let (solution, _) = k.solve(transpose(&multiples).split_off(d - j))?;
        let b = k.difference(&[], &[solution, vec![k.integer(-1)]].concat());
        let a =
            multiples.iter().zip(&b).fold(Vec::new(), |a, (multiple, c)| k.sum(&a, &k.scale(&multiple[..d - j], c)));
        self.residual(u, &a, &b)
    }

    /// A divisor D′ of degree at most g + 1 in the class of ±mD, and m²λ(D) − λ(D′).
    fn round(&self, divisor: &Divisor<K>, number: usize) -> Option<(Divisor<K>, Real)> {
        let (k, n) = (self.k, self.branch.len() - 1);
        let (mut divisor, mut total) = self.multiple(divisor, self.multiplier)?;
        if 2 * (divisor.u.len() - 1) > n {
            let (next, change) = self.reduce(&divisor)?;
            (divisor, total) = (next, total.add(&change, self.prec));
        }
        if 2 * (divisor.u.len() - 1) == n {
            // Degree g + 1 moves in a pencil and would drift to a degenerate member. The function
            // Y − v + t·u, with t chosen at some small x, picks another, and λ stays the same.
            let x = k.integer(7 + (number as i64 * 5) % 11);
            let t = k.mul(&k.value(&divisor.v, &x), &k.inverse(&k.value(&divisor.u, &x))?);
            divisor =
                self.residual(&divisor.u, &k.difference(&divisor.v, &k.scale(&divisor.u, &t)), &[k.integer(1)])?.0;
        }
        Some((divisor, total))
    }

    /// λ(D) with at most this radius, or the round in which a ball became too wide.
    pub fn height(&self, mut divisor: Divisor<K>, tolerance: &Magnitude) -> Result<Real, usize> {
        let (prec, least) = (self.prec, rounds(self.multiplier, tolerance));
        let (mut sum, mut weight) = (Real::zero(), Real::from_i64(1));
        for round in 0..least + 30 {
            let (next, change) = self.round(&divisor, round).ok_or(round)?;
            weight = weight.div_i64(self.multiplier.pow(2) as i64, prec);
            (divisor, sum) = (recentre(self, &next).unwrap_or(next), sum.add(&change.mul(&weight, prec), prec));
            if round >= least {
                let height = sum.add(&tail::enclosure(self, &divisor).ok_or(round)?.mul(&weight, prec), prec);
                if height.radius().at_most(tolerance) {
                    return Ok(height);
                }
            }
        }
        Err(least)
    }
}
