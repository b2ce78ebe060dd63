//! The product of two matrices of long integers, with each entry transformed once.
//!
//! The entries become polynomials, and those their values at n points. At each point the matrices are small.
//! So r × r matrices need 3r² transforms, where r³ separate products would need 3r³. If the entries of one
//! matrix are much the longer, they are cut into slices, and a shorter transform serves each slice.

use std::sync::Mutex;

use pulp::{Arch, Simd, WithSimd};
use rayon::prelude::*;
use rug::Integer;

use super::{
    digits::{COEFFICIENT_BITS, Digits, MOST_PRODUCTS_IN_A_SUM},
    matrix::Matrix,
    residues::{Residues, Ring},
    transform::Roots,
};
use crate::{Monitor, Result};

/// GMP is faster if one factor is shorter than this, divided by the number of terms in each sum.
const LEAST_BITS_TIMES_TERMS: usize = 4_000;

/// So many points of a row stay in the fastest cache while they meet every column.
const POINTS_IN_A_TILE: usize = 32;

/// A thread is given at least this many points, so that handing them over costs little.
const POINTS_IN_A_JOB: usize = 1 << 12;

/// A sum is reduced after this many products, while it is below 16q.
const TERMS_IN_A_SUM: usize = 14;

/// What all products share.
pub struct Multiplier<'a> {
    /// The widest vector instructions of this processor.
    arch: Arch,
    digits: Digits,
    roots: Roots,
    most_points: usize,
    /// Fresh memory from the system costs more than a transform in it, so it is used again.
    spare_buffers: Mutex<Vec<Vec<Residues>>>,
    pub monitor: &'a Monitor,
}

/// The entries of a matrix or of its transpose.
struct Factor<'a> {
    lines: Vec<Vec<&'a Integer>>,
    /// The number of coefficients of the longest entry.
    length: usize,
}

impl<'a> Factor<'a> {
    fn rows_of(matrix: &'a Matrix) -> Self {
        let lines = matrix.entries.chunks(matrix.columns).map(|row| row.iter().collect()).collect();
        Self { lines, length: matrix.bits().div_ceil(COEFFICIENT_BITS) }
    }

    fn columns_of(matrix: &'a Matrix) -> Self {
        let column = |j| (0..matrix.rows()).map(|i| matrix.entry(i, j)).collect();
        Self { lines: (0..matrix.columns).map(column).collect(), length: matrix.bits().div_ceil(COEFFICIENT_BITS) }
    }
}

/// Some consecutive coefficients of each entry of one line of the longer factor.
struct Slice<'a> {
    line: &'a [&'a Integer],
    first: usize,
    count: usize,
}

/// The values of all the entries of the shorter factor at n points, line after line.
struct Transformed {
    values: Vec<Residues>,
    n: usize,
    lines: usize,
    length: usize,
}

/// A call of [`Multiplier::inner_products`], for `pulp` to make with the instructions that it has chosen.
struct InnerProducts<'a> {
    multiplier: &'a Multiplier<'a>,
    long: &'a Factor<'a>,
    short: &'a Factor<'a>,
}

impl WithSimd for InnerProducts<'_> {
    type Output = Result<Vec<Vec<Integer>>>;

    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        self.multiplier.inner_products(Ring::new(simd), self.long, self.short)
    }
}

impl<'a> Multiplier<'a> {
    /// It is fast for products whose shorter factor has at most so many bits, and right for all.
    pub fn new(bits: usize, monitor: &'a Monitor) -> Self {
        let most_points = (2 * (bits / COEFFICIENT_BITS + 2)).next_power_of_two();
        let roots = Roots::new(most_points);
        Self { arch: Arch::new(), digits: Digits::new(), roots, most_points, spare_buffers: Mutex::default(), monitor }
    }

    pub fn product(&self, left: &Matrix, right: &Matrix) -> Result<Matrix> {
        self.monitor.proceed()?;
        let shorter_bits = left.bits().min(right.bits());
        let is_short = shorter_bits * left.columns < LEAST_BITS_TIMES_TERMS;
        if is_short || shorter_bits > self.most_points / 2 * COEFFICIENT_BITS {
            return Ok(left.plain_product(right));
        }

        let (rows, columns) = (Factor::rows_of(left), Factor::columns_of(right));
        let mut entries = Vec::new();
        if rows.length >= columns.length {
            entries.extend(
                self.arch
                    .dispatch(InnerProducts { multiplier: self, long: &rows, short: &columns })?
                    .into_iter()
                    .flatten(),
            );
        } else {
            let mut transpose = self.arch.dispatch(InnerProducts { multiplier: self, long: &columns, short: &rows })?;
            for i in 0..left.rows() {
                for column in &mut transpose {
                    entries.push(std::mem::take(&mut column[i]));
                }
            }
        }
        Ok(Matrix { columns: right.columns, entries })
    }

