//! The primes above a p that does not divide the discriminant of Z[θ], by Dedekind's theorem.
//!
//! They are the irreducible factors of θ's polynomial modulo p. No order is needed, so this is fast.

use rug::Integer;

use super::{element::Element, number_field::Field, poly::Poly};
use crate::arith::{FiniteField, Fq, FqPoly};

pub struct PlainPrime {
    residue_field: FiniteField,
    /// The residue of θ.
    theta: Fq,
}

impl PlainPrime {
    /// Those of residue degree at most `degree`.
    pub fn above(field: &Field, p: u64, degree: usize) -> Vec<Self> {
        let prime_field = FiniteField::prime(&p.into());
        if field.degree() == 1 {
            return vec![Self { theta: prime_field.integer(0), residue_field: prime_field }];
        }
        let modulus = FqPoly::from_integers(&prime_field, &field.modulus.numerator());
        let of_degree_one = |theta: Fq| Self { residue_field: prime_field.clone(), theta };
        if degree == 1 {
            return modulus.roots().into_iter().map(of_degree_one).collect();
        }
        let mut primes = Vec::new();
        for (factor, _) in modulus.factors() {
            if factor.degree() == 1 {
                primes.push(of_degree_one(factor.coefficient(0).neg()));
            } else if factor.degree() <= degree {
                let coefficients: Vec<Integer> = factor.coefficients().iter().map(residue_as_integer).collect();
                let residue_field = FiniteField::new(&p.into(), &coefficients);
                primes.push(Self { theta: residue_field.element(&[0.into(), 1.into()]), residue_field });
            }
        }
        primes
    }

    pub fn residue_field(&self) -> &FiniteField {
        &self.residue_field
    }

    /// The residue of θ, at a prime of degree 1.
    pub fn theta(&self) -> Integer {
        residue_as_integer(&self.theta)
    }

    /// `None` if p divides the denominator.
    fn reduce(&self, x: &Element) -> Option<Fq> {
        let k = &self.residue_field;
        let (numerator, denominator) = x.to_poly().fraction();
        let inverse = denominator.invert(k.characteristic()).ok()?;
        let mut value = k.integer(0);
        for c in numerator.iter().rev() {
            value = value.mul(&self.theta).add(&k.element(&[Integer::from(c * &inverse)]));
        }
        Some(value)
    }

    /// `None` if p divides a denominator.
    pub fn reduce_poly(&self, poly: &Poly) -> Option<FqPoly> {
        let coefficients: Option<Vec<Fq>> = poly.coefficients().iter().map(|c| self.reduce(c)).collect();
        Some(FqPoly::new(&self.residue_field, &coefficients?))
    }
}

/// An element of a prime field.
fn residue_as_integer(x: &Fq) -> Integer {
    x.coordinates().remove(0)
}
