//! Expressions as numbers and as polynomials in x and y, of degree at most 2 in y.
//!
//! The size of each result is checked, and paid for from a budget, before it is computed.

use rug::Integer;

use super::{
    scope::{Meaning, Scope},
    source::{Source, brief},
    syntax::{Expr, Factor, Form, Term},
    variables::{Occurrence, Variables, unknown_name},
};
use crate::{
    Error, ErrorKind, Result,
    field::{Element, Poly},
};

/// The most work for one text, in words of the intermediate results.
const BUDGET: u64 = 50_000_000;
const WORD_BITS: u64 = 64;
/// A power counts at least one bit for so much of its exponent. That refuses an absurd exponent even
/// if the base is 1, or is not a polynomial in x.
const EXPONENT_PER_BIT: u64 = 1000;

/// `constant` + `linear`·y + `square`·y², with polynomials in x for coefficients.
#[derive(Default)]
pub struct InY {
    pub constant: Poly,
    pub linear: Poly,
    pub square: Poly,
}

impl InY {
    fn from_poly(constant: Poly) -> Self {
        Self { constant, ..Self::default() }
    }

    fn from_number(number: impl Into<Element>) -> Self {
        Self::from_poly(Poly::constant(number))
    }

    /// The coefficients of 1, y and y².
    fn coefficients(&self) -> [&Poly; 3] {
        [&self.constant, &self.linear, &self.square]
    }

    fn plus(&self, other: &Self) -> Self {
        Self {
            constant: &self.constant + &other.constant,
            linear: &self.linear + &other.linear,
            square: &self.square + &other.square,
        }
    }

    fn minus(&self, other: &Self) -> Self {
        Self {
            constant: &self.constant - &other.constant,
            linear: &self.linear - &other.linear,
            square: &self.square - &other.square,
        }
    }

    pub fn is_free_of_y(&self) -> bool {
        self.linear.is_zero() && self.square.is_zero()
    }

    fn as_number(&self) -> Option<Element> {
        if self.is_free_of_y() && self.constant.degree() == 0 { Some(self.constant.leading()) } else { None }
    }
}

pub struct Evaluator<'a> {
    pub source: Source<'a>,
    pub scope: &'a Scope,
    pub variables: Variables<'a>,
}

impl<'a> Evaluator<'a> {
    pub fn new(source: Source<'a>, scope: &'a Scope, variables: Variables<'a>) -> Self {
        Self { source, scope, variables }
    }

    pub fn error(&self, expr: &Expr, message: &str) -> Error {
        self.source.error(expr.offset, message)
    }

    /// Checks, and pays for, a result of this size.
    pub fn afford(&self, expr: &Expr, degree: u64, bits: u64) -> Result<()> {
        Poly::check_dimensions(degree, bits).map_err(|error| self.source.locate(expr.offset, &error))?;
        let words = (degree + 1) * (bits / WORD_BITS + 1) * self.scope.field.degree() as u64;
        let spent = &self.scope.spent;
        spent.set(spent.get() + words);
        if spent.get() > BUDGET {
            return Err(self.source.error_of(
                ErrorKind::Limit,
                expr.offset,
                "the expression is too much work to expand",
            ));
        }
        Ok(())
    }

    /// Refuses a result that is past the limits on input.
    pub fn check_size(&self, expr: &Expr, poly: &Poly) -> Result<()> {
        poly.check_size().map_err(|error| self.source.locate(expr.offset, &error))
    }

    /// The refusal of a call, a method or a coercion.
    pub fn unknown_function(&self, expr: &Expr) -> Error {
        self.error(expr, &format!("{} is not understood here", brief(expr.function_name().unwrap_or("this"))))
    }

    /// The value of an expression. In a homogeneous equation, z is 1.
    pub fn in_y(&self, expr: &Expr) -> Result<InY> {
        match &expr.form {
            Form::Number(n) => Ok(InY::from_number(n)),
            Form::Name(name) => self.name(Occurrence { name, offset: expr.offset }),
            Form::Sum(terms) => self.sum(terms),
            Form::Product(factors) => self.product(factors),
            Form::Power { base, exponent } => self.power(expr, self.in_y(base)?, self.integer(exponent)?),
            Form::Call { .. } | Form::Coercion { .. } | Form::Method { .. } => match self.made_polynomial(expr)? {
                Some(poly) => Ok(InY::from_poly(poly)),
                None => Ok(InY::from_number(self.made_number(expr)?)),
            },
            Form::Equation { .. } | Form::Quoted(_) | Form::List(_) | Form::Tuple { .. } => {
                Err(self.error(expr, "expected a number or a polynomial"))
            }
        }
    }