    /// For each line of `long`, its inner product with each line of `short`.
    fn inner_products(&self, ring: Ring<impl Simd>, long: &Factor, short: &Factor) -> Result<Vec<Vec<Integer>>> {
        assert!(short.lines[0].len() * short.length <= MOST_PRODUCTS_IN_A_SUM);
        let n = self.cheapest_size(long, short);
        let transformed = self.transform(ring, short, n)?;

        // The product of a slice and an entry of `short` has at most n coefficients, so none wraps round.
        let slice_length = n + 1 - short.length;
        let mut slices = Vec::new();
        for line in &long.lines {
            for first in (0..long.length).step_by(slice_length) {
                slices.push(Slice { line, first, count: slice_length.min(long.length - first) });
            }
        }
        let jobs = slices.par_iter().with_min_len(POINTS_IN_A_JOB.div_ceil(n * long.lines[0].len()));
        let parts: Vec<Vec<Integer>> =
            jobs.map(|slice| self.times_slice(ring, slice, &transformed)).collect::<Result<_>>()?;
        self.give_back(transformed.values);

        let mut lines: Vec<Vec<Integer>> = Vec::new();
        for (slice, part) in slices.iter().zip(parts) {
            match lines.last_mut() {
                Some(sums) if slice.first > 0 => {
                    for (sum, term) in sums.iter_mut().zip(part) {
                        *sum += term << (slice.first * COEFFICIENT_BITS);
                    }
                }
                _ => lines.push(part),
            }
        }
        Ok(lines)
    }

    /// The number of points for which the transforms have the fewest points in all.
    fn cheapest_size(&self, long: &Factor, short: &Factor) -> usize {
        let terms = short.lines[0].len();
        let points_in_all = |n: usize| {
            let slices = long.lines.len() * long.length.div_ceil(n + 1 - short.length);
            n * (short.lines.len() * terms + slices * (terms + short.lines.len()))
        };
        let mut n = (short.length + 1).next_power_of_two();
        let mut best = n;
        while n < self.most_points.min(long.length + short.length) {
            n *= 2;
            if points_in_all(n) < points_in_all(best) {
                best = n;
            }
        }
        best
    }

    /// The values are at most q in size, and carry the factor that [`Digits::write`] needs.
    fn transform(&self, ring: Ring<impl Simd>, short: &Factor, n: usize) -> Result<Transformed> {
        let entries = short.lines.concat();
        let scale = self.digits.scale(n);
        let mut values = self.buffer(entries.len() * n);
        let jobs = values.par_chunks_mut(n).zip(entries).with_min_len(POINTS_IN_A_JOB.div_ceil(n));
        jobs.try_for_each(|(points, entry)| {
            self.evaluate(ring, entry, 0, short.length, points);
            ring.run(
                #[inline(always)]
                |ring| {
                    for value in points {
                        *value = ring.mul(*value, scale);
                    }
                },
            );
            self.monitor.proceed()
        })?;
        Ok(Transformed { values, n, lines: short.lines.len(), length: short.length })
    }

    /// The inner product of a slice with each line.
    fn times_slice(&self, ring: Ring<impl Simd>, slice: &Slice, short: &Transformed) -> Result<Vec<Integer>> {
        let n = short.n;
        let terms = slice.line.len();
        let mut buffer = self.buffer((terms + short.lines) * n);
        let (values, sums) = buffer[..(terms + short.lines) * n].split_at_mut(terms * n);
        for (points, entry) in values.chunks_mut(n).zip(slice.line) {
            self.evaluate(ring, entry, slice.first, slice.count, points);
            self.monitor.proceed()?;
        }
        ring.run(
            #[inline(always)]
            |ring| multiply_at_each_point(ring, values, &short.values, sums, n),
        );
        let mut products = Vec::with_capacity(short.lines);
        for points in sums.chunks_mut(n) {
            products.push(self.interpolate(ring, points, slice.count + short.length - 1));
            self.monitor.proceed()?;
        }
        self.give_back(buffer);
        Ok(products)
    }

