//! The trace at one prime, by counting points.
//!
//! Let Y² = F be integral. At an odd prime that does not divide the discriminant, −a_p is the sum of the
//! Legendre symbols of F over the projective line. At any other, it is the coefficient of T in the Euler
//! factor, which a regular model gives.

use rug::Integer;

use super::trace::Trace;
use crate::{
    Curve, Monitor, Result,
    finite::{EulerFactor, Reduction, silent_legendre_sum},
    local::reductions,
};

pub struct Counter<'a> {
    curve: &'a Curve,
    /// The 2g + 3 ascending coefficients of F times a square, which are integers.
    form: Vec<Integer>,
    /// 2, and the primes where `form` has a double root, divide this. No others do.
    bad_multiple: Integer,
    /// The reductions that are at hand. Any other is computed when its prime comes up.
    known: &'a [Reduction],
    monitor: &'a Monitor,
}

impl<'a> Counter<'a> {
    /// The curve is over Q.
    pub fn new(curve: &'a Curve, known: &'a [Reduction], monitor: &'a Monitor) -> Self {
        let cover = curve.cover();
        let discriminant = cover.field.norm(&cover.discriminant());
        let bad_multiple = cover.branch.denominator() * discriminant.numer() * 2;
        Self { curve, form: integral_form(curve), bad_multiple, known, monitor }
    }

    /// Whether the equation as it stands has good reduction at p.
    pub fn is_good(&self, p: u32) -> bool {
        !self.bad_multiple.is_divisible_u(p)
    }

    pub fn trace(&self, p: u32) -> Result<Trace> {
        let a = if self.is_good(p) { self.by_symbols(p)? } else { self.by_model(p)? };
        Ok(Trace { p, a })
    }

    fn by_symbols(&self, p: u32) -> Result<i32> {
        let mut f: Vec<u32> = self.form.iter().map(|c| c.mod_u(p)).collect();
        let at_infinity = self.form[f.len() - 1].legendre(&p.into());
        if at_infinity == 0 {
            f.pop();
        }
        let affine_sum = silent_legendre_sum(&f, p, self.monitor)? as i32;
        Ok(-(affine_sum + at_infinity))
    }

    fn by_model(&self, p: u32) -> Result<i32> {
        match self.known.iter().find(|reduction| *reduction.model.prime.p() == p) {
            Some(reduction) => self.of_reduction(reduction),
            None => self.of_reduction(&reductions(self.curve, &[p.into()], self.monitor)?[0]),
        }
    }

    /// The Euler factor is 1 − a_p·T + …, or 1.
    fn of_reduction(&self, reduction: &Reduction) -> Result<i32> {
        let factor = EulerFactor::new(&reduction.model).coefficients(1, self.monitor)?;
        Ok(factor.get(1).map_or(0, |c| -c.to_i32_wrapping()))
    }
}

/// The 2g + 3 ascending coefficients of F times the square of its denominator, for a curve over Q.
pub fn integral_form(curve: &Curve) -> Vec<Integer> {
    let cover = curve.cover();
    let integral = cover.branch.scale(&cover.branch.denominator().square().into());
    let mut form = Vec::new();
    for i in 0..=cover.form_degree() {
        form.push(cover.field.norm(&integral.coefficient(i)).numer().clone());
    }
    form
}
