//! Balls in the completion at a prime 𝔭 above p, of ramification index e.
//!
//! A number is a power of p times a vector in an order that is maximal at p. [`Prime::divide`] multiplies
//! it by an element ϖ⁻¹ of valuation −1 at 𝔭.

use std::cell::OnceCell;

use rug::{Integer, ops::Pow};
use smallvec::{SmallVec, smallvec};

use super::{
    guard::GuardBits,
    local_field::{LocalField, Size},
};
use crate::{
    arith::{Magnitude, Precision, Real},
    field::{Element, Prime},
};

/// An exponent beyond any that arises, which stands for the exact 0.
const INFINITE: i64 = 1 << 60;
/// Enough bits for the product of two words.
const TWO_WORDS: Precision = 128;

/// Coordinates in the order. Over Q there is one, which is kept in place.
type Vector = SmallVec<[Integer; 1]>;

/// The set p^exponent · (vector + p^digits · O_𝔭).
#[derive(Clone)]
pub struct PadicBall {
    exponent: i64,
    /// Only its image in O_𝔭 has a meaning.
    vector: Vector,
    digits: i64,
}

/// A vector of valuation j < e.
struct Stripped {
    j: i64,
    /// The vector times ϖ⁻ʲ.
    unit: Vector,
}

pub struct Padic<'a> {
    prime: &'a Prime,
    /// All of the precision: a valuation takes none.
    guard_bits: GuardBits,
    digits_in_a_bit: f64,
    /// Vectors are kept 0 at the other primes above p, so that powers of p can be seen in them.
    idempotent: Vec<Integer>,
    /// Whether the order is Z with the basis 1, so that a vector is just a number.
    is_rational: bool,
    /// The powers of p, each computed when first needed.
    powers: Vec<OnceCell<Integer>>,
}

/// At least two digits, since an inverse can cost one.
fn digits_for(bits: Precision, digits_in_a_bit: f64) -> i64 {
    (bits as f64 * digits_in_a_bit) as i64 + 2
}

impl<'a> Padic<'a> {
    pub fn new(prime: &'a Prime, guard_bits: GuardBits) -> Self {
        let digits_in_a_bit = Real::from_integer(prime.p()).magnitude().log2().recip();
        let most_digits = digits_for(guard_bits.most(), digits_in_a_bit);
        let powers = vec![OnceCell::new(); most_digits as usize + 1];
        let is_rational = prime.order().one() == [1];
        Self {
            prime,
            guard_bits,
            digits_in_a_bit,
            idempotent: prime.idempotent(most_digits as u32),
            is_rational,
            powers,
        }
    }

    /// The working precision, in powers of p.
    fn digits(&self) -> i64 {
        digits_for(self.guard_bits.now(), self.digits_in_a_bit)
    }

    /// pⁿ.
    fn power(&self, n: i64) -> &Integer {
        self.powers[n as usize].get_or_init(|| self.prime.p().clone().pow(n as u32))
    }

    fn zero_vector(&self) -> Vector {
        smallvec![Integer::new(); self.idempotent.len()]
    }

    fn product(&self, a: &[Integer], b: &[Integer]) -> Vector {
        if self.is_rational { smallvec![Integer::from(&a[0] * &b[0])] } else { self.prime.order().mul(a, b).into() }
    }

    /// Adds pⁿ times the vector to `sum`.
    fn add_shifted(&self, sum: &mut [Integer], vector: &[Integer], n: i64) {
        for (total, c) in sum.iter_mut().zip(vector) {
            *total += c * self.power(n);
        }
    }

    /// The vector modulo p^`digits`. A short negative number stays short.
    fn reduce(&self, mut vector: Vector, digits: i64) -> Vector {
        for c in &mut vector {
            if *self.prime.p() == 2 {
                c.keep_signed_bits_mut(digits as u32);
            } else {
                *c %= self.power(digits);
            }
        }
        vector
    }

