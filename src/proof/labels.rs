//! What a verification checked, and how far each part is independent of the prover.
//!
//! These labels are the table "What is trusted" of `docs/checker.md`.

use serde::{Deserialize, Serialize};

use crate::certificate::{Bsd, GroupRecord, Record};

/// How a part of a certificate was checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum How {
    /// By exact arithmetic on the file's data, in the checker's own code.
    Exactly,
    /// By a method and code of the checker's own, on the prover's arithmetic of numbers and polynomials.
    Independently,
    /// With the code or the formula that made the file, so a fault in that would be repeated.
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

/// The parts of a verification of the pairing, of which so many finite terms were proved exactly.
pub fn describe_pairing(record: &Record, exact_terms: usize) -> Vec<Check> {
    let mut checks = Vec::new();
    let mut add = |how: How, what: &str| checks.push(Check { how, what: what.into() });

    let pairs = record.primes.elsewhere.len();
    let has_relations = !record.claims.relations.is_empty();
    if pairs > 0 {
        let finite = pairs * record.finite_places.len();
        let infinite = pairs * record.infinite_places.len();
        let extent = match finite - exact_terms {
            0 => "exactly".to_owned(),
            _ if exact_terms == 0 => "to the digits checked".to_owned(),
            _ => format!("{exact_terms} exactly, and the others to the digits checked"),
        };
        add(
            How::Independently,
            &format!("the terms at the listed primes ({finite} in all), by p-adic doubling: {extent}"),
        );
        add(
            How::Independently,
            &format!("the terms at infinity ({infinite} in all), by doubling with a proved tail bound"),
        );
    }
    if record.has_models() {
        add(How::Exactly, "each recorded fibre is consistent, and each Φ solves its system");
    }
    add(How::Recomputed, "the curve is smooth, the divisors lie on it, and the points are made of them (Step 1)");
    add(How::Recomputed, "no prime is missing, and the sum over the unlisted primes is right");
    add(How::Recomputed, "the pairing and the regulator follow from the terms, by bilinearity and a determinant");
    if has_relations {
        add(How::Recomputed, "each relation holds by the group law, and is in the kernel of the matrix from doubling");
    }
    checks
}

/// The same for the record of a group.
pub fn describe_group(record: &GroupRecord, replayed_torsion: bool) -> Vec<Check> {
    let GroupRecord { torsion, saturation, .. } = record;
    let mut parts: Vec<String> = Vec::new();
    if !torsion.generators.is_empty() {
        parts.push("the generators of torsion have their orders, by the group law, and are independent".into());
    }
    if !torsion.witnesses.is_empty() {
        parts.push("the orders of the Jacobian modulo the witness primes, which bound the torsion".into());
    }
    if replayed_torsion {
        parts.push("the torsion that those orders leave open, by factoring and p-adic lifting".into());
    }
    if let Some(last) = saturation.primes.last() {
        parts.push(format!("saturation at the primes up to {}, from the witnesses' groups", last.ell));
    }
    for prime in saturation.primes.iter().filter(|prime| prime.lifted > 0) {
        parts.push(format!("what the witnesses leave open at {}, by p-adic lifting", prime.ell));
    }
    if !saturation.minima.is_empty() {
        parts.push("the successive minima, by a complete search; they bound the index".into());
    }
    parts.into_iter().map(recomputed).collect()
}

/// The same for a BSD check.
pub fn describe_bsd(bsd: &Bsd) -> Vec<Check> {
    let mut parts =
        vec!["the conductor, Euler factors, Tamagawa numbers, deficient places, torsion multiple and real period"];
    if bsd.terms.is_some() {
        parts.push("the Dirichlet coefficients, the test of the functional equation and the L-values");
    } else if bsd.leading_coefficient.is_none() {
        parts.push("the L-function is past the limits on work");
    }
    parts.push("the BSD quotient, its fraction and the verdict follow from the recorded balls");
    parts.into_iter().map(recomputed).collect()
}

fn recomputed(what: impl Into<String>) -> Check {
    Check { how: How::Recomputed, what: what.into() }
}

/// What the file records and no check looks at.
pub fn unchecked(record: &Record) -> Vec<String> {
    let blow_ups = "that the recorded blow-ups and intersection numbers are the curve's; no claim rests on that";
    if record.has_models() { vec![blow_ups.into()] } else { Vec::new() }
}
