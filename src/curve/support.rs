//! Step 1: points as combinations of divisors with disjoint supports.

use std::collections::BTreeMap;

use rug::{Integer, ops::Pow};

use super::{Cover, Curve, Mumford, Piece, Point, small_integers};
use crate::{
    Error, Result,
    arith::{Precision, Real, matrix::determinant},
    field::{Element, Poly},
    limits::{MAX_DEGREE, MAX_DIVISORS, MAX_POINTS},
};

/// Points of the Jacobian, written up to 2-torsion in divisors D₀, D₁, … that are affine and
/// reduced, avoid the Weierstrass points, and have no x-coordinate in common.
///
/// The result is canonical: one divisor for each vector of multiplicities that a point of the curve
/// has, with the first non-zero entry positive, in descending order of those vectors.
pub struct Support {
    pub cover: Cover,
    /// The t of the coordinate x′ = 1/(x − t), used only if a point at infinity occurs.
    pub inversion: Option<i64>,
    pub divisors: Vec<Mumford>,
    /// Entry (k, i) is the multiplicity of Dᵢ in point k.
    pub multiplicities: Vec<Vec<Integer>>,
}

type Weighted = (Mumford, Vec<Integer>);

impl Support {
    pub fn new(curve: &Curve, points: &[Point]) -> Result<Self> {
        if points.len() > MAX_POINTS {
            return Err(Error::limit(format!("there are {} points; the limit is {MAX_POINTS}", points.len())));
        } else if points.iter().any(|point| point.curve() != curve) {
            return Err(Error::input("a point is on another curve"));
        } else if points.iter().flat_map(Point::terms).map(|(_, piece)| piece.degree()).sum::<usize>() > MAX_DEGREE {
            return Err(Error::limit(format!(
                "the degrees of the divisors add up to more than the limit of {MAX_DEGREE}"
            )));
        }
        let mut cover = curve.cover().clone();
        let (mut affine, mut infinite) = (Vec::new(), Vec::new());
        for (k, point) in points.iter().enumerate() {
            for (n, piece) in point.terms() {
                let mut weights = vec![Integer::new(); points.len()];
                weights[k] = n.clone();
                match piece {
                    Piece::Affine(divisor) => layers(divisor).for_each(|layer| insert(&mut affine, layer, &weights)),
                    Piece::Infinite(y) => {
                        insert(&mut infinite, Mumford::new(Poly::x(), &Poly::constant(y.clone())), &weights)
                    }
                }
            }
        }
        let is_free = |t: &i64| affine.iter().all(|(d, _): &Weighted| !d.u.evaluate(&(*t).into()).is_zero());
        let inversion = small_integers().find(is_free).filter(|_| !infinite.is_empty());
        if let Some(t) = inversion.map(Element::from) {
            affine.iter_mut().for_each(|(divisor, _)| *divisor = cover.invert_divisor(divisor, &t));
            cover = cover.inverted_at(&t);
        }
        let mut groups: BTreeMap<Vec<Integer>, Mumford> = BTreeMap::new();
        for (mut divisor, mut weights) in affine.into_iter().chain(infinite) {
            if weights.iter().find(|n| **n != 0).is_some_and(|n| *n < 0) {
                (divisor, weights) = (divisor.opposite(), weights.into_iter().map(|n| -n).collect());
            }
            groups.entry(weights).and_modify(|sum| *sum = sum.compose(&divisor, &cover)).or_insert(divisor);
        }
        if groups.len() > MAX_DIVISORS {
            return Err(Error::limit(format!(
                "the points involve more than the limit of {MAX_DIVISORS} independent divisors"
            )));
        }
        let multiplicities = (0..points.len()).map(|k| groups.keys().rev().map(|w| w[k].clone()).collect()).collect();
        Ok(Self { cover, inversion, divisors: groups.into_values().rev().collect(), multiplicities })
    }

    /// The pairs i ≤ j, in the order in which local heights are listed.
    pub fn pairs(&self) -> Vec<(usize, usize)> {
        (0..self.divisors.len()).flat_map(|j| (0..=j).map(move |i| (i, j))).collect()
    }

