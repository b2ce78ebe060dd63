//! Arithmetic modulo a number that fits a machine word.

use flint_sys::ulong_extras::{n_gcd, n_gcdinv, n_sqrtmod};

use super::thread_caches::free_caches_at_exit;

pub fn gcd(a: u64, b: u64) -> u64 {
    unsafe { n_gcd(a, b) }
}

/// The inverse of `a` modulo a positive `n`, if the two are coprime.
pub fn inverse_mod(a: u64, n: u64) -> Option<u64> {
    let mut inverse = 0;
    // FLINT requires a reduced argument.
    let gcd = unsafe { n_gcdinv(&mut inverse, a % n, n) };
    (gcd == 1).then_some(inverse)
}

/// The least square root of `a` modulo the prime `p`, if there is one.
pub fn sqrt_mod(a: u64, p: u64) -> Option<u64> {
    free_caches_at_exit();
    let a = a % p;
    // FLINT returns either root, and 0 also if there is none.
    let root = unsafe { n_sqrtmod(a, p) };
    let is_root = u128::from(root).pow(2) % u128::from(p) == u128::from(a);
    is_root.then(|| root.min(p - root))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inverses_and_roots_agree_with_a_search() {
        for p in [2, 3, 5, 17, 73, 601] {
            for a in 0..2 * p {
                assert_eq!(sqrt_mod(a, p), (0..p).find(|x| x * x % p == a % p));
                assert_eq!(inverse_mod(a, 2 * p), (0..2 * p).find(|x| a * x % (2 * p) == 1));
            }
        }
    }
}
