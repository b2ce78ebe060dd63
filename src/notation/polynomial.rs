//! Polynomials in x: written out, as lists of coefficients, or made by a known function.

use super::{
    evaluate::Evaluator,
    syntax::{Expr, Form},
};
use crate::{
    Result,
    field::{Element, Poly},
};

/// What a function does with its one argument.
#[derive(Clone, Copy)]
enum Function {
    /// It makes a polynomial from coefficients that start with the constant term.
    Ascending,
    /// It makes one from coefficients that start with the leading term.
    Descending,
    /// It only rewrites a polynomial.
    Expand,
    /// It is a polynomial ring, which takes ascending coefficients or a polynomial.
    Ring,
}

/// The known functions. Any other is refused, since it may change its argument.
const FUNCTIONS: [(&str, Function); 5] = [
    ("Polynomial", Function::Ascending),
    ("Polrev", Function::Ascending),
    ("Pol", Function::Descending),
    ("expand", Function::Expand),
    ("Expand", Function::Expand),
];

impl Evaluator<'_> {
    pub fn poly(&self, expr: &Expr) -> Result<Poly> {
        let poly = match &expr.form {
            Form::List(items) => self.bare_list(expr, items)?,
            Form::Coercion { name, value } if self.scope.is_ring(name) => self.apply(Function::Ring, value)?,
            Form::Call { name, arguments } => match (self.function(name), &arguments[..]) {
                (Some(function), [argument]) => self.apply(function, argument)?,
                (Some(_), _) => return Err(self.error(expr, "expected one list of coefficients")),
                (None, _) => self.written_out(expr)?,
            },
            _ => self.written_out(expr)?,
        };
        self.check_size(expr, &poly)?;
        Ok(poly)
    }

    fn function(&self, name: &str) -> Option<Function> {
        if self.scope.is_ring(name) {
            return Some(Function::Ring);
        }
        if self.scope.meaning(name).is_some() {
            return None;
        }
        FUNCTIONS.iter().find(|(known, _)| *known == name).map(|(_, function)| *function)
    }

    fn apply(&self, function: Function, argument: &Expr) -> Result<Poly> {
        match (function, &argument.form) {
            (Function::Ascending | Function::Ring, Form::List(items)) => Ok(Poly::new(self.numbers(argument, items)?)),
            (Function::Descending, Form::List(items)) => {
                let mut coefficients = self.numbers(argument, items)?;
                coefficients.reverse();
                Ok(Poly::new(coefficients))
            }
            (Function::Ring, _) => self.poly(argument),
            // Each of the others leaves a polynomial as it is.
            _ => self.written_out(argument),
        }
    }

    fn written_out(&self, expr: &Expr) -> Result<Poly> {
        let value = self.in_y(expr)?;
        if !value.is_free_of_y() {
            return Err(self.error(expr, "expected a polynomial in x alone"));
        }
        Ok(value.constant)
    }

    fn numbers(&self, list: &Expr, items: &[Expr]) -> Result<Vec<Element>> {
        self.afford(list, items.len().saturating_sub(1) as u64, 0)?;
        items.iter().map(|item| self.number(item)).collect()
    }

    /// Ascending coefficients. Over Q, each may be LMFDB's `[numerator, denominator]`.
    fn bare_list(&self, list: &Expr, items: &[Expr]) -> Result<Poly> {
        self.afford(list, items.len().saturating_sub(1) as u64, 0)?;
        let mut coefficients = Vec::new();
        for item in items {
            if let Form::List(pair) = &item.form
                && let [numerator, denominator] = &pair[..]
                && self.scope.field.is_plain()
            {
                let inverse = self.inverse(denominator, &self.in_y(denominator)?)?;
                coefficients.push(&self.number(numerator)? * &inverse);
            } else {
                coefficients.push(self.number(item)?);
            }
        }
        Ok(Poly::new(coefficients))
    }
}
