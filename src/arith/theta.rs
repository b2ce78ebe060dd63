//! Riemann theta functions, from FLINT's `acb_theta`.

use flint_sys::acb_theta::acb_theta_jet;

use super::{Complex, Precision, matrix::ComplexMatrix};

/// θ[a; b](z, τ) at each of the points. Entry i of the characteristic is (aᵢ, bᵢ), in halves.
pub fn theta(
    characteristic: &[(bool, bool)],
    points: &[Vec<Complex>],
    tau: &[Vec<Complex>],
    prec: Precision,
) -> Vec<Complex> {
    let g = characteristic.len();
    assert!((1..=24).contains(&g) && tau.len() == g && tau.iter().chain(points).all(|v| v.len() == g));
    let bits = characteristic.iter().map(|c| c.0).chain(characteristic.iter().map(|c| c.1));
    let packed = bits.fold(0, |word, bit| 2 * word + u64::from(bit));
    let (zs, tau) = (points.concat(), ComplexMatrix::new(tau));
    let mut values = vec![Complex::zero(); points.len()];
    let count = points.len() as i64;
    unsafe { acb_theta_jet(values.as_mut_ptr().cast(), zs.as_ptr().cast(), count, &tau.0, 0, packed, 0, 0, prec) };
    values
}
