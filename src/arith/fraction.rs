//! Small fractions: the simplest in an interval, and the one in a residue class.

use flint_sys::fmpq::{_fmpq_reconstruct_fmpz_2, _fmpq_simplest_between};
use rug::{Integer, Rational};

use super::fmpz::Fmpz;

/// The fraction with the least denominator, and then the least numerator, from `low` to `high`, where
/// 0 < `low` ≤ `high`.
pub fn simplest_between(low: &Rational, high: &Rational) -> Rational {
    assert!(0 < *low && low <= high);
    let [low_numerator, low_denominator] = [low.numer(), low.denom()].map(Fmpz::new);
    let [high_numerator, high_denominator] = [high.numer(), high.denom()].map(Fmpz::new);
    let mut numerator = Fmpz::zero();
    let mut denominator = Fmpz::zero();
    unsafe {
        _fmpq_simplest_between(
            &mut numerator.0,
            &mut denominator.0,
            &low_numerator.0,
            &low_denominator.0,
            &high_numerator.0,
            &high_denominator.0,
        );
    }
    Rational::from((numerator.get(), denominator.get()))
}

/// The fraction that is `residue` modulo `modulus`, with numerator and denominator at most `bound` in
/// size, if there is one. It is unique, since 2·bound² must be below the modulus.
pub fn rational_reconstruction(residue: &Integer, modulus: &Integer, bound: &Integer) -> Option<Rational> {
    assert!(0 <= *residue && residue < modulus && *bound > 0 && bound.clone().square() * 2 < *modulus);
    let [residue, modulus, bound] = [residue, modulus, bound].map(Fmpz::new);
    let mut numerator = Fmpz::zero();
    let mut denominator = Fmpz::zero();
    let exists = unsafe {
        _fmpq_reconstruct_fmpz_2(&mut numerator.0, &mut denominator.0, &residue.0, &modulus.0, &bound.0, &bound.0) != 0
    };
    exists.then(|| Rational::from((numerator.get(), denominator.get())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_simplest_fraction_matches_a_search() {
        let mut rng = fastrand::Rng::with_seed(9);
        for case in 0..600 {
            let low = Rational::from((rng.u32(1..5000), 1000));
            let width = if case % 2 == 0 { rng.u32(..20) } else { rng.u32(..4000) };
            let high = Rational::from((width, 1000)) + &low;
            let searched = (1..).map(|q: u32| (low.clone() * q).ceil() / q).find(|x| *x <= high).unwrap();
            assert_eq!(simplest_between(&low, &high), searched);
        }
    }
}
