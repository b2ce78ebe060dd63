//! The independent checker of heights.
//!
//! It trusts `arith`, `field`, `curve` and `certificate`, and uses nothing of the models, integrals
//! or theta functions. `docs/checker.md` proves its formulas.

mod auxiliary;
mod budget;
mod claims;
mod cost;
mod doubling;
mod fibre;
mod local_field;
mod local_height;
mod padic;
mod places;
mod polynomials;
mod primes;
mod quadratic;
mod recentre;
mod relations;
mod rules;
mod shape;
mod strength;
mod tail;

pub use budget::Budget;
pub use claims::Enclosures;
pub use cost::estimated_seconds;
pub use strength::{Standard, Strength, claimed_digits};

use self::{places::Places, strength::Accuracy};
use crate::{
    Result,
    certificate::{Record, Subject},
};

/// What a check has proved.
pub enum Proved {
    /// Every claim, as it is written.
    TheClaims,
    /// Only these enclosures, which overlap the claims, since fewer digits were asked for.
    Weaker(Enclosures),
}

/// Checks the pairing, the regulator and the relations of a certificate.
pub fn check(record: &Record, subject: &Subject, strength: Strength, budget: &Budget) -> Result<Proved> {
    // 1. The divisors are those of the points, and every list has its length.
    let support = shape::check(record, subject)?;
    let accuracy = Accuracy::new(record, strength)?;

    // 2. No prime is missing, and the sum over the unlisted primes is right.
    let pair_divisors = support.pair_divisors();
    let primes = primes::check(record, &support, &pair_divisors, budget)?;

    // 3. Each place occurs once, and each fibre is consistent with its terms.
    let places = Places::check(record, &support, primes, &accuracy, budget)?;

    // 4. Each relation holds, by the group law.
    relations::check(&record.claims, subject, budget)?;

    // 5. The recorded terms add up to the claims.
    let recorded = Enclosures::new(record, &support, &places.totals(&places.recorded_terms()), accuracy.prec);
    recorded.check(&record.claims, Standard::Containment).map_err(|e| e.about("the recorded terms do not add up"))?;

    // 6. Doubling confirms each recorded term.
    let doubled_terms = places.confirm_terms(&support.cover, &pair_divisors, &accuracy, budget)?;

    // 7. The doubled terms alone prove the claims.
    let doubled = Enclosures::new(record, &support, &places.totals(&doubled_terms), accuracy.prec);
    doubled.check(&record.claims, accuracy.standard).map_err(|e| e.about("doubling does not prove the claims"))?;

    Ok(match accuracy.standard {
        Standard::Containment => Proved::TheClaims,
        Standard::Overlap => Proved::Weaker(doubled),
    })
}
