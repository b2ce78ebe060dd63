//! A limit on the work that one certificate can ask for.

use std::sync::Mutex;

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

    /// Called before the work is done.
    pub fn spend(&self, work: f64) -> Result<()> {
        self.monitor.proceed()?;
        if self.change(-work) >= 0.0 {
            return Ok(());
        }
        Err(Error::limit("the check is past the limit on work").with_remedy(Remedy::FewerDigits))
    }

    /// Gives back work that was paid for and not done.
    pub fn refund(&self, work: f64) {
        self.change(work);
    }

    fn change(&self, amount: f64) -> f64 {
        let Ok(mut left) = self.left.lock() else { return f64::NEG_INFINITY };
        *left += amount;
        *left
    }
}

/// The cost of one product of numbers of this size: an overhead, and about Karatsuba's exponent.
pub fn product_cost(bits: f64) -> f64 {
    let words = bits / 64.0;
    50.0 + 2.0 * words.powf(1.5)
}
