//! Estimates of what doubling costs. They choose precisions and refuse work, and prove nothing.

use super::{
    budget::{NANOSECONDS, product_cost},
    doubling::{multiplier_above, rounds},
    strength::{Accuracy, Strength},
};
use crate::{
    Result,
    arith::{Magnitude, Precision},
    certificate::{Record, Subject},
    curve::Cover,
};

/// The tail bound is crude, so a run takes about this many rounds more than its tolerance implies.
const EXTRA_ROUNDS: usize = 10;
/// A round takes about this many products, times (g + 3)³.
const PRODUCTS_IN_A_ROUND: usize = 4;
/// At an infinite place a round loses about this many bits, times (g + 1)².
const BITS_LOST_IN_A_ROUND: f64 = 1.5;

/// The size of one run of doubling.
pub struct Run {
    pub rounds: usize,
    /// The precision of the first attempt.
    pub first_bits: Precision,
    products: usize,
}

impl Run {
    /// For a divisor of this degree, where a number of the completion has `width` coordinates.
    pub fn new(cover: &Cover, degree: usize, multiplier: usize, width: usize, tolerance: &Magnitude) -> Self {
        let g = cover.genus;
        let rounds = rounds(multiplier, tolerance) + EXTRA_ROUNDS;
        let products = PRODUCTS_IN_A_ROUND * (rounds * (g + 3).pow(3) + degree.pow(3)) * width * width;
        let for_the_curve = 64 * (g + 1) as Precision + 4 * Precision::from(cover.branch.bits());
        Self { rounds, first_bits: for_the_curve - 2 * tolerance.log2() as Precision, products }
    }

    pub fn cost(&self, bits: Precision) -> f64 {
        self.products as f64 * product_cost(bits as f64)
    }
}

/// About how long a check takes on one core.
pub fn estimated_seconds(record: &Record, subject: &Subject, strength: Strength) -> Result<f64> {
    let cover = subject.curve.cover();
    let tolerance = Magnitude::power_of_two(-Accuracy::new(record, strength)?.bits);
    let degree = 2 * record.support.divisors.iter().map(|divisor| divisor.u.len()).max().unwrap_or(0);

    let mut for_one_pair = 0.0;
    for place in &record.finite_places {
        let run = Run::new(cover, degree, multiplier_above(&place.p), cover.field.degree(), &tolerance);
        // Each product is reduced by the field's polynomial.
        for_one_pair += run.cost(run.first_bits + Precision::from(cover.field.bits()));
    }
    let run = Run::new(cover, degree, 2, 1, &tolerance);
    let lost_bits = BITS_LOST_IN_A_ROUND * (run.rounds * (cover.genus + 1).pow(2)) as f64;
    for_one_pair += cover.field.degree() as f64 * run.cost(run.first_bits + lost_bits as Precision);
    Ok(for_one_pair * record.primes.elsewhere.len() as f64 / NANOSECONDS)
}
