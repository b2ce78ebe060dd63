//! Riemann's theta function θ(z, τ) = Σ exp(πi n·τn + 2πi n·z), and Siegel reduction, from FLINT.
//!
//! FLINT's manual assumes that τ is in the Siegel space: symmetric, with a positive definite
//! imaginary part. A [`SiegelPoint`] has been checked for that.

use flint_sys::acb_theta::*;

use super::{
    complex::Complex,
    library::initialised,
    matrix::{self, ComplexMatrix},
    precision::Precision,
    real::Real,
    zmatrix::{self, Matrix, Rows},
};
use crate::error::{Error, Result};

/// FLINT keeps vectors of 2ᵍ numbers, and sums in such a genus are far past any limit of time.
const LARGEST_GENUS: usize = 24;
/// log₂ of the widest ball given to FLINT. From wider ones it may plan absurdly long sums.
const LOG_LARGEST_RADIUS: f64 = -20.0;
/// Extra bits for the exponentials that the terms of a sum are products of.
const SUM_GUARD_BITS: Precision = 32;

/// FLINT's algorithms for one theta value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Algorithm {
    /// One sum over an ellipsoid, which may hold up to 10⁷ points.
    Sum,
    /// A sum over each of the 2ᵍ classes modulo 2.
    Cosets,
    /// Duplication formulas: quasi-linear in the precision, but steep in the genus.
    Duplication,
}

/// Narrow balls around a symmetric matrix τ whose imaginary part is proved positive definite.
pub struct SiegelPoint {
    rows: Vec<Vec<Complex>>,
}

impl SiegelPoint {
    /// From balls around a symmetric matrix. `None` if they are too wide.
    pub fn new(rows: Vec<Vec<Complex>>, prec: Precision) -> Option<Self> {
        let genus = rows.len();
        assert!((1..=LARGEST_GENUS).contains(&genus) && rows.iter().all(|row| row.len() == genus));
        let is_narrow = rows.iter().all(|row| are_narrow(row));
        if is_narrow && matrix::is_positive_definite(&matrix::imaginary_part(&rows), prec) {
            Some(Self { rows })
        } else {
            None
        }
    }

    pub fn rows(&self) -> &[Vec<Complex>] {
        &self.rows
    }
}

/// A ball that is not finite has an infinite radius.
fn are_narrow(balls: &[Complex]) -> bool {
    balls.iter().all(|z| z.radius().log2() < LOG_LARGEST_RADIUS)
}

/// A matrix (A B; C D) for which (Aτ + B)(Cτ + D)⁻¹ is about reduced. How well it reduces affects
/// only the time of a sum. That it is symplectic is checked exactly.
pub fn siegel_reduction(tau: &SiegelPoint, prec: Precision) -> Result<Rows> {
    let mut change = Matrix::new(&zmatrix::scalar(2 * tau.rows.len(), &1.into()));
    // SAFETY: τ is g × g, and the output is 2g × 2g.
    let is_symplectic = unsafe {
        acb_siegel_reduce(&mut change.0, &ComplexMatrix::new(&tau.rows).0, prec);
        sp2gz_is_correct(&change.0) != 0
    };
    if !is_symplectic {
        return Err(Error::internal("a Siegel reduction is not symplectic"));
    }
    // An invertible matrix has no zero row.
    Ok(change.nonzero_rows())
}

/// θ(z, τ), or `None` if z is too wide. The ball is infinite if FLINT finds a sum too long.
pub fn theta(z: &[Complex], tau: &SiegelPoint, algorithm: Algorithm, prec: Precision) -> Option<Complex> {
    assert!(z.len() == tau.rows.len());
    if !are_narrow(z) {
        return None;
    }
    Some(match algorithm {
        Algorithm::Sum => sum(z, &tau.rows, Characteristics::Zero, prec),
        Algorithm::Cosets => {
            // θ(z, τ) = Σₐ θ[a; 0](2z, 4τ)
            let twice_z: Vec<Complex> = z.iter().map(Complex::twice).collect();
            let four_times = |row: &Vec<Complex>| row.iter().map(|entry| entry.times_power_of_two(2)).collect();
            let four_tau: Vec<Vec<Complex>> = tau.rows.iter().map(four_times).collect();
            sum(&twice_z, &four_tau, Characteristics::All, prec)
        }
        Algorithm::Duplication => by_duplication(z, &tau.rows, prec),
    })
}

