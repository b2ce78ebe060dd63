//! The options of a computation.

use std::path::PathBuf;

use rug::Integer;

use crate::{
    Error, Result,
    limits::{MAX_COUNT_STEPS, MAX_DIGITS, MAX_EFFORT},
    monitor::Monitor,
};

/// How the terms at the infinite places are computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// The faster of the other two.
    #[default]
    Auto,
    /// From integrals of the third kind, in time polynomial in the genus.
    Integrals,
    /// From the period matrix and theta functions, as in Holmes's paper.
    Theta,
}

/// Options, set by chaining.
///
/// ```
/// let options = hhcert::Options::default().digits(50).method(hhcert::Method::Theta);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) digits: u32,
    /// Whether the digits were set, rather than left at their default.
    pub(crate) has_digits: bool,
    pub(crate) method: Method,
    pub(crate) known_primes: Vec<Integer>,
    pub(crate) count_limit: u64,
    pub(crate) effort: u32,
    pub(crate) saved_traces: Option<PathBuf>,
    pub(crate) monitor: Monitor,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            digits: 30,
            has_digits: false,
            method: Method::Auto,
            known_primes: Vec::new(),
            count_limit: 1_000_000_000,
            effort: 1,
            saved_traces: None,
            monitor: Monitor::default(),
        }
    }
}

impl Options {
    /// Asks for radii of at most 10^−`digits`. The default is 30.
    pub fn digits(self, digits: u32) -> Self {
        Self { digits, has_digits: true, ..self }
    }

    /// Chooses the method at the infinite places.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Numbers to try as divisors wherever something must be factored. They are not trusted.
    pub fn known_primes(self, known_primes: Vec<Integer>) -> Self {
        Self { known_primes, ..self }
    }

    /// The most steps of point counting, each about a nanosecond, to spend on one Euler factor in
    /// [`local_data`](crate::local_data). The default is 10⁹, which admits components of genus 1 over fields
    /// of up to 2⁶⁴ elements, and of genus 2 up to 2³⁰.
    pub fn count_limit(self, count_limit: u64) -> Self {
        Self { count_limit, ..self }
    }

    /// How far to search and to saturate. The default is 1, and each further step allows eight times the
    /// work. The work is estimated from the input, never timed, so results are repeatable.
    pub fn effort(self, effort: u32) -> Self {
        Self { effort, ..self }
    }

    /// Keeps the traces a_p in this file as they are computed, and resumes from what it already has. A file
    /// of another curve is refused. Verifying a certificate never reads it.
    pub fn saved_traces(self, path: impl Into<PathBuf>) -> Self {
        Self { saved_traces: Some(path.into()), ..self }
    }

    /// For a computation that must trust no file.
    pub(crate) fn without_saved_traces(self) -> Self {
        Self { saved_traces: None, ..self }
    }

    /// Reports progress to this monitor, and stops when it is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.digits == 0 {
            Err(Error::input("the number of digits must be at least 1"))
        } else if self.digits > MAX_DIGITS {
            Err(Error::limit(format!("{} digits is past the limit of {MAX_DIGITS}", self.digits)))
        } else if self.count_limit > MAX_COUNT_STEPS {
            Err(Error::limit(format!("the count limit can be at most {MAX_COUNT_STEPS}")))
        } else if self.effort > MAX_EFFORT {
            Err(Error::limit(format!("the effort can be at most {MAX_EFFORT}")))
        } else {
            self.monitor.proceed()
        }
    }
}
