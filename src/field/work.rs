//! An estimate of the time that finding the primes above p takes, to refuse a field before it is spent.
//!
//! The time goes into products in orders, whose tables are as large as the powers of θ up to θ²ⁿ⁻², and into
//! the rounds of Round 2. For the minimal polynomial m of θ, the maximal order lies in Z[θ]/m′(θ). So the
//! number of rounds is about the least e for which m′(θ) divides pᵉ in Z_p[θ].
//!
//! The constants are fitted to measurements, and err on the low side. They decide no result.

use rug::{Integer, ops::Pow};

use super::number_field::Field;
use crate::{
    Error, Result,
    arith::{
        RationalPoly,
        zmatrix::{self, Rows},
    },
};

/// Of the estimated time at one prime.
const MAX_SECONDS: f64 = 30.0;
/// Multiplying two integers of w words counts as w to this power, in units of work.
const MULTIPLICATION_EXPONENT: f64 = 1.5;
/// Setting up the primes takes this many seconds for each unit of work in one product in Z[θ].
const SETUP_SECONDS: f64 = 1e-8;
/// A round takes n² times this many seconds for each such unit,
const ROUND_SECONDS: f64 = 1.5e-11;
/// and n⁴ times this many, however small the numbers are.
const LEAST_ROUND_SECONDS: f64 = 5e-8;

/// The time at one prime is about `setup` + rounds · `round` seconds.
struct Estimate {
    setup: f64,
    round: f64,
}

impl Estimate {
    fn new(modulus: &RationalPoly) -> Self {
        let n = (modulus.len() - 1) as f64;
        let mut work_of_a_row = 0.0;
        for bits in bits_of_highest_power(modulus) {
            let words = bits.max(0.0) / f64::from(u64::BITS);
            work_of_a_row += words.powf(MULTIPLICATION_EXPONENT);
        }
        let work_of_a_product = n * n * work_of_a_row;
        Self {
            setup: SETUP_SECONDS * work_of_a_product,
            round: ROUND_SECONDS * n * n * work_of_a_product + LEAST_ROUND_SECONDS * n.powi(4),
        }
    }

    fn allows(&self, rounds: u32) -> bool {
        self.setup + f64::from(rounds) * self.round <= MAX_SECONDS
    }
}

/// About the binary logarithms of the coordinates of θ²ⁿ⁻²: each sum counts as its largest term.
fn bits_of_highest_power(modulus: &RationalPoly) -> Vec<f64> {
    const BITS_OF_ZERO: f64 = f64::NEG_INFINITY;
    let n = modulus.len() - 1;
    let bits = |c: &Integer| if *c == 0 { BITS_OF_ZERO } else { f64::from(c.significant_bits() - 1) };
    let m: Vec<f64> = modulus.numerator().iter().map(bits).collect();
    // Start from θⁿ⁻¹, and multiply by θ as `times_theta` does.
    let mut power = vec![BITS_OF_ZERO; n];
    power[n - 1] = 0.0;
    for _ in 1..n {
        let top = power.remove(n - 1);
        power.insert(0, BITS_OF_ZERO);
        for (coordinate, c) in power.iter_mut().zip(&m) {
            *coordinate = coordinate.max(top + c);
        }
    }
    power
}

/// Refuses an integral polynomial, irreducible or not, that is too large even where Z[θ] is maximal.
pub(super) fn check_least_work(modulus: &RationalPoly) -> Result<()> {
    if Estimate::new(modulus).allows(0) {
        return Ok(());
    }
    Err(Error::limit("the polynomial of the field is too large for its degree; use a reduced polynomial"))
}

impl Field {
    /// Refuses, quickly, a prime at which [`Self::primes_above`] would take minutes.
    pub(crate) fn check_work_at(&self, p: &Integer) -> Result<()> {
        let estimate = Estimate::new(&self.modulus);
        let mut rounds = 0;
        while estimate.allows(rounds) {
            if self.derivative_divides(p, rounds) {
                return Ok(());
            }
            // Growing by half, the last test costs about as much as all the others.
            rounds += 1 + rounds / 2;
        }
        Err(Error::limit(format!(
            "the polynomial of the field is too far from giving its integers at {p}; use a reduced polynomial"
        )))
    }

    /// Whether m′(θ) divides pᵉ in Z_p[θ].
    fn derivative_divides(&self, p: &Integer, e: u32) -> bool {
        // The ideal (m′(θ), pᵉ⁺¹) meets Z in less than pᵉ⁺¹ exactly then. With the coordinate of 1 last, the
        // last entry of its Hermite form generates that intersection.
        let n = self.degree();
        let modulus = p.clone().pow(e + 1);
        let m = zmatrix::reduce(self.modulus.numerator(), &modulus);
        let mut multiple = zmatrix::reduce(self.modulus.derivative().numerator(), &modulus);
        let mut rows: Rows = Vec::new();
        for _ in 0..n {
            rows.push(multiple.iter().rev().cloned().collect());
            multiple = zmatrix::reduce(times_theta(multiple, &m), &modulus);
        }
        let hermite = zmatrix::hermite_form_mod(&rows, n, &modulus);
        hermite[n - 1][n - 1] != modulus
    }
}

/// θ·x, for the n coordinates of x in powers of θ, and the ascending coefficients of m.
fn times_theta(mut x: Vec<Integer>, m: &[Integer]) -> Vec<Integer> {
    let top = x.pop().unwrap_or_default();
    x.insert(0, Integer::new());
    for (coordinate, c) in x.iter_mut().zip(m) {
        *coordinate -= &top * c;
    }
    x
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;

    #[test]
    fn the_least_power_of_p_that_the_derivative_divides_is_found() {
        // 1/m′(θ) is θ/(2·5·3⁸), θ/(4·7), and (θ − 1)/(3·2·5⁹).
        for (field, p, e) in [("a^2 - 5*3^8", 3, 8), ("a^4 - 7", 2, 2), ("(a - 1)^3 - 2*5^9", 5, 9)] {
            let field: Field = field.parse().unwrap();
            assert!(field.derivative_divides(&p.into(), e) && !field.derivative_divides(&p.into(), e - 1));
            assert!(field.derivative_divides(&11.into(), 0));
        }
    }

    #[test]
    fn only_the_prime_with_many_rounds_is_refused() {
        let field: Field = "a^32 - 2*3^3001".parse().unwrap();
        assert_eq!(field.check_work_at(&3.into()).unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(field.check_work_at(&5.into()), Ok(()));
    }
}
