//! Balls in the completion at a prime 𝔭 above p.

use std::cell::OnceCell;

use rug::{Integer, ops::Pow};

use super::local_field::LocalField;
use crate::{
    arith::{Precision, ROUGH, Real, zmatrix},
    field::{Element, Prime},
};

/// An exponent beyond any that arises, which stands for the exact 0.
const INFINITE: i64 = 1 << 60;

/// The set p^exponent · (vector + p^digits · O_𝔭).
#[derive(Clone)]
pub struct PadicBall {
    exponent: i64,
    /// In the basis of an order that is maximal at p. Only its image in O_𝔭 has a meaning.
    vector: Vec<Integer>,
    digits: i64,
}

pub struct Padic<'a> {
    prime: &'a Prime,
    digits: i64,
    /// Vectors are kept 0 at the other primes above p, so that powers of p can be seen in them.
    idempotent: Vec<Integer>,
    powers: Vec<OnceCell<Integer>>,
}

impl<'a> Padic<'a> {
    pub fn new(prime: &'a Prime, bits: Precision) -> Self {
        let digits = (bits as f64 / Real::from_integer(prime.p()).magnitude().log2()) as i64 + 2;
        Self {
            prime,
            digits,
            idempotent: prime.idempotent(digits as u32),
            powers: vec![OnceCell::new(); digits as usize + 1],
        }
    }

    fn power(&self, n: i64) -> &Integer {
        self.powers[n as usize].get_or_init(|| self.prime.p().clone().pow(n as u32))
    }

    fn reduce(&self, vector: Vec<Integer>, digits: i64) -> Vec<Integer> {
        if *self.prime.p() == 2 {
            vector.into_iter().map(|c| c.keep_bits(digits as u32)).collect()
        } else {
            zmatrix::reduce(vector, self.power(digits))
        }
    }

    /// The ball, with as many powers of p as possible moved into the exponent.
    fn ball(&self, exponent: i64, vector: Vec<Integer>, digits: i64) -> PadicBall {
        let (mut vector, p) = (self.reduce(vector, digits), self.prime.p());
        let mut shift = 0;
        if vector.iter().all(|c| c.is_divisible(p)) {
            shift = vector
                .iter()
                .filter(|c| **c != 0)
                .map(|c| i64::from(c.clone().remove_factor(p).1))
                .fold(digits, i64::min);
            vector.iter_mut().for_each(|c| c.div_exact_mut(self.power(shift)));
        }
        PadicBall { exponent: (exponent + shift).min(INFINITE), vector, digits: digits - shift }
    }

    /// The valuation j of the vector, which is below e, and the unit vector · (β/p)ʲ.
    fn unit_part(&self, a: &PadicBall) -> Option<(i64, Vec<Integer>)> {
        let e = self.prime.ramification();
        let quotients = std::iter::successors(Some(a.vector.clone()), |vector| self.prime.divide(vector));
        (0..=e).zip(quotients).last().filter(|(j, _)| *j < e && a.digits > 0)
    }
}

impl LocalField for Padic<'_> {
    type Ball = PadicBall;

    fn embed(&self, x: &Element) -> PadicBall {
        let (order, p) = (self.prime.order(), self.prime.p());
        let (vector, denominator) = order.vector(x);
        let (unit, down) = denominator.remove_factor(p);
        let inverse = unit.invert(self.power(self.digits)).expect("p has been removed");
        let vector = order.mul(&vector, &self.idempotent).into_iter().map(|c| c * &inverse).collect();
        self.ball(if x.is_zero() { INFINITE } else { -i64::from(down) }, vector, self.digits)
    }

    fn add(&self, a: &PadicBall, b: &PadicBall) -> PadicBall {
        let (a, b) = if a.exponent <= b.exponent { (a, b) } else { (b, a) };
        let gap = b.exponent - a.exponent;
        if gap >= a.digits {
            return a.clone();
        }
        let sum = a.vector.iter().zip(&b.vector).map(|(x, y)| Integer::from(y * self.power(gap)) + x).collect();
        self.ball(a.exponent, sum, a.digits.min(gap + b.digits))
    }

    fn neg(&self, a: &PadicBall) -> PadicBall {
        PadicBall { vector: a.vector.iter().map(|c| Integer::from(-c)).collect(), ..*a }
    }

    fn mul(&self, a: &PadicBall, b: &PadicBall) -> PadicBall {
        self.ball(a.exponent + b.exponent, self.prime.order().mul(&a.vector, &b.vector), a.digits.min(b.digits))
    }

    fn inverse(&self, a: &PadicBall) -> Option<PadicBall> {
        let (order, (j, unit)) = (self.prime.order(), self.unit_part(a)?);
        // Newton's iteration z → 2z − unit·z² doubles the power of 𝔭 to which z is right.
        let (mut z, mut known, e) =
            (self.prime.lift_vector(&self.prime.residue(&unit).inverse()), 1, self.prime.ramification());
        while known < a.digits * e {
            known = (2 * known).min(a.digits * e);
            let digits = (known + e - 1) / e;
            let product = order.mul(&self.reduce(unit.clone(), digits), &self.reduce(order.mul(&z, &z), digits));
            z = self.reduce(z.into_iter().zip(product).map(|(z, product)| z * 2 - product).collect(), digits);
        }
        let z = order.mul(&z, &self.idempotent);
        if j == 0 {
            return Some(self.ball(-a.exponent, z, a.digits));
        }
        // The inverse is z·(β/p)ʲ, which is integral after a multiplication by p.
        let scaled = (0..j)
            .try_fold(z.into_iter().map(|c| c * self.prime.p()).collect::<Vec<_>>(), |z, _| self.prime.divide(&z))?;
        Some(self.ball(-a.exponent - 1, scaled, a.digits - 1))
    }

    fn log_abs(&self, a: &PadicBall, _: Precision) -> Option<Real> {
        let (j, _) = self.unit_part(a)?;
        Some(Real::from_i64(-(a.exponent * self.prime.ramification() + j)))
    }

    fn log_upper(&self, a: &PadicBall, floor: &Real) -> Real {
        Real::from_i64(-a.exponent).mul_i64(self.prime.ramification(), 128).max(floor, ROUGH)
    }

    fn midpoint(&self, a: &PadicBall) -> Option<PadicBall> {
        Some(self.ball(a.exponent, self.prime.order().mul(&a.vector, &self.idempotent), self.digits))
    }

    fn small(&self, log: &Real) -> Option<PadicBall> {
        let exponent = log.div_i64(-self.prime.ramification(), 128).rounded().filter(|_| log.radius().log2() < -1.0)?;
        Some(self.ball(exponent.to_i64()? - 1, vec![Integer::new(); self.idempotent.len()], 0))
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
