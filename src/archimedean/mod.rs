//! Step 5: abelian integrals, periods and Green functions at one embedding.
//!
//! `docs/integrals.md` states each bound that is used here.

mod disc;
mod fixed_point;
mod green;
mod homology;
mod majorant;
mod path;
mod periods;
mod route;
mod series;
mod surface;
mod theta;

pub use green::pairing_by_integrals;
pub use periods::Lattice;
pub use theta::pairing_by_theta;

use crate::{Error, ErrorKind, Result, arith::Precision, limits::MAX_GUARD_BITS};

/// Why one attempt at a fixed precision gave no answer.
pub enum Failure {
    /// A ball was too wide to decide something, or the result fell short by this many bits.
    Imprecise(Option<Precision>),
    Fatal(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

pub type Attempt<T> = std::result::Result<T, Failure>;

const UNDECIDED: Failure = Failure::Imprecise(None);

/// Asks for more precision unless `excess`, the binary logarithm of a radius over its goal, is negative.
pub fn require_radius(excess: f64) -> Attempt<()> {
    if excess < 0.0 { Ok(()) } else { Err(Failure::Imprecise((excess < 1e9).then(|| excess.ceil() as Precision))) }
}

/// Repeats an attempt with more guard bits above `goal` until it succeeds.
pub fn with_rising_precision<T>(
    goal: Precision,
    mut guard: Precision,
    mut attempt: impl FnMut(Precision) -> Attempt<T>,
) -> Result<T> {
    while guard <= MAX_GUARD_BITS + goal {
        match attempt(goal + guard) {
            Ok(result) => return Ok(result),
            Err(Failure::Fatal(error)) => return Err(error),
            Err(Failure::Imprecise(Some(deficit))) => guard += deficit + 6 + guard / 8,
            Err(Failure::Imprecise(None)) => guard = 2 * guard + 64,
        }
    }
    Err(Error::new(ErrorKind::Precision, format!("the radius was not reached with {MAX_GUARD_BITS} guard bits")))
}
