//! The first coefficients of the L-polynomial of a double cover of the line over F_q, by counting points.
//!
//! Let 1 + χ(x) points lie above x, and let Sₙ be the sum of χ over the projective line over the
//! extension of degree n. The numerator of the zeta function is L(T) = Σ cₙTⁿ = exp(Σ SₙTⁿ/n).

use rug::{Integer, ops::Pow};

use super::{
    legendre::legendre_sum,
    residual_curve::{ClosedPoint, ResidualCurve},
    zech::{character_sum, small_word},
};
use crate::{Result, monitor::Monitor};

/// How many steps in a prime field one element of another field costs.
const EXTENSION_COST: u32 = 32;

/// The cost, in steps, of the coefficients up to T^`terms`. The largest field outweighs the others.
///
/// With `terms` the genus, this decides which Euler factors a certificate records, so it must not change.
pub fn plain_count_cost(curve: &ResidualCurve, terms: usize) -> Integer {
    let k = curve.f.field();
    let largest_field = k.order().pow(terms as u32);
    let is_extension = k.degree() * terms > 1;
    if is_extension { largest_field * EXTENSION_COST } else { largest_field }
}

/// The coefficients of L(T) up to T^`terms`, for a geometrically irreducible curve. The fields
/// counted must have fewer than 2³¹ elements.
pub fn plain_count(curve: &ResidualCurve, terms: usize, monitor: &Monitor) -> Result<Vec<Integer>> {
    let at_infinity = curve.character(&ClosedPoint::Infinity);

    // `sums[n − 1]` is Sₙ.
    let mut sums: Vec<i64> = Vec::new();
    let mut c = vec![Integer::from(1)];
    for n in 1..=terms {
        sums.push(affine_sum(curve, n, monitor)? + at_infinity.pow(n as u32));
        // Newton's identity: n·cₙ = S₁cₙ₋₁ + … + Sₙc₀
        let mut total = Integer::new();
        for i in 1..=n {
            total += &c[n - i] * sums[i - 1];
        }
        c.push(total / n);
    }
    Ok(c)
}

/// The sum of χ over the affine line over the extension of this degree.
fn affine_sum(curve: &ResidualCurve, degree: usize, monitor: &Monitor) -> Result<i64> {
    let k = curve.f.field();
    let is_odd_prime_field = k.degree() * degree == 1 && *k.characteristic() != 2;
    if is_odd_prime_field {
        let f: Vec<u32> = curve.f.coefficients().iter().map(|c| small_word(&c.coordinates()[0])).collect();
        legendre_sum(&f, small_word(k.characteristic()), monitor)
    } else {
        character_sum(curve, degree, monitor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{FiniteField, FqPoly};

    /// The same sum over closed points, from the splitting of each.
    fn by_closed_points(curve: &ResidualCurve, degree: usize) -> i64 {
        let k = curve.f.field();
        let size = k.order().pow(degree as u32).to_usize().unwrap();
        // t^size − t vanishes on the whole field.
        let all_points = FqPoly::constant(&k.integer(1)).reversed(size).sub(&FqPoly::variable(k));
        let mut sum = 0;
        for (psi, _) in all_points.factors() {
            let conjugates = psi.degree();
            let character = curve.character(&ClosedPoint::Affine(psi));
            sum += conjugates as i64 * character.pow((degree / conjugates) as u32);
        }
        sum
    }

    fn random_monic(rng: &mut fastrand::Rng, k: &FiniteField, degree: usize) -> FqPoly {
        let p = small_word(k.characteristic());
        let mut coefficients = Vec::new();
        for _ in 0..degree {
            coefficients.push(k.element(&[rng.u32(..p).into(), rng.u32(..p).into()]));
        }
        coefficients.push(k.integer(1));
        FqPoly::new(k, &coefficients)
    }

    #[test]
    fn fast_counts_match_the_definition() {
        let mut rng = fastrand::Rng::with_seed(3);
        let fields: [(u32, &[u32], usize); 6] = [
            (2, &[0, 1], 5),
            (2, &[1, 1, 1], 3),
            (3, &[0, 1], 4),
            (3, &[1, 0, 1], 2),
            (13, &[0, 1], 2),
            (541, &[0, 1], 1),
        ];
        for (p, modulus, largest_degree) in fields {
            let modulus: Vec<Integer> = modulus.iter().map(|c| Integer::from(*c)).collect();
            let k = FiniteField::new(&p.into(), &modulus);
            for _ in 0..4 {
                let h = if p == 2 { random_monic(&mut rng, &k, 2) } else { FqPoly::new(&k, &[]) };
                let curve = ResidualCurve::new(h, random_monic(&mut rng, &k, 7));
                for n in 1..=largest_degree {
                    assert_eq!(affine_sum(&curve, n, &Monitor::default()), Ok(by_closed_points(&curve, n)));
                }
            }
        }
    }

    /// For an elliptic curve, the count over F_p determines that over F_p², which takes several stretches.
    #[test]
    fn the_two_ways_of_counting_agree_on_an_elliptic_curve() {
        let p = 541;
        let k = FiniteField::prime(&p.into());
        let f = FqPoly::from_integers(&k, &[3, 1, 0, 1].map(Integer::from));
        let curve = ResidualCurve::new(FqPoly::new(&k, &[]), f);
        let s1 = affine_sum(&curve, 1, &Monitor::default()).unwrap();
        let s2 = affine_sum(&curve, 2, &Monitor::default()).unwrap();
        assert_eq!(s2, 2 * p - s1 * s1);
    }
}
