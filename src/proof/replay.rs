//! The parts of a verification that use the code that made the certificate.

use super::{check_bsd_subject, prove::finite_part};
use crate::{
    Ball, Bsd, BsdOptions, Error, Options, Result,
    ball::tolerance,
    bsd::{Terms, conclude, factors},
    certificate::{Claims, Record, Subject},
    curve::Support,
    height::FiniteTerms,
    limits::MAX_LISTED_PRIMES,
};

/// Builds the models again, and compares every recorded field.
pub fn models(record: &Record, subject: &Subject) -> Result<()> {
    let support = Support::new(&subject.curve, &subject.points)?;
    let (primes, places) = finite_part(
        &support,
        &FiniteTerms::new(&support, &Options::default().known_primes(record.primes.listed.clone()))?,
    );
    if primes != record.primes {
        return Err(Error::rejected("the witnesses of the primes do not replay"));
    }
    match places.iter().zip(&record.finite_places).find(|(fresh, recorded)| fresh != recorded) {
        Some((place, _)) => Err(Error::rejected(format!("at {}: the blow-ups and valuations do not replay", place.p))),
        None => Ok(()),
    }
}

/// Computes the factors again. Returns the claimed factors, or with fewer `digits` weaker ones.
pub fn bsd(claimed: &Bsd, claims: &Claims, subject: &Subject, digits: Option<u32>) -> Result<Bsd> {
    check_bsd_subject(&subject.curve, &subject.points)?;
    let differs = |what: &str| Err(Error::rejected(format!("in the BSD check, {what}")));
    let options = Options::default()
        .digits(claimed.digits)
        .known_primes(claimed.bad_primes.iter().map(|prime| prime.p.clone()).take(MAX_LISTED_PRIMES).collect());
    options.check()?;
    if conclude(claimed.clone(), claims) != *claimed {
        return differs("the conclusion does not follow from the recorded balls");
    }
    // Wider balls would be true, but could hide a failure or suggest a vanishing that is not there.
    if claimed.derivatives.iter().chain([&claimed.real_period]).any(|ball| ball.radius() > tolerance(claimed.digits)) {
        return differs("a ball is wider than its digits allow");
    }
    let weaker = digits.filter(|digits| *digits < claimed.digits);
    let l_value = claimed.leading_coefficient.clone().filter(|_| claimed.terms.is_none());
    let extra = BsdOptions { torsion_order: claimed.torsion_order.clone(), l_value, progress: None };
    let options = options.digits(weaker.unwrap_or(claimed.digits));
    let terms = match (claimed.terms, weaker) {
        (None, _) => Terms::Omit,
        (Some(_), Some(_)) => Terms::Choose(&claims.regulator),
        (Some(count), None) => Terms::Exactly(count),
    };
    let (fresh, estimate) = factors(&subject.curve, subject.points.len(), terms, &options, &extra, Ball::enclosing)?;
    if estimate.is_some() {
        return Err(Error::limit("the L-function of the certificate is past the limit on work"));
    }

    let exact = |bsd: &Bsd| {
        (
            bsd.conductor.clone(),
            bsd.bad_primes.clone(),
            bsd.tamagawa_product.clone(),
            bsd.deficient_at_infinity,
            bsd.predicted_class,
            bsd.torsion_multiple.clone(),
        )
    };
    let holds =
        |claimed: &Ball, fresh: &Ball| if weaker.is_some() { claimed.overlaps(fresh) } else { claimed.includes(fresh) };
    let l_values = |bsd: &Bsd| {
        bsd.derivatives
            .iter()
            .chain(&bsd.leading_coefficient)
            .chain(&bsd.functional_equation_residual)
            .cloned()
            .collect::<Vec<_>>()
    };
    let (recorded, recomputed) = (l_values(claimed), l_values(&fresh));
    let same_shape = (claimed.root_number, claimed.derivatives.len(), recorded.len())
        == (fresh.root_number, fresh.derivatives.len(), recomputed.len());
    if exact(claimed) != exact(&fresh) {
        differs("the conductor, the local invariants or the torsion multiple are wrong")
    } else if !holds(&claimed.real_period, &fresh.real_period) {
        differs("the real period is outside its ball")
    } else if !(same_shape && recorded.iter().zip(&recomputed).all(|(a, b)| holds(a, b))) {
        differs("the root number or an L-value is wrong")
    } else {
        Ok(if weaker.is_some() { fresh } else { claimed.clone() })
    }
}
