//! F₂[z]/(m), of degree n ≤ 64. The digits of an element are the bits of a word, so a sum is an exclusive or.

use std::mem::swap;

use rug::Integer;

use super::{
    field::{Field, FieldSize},
    ring::Ring,
};

pub struct BinaryField {
    n: u32,
    /// Bit i is the coefficient of zⁱ in m.
    m: u128,
}

impl BinaryField {
    /// `m` is irreducible, in ascending coefficients.
    pub fn new(m: &[u64]) -> Self {
        Self { n: m.len() as u32 - 1, m: from_bits(m) }
    }
}

fn from_bits(bits: &[u64]) -> u128 {
    bits.iter().enumerate().map(|(i, bit)| u128::from(*bit) << i).sum()
}

impl Ring for BinaryField {
    type Element = u64;

    fn integer(&self, n: &Integer) -> u64 {
        n.mod_u(2).into()
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    /// Horner's rule in the digits of b.
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        // In degree 64, the term zⁿ drops out of both this word and the shifted product.
        let m = self.m as u64;
        let mut product = 0;
        for i in (0..self.n).rev() {
            let top_digit = product >> (self.n - 1);
            let times_z = (product << 1) ^ (top_digit * m);
            let digit = (b >> i) & 1;
            product = times_z ^ (digit * a);
        }
        product
    }

    /// Euclid's algorithm, one leading term at a time.
    fn inverse(&self, a: &u64) -> Option<u64> {
        if *a == 0 {
            return None;
        }
        // Modulo m, u = s·a and v = t·a.
        let mut u = u128::from(*a);
        let mut s: u128 = 1;
        let mut v = self.m;
        let mut t: u128 = 0;
        while u != 1 {
            if u < v {
                swap(&mut u, &mut v);
                swap(&mut s, &mut t);
            }
            let shift = u.ilog2() - v.ilog2();
            u ^= v << shift;
            s ^= t << shift;
        }
        Some(s as u64)
    }
}

impl Field for BinaryField {
    fn size(&self) -> FieldSize {
        FieldSize { p: 2, n: self.n }
    }

    fn element(&self, digits: &[u64]) -> u64 {
        from_bits(digits) as u64
    }

    fn digits(&self, a: &u64) -> Vec<u64> {
        (0..self.n).map(|i| (a >> i) & 1).collect()
    }
}
