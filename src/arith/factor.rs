//! Factoring with a bounded effort.
//!
//! Every method here only proposes a divisor. The list of primes is right whatever they return: each
//! split is an exact division, each prime is proved, and a prime once found is divided out of the rest.

use flint_sys::{
    flint::{flint_rand_clear, flint_rand_init, flint_rand_struct},
    fmpz::{fmpz_is_perfect_power, fmpz_is_probabprime},
    fmpz_factor::fmpz_factor_ecm,
    ulong_extras::{n_factor, n_factor_init},
};
use rug::Integer;

use super::{
    fmpz::Fmpz,
    library::initialised,
    primes::{is_prime, trial_divide, without},
    quadratic_sieve,
};
use crate::{
    error::{Error, ErrorKind, Remedy, Result},
    monitor::{Monitor, Stage},
};

/// Above this, the other methods find a prime sooner than division does.
const TRIAL_DIVISION_BOUND: u32 = 1000;
/// Composites up to this size are split outright, by the quadratic sieve at worst.
const SIEVE_BITS: u32 = 170;
/// Up to this size, the sieve costs less than the second round of curves.
const QUICK_SIEVE_BITS: u32 = 140;

/// Some curves of the elliptic curve method, with the bound for its first stage.
struct Round {
    smoothness: u64,
    curves: u64,
}

/// These find most primes of 30, 48 and 66 bits.
const ROUNDS: [Round; 3] = [
    Round { smoothness: 200, curves: 8 },
    Round { smoothness: 2000, curves: 30 },
    Round { smoothness: 11_000, curves: 200 },
];
/// A curve costs about its smoothness times the square of the words of n. This much takes some seconds.
const WORK_OF_A_ROUND: u64 = 80_000_000;
/// The bound of the second stage, over that of the first. FLINT aborts if it is the smaller.
const SECOND_STAGE_RATIO: u64 = 100;
/// FLINT prepares its tables once for this many curves, and cannot be cancelled among them.
const CURVES_IN_A_CALL: u64 = 8;

/// The proved prime divisors of a non-zero `n`, ascending and distinct. `hints` are tried as divisors first.
pub fn factor(n: &Integer, hints: &[Integer], monitor: &Monitor) -> Result<Vec<Integer>> {
    assert!(*n != 0, "factoring zero");
    let mut rest = n.clone().abs();
    let mut primes: Vec<Integer> = trial_divide(&mut rest, TRIAL_DIVISION_BOUND).into_iter().map(|(p, _)| p).collect();
    let mut pending = vec![rest];
    while let Some(next) = pending.pop() {
        monitor.proceed()?;
        let mut n = without(next, &primes);
        if n == 1 {
            continue;
        }
        let hinted = hints.iter().find_map(|hint| proper_divisor(&n, hint));
        let divisor = match hinted.or_else(|| perfect_root(&n)) {
            Some(divisor) => divisor,
            None if is_prime(&n) => {
                primes.push(n);
                continue;
            }
            None => search_for_divisor(&n, monitor)?.ok_or_else(|| out_of_reach(&n))?,
        };
        n.remove_factor_mut(&divisor);
        pending.extend([n, divisor]);
    }
    primes.sort();
    Ok(primes)
}

/// The prime divisors of a positive word, ascending and distinct.
pub fn factor_word(n: u64) -> Vec<u64> {
    let primes = factor(&n.into(), &[], &Monitor::default()).expect("FLINT splits every word");
    primes.iter().map(Integer::to_u64_wrapping).collect()
}

fn out_of_reach(n: &Integer) -> Error {
    let digits = n.to_string().len();
    let message = if is_probable_prime(n) {
        format!("cannot prove that a factor of {digits} digits is prime")
    } else {
        format!("cannot factor a cofactor of {digits} digits")
    };
    Error::new(ErrorKind::Factoring, message).with_remedy(Remedy::KnownPrimes)
}

/// The gcd of `n` with a candidate, unless that is 1 or `n`.
fn proper_divisor(n: &Integer, candidate: &Integer) -> Option<Integer> {
    let divisor = n.clone().gcd(candidate);
    (divisor != 1 && divisor != *n).then_some(divisor)
}

/// Some r > 1 of which `n` is a higher power.
fn perfect_root(n: &Integer) -> Option<Integer> {
    let mut root = Fmpz::zero();
    let is_power = unsafe { fmpz_is_perfect_power(&mut root.0, &Fmpz::new(n).0) != 0 };
    if is_power { proper_divisor(n, &root.get()) } else { None }
}

/// False, at once, for a number too large for the test to be quick.
fn is_probable_prime(n: &Integer) -> bool {
    const MAX_BITS: u32 = 32_000;
    n.significant_bits() <= MAX_BITS && unsafe { fmpz_is_probabprime(&Fmpz::new(n).0) } != 0
}

