//! The checker of heights.
//!
//! It uses nothing of the models, integrals or theta functions, and shares `arith`, `field`, `curve` and
//! `certificate` with the prover. `docs/checker.md` proves its formulas, and says what that sharing means.

mod archimedean;
mod auxiliary;
mod budget;
mod claims;
mod cost;
mod denominator;
mod disc_norm;
mod doubling;
mod equations;
mod estimate;
mod fibre;
mod guard;
mod linear;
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
pub use estimate::estimated_seconds;
pub use strength::{Standard, Strength, claimed_digits};

use self::{equations::Equations, places::Places, strength::Accuracy};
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

/// The outcome of a check that found no fault.
pub struct Checked {
    pub proved: Proved,
    /// How many finite terms are proved exactly. The others are proved to the digits of the check.
    pub exact_terms: usize,
}

/// Checks the pairing, the regulator and the relations of a certificate.
pub fn check(record: &Record, subject: &Subject, strength: Strength, budget: &Budget) -> Result<Checked> {
    // 1. The divisors are those of the points, and every list has its length.
    let support = shape::check(record, subject)?;
    let accuracy = Accuracy::new(record, strength)?;
    let prec = accuracy.prec;

    // 2. No prime is missing, and the sum over the unlisted primes is right.
    let pair_divisors = support.pair_divisors();
    let primes = primes::check(record, &support, &pair_divisors, budget)?;

    // 3. If the file records fibres, each is consistent with its terms.
    for (place, prime) in record.finite_places.iter().zip(&primes) {
        let at_prime = || format!("at {}", support.cover.field.show_prime(prime));
        fibre::check(place, prime, support.cover.genus, &pair_divisors).map_err(|e| e.about(at_prime()))?;
    }

    // 4. Each relation holds, by the group law.
    relations::check_by_group_law(&record.claims, subject, budget)?;

    // 5. Each place occurs once, and the recorded terms add up to the claims.
    let equations = Equations::new(&support.cover, pair_divisors, budget.monitor())?;
    let places = Places::check(record, &equations, primes, &accuracy, budget)?;
    let recorded = Enclosures::new(record, &support, &places.recorded_totals(), prec);
    recorded.check(&record.claims, Standard::Containment).map_err(|e| e.about("the recorded terms do not add up"))?;

    // 6. Doubling confirms each recorded term.
    let terms = places.confirm_terms(&equations, &accuracy, budget)?;
    let totals = places.totals(|place, pair| terms[place][pair].height.clone());

    // 7. The doubled terms bear out the relations, and prove the claims.
    relations::check_by_heights(&record.claims.relations, &support.pairing_matrix(&totals, &[], prec), prec)?;
    let doubled = Enclosures::new(record, &support, &totals, prec);
    doubled.check(&record.claims, accuracy.standard).map_err(|e| e.about("doubling does not prove the claims"))?;

    let proved = match accuracy.standard {
        Standard::Containment => Proved::TheClaims,
        Standard::Overlap => Proved::Weaker(doubled),
    };
    Ok(Checked { proved, exact_terms: terms.iter().flatten().filter(|term| term.is_exact).count() })
}
