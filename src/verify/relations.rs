//! That each claimed relation Σ nₖPₖ = 0 holds.
//!
//! Cantor's group law proves it, with the prover's code. The heights test it without that code.

use rug::Integer;

use super::budget::Budget;
use crate::{
    Point, Result,
    arith::{Precision, Real},
    certificate::{Claims, Subject},
    error::ensure,
};

/// One addition takes about this many nanoseconds, times (g + 1)³ and the square of the field's degree.
const ADDITION_COST: f64 = 2e5;

pub fn check_by_group_law(claims: &Claims, subject: &Subject, budget: &Budget) -> Result<()> {
    let Subject { curve, points } = subject;
    ensure(claims.relations.len() <= points.len(), "there are more relations than points")?;
    let size = (curve.genus() + 1).pow(3) * curve.field().degree().pow(2);
    for relation in &claims.relations {
        ensure(relation.len() == points.len() && relation.iter().any(|n| *n != 0), "a relation is malformed")?;
        let sum = Point::combination(curve, relation, points)?;
        let additions: f64 = sum.terms().iter().map(|(n, _)| f64::from(n.significant_bits())).sum();
        budget.spend(additions * ADDITION_COST * size as f64)?;
        ensure(sum.torsion_order() == Some(1), "the group law does not confirm a relation")?;
    }
    Ok(())
}

/// A true relation is in the kernel of the pairing. No row of this matrix has been set to 0 for a relation's sake.
pub fn check_by_heights(relations: &[Vec<Integer>], matrix: &[Vec<Real>], prec: Precision) -> Result<()> {
    for relation in relations {
        let n: Vec<Real> = relation.iter().map(Real::from_integer).collect();
        let is_in_kernel = matrix.iter().all(|row| Real::dot(row, &n, prec).contains_zero());
        ensure(is_in_kernel, "the heights from doubling refute a relation")?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A file cannot reach this test with a false relation, unless the group law is at fault.
    #[test]
    fn the_heights_refute_a_false_relation() {
        let matrix = [[1, -4], [-4, 16]].map(|row| row.map(|n| Real::from_i64(n).div_i64(7, 60)).to_vec());
        let holds = |n: [i32; 2]| check_by_heights(&[n.map(Integer::from).to_vec()], &matrix, 60).is_ok();
        assert!(holds([4, 1]) && !holds([4, -1]) && !holds([1, 0]));
    }
}