    /// The ball, with as many powers of p as possible moved into the exponent.
    fn ball(&self, exponent: i64, vector: Vector, digits: i64) -> PadicBall {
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

    /// Σ a·b, with one reduction at the end.
    fn sum_of_products<'b>(&self, pairs: impl Iterator<Item = (&'b PadicBall, &'b PadicBall)> + Clone) -> PadicBall {
        // The sum has the least of the exponents, and the largest of the errors.
        let mut exponent = INFINITE;
        let mut error_exponent = INFINITE;
        for (a, b) in pairs.clone() {
            exponent = exponent.min(a.exponent + b.exponent);
            error_exponent = error_exponent.min(a.exponent + b.exponent + a.digits.min(b.digits));
        }
        let digits = (error_exponent - exponent).min(self.digits());

        let mut sum = self.zero_vector();
        for (a, b) in pairs {
            let gap = a.exponent + b.exponent - exponent;
            if gap == 0 && self.is_rational {
                sum[0] += &a.vector[0] * &b.vector[0];
            } else if gap < digits {
                self.add_shifted(&mut sum, &self.product(&a.vector, &b.vector), gap);
            }
        }
        self.ball(exponent, sum, digits)
    }

    /// `None` unless the ball excludes 0.
    fn strip(&self, a: &PadicBall) -> Option<Stripped> {
        if a.digits == 0 {
            return None;
        }
        let mut unit = a.vector.clone();
        if self.is_rational {
            return Some(Stripped { j: 0, unit });
        }
        for j in 0..self.prime.ramification() {
            match self.prime.divide(&unit) {
                Some(quotient) => unit = quotient.into(),
                None => return Some(Stripped { j, unit }),
            }
        }
        None
    }

    /// The inverse of a unit modulo p^`digits`.
    fn invert_unit(&self, unit: &[Integer], digits: i64) -> Option<Vector> {
        if self.is_rational {
            return Some(smallvec![unit[0].invert_ref(self.power(digits))?.into()]);
        }
        let e = self.prime.ramification();
        let mut z: Vector = self.prime.lift_vector(&self.prime.residue(unit).inverse()).into();
        // Newton's iteration z → 2z − unit·z² doubles the power of 𝔭 to which z is right.
        let mut known = 1;
        while known < digits * e {
            known = (2 * known).min(digits * e);
            let needed = (known + e - 1) / e;
            let square = self.reduce(self.product(&z, &z), needed);
            let unit_square = self.product(&self.reduce(unit.into(), needed), &square);
            let next = z.into_iter().zip(unit_square).map(|(z, unit_square)| z * 2 - unit_square);
            z = self.reduce(next.collect(), needed);
        }
        Some(self.product(&z, &self.idempotent))
    }
}