/// Which a ∈ {0, 1}ᵍ to add θ[a; 0] over.
#[derive(Clone, Copy, PartialEq)]
enum Characteristics {
    Zero,
    All,
}

/// Σₐ θ[a; 0](z, τ), by summing series. FLINT bounds their tails.
fn sum(z: &[Complex], tau: &[Vec<Complex>], characteristics: Characteristics, prec: Precision) -> Complex {
    let g = tau.len() as i64;
    let tau = ComplexMatrix::new(tau);
    let guarded = prec + SUM_GUARD_BITS;
    let mut values = vec![Complex::zero(); if characteristics == Characteristics::All { 1 << g } else { 1 }];
    // Distances of 0 ask for the same absolute error in each value. FLINT reads one for each, or two if g = 1.
    let distances = vec![Real::zero(); values.len().max(2)];

    // FLINT's flags.
    let all_a = i32::from(characteristics == Characteristics::All);
    let all_b = 0;
    let normalised = 0;
    let vector_count = 1;
    // SAFETY: z has g entries, there is room for each value, and both contexts are cleared.
    unsafe {
        let mut of_tau = initialised(|context| acb_theta_ctx_tau_init(context, all_a, g));
        let mut of_z = initialised(|context| acb_theta_ctx_z_init(context, g));
        acb_theta_ctx_tau_set(&mut of_tau, &tau.0, guarded);
        acb_theta_ctx_z_set(&mut of_z, z.as_ptr().cast(), &of_tau, guarded);
        let output = values.as_mut_ptr().cast();
        acb_theta_sum(output, &of_z, vector_count, &of_tau, distances.as_ptr().cast(), all_a, all_b, normalised, prec);
        acb_theta_ctx_z_clear(&mut of_z);
        acb_theta_ctx_tau_clear(&mut of_tau);
    }

    let mut total = Complex::zero();
    for value in &values {
        total.add_assign(value, guarded);
    }
    total
}

fn by_duplication(z: &[Complex], tau: &[Vec<Complex>], prec: Precision) -> Complex {
    let tau = ComplexMatrix::new(tau);
    // FLINT's flags.
    let vector_count = 1;
    let derivatives = 0;
    let characteristic = 0;
    let all = 0;
    let squared = 0;
    // SAFETY: z has g entries, and these flags ask for one value.
    Complex::with(|value| unsafe {
        acb_theta_jet(value, z.as_ptr().cast(), vector_count, &tau.0, derivatives, characteristic, all, squared, prec)
    })
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::arith::Magnitude;

    fn random_near(rng: &mut fastrand::Rng, im: f64) -> Complex {
        Complex::from_c64(Complex64::new(rng.f64() - 0.5, im + 0.2 * rng.f64()))
    }

    #[test]
    fn the_three_algorithms_agree() {
        let mut rng = fastrand::Rng::with_seed(11);
        for g in 1..=3 {
            let mut lower: Vec<Vec<Complex>> = Vec::new();
            for i in 0..g {
                lower.push((0..=i).map(|j| random_near(&mut rng, f64::from(i == j))).collect());
            }
            let rows = (0..g).map(|i| (0..g).map(|j| lower[i.max(j)][i.min(j)].clone()).collect()).collect();
            let tau = SiegelPoint::new(rows, 100).unwrap();
            let z: Vec<Complex> = (0..g).map(|_| random_near(&mut rng, 0.1)).collect();
            let values = [Algorithm::Sum, Algorithm::Cosets, Algorithm::Duplication]
                .map(|algorithm| theta(&z, &tau, algorithm, 100).unwrap());
            assert!(values.iter().all(|value| value.overlaps(&values[0]) && value.radius().log2() < -85.0));
        }
    }

    #[test]
    fn arguments_that_flint_does_not_expect_never_reach_it() {
        let i = Complex::from_c64(Complex64::I);
        let wide = i.clone().widened(&Magnitude::from_f64(0.5));
        let undefined = Complex::zero().inverse(100);
        for entry in [i.neg(), Complex::one(), wide.clone(), undefined.clone()] {
            assert!(SiegelPoint::new(vec![vec![entry]], 100).is_none());
        }
        let tau = SiegelPoint::new(vec![vec![i]], 100).unwrap();
        for z in [wide, undefined] {
            assert!(theta(&[z], &tau, Algorithm::Sum, 100).is_none());
        }
    }
}
