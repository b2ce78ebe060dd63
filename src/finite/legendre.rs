//! The sum of the Legendre symbols (f(x)/p) over x in F_p, for an odd prime p below 2³¹.
//!
//! The symbols come from a table of the squares. The values of f come from finite differences: with
//! Δf(x) = f(x + h) − f(x), the step from x to x + h adds Δᵏ⁺¹f to Δᵏf for each k, and multiplies
//! nothing. Here h is `LANES`, and the h progressions x, x + h, … run side by side, in the widest vector
//! registers that the processor turns out to have.

use pulp::{Arch, Simd, WithSimd};

use super::count_meter::{CountMeter, stretches};
use crate::{Result, monitor::Monitor};

/// The number of progressions: enough to fill several vector registers.
const LANES: usize = 64;

/// A residue modulo p for each progression.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([u32; LANES]);

/// Σ (f(x)/p), where f has these ascending coefficients, each below p.
pub fn legendre_sum(f: &[u32], p: u32, monitor: &Monitor) -> Result<i64> {
    // The table takes (p + 1)/2 steps to fill, and the sum takes p.
    let meter = CountMeter::begin(monitor, p, u64::from(p) + u64::from(p / 2 + 1));
    Arch::new().dispatch(Sum { f, p, meter })
}

/// As [`legendre_sum`], for a caller that reports the progress of many sums as a whole.
pub fn silent_legendre_sum(f: &[u32], p: u32, monitor: &Monitor) -> Result<i64> {
    Arch::new().dispatch(Sum { f, p, meter: CountMeter::Silent(monitor) })
}

/// A sum to be made. `pulp` compiles it for each kind of vector, with all that is inlined into it.
struct Sum<'a> {
    f: &'a [u32],
    p: u32,
    meter: CountMeter<'a>,
}

impl WithSimd for Sum<'_> {
    type Output = Result<i64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Result<i64> {
        let Self { f, p, meter } = self;
        let squares = Squares::new(simd, p, &meter)?;
        let mut values = Values::new(simd, f, p);
        let mut sum = 0;
        for stretch in stretches(p) {
            for _ in 0..stretch.len() / LANES {
                sum += squares.sum_of_symbols(&values.next_round());
            }
            // Only the last stretch has a remainder.
            let remainder = stretch.len() % LANES;
            if remainder > 0 {
                sum += squares.sum_of_symbols(&values.next_round()[..remainder]);
            }
            meter.advance(stretch.len())?;
        }
        Ok(sum)
    }
}

/// One bit for each residue, set at the squares other than 0. Bytes would leave the cache eight times sooner.
struct Squares {
    words: Vec<u32>,
}

impl Squares {
    #[inline(always)]
    fn new(simd: impl Simd, p: u32, meter: &CountMeter) -> Result<Self> {
        let mut words = vec![0; p.div_ceil(u32::BITS) as usize];
        let mut squares = Values::new(simd, &[0, 0, 1], p);
        // The squares of 0, …, (p − 1)/2. The last round goes further, and only repeats some.
        for stretch in stretches(p / 2 + 1) {
            for _ in 0..stretch.len().div_ceil(LANES) {
                for square in squares.next_round() {
                    words[(square / u32::BITS) as usize] |= 1 << (square % u32::BITS);
                }
            }
            meter.advance(stretch.len())?;
        }
        words[0] &= !1;
        Ok(Self { words })
    }

    #[inline(always)]
    fn sum_of_symbols(&self, values: &[u32]) -> i64 {
        // No index passes the last. Saying so lets the compiler look up a whole vector at once.
        let words = self.words.as_slice();
        let Some(last) = words.len().checked_sub(1) else { return 0 };
        let mut squares = 0;
        let mut units = 0;
        for value in values {
            let word = words[last.min((value / u32::BITS) as usize)];
            squares += (word >> (value % u32::BITS)) & 1;
            units += u32::from(*value != 0);
        }
        let non_squares = units - squares;
        i64::from(squares) - i64::from(non_squares)
    }
}

/// The values of a polynomial modulo p, at h consecutive numbers at a time.
struct Values<S> {
    simd: S,
    p: u32,
    /// Entry k holds Δᵏf at each of the h numbers, for k up to the degree.
    differences: Vec<Lanes>,
}

