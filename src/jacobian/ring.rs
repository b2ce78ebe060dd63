//! The rings Z/pᵏ: a small prime field in machine words, and any power in large integers.

use rug::{Integer, ops::RemRounding};

use crate::{arith::word::inverse_mod, rings::Ring};

/// Up to this size, a table of all inverses costs less than the divisions that it saves.
const TABULATED_INVERSES: u32 = 1 << 14;

/// F_p, for a prime below 2³¹.
#[derive(Clone)]
pub struct PrimeField {
    p: u32,
    /// ⌊2⁶⁴/p⌋, for Barrett's reduction.
    reciprocal: u64,
    inverses: Vec<u32>,
}

impl PrimeField {
    pub fn new(p: u32) -> Self {
        assert!(p > 2 && p < 1 << 31);
        let mut field = Self { p, reciprocal: u64::MAX / u64::from(p), inverses: Vec::new() };
        if p <= TABULATED_INVERSES {
            // p = q·a + r gives 1/a = −q/r.
            field.inverses = vec![0, 1];
            for a in 2..p {
                field.inverses.push(field.mul(&(p - p / a), &field.inverses[(p % a) as usize]));
            }
        }
        field
    }

    pub fn p(&self) -> u32 {
        self.p
    }

    /// n mod p. The estimated quotient is at most 1 too small.
    pub fn reduce(&self, n: u64) -> u32 {
        let quotient = ((u128::from(n) * u128::from(self.reciprocal)) >> 64) as u64;
        self.lower((n - quotient * u64::from(self.p)) as u32)
    }

    /// n mod p, for n below 2p.
    fn lower(&self, n: u32) -> u32 {
        n.min(n.wrapping_sub(self.p))
    }
}

impl Ring for PrimeField {
    type Element = u32;

    fn integer(&self, n: &Integer) -> u32 {
        n.mod_u(self.p)
    }

    fn one(&self) -> u32 {
        1
    }

    fn add(&self, a: &u32, b: &u32) -> u32 {
        self.lower(a + b)
    }

    fn sub(&self, a: &u32, b: &u32) -> u32 {
        self.lower(a + self.p - b)
    }

    fn mul(&self, a: &u32, b: &u32) -> u32 {
        self.reduce(u64::from(*a) * u64::from(*b))
    }

    fn inverse(&self, a: &u32) -> Option<u32> {
        match self.inverses.get(*a as usize) {
            _ if *a == 0 => None,
            Some(inverse) => Some(*inverse),
            None => inverse_mod((*a).into(), self.p.into()).map(|inverse| inverse as u32),
        }
    }
}

/// Z/pᵏ.
pub struct PrimePower {
    pub modulus: Integer,
}

impl Ring for PrimePower {
    type Element = Integer;

    fn integer(&self, n: &Integer) -> Integer {
        n.clone().rem_euc(&self.modulus)
    }

    fn one(&self) -> Integer {
        1.into()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        let sum = Integer::from(a + b);
        if sum < self.modulus { sum } else { sum - &self.modulus }
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        let difference = Integer::from(a - b);
        if difference < 0 { difference + &self.modulus } else { difference }
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        Integer::from(a * b) % &self.modulus
    }

    fn inverse(&self, a: &Integer) -> Option<Integer> {
        a.clone().invert(&self.modulus).ok()
    }
}
