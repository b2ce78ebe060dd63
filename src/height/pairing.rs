//! The height pairing of some points, as a sum over all places.
//!
//! Step 1 writes the points in divisors Dᵢ. For each Dᵢ and Dᵢ + Dⱼ, the *total* is the sum of its local
//! heights, with each complex place counted twice. It is \[K:Q\] times the height, and the pairing of the
//! points is a combination of the totals. The finite terms are exact and are computed once. The infinite
//! terms are computed at a rising precision, until the result is narrow enough.

use rayon::prelude::*;
use rug::Integer;

use super::{
    finite_places::FiniteTerms,
    infinite_places::InfiniteTerms,
    relations,
    results::{Independence, Regulator},
    sanity,
};
use crate::{
    Ball, Curve, Options, Point, Result,
    archimedean::{Attempt, require_radius, with_rising_precision},
    arith::{Magnitude, Precision, Real, bits_for_digits},
    curve::Support,
    field::Embedding,
};

/// The bits beyond those asked for in each round. A further round runs only while the regulator's ball
/// contains 0 and no relation is found.
const EXTRA_BITS_BY_ROUND: [Precision; 3] = [0, 100, 500];

/// Guard bits for the rounding errors of any computation.
const BASE_GUARD_BITS: Precision = 16;

/// Guard bits for each point, since each adds a row to the determinant.
const GUARD_BITS_PER_POINT: Precision = 3;

/// Step 5 loses more bits in higher genus. The first attempt allows one bit for this much genus.
const GENUS_PER_GUARD_BIT: Precision = 4;

/// Sums of local terms carry this many more bits than the terms, so that their rounding is negligible.
const SUMMATION_BITS: Precision = 16;

/// Radii aim this many bits below the promise, which leaves room for rounding to decimals.
const DECIMAL_ROUNDING_BITS: f64 = 2.0;

/// Independence counts as decided if the regulator stays positive with its radius multiplied by
/// 1 + 2^this. Then the wider balls that are printed and claimed are positive too.
const POSITIVITY_MARGIN_BITS: i64 = 4;

/// The height pairing of some points, with everything that went into it.
pub struct Pairing {
    pub support: Support,
    pub finite: FiniteTerms,
    /// The infinite places.
    pub places: Vec<Embedding>,
    /// For each of those places.
    pub infinite: Vec<InfiniteTerms>,
    /// Proved by the group law.
    pub relations: Vec<Vec<Integer>>,
    /// The precision of sums of the local terms.
    pub prec: Precision,
    totals: Vec<Real>,
}

impl Pairing {
    /// Computes until `excess`, the binary logarithm of some radius over its goal, is negative, and
    /// until independence is decided or a good deal more precision has failed to decide it.
    ///
    /// `excess` only chooses the precision. The result has passed the tests in [`sanity`].
    pub fn new(curve: &Curve, points: &[Point], options: &Options, excess: impl Fn(&Self) -> f64) -> Result<Self> {
        options.check()?;
        let support = Support::new(curve, points)?;
        let finite = FiniteTerms::new(&support, options)?;
        let guard = first_guard_bits(&support);
        let mut pairing = Self {
            support,
            finite,
            places: curve.field().embeddings()?,
            infinite: Vec::new(),
            relations: Vec::new(),
            prec: 0,
            totals: Vec::new(),
        };

        for extra_bits in EXTRA_BITS_BY_ROUND {
            let goal = bits_for_digits(options.digits) + extra_bits;
            with_rising_precision(goal, guard, |prec| {
                pairing.compute_at(prec, options)?;
                require_radius(excess(&pairing) + extra_bits as f64)
            })?;

            // No relation is known yet, so nothing here has been replaced by an exact 0.
            let matrix = pairing.matrix(&pairing.totals);
            let [regulator, _] = pairing.determinants(&matrix);
            sanity::check_pairing(&pairing.totals, &matrix, &regulator, pairing.prec)?;

            if is_safely_positive(&regulator) {
                break;
            }
            pairing.relations = relations::find(curve, points, &matrix, goal, &options.monitor)?;
            if !pairing.relations.is_empty() {
                break;
            }
        }
        Ok(pairing)
    }

