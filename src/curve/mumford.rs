//! Effective divisors in Mumford's form, and the two steps of Cantor's algorithm.
//!
//! ι is the hyperelliptic involution. Each P + ιP is equivalent to the poles of x, and both steps
//! work modulo those.

use super::cover::Cover;
use crate::field::Poly;

/// The divisor u(x) = 0, Y = v(x) on Y² = F: u is monic, deg v < deg u, and u divides F − v².
#[derive(Clone, PartialEq)]
pub struct Mumford {
    pub u: Poly,
    pub v: Poly,
}

impl Mumford {
    /// The divisor with this monic u, and with v taken modulo u.
    pub fn new(u: Poly, v: &Poly) -> Self {
        Self { v: v.remainder(&u), u }
    }

    /// The divisor of degree 0.
    pub fn empty() -> Self {
        Self { u: Poly::constant(1), v: Poly::default() }
    }

    pub fn degree(&self) -> usize {
        self.u.degree()
    }

    /// F − v², the norm of the function Y − v up to sign.
    fn norm(&self, cover: &Cover) -> Poly {
        &cover.branch - &(&self.v * &self.v)
    }

    /// Whether u divides F − v².
    pub fn lies_on(&self, cover: &Cover) -> bool {
        self.norm(cover).remainder(&self.u).is_zero()
    }

    /// The image under ι.
    pub fn opposite(&self) -> Self {
        Self { u: self.u.clone(), v: -&self.v }
    }

    /// The part above the roots of a monic divisor of u.
    pub fn restricted(&self, factor: Poly) -> Self {
        Self::new(factor, &self.v)
    }

    /// The sum of two divisors, less the pairs P + ιP in it.
    pub fn compose(&self, other: &Self, cover: &Cover) -> Self {
        let Self { u: u1, v: v1 } = self;
        let Self { u: u2, v: v2 } = other;

        // common = gcd(u₁, u₂) = e₁u₁ + e₂u₂
        let (common, e1, e2) = u1.extended_gcd(u2);
        // interpolant = e₁u₁v₂ + e₂u₂v₁
        let first = &(&e1 * u1) * v2;
        let second = &(&e2 * u2) * v1;
        let interpolant = &first + &second;
        let product = u1 * u2;
        if common.degree() == 0 {
            return Self::new(product, &interpolant);
        }

        // d = gcd(common, v₁ + v₂) = c₁·common + c₂·(v₁ + v₂) has a root for each pair P + ιP.
        let (d, c2, c1) = (v1 + v2).extended_gcd(&common);
        // u = u₁u₂/d²
        let u = product.quotient(&(&d * &d));
        // v = (c₁·interpolant + c₂·(v₁v₂ + F))/d
        let tangent = &(v1 * v2) + &cover.branch;
        let numerator = &(&c1 * &interpolant) + &(&c2 * &tangent);
        Self::new(u, &numerator.quotient(&d))
    }

    /// An equivalent divisor, modulo the poles of x, of degree at most g in odd degree and g + 1 in
    /// even degree. `None` if the reduction passes through a rational point at infinity.
    pub fn reduce(mut self, cover: &Cover) -> Option<Self> {
        while 2 * self.degree() > cover.branch.degree() {
            // Y − v vanishes on this divisor and on a smaller one, whose opposite replaces it.
            let norm = self.norm(cover);
            let leading_terms_cancel = norm.degree() < cover.branch.degree();
            if leading_terms_cancel {
                return None;
            }
            let u = norm.quotient(&self.u).monic();
            self = Self::new(u, &-&self.v);
        }
        Some(self)
    }
}
