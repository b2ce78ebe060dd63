//! Estimates of time on one core.

/// Of the direct count, for each element of F_p.
const SECONDS_PER_ELEMENT: f64 = 1.7e-9;

/// About how long the traces up to `bound` take on one core.
pub fn seconds(_genus: usize, bound: u64) -> f64 {
    // The sum of the primes up to x is about x²/(2 log x).
    let x = bound.max(2) as f64;
    SECONDS_PER_ELEMENT * x * x / (2.0 * x.ln())
}
