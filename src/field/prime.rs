//! The finite places of a number field: a prime 𝔭 above p, with a uniformiser π.
//!
//! `decomposition.rs` finds 𝔭, `reduction.rs` gives its residue field, and `valuation.rs` its valuation on an
//! order O, through an element τ of valuation −1. This file chooses π, and extends both maps to the field.

use std::sync::Arc;

use rug::{Integer, Rational, ops::Pow};

use super::{
    decomposition::{PrimeIdeal, prime_ideals_above},
    element::Element,
    number_field::Field,
    order::Order,
    reduction::Reduction,
    round_two::maximal_order_at,
    valuation::{Factored, Valuation},
};
use crate::arith::{FiniteField, Fq, Precision, Real, zmatrix};

/// A prime ideal 𝔭 above p, with its exact valuation and its residue field.
#[derive(Clone)]
pub struct Prime {
    valuation: Valuation,
    reduction: Reduction,
    /// The ramification index e, and the unit pτᵉ.
    p_factored: Factored,
    /// An element of valuation 1 with 𝔭 = (p, generator).
    generator: Element,
    uniformiser: Element,
    /// The residue of pτᵉ.
    residue_of_p_unit: Fq,
    /// The residue of πτ.
    residue_of_pi_unit: Fq,
}

impl Field {
    /// The primes above the rational prime `p`, in a fixed order. [`Self::check_work_at`] bounds the time.
    pub(crate) fn primes_above(&self, p: &Integer) -> Vec<Prime> {
        let order = Arc::new(maximal_order_at(self, p));
        prime_ideals_above(&order, p).iter().map(|ideal| Prime::new(&order, ideal, p)).collect()
    }
}

impl Prime {
    fn new(order: &Arc<Order>, ideal: &PrimeIdeal, p: &Integer) -> Self {
        let valuation = Valuation::new(order, ideal, p);
        let reduction = Reduction::new(ideal, p);
        let p_factored = valuation.factor(order.integral_vector(&p.into()));
        let generator = second_generator(ideal, &valuation, &reduction, &p_factored);
        let uniformiser = if p_factored.valuation == 1 { p.into() } else { generator.clone() };
        let pi_factored = valuation.factor(order.integral_vector(&uniformiser));
        let residue_of_p_unit = reduction.residue(&p_factored.unit);
        let residue_of_pi_unit = reduction.residue(&pi_factored.unit);
        Self { valuation, reduction, p_factored, generator, uniformiser, residue_of_p_unit, residue_of_pi_unit }
    }

    pub fn p(&self) -> &Integer {
        self.residue_field().characteristic()
    }

    /// The ramification index e, which is the valuation of p.
    pub fn ramification(&self) -> i64 {
        self.p_factored.valuation
    }

    pub fn residue_field(&self) -> &FiniteField {
        self.reduction.field()
    }

    /// An element of valuation 1 with 𝔭 = (p, generator).
    pub fn generator(&self) -> &Element {
        &self.generator
    }

    /// π, which is p if 𝔭 is unramified, and otherwise the generator.
    pub fn uniformiser(&self) -> Element {
        self.uniformiser.clone()
    }

    /// The logarithm of the size of the residue field.
    pub fn log_norm(&self, prec: Precision) -> Real {
        let log_p = Real::from_integer(self.p()).log(prec);
        log_p.mul_i64(self.residue_field().degree() as i64, prec)
    }

    /// The order O, maximal at p, in whose basis vectors are written.
    pub fn order(&self) -> &Order {
        self.valuation.order()
    }

    /// The residue of an element of O.
    pub fn residue(&self, vector: &[Integer]) -> Fq {
        self.reduction.residue(vector)
    }

    /// An element of O with this residue.
    pub fn lift_vector(&self, residue: &Fq) -> Vec<Integer> {
        self.reduction.lift(residue)
    }

    /// As [`Self::lift_vector`], in the field.
    pub fn lift(&self, residue: &Fq) -> Element {
        self.order().element(&self.lift_vector(residue))
    }

    /// The product with τ, which has valuation −1, if it is in O: that is, if the vector lies in 𝔭.
    pub fn divide(&self, vector: &[Integer]) -> Option<Vec<Integer>> {
        self.valuation.times_tau(vector)
    }

    /// A vector that is 1 here and 0 at the other primes above p, modulo p^`digits`.
    pub fn idempotent(&self, digits: u32) -> Vec<Integer> {
        idempotent(self.order(), &self.reduction, &self.p_factored, digits)
    }

    /// The valuation v of `x` and the residue of x/πᵛ, or `None` for zero.
    pub fn leading(&self, x: &Element) -> Option<(i64, Fq)> {
        match x.as_rational() {
            Some(q) if q.is_zero() => None,
            Some(q) if self.ramification() == 1 => Some(self.leading_of_rational(q)),
            _ => Some(self.leading_of_nonzero(x)),
        }
    }

    /// For π = p, this needs only integers.
    fn leading_of_rational(&self, q: &Rational) -> (i64, Fq) {
        let p = self.p();
        let (numerator, up) = q.numer().clone().remove_factor(p);
        let (denominator, down) = q.denom().clone().remove_factor(p);
        let residue = numerator % p * denominator.invert(p).expect("p has been removed");
        (i64::from(up) - i64::from(down), self.residue_field().element(&[residue]))
    }

