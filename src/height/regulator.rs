//! Pairing matrices and regulators.

use rayon::prelude::*;
use rug::Integer;
use serde::Serialize;

use super::{FiniteTerms, InfiniteTerms, relations};
use crate::{
    Ball, Curve, Options, Point, Result,
    archimedean::{Attempt, require_radius, with_rising_precision},
    arith::{Precision, Real, bits_for_digits},
    curve::Support,
    field::Embedding,
};

/// What is proved about the independence of some points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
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
#[derive(Clone, Debug, Serialize)]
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
    pub(crate) fn new(
        matrix: Vec<Vec<Ball>>,
        [regulator, relative_regulator]: [Ball; 2],
        relations: Vec<Vec<Integer>>,
    ) -> Self {
        let independent = regulator.midpoint() > regulator.radius();
        let independence = Independence::new(independent, &relations);
        Self { regulator, relative_regulator, matrix, independent, independence, relations }
    }
}

impl Independence {
    fn new(is_positive: bool, relations: &[Vec<Integer>]) -> Self {
        match (is_positive, relations) {
            (true, _) => Self::Independent,
            (false, []) => Self::Undecided,
            (false, _) => Self::Dependent,
        }
    }
}

/// The height pairing of some points, with everything that went into it.
pub struct Pairing {
    pub support: Support,
    pub finite: FiniteTerms,
    pub places: Vec<Embedding>,
    pub infinite: Vec<InfiniteTerms>,
    pub relations: Vec<Vec<Integer>>,
    pub prec: Precision,
}

impl Pairing {
    /// Computes until `excess`, the binary logarithm of some radius over its goal, is negative, and
    /// until independence is decided or a good deal more precision has failed to decide it.
    pub fn new(curve: &Curve, points: &[Point], options: &Options, excess: impl Fn(&Self) -> f64) -> Result<Self> {
        options.check()?;
        let support = Support::new(curve, points)?;
        let finite = FiniteTerms::new(&support, options)?;
        let largest = support.multiplicities.iter().flatten().map(Integer::significant_bits).max().unwrap_or(0);
        let guard = 16 + 2 * Precision::from(largest) + 3 * points.len() as Precision + curve.genus() as Precision / 4;
        let mut pairing = Self {
            support,
            finite,
            places: curve.field().embeddings()?,
            infinite: Vec::new(),
            relations: Vec::new(),
            prec: 0,
        };
        let mut goal = bits_for_digits(options.digits);
        for extra in [0, 100, 400] {
            goal += extra;
            with_rising_precision(goal, guard, |prec| {
                pairing.compute(options, prec)?;
                require_radius(excess(&pairing) + (goal - bits_for_digits(options.digits)) as f64)
            })?;
            if pairing.independence() == Independence::Undecided {
                pairing.relations = relations::find(curve, points, &pairing.matrix(&pairing.totals()), goal);
            }
            if pairing.independence() != Independence::Undecided {
                break;
            }
        }
        Ok(pairing)
    }

    fn compute(&mut self, options: &Options, prec: Precision) -> Attempt<()> {
        let at_place = |place| InfiniteTerms::new(&self.support, &self.finite.norms, place, options, prec);
        (self.infinite, self.prec) = (self.places.par_iter().map(at_place).collect::<Attempt<_>>()?, prec + 16);
        Ok(())
    }

    /// The sum over all places, for each pair of divisors.
    pub fn totals(&self) -> Vec<Real> {
        let mut totals = self.finite.totals(self.prec);
        for (place, terms) in self.places.iter().zip(&self.infinite) {
            totals
                .iter_mut()
                .zip(&terms.0)
                .for_each(|(sum, term)| *sum = sum.add(&term.mul_i64(place.local_degree(), self.prec), self.prec));
        }
        totals
    }

    pub fn matrix(&self, totals: &[Real]) -> Vec<Vec<Real>> {
        self.support.pairing_matrix(totals, &self.relations, self.prec)
    }

    /// The absolute and the relative regulator.
    pub fn determinants(&self, entries: &[Vec<Real>]) -> [Real; 2] {
        self.support.regulators(entries, &self.relations, self.prec)
    }

    /// The binary logarithm of the largest radius that these totals give a reported number.
    pub fn log_radius(&self, totals: &[Real]) -> f64 {
        let entries = self.matrix(totals);
        let radii = entries
            .iter()
            .flatten()
            .map(|entry| entry.radius().log2() + (self.support.cover.field.degree() as f64).log2());
        radii.fold(self.determinants(&entries)[1].radius().log2(), f64::max)
    }

    pub fn independence(&self) -> Independence {
        let determinant = &self.determinants(&self.matrix(&self.totals()))[0];
        // A margin, so that the printed ball is positive too.
        Independence::new(determinant.loosened(4).is_positive(), &self.relations)
    }

    /// The result that these totals give, with `show` making the balls.
    pub fn report(&self, totals: &[Real], show: impl Fn(&Real) -> Ball) -> Regulator {
        let entries = self.matrix(totals);
        let matrix = entries.iter().map(|row| row.iter().map(&show).collect()).collect();
        Regulator::new(matrix, self.determinants(&entries).each_ref().map(&show), self.relations.clone())
    }
}

/// The pairing matrix of the points and its determinant. The entries share models and integrals.
///
/// ```
/// use hhcert::{Curve, Options, Point};
/// let curve: Curve = "y^2 + y = x^3 + x^2 - 2*x".parse()?;
/// let points = [Point::parse(&curve, "(0, 0)")?, Point::parse(&curve, "(1, 0)")?];
/// let result = hhcert::regulator(&curve, &points, &Options::default())?;
/// assert!(result.independent);
/// assert!(result.regulator.midpoint_text().starts_with("0.15246017794"));
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn regulator(curve: &Curve, points: &[Point], options: &Options) -> Result<Regulator> {
    let goal = bits_for_digits(options.digits) as f64 + 2.0;
    let pairing = Pairing::new(curve, points, options, |pairing| pairing.log_radius(&pairing.totals()) + goal)?;
    Ok(pairing.report(&pairing.totals(), |x| Ball::enclosing(x, options.digits)))
}
