//! Balls in the completion at a prime 𝔭 above p, of ramification index e.
//!
//! A number is a power of p times a vector in an order that is maximal at p. The element β/p of
//! [`Prime::divide`] has valuation −1 at 𝔭.

use std::cell::OnceCell;

use rug::{Integer, ops::Pow};

use super::local_field::LocalField;
use crate::{
    arith::{Magnitude, Precision, ROUGH, Real, zmatrix},
    field::{Element, Prime},
};

/// An exponent beyond any that arises, which stands for the exact 0.
const INFINITE: i64 = 1 << 60;
/// Enough bits for the product of two words.
const TWO_WORDS: Precision = 128;

/// The set p^exponent · (vector + p^digits · O_𝔭).
#[derive(Clone)]
pub struct PadicBall {
    exponent: i64,
    /// Only its image in O_𝔭 has a meaning.
    vector: Vec<Integer>,
    digits: i64,
}

/// A vector of valuation j < e.
struct Stripped {
    j: i64,
    /// The vector times (β/p)ʲ.
    unit: Vec<Integer>,
}

pub struct Padic<'a> {
    prime: &'a Prime,
    digits: i64,
    /// Vectors are kept 0 at the other primes above p, so that powers of p can be seen in them.
    idempotent: Vec<Integer>,
    /// The powers of p, each computed when first needed.
    powers: Vec<OnceCell<Integer>>,
}

impl<'a> Padic<'a> {
    pub fn new(prime: &'a Prime, bits: Precision) -> Self {
        let bits_in_a_digit = Real::from_integer(prime.p()).magnitude().log2();
        let digits = (bits as f64 / bits_in_a_digit) as i64 + 2;
        let powers = vec![OnceCell::new(); digits as usize + 1];
        Self { prime, digits, idempotent: prime.idempotent(digits as u32), powers }
    }

    /// pⁿ.
    fn power(&self, n: i64) -> &Integer {
        self.powers[n as usize].get_or_init(|| self.prime.p().clone().pow(n as u32))
    }

    fn product(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        self.prime.order().mul(a, b)
    }

    /// The vector modulo p^`digits`.
    fn reduce(&self, vector: Vec<Integer>, digits: i64) -> Vec<Integer> {
        if *self.prime.p() == 2 {
            vector.into_iter().map(|c| c.keep_bits(digits as u32)).collect()
        } else {
            zmatrix::reduce(vector, self.power(digits))
        }
    }

    /// The ball, with as many powers of p as possible moved into the exponent.
    fn ball(&self, exponent: i64, vector: Vec<Integer>, digits: i64) -> PadicBall {
        let p = self.prime.p();
        let mut vector = self.reduce(vector, digits);
        let mut shift = 0;
        if vector.iter().all(|c| c.is_divisible(p)) {
            shift = digits;
            for c in vector.iter().filter(|c| **c != 0) {
                let (_, valuation) = c.clone().remove_factor(p);
                shift = shift.min(valuation.into());
            }
            for c in &mut vector {
                c.div_exact_mut(self.power(shift));
            }
        }
        PadicBall { exponent: (exponent + shift).min(INFINITE), vector, digits: digits - shift }
    }

    /// `None` unless the ball excludes 0.
    fn strip(&self, a: &PadicBall) -> Option<Stripped> {
        if a.digits == 0 {
            return None;
        }
        let mut unit = a.vector.clone();
        for j in 0..self.prime.ramification() {
            match self.prime.divide(&unit) {
                Some(quotient) => unit = quotient,
                None => return Some(Stripped { j, unit }),
            }
        }
        None
    }

    /// The inverse of a unit modulo p^`digits`.
    fn invert_unit(&self, unit: &[Integer], digits: i64) -> Vec<Integer> {
        let e = self.prime.ramification();
        let mut z = self.prime.lift_vector(&self.prime.residue(unit).inverse());
        // Newton's iteration z → 2z − unit·z² doubles the power of 𝔭 to which z is right.
        let mut known = 1;
        while known < digits * e {
            known = (2 * known).min(digits * e);
            let needed = (known + e - 1) / e;
            let square = self.reduce(self.product(&z, &z), needed);
            let unit_square = self.product(&self.reduce(unit.to_vec(), needed), &square);
            let next = z.into_iter().zip(unit_square).map(|(z, unit_square)| z * 2 - unit_square);
            z = self.reduce(next.collect(), needed);
        }
        self.product(&z, &self.idempotent)
    }
}

