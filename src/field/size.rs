//! The limits on the size of a polynomial, which `docs/limits.md` lists.

use super::{element::Element, poly::Poly};
use crate::{
    Error, Result,
    limits::{MAX_COEFFICIENT_BITS, MAX_DEGREE, MAX_POLYNOMIAL_SIZE},
};

impl Poly {
    /// The size of the largest integer in any coefficient.
    pub fn bits(&self) -> u32 {
        self.coefficients().iter().map(Element::bits).max().unwrap_or(0)
    }

    /// Refuses a polynomial that is past the limits on input.
    pub fn check_size(&self) -> Result<()> {
        Self::check_dimensions(self.degree() as u64, self.bits().into())
    }

    /// As [`Self::check_size`], for a polynomial that has not been computed yet.
    pub fn check_dimensions(degree: u64, bits: u64) -> Result<()> {
        if degree > MAX_DEGREE as u64 {
            Err(Error::limit(format!("a degree is past the limit of {MAX_DEGREE}")))
        } else if bits > u64::from(MAX_COEFFICIENT_BITS) {
            Err(Error::limit(format!("a number is past the limit of {MAX_COEFFICIENT_BITS} bits")))
        } else if degree * degree * bits > MAX_POLYNOMIAL_SIZE {
            Err(Error::limit(format!(
                "a polynomial's degree squared times its bits is past the limit of {MAX_POLYNOMIAL_SIZE}"
            )))
        } else {
            Ok(())
        }
    }
}
