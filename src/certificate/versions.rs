//! The keys that belong to each version of the format.

use super::record::{FiniteTerm, Record};
use crate::{Error, Result};

/// Refuses a file that has a key of another version, or lacks one of its own.
pub fn check_keys(record: &Record) -> Result<()> {
    let has_field = record.bsd.as_ref().is_some_and(|bsd| bsd.field.is_some());
    if record.version == 1 && (has_field || record.discriminant_primes.is_some() || record.mordell_weil.is_some()) {
        return Err(Error::input("not a well-formed certificate: it has a key of a later version"));
    }

    let primes = &record.primes;
    let mut model_keys = vec![
        primes.denominator_witness.is_some(),
        primes.square_witness.is_some(),
        primes.order_witness.is_some(),
        primes.singular_witnesses.is_some(),
    ];
    for place in &record.finite_places {
        model_keys.extend([place.lines.is_some(), place.components.is_some(), place.intersection_matrix.is_some()]);
        model_keys.extend(place.terms.iter().map(|term| matches!(term, FiniteTerm::Intersection(_))));
    }
    if model_keys.iter().all(|is_present| *is_present == record.has_models()) {
        return Ok(());
    }
    let rule = if record.has_models() { "must record" } else { "does not record" };
    Err(Error::input(format!("not a well-formed certificate: version {} {rule} models and witnesses", record.version)))
}