impl<S: Simd> Values<S> {
    /// At 0, 1, …, h − 1.
    #[inline(always)]
    fn new(simd: S, f: &[u32], p: u32) -> Self {
        // Entry k starts as the values at x + kh. They too come from differences, with a step of 1.
        let terms = f.len().max(1);
        let mut unit_differences: Vec<u32> = (0..terms as u32).map(|x| evaluate(f, x, p)).collect();
        take_differences(&mut unit_differences, |a, b| add_mod(a, p - b, p));
        let mut differences = vec![Lanes([0; LANES]); terms];
        for lanes in &mut differences {
            for value in &mut lanes.0 {
                *value = unit_differences[0];
                for k in 1..terms {
                    unit_differences[k - 1] = add_mod(unit_differences[k - 1], unit_differences[k], p);
                }
            }
        }
        take_differences(&mut differences, |a, b| Lanes(std::array::from_fn(|i| add_mod(a.0[i], p - b.0[i], p))));
        Self { simd, p, differences }
    }

    /// The next h values. It moves each progression on: Δᵏf(x + h) = Δᵏf(x) + Δᵏ⁺¹f(x).
    #[inline(always)]
    fn next_round(&mut self) -> [u32; LANES] {
        let values = self.differences[0].0;
        let simd = self.simd;
        let p = simd.splat_u32s(self.p);
        for k in 1..self.differences.len() {
            let (lower, higher) = self.differences.split_at_mut(k);
            let lower = S::as_mut_simd_u32s(&mut lower[k - 1].0).0;
            let higher = S::as_simd_u32s(&higher[0].0).0;
            for (a, b) in lower.iter_mut().zip(higher) {
                // As in `add_mod`.
                let sum = simd.add_u32s(*a, *b);
                *a = simd.min_u32s(sum, simd.sub_u32s(sum, p));
            }
        }
        values
    }
}

/// From the values at 0, 1, 2, … to the differences of orders 0, 1, 2, … at 0.
#[inline(always)]
fn take_differences<T: Copy>(table: &mut [T], subtract: impl Fn(T, T) -> T) {
    for order in 1..table.len() {
        for k in (order..table.len()).rev() {
            table[k] = subtract(table[k], table[k - 1]);
        }
    }
}

/// a + b modulo p, for a + b < 2p. If a + b < p, the subtraction wraps round to a larger number.
#[inline(always)]
fn add_mod(a: u32, b: u32, p: u32) -> u32 {
    let sum = a + b;
    sum.min(sum.wrapping_sub(p))
}

/// f(x) modulo p, by Horner's rule.
fn evaluate(f: &[u32], x: u32, p: u32) -> u32 {
    let mut value = 0;
    for coefficient in f.iter().rev() {
        value = (value * u64::from(x) + u64::from(*coefficient)) % u64::from(p);
    }
    value as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sum for a quadratic with distinct roots is minus the symbol of its leading coefficient. The
    /// largest p needs several stretches of every loop.
    #[test]
    fn a_quadratic_has_the_sum_that_jacobsthal_gives() {
        for p in [7, 191, 199, 2_500_051] {
            assert_eq!(p % 4, 3, "−1 is not a square");
            assert_eq!(legendre_sum(&[1, 1, 1], p, &Monitor::default()), Ok(-1));
            assert_eq!(legendre_sum(&[1, 0, p - 1], p, &Monitor::default()), Ok(1));
        }
    }

    /// The primes lie on both sides of a round and of a stretch.
    #[test]
    fn the_sum_is_that_of_the_symbols_with_and_without_vectors() {
        let mut rng = fastrand::Rng::with_seed(1);
        let monitor = Monitor::default();
        for p in [3, 5, 61, 67, 127, 65_537, 131_101] {
            for terms in [0, 1, 2, 4, 9, 30] {
                let f: Vec<u32> = (0..terms).map(|_| rng.u32(..p)).collect();
                let symbol = |x| i64::from(rug::Integer::from(evaluate(&f, x, p)).legendre(&p.into()));
                let expected = Ok((0..p).map(symbol).sum());
                assert_eq!(legendre_sum(&f, p, &monitor), expected);
                assert_eq!(Arch::Scalar.dispatch(Sum { f: &f, p, meter: CountMeter::Silent(&monitor) }), expected);
            }
        }
    }
}