    /// The pairing to the digits of the options, and its report, whose radii are tested exactly.
    pub(super) fn with_report(curve: &Curve, points: &[Point], options: &Options) -> Result<(Self, Regulator)> {
        let goal_bits = bits_for_digits(options.digits) as f64 + DECIMAL_ROUNDING_BITS;
        let pairing = Self::new(curve, points, options, |pairing| pairing.log_radius(&pairing.totals) + goal_bits)?;
        let report = pairing.report(&pairing.totals, |x| Ball::enclosing(x, options.digits));
        sanity::check_radii([&report.regulator, &report.relative_regulator], options.digits)?;
        sanity::check_radii(report.matrix.iter().flatten(), options.digits)?;
        Ok((pairing, report))
    }

    /// Computes the infinite terms at this precision, and then the totals.
    fn compute_at(&mut self, prec: Precision, options: &Options) -> Attempt<()> {
        let in_parallel = self
            .places
            .par_iter()
            .map(|place| InfiniteTerms::new(&self.support, &self.finite.norms, place, options, prec));
        self.infinite = in_parallel.collect::<Attempt<Vec<InfiniteTerms>>>()?;
        self.prec = prec + SUMMATION_BITS;

        self.totals = self.finite.totals(self.prec);
        for (place, InfiniteTerms(terms)) in self.places.iter().zip(&self.infinite) {
            for (total, term) in self.totals.iter_mut().zip(terms) {
                let weighted = term.mul_i64(place.local_degree(), self.prec);
                *total = total.add(&weighted, self.prec);
            }
        }
        Ok(())
    }

    /// The sum over all places, for each of [`Support::pairs`].
    pub fn totals(&self) -> Vec<Real> {
        self.totals.clone()
    }

    /// The absolute pairing matrix of the points that these totals give.
    pub fn matrix(&self, totals: &[Real]) -> Vec<Vec<Real>> {
        self.support.pairing_matrix(totals, &self.relations, self.prec)
    }

    /// The absolute and the relative regulator.
    pub fn determinants(&self, matrix: &[Vec<Real>]) -> [Real; 2] {
        self.support.regulators(matrix, &self.relations, self.prec)
    }

    /// Roughly the binary logarithm of the largest radius that these totals give a reported number, for
    /// choosing a precision. It is +∞ if a ball is not finite, and never NaN.
    pub fn log_radius(&self, totals: &[Real]) -> f64 {
        let matrix = self.matrix(totals);
        let mut widest_entry = Magnitude::zero();
        for entry in matrix.iter().flatten() {
            widest_entry = widest_entry.max(&entry.radius());
        }
        // The relative pairing is the wider one, by the degree of the field.
        let log_degree = (self.support.cover.field.degree() as f64).log2();
        let of_entries = widest_entry.log2() + log_degree;
        let [_, relative_regulator] = self.determinants(&matrix);
        let of_regulator = relative_regulator.radius().log2();
        of_entries.max(of_regulator)
    }

    /// What is proved about the points, with a margin for printing.
    pub fn independence(&self) -> Independence {
        let [regulator, _] = self.determinants(&self.matrix(&self.totals));
        if is_safely_positive(&regulator) {
            Independence::Independent
        } else {
            Independence::from_relations(&self.relations)
        }
    }

    /// The result that these totals give, with `show` making the balls.
    pub fn report(&self, totals: &[Real], show: impl Fn(&Real) -> Ball) -> Regulator {
        let matrix = self.matrix(totals);
        let [absolute, relative] = self.determinants(&matrix);
        let mut rows = Vec::new();
        for row in &matrix {
            rows.push(row.iter().map(&show).collect());
        }
        Regulator::new(rows, [show(&absolute), show(&relative)], self.relations.clone())
    }
}

fn is_safely_positive(regulator: &Real) -> bool {
    regulator.loosened(POSITIVITY_MARGIN_BITS).is_positive()
}

/// The guard bits of the first attempt. If they are too few, a later attempt has more.
fn first_guard_bits(support: &Support) -> Precision {
    // The weights of the totals are quadratic in the multiplicities.
    let multiplicity_bits = support.multiplicities.iter().flatten().map(Integer::significant_bits).max();
    let for_weights = 2 * Precision::from(multiplicity_bits.unwrap_or(0));
    let for_points = GUARD_BITS_PER_POINT * support.multiplicities.len() as Precision;
    let for_genus = support.cover.genus as Precision / GENUS_PER_GUARD_BIT;
    BASE_GUARD_BITS + for_weights + for_points + for_genus
}
