//! Expressions as numbers and polynomials, with every operation's size checked before it is done.

use std::cell::Cell;

use rug::Integer;

use super::{
    Source,
    parser::{Expr, Form},
};
use crate::{
    Error, ErrorKind, Field, Result,
    field::{Element, Poly},
};

/// The most work for one text, in words of the intermediate results.
const BUDGET: u64 = 50_000_000;

/// The coefficients of 1, y and y².
pub type InY = [Poly; 3];

pub struct Evaluator<'a> {
    pub source: Source<'a>,
    pub field: &'a Field,
    pub x: Option<&'a str>,
    pub y: Option<&'a str>,
    spent: Cell<u64>,
}

fn constant_in_y(poly: Poly) -> InY {
    [poly, Poly::default(), Poly::default()]
}

impl<'a> Evaluator<'a> {
    /// Takes the variables from the expression: `y` or `Y` is the ordinate, and one other name the
    /// abscissa. With two other names, the first written is the ordinate.
    pub fn new(source: Source<'a>, field: &'a Field, expr: &'a Expr, reserved: &[&str]) -> Result<Self> {
        let mut names = Vec::new();
        expr.names(&mut names);
        names.retain(|(name, _)| !reserved.contains(name) && (*name != "a" || field.is_plain()));
        let named_y = names.iter().position(|(name, _)| ["y", "Y", "$.2"].contains(name));
        let has_x = names.iter().any(|(name, _)| *name == "x");
        let y = named_y.or_else(|| (names.len() == 2 && !has_x).then_some(0)).map(|i| names.remove(i).0);
        let x = names
            .iter()
            .position(|(name, _)| *name == "x")
            .or((!names.is_empty()).then_some(0))
            .map(|i| names.remove(i).0);
        match names.first() {
            Some(("a", offset)) => Err(source.error(*offset, "a is not defined; give its polynomial with --field")),
            Some((name, offset)) => Err(source.error(*offset, &format!("unknown name {}", super::brief(name)))),
            None => Ok(Self { source, field, x, y, spent: Cell::new(0) }),
        }
    }

    /// Checks, and pays for, a result of this size.
    fn afford(&self, offset: usize, degree: u64, bits: u64) -> Result<()> {
        Poly::check_dimensions(degree, bits).map_err(|error| self.source.locate(offset, &error))?;
        self.spent.set(self.spent.get() + (degree + 1) * (bits / 64 + 1) * self.field.degree() as u64);
        if self.spent.get() > BUDGET {
            Err(self.source.error_of(ErrorKind::Limit, offset, "the expression is too much work to expand"))
        } else {
            Ok(())
        }
    }

    fn multiply(&self, offset: usize, a: &InY, b: &InY) -> Result<InY> {
        let mut product = InY::default();
        for (i, j) in
            (0..3).flat_map(|i| (0..3).map(move |j| (i, j))).filter(|(i, j)| !a[*i].is_zero() && !b[*j].is_zero())
        {
            let slot =
                product.get_mut(i + j).ok_or_else(|| self.source.error(offset, "the degree in y is more than 2"))?;
            self.afford(
                offset,
                (a[i].degree() + b[j].degree()) as u64,
                u64::from(a[i].bits() + b[j].bits()).saturating_sub(2),
            )?;
            *slot = &*slot + &(&a[i] * &b[j]);
        }
        Ok(product)
    }

    fn invert(&self, offset: usize, value: &InY) -> Result<InY> {
        if value[0].degree() > 0 || !value[1].is_zero() || !value[2].is_zero() {
            return Err(self.source.error(offset, "only numbers can divide: this is not a polynomial"));
        } else if value[0].is_zero() {
            return Err(self.source.error(offset, "division by zero"));
        }
        let n = if value[0].leading().as_rational().is_some() { 1 } else { self.field.degree() as u64 };
        self.afford(offset, 0, n * u64::from(value[0].bits()))?;
        Ok(constant_in_y(Poly::constant(value[0].leading().inverse())))
    }

