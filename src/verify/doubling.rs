//! The local height by repeated doubling.
//!
//! A round takes Dₙ₋₁ to a reduced Dₙ in the class of ±m·Dₙ₋₁, and the two rules give the difference
//! rₙ = m²λ(Dₙ₋₁) − λ(Dₙ). So λ(D₀) = Σ rᵢ/m²ⁱ + λ(Dₙ)/m²ⁿ, and a crude bound for λ(Dₙ) is enough.

use rug::Integer;

use super::{
    local_field::LocalField,
    recentre::recentre,
    rules::{Divisor, LocalCurve, Step},
    tail,
};
use crate::{
    arith::{Magnitude, Real},
    monitor::Monitor,
};

/// The crude bound is usually below 2 to this power.
const TAIL_BITS: f64 = 6.0;
/// The fewest bits that the rounds should gain.
const LEAST_GAIN: f64 = 8.0;
/// If this many further rounds do not meet the tolerance, the balls are too wide.
const SPARE_ROUNDS: usize = 30;

/// A ball was too wide, in this round, to divide by or to meet the tolerance.
#[derive(Debug)]
pub struct TooWide {
    pub round: usize,
}

/// The multiplier m above a prime. Above 2, doubling would converge to the origin.
pub fn multiplier_above(p: &Integer) -> usize {
    if *p == 2 { 3 } else { 2 }
}

/// About how many rounds a tolerance takes.
pub fn rounds(multiplier: usize, tolerance: &Magnitude) -> usize {
    let bits = (TAIL_BITS - tolerance.log2()).max(LEAST_GAIN);
    let bits_in_a_round = 2.0 * (multiplier as f64).log2();
    (bits / bits_in_a_round) as usize
}

/// Small abscissae in turn, to choose members of pencils. Any would do.
fn pencil_abscissa(round: usize) -> i64 {
    7 + (5 * round as i64) % 11
}

pub struct Doubling<'a> {
    pub multiplier: usize,
    pub tolerance: &'a Magnitude,
    pub monitor: &'a Monitor,
}

impl Doubling<'_> {
    /// λ(D), with a radius of at most the tolerance.
    pub fn height<K: LocalField>(&self, curve: &LocalCurve<K>, mut divisor: Divisor<K>) -> Result<Real, TooWide> {
        let prec = curve.prec;
        let least_rounds = rounds(self.multiplier, self.tolerance);
        let mut sum = Real::zero();
        let mut weight = Real::from_i64(1);
        for round in 0..least_rounds + SPARE_ROUNDS {
            if self.monitor.is_cancelled() {
                break;
            }
            let step = self.round(curve, &divisor, round).ok_or(TooWide { round })?;
            weight = weight.div_i64(self.multiplier.pow(2) as i64, prec);
            sum = sum.add(&step.height_difference.mul(&weight, prec), prec);
            divisor = recentre(curve, &step.divisor).unwrap_or(step.divisor);
            if round < least_rounds {
                continue;
            }
            let crude = tail::enclosure(curve, &divisor).ok_or(TooWide { round })?;
            let height = sum.add(&crude.mul(&weight, prec), prec);
            if height.radius().at_most(self.tolerance) {
                return Ok(height);
            }
        }
        Err(TooWide { round: least_rounds })
    }

    /// A divisor D′ of degree at most g + 1 in the class of ±mD, with the difference m²λ(D) − λ(D′).
    fn round<K: LocalField>(&self, curve: &LocalCurve<K>, divisor: &Divisor<K>, round: usize) -> Option<Step<K>> {
        let Step { mut divisor, mut height_difference } = curve.multiple(divisor, self.multiplier)?;
        if 2 * divisor.degree() > curve.degree() {
            let reduced = curve.reduce(&divisor)?;
            divisor = reduced.divisor;
            height_difference = height_difference.add(&reduced.height_difference, curve.prec);
        }
        if 2 * divisor.degree() == curve.degree() {
            // Degree g + 1 moves in a pencil, and left alone would drift to a degenerate member.
            divisor = curve.move_in_pencil(&divisor, &curve.k.integer(pencil_abscissa(round)))?;
        }
        Some(Step { divisor, height_difference })
    }
}
