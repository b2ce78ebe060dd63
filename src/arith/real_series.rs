//! Power series with real balls as coefficients, truncated to a given length.
//!
//! A series is a slice of ascending coefficients. Those past its end are exactly 0.

use flint_sys::{arb_poly::*, arb_types::arb_poly_struct};

use super::{library::initialised, precision::Precision, real::Real};

/// FLINT's polynomial of real balls. Unlike the functions on bare arrays, its functions take any lengths.
struct Series(arb_poly_struct);

impl Series {
    fn new(coefficients: &[Real]) -> Self {
        let mut series = Self(initialised(|raw| unsafe { arb_poly_init(raw) }));
        // From the top down, so that FLINT allocates once.
        for (i, coefficient) in coefficients.iter().enumerate().rev() {
            unsafe { arb_poly_set_coeff_arb(&mut series.0, i as i64, &coefficient.0) };
        }
        series
    }

    /// Exactly `length` coefficients, although FLINT drops the zeros at the end.
    fn coefficients(&self, length: usize) -> Vec<Real> {
        let coefficient = |i| Real::with(|result| unsafe { arb_poly_get_coeff_arb(result, &self.0, i) });
        (0..length as i64).map(coefficient).collect()
    }
}

impl Drop for Series {
    fn drop(&mut self) {
        unsafe { arb_poly_clear(&mut self.0) }
    }
}

impl Real {
    /// The first `length` coefficients of exp(Σ cᵢ tⁱ).
    pub fn exp_series(coefficients: &[Real], length: usize, prec: Precision) -> Vec<Real> {
        let exponent = Series::new(coefficients);
        let mut exponential = Series::new(&[]);
        unsafe { arb_poly_exp_series(&mut exponential.0, &exponent.0, length as i64, prec) };
        exponential.coefficients(length)
    }

    /// The first `length` coefficients of (Σ aᵢ tⁱ)(Σ bᵢ tⁱ).
    pub fn mul_series(a: &[Real], b: &[Real], length: usize, prec: Precision) -> Vec<Real> {
        let (a, b) = (Series::new(a), Series::new(b));
        let mut product = Series::new(&[]);
        unsafe { arb_poly_mullow(&mut product.0, &a.0, &b.0, length as i64, prec) };
        product.coefficients(length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn series(coefficients: &[i64]) -> Vec<Real> {
        coefficients.iter().map(|c| Real::from_i64(*c)).collect()
    }

    fn assert_sixths(series: &[Real], sixths: &[i64]) {
        assert_eq!(series.len(), sixths.len());
        for (coefficient, numerator) in series.iter().zip(sixths) {
            assert!(coefficient.overlaps(&Real::from_i64(*numerator).div_i64(6, 200)));
            assert!(coefficient.radius().log2() < -90.0);
        }
    }

    #[test]
    fn series_have_the_length_asked_for() {
        assert_sixths(&Real::exp_series(&series(&[0, 1]), 4, 100), &[6, 6, 3, 1]);
        assert_sixths(&Real::exp_series(&series(&[0, 1, 1, 5]), 3, 100), &[6, 6, 9]);
        assert_sixths(&Real::exp_series(&[], 2, 100), &[6, 0]);
        assert_sixths(&Real::exp_series(&series(&[1, 1]), 0, 100), &[]);

        let (a, b) = (series(&[1, 1]), series(&[1, -1, 2]));
        assert_sixths(&Real::mul_series(&a, &b, 5, 100), &[6, 0, 6, 12, 0]);
        assert_sixths(&Real::mul_series(&a, &b, 2, 100), &[6, 0]);
        assert_sixths(&Real::mul_series(&a, &[], 1, 100), &[0]);
        assert_sixths(&Real::mul_series(&a, &b, 0, 100), &[]);
    }
}
