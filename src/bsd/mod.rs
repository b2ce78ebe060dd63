//! The Birch and Swinnerton-Dyer formula up to squares. `docs/bsd.md` has the bounds.

mod bounds;
mod coefficients;
mod conclusion;
mod factors;
mod l_function;

use std::sync::Arc;

pub use conclusion::conclude;
pub use factors::{Terms, factors};
use rug::Integer;

use crate::{Ball, limits::MAX_DIGITS};

/// The digits for the period and the regulator, whose errors the quotient magnifies.
pub fn guarded(digits: u32) -> u32 {
    (digits + 6).min(MAX_DIGITS)
}

type Progress = dyn Fn(f64) + Send + Sync;

/// The options of a BSD check, set by chaining.
///
/// ```
/// let options = hhcert::BsdOptions::default().torsion_order(5.into());
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct BsdOptions {
    pub(crate) torsion_order: Option<Integer>,
    pub(crate) l_value: Option<Ball>,
    pub(crate) progress: Option<Arc<Progress>>,
}

impl BsdOptions {
    /// Assumes this order of the torsion subgroup, which turns the quotient into |Sha|/index².
    pub fn torsion_order(self, order: Integer) -> Self {
        Self { torsion_order: Some(order), ..self }
    }

    /// Assumes this ball for L⁽ʳ⁾(1)/r!, and does not compute the L-function.
    pub fn l_value(self, value: Ball) -> Self {
        Self { l_value: Some(value), ..self }
    }

    /// Calls this, from any thread, with the fraction of the point counting that is done.
    pub fn on_progress(self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(progress)), ..self }
    }
}
