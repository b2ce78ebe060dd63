//! The constant of the height bound at the real place: "The infinite place" in `docs/height-bound.md`.
//!
//! For a divisor D = (u, v) of degree g and a branch point e,
//!
//! |u(e)|/√|F′(e)| = exp(λ(D) − c)·‖θ[δ]‖²(D),     c = ¼ log|disc F| + log|det A| − g·log 2π,
//!
//! and ‖θ‖ ≤ M = Π Σₙ exp(−π·dⱼ·n²) everywhere, where the dⱼ are the pivots of Im τ.

use super::{
    attempt::{Attempt, Failure, require_radius, with_rising_precision},
    periods::Lattice,
};
use crate::{
    Monitor, Result,
    arith::{Precision, Real, matrix},
    curve::Cover,
};

/// The constant only scales a search, so a few digits are enough.
const BITS: Precision = 24;
const GUARD_BITS: Precision = 40;
/// Any symplectic basis gives a true bound, and a reduced one a good bound. Beyond this genus, reducing
/// costs more than a search could use.
const LARGEST_REDUCED_GENUS: usize = 12;

/// 2 log M − c, for a curve over Q.
pub fn log_theta_bound(cover: &Cover, monitor: &Monitor) -> Result<Real> {
    let place = &cover.field.embeddings()?[0];
    with_rising_precision(BITS, GUARD_BITS, |prec| {
        let mut lattice = Lattice::new(cover, &[], place, prec, monitor)?;
        if cover.genus <= LARGEST_REDUCED_GENUS {
            lattice.reduce()?;
        }
        let imaginary = matrix::imaginary_part(&lattice.tau()?);

        // The covolume of the periods is |det A|²·det Im τ.
        let log_det_a = lattice.covolume().log(prec).sub(&matrix::determinant(&imaginary, prec).log(prec), prec).half();
        let log_discriminant = place.apply(&cover.discriminant(), prec).abs(prec).log(prec);
        let log_two_pi = Real::pi(prec).twice().log(prec);
        let c =
            log_discriminant.quarter().add(&log_det_a, prec).sub(&log_two_pi.mul_i64(cover.genus as i64, prec), prec);

        let bound = log_largest_theta(&imaginary, prec)?.twice().sub(&c, prec);
        require_radius(bound.radius().log2() + BITS as f64)?;
        Ok(bound)
    })
}

/// An upper bound for log M.
fn log_largest_theta(imaginary: &[Vec<Real>], prec: Precision) -> Attempt<Real> {
    let one = Real::from_i64(1);
    let mut log_m = Real::zero();
    let mut previous_minor = one.clone();
    for size in 1..=imaginary.len() {
        let corner: Vec<Vec<Real>> = imaginary[..size].iter().map(|row| row[..size].to_vec()).collect();
        let minor = matrix::determinant(&corner, prec);
        let pivot = minor.div(&previous_minor, prec);
        if !pivot.is_positive() {
            return Err(Failure::Undecided);
        }
        // With q = exp(−π·d), Σ q^(n²) ≤ 1 + 2q/(1 − q³), since n² ≥ 3n − 2.
        let log_q = Real::pi(prec).mul(&pivot, prec).neg();
        let tail = log_q.exp(prec).twice().div(&one.sub(&log_q.mul_i64(3, prec).exp(prec), prec), prec);
        log_m = log_m.add(&one.add(&tail, prec).log(prec), prec);
        previous_minor = minor;
    }
    Ok(log_m)
}
