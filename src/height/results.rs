//! Heights and regulators as the library returns them.

use rug::{Integer, Rational};
use serde::{Deserialize, Serialize};

use crate::{Ball, ComplexBall, certificate::Claims};

/// A Néron–Tate height, for twice the theta divisor. The terms add up to `relative_height`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Height {
    /// The absolute height, as in Sage and LMFDB.
    pub height: Ball,
    /// \[K:Q\] times the absolute height, as in PARI.
    pub relative_height: Ball,
    /// The order, if the group law proves the point torsion. The height is then exactly 0.
    pub torsion_order: Option<u32>,
    /// If the point involves infinity, the t of the coordinate 1/(x − t) that the terms refer to.
    pub inversion: Option<i64>,
    /// The terms at the finite places.
    pub finite_terms: Vec<FiniteTerm>,
    /// The terms at the infinite places.
    pub infinite_terms: Vec<InfiniteTerm>,
}

/// The exact term `coefficient` · log(`log_of`).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FiniteTerm {
    /// A prime `p`, a prime ideal `(p, generator)`, `above p`, or `other primes`.
    pub place: String,
    /// The rational factor.
    #[serde(with = "crate::text")]
    pub coefficient: Rational,
    /// The prime, or for `other primes` a number that did not need to be factored.
    #[serde(with = "crate::text")]
    pub log_of: Integer,
    /// The number of components of the special fibre, if the term needed a regular model.
    pub components: Option<usize>,
    /// The value of the term.
    pub value: Ball,
}

/// The term at a real place, or at a pair of complex embeddings.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InfiniteTerm {
    /// The image of the generator `a`, unless the field is Q.
    pub embedding: Option<ComplexBall>,
    /// The value of the term.
    pub value: Ball,
}

/// What is proved about the independence of some points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Independence {
    /// The regulator is proved positive.
    Independent,
    /// The group law proves a relation.
    Dependent,
    /// The regulator's ball contains 0, and no relation was found.
    Undecided,
}

/// The height pairing of some points.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Regulator {
    /// The determinant of `matrix`.
    pub regulator: Ball,
    /// The determinant of the relative pairing, which is \[K:Q\] times the absolute one. It is the
    /// regulator of the BSD formula over K.
    pub relative_regulator: Ball,
    /// The absolute pairing, with the heights on the diagonal.
    pub matrix: Vec<Vec<Ball>>,
    /// Whether `independence` is [`Independence::Independent`].
    pub independent: bool,
    /// What is proved about the points.
    pub independence: Independence,
    /// Coefficients nᵢ with Σ nᵢPᵢ = 0, each proved by the group law.
    #[serde(with = "crate::text")]
    pub relations: Vec<Vec<Integer>>,
}

impl Regulator {
    /// From the matrix, the absolute and the relative regulator, and the proved relations.
    pub(crate) fn new(
        matrix: Vec<Vec<Ball>>,
        [regulator, relative_regulator]: [Ball; 2],
        relations: Vec<Vec<Integer>>,
    ) -> Self {
        // Both are exact rationals.
        let independent = regulator.midpoint() > regulator.radius();
        let independence =
            if independent { Independence::Independent } else { Independence::from_relations(&relations) };
        Self { regulator, relative_regulator, matrix, independent, independence, relations }
    }
}

impl From<Regulator> for Claims {
    fn from(regulator: Regulator) -> Self {
        let Regulator { matrix, regulator, relative_regulator, independent, relations, .. } = regulator;
        Self { matrix, regulator, relative_regulator, independent, relations }
    }
}

impl Independence {
    /// What is known if the regulator is not proved positive.
    pub(crate) fn from_relations(relations: &[Vec<Integer>]) -> Self {
        if relations.is_empty() { Self::Undecided } else { Self::Dependent }
    }
}
