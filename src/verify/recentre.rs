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
    let contraction = norm(&defect).add(&w.twice(), PREC);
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
    let error = norm(&guess).add(&contraction.twice(), PREC);
    let errors = (0..d).map(|i| k.small(&error.sub(&power(i), PREC))).collect::<Option<Vec<_>>>()?;
    let v = k.sum(&k.sum(&guess, &k.remainder(k.product(&defect, &inverse), &centre)), &errors);
    Some(Divisor { u: centre, v })
}

#[cfg(test)]
mod tests {
    use super::{super::padic::Padic, *};
    use crate::{Curve, Point, arith::Magnitude, curve::Support};

    #[test]
    fn a_recentred_divisor_is_on_the_curve_and_has_the_same_height() {
        let curve: Curve = "(x - 1/5)^2*(x^3 + x + 1) + 36^2".parse().unwrap();
        let Support { cover, divisors, .. } =
            Support::new(&curve, &[Point::parse(&curve, "5*(1/5, 36)").unwrap().reduced().unwrap()]).unwrap();
        let monic = cover.branch.monic();
        for (p, multiplier) in [(2, 3), (3, 2)] {
            let prime = &cover.field.primes_above(&p.into())[0];
            let k = Padic::new(prime, 1500);
            let curve = Doubling::new(&k, &cover, &monic.product_over_roots(&monic.derivative()), multiplier, 128);
            // A ball around the divisor, whose midpoint has lost the digits of u₀ from this one on.
            let blurred = |digits: i64| {
                let mut u = k.embed_poly(&divisors[0].u);
                let v = k.remainder(k.embed_poly(&divisors[0].v), &u);
                u[0] = k.add(&u[0], &k.small(&Real::from_i64(-digits)).unwrap());
                Divisor { u, v }
            };
            let height = |divisor| curve.height(divisor, &Magnitude::power_of_two(-30)).unwrap();
            let exact = height(blurred(700));
            assert!(recentre(&curve, &blurred(1)).is_none());
            let nearest = recentre(&curve, &blurred(300)).unwrap();
            let defect = k.remainder(k.difference(&curve.branch, &k.product(&nearest.v, &nearest.v)), &nearest.u);
            assert!(
                defect
                    .iter()
                    .all(|c| k.inverse(c).is_none() && k.log_upper(c, &Real::from_i64(-999)).to_f64() < -400.0)
            );
            assert!(height(nearest).overlaps(&exact));
        }
    }
}
