//! The sum of the Legendre symbols (f(x)/p) over x in F_p, for an odd prime p below 2³¹.
//!
//! The symbols come from a table of the squares. The values of f come from finite differences: with
//! Δf(x) = f(x + h) − f(x), the step from x to x + h adds Δᵏ⁺¹f to Δᵏf for each k, and multiplies
//! nothing. Here h is `LANES`, and the h progressions x, x + h, … run side by side, so that the
//! processor adds many of them in one instruction.

use super::count_meter::{CountMeter, stretches};
use crate::{Result, monitor::Monitor};

/// The number of progressions: enough to fill several vector registers.
const LANES: usize = 32;

/// A round is one step of every progression. The symbols are looked up after this many rounds, so
/// that the additions in between stay in vector registers.
const ROUNDS_PER_BLOCK: usize = 16;

/// A residue modulo p for each progression.
type Lanes = [u32; LANES];

/// Σ (f(x)/p), where f has these ascending coefficients, each below p.
pub fn legendre_sum(f: &[u32], p: u32, monitor: &Monitor) -> Result<i64> {
    // The table takes p steps to clear and (p − 1)/2 to fill, and the sum takes p.
    let meter = CountMeter::begin(monitor, p, 2 * u64::from(p) + u64::from(p / 2));
    let symbols = symbol_table(p, &meter)?;

    // Starting the differences takes this many values of f, so they pay only if p is well above it.
    let starting_values = LANES * f.len();
    let rounds = if p as usize > 2 * starting_values { p / LANES as u32 } else { 0 };
    let mut sum = 0;
    if rounds > 0 {
        let mut differences = starting_differences(f, p);
        for stretch in stretches(rounds) {
            sum += sum_over_rounds(&mut differences, stretch.len(), &symbols, p);
            meter.advance(stretch.len() * LANES)?;
        }
    }

    let remaining = rounds * LANES as u32..p;
    for x in remaining.clone() {
        sum += i64::from(symbols[evaluate(f, x, p) as usize]);
    }
    meter.advance(remaining.len())?;
    Ok(sum)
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

/// The symbol (a/p) for each a below p.
fn symbol_table(p: u32, meter: &CountMeter) -> Result<Vec<i8>> {
    let mut symbols = Vec::with_capacity(p as usize);
    for stretch in stretches(p) {
        symbols.resize(stretch.end as usize, -1);
        meter.advance(stretch.len())?;
    }
    symbols[0] = 0;

    let mut square = 0;
    for stretch in stretches(p / 2) {
        meter.advance(stretch.len())?;
        for r in stretch {
            // (r + 1)² = r² + (2r + 1)
            square = add_mod(square, 2 * r + 1, p);
            symbols[square as usize] = 1;
        }
    }
    Ok(symbols)
}

/// Entry k holds Δᵏf at x = 0, 1, …, `LANES` − 1, for k up to the degree.
fn starting_differences(f: &[u32], p: u32) -> Vec<Lanes> {
    // Entry k starts as the values at x + kh.
    let mut differences = vec![[0; LANES]; f.len()];
    for (x, value) in differences.as_flattened_mut().iter_mut().enumerate() {
        *value = evaluate(f, x as u32, p);
    }
    for order in 1..f.len() {
        for k in (order..f.len()).rev() {
            let previous = differences[k - 1];
            for lane in 0..LANES {
                differences[k][lane] = add_mod(differences[k][lane], p - previous[lane], p);
            }
        }
    }
    differences
}

/// The sum of the symbols over the next `rounds` rounds.
fn sum_over_rounds(differences: &mut [Lanes], rounds: usize, symbols: &[i8], p: u32) -> i64 {
    let mut sum = 0;
    let mut block = [[0; LANES]; ROUNDS_PER_BLOCK];
    for start in (0..rounds).step_by(ROUNDS_PER_BLOCK) {
        let filled = &mut block[..ROUNDS_PER_BLOCK.min(rounds - start)];
        for values in filled.iter_mut() {
            *values = differences[0];
            step(differences, p);
        }
        let block_sum: i32 = filled.as_flattened().iter().map(|value| i32::from(symbols[*value as usize])).sum();
        sum += i64::from(block_sum);
    }
    sum
}

/// Moves each progression from x to x + h: Δᵏf(x + h) = Δᵏf(x) + Δᵏ⁺¹f(x).
#[inline(always)]
fn step(differences: &mut [Lanes], p: u32) {
    let mut lower = differences[0];
    for k in 1..differences.len() {
        let higher = differences[k];
        for lane in 0..LANES {
            lower[lane] = add_mod(lower[lane], higher[lane], p);
        }
        differences[k - 1] = lower;
        lower = higher;
    }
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
}
