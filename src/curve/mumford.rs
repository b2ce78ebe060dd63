//! Effective divisors in Mumford's form, and the two steps of Cantor's algorithm.

use super::Cover;
use crate::field::Poly;

/// The divisor u(x) = 0, Y = v(x) on Y² = F: u is monic, deg v < deg u, and u divides F − v².
#[derive(Clone, PartialEq)]
pub struct Mumford {
    pub u: Poly,
    pub v: Poly,
}

impl Mumford {
    pub fn new(u: Poly, v: &Poly) -> Self {
        Self { v: v.remainder(&u), u }
    }

    pub fn empty() -> Self {
        Self { u: Poly::constant(1), v: Poly::default() }
    }

    pub fn degree(&self) -> usize {
        self.u.degree()
    }

    pub fn lies_on(&self, cover: &Cover) -> bool {
        (&cover.branch - &(&self.v * &self.v)).remainder(&self.u).is_zero()
    }

    /// The image under the hyperelliptic involution.
    pub fn opposite(&self) -> Self {
        Self { u: self.u.clone(), v: -&self.v }
    }

    /// The part above the roots of a monic divisor of u.
    pub fn restricted(&self, factor: Poly) -> Self {
        Self::new(factor, &self.v)
    }

    /// The sum of two divisors, less the pairs P + ιP in it.
    pub fn compose(&self, other: &Self, cover: &Cover) -> Self {
        let (common, e1, e2) = self.u.extended_gcd(&other.u);
        let mixed = &(&(&e1 * &self.u) * &other.v) + &(&(&e2 * &other.u) * &self.v);
        if common.degree() == 0 {
            return Self::new(&self.u * &other.u, &mixed);
        }
        let (pairs, c2, c1) = (&self.v + &other.v).extended_gcd(&common);
        let v = &(&c1 * &mixed) + &(&c2 * &(&(&self.v * &other.v) + &cover.branch));
        Self::new((&self.u * &other.u).quotient(&(&pairs * &pairs)), &v.quotient(&pairs))
    }

    /// An equivalent divisor, modulo the poles of x, of degree at most g in odd degree and g + 1 in
    /// even degree. `None` if the reduction passes through a rational point at infinity.
    pub fn reduce(mut self, cover: &Cover) -> Option<Self> {
        while 2 * self.degree() > cover.branch.degree() {
            let norm = &cover.branch - &(&self.v * &self.v);
            if norm.degree() < cover.branch.degree() {
                return None;
            }
            self = Self::new(norm.quotient(&self.u).monic(), &-&self.v);
        }
        Some(self)
    }
}