    fn leading_of_nonzero(&self, x: &Element) -> (i64, Fq) {
        // x = y/(d·pᵏ), with y in O and d prime to p.
        let (y, denominator) = self.order().vector(x);
        let (d, k) = denominator.remove_factor(self.p());
        let k = i64::from(k);
        let y = self.valuation.factor(y);
        let v = y.valuation - self.ramification() * k;

        // x/πᵛ = yτ^v(y) / (d · (pτᵉ)ᵏ · (πτ)ᵛ), in which every factor is a unit.
        let d = self.residue_field().element(&[d]);
        let divisor = d.mul(&self.residue_of_p_unit.pow(k)).mul(&self.residue_of_pi_unit.pow(v));
        (v, self.residue(&y.unit).mul(&divisor.inverse()))
    }

    /// The valuation of `x`, or `None` for zero.
    pub fn valuation(&self, x: &Element) -> Option<i64> {
        self.leading(x).map(|(valuation, _)| valuation)
    }
}

/// An element of valuation 1 at 𝔭 that is a unit at the other primes above p; or p itself, if that is prime.
fn second_generator(
    ideal: &PrimeIdeal,
    valuation: &Valuation,
    reduction: &Reduction,
    p_factored: &Factored,
) -> Element {
    let order = valuation.order();
    let p = reduction.field().characteristic();
    if ideal.basis.is_empty() {
        return p.into();
    }
    let local_uniformiser = if p_factored.valuation == 1 {
        p.into()
    } else {
        let simple = ideal.basis.iter().find(|x| valuation.factor(x.to_vec()).valuation == 1);
        order.element(simple.expect("𝔭 is not 𝔭²"))
    };
    // (t − 1)ε + 1 is t modulo 𝔭², and 1 at the other primes above p.
    let one = Element::from(1);
    let epsilon = order.element(&idempotent(order, reduction, p_factored, 2));
    let generator = &(&(&local_uniformiser - &one) * &epsilon) + &one;
    let p_squared = p.clone().square();
    order.element(&zmatrix::reduce(order.integral_vector(&generator), &p_squared))
}

/// An ε in O that is 1 at 𝔭 and 0 at the other primes above p, modulo p^`digits`.
fn idempotent(order: &Order, reduction: &Reduction, p_factored: &Factored, digits: u32) -> Vec<Integer> {
    let p = reduction.field().characteristic();
    let e = p_factored.valuation as u32;
    // pτᵉ is a unit at 𝔭 and a multiple of p at the others, so this ε is right modulo 𝔭, and modulo p elsewhere.
    let unit = &p_factored.unit;
    let mut epsilon = order.mul(unit, &reduction.lift(&reduction.residue(unit).inverse()));
    let mut accuracy = 1;
    while accuracy < digits * e {
        // ε ↦ 3ε² − 2ε³ doubles the accuracy at 0 and at 1.
        accuracy *= 2;
        let square = order.mul(&epsilon, &epsilon);
        let cube = order.mul(&square, &epsilon);
        let improved = square.into_iter().zip(cube).map(|(square, cube)| square * 3 - cube * 2);
        epsilon = zmatrix::reduce(improved.collect(), &p.clone().pow(accuracy.div_ceil(e)));
    }
    epsilon
}

#[cfg(test)]
mod tests {
    use super::*;

    fn splitting(field: &str, p: u32) -> Vec<(i64, usize)> {
        let primes = field.parse::<Field>().unwrap().primes_above(&p.into());
        let mut shape: Vec<_> = primes.iter().map(|q| (q.ramification(), q.residue_field().degree())).collect();
        shape.sort();
        shape
    }

    #[test]
    fn primes_split_as_they_should() {
        assert_eq!(splitting("a^3 - a^2 - 2*a - 8", 2), [(1, 1); 3]);
        assert_eq!(splitting("a^2 - 5", 2), [(1, 2)]);
        assert_eq!(splitting("a^4 + 1", 2), [(4, 1)]);
        assert_eq!(splitting("a^2 - 17*2^20", 2), [(1, 1); 2]);
        assert_eq!(splitting("a^3 - 2", 5), [(1, 1), (1, 2)]);
        assert_eq!(splitting("a^3 - 10", 3), [(1, 1), (2, 1)]);
        assert_eq!(splitting("4*a^2 + 3", 2), [(1, 2)]);
    }

    #[test]
    fn leading_terms_multiply_and_valuations_add_up_to_the_norm() {
        let mut rng = fastrand::Rng::with_seed(2);
        for (field, p) in
            [("a^3 - a^2 - 2*a - 8", 2), ("a^3 - 10", 3), ("a^4 + 1", 2), ("3*a^4 + a + 9", 3), ("a^6 + 108", 2)]
        {
            let (field, p): (Field, Integer) = (field.parse().unwrap(), p.into());
            let primes = field.primes_above(&p);
            for _ in 0..30 {
                let mut random_element = || {
                    let coefficients: Vec<_> =
                        (0..field.degree()).map(|_| (rng.i32(1..60), rng.i32(1..20)).into()).collect();
                    field.element(&coefficients).pow(rng.u32(1..9))
                };
                let (x, y) = (random_element(), random_element());
                let mut total = 0;
                for prime in &primes {
                    let [a, b, ab] = [&x, &y, &(&x * &y)].map(|z| prime.leading(z).unwrap());
                    assert_eq!(ab, (a.0 + b.0, a.1.mul(&b.1)));
                    assert_eq!(prime.leading(&prime.uniformiser()), Some((1, prime.residue_field().integer(1))));
                    assert_eq!(prime.leading(&prime.lift(&a.1)), Some((0, a.1)));
                    assert_eq!(primes.iter().filter(|q| q.valuation(prime.generator()) > Some(0)).count(), 1);
                    total += a.0 * prime.residue_field().degree() as i64;
                }
                assert_eq!(Field::rationals().primes_above(&p)[0].valuation(&field.norm(&x).into()), Some(total));
            }
        }
    }
}
