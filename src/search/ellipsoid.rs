//! An ellipsoid of binary forms, with an exact integer Gram matrix G:
//!
//! UᵀGU ≤ exp(log scale + 2h/k), for a parameter h.

use rug::Integer;

use super::{
    branch_points::{BranchPoints, Gram},
    triangle::Squares,
};
use crate::{
    Error, Result,
    archimedean::{Failure, with_rising_precision},
    arith::{
        Magnitude, Precision, Real, matrix,
        zmatrix::{self, Rows},
    },
    curve::Cover,
};

/// Rounding the matrix to integers changes the form by this many bits less than its least eigenvalue.
const ROUNDING_BITS: i64 = 30;
const FIRST_GUARD_BITS: Precision = 70;
const PREC: Precision = 80;
/// The bound for a degree below g looks at this many sets of branch points at most.
const MAX_SETS: u32 = 10_000;

pub struct Ellipsoid {
    pub degree: usize,
    /// k.
    pub root: i64,
    pub gram: Rows,
    log_scale: Real,
}

impl Ellipsoid {
    /// The shape that suits the curve, for a search that claims nothing.
    pub fn covariant(cover: &Cover, degree: usize) -> Result<Self> {
        Self::below(cover, 1, |points| Some(points.covariant(degree)))
    }

    /// With h = log K, it holds every U that satisfies the inequalities of `docs/height-bound.md`.
    pub fn bounding(cover: &Cover, degree: usize) -> Result<Self> {
        let missing = cover.genus - degree;
        if Integer::from(cover.form_degree()).binomial(missing as u32) > MAX_SETS {
            return Err(Error::limit(format!("the bound for the height is too costly in genus {}", cover.genus)));
        }
        Self::below(cover, missing as i64 + 1, |points| points.bounding(degree))
    }

    /// One that contains the ellipsoid where a form in balls is at most exp(2h/k).
    fn below(cover: &Cover, root: i64, form: impl Fn(&BranchPoints) -> Option<Gram>) -> Result<Self> {
        with_rising_precision(ROUNDING_BITS, FIRST_GUARD_BITS, |prec| {
            let gram = form(&BranchPoints::new(cover, prec)?);
            gram.and_then(|gram| Self::round_down(&gram, root, prec)).ok_or(Failure::Undecided)
        })
    }

    /// Scales by a power of 2 and rounds. Each entry is then off by at most 3/2, so taking 2n off the
    /// diagonal leaves a form below the true one.
    fn round_down(form: &Gram, root: i64, prec: Precision) -> Option<Self> {
        let n = form.len();
        let inverse = matrix::inverse(form, prec)?;
        let inverse_trace = Real::sum((0..n).map(|i| &inverse[i][i]), prec);
        let exponent = ROUNDING_BITS + inverse_trace.magnitude().log2().clamp(-1e9, 1e9) as i64;

        let mut gram = zmatrix::scalar(n, &(-2 * n as i64).into());
        for (i, row) in gram.iter_mut().enumerate() {
            for (j, entry) in row.iter_mut().enumerate() {
                let scaled = form[i.max(j)][i.min(j)].times_power_of_two(exponent);
                if !scaled.radius().at_most(&Magnitude::power_of_two(0)) {
                    return None;
                }
                *entry += scaled.rounded()?;
            }
        }
        let log_scale = Real::from_i64(2).log(PREC).mul_i64(exponent, PREC);
        Some(Self { degree: n - 1, root, gram, log_scale })
    }

    /// The logarithm of the bound on UᵀGU.
    pub fn log_bound(&self, h: &Real) -> Real {
        self.log_scale.add(&h.twice().div_i64(self.root, PREC), PREC)
    }

    /// The logarithm of the volume at h = 0 over that of the unit ball, roughly.
    pub fn log_volume(&self) -> f64 {
        let log_determinant: f64 = Squares::new(&self.gram).log_pivots.iter().sum();
        ((self.degree + 1) as f64 * self.log_scale.to_f64() - log_determinant) / 2.0
    }

    /// The logarithm of a bound for every coefficient of U, which is √(bound·(G⁻¹)ᵢᵢ).
    pub fn log_largest_coefficient(&self, h: &Real) -> Real {
        let (inverse, denominator) = zmatrix::inverse(&self.gram).expect("the form is definite");
        let trace: Integer = (0..=self.degree).map(|i| &inverse[i][i]).sum();
        let log_trace = Real::from_rational(&(trace, denominator).into(), PREC).log(PREC);
        self.log_bound(h).add(&log_trace, PREC).half()
    }
}
