//! Statements that declare a polynomial ring or a variable.

use super::{
    element::GENERATOR_METHODS,
    scope::{Meaning, Scope},
    statements::{Statement, is_name},
    syntax::{Expr, Factor, Form},
};

/// What such a statement declares.
#[derive(Default)]
pub struct Declaration<'a> {
    /// The field of the coefficients, if the statement names it.
    pub base: Option<&'a Expr>,
    pub ring: Option<&'a str>,
    pub variables: Vec<&'a str>,
    /// The names in quotes, which the ring prints its variables with.
    pub printed_names: Vec<&'a str>,
}

impl<'a> Declaration<'a> {
    pub fn of(scope: &Scope, statement: &Statement<'a>, value: &'a Expr) -> Option<Self> {
        Self::of_ring(scope, statement, value).or_else(|| Self::of_variables(scope, statement, value))
    }

    /// `R<x> := PolynomialRing(K)`, `R.<x> = K[]`, `R = PolynomialRing(K, 'x')` or `R, x = polynomial_ring(K, :x)`.
    fn of_ring(scope: &Scope, statement: &Statement<'a>, value: &'a Expr) -> Option<Self> {
        let (base, details) = match &value.form {
            Form::Call { name, arguments } if name == "PolynomialRing" || name == "polynomial_ring" => {
                arguments.split_first()?
            }
            Form::Product(factors) => match &factors[..] {
                // `2*[0, 1]` is a multiple of a point, and `pts[1]` an entry of a list.
                [base, Factor { divides: false, expr: Expr { form: Form::List(items), .. } }]
                    if items.iter().all(|item| quoted_names(item).is_some()) =>
                {
                    (&base.expr, &items[..])
                }
                _ => return None,
            },
            _ => return None,
        };
        if matches!(scope.structure_of(base), Some(Meaning::Curve | Meaning::Jacobian)) {
            return None;
        }

        // The details may be the number of variables, and their names.
        let mut printed_names = Vec::new();
        for detail in details.iter().filter(|detail| !matches!(detail.form, Form::Number(_))) {
            printed_names.extend(quoted_names(detail)?);
        }
        let (ring, variables) = statement.targets.split_first()?;
        let variables = [variables, &statement.generators].concat();
        Some(Self { base: Some(base), ring: Some(ring), variables, printed_names })
    }

    /// `x = polygen(K)`, `x = R.gen()`, `x := R.1`, `x = gen(R)` or `var('x')`.
    fn of_variables(scope: &Scope, statement: &Statement<'a>, value: &'a Expr) -> Option<Self> {
        if !statement.generators.is_empty() {
            return None;
        }
        let declaration = Self { variables: statement.targets.clone(), ..Self::default() };
        let has_one_target = statement.targets.len() == 1;
        let is_ring = |expr: &Expr| scope.structure_of(expr) == Some(Meaning::Ring);
        match &value.form {
            Form::Call { name, arguments } => match (name.as_str(), &arguments[..]) {
                ("polygen", [base] | [base, Expr { form: Form::Quoted(_), .. }]) if has_one_target => {
                    Some(Self { base: Some(base), ..declaration })
                }
                ("gen", [ring]) if has_one_target && is_ring(ring) => Some(declaration),
                ("var", [names]) => {
                    let variables = quoted_names(names)?;
                    let agrees = statement.targets.is_empty() || statement.targets == variables;
                    if agrees { Some(Self { variables, ..declaration }) } else { None }
                }
                _ => None,
            },
            Form::Method { owner, name, arguments } if arguments.is_empty() && is_ring(owner) => {
                let is_first = has_one_target && GENERATOR_METHODS.contains(&name.as_str());
                if is_first || ["gens", "inject_variables"].contains(&name.as_str()) { Some(declaration) } else { None }
            }
            _ => None,
        }
    }
}

/// The names in `'x'`, `'x, y'`, `'x y'` or `["x", "y"]`.
fn quoted_names(expr: &Expr) -> Option<Vec<&str>> {
    let mut names = Vec::new();
    for item in expr.as_items().unwrap_or(std::slice::from_ref(expr)) {
        let Form::Quoted(text) = &item.form else {
            return None;
        };
        names.extend(text.split([',', ' ']).filter(|name| !name.is_empty()));
    }
    if names.iter().all(|name| is_name(name)) { Some(names) } else { None }
}
