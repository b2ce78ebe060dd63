//! F_p[z]/(z² + m₁z + m₀), for a prime below 2³². An element is its two digits.

use rug::Integer;

use super::{
    field::{Field, FieldSize},
    ring::Ring,
    word_field::WordField,
};

pub struct QuadraticField {
    base: WordField,
    m0: u64,
    m1: u64,
}

impl QuadraticField {
    /// `m` is monic and irreducible, in ascending coefficients.
    pub fn new(p: u64, m: &[u64]) -> Self {
        Self { base: WordField { p }, m0: m[0], m1: m[1] }
    }
}

impl Ring for QuadraticField {
    type Element = [u64; 2];

    fn integer(&self, n: &Integer) -> [u64; 2] {
        [self.base.integer(n), 0]
    }

    fn one(&self) -> [u64; 2] {
        [1, 0]
    }

    fn add(&self, [a0, a1]: &[u64; 2], [b0, b1]: &[u64; 2]) -> [u64; 2] {
        [self.base.add(a0, b0), self.base.add(a1, b1)]
    }

    fn sub(&self, [a0, a1]: &[u64; 2], [b0, b1]: &[u64; 2]) -> [u64; 2] {
        [self.base.sub(a0, b0), self.base.sub(a1, b1)]
    }

    fn mul(&self, [a0, a1]: &[u64; 2], [b0, b1]: &[u64; 2]) -> [u64; 2] {
        let k = &self.base;
        let c0 = k.mul(a0, b0);
        let c1 = k.add_product(&k.mul(a0, b1), a1, b0);
        let c2 = k.mul(a1, b1);
        // z² = −m₁z − m₀
        [k.sub_product(&c0, &c2, &self.m0), k.sub_product(&c1, &c2, &self.m1)]
    }

    fn inverse(&self, [a0, a1]: &[u64; 2]) -> Option<[u64; 2]> {
        let k = &self.base;
        // The conjugate is b₀ − a₁z, with b₀ = a₀ − m₁a₁, and the norm is a₀b₀ + m₀a₁².
        let b0 = k.sub_product(a0, &self.m1, a1);
        let norm = k.add_product(&k.mul(a0, &b0), &self.m0, &k.square(a1));
        let reciprocal = k.inverse(&norm)?;
        Some([k.mul(&b0, &reciprocal), k.mul(&k.neg(a1), &reciprocal)])
    }
}

impl Field for QuadraticField {
    fn size(&self) -> FieldSize {
        FieldSize { p: self.base.p, n: 2 }
    }

    fn element(&self, digits: &[u64]) -> [u64; 2] {
        [digits[0], digits[1]]
    }

    fn digits(&self, a: &[u64; 2]) -> Vec<u64> {
        a.to_vec()
    }
}
