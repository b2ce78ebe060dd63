//! F_p[z]/(m), for an odd p and a degree n ≥ 3, with pⁿ < 2⁶⁴.
//!
//! The digits of an element lie side by side in 128 bits, each in a *slot* with one bit to spare. So one
//! addition adds all the digits. As p < 2²², a sum of 2n products of digits fits a word.

use rug::Integer;

use super::{
    field::{Field, FieldSize},
    polynomials::Polynomials,
    ring::Ring,
    word_field::WordField,
};
use crate::arith::word_poly;

/// 3⁴⁰ < 2⁶⁴ < 3⁴¹. This is a multiple of `LANES`.
const MAX_DEGREE: usize = 40;
/// This many digits of a product are summed side by side, which the processor does in one instruction.
const LANES: usize = 8;

type Digits = [u32; MAX_DEGREE];

pub struct ExtensionField {
    p: u64,
    n: usize,
    m: Vec<u64>,
    /// ⌊2⁶⁴/p⌋, for Barrett's reduction.
    reciprocal: u64,
    /// The bits of a slot.
    width: u32,
    /// 1 in every slot.
    ones: u128,
    /// p in every slot.
    moduli: u128,
    /// In every slot, what p lacks to reach the spare bit.
    gaps: u128,
    /// zⁿ, …, z²ⁿ⁻².
    high_powers: Vec<Digits>,
}

impl ExtensionField {
    /// `m` is monic and irreducible, in ascending coefficients.
    pub fn new(p: u64, m: &[u64]) -> Self {
        let n = m.len() - 1;
        let width = p.ilog2() + 2;
        assert!((3..=MAX_DEGREE).contains(&n) && n as u32 * width <= u128::BITS);
        let ones: u128 = (0..n as u32).map(|i| 1 << (i * width)).sum();
        let moduli = ones * u128::from(p);
        let gaps = (ones << (width - 1)) - moduli;

        let mut high_powers = Vec::new();
        for exponent in n..2 * n - 1 {
            let mut monomial = vec![0; exponent + 1];
            monomial[exponent] = 1;
            let mut digits = [0; MAX_DEGREE];
            for (digit, c) in digits.iter_mut().zip(WordField { p }.remainder(&monomial, m)) {
                *digit = c as u32;
            }
            high_powers.push(digits);
        }
        Self { p, n, m: m.to_vec(), reciprocal: u64::MAX / p, width, ones, moduli, gaps, high_powers }
    }

    /// Reduces every slot, each of which is below 2p.
    fn lower(&self, slots: u128) -> u128 {
        let reaches_p = ((slots + self.gaps) >> (self.width - 1)) & self.ones;
        slots - reaches_p * u128::from(self.p)
    }

    /// A word modulo p. The estimated quotient is at most 1 too small.
    fn reduce(&self, word: u64) -> u64 {
        let quotient = ((u128::from(word) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = word - quotient * self.p;
        rest.min(rest.wrapping_sub(self.p))
    }

    fn unpack(&self, mut a: u128, digits: &mut [u32]) {
        let mask = (1 << self.width) - 1;
        for digit in &mut digits[..self.n] {
            *digit = a as u32 & mask;
            a >>= self.width;
        }
    }

    /// The coefficients of the product of a and b as polynomials over Z.
    fn product_over_z(&self, a: u128, b: u128) -> [u64; 2 * MAX_DEGREE] {
        let mut a_digits = [0; MAX_DEGREE];
        self.unpack(a, &mut a_digits);
        // b has zeros on both sides, so that a window may reach past its ends.
        let mut padded_b = [0; MAX_DEGREE + 2 * LANES];
        self.unpack(b, &mut padded_b[LANES..]);

        let mut product = [0; 2 * MAX_DEGREE];
        for start in (0..2 * self.n - 1).step_by(LANES) {
            // The coefficient of zᵏ is Σ aᵢ·bₖ₋ᵢ, where k = start + lane.
            let mut sums = [0; LANES];
            for i in (start + 1).saturating_sub(self.n)..self.n.min(start + LANES) {
                add_multiple(&mut sums, a_digits[i], &padded_b[LANES + start - i..]);
            }
            product[start..start + LANES].copy_from_slice(&sums);
        }
        product
    }
}

/// Adds c times the first digits to the sums.
#[inline(always)]
fn add_multiple(sums: &mut [u64; LANES], c: u32, digits: &[u32]) {
    for (sum, digit) in sums.iter_mut().zip(&digits[..LANES]) {
        *sum += u64::from(c) * u64::from(*digit);
    }
}

impl Ring for ExtensionField {
    type Element = u128;

    fn integer(&self, n: &Integer) -> u128 {
        n.mod_u(self.p as u32).into()
    }

    fn one(&self) -> u128 {
        1
    }

    fn add(&self, a: &u128, b: &u128) -> u128 {
        self.lower(a + b)
    }

    fn sub(&self, a: &u128, b: &u128) -> u128 {
        self.lower(a + (self.moduli - b))
    }

    fn mul(&self, a: &u128, b: &u128) -> u128 {
        let n = self.n;
        let mut product = self.product_over_z(*a, *b);
        let mut high_digits = [0; MAX_DEGREE];
        for (digit, coefficient) in high_digits.iter_mut().zip(&product[n..2 * n - 1]) {
            *digit = self.reduce(*coefficient) as u32;
        }

        // Each zⁿ⁺ⁱ is replaced by its remainder modulo m.
        for start in (0..n).step_by(LANES) {
            let mut sums = [0; LANES];
            sums.copy_from_slice(&product[start..start + LANES]);
            for (digit, power) in high_digits.iter().zip(&self.high_powers) {
                add_multiple(&mut sums, *digit, &power[start..]);
            }
            product[start..start + LANES].copy_from_slice(&sums);
        }

        let mut slots = 0;
        for coefficient in product[..n].iter().rev() {
            slots = (slots << self.width) | u128::from(self.reduce(*coefficient));
        }
        slots
    }

    fn inverse(&self, a: &u128) -> Option<u128> {
        let inverse = word_poly::inverse_mod(&self.digits(a), &self.m, self.p)?;
        Some(self.element(&inverse))
    }
}

impl Field for ExtensionField {
    fn size(&self) -> FieldSize {
        FieldSize { p: self.p, n: self.n as u32 }
    }

    fn element(&self, digits: &[u64]) -> u128 {
        let mut slots = 0;
        for digit in digits.iter().rev() {
            slots = (slots << self.width) | u128::from(*digit);
        }
        slots
    }

    fn digits(&self, a: &u128) -> Vec<u64> {
        let mut digits = [0; MAX_DEGREE];
        self.unpack(*a, &mut digits);
        digits[..self.n].iter().map(|digit| u64::from(*digit)).collect()
    }
}
