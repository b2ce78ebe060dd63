//! A whole verification: the checker of heights, and then the replays.

use serde::{Deserialize, Serialize};

use super::{
    check_group,
    labels::{self, Check},
    ladder::rungs_below,
    prove,
    replay_bsd::{self, Replayed},
};
use crate::{
    Ball, Bsd, Curve, Error, ErrorKind, MordellWeil, Options, Point, Regulator, Result,
    arith::Real,
    bsd::{self, conclude},
    certificate::{Record, Subject},
    error::ensure,
    limits::MAX_CHECKER_SECONDS,
    verify::{self, Budget, Checked, Enclosures, Proved, Strength},
};

/// With fewer digits than this, the genus decides the work, and a rung would only repeat it.
const LEAST_DIGITS: u64 = 25;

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
    /// What the file also records, that was not checked and that no claim rests on.
    #[serde(default)]
    pub unchecked: Vec<String>,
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
    let Checked { proved, exact_terms } = check_pairing(record, &subject, strength, options)?;
    let mut complete = matches!(proved, Proved::TheClaims);
    let regulator = match (proved, strength) {
        (Proved::Weaker(enclosures), Strength::Digits(digits)) => weaker_regulator(record, &enclosures, digits),
        _ => prove::regulator(&record.claims),
    };

    let mut checks = labels::describe_pairing(record, exact_terms);
    let mut group = None;
    if let Some(recorded) = &record.mordell_weil {
        let checked = check_group::check(record, recorded, &subject, &regulator, options)?;
        checks.extend(labels::describe_group(recorded, checked.replayed_torsion));
        group = Some(checked.group);
    }

    let mut bsd = record.bsd.clone();
    if let Some(claimed) = &record.bsd {
        let replayed = replay_bsd::check(record, claimed, &subject, strength, options);
        if let Replayed::Weaker(factors) = replayed.map_err(|error| error.about("in the BSD check"))? {
            complete = false;
            bsd = Some(*factors);
        }
        checks.extend(labels::describe_bsd(claimed));
    } else if group.is_none() {
        ensure(record.discriminant_primes.is_none(), "the primes of the discriminant serve no check")?;
    }
    if !complete {
        let proved = group.as_ref().map(bsd::Proved::of).unwrap_or_default();
        // The quotient must rest on the balls that were proved, not on the claimed ones.
        bsd = bsd.map(|factors| conclude(factors, &regulator.clone().into(), proved));
    }
    let Subject { curve, points } = subject;
    Ok(Verification { curve, points, complete, regulator, bsd, group, checks, unchecked: labels::unchecked(record) })
}

/// The checker of heights, first with fewer digits if the check asked for is costly.
fn check_pairing(record: &Record, subject: &Subject, strength: Strength, options: &Options) -> Result<Checked> {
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
