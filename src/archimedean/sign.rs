//! Signs that balls prove.
//!
//! A sign needs few correct bits, so it is first tried with few. Those few must still grow with the
//! working precision, or no retry could settle a sign that they leave open.

use super::attempt::{Attempt, Failure::Undecided};
use crate::arith::{Complex, Precision, Real};

/// One machine word, below which Arb is no faster.
const LEAST_DECIDING_BITS: Precision = 64;
/// Signs get the working precision over this, which makes their cost negligible.
const DECIDING_DIVISOR: Precision = 8;

/// The precision for numbers that serve only to decide a sign. It is unbounded as `prec` grows.
pub fn deciding_precision(prec: Precision) -> Precision {
    (prec / DECIDING_DIVISOR).max(LEAST_DECIDING_BITS)
}

/// +1 or −1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    Plus,
    Minus,
}

impl Sign {
    /// The sign of every point of the ball.
    pub fn of(x: &Real) -> Attempt<Self> {
        if x.is_positive() {
            Ok(Self::Plus)
        } else if x.is_negative() {
            Ok(Self::Minus)
        } else {
            Err(Undecided)
        }
    }

    /// The sign s with a = s·b, for two numbers that are known to be equal up to sign.
    pub fn relating(a: &Complex, b: &Complex, prec: Precision) -> Attempt<Self> {
        // a·b̄ = s·|b|²
        Self::of(a.mul(&b.conj(), prec).re())
    }

    /// The product with z.
    pub fn times(self, z: &Complex) -> Complex {
        match self {
            Self::Plus => z.clone(),
            Self::Minus => z.neg(),
        }
    }
}
