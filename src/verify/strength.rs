//! How much of a certificate to prove, and the precision that this takes.

use std::f64::consts::LOG10_2;

use crate::{
    Ball, Result,
    arith::{Precision, Real, bits_for_digits},
    certificate::Record,
    error::ensure,
};

/// The true value is in the middle quarter of a recorded term, so a quarter of its radius will fit.
const QUARTER_BITS: f64 = 2.0;
/// A weaker check proves each term to this many more bits than its digits, since the terms add up.
const WEAKER_GUARD_BITS: Precision = 8;
/// Bits that make the rounding of sums and logarithms negligible.
const SUM_GUARD_BITS: Precision = 128;

/// What the caller asks for.
#[derive(Clone, Copy, PartialEq)]
pub enum Strength {
    Full,
    /// No more than this many digits.
    Digits(u32),
}

/// How a recorded ball is compared with one that is proved.
#[derive(Clone, Copy, PartialEq)]
pub enum Standard {
    /// The proved ball lies inside, so the recorded one is true.
    Containment,
    /// The two meet, so the recorded one is not refuted.
    Overlap,
}

impl Standard {
    pub fn holds(self, recorded: &Ball, proved: &Real) -> bool {
        match self {
            Self::Containment => recorded.encloses(proved),
            Self::Overlap => recorded.to_real().overlaps(proved),
        }
    }
}

pub struct Accuracy {
    /// Each local term is proved to within 2^−`bits`.
    pub bits: Precision,
    /// The precision of the sums of terms.
    pub prec: Precision,
    pub standard: Standard,
}

/// The binary logarithm of the least radius of a term at an infinite place, or 0 if that is less.
fn log_least_radius(record: &Record) -> f64 {
    let terms = record.infinite_places.iter().flat_map(|place| &place.terms);
    terms.map(|ball| ball.radius_bound().log2()).fold(0.0, f64::min)
}

/// About how many digits a full check proves.
pub fn claimed_digits(record: &Record) -> u32 {
    (-log_least_radius(record) * LOG10_2) as u32
}

impl Accuracy {
    pub fn new(record: &Record, strength: Strength) -> Result<Self> {
        let log_radius = log_least_radius(record);
        ensure(log_radius.is_finite(), "a term at an infinite place has radius 0")?;
        let claimed_bits = (QUARTER_BITS - log_radius).ceil() as Precision;

        let multiplicities = record.support.multiplicities.iter().flatten();
        let multiplicity_bits = multiplicities.map(|n| n.significant_bits()).max().unwrap_or(0);
        let prec = claimed_bits + SUM_GUARD_BITS + Precision::from(multiplicity_bits);

        if let Strength::Digits(digits) = strength {
            let bits = bits_for_digits(digits) + WEAKER_GUARD_BITS;
            if bits < claimed_bits {
                return Ok(Self { bits, prec, standard: Standard::Overlap });
            }
        }
        Ok(Self { bits: claimed_bits, prec, standard: Standard::Containment })
    }
}
