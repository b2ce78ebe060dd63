//! Computations that are repeated with more bits until their balls are narrow enough.
//!
//! An attempt works at a goal plus some guard bits. It gives a proved result or none, so the rule
//! for raising the guard affects only the time.

use crate::{
    arith::Precision,
    error::{Error, ErrorKind, Result},
    limits::MAX_GUARD_BITS,
};

/// Bits added beyond a known shortfall, since radii do not shrink exactly as the precision grows.
const SPARE_BITS: Precision = 6;
/// A known shortfall also adds the guard over this, so that many small shortfalls cannot creep.
const GROWTH_DIVISOR: Precision = 8;
/// Bits added after doubling the guard, when nothing tells how many are missing.
const BLIND_BITS: Precision = 64;
/// A shortfall beyond this comes from a ball that has blown up, and is no estimate.
const LARGEST_SHORTFALL: f64 = 1e9;

/// Why one attempt at a fixed precision gave no answer.
#[derive(Debug)]
pub enum Failure {
    /// A ball was too wide to decide something.
    Undecided,
    /// The result was too wide by this many bits.
    ShortBy(Precision),
    /// More precision would not help.
    Fatal(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

/// The outcome of a computation at one precision.
pub type Attempt<T> = std::result::Result<T, Failure>;

/// Asks for more precision unless `excess`, the binary logarithm of a radius over its goal, is negative.
pub fn require_radius(excess: f64) -> Attempt<()> {
    if excess < 0.0 {
        Ok(())
    } else if excess < LARGEST_SHORTFALL {
        Err(Failure::ShortBy(excess.ceil() as Precision))
    } else {
        // An excess that is not a number also ends here.
        Err(Failure::Undecided)
    }
}

/// Repeats an attempt with more guard bits above `goal` until it succeeds.
pub fn with_rising_precision<T>(
    goal: Precision,
    mut guard: Precision,
    mut attempt: impl FnMut(Precision) -> Attempt<T>,
) -> Result<T> {
    while guard <= MAX_GUARD_BITS + goal {
        match attempt(goal + guard) {
            Ok(result) => return Ok(result),
            Err(Failure::Fatal(error)) => return Err(error),
            Err(Failure::ShortBy(shortfall)) => guard += shortfall + SPARE_BITS + guard / GROWTH_DIVISOR,
            Err(Failure::Undecided) => guard = 2 * guard + BLIND_BITS,
        }
    }
    Err(Error::new(ErrorKind::Precision, format!("the radius was not reached with {MAX_GUARD_BITS} guard bits")))
}
