//! Winning back precision at a finite place, where the local height is locally constant.

use super::{
    doubling::{Divisor, Doubling},
    local_field::LocalField,
    polynomials::Polynomials,
};
use crate::arith::Real;

const PREC: i64 = 128;

/// A much smaller ball around a divisor with the same local height, if the inequalities of
/// `docs/checker.md` prove that the midpoint of u is near enough.
pub fn recentre<K: LocalField>(curve: &Doubling<K>, divisor: &Divisor<K>) -> Option<Divisor<K>> {
    let (k, Divisor { u, v }) = (curve.k, divisor);
    let midpoints = |poly: &[K::Ball]| poly.iter().map(|c| k.midpoint(c)).collect::<Option<Vec<_>>>();
    let (centre, guess) = (midpoints(u)?, midpoints(v)?);
    let (d, n, floor) = (u.len() as i64 - 1, curve.branch.len() as i64 - 1, Real::from_i64(-1 << 50));

    // t bounds the roots of u and F, and `norm` is Gauss's norm on the disc of that radius.
    let monic = curve.monic()?;
    let bounds = [u, &monic].into_iter().flat_map(|poly| poly.iter().rev().zip(0..).skip(1));
    let t = bounds.fold(Real::zero(), |t, (c, i)| k.log_upper(c, &floor).div_i64(i, PREC).max(&t, PREC));
    let power = |i: i64| t.mul_i64(i, PREC);
    let norm = |poly: &[K::Ball]| {
        poly.iter()
            .zip(0..)
            .fold(floor.clone(), |norm, (c, i)| k.log_upper(c, &floor).add(&power(i), PREC).max(&norm, PREC))
    };
    let inverse = curve.resultant(divisor)?.0;
    let (w, s) = (norm(&inverse), norm(&k.invert(&k.derivative(u), u)?.0));
    let defect = k.remainder(k.difference(&curve.branch, &k.product(&guess, &guess)), &centre);

    let moved = norm(&k.difference(u, &centre)).add(&s, PREC);
    let contraction = norm(&defect).add(&w.scaled(1), PREC);
    let conditions = [
        Real::sum([&moved, &s, &power(d - 2)], PREC),
        Real::sum([&moved, &w, &w, &k.log_upper(curve.branch.last()?, &floor), &power(n - 1)], PREC),
        Real::sum([&moved, &w, &norm(v), &power(-1)], PREC),
        norm(&k.difference(v, &guess)).add(&w, PREC),
        contraction.clone(),
    ];
    if !conditions.iter().all(Real::is_negative) {
        return None;
    }
    let error = norm(&guess).add(&contraction.scaled(1), PREC);
    let errors = (0..d).map(|i| k.small(&error.sub(&power(i), PREC))).collect::<Option<Vec<_>>>()?;
    let v = k.sum(&k.sum(&guess, &k.remainder(k.product(&defect, &inverse), &centre)), &errors);
    Some(Divisor { u: centre, v })
}
