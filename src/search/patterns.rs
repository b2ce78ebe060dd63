//! The tables of several primes, laid out as bit arrays along the first vector of a lattice.
//!
//! A *row* is the forms Σ zᵢ·bᵢ with z₁, z₂, … fixed. Whether a form of the row passes at p depends on
//! z₀ modulo p, and the pattern of those bits on the other zᵢ modulo p. Eight bits make a byte, so a
//! pattern repeats after p bytes, and a block of the row is one unaligned read from each prime.

use rayon::prelude::*;

use super::tables::Table;
use crate::rings::Ring;

/// The most primes with patterns. Their offsets are worked out side by side, in one vector register.
pub const LANES: usize = 16;
/// Bytes are numbered from this far below z₀ = 0, so that the usual ones have small positive numbers.
const ORIGIN: i64 = 1 << 23;
/// Below this, a product with ⌈2³²/p⌉ gives the exact quotient by a prime under 2⁸.
const FAST_BYTES: i64 = 1 << 24;

type Lanes = [u32; LANES];

/// A prime's table, with the lattice's basis modulo that prime.
pub struct Reduced<'a> {
    pub table: &'a Table,
    pub basis: Vec<Vec<u32>>,
}

/// The patterns for blocks of `BYTES` bytes.
pub struct Patterns<const BYTES: usize> {
    count: usize,
    bytes: Vec<u8>,
    primes: Lanes,
    reciprocals: Lanes,
    /// Where each prime's patterns begin, and the length p + `BYTES` of each.
    starts: Lanes,
    strides: Lanes,
}

/// The patterns of one row, as places in the array.
pub struct Row {
    /// Those of the row with z₁ = 0.
    plane: Lanes,
    /// z₁ modulo each prime.
    residues: Lanes,
}

/// The patterns of one prime, in the order of z₁, z₂, … as digits in base p.
fn patterns_at(reduced: &Reduced, stride: usize) -> Vec<u8> {
    let k = &reduced.table.residues.field;
    let p = k.p() as usize;
    let rows = p.pow(reduced.basis.len() as u32 - 1);
    let mut bytes = Vec::with_capacity(rows * stride);
    let mut form = vec![0; reduced.basis.len()];
    let add = |form: &mut [u32], vector: &[u32]| {
        for (c, b) in form.iter_mut().zip(vector) {
            *c = k.add(c, b);
        }
    };
    for row in 1..=rows {
        // Adding a vector p times comes back to the start.
        let mut period: u128 = 0;
        for z0 in 0..p {
            period |= u128::from(reduced.table.admits(&form)) << z0;
            add(&mut form, &reduced.basis[0]);
        }
        // A byte can begin at the last bit of the period.
        for _ in 0..8usize.div_ceil(p) {
            period |= period << p;
        }
        let start = bytes.len();
        let mut bit = (-8 * ORIGIN).rem_euclid(p as i64) as usize;
        for _ in 0..p {
            bytes.push((period >> bit) as u8);
            bit = (bit + 8) % p;
        }
        while bytes.len() < start + stride {
            let whole_periods = bytes.len() - start;
            bytes.extend_from_within(start..start + whole_periods.min(stride - whole_periods));
        }

        // The next row, as on an odometer.
        let mut number = row;
        for vector in &reduced.basis[1..] {
            add(&mut form, vector);
            if number % p != 0 {
                break;
            }
            number /= p;
        }
    }
    bytes
}

impl<const BYTES: usize> Patterns<BYTES> {
    pub fn new(reduced: &[Reduced]) -> Self {
        let mut patterns = Self {
            count: reduced.len(),
            bytes: Vec::new(),
            primes: [1; LANES],
            reciprocals: [0; LANES],
            starts: [0; LANES],
            strides: [0; LANES],
        };
        let prime_of = |reduced: &Reduced| reduced.table.residues.field.p();
        let arrays: Vec<Vec<u8>> =
            reduced.par_iter().map(|one| patterns_at(one, prime_of(one) as usize + BYTES)).collect();
        for (lane, (one, array)) in reduced.iter().zip(arrays).enumerate() {
            let p = prime_of(one);
            patterns.primes[lane] = p;
            patterns.reciprocals[lane] = u32::MAX / p + 1;
            patterns.starts[lane] = patterns.bytes.len() as u32;
            patterns.strides[lane] = p + BYTES as u32;
            patterns.bytes.extend(array);
        }
        patterns
    }

    /// The row with these z₁, z₂, ….
    pub fn row(&self, z: &[i64]) -> Row {
        let mut row = Row { plane: self.starts, residues: [0; LANES] };
        for lane in 0..self.count {
            let p = self.primes[lane];
            let residue = |z: i64| z.rem_euclid(p.into()) as u32;
            let plane_number = z[2..].iter().rev().fold(0, |number, z| number * p + residue(*z));
            row.plane[lane] += plane_number * p * self.strides[lane];
            row.residues[lane] = residue(z[1]);
        }
        row
    }

    /// Adds 1 to z₁.
    pub fn advance(&self, row: &mut Row) {
        for (residue, p) in row.residues.iter_mut().zip(self.primes) {
            *residue = if *residue + 1 == p { 0 } else { *residue + 1 };
        }
    }

    /// The bits of the row from z₀ = 8·`byte` on. A set bit is a form that passes at every prime.
    pub fn block(&self, row: &Row, byte: i64) -> [u8; BYTES] {
        let number = byte + ORIGIN;
        let mut offsets = [0; LANES];
        if (0..FAST_BYTES).contains(&number) {
            for (lane, offset) in offsets.iter_mut().enumerate() {
                let quotient = ((number as u64 * u64::from(self.reciprocals[lane])) >> 32) as u32;
                *offset = number as u32 - quotient * self.primes[lane];
            }
        } else {
            offsets = self.primes.map(|p| number.rem_euclid(p.into()) as u32);
        }
        for (lane, offset) in offsets.iter_mut().enumerate() {
            *offset += row.plane[lane] + row.residues[lane] * self.strides[lane];
        }

        let mut block = [u8::MAX; BYTES];
        for offset in &offsets[..self.count] {
            let pattern = &self.bytes[*offset as usize..][..BYTES];
            for (bits, allowed) in block.iter_mut().zip(pattern) {
                *bits &= allowed;
            }
        }
        block
    }
}
