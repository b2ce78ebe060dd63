//! From the polynomial that a user gives to the integral model of its field.
//!
//! Let xⁿ + Σ cᵢ xⁱ be the minimal polynomial of a, and s the least common denominator of the cᵢ. Then
//! θ = s·a is a root of the integral polynomial xⁿ + Σ cᵢ sⁿ⁻ⁱ xⁱ. That can be n² times as long as the
//! input, and all later work depends on it, so the limits apply to it.

use rug::{Integer, Rational, ops::Pow};

use super::{number_field::Field, poly::Poly, work::check_least_work};
use crate::{
    Error, Result,
    arith::{RationalPoly, trial_divide},
    limits::MAX_FIELD_DEGREE,
};

/// The primes of s up to this bound are looked for when the field is made.
const SMALL_PRIME_BOUND: u32 = 1000;

impl Field {
    /// The field Q(a), from the ascending coefficients of an irreducible polynomial with root `a`.
    ///
    /// A field that is too large to compute in is refused at once, with [`ErrorKind::Limit`](crate::ErrorKind::Limit).
    pub fn new(coefficients: &[Rational]) -> Result<Self> {
        let given = Poly::from_rationals(coefficients);
        let degree = given.degree();
        if degree > MAX_FIELD_DEGREE {
            return Err(Error::limit(format!("the field has degree {degree}; the limit is {MAX_FIELD_DEGREE}")));
        }
        given.check_size()?;
        if degree == 0 {
            return Err(not_irreducible());
        }

        let leading = &coefficients[degree];
        let monic: Vec<Rational> = coefficients[..=degree].iter().map(|c| c.clone() / leading).collect();
        let scale = Poly::from_rationals(&monic).denominator();
        let integral =
            integral_polynomial(&monic, &scale).map_err(|e| e.about("the integral polynomial of the field"))?;
        check_least_work(&integral)?;
        if !RationalPoly::new(monic).is_irreducible() {
            return Err(not_irreducible());
        }

        let field = Self::from_integral_model(integral, scale);
        for p in field.unavoidable_primes() {
            field.check_work_at(&p)?;
        }
        Ok(field)
    }

    /// The primes that nearly any curve over the field needs: 2, and the small primes where `a` has a pole.
    fn unavoidable_primes(&self) -> Vec<Integer> {
        let mut twice_scale = self.scale.clone() * 2;
        trial_divide(&mut twice_scale, SMALL_PRIME_BOUND).into_iter().map(|(p, _)| p).collect()
    }
}

fn not_irreducible() -> Error {
    Error::input("the polynomial of the field is not irreducible over Q")
}

/// Σ cᵢ sⁿ⁻ⁱ xⁱ, unless it is past the limits on a polynomial.
fn integral_polynomial(monic: &[Rational], scale: &Integer) -> Result<RationalPoly> {
    let n = monic.len() - 1;
    let mut integral = vec![Rational::new(); n + 1];
    for (i, c) in monic.iter().enumerate() {
        if c.is_zero() {
            continue;
        }
        // The power itself could take long, so a lower bound for the size of the product comes first.
        let least_power_bits = (n - i) as u64 * u64::from(scale.significant_bits() - 1);
        let least_bits = least_power_bits.saturating_sub(c.denom().significant_bits().into());
        Poly::check_dimensions(n as u64, least_bits)?;
        integral[i] = c.clone() * scale.clone().pow((n - i) as u32);
    }
    Poly::from_rationals(&integral).check_size()?;
    Ok(RationalPoly::new(integral))
}
