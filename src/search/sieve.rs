//! The hot loop: the forms of one lattice in one ellipsoid that pass at every small prime.
//!
//! A form is Σ zᵢ·bᵢ. Of z and −z, the one whose last non-zero coordinate is positive is taken. Each row
//! is cut down by the patterns, a block of bits at a time, and what is left is tested form by form.

use std::ops::RangeInclusive;

use rayon::prelude::*;
use rug::Integer;

use super::{
    patterns::{Patterns, Reduced},
    residues::Residues,
    tables::Tables,
    triangle::{Room, Triangle},
};
use crate::{
    Monitor, Result,
    arith::{
        word::gcd,
        zmatrix::{self, Rows},
    },
    jacobian::PrimeField,
    monitor::Meter,
    rings::{Coefficients, Ring},
};

/// The last coordinate's range is cut into this many slices, for the threads to share.
const SLICES: i64 = 64;
/// Rows with more forms than this, on average, are read in the longer blocks.
const LONG_ROW: f64 = 500.0;
const SHORT_BLOCK: usize = 32;
const LONG_BLOCK: usize = 128;

/// Which forms a search returns.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    All,
    /// Nearly all of those without a rational root. The others are sums with points of the curve, which a
    /// search for generators finds more cheaply by themselves.
    WithoutRoots,
}

/// One lattice in one ellipsoid.
pub struct Sieve<'a> {
    pub basis: &'a Rows,
    pub triangle: Triangle,
    pub tables: &'a Tables,
    pub wanted: Wanted,
    /// How many of the tables to lay out as patterns.
    pub patterns: usize,
    pub row_length: f64,
    /// The units of progress that the whole is worth.
    pub work: u64,
}

impl Sieve<'_> {
    /// The primitive forms that pass, in no particular order.
    pub fn run(&self, meter: &Meter, monitor: &Monitor) -> Result<Vec<Vec<Integer>>> {
        if self.row_length > LONG_ROW {
            self.run_in_blocks::<LONG_BLOCK>(meter, monitor)
        } else {
            self.run_in_blocks::<SHORT_BLOCK>(meter, monitor)
        }
    }

    fn basis_modulo(&self, field: &PrimeField) -> Vec<Vec<u32>> {
        self.basis.iter().map(|vector| vector.iter().map(|c| field.integer(c)).collect()).collect()
    }

    fn run_in_blocks<const BYTES: usize>(&self, meter: &Meter, monitor: &Monitor) -> Result<Vec<Vec<Integer>>> {
        let reduce = |table| Reduced { table, basis: self.basis_modulo(&table.residues.field) };
        let reduced: Vec<Reduced> = self.tables.tables.iter().map(reduce).collect();
        let (with_patterns, looked_up) = reduced.split_at(self.patterns);
        let further =
            self.tables.further.iter().map(|residues| (residues, self.basis_modulo(&residues.field))).collect();
        let walk = Walk { sieve: self, patterns: Patterns::<BYTES>::new(with_patterns), looked_up, further, monitor };

        let last = self.triangle.dimension() - 1;
        let top = *self.triangle.range(last, 0, Room::ALL).end();
        let width = top / SLICES + 1;
        let starts: Vec<i64> = (0..=top).step_by(width as usize).collect();
        let in_slice = |start: &i64| {
            let mut found = Vec::new();
            walk.descend(last, *start..=top.min(start + width - 1), &mut vec![0; last + 1], Room::ALL, &mut found)?;
            meter.advance(self.work / starts.len() as u64)?;
            Ok(found)
        };
        Ok(starts.par_iter().map(in_slice).collect::<Result<Vec<_>>>()?.concat())
    }
}

/// What the threads share.
struct Walk<'a, const BYTES: usize> {
    sieve: &'a Sieve<'a>,
    patterns: Patterns<BYTES>,
    looked_up: &'a [Reduced<'a>],
    /// The primes without tables, each with the basis modulo it.
    further: Vec<(&'a Residues, Vec<Vec<u32>>)>,
    monitor: &'a Monitor,
}