    fn evaluate(&self, ring: Ring<impl Simd>, entry: &Integer, first: usize, count: usize, points: &mut [Residues]) {
        ring.run(
            #[inline(always)]
            |ring| self.digits.read(ring, entry, first, count, points),
        );
        ring.run(
            #[inline(always)]
            |ring| self.roots.forward(ring, points),
        );
    }

    /// The integer whose polynomial has these values, and `count` coefficients.
    fn interpolate(&self, ring: Ring<impl Simd>, points: &mut [Residues], count: usize) -> Integer {
        ring.run(
            #[inline(always)]
            |ring| self.roots.backward(ring, points),
        );
        ring.run(
            #[inline(always)]
            |ring| self.digits.write(ring, &mut points[..count]),
        )
    }

    /// At least so many points, and fewer than twice as many, with any contents.
    fn buffer(&self, points: usize) -> Vec<Residues> {
        let mut spare = self.spare_buffers.lock().expect("no thread panics");
        if let Some(index) = spare.iter().rposition(|buffer| (points..2 * points).contains(&buffer.len())) {
            return spare.swap_remove(index);
        }
        drop(spare);
        vec![Residues::ZERO; points]
    }

    fn give_back(&self, buffer: Vec<Residues>) {
        self.spare_buffers.lock().expect("no thread panics").push(buffer);
    }
}

/// sums[j] = Σₖ row[k]·lines[j][k], reduced, where each entry is n points.
#[inline(always)]
fn multiply_at_each_point(
    ring: Ring<impl Simd>,
    row: &[Residues],
    lines: &[Residues],
    sums: &mut [Residues],
    n: usize,
) {
    let terms = row.len() / n;
    let tile = n.min(POINTS_IN_A_TILE);
    for start in (0..n).step_by(tile) {
        for j in 0..sums.len() / n {
            let sum = &mut sums[j * n + start..][..tile];
            sum.fill(Residues::ZERO);
            for k in 0..terms {
                let a = &row[k * n + start..][..tile];
                let b = &lines[(j * terms + k) * n + start..][..tile];
                for t in 0..tile {
                    sum[t] = ring.add(sum[t], ring.mul(a[t], b[t]));
                }
                if k + 1 == terms || (k + 1) % TERMS_IN_A_SUM == 0 {
                    for value in sum.iter_mut() {
                        *value = ring.reduce(*value);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With `is_extreme`, every digit is as large as it can be.
    fn matrix(rng: &mut fastrand::Rng, rows: usize, columns: usize, bits: usize, is_extreme: bool) -> Matrix {
        let mut entries = Vec::new();
        for _ in 0..rows * columns {
            let bytes: Vec<u8> = (0..bits / 8).map(|_| rng.u8(..)).collect();
            let random = Integer::from_digits(&bytes, rug::integer::Order::Lsf) * rng.i32(-1..=1);
            entries.push(if is_extreme { (Integer::from(1) << bits) - 1 } else { random });
        }
        Matrix { columns, entries }
    }

    fn instruction_sets() -> Vec<Arch> {
        let mut sets = vec![Arch::new(), Arch::Scalar];
        #[cfg(target_arch = "x86_64")]
        sets.extend(pulp::x86::V3::try_new().map(Arch::V3));
        sets
    }

    #[test]
    fn products_are_those_of_the_definition_with_every_set_of_instructions() {
        let monitor = Monitor::default();
        let mut rng = fastrand::Rng::with_seed(7);
        let shapes = [
            (1, 1, 1, 180 * 1024, 180 * 1024),
            (2, 1, 1, 180 * 512 + 1, 180 * 512),
            (3, 3, 3, 1440, 1440),
            (2, 5, 5, 3000, 40_000),
            (2, 5, 5, 40_000, 3000),
            (2, 45, 2, 180, 180),
            (2, 30, 2, 360, 700),
        ];
        for arch in instruction_sets() {
            let multiplier = Multiplier { arch, ..Multiplier::new(200_000, &monitor) };
            for (rows, terms, columns, left_bits, right_bits) in shapes {
                for is_extreme in [false, true] {
                    let left = matrix(&mut rng, rows, terms, left_bits, is_extreme);
                    let right = matrix(&mut rng, terms, columns, right_bits, is_extreme);
                    assert!(multiplier.product(&left, &right).unwrap() == left.plain_product(&right));
                }
            }
        }
    }
}
