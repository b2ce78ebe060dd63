//! Riemann's theta function and Siegel reduction, from FLINT's `acb_theta`.

use flint_sys::acb_theta::*;

use super::{
    Complex, Precision, Real, initialised,
    matrix::ComplexMatrix,
    zmatrix::{self, Matrix, Rows},
};

/// FLINT's algorithms for one theta value.
#[derive(Clone, Copy, Debug)]
pub enum Algorithm {
    /// One sum over an ellipsoid, which may hold up to 10⁷ points.
    Sum,
    /// A sum over each of the 2^g classes modulo 2.
    Cosets,
    /// Duplication formulas: quasi-linear in the precision, but steep in the genus.
    Duplication,
}

fn genus(tau: &[Vec<Complex>]) -> i64 {
    assert!((1..=24).contains(&tau.len()) && tau.iter().all(|row| row.len() == tau.len()));
    tau.len() as i64
}

/// A symplectic matrix (A B; C D) for which (Aτ + B)(Cτ + D)⁻¹ is about reduced.
pub fn siegel_reduction(tau: &[Vec<Complex>], prec: Precision) -> Rows {
    let mut matrix = Matrix::new(&zmatrix::scalar(2 * genus(tau) as usize, &1.into()));
    unsafe { acb_siegel_reduce(&mut matrix.0, &ComplexMatrix::new(tau).0, prec) };
    matrix.nonzero_rows()
}

/// θ(z, τ), with characteristic 0.
pub fn theta(z: &[Complex], tau: &[Vec<Complex>], algorithm: Algorithm, prec: Precision) -> Complex {
    let g = genus(tau);
    assert!(z.len() == tau.len());
    if let Algorithm::Duplication = algorithm {
        return Complex::with(|value| unsafe {
            acb_theta_jet(value, z.as_ptr().cast(), 1, &ComplexMatrix::new(tau).0, 0, 0, 0, 0, prec)
        });
    }
    // θ(z, τ) is the sum over all a of θ[a; 0](2z, 4τ).
    let split = i32::from(matches!(algorithm, Algorithm::Cosets));
    let scale =
        |row: &[Complex], exponent: i32| row.iter().map(|x| x.times_power_of_two(exponent.into())).collect::<Vec<_>>();
    let (z, tau) =
        (scale(z, split), ComplexMatrix::new(&tau.iter().map(|row| scale(row, 2 * split)).collect::<Vec<_>>()));
    let count = 1 << (g * i64::from(split));
    let (mut values, distances, guarded) = (vec![Complex::zero(); count], vec![Real::zero(); count.max(2)], prec + 32);
    unsafe {
        let mut of_tau = initialised(|context| acb_theta_ctx_tau_init(context, split, g));
        let mut of_z = initialised(|context| acb_theta_ctx_z_init(context, g));
        acb_theta_ctx_tau_set(&mut of_tau, &tau.0, guarded);
        acb_theta_ctx_z_set(&mut of_z, z.as_ptr().cast(), &of_tau, guarded);
        acb_theta_sum(values.as_mut_ptr().cast(), &of_z, 1, &of_tau, distances.as_ptr().cast(), split, 0, 0, prec);
        acb_theta_ctx_z_clear(&mut of_z);
        acb_theta_ctx_tau_clear(&mut of_tau);
    }
    values.iter().fold(Complex::zero(), |sum, value| sum.add(value, guarded))
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;

    #[test]
    fn the_three_algorithms_agree() {
        let mut rng = fastrand::Rng::with_seed(11);
        for g in 1..=3 {
            let mut random = |im: f64| Complex::from_c64(Complex64::new(rng.f64() - 0.5, im + 0.2 * rng.f64()));
            let lower: Vec<Vec<Complex>> =
                (0..g).map(|i| (0..=i).map(|j| random(f64::from(i == j))).collect()).collect();
            let tau: Vec<Vec<Complex>> =
                (0..g).map(|i| (0..g).map(|j| lower[i.max(j)][i.min(j)].clone()).collect()).collect();
            let z: Vec<Complex> = (0..g).map(|_| random(0.1)).collect();
            let values = [Algorithm::Sum, Algorithm::Cosets, Algorithm::Duplication]
                .map(|algorithm| theta(&z, &tau, algorithm, 100));
            assert!(values.iter().all(|value| value.overlaps(&values[0]) && value.radius().log2() < -85.0));
        }
    }
}
