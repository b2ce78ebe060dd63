//! A limit on the work that one certificate can ask for.

use std::sync::Mutex;

use crate::{Error, Result, limits::MAX_CHECKER_WORK};

/// The work so far, in estimated nanoseconds.
#[derive(Default)]
pub struct Budget(Mutex<f64>);

impl Budget {
    /// Called before the work is done. A negative amount gives back what was not used.
    pub fn spend(&self, work: f64) -> Result<()> {
        let spent = self.0.lock().map_or(f64::INFINITY, |mut spent| {
            *spent += work;
            *spent
        });
        if spent <= MAX_CHECKER_WORK {
            Ok(())
        } else {
            Err(Error::limit("the check is past the limit on work; --digits asks for a weaker one"))
        }
    }
}

/// The cost of one product of numbers of this size.
pub fn product_cost(bits: f64) -> f64 {
    50.0 + 2.0 * (bits / 64.0).powf(1.5)
}