    pub fn number(&self, expr: &Expr) -> Result<Element> {
        match (self.in_y(expr)?.as_number(), self.variables.x) {
            (Some(number), _) => Ok(number),
            (None, Some(x)) if x.name != "x" && expr.mentions(x.name) => Err(unknown_name(self.source, self.scope, x)),
            (None, _) if expr.mentions("x") && !self.scope.field.is_plain() => {
                Err(self.error(expr, "expected a number: x is the curve's variable, so write a for the generator"))
            }
            (None, _) => Err(self.error(expr, "expected a number")),
        }
    }

    pub fn integer(&self, expr: &Expr) -> Result<Integer> {
        match self.number(expr)?.as_rational() {
            Some(q) if q.is_integer() => Ok(q.numer().clone()),
            _ => Err(self.error(expr, "expected an integer")),
        }
    }

    /// Whether an expression is a formula without variables, as opposed to a list or a polynomial.
    pub fn is_number(&self, expr: &Expr) -> bool {
        !self.makes_polynomial(expr) && self.number(expr).is_ok()
    }

    fn name(&self, occurrence: Occurrence) -> Result<InY> {
        if self.variables.is_x(occurrence.name) {
            Ok(InY::from_poly(Poly::x()))
        } else if self.variables.is_y(occurrence.name) {
            Ok(InY { linear: Poly::constant(1), ..InY::default() })
        } else if self.variables.is_z(occurrence.name) {
            Ok(InY::from_number(1))
        } else if self.scope.meaning(occurrence.name) == Some(Meaning::Generator) {
            Ok(InY::from_number(self.scope.field.generator()))
        } else {
            Err(unknown_name(self.source, self.scope, occurrence))
        }
    }

    fn sum(&self, terms: &[Term]) -> Result<InY> {
        let mut sum = InY::default();
        for Term { is_subtracted, expr } in terms {
            let value = self.in_y(expr)?;
            sum = if *is_subtracted { sum.minus(&value) } else { sum.plus(&value) };
            for poly in sum.coefficients() {
                self.afford(expr, poly.degree() as u64, poly.bits().into())?;
            }
        }
        Ok(sum)
    }

    fn product(&self, factors: &[Factor]) -> Result<InY> {
        let mut product = InY::from_number(1);
        for Factor { divides, expr } in factors {
            let mut value = self.in_y(expr)?;
            if *divides {
                value = InY::from_number(self.inverse(expr, &value)?);
            }
            product = self.multiply(expr, &product, &value)?;
        }
        Ok(product)
    }

    fn multiply(&self, expr: &Expr, a: &InY, b: &InY) -> Result<InY> {
        let mut product = InY::default();
        for (i, a_i) in a.coefficients().into_iter().enumerate() {
            for (j, b_j) in b.coefficients().into_iter().enumerate() {
                if a_i.is_zero() || b_j.is_zero() {
                    continue;
                }
                let target = match i + j {
                    0 => &mut product.constant,
                    1 => &mut product.linear,
                    2 => &mut product.square,
                    _ => return Err(self.error(expr, "the degree in y is more than 2")),
                };
                // A number of b bits is at least 2^(b−1).
                let least_bits = (a_i.bits() + b_j.bits()).saturating_sub(2);
                self.afford(expr, (a_i.degree() + b_j.degree()) as u64, least_bits.into())?;
                *target = &*target + &(a_i * b_j);
            }
        }
        Ok(product)
    }

    /// The inverse of a value, which must be a non-zero number.
    pub fn inverse(&self, expr: &Expr, value: &InY) -> Result<Element> {
        let Some(number) = value.as_number() else {
            return Err(self.error(expr, "only numbers can divide: this is not a polynomial"));
        };
        if number.is_zero() {
            return Err(self.error(expr, "division by zero"));
        }
        // The denominator of the inverse is a norm.
        let degree = if number.as_rational().is_some() { 1 } else { self.scope.field.degree() as u64 };
        self.afford(expr, 0, degree * u64::from(number.bits()))?;
        Ok(number.inverse())
    }

    fn power(&self, expr: &Expr, mut base: InY, exponent: Integer) -> Result<InY> {
        if exponent < 0 {
            base = InY::from_number(self.inverse(expr, &base)?);
        }
        let count = u64::from(exponent.abs().to_u32().unwrap_or(u32::MAX));

        // Checked first, so that a huge power is refused before any of it is computed.
        let degree = count * base.constant.degree() as u64;
        let least_bits = count * u64::from(base.constant.bits().saturating_sub(1));
        self.afford(expr, degree, least_bits.max(count / EXPONENT_PER_BIT))?;

        // Square and multiply, from the highest binary digit down.
        let mut power = InY::from_number(1);
        for bit in (0..u64::BITS - count.leading_zeros()).rev() {
            power = self.multiply(expr, &power, &power)?;
            if (count >> bit) & 1 == 1 {
                power = self.multiply(expr, &power, &base)?;
            }
        }
        Ok(power)
    }
}
