//! A prime of degree 1 of the field Q(θ): a rational prime p, with a simple root of θ's polynomial modulo p.
//!
//! The completion there is Q_p. So the field's numbers reduce to Z/pᵏ, and can be guessed back from there.

use rug::{Integer, Rational};

use super::ring::{PrimeField, PrimePower};
use crate::{
    Field,
    arith::zmatrix,
    field::{Element, PlainPrime, Poly},
    rings::{Coefficients, Polynomials, Ring},
};

/// A residue is taken for a number only if that is this many bits smaller than chance would make it.
const MARGIN_BITS: u32 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub p: u32,
    /// The residue of θ. Over Q it is 0.
    pub theta: u32,
}

impl Place {
    /// By ascending root. There are none above a prime that divides the discriminant of Z[θ].
    pub fn above(field: &Field, p: u32) -> Vec<Self> {
        if field.degree() == 1 {
            return vec![Self { p, theta: 0 }];
        }
        if field.order_discriminant().is_divisible_u(p) {
            return Vec::new();
        }
        let primes = PlainPrime::above(field, p.into(), 1);
        let mut places: Vec<Self> = primes.iter().map(|prime| Self { p, theta: prime.theta().mod_u(p) }).collect();
        places.sort();
        places
    }

    pub fn modulo_p(self) -> Residue<PrimeField> {
        Residue { ring: PrimeField::new(self.p), theta: self.theta }
    }

    pub fn modulo_power(self, field: &Field, ring: PrimePower) -> Residue<PrimePower> {
        let mut theta = Integer::from(self.theta);
        if field.degree() > 1 {
            // Newton's method.
            let polynomial: Vec<Integer> = field.integral_polynomial().iter().map(|c| ring.integer(c)).collect();
            let derivative = ring.derivative(&polynomial);
            while !ring.is_zero(&ring.value(&polynomial, &theta)) {
                let inverse = ring.inverse(&ring.value(&derivative, &theta)).expect("the root is simple");
                theta = ring.sub(&theta, &ring.mul(&ring.value(&polynomial, &theta), &inverse));
            }
        }
        Residue { ring, theta }
    }
}

/// The map from the field's numbers to Z/pᵏ.
#[derive(Clone)]
pub struct Residue<R: Ring> {
    pub ring: R,
    pub theta: R::Element,
}

impl<R: Ring> Residue<R> {
    /// `None` if p divides the denominator.
    pub fn number(&self, x: &Element) -> Option<R::Element> {
        let k = &self.ring;
        if let Some(q) = x.as_rational() {
            return k.rational(q);
        }
        let coordinates: Option<Vec<R::Element>> = x.in_powers_of_theta().iter().map(|q| k.rational(q)).collect();
        Some(k.value(&coordinates?, &self.theta))
    }

    pub fn poly(&self, poly: &Poly) -> Option<Coefficients<R>> {
        let coefficients = poly.coefficients().iter().map(|c| self.number(c));
        Some(self.ring.trimmed(coefficients.collect::<Option<_>>()?))
    }
}

impl Residue<PrimePower> {
    /// A polynomial with small coefficients and these residues, if LLL finds one. It is only a guess.
    pub fn guess_poly(&self, field: &Field, residues: &[Integer]) -> Option<Poly> {
        let coefficients: Option<Vec<Element>> = residues.iter().map(|c| self.guess(field, c)).collect();
        Some(Poly::new(coefficients?))
    }

    /// (a₀ + a₁θ + …)/b, from a short vector (a, b) in the lattice of those with this residue.
    fn guess(&self, field: &Field, residue: &Integer) -> Option<Element> {
        let (k, n) = (&self.ring, field.degree());
        let mut lattice = zmatrix::identity(n + 1);
        lattice[0][0].clone_from(&k.modulus);
        let mut power = Integer::from(1);
        for row in &mut lattice[1..n] {
            power = k.mul(&power, &self.theta);
            row[0] = k.neg(&power);
        }
        lattice[n][0].clone_from(residue);

        let shortest = zmatrix::lll(&lattice).remove(0);
        let by_chance = k.modulus.significant_bits() / (n + 1) as u32;
        if shortest[n] == 0 || shortest.iter().any(|c| c.significant_bits() + MARGIN_BITS > by_chance) {
            return None;
        }
        let mut number = Element::from(0);
        for (a, power) in shortest.iter().zip(field.power_basis()) {
            number = &number + &(&power * &Rational::from((a, &shortest[n])).into());
        }
        Some(number)
    }
}
