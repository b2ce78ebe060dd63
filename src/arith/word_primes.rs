//! The prime divisors of a number that usually fits a machine word, with little overhead.

use flint_sys::ulong_extras::{n_factor, n_factor_init};
use rug::Integer;

use super::{factor::factor, library::initialised};
use crate::{Result, monitor::Monitor};

/// The proved prime divisors of a positive `n`, ascending and distinct.
pub fn quick_prime_divisors(n: &Integer, monitor: &Monitor) -> Result<Vec<Integer>> {
    const PROVED: i32 = 1;
    let word = match n.to_u64() {
        Some(word) if word > 1 => word,
        _ => return factor(n, &[], monitor),
    };
    let mut factors = initialised(|factors| unsafe { n_factor_init(factors) });
    unsafe { n_factor(&mut factors, word, PROVED) };
    let mut primes: Vec<Integer> = factors.p[..factors.num as usize].iter().map(|p| Integer::from(*p)).collect();
    // FLINT promises neither an order, nor that the primes are distinct.
    primes.sort();
    primes.dedup();
    Ok(primes)
}
