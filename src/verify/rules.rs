//! The two rules of `docs/checker.md`, which say how λ changes under multiples and under reduction.
//!
//! Multiples:  λ(mD) = m²·λ(D) − ½m(m − 1)·log|Res(u, 4F)|.
//!
//! Reduction:  λ(D) = λ(D₁) + (j + ½(deg u − deg u₁))·log|c| + 2 log|Res(u₁, b)| − 2 log|Res(b, a)|,
//! where b is monic of degree j, bY − a vanishes on D, b²F − a² = c·u·u₁, and D₁ = (u₁, a/b).
//!
//! Every function returns `None` if a ball that it must divide by is not proved invertible.

use super::{
    equations::Equation,
    linear::solve,
    local_field::LocalField,
    polynomials::{Coefficients, Inverse, Polynomials},
};
use crate::{
    arith::{Precision, Real},
    curve::Mumford,
};

/// u = 0, Y = v, with deg u coefficients in v.
pub struct Divisor<K: LocalField> {
    pub u: Coefficients<K>,
    pub v: Coefficients<K>,
}

// Deriving it would ask that the field K can be cloned too.
impl<K: LocalField> Clone for Divisor<K> {
    fn clone(&self) -> Self {
        Self { u: self.u.clone(), v: self.v.clone() }
    }
}

impl<K: LocalField> Divisor<K> {
    pub fn embed(k: &K, divisor: &Mumford) -> Self {
        let u = k.embed_poly(&divisor.u);
        let v = k.remainder(k.embed_poly(&divisor.v), &u);
        Self { u, v }
    }

    pub fn degree(&self) -> usize {
        self.u.len() - 1
    }
}

/// The divisor that a rule leads to, and the part of the height that it leaves behind.
pub struct Step<K: LocalField> {
    pub divisor: Divisor<K>,
    pub height_difference: Real,
}

/// What depends on the ordinates of a divisor's points.
pub struct Ordinates<K: LocalField> {
    /// 1/2v modulo u.
    pub one_over_2v: Coefficients<K>,
    /// Res(u, 4F), which is Res(u, 2v)².
    pub resultant: K::Ball,
}

/// The curve Y² = F over one completion.
pub struct LocalCurve<'a, K: LocalField> {
    pub k: &'a K,
    pub branch: Coefficients<K>,
    /// The discriminant of F made monic.
    pub discriminant: K::Ball,
    /// The precision of logarithms.
    pub prec: Precision,
}

impl<'a, K: LocalField> LocalCurve<'a, K> {
    pub fn new(k: &'a K, equation: &Equation, prec: Precision) -> Self {
        let Equation { cover, discriminant, .. } = equation;
        Self { k, branch: k.embed_poly(&cover.branch), discriminant: k.embed(discriminant), prec }
    }

    /// The degree of F.
    pub fn degree(&self) -> usize {
        self.branch.len() - 1
    }

    pub fn leading(&self) -> &K::Ball {
        &self.branch[self.degree()]
    }

    /// F made monic.
    pub fn monic(&self) -> Option<Coefficients<K>> {
        Some(self.k.scale(&self.branch, &self.k.inverse(self.leading())?))
    }

    /// F − v² mod u, which is 0 on the curve.
    pub fn defect(&self, u: &[K::Ball], v: &[K::Ball]) -> Coefficients<K> {
        let k = self.k;
        k.remainder(k.difference(&self.branch, &k.product(v, v)), u)
    }

    pub fn ordinates(&self, divisor: &Divisor<K>) -> Option<Ordinates<K>> {
        let twice_v = self.k.sum(&divisor.v, &divisor.v);
        let Inverse { inverse, resultant } = self.k.invert(&twice_v, &divisor.u)?;
        Some(Ordinates { one_over_2v: inverse, resultant: self.k.mul(&resultant, &resultant) })
    }

    /// (G − a²)/u, where the division is exact. So the coefficients below deg u are not needed.
    fn cofactor(&self, g: &[K::Ball], a: &[K::Ball], u: &[K::Ball]) -> Coefficients<K> {
        let k = self.k;
        let d = u.len() - 1;
        let high_part = k.difference(g.get(d..).unwrap_or(&[]), &k.high_product(a, a, d));
        k.quotient(high_part, u)
    }

