//! That each claimed relation Σ nₖPₖ = 0 holds, by Cantor's group law.

use super::budget::Budget;
use crate::{
    Point, Result,
    certificate::{Claims, Subject},
    error::ensure,
};

/// One addition takes about this many nanoseconds, times (g + 1)³ and the square of the field's degree.
const ADDITION_COST: f64 = 2e5;

pub fn check(claims: &Claims, subject: &Subject, budget: &Budget) -> Result<()> {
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