/// A proper divisor of an odd `n` that is no power and is not proved prime.
fn search_for_divisor(n: &Integer, monitor: &Monitor) -> Result<Option<Integer>> {
    if let Some(word) = n.to_u64() {
        // Its first factor is only a candidate, so a proof that it is prime is not asked for.
        let mut factors = initialised(|factors| unsafe { n_factor_init(factors) });
        unsafe { n_factor(&mut factors, word, 0) };
        return Ok(proper_divisor(n, &factors.p[0].into()));
    }
    if is_probable_prime(n) {
        return Ok(None);
    }
    if n.significant_bits() > SIEVE_BITS {
        return elliptic_curve_divisor(n, &ROUNDS, monitor);
    }
    // Curves are worth trying first only while they cost less than the sieve.
    let cheap_rounds = if n.significant_bits() > QUICK_SIEVE_BITS { 2 } else { 1 };
    match elliptic_curve_divisor(n, &ROUNDS[..cheap_rounds], monitor)? {
        Some(divisor) => Ok(Some(divisor)),
        None => quadratic_sieve::divisor(n, monitor),
    }
}

/// The curves of these rounds that are affordable for `n`, in portions of one call of FLINT each.
fn affordable_calls(n: &Integer, rounds: &[Round]) -> Vec<Round> {
    let words = u64::from(n.significant_bits().div_ceil(u64::BITS));
    let mut calls = Vec::new();
    for &Round { smoothness, curves } in rounds {
        let affordable = curves.min(WORK_OF_A_ROUND / (words * words * smoothness));
        for done in (0..affordable).step_by(CURVES_IN_A_CALL as usize) {
            calls.push(Round { smoothness, curves: CURVES_IN_A_CALL.min(affordable - done) });
        }
    }
    calls
}

fn elliptic_curve_divisor(n: &Integer, rounds: &[Round], monitor: &Monitor) -> Result<Option<Integer>> {
    let calls = affordable_calls(n, rounds);
    let meter = monitor.begin(Stage::Factoring, calls.iter().map(|call| call.smoothness * call.curves).sum());
    let mut curves = RandomCurves::new();
    for call in calls {
        let divisor = curves.try_on(n, &call);
        meter.advance(call.smoothness * call.curves)?;
        if divisor.is_some() {
            return Ok(divisor);
        }
    }
    Ok(None)
}

/// FLINT's source of curves, which starts from a fixed seed.
struct RandomCurves(flint_rand_struct);

impl RandomCurves {
    fn new() -> Self {
        Self(initialised(|state| unsafe { flint_rand_init(state) }))
    }

    /// A proper divisor of `n`, if the next curves find one.
    fn try_on(&mut self, n: &Integer, call: &Round) -> Option<Integer> {
        let mut candidate = Fmpz::zero();
        let second_bound = SECOND_STAGE_RATIO * call.smoothness;
        let stage = unsafe {
            fmpz_factor_ecm(&mut candidate.0, call.curves, call.smoothness, second_bound, &mut self.0, &Fmpz::new(n).0)
        };
        // After a failure, FLINT leaves scratch limbs in the candidate, which must not be read.
        if stage == 0 { None } else { proper_divisor(n, &candidate.get()) }
    }
}

impl Drop for RandomCurves {
    fn drop(&mut self) {
        unsafe { flint_rand_clear(&mut self.0) }
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    fn prime_after(bits: u32) -> Integer {
        (Integer::from(1) << bits).next_prime()
    }

    fn primes_of(n: &Integer, hints: &[Integer]) -> Result<Vec<Integer>> {
        factor(n, hints, &Monitor::default())
    }

    #[test]
    fn powers_of_large_primes_are_split() {
        let (p, q, r) = (prime_after(60), prime_after(61), prime_after(200));
        let n = p.clone().pow(7) * q.clone().pow(3) * r.clone().pow(2) * -12;
        assert_eq!(primes_of(&n, &[]).unwrap(), [Integer::from(2), Integer::from(3), p, q, r]);
    }

    #[test]
    fn a_repeated_prime_is_listed_once() {
        let n = Integer::from(196_717).square() * 148_861 * 183_509;
        assert_eq!(primes_of(&n, &[]).unwrap(), [148_861, 183_509, 196_717]);

        let mut rng = fastrand::Rng::with_seed(16);
        for _ in 0..300 {
            let bits = rng.u32(11..36);
            let mut primes: Vec<Integer> =
                (0..rng.usize(2..5)).map(|_| Integer::from(rng.u64(1 << (bits - 1)..1 << bits)).next_prime()).collect();
            let n: Integer = primes.iter().map(|p| p.clone().pow(rng.u32(1..4))).product();
            primes.sort();
            primes.dedup();
            assert_eq!(primes_of(&n, &[]).unwrap(), primes);
        }
    }

    #[test]
    fn a_hard_cofactor_needs_a_hint() {
        let (p, q) = (prime_after(500), prime_after(510));
        let n = p.clone() * &q;
        assert_eq!(primes_of(&n, &[]).unwrap_err().kind(), ErrorKind::Factoring);
        assert_eq!(primes_of(&n, std::slice::from_ref(&q)).unwrap(), [p, q]);
    }
}
