//! The local height of a divisor whose own orbit is degenerate, through an auxiliary point.
//!
//! Let P lie above x₀, and let R = kP have the polynomial r. For a divisor E,
//!
//! ½(λ(E + R) + λ(E + ιR)) = λ(E) + λ(R) − log|Res(u_E, r)|.
//!
//! The left side is one computation in the algebra of the a + b√F(x₀). Subtracting the case E = D
//! from E = 2D removes λ(R), and the first rule turns λ(2D) − λ(D) into 3λ(D).

use super::{
    doubling::{Doubling, TooWide},
    local_field::LocalField,
    polynomials::{Inverse, Polynomials},
    quadratic::{Quadratic, Surd},
    rules::{Divisor, LocalCurve},
};
use crate::{
    arith::Real,
    curve::{Cover, Mumford},
    field::{Element, Poly},
};

/// The k of R = kP, where F has degree n. With at least g + 1 copies, and as many as 2D has points, the sums
/// are in general position.
fn copies(n: usize, divisor: &Mumford) -> usize {
    (2 * divisor.degree()).max(n.div_ceil(2))
}

/// The degree of 2D + R, the largest divisor whose height is computed.
pub fn degree(cover: &Cover, divisor: &Mumford) -> usize {
    2 * divisor.degree() + copies(cover.branch.degree(), divisor)
}

/// λ(D), on the curve over the algebra whose δ is F(`x0`).
pub fn height<K: LocalField>(
    doubling: &Doubling,
    curve: &LocalCurve<Quadratic<K>>,
    divisor: &Mumford,
    x0: &Element,
) -> Result<Real, TooWide> {
    let (k, prec) = (curve.k, curve.prec);
    let root_of_delta = Surd { a: k.base.zero(), b: k.base.integer(1) };
    let p = Divisor { u: k.embed_poly(&Poly::linear(x0)), v: vec![root_of_delta] };
    let r = curve.multiple(&p, copies(curve.degree(), divisor)).ok_or(TooWide)?.divisor;

    let single = Divisor::embed(k, divisor);
    let double = curve.multiple(&single, 2).ok_or(TooWide)?;
    let with_double = sum_of_heights(doubling, curve, &double.divisor, &r)?;
    let with_single = sum_of_heights(doubling, curve, &single, &r)?;

    // λ(2D) − λ(D) + (4λ(D) − λ(2D)) = 3λ(D)
    let height = with_double.sub(&with_single, prec).add(&double.height_difference, prec).div_i64(3, prec);
    if height.radius().at_most(doubling.tolerance) { Ok(height) } else { Err(TooWide) }
}

/// λ(E) + λ(R).
fn sum_of_heights<K: LocalField>(
    doubling: &Doubling,
    curve: &LocalCurve<K>,
    e: &Divisor<K>,
    r: &Divisor<K>,
) -> Result<Real, TooWide> {
    let k = curve.k;
    // E + R, by the Chinese remainder theorem.
    let Inverse { inverse, resultant } = k.invert(&r.u, &e.u).ok_or(TooWide)?;
    let lift = k.product_mod(&k.difference(&e.v, &r.v), &inverse, &e.u);
    let sum = Divisor { u: k.product(&r.u, &e.u), v: k.sum(&r.v, &k.product(&r.u, &lift)) };

    let log_resultant = k.log_abs(&resultant, curve.prec).ok_or(TooWide)?;
    Ok(doubling.height(curve, sum)?.add(&log_resultant, curve.prec))
}
