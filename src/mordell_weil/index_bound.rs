//! A bound for the index of a subgroup in its saturation.
//!
//! The saturation of a subgroup of rank r, regulator R and index n has the regulator R/n². By Minkowski's
//! second theorem, the product of its successive minima is at most γ_rʳ·R/n². If they are at least μᵢ, then
//!
//! n ≤ √(R·γ_rʳ/Π μᵢ).

use rug::Rational;

use crate::arith::{Precision, Real};

const PREC: Precision = 64;

/// γ_rʳ for Hermite's constant, from r = 1 to 8, as a numerator and a denominator.
const HERMITE_POWERS: [[u32; 2]; 8] = [[1, 1], [4, 3], [2, 1], [4, 1], [8, 1], [64, 3], [64, 1], [256, 1]];

/// An upper bound for γ_rʳ.
fn hermite_power(rank: usize) -> Real {
    if let Some([numerator, denominator]) = HERMITE_POWERS.get(rank - 1) {
        return Real::from_rational(&(*numerator, *denominator).into(), PREC);
    }
    // Blichfeldt: γ_rʳ ≤ (2/π)ʳ·Γ(2 + r/2)²
    let gamma = Real::from_i64(4 + rank as i64).half().gamma(PREC);
    let power = Real::pi(PREC).half().inverse(PREC).pow(&Real::from_i64(rank as i64), PREC);
    power.mul(&gamma.mul(&gamma, PREC), PREC)
}

/// An integer that the index does not exceed, from one positive μᵢ for each generator. It stops at 2³² − 1,
/// which no list of primes reaches.
pub fn index_bound(regulator: &Real, minima: &[Rational]) -> u32 {
    let product = Real::from_rational(&minima.iter().product(), PREC);
    let square = regulator.mul(&hermite_power(minima.len()), PREC).div(&product, PREC);
    // An integer below the bound for n² is below its nearest integer too.
    let bound = Real::from_magnitude(&square.magnitude()).rounded();
    bound.and_then(|square| square.sqrt().to_u32()).unwrap_or(u32::MAX)
}
