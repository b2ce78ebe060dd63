//! Running the checker on hhcert's own result, before a user sees it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{certificate::Certificate, check_group, prove, replay_bsd};
use crate::{
    Ball, Curve, Error, ErrorKind, Options, Point, Result,
    certificate::{Record, Subject},
    verify::{self, Budget, Proved, Strength},
};

/// The most that a self-check may be estimated to take, on two cores.
const SECONDS: f64 = 10.0;
/// Estimates are for one core. The number of cores is fixed, so that the outcome does not depend on it.
const CORES: f64 = 2.0;
/// A check that proves harder than estimated is given up at this multiple of the limit.
const OVERRUN: f64 = 2.0;

/// How much of a fresh result the checker confirmed. A result that it refutes is an error instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", tag = "extent")]
#[non_exhaustive]
pub enum SelfCheck {
    /// Every claim.
    Full,
    /// The pairing and the regulator. Computing the other factors of a BSD check again costs too much.
    Pairing,
    /// The pairing and the regulator to fewer digits, since the full check costs too much.
    FewerDigits {
        /// The digits to which each local term was proved.
        digits: u32,
    },
    /// Nothing, since even one digit costs too much.
    None,
    /// Nothing, since the caller chose not to check.
    Skipped,
}

impl fmt::Display for SelfCheck {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Full => write!(out, "in full, by the checker"),
            Self::Pairing => write!(out, "the pairing only; the L-function and the period would take over {SECONDS} s"),
            Self::FewerDigits { digits } => {
                write!(out, "the pairing to {digits} digits only; the full check would take over {SECONDS} s")
            }
            Self::None => write!(out, "not at all; even one digit would take over {SECONDS} s"),
            Self::Skipped => write!(out, "not at all, as asked"),
        }
    }
}

impl Certificate {
    /// Checks the file that [`Certificate::to_json`] gives, as far as an estimated ten seconds allow.
    /// This is for a certificate that hhcert has just made, so a failure is a bug, of kind
    /// [`ErrorKind::Internal`].
    ///
    /// ```
    /// use hhcert::{Certificate, Curve, Options, Point, SelfCheck};
    /// let curve: Curve = "y^2 = x^5 - x + 1".parse()?;
    /// let options = Options::default();
    /// let certificate = Certificate::prove(&curve, &[Point::parse(&curve, "(0, 1)")?], &options)?;
    /// assert_eq!(certificate.self_check(&options)?, SelfCheck::Full);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn self_check(&self, options: &Options) -> Result<SelfCheck> {
        let options = options.clone().without_saved_traces();
        let outcome = Record::from_json(&self.to_json()).and_then(|record| check_affordably(&record, &options));
        outcome.map_err(|error| match error.kind() {
            ErrorKind::Rejected | ErrorKind::Input => {
                Error::internal(&format!("the checker refutes the result: {error}"))
            }
            _ => error,
        })
    }
}

/// Checks a pairing matrix that [`height`](crate::height) or [`regulator`](crate::regulator) gave: it
/// must agree with a certificate for the same points, and that must pass [`Certificate::self_check`].
///
/// ```
/// use hhcert::{Curve, Options, Point, SelfCheck};
/// let curve: Curve = "y^2 = x^5 - x + 1".parse()?;
/// let (points, options) = ([Point::parse(&curve, "(0, 1)")?], Options::default());
/// let height = hhcert::height(&points[0], &options)?.height;
/// assert_eq!(hhcert::check_pairing(&curve, &points, &[vec![height]], &options)?, SelfCheck::Full);
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn check_pairing(curve: &Curve, points: &[Point], matrix: &[Vec<Ball>], options: &Options) -> Result<SelfCheck> {
    if matrix.len() != points.len() || matrix.iter().any(|row| row.len() != points.len()) {
        return Err(Error::input("the matrix must have a row and a column for each point"));
    }
    let certificate = Certificate::prove(curve, points, options)?;
    let claimed = certificate.record.claims.matrix.iter().flatten();
    if !claimed.zip(matrix.iter().flatten()).all(|(claimed, given)| claimed.overlaps(given)) {
        return Err(Error::internal("two computations of a pairing disagree"));
    }
    certificate.self_check(options)
}

fn check_affordably(record: &Record, options: &Options) -> Result<SelfCheck> {
    let subject = Subject::read(record)?;
    let mut strength = Strength::Full;
    let mut digits = verify::claimed_digits(record);
    loop {
        let seconds = verify::estimated_seconds(record, &subject, strength)?;
        if seconds <= SECONDS * CORES {
            let budget = Budget::new(OVERRUN * SECONDS * CORES, &options.monitor);
            match verify::check(record, &subject, strength, &budget).map(|checked| checked.proved) {
                Ok(Proved::TheClaims) => {
                    return replay_affordably(record, &subject, SECONDS * CORES - seconds, options);
                }
                Ok(Proved::Weaker(_)) => return Ok(SelfCheck::FewerDigits { digits }),
                // The estimate was too low, so the next is not to be trusted either.
                Err(error) if error.kind() == ErrorKind::Limit => digits = digits.min(2),
                Err(error) => return Err(error),
            }
        }
        digits /= 2;
        if digits == 0 {
            return Ok(SelfCheck::None);
        }
        strength = Strength::Digits(digits);
    }
}

fn replay_affordably(record: &Record, subject: &Subject, seconds: f64, options: &Options) -> Result<SelfCheck> {
    if let Some(group) = &record.mordell_weil {
        // This costs less than the search and the saturation did.
        check_group::check(record, group, subject, &prove::regulator(&record.claims), options)?;
    }
    let Some(claimed) = &record.bsd else { return Ok(SelfCheck::Full) };
    if replay_bsd::estimated_seconds(claimed, subject, options) > seconds {
        return Ok(SelfCheck::Pairing);
    }
    replay_bsd::check(record, claimed, subject, Strength::Full, options)?;
    Ok(SelfCheck::Full)
}
