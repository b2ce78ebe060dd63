//! What a user can add to a BSD check.

use std::sync::Arc;

use rug::Integer;

use crate::{Ball, Options, Progress, Stage};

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
    progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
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

    /// Calls this, from any thread, with the fraction of the point counting that is done. It is a
    /// shorthand for a [`Monitor`](crate::Monitor) that listens to [`Stage::Counting`].
    pub fn on_progress(self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(progress)), ..self }
    }

    /// The options, with a monitor that also serves [`Self::on_progress`].
    pub(crate) fn listening_to(&self, options: &Options) -> Options {
        let Some(report) = self.progress.clone() else { return options.clone() };
        let listener = move |progress: Progress| {
            if progress.stage == Stage::Counting {
                report(progress.fraction);
            }
        };
        options.clone().monitor(options.monitor.clone().on_progress(listener))
    }
}
