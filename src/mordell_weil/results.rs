//! What is known of the group of rational points.

use rug::{Integer, Rational};
use serde::{Deserialize, Serialize};

use crate::{Ball, Curve, Point, Regulator, text};

/// The torsion subgroup, or as much of it as was found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Torsion {
    /// The invariant factors above 1, each dividing the next.
    #[serde(with = "text")]
    pub invariants: Vec<Integer>,
    /// Independent points of those orders.
    pub generators: Vec<Point>,
    /// Whether they are proved to generate the whole torsion subgroup.
    pub proved: bool,
    /// A proved multiple of its order, unless the genus makes every reduction too costly.
    #[serde(with = "text")]
    pub order_divides: Option<Integer>,
}

impl Torsion {
    /// The order of the group that the generators span.
    pub fn order(&self) -> Integer {
        self.invariants.iter().product()
    }

    /// A basis modulo ℓ of a subgroup with this torsion: its basis, and the generators that are not multiples of ℓ.
    pub(crate) fn generators_modulo(&self, basis: &[Point], ell: u32) -> Vec<Point> {
        let mut generators = basis.to_vec();
        for (point, order) in self.generators.iter().zip(&self.invariants) {
            if order.is_divisible_u(ell) {
                generators.push(point.clone());
            }
        }
        generators
    }

    /// Whether no point of order ℓ, or of a power of ℓ, can be missing.
    pub(crate) fn is_proved_at(&self, ell: u32) -> bool {
        self.order_divides.as_ref().is_some_and(|multiple| !(multiple / self.order()).is_divisible_u(ell))
    }
}

/// A basis of the group that some points generate, modulo torsion.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Span {
    /// An LLL-reduced basis. Its length is the rank.
    pub basis: Vec<Point>,
    /// Each point of the basis as a combination of the given points.
    #[serde(with = "text")]
    pub combinations: Vec<Vec<Integer>>,
    /// The pairing of the basis.
    pub regulator: Regulator,
}

/// A subgroup of the rational points, with what is proved about its saturation.
///
/// The number of generators is a lower bound for the rank. Nothing here bounds the rank from above.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MordellWeil {
    /// The torsion subgroup.
    pub torsion: Torsion,
    /// An LLL-reduced basis modulo torsion.
    pub generators: Vec<Point>,
    /// Their pairing.
    pub regulator: Regulator,
    /// Whether every rational point with a multiple in the subgroup is proved to be in it, modulo torsion.
    pub saturated: bool,
    /// If not, the N such that no prime up to N divides the index of the subgroup in its saturation.
    pub saturated_up_to: Option<u32>,
    /// The index of the given points in their saturation within the subgroup, modulo torsion.
    #[serde(with = "text")]
    pub index: Integer,
    /// Proved lower bounds for the successive minima of the height on all rational points, one for each
    /// generator, or none. No point of infinite order is below the first.
    #[serde(with = "text")]
    pub minima: Vec<Rational>,
    /// Every rational point up to about this height was looked at, if the search was complete to any.
    pub searched_height: Option<f64>,
}

/// A rational point with its height.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FoundPoint {
    /// The point.
    pub point: Point,
    /// Its height.
    pub height: Ball,
    /// Whether the ball of the height has numbers on both sides of the bound.
    pub borderline: bool,
}

/// The most that the local height at one prime can fall below the naive one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PrimeLoss {
    /// The prime.
    #[serde(with = "text")]
    pub p: Integer,
    /// The loss, as a multiple of log p.
    #[serde(with = "text")]
    pub loss: Rational,
}

/// The bound behind a complete search. On the minimal equation, the primitive form U of a divisor of
/// degree g and height ĥ satisfies, at each branch point e,
///
/// log(|U(e)|/√|F′(e)|) ≤ ĥ + `infinite` + Σ loss·log p.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HeightBound {
    /// The equation that the bound is for.
    pub curve: Curve,
    /// The constant of the infinite place.
    pub infinite: Ball,
    /// The primes with a loss that is not 0. Most divisors are searched with smaller losses.
    pub finite: Vec<PrimeLoss>,
    /// In odd genus, the height of the divisor E, which is added to the height that is searched.
    pub base_height: Ball,
    /// The number of lattices that were searched.
    pub lattices: usize,
    /// About how many forms they held.
    pub forms: f64,
}

/// The rational points up to a height.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BoundedPoints {
    /// The bound on the height.
    #[serde(with = "text")]
    pub height: Rational,
    /// By ascending height, with 0, torsion and both signs.
    pub points: Vec<FoundPoint>,
    /// Whether it is proved that no point is missing. It is false only in odd genus, if no rational divisor of
    /// odd degree is known.
    pub complete: bool,
    /// The bound that proves it.
    pub bound: Option<HeightBound>,
}
