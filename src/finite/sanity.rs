//! Tests of sanity on a list of primes, through which every sum or product over primes passes.
//!
//! A prime that is listed twice would have its term counted twice. So the rational primes must be
//! distinct, and the primes above each must satisfy Σ e·f = [K:Q]. A failure is a bug in hhcert, and its
//! message holds no number.

use std::collections::BTreeSet;

use rug::Integer;

use crate::{
    Error, Result,
    field::{Field, Prime},
    monitor::Monitor,
};

/// The primes of the field above these rational primes, in the same order, once both tests have passed.
pub fn distinct_primes_above(field: &Field, rational_primes: &[Integer], monitor: &Monitor) -> Result<Vec<Prime>> {
    require_distinct(rational_primes)?;
    let mut primes = Vec::new();
    for p in rational_primes {
        monitor.proceed()?;
        field.check_work_at(p)?;
        let above = field.primes_above(p);
        require_full_degree(field, &above)?;
        primes.extend(above);
    }
    Ok(primes)
}

fn require_distinct(rational_primes: &[Integer]) -> Result<()> {
    let distinct: BTreeSet<&Integer> = rational_primes.iter().collect();
    if distinct.len() != rational_primes.len() {
        return Err(Error::internal("a prime is listed twice"));
    }
    Ok(())
}

/// Σ e·f = [K:Q], over the primes above one rational prime.
fn require_full_degree(field: &Field, above: &[Prime]) -> Result<()> {
    let degree: i64 = above.iter().map(|prime| prime.ramification() * prime.residue_field().degree() as i64).sum();
    if degree != field.degree() as i64 {
        return Err(Error::internal("the local degrees above a prime do not add up to the degree of the field"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn a_prime_that_is_listed_twice_is_an_internal_error() {
        let field: Field = "Q".parse().unwrap();
        let monitor = Monitor::default();
        assert!(distinct_primes_above(&field, &[2, 7, 3].map(Integer::from), &monitor).is_ok());
        let error = distinct_primes_above(&field, &[7, 2, 7].map(Integer::from), &monitor).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Internal);
    }

    #[test]
    fn a_repeated_or_missing_prime_ideal_is_an_internal_error() {
        let field: Field = "a^2 + 1".parse().unwrap();
        let mut above = field.primes_above(&5.into());
        assert!(require_full_degree(&field, &above).is_ok());
        assert_eq!(require_full_degree(&field, &above[..1]).unwrap_err().kind(), ErrorKind::Internal);
        above.push(above[0].clone());
        assert_eq!(require_full_degree(&field, &above).unwrap_err().kind(), ErrorKind::Internal);
    }
}
