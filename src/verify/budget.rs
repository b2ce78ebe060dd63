//! A limit on the work that one certificate can ask for.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::{Error, Result, error::Remedy, monitor::Monitor};

/// Work is counted in estimated nanoseconds on one core.
pub const NANOSECONDS: f64 = 1e9;

pub struct Budget {
    left: Mutex<f64>,
    monitor: Monitor,
}

impl Budget {
    pub fn new(seconds: f64, monitor: &Monitor) -> Self {
        Self { left: Mutex::new(seconds * NANOSECONDS), monitor: monitor.clone() }
    }

    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    /// Called before the work is done. Once it has failed, it always does.
    pub fn spend(&self, work: f64) -> Result<()> {
        *self.left() -= work;
        self.afford(0.0)
    }

    /// Refuses now what would be refused on the way.
    pub fn afford(&self, work: f64) -> Result<()> {
        self.monitor.proceed()?;
        if work <= *self.left() {
            return Ok(());
        }
        Err(Error::limit("the check is past the limit on work").with_remedy(Remedy::FewerDigits))
    }

    fn left(&self) -> MutexGuard<'_, f64> {
        self.left.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The cost of one product of numbers of this size: an overhead, and about Karatsuba's exponent.
pub fn product_cost(bits: f64) -> f64 {
    let words = bits / 64.0;
    50.0 + 2.0 * words.powf(1.5)
}
