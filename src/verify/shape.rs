//! That the recorded divisors are those of Step 1, and that every list has the length they imply.

use crate::{
    Result,
    certificate::{Record, Subject, SupportRecord},
    curve::Support,
    error::ensure,
};

pub fn check(record: &Record, subject: &Subject) -> Result<Support> {
    let support = Support::new(&subject.curve, &subject.points)?;
    ensure(SupportRecord::new(&support) == record.support, "the divisors of the support are not those of the points")?;

    let pairs = support.pairs().len();
    ensure(record.primes.elsewhere.len() == pairs, "the other primes have the wrong number of terms")?;
    let finite = record.finite_places.iter().map(|place| place.terms.len());
    let infinite = record.infinite_places.iter().map(|place| place.terms.len());
    ensure(finite.chain(infinite).all(|count| count == pairs), "a place has the wrong number of terms")?;

    let rank = subject.points.len();
    let matrix = &record.claims.matrix;
    ensure(matrix.len() == rank && matrix.iter().all(|row| row.len() == rank), "the matrix has the wrong size")?;
    Ok(support)
}