impl LocalField for Padic<'_> {
    type Ball = PadicBall;

    fn embed(&self, x: &Element) -> PadicBall {
        let (numerator, denominator) = self.prime.order().vector(x);
        let (unit, pole_order) = denominator.remove_factor(self.prime.p());
        let inverse = unit.invert(self.power(self.digits)).expect("p has been removed");
        let vector = self.product(&numerator, &self.idempotent).into_iter().map(|c| c * &inverse).collect();
        let exponent = if x.is_zero() { INFINITE } else { -i64::from(pole_order) };
        self.ball(exponent, vector, self.digits)
    }

    fn add(&self, a: &PadicBall, b: &PadicBall) -> PadicBall {
        let (larger, smaller) = if a.exponent <= b.exponent { (a, b) } else { (b, a) };
        let gap = smaller.exponent - larger.exponent;
        if gap >= larger.digits {
            return larger.clone();
        }
        let shift = self.power(gap);
        let sum = larger.vector.iter().zip(&smaller.vector).map(|(x, y)| Integer::from(y * shift) + x);
        self.ball(larger.exponent, sum.collect(), larger.digits.min(gap + smaller.digits))
    }

    fn neg(&self, a: &PadicBall) -> PadicBall {
        PadicBall { vector: a.vector.iter().map(|c| Integer::from(-c)).collect(), ..*a }
    }

    fn mul(&self, a: &PadicBall, b: &PadicBall) -> PadicBall {
        self.ball(a.exponent + b.exponent, self.product(&a.vector, &b.vector), a.digits.min(b.digits))
    }

    fn inverse(&self, a: &PadicBall) -> Option<PadicBall> {
        let Stripped { j, unit } = self.strip(a)?;
        let z = self.invert_unit(&unit, a.digits);
        if j == 0 {
            return Some(self.ball(-a.exponent, z, a.digits));
        }
        // The inverse of the vector is z·(β/p)ʲ, which is integral after a multiplication by p.
        let mut vector: Vec<Integer> = z.into_iter().map(|c| c * self.prime.p()).collect();
        for _ in 0..j {
            vector = self.prime.divide(&vector)?;
        }
        // Its error has valuation e·(digits + 1) − 2j or more, which costs a digit.
        Some(self.ball(-a.exponent - 1, vector, a.digits - 1))
    }

    fn log_abs(&self, a: &PadicBall, _: Precision) -> Option<Real> {
        let j = self.strip(a)?.j;
        let valuation = a.exponent * self.prime.ramification() + j;
        Some(Real::from_i64(-valuation))
    }

    fn log_upper(&self, a: &PadicBall, floor: &Real) -> Real {
        let log_power_of_p = Real::from_i64(-a.exponent).mul_i64(self.prime.ramification(), TWO_WORDS);
        log_power_of_p.max(floor, ROUGH)
    }

    fn midpoint(&self, a: &PadicBall) -> Option<PadicBall> {
        Some(self.ball(a.exponent, self.product(&a.vector, &self.idempotent), self.digits))
    }

    fn ball_about_zero(&self, log_radius: &Real) -> Option<PadicBall> {
        // Rounding moves the midpoint by at most ½, and the radius is at most ½, so 1 less is below.
        let exponent = log_radius.div_i64(-self.prime.ramification(), TWO_WORDS);
        if !exponent.radius().at_most(&Magnitude::power_of_two(-1)) {
            return None;
        }
        let below = exponent.rounded()?.to_i64()? - 1;
        Some(self.ball(below, vec![Integer::new(); self.idempotent.len()], 0))
    }

    fn is_archimedean(&self) -> bool {
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Field;

    /// Runs a random calculation exactly and in short balls, where precision runs out often.
    #[test]
    fn balls_contain_the_exact_values() {
        let (mut rng, mut decided) = (fastrand::Rng::with_seed(7), 0);
        for (field, p) in [("Q", 2), ("Q", 3), ("a^4 + 1", 2), ("a^3 - 10", 3), ("a^3 - a^2 - 2*a - 8", 2)] {
            let field: Field = field.parse().unwrap();
            for prime in field.primes_above(&p.into()).iter().flat_map(|prime| [prime; 20]) {
                let k = Padic::new(prime, 5);
                let mut random = || field.element(&[(); 3].map(|()| (rng.i32(1..30), rng.i32(1..9)).into()));
                let mut exact = random();
                let mut ball = k.embed(&exact);
                for step in 0..9 {
                    let x = random();
                    (exact, ball) = match (step % 3, k.inverse(&ball)) {
                        (0, _) => (&exact - &x, k.sub(&ball, &k.embed(&x))),
                        (1, Some(inverse)) => (exact.inverse(), inverse),
                        _ => (&exact * &x, k.mul(&ball, &k.embed(&x))),
                    };
                    let scale = Element::from(rug::Rational::from(p).pow(ball.exponent as i32));
                    let error = &exact - &(&prime.order().element(&ball.vector) * &scale);
                    assert!(
                        prime
                            .valuation(&error)
                            .is_none_or(|v| v >= (ball.exponent + ball.digits) * prime.ramification())
                    );
                    if let Some(log) = k.log_abs(&ball, 64) {
                        assert_eq!(log.neg().unique_integer().unwrap(), prime.valuation(&exact).unwrap());
                        decided += 1;
                    }
                }
            }
        }
        assert!(decided > 1000);
    }
}
