//! Building the regular models again, with the code that made the certificate.

use super::prove::{finite_place, primes};
use crate::{
    Options, Result,
    certificate::{Record, Subject},
    curve::Support,
    error::ensure,
    height::FiniteTerms,
};

/// Compares every recorded field of the primes and the finite places.
pub fn check(record: &Record, subject: &Subject, options: &Options) -> Result<()> {
    let support = Support::new(&subject.curve, &subject.points)?;
    let finite = FiniteTerms::new(&support, &options.clone().known_primes(record.primes.listed.clone()))?;
    ensure(primes(&finite) == record.primes, "the witnesses of the primes do not replay")?;
    for (at_prime, recorded) in finite.at_primes.iter().zip(&record.finite_places) {
        let replays = finite_place(&support.cover.field, at_prime) == *recorded;
        ensure(replays, &format!("at {}: the blow-ups and valuations do not replay", recorded.p))?;
    }
    Ok(())
}