    /// For each pair, Dᵢ if i = j and Dᵢ + Dⱼ otherwise. Their heights determine the pairing.
    pub fn pair_divisors(&self) -> Vec<Mumford> {
        let d = &self.divisors;
        self.pairs()
            .into_iter()
            .map(|(i, j)| if i == j { d[i].clone() } else { d[i].compose(&d[j], &self.cover) })
            .collect()
    }

    /// Twice the weights of the pairs' heights in the pairing of points `k` and `l`.
    pub fn doubled_weights(&self, k: usize, l: usize) -> Vec<Integer> {
        let (a, b) = (&self.multiplicities[k], &self.multiplicities[l]);
        let (sum_a, sum_b): (Integer, Integer) = (a.iter().sum(), b.iter().sum());
        // 2⟨Dᵢ, Dⱼ⟩ = ĥ(Dᵢ + Dⱼ) − ĥ(Dᵢ) − ĥ(Dⱼ) off the diagonal.
        let weight = |(i, j): (usize, usize)| {
            let mixed = Integer::from(&a[i] * &b[j]) + &a[j] * &b[i];
            if i == j { mixed * 2 - &a[i] * &sum_b - &b[i] * &sum_a } else { mixed }
        };
        self.pairs().into_iter().map(weight).collect()
    }

    /// The absolute pairing matrix of the points, from each pair's sum of local heights. The rows
    /// of the points that one of the `relations` involves alone are exactly 0.
    pub fn pairing_matrix(&self, heights: &[Real], relations: &[Vec<Integer>], prec: Precision) -> Vec<Vec<Real>> {
        let is_torsion =
            |k: usize| relations.iter().any(|relation| relation.iter().enumerate().all(|(l, n)| (*n != 0) == (l == k)));
        let torsion: Vec<bool> = (0..self.multiplicities.len()).map(is_torsion).collect();
        let entry = |k: usize, l: usize| {
            let weights: Vec<Real> = self.doubled_weights(k, l).iter().map(Real::from_integer).collect();
            let pairing = Real::dot(&weights, heights, prec).div_i64(2 * self.cover.field.degree() as i64, prec);
            if torsion[k] || torsion[l] { Real::zero() } else { pairing }
        };
        (0..torsion.len()).map(|k| (0..torsion.len()).map(|l| entry(k, l)).collect()).collect()
    }

    /// The absolute and the relative regulator of such a matrix; exactly 0 if there is a relation.
    pub fn regulators(&self, pairing: &[Vec<Real>], relations: &[Vec<Integer>], prec: Precision) -> [Real; 2] {
        let absolute = if relations.is_empty() { determinant(pairing, prec) } else { Real::zero() };
        let scale = Integer::from(self.cover.field.degree()).pow(pairing.len() as u32);
        [absolute.clone(), absolute.mul(&Real::from_integer(&scale), prec)]
    }
}

/// Reduced divisors that add up to this one, less its Weierstrass points.
fn layers(divisor: &Mumford) -> impl Iterator<Item = Mumford> {
    let mut rest = divisor.u.quotient(&divisor.u.gcd(&divisor.v));
    std::iter::from_fn(move || {
        let repeated = rest.gcd(&rest.derivative());
        let layer = std::mem::replace(&mut rest, repeated).quotient(&rest);
        (layer.degree() > 0).then(|| divisor.restricted(layer))
    })
}

/// Adds a reduced divisor to a list with disjoint x-coordinates, splitting where they meet.
fn insert(list: &mut Vec<Weighted>, mut new: Mumford, weights: &[Integer]) {
    for (old, old_weights) in std::mem::take(list) {
        let common = old.u.gcd(&new.u);
        let same = common.gcd(&(&old.v - &new.v));
        let combined = |sign: i32| old_weights.iter().zip(weights).map(|(m, n)| m.clone() + n * sign).collect();
        list.push((old.restricted(common.quotient(&same)), combined(-1)));
        list.push((old.restricted(same), combined(1)));
        list.push((old.restricted(old.u.quotient(&common)), old_weights));
        new = new.restricted(new.u.quotient(&common));
    }
    list.push((new, weights.to_vec()));
    list.retain(|(divisor, weights)| divisor.degree() > 0 && weights.iter().any(|n| *n != 0));
}
