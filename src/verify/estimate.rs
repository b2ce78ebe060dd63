//! How long the check of a whole certificate will take. It proves nothing.

use super::{
    budget::NANOSECONDS,
    cost::Run,
    denominator::usual_bits,
    strength::{Accuracy, Strength},
};
use crate::{
    Result,
    arith::{Magnitude, Precision},
    certificate::{Record, Subject},
};

/// About how long a check takes on one core.
pub fn estimated_seconds(record: &Record, subject: &Subject, strength: Strength) -> Result<f64> {
    let cover = subject.curve.cover();
    let tolerance = Magnitude::power_of_two(-Accuracy::new(record, strength)?.bits);
    let degree = 2 * record.support.divisors.iter().map(|divisor| divisor.u.len().saturating_sub(1)).max().unwrap_or(0);
    let cost = |run: &Run, guard_bits| run.cost_of_starting(degree, guard_bits) + run.cost(guard_bits);

    let mut for_one_pair = 0.0;
    for place in record.finite_places.iter().filter(|place| place.p > 1) {
        let for_exactness = Magnitude::power_of_two(-usual_bits(cover.genus, &place.p));
        let run = Run::finite(cover, &place.p, &tolerance.max(&for_exactness));
        // Each product is reduced by the field's polynomial.
        for_one_pair += cost(&run, run.first_guard_bits + Precision::from(cover.field.bits()));
    }
    let run = Run::infinite(cover, 1, &tolerance);
    for_one_pair += cover.field.degree() as f64 * cost(&run, run.first_guard_bits);
    Ok(for_one_pair * record.primes.elsewhere.len() as f64 / NANOSECONDS)
}
