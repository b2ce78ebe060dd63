//! Listing primes, proving them, and dividing them out.

use flint_sys::{fmpz::fmpz_is_prime, ulong_extras::n_nextprime};
use rug::Integer;

use super::fmpz::Fmpz;
use crate::limits::MAX_PRIME_BITS;

/// Whether `n` is proved prime. Past [`MAX_PRIME_BITS`] no proof is tried.
pub fn is_prime(n: &Integer) -> bool {
    *n > 1 && n.significant_bits() <= MAX_PRIME_BITS && unsafe { fmpz_is_prime(&Fmpz::new(n).0) == 1 }
}

/// The primes up to `bound`, ascending.
pub fn primes_up_to(bound: u64) -> impl Iterator<Item = u64> {
    const PROVED: i32 = 1;
    std::iter::successors(Some(2), |p| Some(unsafe { n_nextprime(*p, PROVED) })).take_while(move |p| *p <= bound)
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
/// when three entries in a row have changed nothing.
pub fn odd_gcd(numbers: impl Iterator<Item = Integer>) -> Integer {
    let mut gcd = Integer::new();
    let mut unchanged = 0;
    for n in numbers {
        let next = gcd.clone().gcd(&n);
        unchanged = if next == gcd && gcd != 0 { unchanged + 1 } else { 0 };
        gcd = next;
        if gcd.is_power_of_two() || unchanged == 3 {
            break;
        }
    }
    gcd
}
