//! Whether a polynomial over a number field has distinct roots.
//!
//! Euclid's algorithm over a number field swells, and one reduction settles the usual case: if a ring
//! homomorphism Z[θ] → F_p keeps the degree and leaves distinct roots, the discriminant is not 0.

use rug::Integer;

use super::{element::Element, number_field::Field, poly::Poly};
use crate::arith::{FiniteField, Fq, FqPoly, is_prime};

/// Primes from here on rarely divide a discriminant, and are still cheap.
const FIRST_PRIME: u32 = 1_000_003;
/// In degree n, θ has an image modulo at least one prime in n, in the long run.
const PRIMES_TRIED: usize = 100;

impl Field {
    /// Whether a polynomial of positive degree has distinct roots.
    pub(crate) fn is_squarefree(&self, poly: &Poly) -> bool {
        if self.degree() > 1 {
            let integral = poly.scale(&poly.denominator().into());
            let mut primes = (FIRST_PRIME..).map(Integer::from).filter(is_prime).take(PRIMES_TRIED);
            if primes.any(|p| self.has_squarefree_reduction(&integral, &p)) {
                return true;
            }
        }
        poly.gcd(&poly.derivative()).degree() == 0
    }

    /// Whether one homomorphism Z[θ] → F_p proves that a polynomial over Z[θ] has distinct roots.
    fn has_squarefree_reduction(&self, poly: &Poly, p: &Integer) -> bool {
        let k = FiniteField::prime(p);
        let Some(image_of_theta) = FqPoly::from_integers(&k, &self.modulus.numerator()).roots().pop() else {
            return false;
        };
        let coefficients: Vec<Fq> = poly.coefficients().iter().map(|c| reduce(c, &image_of_theta)).collect();
        let image = FqPoly::new(&k, &coefficients);
        image.degree() == poly.degree() && image.gcd(&image.derivative()).degree() == 0
    }
}

/// The image of an element of Z[θ], by Horner's rule.
fn reduce(x: &Element, image_of_theta: &Fq) -> Fq {
    let k = image_of_theta.field();
    let mut value = k.integer(0);
    for n in x.to_poly().numerator().into_iter().rev() {
        value = value.mul(image_of_theta).add(&k.element(&[n]));
    }
    value
}
