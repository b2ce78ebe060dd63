//! The finite places of a number field.

use std::sync::Arc;

use rug::{Integer, ops::Pow};

use super::{Element, Field, order::Order};
use crate::arith::{
    FiniteField, Fq, FqPoly, Precision, Real, Stream,
    zmatrix::{self, Rows},
};

/// A prime ideal 𝔭 above p, with its exact valuation and its residue field.
#[derive(Clone)]
pub struct Prime {
    order: Arc<Order>,
    ramification: i64,
    residue_field: FiniteField,
    /// Row i is the residue of basis element i of the order.
    residues: Rows,
    /// Row i lifts the i-th power of the residue field's generator.
    lifts: Rows,
    /// β, where β/p has valuation −1 here and no other pole.
    beta: Vec<Integer>,
    /// An element with 𝔭 = (p, generator), of valuation 1.
    generator: Element,
    /// The residues of π·β/p and of p·(β/p)^e, for the uniformiser π.
    unit_parts: (Fq, Fq),
}

impl Field {
    /// The primes above the rational prime `p`, in a fixed order.
    pub(crate) fn primes_above(&self, p: &Integer) -> Vec<Prime> {
        let order = Arc::new(Order::maximal_at(self, p));
        let (mut pending, mut found) = (vec![order.radical(p)], Vec::new());
        let mut stream = Stream::default();
        while let Some(ideal) = pending.pop() {
            // The quotient is a product of fields. An element generates it, splits it, or is unlucky.
            let gamma: Vec<Integer> = (0..self.degree()).map(|_| Integer::from(stream.next_word()) % p).collect();
            let (powers, minimal) = minimal_polynomial(&order, &gamma, &ideal, p);
            let factors = FqPoly::from_integers(&FiniteField::prime(p), &minimal).factors();
            if factors.len() == 1 && powers.len() - 1 + ideal.len() == self.degree() {
                found.push((ideal, powers, minimal));
                continue;
            }
            for (factor, _) in factors {
                let coefficients: Vec<Integer> = factor.coefficients().iter().flat_map(Fq::coordinates).collect();
                let multiples = order.multiples(&zmatrix::apply(&coefficients, &powers));
                pending.push(zmatrix::echelon_form(&[ideal.clone(), multiples].concat(), p));
            }
        }
        found.sort_by(|a, b| (a.1.len(), &a.0).cmp(&(b.1.len(), &b.0)));
        found.into_iter().map(|(ideal, powers, minimal)| Prime::new(&order, p, &ideal, powers, &minimal)).collect()
    }
}

/// The powers of γ up to the degree of its minimal polynomial modulo an ideal, and that polynomial.
fn minimal_polynomial(order: &Order, gamma: &[Integer], ideal: &Rows, p: &Integer) -> (Rows, Vec<Integer>) {
    let mut powers = vec![order.one()];
    loop {
        let rows: Rows = powers.iter().rev().chain(ideal).cloned().collect();
        if let Some(relation) = zmatrix::left_kernel(&rows, p).pop() {
            let polynomial = relation[..powers.len()].iter().rev().cloned().collect();
            return (powers, polynomial);
        }
        powers.push(zmatrix::reduce(order.mul(&powers[powers.len() - 1], gamma), p));
    }
}

impl Prime {
    fn new(order: &Arc<Order>, p: &Integer, ideal: &Rows, mut lifts: Rows, modulus: &[Integer]) -> Self {
        lifts.pop();
        let residue_field = if lifts.len() == 1 { FiniteField::prime(p) } else { FiniteField::new(p, modulus) };
        let mut residues = zmatrix::inverse_mod(&[lifts.clone(), ideal.clone()].concat(), p);
        residues.iter_mut().for_each(|row| row.truncate(lifts.len()));
        let products = |unit: &Vec<Integer>| ideal.iter().flat_map(|x| order.mul(unit, x)).collect();
        let annihilators = zmatrix::left_kernel(&order.units().iter().map(products).collect::<Rows>(), p);
        let beta = if ideal.is_empty() { order.one() } else { annihilators[0].clone() };
        let one = residue_field.integer(1);
        let mut prime = Self {
            order: order.clone(),
            ramification: 1,
            residue_field,
            residues,
            lifts,
            beta,
            generator: p.into(),
            unit_parts: (one.clone(), one),
        };
        let (ramification, unit) = prime.strip(order.vector(&p.into()).0);
        prime.ramification = ramification;
        prime.unit_parts.1 = prime.residue(&unit);
        if !ideal.is_empty() {
            let simple = ideal.iter().find(|x| prime.strip((*x).clone()).0 == 1);
            let local = if ramification == 1 { p.into() } else { order.element(simple.expect("𝔭 is not 𝔭²")) };
            // Congruent to the local uniformiser modulo 𝔭², and to 1 at the other primes above p.
            let idempotent = order.element(&prime.idempotent(2));
            let generator = &(&(&local - &1.into()) * &idempotent) + &1.into();
            prime.generator = order.element(&zmatrix::reduce(order.vector(&generator).0, &p.clone().square()));
        }
        prime.unit_parts.0 = prime.residue(&prime.strip(order.vector(&prime.uniformiser()).0).1);
        prime
    }

