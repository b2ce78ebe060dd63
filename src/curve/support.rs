//! Step 1: points as combinations of divisors with disjoint supports.
//!
//! Each point P of the curve occurs in the given points of the Jacobian with a vector of
//! multiplicities, in which ιP counts as −P. Weierstrass points are 2-torsion, and are left out. The
//! points of the curve that have the same vector make up one divisor. Only gcds are needed to find
//! them. The result is part of the certificate format.

use std::collections::BTreeMap;

use rug::Integer;

use super::{cover::Cover, equation::Curve, inversion::small_integers, mumford::Mumford, piece::Piece, point::Point};
use crate::{
    Error, Result,
    field::Element,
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

impl Support {
    pub fn new(curve: &Curve, points: &[Point]) -> Result<Self> {
        check_points(curve, points)?;
        let Parts { mut affine, infinite } = Parts::new(points);

        // If infinity occurs, the first free integer takes its place.
        let mut cover = curve.cover().clone();
        let mut inversion = None;
        if !infinite.0.is_empty() {
            let free = affine.first_free_integer();
            let t = Element::from(free);
            for part in &mut affine.0 {
                part.divisor = cover.invert_divisor(&part.divisor, &t);
            }
            cover = cover.inverted_at(&t);
            inversion = Some(free);
        }

        let groups = group_by_weights(affine.0.into_iter().chain(infinite.0), &cover);
        if groups.len() > MAX_DIVISORS {
            return Err(Error::limit(format!(
                "the points involve more than the limit of {MAX_DIVISORS} independent divisors"
            )));
        }

        let mut divisors = Vec::new();
        let mut multiplicities = vec![Vec::new(); points.len()];
        for (weights, divisor) in groups.into_iter().rev() {
            divisors.push(divisor);
            for (row, weight) in multiplicities.iter_mut().zip(weights) {
                row.push(weight);
            }
        }
        Ok(Self { cover, inversion, divisors, multiplicities })
    }
}

fn check_points(curve: &Curve, points: &[Point]) -> Result<()> {
    if points.len() > MAX_POINTS {
        return Err(Error::limit(format!("there are {} points; the limit is {MAX_POINTS}", points.len())));
    }
    if points.iter().any(|point| point.curve() != curve) {
        return Err(Error::input("a point is on another curve"));
    }
    let total_degree: usize = points.iter().map(Point::support_degree).sum();
    if total_degree > MAX_DEGREE {
        return Err(Error::limit(format!("the degrees of the divisors add up to more than the limit of {MAX_DEGREE}")));
    }
    Ok(())
}

/// A divisor without repeated points, and its multiplicity in each of the given points.
struct Weighted {
    divisor: Mumford,
    weights: Vec<Integer>,
}

impl Weighted {
    /// The same contribution, with the first non-zero weight positive: n·D = (−n)·ιD.
    fn with_positive_lead(self) -> Self {
        let lead = self.weights.iter().find(|n| **n != 0);
        if lead.is_some_and(|n| *n < 0) {
            return Self { divisor: self.divisor.opposite(), weights: self.weights.into_iter().map(|n| -n).collect() };
        }
        self
    }
}

/// Weighted divisors that have no x-coordinate in common.
#[derive(Default)]
struct Disjoint(Vec<Weighted>);

impl Disjoint {
    /// Adds a divisor without repeated points, splitting it and the others where they meet.
    fn insert(&mut self, mut new: Mumford, new_weights: &[Integer]) {
        for Weighted { divisor: old, weights } in std::mem::take(&mut self.0) {
            // Above a common root, the two have the same point or opposite points.
            let common = old.u.gcd(&new.u);
            let same = common.gcd(&(&old.v - &new.v));
            let opposite = common.quotient(&same);
            let old_alone = old.u.quotient(&common);
            let new_alone = new.u.quotient(&common);

            let sums = weights.iter().zip(new_weights).map(|(m, n)| Integer::from(m + n)).collect();
            let differences = weights.iter().zip(new_weights).map(|(m, n)| Integer::from(m - n)).collect();
            self.keep(old.restricted(opposite), differences);
            self.keep(old.restricted(same), sums);
            self.keep(old.restricted(old_alone), weights);
            new = new.restricted(new_alone);
        }
        self.keep(new, new_weights.to_vec());
    }

    /// Lists a divisor, unless it contributes nothing.
    fn keep(&mut self, divisor: Mumford, weights: Vec<Integer>) {
        if divisor.degree() > 0 && weights.iter().any(|n| *n != 0) {
            self.0.push(Weighted { divisor, weights });
        }
    }

    /// The first of 0, 1, −1, … that is not the x-coordinate of a listed point.
    fn first_free_integer(&self) -> i64 {
        let is_free = |t: &i64| self.0.iter().all(|part| !part.divisor.u.evaluate(&Element::from(*t)).is_zero());
        small_integers().find(is_free).expect("there are finitely many x-coordinates")
    }
}

/// All the divisors in some points, made disjoint.
struct Parts {
    affine: Disjoint,
    /// Already in an inverted coordinate. They are the same for every t.
    infinite: Disjoint,
}

impl Parts {
    fn new(points: &[Point]) -> Self {
        let mut affine = Disjoint::default();
        let mut infinite = Disjoint::default();
        for (k, point) in points.iter().enumerate() {
            for (n, piece) in point.terms() {
                let mut weights = vec![Integer::new(); points.len()];
                weights[k] = n.clone();
                match piece {
                    Piece::Affine(divisor) => {
                        for layer in layers(divisor) {
                            affine.insert(layer, &weights);
                        }
                    }
                    Piece::Infinite(cover_y) => infinite.insert(Mumford::inverted_infinity(cover_y), &weights),
                }
            }
        }
        Self { affine, infinite }
    }
}

/// Divisors without repeated points that add up to this one, less its Weierstrass points. Layer m
/// has the points of multiplicity at least m.
fn layers(divisor: &Mumford) -> Vec<Mumford> {
    let weierstrass = divisor.u.gcd(&divisor.v);
    let mut rest = divisor.u.quotient(&weierstrass);
    let mut layers = Vec::new();
    while rest.degree() > 0 {
        let repeated = rest.gcd(&rest.derivative());
        layers.push(divisor.restricted(rest.quotient(&repeated)));
        rest = repeated;
    }
    layers
}

/// For each vector of weights, the sum of the divisors that have it.
fn group_by_weights(parts: impl Iterator<Item = Weighted>, cover: &Cover) -> BTreeMap<Vec<Integer>, Mumford> {
    let mut groups: BTreeMap<Vec<Integer>, Mumford> = BTreeMap::new();
    for part in parts {
        let Weighted { divisor, weights } = part.with_positive_lead();
        let sum = match groups.get(&weights) {
            Some(earlier) => earlier.compose(&divisor, cover),
            None => divisor,
        };
        groups.insert(weights, sum);
    }
    groups
}
