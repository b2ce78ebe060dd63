//! Working precisions. A precision is only a goal: what is promised is the radius of a ball.

/// A working precision, in bits.
pub type Precision = i64;

/// The precision of bounds and other quantities that need only be roughly right.
pub const ROUGH: Precision = 53;

/// Enough bits for a radius of 10^−`digits`.
pub fn bits_for_digits(digits: u32) -> Precision {
    (f64::from(digits) * std::f64::consts::LOG2_10).ceil() as Precision
}