    pub fn p(&self) -> &Integer {
        self.residue_field.characteristic()
    }

    pub fn ramification(&self) -> i64 {
        self.ramification
    }

    pub fn residue_field(&self) -> &FiniteField {
        &self.residue_field
    }

    pub fn generator(&self) -> &Element {
        &self.generator
    }

    pub fn uniformiser(&self) -> Element {
        if self.ramification == 1 { self.p().into() } else { self.generator.clone() }
    }

    /// The logarithm of the size of the residue field.
    pub fn log_norm(&self, prec: Precision) -> Real {
        Real::from_integer(self.p()).log(prec).mul_i64(self.residue_field.degree() as i64, prec)
    }

    /// The order, maximal at p, in whose basis vectors are written.
    pub fn order(&self) -> &Order {
        &self.order
    }

    pub fn residue(&self, vector: &[Integer]) -> Fq {
        self.residue_field.element(&zmatrix::apply(vector, &self.residues))
    }

    pub fn lift_vector(&self, residue: &Fq) -> Vec<Integer> {
        zmatrix::apply(&residue.coordinates(), &self.lifts)
    }

    pub fn lift(&self, residue: &Fq) -> Element {
        self.order.element(&self.lift_vector(residue))
    }

    /// The product with β/p, if it is integral: that is, if the vector lies in 𝔭.
    pub fn divide(&self, vector: &[Integer]) -> Option<Vec<Integer>> {
        let product = self.order.mul(vector, &self.beta);
        product
            .iter()
            .all(|c| c.is_divisible(self.p()))
            .then(|| product.into_iter().map(|c| c.div_exact(self.p())).collect())
    }

    /// The valuation v of a non-zero vector, and its product with (β/p)^v.
    fn strip(&self, mut vector: Vec<Integer>) -> (i64, Vec<Integer>) {
        // Steps double while they succeed and then halve, since valuations reach the thousands.
        let mut steps = vec![(self.beta.clone(), self.p().clone(), 1)];
        let (mut valuation, mut rising) = (0, true);
        while let Some((numerator, denominator, size)) = steps.last() {
            let product = self.order.mul(&vector, numerator);
            if product.iter().all(|c| c.is_divisible(denominator)) {
                vector = product.into_iter().map(|c| c.div_exact(denominator)).collect();
                valuation += size;
                if rising {
                    steps.push((self.order.mul(numerator, numerator), denominator.clone().square(), 2 * size));
                    continue;
                }
            }
            rising = false;
            steps.pop();
        }
        (valuation, vector)
    }

    /// A vector that is 1 here and 0 at the other primes above p, modulo p^`digits`.
    pub fn idempotent(&self, digits: u32) -> Vec<Integer> {
        let unit = self.strip(self.order.vector(&self.p().into()).0).1;
        let mut e = self.order.mul(&unit, &self.lift_vector(&self.residue(&unit).inverse()));
        let (mut known, e_index) = (1, self.ramification as u32);
        while known < digits * e_index {
            known *= 2;
            let square = self.order.mul(&e, &e);
            let next = self.order.mul(&square, &e).into_iter().zip(square).map(|(cube, square)| square * 3 - cube * 2);
            e = zmatrix::reduce(next.collect(), &self.p().clone().pow(known.div_ceil(e_index)));
        }
        e
    }

    /// The valuation v of `x` and the residue of x/π^v, or `None` for zero.
    pub fn leading(&self, x: &Element) -> Option<(i64, Fq)> {
        if x.is_zero() {
            return None;
        }
        let p = self.p();
        if let Some(q) = x.as_rational().filter(|_| self.ramification == 1) {
            let [(n, up), (d, down)] = [q.numer(), q.denom()].map(|n| n.clone().remove_factor(p));
            let residue = n % p * d.invert(p).expect("p has been removed");
            return Some((i64::from(up) - i64::from(down), self.residue_field.element(&[residue])));
        }
        let (vector, denominator) = self.order.vector(x);
        let (denominator, down) = denominator.remove_factor(p);
        let (up, unit) = self.strip(vector);
        let valuation = up - self.ramification * i64::from(down);
        let divisor = self.residue_field.element(&[denominator]).mul(&self.unit_parts.1.pow(down.into()));
        Some((valuation, self.residue(&unit).mul(&divisor.mul(&self.unit_parts.0.pow(valuation)).inverse())))
    }

    /// The valuation of `x`, or `None` for zero.
    pub fn valuation(&self, x: &Element) -> Option<i64> {
        self.leading(x).map(|(valuation, _)| valuation)
    }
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
                let [x, y] = [(); 2].map(|()| {
                    let coefficients: Vec<_> =
                        (0..field.degree()).map(|_| (rng.i32(1..60), rng.i32(1..20)).into()).collect();
                    field.element(&coefficients).pow(rng.u32(1..9))
                });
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
