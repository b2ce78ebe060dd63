//! Listing primes, proving them, and dividing them out.

use flint_sys::{fmpz::fmpz_is_prime, ulong_extras::n_nextprime};
use rug::Integer;

use super::{fmpz::Fmpz, thread_caches::free_caches_at_exit};
use crate::limits::MAX_PRIME_BITS;

/// [`odd_gcd`] stops after this many entries in a row that change nothing. More would seldom help.
const PATIENCE: u32 = 3;

/// Whether `n` is proved prime. Past [`MAX_PRIME_BITS`] no proof is tried.
pub fn is_prime(n: &Integer) -> bool {
    *n > 1 && n.significant_bits() <= MAX_PRIME_BITS && unsafe { fmpz_is_prime(&Fmpz::new(n).0) == 1 }
}

/// The primes up to `bound`, ascending.
pub fn primes_up_to(bound: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(2), |p| Some(next_prime(*p))).take_while(move |p| *p <= bound)
}

/// The least prime above `n`, which is far below 2⁶⁴ in any list that can be run through.
pub fn next_prime(n: u64) -> u64 {
    const PROVED: i32 = 1;
    free_caches_at_exit();
    unsafe { n_nextprime(n, PROVED) }
}

/// Divides out the primes up to `bound` from a positive `n`, and returns them with their exponents.
pub fn trial_divide(n: &mut Integer, bound: u32) -> Vec<(Integer, u32)> {
    let mut found = Vec::new();
    for p in primes_up_to(bound.into()) {
        if *n == 1 {
            break;
        }
        if n.is_divisible_u(p as u32) {
            let p = Integer::from(p);
            let exponent = n.remove_factor_mut(&p);
            found.push((p, exponent));
        }
    }
    found
}

/// `n` with every power of these primes divided out.
pub fn without(mut n: Integer, primes: &[Integer]) -> Integer {
    for p in primes {
        n.remove_factor_mut(p);
    }
    n
}

/// A multiple of the gcd of a list, which may be endless: it stops once only a power of 2 is left, or
/// when a few entries in a row have changed nothing.
pub fn odd_gcd(numbers: impl Iterator<Item = Integer>) -> Integer {
    let mut gcd = Integer::new();
    let mut unchanged = 0;
    for n in numbers {
        let next = gcd.clone().gcd(&n);
        unchanged = if next == gcd && gcd != 0 { unchanged + 1 } else { 0 };
        gcd = next;
        if gcd.is_power_of_two() || unchanged == PATIENCE {
            break;
        }
    }
    gcd
}
