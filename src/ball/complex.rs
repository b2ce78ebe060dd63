//! Complex results, as rectangles.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::real::Ball;
use crate::arith::Complex;

/// A complex number, as a ball for each part.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ComplexBall {
    /// The real part.
    pub re: Ball,
    /// The imaginary part.
    pub im: Ball,
}

impl ComplexBall {
    pub(crate) fn enclosing(z: &Complex, digits: u32) -> Self {
        Self { re: Ball::enclosing(z.re(), digits), im: Ball::enclosing(z.im(), digits) }
    }

    pub(crate) fn to_complex(&self) -> Complex {
        Complex::new(&self.re.to_real(), &self.im.to_real())
    }
}

impl fmt::Display for ComplexBall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}) + ({})*i", self.re, self.im)
    }
}
