//! Polynomials in x: written out, as lists of coefficients, or made by a known function.

use super::{
    evaluate::Evaluator,
    scope::Meaning,
    syntax::{CALL, Expr, Form},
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

/// Whether a name is that of one of the known functions.
pub fn is_polynomial_function(name: &str) -> bool {
    FUNCTIONS.iter().any(|(known, _)| *known == name)
}

impl Evaluator<'_> {
    pub fn poly(&self, expr: &Expr) -> Result<Poly> {
        let poly = match &expr.form {
            Form::List(items) => self.bare_list(expr, items)?,
            _ => self.written_out(expr)?,
        };
        self.check_size(expr, &poly)?;
        Ok(poly)
    }

    /// Whether an expression applies a ring or one of the known functions.
    pub fn makes_polynomial(&self, expr: &Expr) -> bool {
        match &expr.form {
            Form::Coercion { parent, .. } => self.scope.structure_of(parent) == Some(Meaning::Ring),
            Form::Call { name, .. } => self.function(name).is_some(),
            Form::Method { owner, name, .. } => name == CALL && self.scope.structure_of(owner) == Some(Meaning::Ring),
            _ => false,
        }
    }

    /// The value of such an expression.
    pub fn made_polynomial(&self, expr: &Expr) -> Result<Option<Poly>> {
        let poly = match &expr.form {
            Form::Coercion { value, .. } if self.makes_polynomial(expr) => self.apply(Function::Ring, value)?,
            Form::Method { arguments, .. } if self.makes_polynomial(expr) && arguments.len() == 1 => {
                self.apply(Function::Ring, &arguments[0])?
            }
            Form::Call { name, arguments } => match (self.function(name), &arguments[..]) {
                (Some(function), [argument]) => self.apply(function, argument)?,
                (Some(function), [base, list]) if name == "Polynomial" => {
                    self.check_field(base)?;
                    self.apply(function, list)?
                }
                (Some(_), _) => return Err(self.error(expr, "expected one list of coefficients")),
                (None, _) => return Ok(None),
            },
            _ => return Ok(None),
        };
        self.check_size(expr, &poly)?;
        Ok(Some(poly))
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
            (Function::Descending, Form::Call { name, arguments }) if name == "Vecrev" => match &arguments[..] {
                [list @ Expr { form: Form::List(_), .. }] => self.apply(Function::Ascending, list),
                _ => Err(self.unknown_function(argument)),
            },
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

    pub fn numbers(&self, list: &Expr, items: &[Expr]) -> Result<Vec<Element>> {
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