    pub fn in_y(&self, expr: &Expr) -> Result<InY> {
        let offset = expr.offset;
        let one = || constant_in_y(Poly::constant(1));
        match &expr.form {
            Form::Number(n) => Ok(constant_in_y(Poly::constant(n))),
            Form::Name(name) if self.x == Some(name) => Ok(constant_in_y(Poly::x())),
            Form::Name(name) if self.y == Some(name) => Ok([Poly::default(), Poly::constant(1), Poly::default()]),
            Form::Name(name) if name == "a" && !self.field.is_plain() => {
                Ok(constant_in_y(Poly::constant(self.field.generator())))
            }
            Form::Sum(terms) => terms.iter().try_fold(InY::default(), |sum, (negated, term)| {
                let value = self.in_y(term)?;
                let sum: InY =
                    std::array::from_fn(|i| if *negated { &sum[i] - &value[i] } else { &sum[i] + &value[i] });
                sum.iter().try_for_each(|poly| self.afford(term.offset, poly.degree() as u64, poly.bits().into()))?;
                Ok(sum)
            }),
            Form::Product(factors) => factors.iter().try_fold(one(), |product, (divides, factor)| {
                let value = self.in_y(factor)?;
                self.multiply(
                    factor.offset,
                    &product,
                    &if *divides { self.invert(factor.offset, &value)? } else { value },
                )
            }),
            Form::Power(base, exponent) => {
                let (value, exponent) = (self.in_y(base)?, self.integer(exponent)?);
                let value = if exponent < 0 { self.invert(offset, &value)? } else { value };
                let count = exponent.abs().to_u32().unwrap_or(u32::MAX);
                // Checked first, so that a huge power is refused before any of it is computed.
                let estimate = |size: u64| size * u64::from(count);
                self.afford(
                    offset,
                    estimate(value[0].degree() as u64),
                    estimate(value[0].bits().saturating_sub(1).into()).max(u64::from(count) / 1000),
                )?;
                (0..u32::BITS - count.leading_zeros()).rev().try_fold(one(), |power, bit| {
                    let square = self.multiply(offset, &power, &power)?;
                    if count >> bit & 1 == 1 { self.multiply(offset, &square, &value) } else { Ok(square) }
                })
            }
            _ => Err(self.source.error(offset, "expected a number or a polynomial")),
        }
    }

    /// A polynomial in x, written out or as a list of coefficients.
    pub fn poly(&self, expr: &Expr) -> Result<Poly> {
        let poly = match &expr.form {
            Form::List(items) => self.list(expr, items.iter()),
            // PARI's Pol is the one constructor that takes coefficients in descending order.
            Form::Call(name, arguments) => match &arguments[..] {
                [Expr { form: Form::List(items), .. }] if name == "Pol" => self.list(expr, items.iter().rev()),
                [argument] => self.poly(argument),
                _ => Err(self.source.error(expr.offset, "expected one list of coefficients")),
            },
            _ => match self.in_y(expr)? {
                [poly, y, square] if y.is_zero() && square.is_zero() => Ok(poly),
                _ => Err(self.source.error(expr.offset, "expected a polynomial in x alone")),
            },
        }?;
        self.sized(expr, poly)
    }

    pub fn sized(&self, expr: &Expr, poly: Poly) -> Result<Poly> {
        poly.check_size().map_err(|error| self.source.locate(expr.offset, &error))?;
        Ok(poly)
    }

    fn list<'e>(&self, list: &Expr, items: impl ExactSizeIterator<Item = &'e Expr>) -> Result<Poly> {
        self.afford(list.offset, items.len().saturating_sub(1) as u64, 0)?;
        Ok(Poly::new(items.map(|item| self.coefficient(item)).collect::<Result<_>>()?))
    }

    /// A number, or LMFDB's `[numerator, denominator]`.
    fn coefficient(&self, expr: &Expr) -> Result<Element> {
        match &expr.form {
            Form::List(pair) if pair.len() == 2 && self.field.is_plain() => {
                let denominator = self.invert(pair[1].offset, &self.in_y(&pair[1])?)?;
                Ok(&self.number(&pair[0])? * &denominator[0].leading())
            }
            _ => self.number(expr),
        }
    }

    pub fn number(&self, expr: &Expr) -> Result<Element> {
        match self.in_y(expr)? {
            [poly, y, square] if poly.degree() == 0 && y.is_zero() && square.is_zero() => Ok(poly.leading()),
            _ if self.x == Some("a") => Err(self.error(expr, "a is not defined; give its polynomial with --field")),
            _ => Err(self.error(expr, "expected a number")),
        }
    }

    pub fn integer(&self, expr: &Expr) -> Result<Integer> {
        let integer = self.number(expr)?.as_rational().filter(|q| q.is_integer()).map(|q| q.numer().clone());
        integer.ok_or_else(|| self.error(expr, "expected an integer"))
    }

    pub fn error(&self, expr: &Expr, message: &str) -> Error {
        self.source.error(expr.offset, message)
    }
}
