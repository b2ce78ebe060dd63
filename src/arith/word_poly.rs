//! Polynomials modulo a prime that fits a machine word, as ascending coefficients.

use flint_sys::{nmod::nmod_init, nmod_poly::_nmod_poly_invmod};

use super::library::initialised;

/// The inverse of `a` modulo the monic polynomial `m` and the prime `p`, if there is one. Both `a` and its
/// inverse have deg m coefficients, and deg m is at least 2.
pub fn inverse_mod(a: &[u64], m: &[u64], p: u64) -> Option<Vec<u64>> {
    assert!(a.len() >= 2 && m.len() == a.len() + 1 && m[a.len()] == 1);
    assert!(a.iter().chain(m).all(|c| *c < p));
    let length = a.iter().rposition(|c| *c != 0)? + 1;
    let modulus = initialised(|modulus| unsafe { nmod_init(modulus, p) });
    let mut inverse = vec![0; a.len()];
    let is_unit = unsafe {
        _nmod_poly_invmod(inverse.as_mut_ptr(), a.as_ptr(), length as i64, m.as_ptr(), m.len() as i64, modulus)
    };
    (is_unit == 1).then_some(inverse)
}