impl LocalField for Padic<'_> {
    type Ball = PadicBall;

    fn embed(&self, x: &Element) -> PadicBall {
        let (numerator, denominator) = self.prime.order().vector(x);
        let (unit, pole_order) = denominator.remove_factor(self.prime.p());
        let digits = digits_for(self.guard_bits.most(), self.digits_in_a_bit);
        let inverse = unit.invert(self.power(digits)).expect("p has been removed");
        let vector = self.product(&numerator, &self.idempotent).into_iter().map(|c| c * &inverse).collect();
        let exponent = if x.is_zero() { INFINITE } else { -i64::from(pole_order) };
        self.ball(exponent, vector, digits)
    }

    fn integer(&self, n: i64) -> PadicBall {
        self.ball(0, self.idempotent.iter().map(|c| Integer::from(c * n)).collect(), self.digits())
    }

    fn zero(&self) -> PadicBall {
        PadicBall { exponent: INFINITE, vector: self.zero_vector(), digits: 0 }
    }

    fn add(&self, a: &PadicBall, b: &PadicBall) -> PadicBall {
        let (larger, smaller) = if a.exponent <= b.exponent { (a, b) } else { (b, a) };
        let gap = smaller.exponent - larger.exponent;
        if gap >= larger.digits {
            return larger.clone();
        }
        let mut sum = larger.vector.clone();
        self.add_shifted(&mut sum, &smaller.vector, gap);
        self.ball(larger.exponent, sum, larger.digits.min(gap + smaller.digits).min(self.digits()))
    }

    fn sub(&self, a: &PadicBall, b: &PadicBall) -> PadicBall {
        self.add(a, &self.neg(b))
    }

    fn neg(&self, a: &PadicBall) -> PadicBall {
        PadicBall { vector: a.vector.iter().map(|c| Integer::from(-c)).collect(), ..*a }
    }

    fn mul(&self, a: &PadicBall, b: &PadicBall) -> PadicBall {
        self.ball(
            a.exponent + b.exponent,
            self.product(&a.vector, &b.vector),
            a.digits.min(b.digits).min(self.digits()),
        )
    }

    fn dot(&self, a: &[PadicBall], b: &[PadicBall]) -> PadicBall {
        self.sum_of_products(a.iter().zip(b))
    }

    fn convolve(&self, a: &[PadicBall], b: &[PadicBall]) -> PadicBall {
        self.sum_of_products(a.iter().zip(b.iter().rev()))
    }

    fn inverse(&self, a: &PadicBall) -> Option<PadicBall> {
        let Stripped { j, unit } = self.strip(a)?;
        let digits = a.digits.min(self.digits());
        let z = self.invert_unit(&unit, digits)?;
        if j == 0 {
            return Some(self.ball(-a.exponent, z, digits));
        }
        // The inverse of the vector is z·ϖ⁻ʲ, which is integral after a multiplication by p.
        let mut vector: Vec<Integer> = z.into_iter().map(|c| c * self.prime.p()).collect();
        for _ in 0..j {
            vector = self.prime.divide(&vector)?;
        }
        // Its error has valuation e·(digits + 1) − 2j or more, which costs a digit.
        Some(self.ball(-a.exponent - 1, vector.into(), digits - 1))
    }

    fn log_abs(&self, a: &PadicBall, _: Precision) -> Option<Real> {
        let j = self.strip(a)?.j;
        let valuation = a.exponent * self.prime.ramification() + j;
        Some(Real::from_i64(-valuation))
    }

    fn log_upper(&self, a: &PadicBall, floor: &Real) -> Real {
        let log_power_of_p = Real::from_i64(-a.exponent).mul_i64(self.prime.ramification(), TWO_WORDS);
        log_power_of_p.max(floor, TWO_WORDS)
    }

    fn midpoint(&self, a: &PadicBall) -> PadicBall {
        self.ball(a.exponent, self.product(&a.vector, &self.idempotent), self.digits())
    }

    fn ball_about_zero(&self, log_radius: &Real) -> Option<PadicBall> {
        // Rounding moves the midpoint by at most ½, and the radius is at most ½, so 1 less is below.
        let exponent = log_radius.div_i64(-self.prime.ramification(), TWO_WORDS);
        if !exponent.radius().at_most(&Magnitude::power_of_two(-1)) {
            return None;
        }
        let below = exponent.rounded()?.to_i64()? - 1;
        Some(self.ball(below, self.zero_vector(), 0))
    }

    fn pivot_rank(&self, a: &PadicBall) -> Option<f64> {
        let j = if self.prime.ramification() == 1 { 0 } else { self.strip(a)?.j };
        (a.digits > 0).then(|| -(a.exponent as f64 * self.prime.ramification() as f64 + j as f64))
    }

    fn is_worn(&self, a: &PadicBall) -> bool {
        a.exponent < INFINITE && a.digits < digits_for(self.guard_bits.when_worn(), self.digits_in_a_bit)
    }

    fn size(&self) -> Size {
        Size { coordinates: self.idempotent.len(), bits: self.guard_bits.now() }
    }

    fn guard_bits(&self) -> &GuardBits {
        &self.guard_bits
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
                let k = Padic::new(prime, GuardBits::new(5, 5));
                let mut random = || field.element(&[(); 3].map(|()| (rng.i32(1..30), rng.i32(1..9)).into()));
                let mut exact = random();
                let mut ball = k.embed(&exact);
                for step in 0..12 {
                    let x = random();
                    (exact, ball) = match (step % 4, k.inverse(&ball)) {
                        (0, _) => (&exact - &x, k.sub(&ball, &k.embed(&x))),
                        (1, Some(inverse)) => (exact.inverse(), inverse),
                        (2, _) => {
                            let (y, z) = (random(), random());
                            let sum = k.convolve(&[ball, k.embed(&y)], &[k.embed(&z), k.embed(&x)]);
                            (&(&exact * &x) + &(&y * &z), sum)
                        }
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
