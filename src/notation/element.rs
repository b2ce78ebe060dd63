//! Numbers that a function makes: `K![1, 2]`, `QQ(3)`, `K.1`, `sqrt(5)` and PARI's `Mod(y + 1, y^2 - 5)`.

use super::{
    base::{not_a_number_field, require_given_field},
    evaluate::Evaluator,
    scope::Meaning,
    syntax::{Expr, Form},
    variables::Variables,
};
use crate::{
    Remedy, Result,
    field::{Element, Poly},
};

/// Magma's `K.1`, and Sage's `K.0` and `K.gen()`.
pub const GENERATOR_METHODS: [&str; 3] = ["gen", "0", "1"];

impl Evaluator<'_> {
    /// The value of a call, a method or a coercion that makes no polynomial.
    pub fn made_number(&self, expr: &Expr) -> Result<Element> {
        match &expr.form {
            Form::Coercion { parent, value } => {
                self.check_field(parent)?;
                self.coerced(self.scope.structure_of(parent), value)
            }
            Form::Method { owner, name, arguments }
                if GENERATOR_METHODS.contains(&name.as_str())
                    && arguments.is_empty()
                    && self.scope.structure_of(owner) == Some(Meaning::Field) =>
            {
                self.check_field(owner)?;
                Ok(self.scope.field.generator())
            }
            Form::Call { name, arguments } => match (name.as_str(), self.scope.structure(name), &arguments[..]) {
                (_, field @ Some(Meaning::Rationals), [value]) => self.coerced(field, value),
                (_, field @ Some(Meaning::Field), [value]) => {
                    require_given_field(self.source, self.scope, expr.offset)?;
                    self.coerced(field, value)
                }
                ("sqrt", None, [radicand]) => self.square_root(expr, radicand),
                ("Mod", None, [value, modulus]) => self.residue(expr, value, modulus),
                _ => Err(self.unknown_function(expr)),
            },
            _ => Err(self.unknown_function(expr)),
        }
    }

    /// Refuses anything but a name for Q or for the given field.
    pub fn check_field(&self, expr: &Expr) -> Result<()> {
        match self.scope.structure_of(expr) {
            Some(Meaning::Rationals) => Ok(()),
            Some(Meaning::Field) => require_given_field(self.source, self.scope, expr.offset),
            _ => {
                let name = expr.as_name().or(expr.function_name()).unwrap_or("this ring");
                Err(not_a_number_field(self.source, expr.offset, name))
            }
        }
    }

    /// A number put into Q or into the given field. The latter also takes ascending coefficients.
    fn coerced(&self, field: Option<Meaning>, value: &Expr) -> Result<Element> {
        let is_rational = field == Some(Meaning::Rationals);
        if !is_rational && matches!(value.form, Form::List(_)) {
            return self.in_powers_of_generator(value);
        }
        let number = self.number(value)?;
        if is_rational && number.as_rational().is_none() {
            return Err(self.error(value, "expected a rational number"));
        }
        Ok(number)
    }

    /// Σ cᵢ aⁱ, from a list of the cᵢ or from a polynomial such as `Polrev([c₀, c₁])`.
    pub fn in_powers_of_generator(&self, expr: &Expr) -> Result<Element> {
        let field = &self.scope.field;
        let poly = self.poly(expr)?;
        let length = expr.as_items().map_or(poly.coefficients().len(), <[Expr]>::len);
        let coefficients: Option<Vec<_>> = poly.coefficients().iter().map(|c| c.as_rational().cloned()).collect();
        match coefficients {
            Some(coefficients) if length <= field.degree() => Ok(field.element(&coefficients)),
            _ => {
                let message =
                    format!("expected a number of the field: at most {} rational coefficients", field.degree());
                Err(self.error(expr, &message))
            }
        }
    }

    /// `sqrt(d)`, which is how Oscar prints the generator if its square is d.
    fn square_root(&self, expr: &Expr, radicand: &Expr) -> Result<Element> {
        let generator = self.scope.field.generator();
        let radicand = self.number(radicand)?;
        if self.scope.field.degree() == 2 && radicand.as_rational().is_some() && &generator * &generator == radicand {
            return Ok(generator);
        }
        Err(self.error(expr, "sqrt is not understood here: only sqrt(d) in the field of a^2 - d is"))
    }

    /// `Mod(value, modulus)`, where the modulus must be the polynomial of the given field.
    fn residue(&self, expr: &Expr, value: &Expr, modulus: &Expr) -> Result<Element> {
        let scope = self.scope.over_rationals();
        let over_q = Evaluator::new(self.source, &scope, Variables::single(self.source, &scope, modulus)?);
        let modulus = over_q.poly(modulus)?;
        if modulus.degree() < 2 {
            return Err(not_a_number_field(self.source, expr.offset, "Mod(...)"));
        }
        if modulus.monic() != Poly::from_rationals(&self.scope.field.polynomial()) {
            let error = self.error(expr, "the modulus of Mod is not the polynomial of the given field");
            return Err(error.with_remedy(Remedy::Field(Some(scope.field.show_poly(&modulus)))));
        }
        let value = over_q.poly(value)?;
        self.afford(expr, value.degree() as u64, value.degree() as u64 * u64::from(modulus.bits()))?;
        Ok(value.evaluate(&self.scope.field.generator()))
    }
}
