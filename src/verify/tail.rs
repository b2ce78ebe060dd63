//! A crude enclosure of a local height, which bounds the tail of doubling.
//!
//! With T, s, ρ and τ as in "The tail bound" of `docs/checker.md`,
//!
//! 0 ≤ q(D) − 2d·log ρ ≤ Q,  where Q = 2d²·log(T²/(τ³·s·ρ)).

use super::{
    local_field::LocalField,
    polynomials::Polynomials,
    rules::{Divisor, LocalCurve},
};
use crate::arith::{ROUGH, Real};

/// A ball that contains λ(D). `None` unless u is proved squarefree and prime to F.
pub fn enclosure<K: LocalField>(curve: &LocalCurve<K>, divisor: &Divisor<K>) -> Option<Real> {
    let (k, u, prec) = (curve.k, &divisor.u, ROUGH);
    let d = divisor.degree() as i64;
    let n = curve.degree() as i64;
    let discriminant = k.invert(&k.derivative(u), u)?.resultant;
    let resultant = curve.ordinates(divisor)?.resultant;
    let log_four = k.log_abs(&k.integer(4), prec)?;
    let log_tau = k.log_tau();

    // By Cauchy's bound a root is at most max(1, |coefficients|)/τ, and a distance at most 1/τ times that.
    let mut log_largest = Real::zero();
    for coefficient in u.iter().chain(&curve.monic()?) {
        log_largest = log_largest.max(&k.log_upper(coefficient, &Real::zero()), prec);
    }
    let log_big_t = log_largest.sub(&log_tau.twice(), prec);

    // One distance in a product is at least the product over T to the number of the others.
    // As T ≥ 1, that number may be overstated: a discriminant has fewer than d² factors.
    let least_factor = |log_product: Real, others: i64| log_product.sub(&log_big_t.mul_i64(others, prec), prec);
    let log_within_u = least_factor(k.log_lower(&discriminant)?, d * d);
    // Res(u, 4F) is (4·lead F)ᵈ times the d·n distances from the roots of u to those of F.
    let log_constant = log_four.add(&k.log_abs(curve.leading(), prec)?, prec).mul_i64(d, prec);
    let log_to_branch = least_factor(k.log_lower(&resultant)?.sub(&log_constant, prec), d * n - 1);

    // ρ = min(min(1, |4|)·distance to a branch point, τ·distance within u)
    let near_branch = log_to_branch.add(&log_four.min(&Real::zero(), prec), prec);
    let near_each_other = log_within_u.add(&log_tau, prec);
    let log_rho = near_branch.min(&near_each_other, prec);

    // q(D) is 2d·log ρ, plus an energy between 0 and Q.
    let energy = Real::zero().union(&most_energy(curve, d, &log_big_t, &log_rho)?, prec);
    let self_pairing = log_rho.mul_i64(2 * d, prec).add(&energy, prec);

    // λ = ½ log|Res(u, 4F)| − ½ log|disc u| − q/4
    let log_ratio = k.log_abs(&resultant, prec)?.sub(&k.log_abs(&discriminant, prec)?, prec);
    Some(log_ratio.half().sub(&self_pairing.quarter(), prec))
}

/// Q, for a divisor of degree d.
pub fn most_energy<K: LocalField>(curve: &LocalCurve<K>, d: i64, log_big_t: &Real, log_rho: &Real) -> Option<Real> {
    let (k, prec) = (curve.k, ROUGH);
    let n = curve.degree() as i64;
    // s = |disc F₁|/T^(n²)
    let log_s = k.log_lower(&curve.discriminant)?.sub(&log_big_t.mul_i64(n * n, prec), prec);
    let log_denominator = Real::sum([&k.log_tau().mul_i64(3, prec), &log_s, log_rho], prec);
    Some(log_big_t.twice().sub(&log_denominator, prec).mul_i64(2 * d * d, prec))
}
