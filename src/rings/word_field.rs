//! F_p, for any prime below 2⁶⁴.

use rug::{Integer, ops::RemRounding};

use super::{
    field::{Field, FieldSize},
    ring::Ring,
};
use crate::arith::word::inverse_mod;

#[derive(Clone, Copy)]
pub struct WordField {
    pub p: u64,
}

impl Ring for WordField {
    type Element = u64;

    fn integer(&self, n: &Integer) -> u64 {
        n.clone().rem_euc(Integer::from(self.p)).to_u64_wrapping()
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        // a + b itself may not fit a word.
        self.sub(a, &(self.p - b))
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        if a >= b { a - b } else { a + (self.p - b) }
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let product = u128::from(*a) * u128::from(*b);
        match u64::try_from(product) {
            // Dividing one word is quicker than dividing two.
            Ok(word) => word % self.p,
            Err(_) => (product % u128::from(self.p)) as u64,
        }
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        inverse_mod(*a, self.p)
    }
}

impl Field for WordField {
    fn size(&self) -> FieldSize {
        FieldSize { p: self.p, n: 1 }
    }

    fn element(&self, digits: &[u64]) -> u64 {
        digits[0]
    }

    fn digits(&self, a: &u64) -> Vec<u64> {
        vec![*a]
    }
}
