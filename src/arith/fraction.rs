//! The simplest fraction in an interval.

use flint_sys::fmpq::_fmpq_simplest_between;
use rug::Rational;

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
