//! The corners of paths: exact dyadic points with as few bits as their purpose allows.

use rug::Integer;

use super::attempt::{Attempt, Failure::Undecided};
use crate::arith::{Complex, Precision, Real};

/// Precision enough to add any two nodes exactly; Arb only pays for the bits that occur.
pub const EXACT: Precision = 1 << 24;
/// The largest size of an exponent, far beyond any input and within [`EXACT`].
const LARGEST_EXPONENT: f64 = 1e7;

/// The point (re + i·im)·2^exponent, in lowest terms, so that equal points are equal nodes.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node {
    re: Integer,
    im: Integer,
    exponent: i64,
}

impl Node {
    /// A node within about 2^`log_tolerance` of `z`, which must be known that well.
    pub fn near(z: &Complex, log_tolerance: f64) -> Attempt<Self> {
        let is_meaningful = log_tolerance.abs() <= LARGEST_EXPONENT && z.radius().log2() < log_tolerance;
        if !is_meaningful {
            return Err(Undecided);
        }
        let exponent = log_tolerance.floor() as i64;
        let re = z.re().times_power_of_two(-exponent).rounded().ok_or(Undecided)?;
        let im = z.im().times_power_of_two(-exponent).rounded().ok_or(Undecided)?;
        let common_twos = Integer::from(&re | &im).find_one(0);
        Ok(match common_twos {
            Some(twos) => Self { re: re >> twos, im: im >> twos, exponent: exponent + i64::from(twos) },
            None => Self { re, im, exponent: 0 },
        })
    }

    /// The point, as an exact ball.
    pub fn point(&self) -> Complex {
        Complex::new(&Real::from_integer(&self.re), &Real::from_integer(&self.im)).times_power_of_two(self.exponent)
    }

    pub fn conj(&self) -> Self {
        Self { re: self.re.clone(), im: -self.im.clone(), exponent: self.exponent }
    }
}
