//! Z_q/pᴺ, where Z_q is the unramified extension of Z_p with the residue field F_q = F_p[z]/(m).
//!
//! It is (Z/pᴺ)[z]/(m), for the lift of m with the same digits. Frobenius lifts to the automorphism σ that
//! sends z to the root of m that is congruent to zᵖ.

use rug::{Integer, ops::Pow};

use super::field::FieldSize;

/// The n coefficients of an element, each below pᴺ. The digits of an element of F_q are a lift of it.
pub type Lift = Vec<u64>;

pub struct GaloisRing {
    pub size: FieldSize,
    /// N.
    precision: u32,
    /// pᴺ.
    pub modulus: u64,
    /// zⁿ.
    top_power: Lift,
    /// σ(zⁱ), for i < n.
    conjugate_powers: Vec<Lift>,
}

impl GaloisRing {
    /// pᴺ has at most this many bits, so that the 7n ≤ 448 products in a sum of [`Self::dot`] fit 128 bits.
    pub const MAX_BITS: u32 = 59;

    /// `m` is monic and irreducible modulo p, of degree n ≥ 2, in ascending coefficients.
    pub fn new(size: FieldSize, m: &[u64], precision: u32) -> Self {
        let modulus = size.p.pow(precision);
        assert!(size.n >= 2 && modulus.ilog2() < Self::MAX_BITS);
        let top_power = m[..size.n as usize].iter().map(|c| (modulus - c) % modulus).collect();
        let mut ring = Self { size, precision, modulus, top_power, conjugate_powers: Vec::new() };

        let conjugate_of_z = ring.conjugate_of_z(m);
        let mut power = ring.constant(1);
        for _ in 0..size.n {
            let next = ring.mul(&power, &conjugate_of_z);
            ring.conjugate_powers.push(power);
            power = next;
        }
        ring
    }

    /// Newton's method with a fixed slope, which gains a power of p in each step.
    fn conjugate_of_z(&self, m: &[u64]) -> Lift {
        let mut z = self.constant(0);
        z[1] = 1;
        let mut root = self.power(&z, &self.size.p.into());
        let derivative: Vec<u64> = (1..m.len()).map(|i| i as u64 * m[i]).collect();
        let inverse_slope = self.inverse(&self.value(&derivative, &root));
        for _ in 1..self.precision {
            let correction = self.mul(&self.value(m, &root), &inverse_slope);
            root = self.sub(&root, &correction);
        }
        root
    }

    /// The value at x of a polynomial over Z.
    fn value(&self, poly: &[u64], x: &Lift) -> Lift {
        let mut value = self.constant(0);
        for c in poly.iter().rev() {
            value = self.mul(&value, x);
            self.add_to(&mut value, &self.constant(*c));
        }
        value
    }

    pub fn constant(&self, c: u64) -> Lift {
        let mut element = vec![0; self.size.n as usize];
        element[0] = c % self.modulus;
        element
    }

    fn reduce(&self, coefficient: u128) -> u64 {
        (coefficient % u128::from(self.modulus)) as u64
    }

    pub fn add_to(&self, sum: &mut Lift, a: &Lift) {
        for (x, y) in sum.iter_mut().zip(a) {
            let total = *x + y;
            *x = if total < self.modulus { total } else { total - self.modulus };
        }
    }

    pub fn sub(&self, a: &Lift, b: &Lift) -> Lift {
        a.iter().zip(b).map(|(x, y)| (x + self.modulus - y) % self.modulus).collect()
    }

    pub fn scale(&self, a: &Lift, c: u64) -> Lift {
        a.iter().map(|x| self.reduce(u128::from(*x) * u128::from(c))).collect()
    }

    pub fn mul(&self, a: &Lift, b: &Lift) -> Lift {
        self.dot([(a, b)])
    }

    /// Σ a·b, over at most six pairs.
    pub fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a Lift, &'a Lift)>) -> Lift {
        let n = self.size.n as usize;
        let mut sums = vec![0; 2 * n - 1];
        for (a, b) in pairs {
            for (i, x) in a.iter().enumerate() {
                add_multiple(&mut sums[i..], *x, b);
            }
        }
        for top in (n..2 * n - 1).rev() {
            let leading = self.reduce(sums[top]);
            add_multiple(&mut sums[top - n..], leading, &self.top_power);
        }
        sums[..n].iter().map(|sum| self.reduce(*sum)).collect()
    }

    fn power(&self, a: &Lift, exponent: &Integer) -> Lift {
        let mut power = self.constant(1);
        for bit in (0..exponent.significant_bits()).rev() {
            power = self.mul(&power, &power);
            if exponent.get_bit(bit) {
                power = self.mul(&power, a);
            }
        }
        power
    }

    pub fn is_unit(&self, a: &Lift) -> bool {
        a.iter().any(|x| x % self.size.p != 0)
    }

    /// The inverse of a unit. The exponent of the group of units divides (q − 1)·pᴺ⁻¹.
    pub fn inverse(&self, a: &Lift) -> Lift {
        assert!(self.is_unit(a), "division by a multiple of p");
        let exponent = Integer::from(self.size.p).pow(self.precision - 1) * (self.size.q() - 1);
        self.power(a, &(exponent - 1))
    }

    /// σ(a).
    pub fn conjugate(&self, a: &Lift) -> Lift {
        let mut sums = vec![0; a.len()];
        for (x, power) in a.iter().zip(&self.conjugate_powers) {
            add_multiple(&mut sums, *x, power);
        }
        sums.iter().map(|sum| self.reduce(*sum)).collect()
    }
}

/// Adds c·a to the first sums.
fn add_multiple(sums: &mut [u128], c: u64, a: &Lift) {
    for (sum, x) in sums.iter_mut().zip(a) {
        *sum += u128::from(c) * u128::from(*x);
    }
}
