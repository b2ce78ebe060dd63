//! Short polynomials over a finite ring, as ascending coefficients without trailing zeros.
//!
//! Where a step would divide by something that is not a unit, the result is `None`. Over a field that
//! happens only for a division by 0.

use smallvec::{SmallVec, smallvec};

use super::ring::Ring;

/// Up to this many coefficients need no allocation, which covers the group law to genus 5.
const INLINE: usize = 14;

pub type Coefficients<R> = SmallVec<[<R as Ring>::Element; INLINE]>;

pub struct Division<R: Ring> {
    pub quotient: Coefficients<R>,
    pub remainder: Coefficients<R>,
}

/// The monic gcd of a and b, which is `factor`·a modulo b.
pub struct Bezout<R: Ring> {
    pub gcd: Coefficients<R>,
    pub factor: Coefficients<R>,
}

pub trait Polynomials: Ring + Sized {
    fn trimmed(&self, mut a: Coefficients<Self>) -> Coefficients<Self> {
        while a.last().is_some_and(|c| self.is_zero(c)) {
            a.pop();
        }
        a
    }

    fn derivative(&self, a: &[Self::Element]) -> Coefficients<Self> {
        let mut derivative = Coefficients::<Self>::new();
        let mut exponent = self.one();
        for c in a.iter().skip(1) {
            derivative.push(self.mul(c, &exponent));
            exponent = self.add(&exponent, &self.one());
        }
        self.trimmed(derivative)
    }

    fn constant(&self, c: Self::Element) -> Coefficients<Self> {
        self.trimmed(smallvec![c])
    }

    fn sum(&self, a: &[Self::Element], b: &[Self::Element]) -> Coefficients<Self> {
        let mut sum: Coefficients<Self> = a.into();
        sum.resize(a.len().max(b.len()), Default::default());
        for (x, y) in sum.iter_mut().zip(b) {
            *x = self.add(x, y);
        }
        self.trimmed(sum)
    }

    fn difference(&self, a: &[Self::Element], b: &[Self::Element]) -> Coefficients<Self> {
        let mut difference: Coefficients<Self> = a.into();
        difference.resize(a.len().max(b.len()), Default::default());
        for (x, y) in difference.iter_mut().zip(b) {
            *x = self.sub(x, y);
        }
        self.trimmed(difference)
    }

    fn negative(&self, a: &[Self::Element]) -> Coefficients<Self> {
        a.iter().map(|c| self.neg(c)).collect()
    }

    fn scale(&self, a: &[Self::Element], c: &Self::Element) -> Coefficients<Self> {
        self.trimmed(a.iter().map(|x| self.mul(x, c)).collect())
    }

    fn product(&self, a: &[Self::Element], b: &[Self::Element]) -> Coefficients<Self> {
        let mut product: Coefficients<Self> = smallvec![Default::default(); (a.len() + b.len()).saturating_sub(1)];
        for (i, x) in a.iter().enumerate() {
            for (sum, y) in product[i..].iter_mut().zip(b) {
                *sum = self.add(sum, &self.mul(x, y));
            }
        }
        self.trimmed(product)
    }

    fn monic(&self, a: &[Self::Element]) -> Option<Coefficients<Self>> {
        Some(self.scale(a, &self.inverse(a.last()?)?))
    }

    /// Division by a monic `u`.
    fn divide(&self, a: &[Self::Element], u: &[Self::Element]) -> Division<Self> {
        let d = u.len() - 1;
        let mut rest: Coefficients<Self> = a.into();
        // The quotient's coefficients take the places of those that they cancel.
        let places = rest.as_mut_slice();
        for top in (d..a.len()).rev() {
            let (lower, leading) = places.split_at_mut(top);
            for (x, c) in lower[top - d..].iter_mut().zip(u) {
                *x = self.sub(x, &self.mul(&leading[0], c));
            }
        }
        let quotient = places.get(d..).unwrap_or(&[]).into();
        rest.truncate(d);
        Division { quotient, remainder: self.trimmed(rest) }
    }

    fn quotient(&self, a: &[Self::Element], u: &[Self::Element]) -> Coefficients<Self> {
        self.divide(a, u).quotient
    }

    fn remainder(&self, a: &[Self::Element], u: &[Self::Element]) -> Coefficients<Self> {
        self.divide(a, u).remainder
    }

    fn product_mod(&self, a: &[Self::Element], b: &[Self::Element], u: &[Self::Element]) -> Coefficients<Self> {
        self.remainder(&self.product(a, b), u)
    }

    /// Euclid's algorithm, for a monic `u`.
    fn bezout(&self, a: &[Self::Element], u: &[Self::Element]) -> Option<Bezout<Self>> {
        let mut last = Bezout::<Self> { gcd: u.into(), factor: SmallVec::new() };
        let mut rest = self.remainder(a, u);
        let mut factor = self.constant(self.one());
        while let Some(leading) = rest.last() {
            let unit = self.inverse(leading)?;
            let next = Bezout::<Self> { gcd: self.scale(&rest, &unit), factor: self.scale(&factor, &unit) };
            if next.gcd.len() == 1 {
                return Some(next);
            }
            let Division { quotient, remainder } = self.divide(&last.gcd, &next.gcd);
            factor = self.difference(&last.factor, &self.product(&quotient, &next.factor));
            rest = remainder;
            last = next;
        }
        Some(last)
    }

    /// The inverse of `a` modulo a monic `u`.
    fn inverse_mod(&self, a: &[Self::Element], u: &[Self::Element]) -> Option<Coefficients<Self>> {
        let Bezout { gcd, factor } = self.bezout(a, u)?;
        (gcd.len() == 1).then_some(factor)
    }

    /// The product of `a` over the roots of a monic `u`.
    fn norm(&self, a: &[Self::Element], u: &[Self::Element]) -> Option<Self::Element> {
        let mut norm = self.one();
        let mut u: Coefficients<Self> = u.into();
        let mut a = self.remainder(a, &u);
        while u.len() > 1 {
            let Some(leading) = a.last() else { return Some(Default::default()) };
            // Res(u, a) = lead(a)^deg u · (−1)^(deg u·deg a) · Res(a made monic, u)
            for _ in 1..u.len() {
                norm = self.mul(&norm, leading);
            }
            if (u.len() - 1) * (a.len() - 1) % 2 == 1 {
                norm = self.neg(&norm);
            }
            let monic = self.monic(&a)?;
            a = self.remainder(&u, &monic);
            u = monic;
        }
        Some(norm)
    }

    fn value(&self, a: &[Self::Element], x: &Self::Element) -> Self::Element {
        let mut value = Self::Element::default();
        for c in a.iter().rev() {
            value = self.add(&self.mul(&value, x), c);
        }
        value
    }

    /// a(x + t).
    fn shifted(&self, a: &[Self::Element], t: &Self::Element) -> Coefficients<Self> {
        let mut c: Coefficients<Self> = a.into();
        for i in 0..c.len() {
            for j in (i + 1..c.len()).rev() {
                c[j - 1] = self.add(&c[j - 1], &self.mul(&c[j], t));
            }
        }
        c
    }

    /// x^`degree`·a(1/x).
    fn reversed(&self, a: &[Self::Element], degree: usize) -> Coefficients<Self> {
        self.trimmed((0..=degree).rev().map(|i| a.get(i).cloned().unwrap_or_default()).collect())
    }
}

impl<R: Ring> Polynomials for R {}
