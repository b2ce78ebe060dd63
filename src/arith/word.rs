//! Arithmetic modulo a number that fits a machine word.

use flint_sys::ulong_extras::{n_gcdinv, n_sqrtmod};

/// The inverse of `a` modulo `n`, if the two are coprime.
pub fn inverse_mod(a: u64, n: u64) -> Option<u64> {
    let mut inverse = 0;
    let gcd = unsafe { n_gcdinv(&mut inverse, a % n, n) };
    (gcd == 1).then_some(inverse)
}

/// The least square root of `a` modulo the prime `p`, if there is one.
pub fn sqrt_mod(a: u64, p: u64) -> Option<u64> {
    let a = a % p;
    let root = unsafe { n_sqrtmod(a, p) };
    let is_root = u128::from(root).pow(2) % u128::from(p) == u128::from(a);
    is_root.then(|| root.min(p - root))
}
