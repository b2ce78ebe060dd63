//! A crude enclosure of a local height, which bounds the tail of doubling.

use super::{
    doubling::{Divisor, Doubling},
    local_field::LocalField,
    polynomials::Polynomials,
};
use crate::arith::{ROUGH, Real};

/// A ball that contains λ(D), by the inequality of `docs/checker.md`. `None` unless D is proved
/// reduced and away from the branch points.
pub fn enclosure<K: LocalField>(curve: &Doubling<K>, divisor: &Divisor<K>) -> Option<Real> {
    let (k, u, prec) = (curve.k, &divisor.u, ROUGH);
    let (d, n) = (u.len() as i64 - 1, curve.branch.len() as i64 - 1);
    let (discriminant, resultant) = (k.invert(&k.derivative(u), u)?.1, curve.resultant(divisor)?.1);
    let (leading, four) = (curve.branch.last()?, k.log_abs(&k.integer(4), prec)?);
    let two = if k.is_archimedean() { four.half() } else { Real::zero() };

    // Logarithms of an upper bound for all distances between roots of u and F, and of lower bounds
    // for those from u to F, within u, and within F.
    let monic = curve.monic()?;
    let largest =
        u.iter().chain(&monic).fold(Real::zero(), |largest, c| k.log_upper(c, &largest)).add(&two.twice(), prec);
    let below = |product: Real, factors: i64| product.sub(&largest.mul_i64(factors, prec), prec);
    let to_branch = below(
        k.log_lower(&resultant)?.sub(&four.add(&k.log_abs(leading, prec)?, prec).mul_i64(d, prec), prec),
        d * n - 1,
    );
    let within_u = below(k.log_lower(&discriminant)?, d * d);
    let within_branch = below(k.log_lower(&curve.discriminant)?, n * n);

    let rho = to_branch.add(&four.min(&Real::zero(), prec), prec).min(&within_u.sub(&two, prec), prec);
    let energy = Real::sum([two.mul_i64(3, prec), largest.twice(), within_branch.neg(), rho.neg()], prec)
        .mul_i64(2 * d * d, prec);
    let self_pairing = rho.mul_i64(2 * d, prec).add(&energy.union(&Real::zero(), prec), prec);
    Some(
        k.log_abs(&resultant, prec)?
            .sub(&k.log_abs(&discriminant, prec)?, prec)
            .half()
            .sub(&self_pairing.quarter(), prec),
    )
}
