//! Primes, and factoring with a bounded effort.

use flint_sys::{
    flint::{flint_rand_clear, flint_rand_init},
    fmpz::{fmpz_is_perfect_power, fmpz_is_prime, fmpz_is_probabprime},
    fmpz_factor::*,
    ulong_extras::n_nextprime,
};
use rug::Integer;

use super::{
    fmpz::{Fmpz, read},
    initialised,
};
use crate::{Error, ErrorKind, Result, limits::MAX_PRIME_BITS};

/// Composites up to this size are split outright, by the quadratic sieve at worst.
const SIEVE_BITS: u32 = 170;

/// Whether `n` is proved prime. Past [`MAX_PRIME_BITS`] no proof is tried.
pub fn is_prime(n: &Integer) -> bool {
    *n > 1 && n.significant_bits() <= MAX_PRIME_BITS && unsafe { fmpz_is_prime(&Fmpz::new(n).0) == 1 }
}

pub fn primes_up_to(bound: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(2), |p| Some(unsafe { n_nextprime(*p, 1) })).take_while(move |p| *p <= bound)
}

/// Divides out the primes up to `bound` from a positive `n`, and returns them with their exponents.
pub fn trial_divide(n: &mut Integer, bound: u64) -> Vec<(Integer, u32)> {
    let mut found = Vec::new();
    for p in primes_up_to(bound) {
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
pub fn without(n: Integer, primes: &[Integer]) -> Integer {
    primes.iter().fold(n, |n, p| n.remove_factor(p).0)
}

/// A multiple of the gcd of a list: it stops once only 2 is left, or when three entries in a row
/// have changed nothing.
pub fn odd_gcd(numbers: impl Iterator<Item = Integer>) -> Integer {
    let (mut gcd, mut unchanged) = (Integer::new(), 0);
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

/// The proved prime divisors of a non-zero `n`, ascending. `hints` are tried as divisors first.
pub fn factor(n: &Integer, hints: &[Integer]) -> Result<Vec<Integer>> {
    assert!(*n != 0, "factoring zero");
    let mut rest = n.clone().abs();
    let mut primes: Vec<Integer> = trial_divide(&mut rest, 1000).into_iter().map(|(p, _)| p).collect();
    let mut pending = vec![rest];
    while let Some(n) = pending.pop() {
        let mut n = without(n, &primes);
        if n == 1 {
            continue;
        }
        let hinted = hints.iter().map(|hint| n.clone().gcd(hint)).find(|d| *d != 1 && *d != n);
        if let Some(d) = hinted.or_else(|| perfect_root(&n)) {
            n.remove_factor_mut(&d);
            pending.extend([n, d]);
        } else if is_prime(&n) {
            primes.push(n);
        } else if n.significant_bits() <= SIEVE_BITS {
            primes.extend(factor_outright(&n));
        } else {
            let d = elliptic_curve_divisor(&n).ok_or_else(|| out_of_reach(&n))?;
            n.remove_factor_mut(&d);
            pending.extend([n, d]);
        }
    }
    primes.sort();
    Ok(primes)
}

fn out_of_reach(n: &Integer) -> Error {
    let digits = n.to_string().len();
    let advice = if n.significant_bits() > MAX_PRIME_BITS { "if it is composite, pass" } else { "pass" };
    let message =
        format!("cannot factor a cofactor of {digits} digits; {advice} its prime factors with --known-primes");
    Error::new(ErrorKind::Factoring, message)
}

fn perfect_root(n: &Integer) -> Option<Integer> {
    let mut root = Fmpz::zero();
    (unsafe { fmpz_is_perfect_power(&mut root.0, &Fmpz::new(n).0) } > 1).then(|| root.get())
}

fn factor_outright(n: &Integer) -> Vec<Integer> {
    // The sieve seeds the C library's generator and keeps a scratch file: one at a time.
    static SIEVE: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _turn = SIEVE.lock();
    let mut factors = initialised(|f| unsafe { fmpz_factor_init(f) });
    unsafe {
        fmpz_factor(&mut factors, &Fmpz::new(n).0);
        let primes = (0..factors.num as usize).map(|i| read(factors.p.add(i))).collect();
        fmpz_factor_clear(&mut factors);
        primes
    }
}

/// A proper divisor of an odd `n`, if a few seconds of the elliptic curve method find one.
fn elliptic_curve_divisor(n: &Integer) -> Option<Integer> {
    let (raw, mut divisor) = (Fmpz::new(n), Fmpz::zero());
    let words = u64::from(n.significant_bits().div_ceil(64));
    if words > 500 || unsafe { fmpz_is_probabprime(&raw.0) } != 0 {
        return None;
    }
    let mut state = initialised(|s| unsafe { flint_rand_init(s) });
    // A curve costs about words² · B1, so larger numbers get fewer curves.
    let found = [(200, 8), (2000, 30), (11_000, 200)].into_iter().find_map(|(b1, curves): (u64, u64)| {
        let curves = curves.min(80_000_000 / (words * words * b1));
        let split =
            curves > 0 && unsafe { fmpz_factor_ecm(&mut divisor.0, curves, b1, 100 * b1, &mut state, &raw.0) } != 0;
        Some(divisor.get().gcd(n)).filter(|d| split && *d != 1 && d != n)
    });
    unsafe { flint_rand_clear(&mut state) };
    found
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    fn prime_after(bits: u32) -> Integer {
        (Integer::from(1) << bits).next_prime()
    }

    #[test]
    fn powers_of_large_primes_are_split() {
        let (p, q, r) = (prime_after(60), prime_after(61), prime_after(200));
        let n = p.clone().pow(7) * q.clone().pow(3) * r.clone().pow(2) * -12;
        assert_eq!(factor(&n, &[]).unwrap(), [Integer::from(2), Integer::from(3), p, q, r]);
    }

    #[test]
    fn a_hard_cofactor_needs_a_hint() {
        let (p, q) = (prime_after(500), prime_after(510));
        let n = p.clone() * &q;
        assert_eq!(factor(&n, &[]).unwrap_err().kind(), ErrorKind::Factoring);
        assert_eq!(factor(&n, std::slice::from_ref(&q)).unwrap(), [p, q]);
    }
}
