//! From the heights of the pairs of divisors to the pairing and the regulator, by bilinearity.

use super::strength::Standard;
use crate::{
    Result,
    arith::{Precision, Real},
    certificate::{Claims, Record},
    curve::Support,
    error::ensure,
};

pub struct Enclosures {
    pub matrix: Vec<Vec<Real>>,
    pub regulator: Real,
    pub relative_regulator: Real,
}

impl Enclosures {
    /// `totals` are the sums over all places, one for each pair. The record's relations have been proved.
    pub fn new(record: &Record, support: &Support, totals: &[Real], prec: Precision) -> Self {
        let relations = &record.claims.relations;
        let matrix = support.pairing_matrix(totals, relations, prec);
        let [regulator, relative_regulator] = support.regulators(&matrix, relations, prec);
        Self { matrix, regulator, relative_regulator }
    }

    pub fn check(&self, claims: &Claims, standard: Standard) -> Result<()> {
        for (claimed, entry) in claims.matrix.iter().flatten().zip(self.matrix.iter().flatten()) {
            ensure(standard.holds(claimed, entry), "an entry of the matrix is outside its ball")?;
        }
        ensure(standard.holds(&claims.regulator, &self.regulator), "a regulator is outside its ball")?;
        ensure(
            standard.holds(&claims.relative_regulator, &self.relative_regulator),
            "a regulator is outside its ball",
        )?;
        ensure(
            claims.independent == claims.regulator.is_positive(),
            "independence does not follow the regulator's ball",
        )
    }
}
