//! How much work the searches and proofs may take.
//!
//! Every amount is in estimated seconds on one core. Estimates depend only on the input, never on a
//! clock, so the result is the same on every machine.

/// Each step of the option multiplies the work by this.
const GROWTH: f64 = 8.0;

/// The heights that a budget reaches are found to within this.
const HEIGHT_STEP: f64 = 0.02;

#[derive(Clone, Copy)]
pub struct Effort {
    factor: f64,
}

impl Effort {
    /// The default level is 1.
    pub fn new(level: u32) -> Self {
        Self { factor: GROWTH.powi(level as i32 - 1) }
    }

    /// For the search in one degree.
    pub fn search(self) -> f64 {
        0.04 * self.factor
    }

    /// For one search after another, when points are known to be missing.
    pub fn searches_for_missing(self) -> Vec<f64> {
        const SHORTEST: f64 = 0.01;
        let mut searches = vec![4.0 * self.factor];
        while searches[0] / GROWTH > SHORTEST / 2.0 {
            searches.insert(0, searches[0] / GROWTH);
        }
        searches
    }

    /// For the complete search that bounds the successive minima.
    pub fn minima(self) -> f64 {
        10.0 * self.factor
    }

    /// For `points`, past which it refuses.
    pub fn complete_search(self) -> f64 {
        1000.0 * self.factor
    }

    /// For saturation, if that can reach every prime that the index bound leaves, and if not.
    pub fn full_saturation(self) -> f64 {
        4.0 * self.factor
    }

    pub fn partial_saturation(self) -> f64 {
        0.4 * self.factor
    }

    /// Where saturation stays partial, larger primes than this would only lengthen a certificate.
    pub fn last_partial_prime(self) -> u64 {
        (100.0 * self.factor) as u64
    }

    /// For the orders of J(F_p) that torsion, independence or the first few primes ℓ need.
    pub fn group_orders(self) -> f64 {
        10.0 * self.factor
    }

    /// For more of those orders, where they would only give a better choice.
    pub fn spare_orders(self) -> f64 {
        0.05 * self.factor
    }

    /// The most points whose heights are computed one by one, to find the least.
    pub fn heights(self) -> usize {
        (4000.0 * self.factor) as usize
    }

    /// The same for a checker, which should get through what a higher effort wrote.
    pub fn heights_to_confirm(self) -> usize {
        GROWTH.powi(2) as usize * self.heights()
    }
}

/// About the greatest x, from `start` on, at which a rising cost is within the budget.
pub fn reach(start: f64, seconds: f64, mut cost: impl FnMut(f64) -> f64) -> f64 {
    const FAR: f64 = 1e7;
    let mut low = start;
    let mut step = 1.0;
    while cost(low) > seconds && step < FAR {
        low -= step;
        step *= 2.0;
    }
    step = 1.0;
    while cost(low + step) <= seconds && step < FAR {
        low += step;
        step *= 2.0;
    }
    while step > HEIGHT_STEP {
        step /= 2.0;
        if cost(low + step) <= seconds {
            low += step;
        }
    }
    low
}
