//! A whole verification: the independent checker, and then the replays.

use serde::{Deserialize, Serialize};

use super::{
    check_group,
    ladder::rungs_below,
    prove,
    replay_bsd::{self, Replayed},
    replay_models,
};
use crate::{
    Ball, Bsd, Curve, Error, ErrorKind, MordellWeil, Options, Point, Regulator, Result,
    arith::Real,
    bsd::{self, conclude},
    certificate::{GroupRecord, Record, Subject},
    error::ensure,
    limits::MAX_CHECKER_SECONDS,
    verify::{self, Budget, Enclosures, Proved, Strength},
};

/// With fewer digits than this, the genus decides the work, and a rung would only repeat it.
const LEAST_DIGITS: u64 = 25;

/// How a part of a certificate was checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum How {
    /// By exact arithmetic on the file's data.
    Exactly,
    /// By a method that shares nothing with the one that made the file.
    Independently,
    /// With the code that made the file.
    Recomputed,
}

/// One part of a verification.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Check {
    /// How it was checked.
    pub how: How,
    /// What held, in words.
    pub what: String,
}

/// What a successful verification proved.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Verification {
    /// The curve.
    pub curve: Curve,
    /// The points.
    pub points: Vec<Point>,
    /// False if fewer digits were checked than the certificate claims.
    pub complete: bool,
    /// The certificate's claims if the check was complete, and otherwise the wider balls that it proved.
    pub regulator: Regulator,
    /// The BSD check, with the balls that the verification confirmed.
    pub bsd: Option<Bsd>,
    /// The torsion subgroup and the saturation of the points, if the certificate records them.
    pub group: Option<MordellWeil>,
    /// The parts of the verification.
    pub checks: Vec<Check>,
}

pub fn verify(record: &Record, strength: Strength, options: &Options) -> Result<Verification> {
    verify_all(record, strength, options).map_err(as_rejection)
}

/// What would be bad input from a user is a false statement in a certificate.
fn as_rejection(error: Error) -> Error {
    if error.kind() == ErrorKind::Input { Error::rejected(error.to_string()) } else { error }
}

fn verify_all(record: &Record, strength: Strength, options: &Options) -> Result<Verification> {
    let subject = Subject::read(record)?;
    let proved = check_pairing(record, &subject, strength, options)?;
    replay_models::check(record, &subject, options)?;
    let mut complete = matches!(proved, Proved::TheClaims);
    let regulator = match (proved, strength) {
        (Proved::Weaker(enclosures), Strength::Digits(digits)) => weaker_regulator(record, &enclosures, digits),
        _ => prove::regulator(&record.claims),
    };

    let mut checks = describe(record);
    let mut group = None;
    if let Some(recorded) = &record.mordell_weil {
        let checked = check_group::check(record, recorded, &subject, &regulator, options)?;
        checks.extend(describe_group(recorded, checked.replayed_torsion));
        group = Some(checked.group);
    }

    let mut bsd = record.bsd.clone();
    if let Some(claimed) = &record.bsd {
        let replayed = replay_bsd::check(record, claimed, &subject, strength, options);
        if let Replayed::Weaker(factors) = replayed.map_err(|error| error.about("in the BSD check"))? {
            complete = false;
            bsd = Some(*factors);
        }
    } else if group.is_none() {
        ensure(record.discriminant_primes.is_none(), "the primes of the discriminant serve no check")?;
    }
    if !complete {
        let proved = group.as_ref().map(bsd::Proved::of).unwrap_or_default();
        // The quotient must rest on the balls that were proved, not on the claimed ones.
        bsd = bsd.map(|factors| conclude(factors, &regulator.clone().into(), proved));
    }
    let Subject { curve, points } = subject;
    Ok(Verification { curve, points, complete, regulator, bsd, group, checks })
}