    /// The first rule: mD, with the difference m²λ(D) − λ(mD).
    pub fn multiple(&self, divisor: &Divisor<K>, m: usize) -> Option<Step<K>> {
        let k = self.k;
        let Ordinates { one_over_2v, resultant } = self.ordinates(divisor)?;

        // Hensel's lemma lifts v from modulo uⁱ to modulo uⁱ⁺¹, by adding uⁱ times (F − v²)/(2v·uⁱ).
        let mut power = divisor.u.clone();
        let mut v = divisor.v.clone();
        for _ in 1..m {
            let excess = k.remainder(self.cofactor(&self.branch, &v, &power), &divisor.u);
            let correction = k.product_mod(&excess, &one_over_2v, &divisor.u);
            v = k.sum(&v, &k.product(&power, &correction));
            power = k.product(&power, &divisor.u);
        }

        let pairs_of_copies = m * (m - 1) / 2;
        let height_difference = k.log_abs(&resultant, self.prec)?.mul_i64(pairs_of_copies as i64, self.prec);
        Some(Step { divisor: Divisor { u: power, v }, height_difference })
    }

    /// The second rule: the other zeros D₁ of bY − a, with the difference λ(D) − λ(D₁).
    fn other_zeros(&self, u: &[K::Ball], a: &[K::Ball], b: &[K::Ball]) -> Option<Step<K>> {
        let (k, prec) = (self.k, self.prec);

        // b²F − a² = c·u·u₁. As c is proved non-zero, no zero is at infinity.
        let b_squared_f = k.product(&k.product(b, b), &self.branch);
        let mut cofactor = self.cofactor(&b_squared_f, a, u);
        let c = cofactor.pop()?;
        let mut u1 = k.scale(&cofactor, &k.inverse(&c)?);
        u1.push(k.integer(1));

        // v₁ = a/b modulo u₁.
        let b_modulo_u1 = k.invert(b, &u1)?;
        let v1 = k.product_mod(&k.remainder(a.to_vec(), &u1), &b_modulo_u1.inverse, &u1);

        // (j + ½(deg u − deg u₁))·log|c| + 2 log|Res(u₁, b)| − 2 log|Res(b, a)|
        let j = b.len() as i64 - 1;
        let fall_in_degree = u.len() as i64 - u1.len() as i64;
        let from_c = k.log_abs(&c, prec)?.mul_i64(2 * j + fall_in_degree, prec).half();
        let log_res_u1_b = k.log_abs(&b_modulo_u1.resultant, prec)?;
        let log_res_b_a = k.log_abs(&k.invert(a, b)?.resultant, prec)?;
        let from_resultants = log_res_u1_b.sub(&log_res_b_a, prec).twice();
        Some(Step { divisor: Divisor { u: u1, v: v1 }, height_difference: from_c.add(&from_resultants, prec) })
    }

    /// Cantor's reduction in one step, which loses far less precision than a chain of them. It is the
    /// second rule for the b of degree j with a = b·v mod u of degree below deg u − j.
    pub fn reduce(&self, divisor: &Divisor<K>) -> Option<Step<K>> {
        let k = self.k;
        let d = divisor.degree();
        let j = (d - self.degree().div_ceil(2)) / 2;

        // The top j coefficients of Σ bᵢ·(xⁱv mod u) vanish, where bⱼ = 1.
        let mut rows = k.multiples(&divisor.v, &divisor.u, j + 1);
        let top_rows = rows.split_off(d - j);
        let mut b = k.negative(&solve(k, top_rows)?.solution);
        b.push(k.integer(1));

        let a: Coefficients<K> = rows.iter().map(|row| k.dot(row, &b)).collect();
        self.other_zeros(&divisor.u, &a, &b)
    }

    /// For a divisor of degree g + 1 in even degree, the other zeros of Y − v + t·u, where t makes
    /// v − t·u vanish at `x`. There j = 0 and the degrees are equal, so λ stays the same.
    pub fn move_in_pencil(&self, divisor: &Divisor<K>, x: &K::Ball) -> Option<Divisor<K>> {
        let k = self.k;
        let t = k.mul(&k.value(&divisor.v, x), &k.inverse(&k.value(&divisor.u, x))?);
        let a = k.difference(&divisor.v, &k.scale(&divisor.u, &t));
        Some(self.other_zeros(&divisor.u, &a, &[k.integer(1)])?.divisor)
    }
}
