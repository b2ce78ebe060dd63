//! The series w = (D/D(0))^(−1/2) over Z_q, where D = h² + 4f for lifts of h and f, and D(0) is a unit.
//!
//! Up to a constant, w·dx is the differential dx/(2y + h) at a point above x = 0, so w is integral, also if p = 2.
//! With D/D(0) = Σ dᵢxⁱ, the equation 2D·w′ + D′·w = 0 says
//!
//! 2m·wₘ = −Σ (2m − i)·dᵢ·wₘ₋ᵢ,     over i ≥ 1.
//!
//! A solution modulo pᴺ is right modulo pᴺ⁻ᵉ, where pᵉ is the highest power of p in any 2m: see `docs/zeta.md`.

use super::equation::Equation;
use crate::{
    Error, Result,
    arith::word::inverse_mod,
    monitor::Monitor,
    rings::{Field, GaloisRing, Lift},
};

/// The N that makes wₘ right modulo pˢ for m < 2pˢ, where e ≤ s + 1.
pub fn working_precision(s: u32) -> u32 {
    2 * s + 1
}

/// The first `length` coefficients of w.
pub fn expansion<F: Field>(
    curve: &Equation<F>,
    ring: &GaloisRing,
    length: usize,
    monitor: &Monitor,
) -> Result<Vec<Lift>> {
    let d = normalised_discriminant(curve, ring);
    let degree = d.len() - 1;

    // `terms[i − 1]` is (2m − i)·dᵢ, which grows by 2dᵢ from each m to the next.
    let increments: Vec<Lift> = d[1..].iter().map(|d_i| ring.scale(d_i, 2)).collect();
    let mut terms: Vec<Lift> = Vec::new();
    for (i, d_i) in (1..).zip(&d[1..]) {
        terms.push(ring.sub(&ring.constant(0), &ring.scale(d_i, i)));
    }

    let mut w = vec![ring.constant(1)];
    for m in 1..length {
        monitor.proceed()?;
        for (term, increment) in terms.iter_mut().zip(&increments) {
            ring.add_to(term, increment);
        }
        let sum = ring.dot(terms.iter().zip(w[m.saturating_sub(degree)..].iter().rev()));
        w.push(negative_quotient(ring, sum, 2 * m as u64)?);
    }
    Ok(w)
}

/// The dᵢ, up to i = 2g + 2.
fn normalised_discriminant<F: Field>(curve: &Equation<F>, ring: &GaloisRing) -> Vec<Lift> {
    let mut d = vec![ring.constant(0); 2 * curve.genus + 3];
    for (i, c) in curve.f.iter().enumerate() {
        d[i] = ring.scale(&curve.k.digits(c), 4);
    }
    let h: Vec<Lift> = curve.h.iter().map(|c| curve.k.digits(c)).collect();
    for i in 0..h.len() {
        for j in 0..h.len() {
            ring.add_to(&mut d[i + j], &ring.mul(&h[i], &h[j]));
        }
    }
    let inverse = ring.inverse(&d[0]);
    d.iter().map(|d_i| ring.mul(d_i, &inverse)).collect()
}

/// Some x with divisor·x = −sum.
fn negative_quotient(ring: &GaloisRing, mut sum: Lift, mut divisor: u64) -> Result<Lift> {
    let p = ring.size.p;
    while divisor.is_multiple_of(p) {
        if ring.is_unit(&sum) {
            return Err(Error::internal("the expansion of a differential is not integral"));
        }
        sum = sum.iter().map(|c| c / p).collect();
        divisor /= p;
    }
    let inverse = inverse_mod(divisor, ring.modulus).expect("the divisor is prime to p");
    Ok(ring.scale(&sum, ring.modulus - inverse))
}