impl<const BYTES: usize> Walk<'_, BYTES> {
    /// Runs zᵢ over a range, for i ≥ 1, with the later coordinates fixed.
    fn descend(
        &self,
        i: usize,
        range: RangeInclusive<i64>,
        z: &mut [i64],
        room: Room,
        found: &mut Vec<Vec<Integer>>,
    ) -> Result<()> {
        if i == 1 {
            return self.plane(range, z, room, found);
        }
        let triangle = &self.sieve.triangle;
        let centre = triangle.centre(i, z);
        for value in range {
            let Some(room) = triangle.room_after(i, value, centre, room) else { continue };
            z[i] = value;
            let (mut low, high) = triangle.range(i - 1, triangle.centre(i - 1, z), room).into_inner();
            if z[i..].iter().all(|z| *z == 0) {
                low = 0;
            }
            self.descend(i - 1, low..=high, z, room, found)?;
        }
        Ok(())
    }

    /// Runs z₁ over a range, and z₀ over each row.
    fn plane(
        &self,
        range: RangeInclusive<i64>,
        z: &mut [i64],
        room: Room,
        found: &mut Vec<Vec<Integer>>,
    ) -> Result<()> {
        let triangle = &self.sieve.triangle;
        let centre = triangle.centre(1, z);
        let is_through_origin = z[2..].iter().all(|z| *z == 0);
        z[1] = *range.start();
        let mut row = self.patterns.row(z);
        for z1 in range {
            self.monitor.proceed()?;
            z[1] = z1;
            if let Some(room) = triangle.room_after(1, z1, centre, room) {
                let (mut low, mut high) = triangle.range(0, triangle.centre(0, z), room).into_inner();
                if is_through_origin && z1 == 0 {
                    // Only the vector itself is primitive.
                    (low, high) = (1, high.min(1));
                }
                for byte in (low >> 3..=high >> 3).step_by(BYTES) {
                    self.visit_set_bits(&self.patterns.block(&row, byte), 8 * byte, low..=high, z, found);
                }
            }
            self.patterns.advance(&mut row);
        }
        Ok(())
    }

    /// The block's first bit is that of z₀ = `start`.
    fn visit_set_bits(
        &self,
        block: &[u8; BYTES],
        start: i64,
        range: RangeInclusive<i64>,
        z: &mut [i64],
        found: &mut Vec<Vec<Integer>>,
    ) {
        if block.iter().fold(0, |any, bits| any | bits) == 0 {
            return;
        }
        for (bytes, word_start) in block.as_chunks::<8>().0.iter().zip((start..=*range.end()).step_by(64)) {
            let mut word = u64::from_le_bytes(*bytes);
            while word != 0 {
                z[0] = word_start + i64::from(word.trailing_zeros());
                word &= word - 1;
                if range.contains(&z[0]) && self.passes(z) {
                    found.extend(self.primitive_form(z));
                }
            }
        }
    }

    /// The tests that have no patterns, from the cheapest.
    fn passes(&self, z: &[i64]) -> bool {
        if !self.looked_up.iter().all(|one| one.table.admits(&form_modulo(&one.table.residues.field, &one.basis, z))) {
            return false;
        }
        // Every multiple of a true form passes the tables.
        if z.iter().fold(0, |divisor, z| gcd(divisor, z.unsigned_abs())) != 1 {
            return false;
        }
        let mut may_have_root = self.sieve.wanted == Wanted::WithoutRoots;
        for (residues, basis) in &self.further {
            let form = form_modulo(&residues.field, basis, z);
            if !residues.has_square_norm(&form) || (z.len() > 2 && residues.has_simple_inert_root(&form)) {
                return false;
            }
            may_have_root = may_have_root && residues.has_root(&form);
        }
        !may_have_root
    }

    /// With its last non-zero coefficient positive.
    fn primitive_form(&self, z: &[i64]) -> Option<Vec<Integer>> {
        let z: Vec<Integer> = z.iter().map(|z| Integer::from(*z)).collect();
        let form = zmatrix::apply(&z, self.sieve.basis);
        if form.iter().fold(Integer::new(), Integer::gcd) != 1 {
            return None;
        }
        let is_negative = *form.iter().rfind(|c| **c != 0)? < 0;
        Some(if is_negative { form.into_iter().map(|c| -c).collect() } else { form })
    }
}

/// Σ zᵢ·bᵢ modulo a small prime.
fn form_modulo(field: &PrimeField, basis: &[Vec<u32>], z: &[i64]) -> Coefficients<PrimeField> {
    // The triangle keeps each coordinate below 2⁴⁰, and the prime is below 2⁸.
    let multiple_of_p = i64::from(field.p()) << 54;
    let mut form = Coefficients::<PrimeField>::new();
    for j in 0..z.len() {
        let sum: i64 = basis.iter().zip(z).map(|(vector, z)| i64::from(vector[j]) * z).sum();
        form.push(field.reduce((sum + multiple_of_p) as u64));
    }
    form
}