/// The independent checker, first with fewer digits if the check asked for is costly.
fn check_pairing(record: &Record, subject: &Subject, strength: Strength, options: &Options) -> Result<Proved> {
    let digits = match strength {
        Strength::Full => verify::claimed_digits(record),
        Strength::Digits(digits) => digits.min(verify::claimed_digits(record)),
    };
    let with_digits = |digits: u64| Strength::Digits(digits as u32);
    let seconds = |digits| verify::estimated_seconds(record, subject, with_digits(digits)).unwrap_or(0.0);
    let budget = Budget::new(MAX_CHECKER_SECONDS, &options.monitor);
    for rung in rungs_below(digits.into(), LEAST_DIGITS, seconds) {
        verify::check(record, subject, with_digits(rung), &budget)?;
    }
    verify::check(record, subject, strength, &budget)
}

fn weaker_regulator(record: &Record, proved: &Enclosures, digits: u32) -> Regulator {
    let show = |x: &Real| Ball::enclosing(x, digits);
    let matrix = proved.matrix.iter().map(|row| row.iter().map(show).collect()).collect();
    Regulator::new(matrix, [show(&proved.regulator), show(&proved.relative_regulator)], record.claims.relations.clone())
}

/// The parts of a verification of this record, in words.
fn describe(record: &Record) -> Vec<Check> {
    let has_terms = !record.support.divisors.is_empty();
    let mut checks = Vec::new();
    let mut add = |how: How, what: &str| checks.push(Check { how, what: what.into() });

    add(How::Exactly, "the curve is smooth and the divisors lie on it");
    if has_terms {
        add(How::Exactly, "no prime is missing, and the sum over the unlisted primes is right");
        add(How::Exactly, "each fibre is consistent, each Φ solves its system, and the terms add up to the claims");
    }
    if !record.claims.relations.is_empty() {
        add(How::Exactly, "each relation holds, by the group law");
    }
    if record.bsd.is_some() {
        add(How::Exactly, "the BSD quotient, its fraction and the verdict follow from the recorded balls");
    }
    if has_terms {
        let terms = record.primes.elsewhere.len() * (record.finite_places.len() + record.infinite_places.len());
        let method = "by doubling in p-adic and real balls with a proved tail bound";
        add(How::Independently, &format!("each of the {terms} local terms, {method}"));
        add(How::Independently, "the enclosures of the pairing and the regulator follow from those terms");
        add(How::Recomputed, "the blow-ups and the valuations of the norms; no enclosure rests on this");
    }
    if let Some(bsd) = &record.bsd {
        let exact = "the conductor, Euler factors, Tamagawa numbers, deficient places, torsion multiple";
        add(How::Recomputed, &format!("{exact} and real period"));
        if bsd.terms.is_some() {
            add(How::Recomputed, "the Dirichlet coefficients, the test of the functional equation and the L-values");
        } else if bsd.leading_coefficient.is_none() {
            add(How::Recomputed, "the L-function is past the limits on work");
        }
    }
    checks
}

/// The same for the record of a group.
fn describe_group(record: &GroupRecord, replayed_torsion: bool) -> Vec<Check> {
    let mut checks = Vec::new();
    let mut add = |how: How, what: &str| checks.push(Check { how, what: what.into() });

    let GroupRecord { torsion, saturation, .. } = record;
    if !torsion.generators.is_empty() {
        add(How::Exactly, "the generators of torsion have their orders, by the group law, and are independent");
    }
    if !torsion.witnesses.is_empty() {
        add(How::Recomputed, "the orders of the Jacobian modulo the witness primes, which bound the torsion");
    }
    if replayed_torsion {
        add(How::Recomputed, "the torsion that those orders leave open, by factoring and p-adic lifting");
    }
    if let Some(last) = saturation.primes.last() {
        add(How::Exactly, &format!("saturation at the primes up to {}, from the witnesses' groups", last.ell));
    }
    for prime in saturation.primes.iter().filter(|prime| prime.lifted > 0) {
        add(How::Recomputed, &format!("what the witnesses leave open at {}, by p-adic lifting", prime.ell));
    }
    if !saturation.minima.is_empty() {
        add(How::Recomputed, "the successive minima, by a complete search; they bound the index");
    }
    checks
}
