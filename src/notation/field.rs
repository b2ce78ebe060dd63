//! Fields, from a polynomial or from a constructor such as `NumberField(x^2 - 5)`.

use std::ops::Range;

use rug::{Integer, Rational};

use super::{
    evaluate::Evaluator,
    parser::parse,
    scope::{Meaning, Scope},
    source::{Source, brief},
    syntax::{Expr, Form},
    variables::Variables,
};
use crate::{Error, Field, Result, field::Poly, limits::MAX_FIELD_DEGREE};

/// The variables that may stand alone as a polynomial, whose root 0 gives Q.
const PLAIN_VARIABLES: [&str; 4] = ["a", "x", "y", "t"];
/// The largest n for which the n-th cyclotomic field can be within the limit on the degree, by
/// φ(n) ≥ √(n/2).
const MAX_CYCLOTOMIC_ORDER: usize = 2 * MAX_FIELD_DEGREE * MAX_FIELD_DEGREE;
/// Square factors are looked for up to here, which settles every number below its cube.
const SQUARE_FACTOR_BOUND: u32 = 1 << 20;

/// The language of a text, where it matters.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Sage,
    Unknown,
}

/// A field that a text states, and the names that it gives to the generator.
#[derive(Clone)]
pub struct StatedField {
    pub field: Field,
    pub generator_names: Vec<String>,
}

impl StatedField {
    fn unnamed(field: Field) -> Self {
        Self { field, generator_names: Vec::new() }
    }

    /// The field, which remembers the names.
    pub fn into_field(self) -> Field {
        let mut field = self.field;
        for name in &self.generator_names {
            field = field.with_generator_name(name);
        }
        field
    }
}

/// The field of an expression such as `QQ` or `QuadraticField(5)`; `None` for any other expression.
pub fn constructed_field(source: Source, scope: &Scope, expr: &Expr, dialect: Dialect) -> Result<Option<StatedField>> {
    let is_rationals = |expr: &Expr| scope.structure_of(expr) == Some(Meaning::Rationals);
    if is_rationals(expr) {
        return Ok(Some(StatedField::unnamed(Field::rationals())));
    }
    let (name, arguments) = match &expr.form {
        Form::Call { name, arguments } => (name.as_str(), arguments),
        Form::Method { owner, name, arguments } if name == "extension" && is_rationals(owner) => {
            ("NumberField", arguments)
        }
        _ => return Ok(None),
    };

    // Sage and Oscar can name the generator in a second argument.
    let (argument, generator) = match &arguments[..] {
        [argument, Expr { form: Form::Number(_), .. }] if name == "bnfinit" => (argument, None),
        [ground, argument] if name == "ext" && is_rationals(ground) => (argument, None),
        [argument] => (argument, None),
        [argument, Expr { form: Form::Quoted(generator), .. }] => (argument, Some(generator)),
        [argument, keyword] => match keyword.as_named().and_then(|(keyword, value)| Some((keyword, value.as_items()?)))
        {
            Some(("names", [Expr { form: Form::Quoted(generator), .. }])) => (argument, Some(generator)),
            _ => return Ok(None),
        },
        _ => return Ok(None),
    };
    let mut stated = match name {
        "NumberField" | "number_field" | "ext" | "nfinit" | "bnfinit" if matches!(argument.form, Form::List(_)) => {
            return Err(source.error(argument.offset, "expected one polynomial, not a list"));
        }
        "NumberField" | "number_field" | "ext" => {
            StatedField::unnamed(field_of_polynomial(source, scope, argument)?.field)
        }
        // In PARI the generator is the polynomial's variable.
        "nfinit" | "bnfinit" => field_of_polynomial(source, scope, argument)?,
        "QuadraticField" | "quadratic_field" => {
            // Oscar's generator is the same as Sage's.
            let is_like_sage = generator.is_some() || name == "quadratic_field";
            let dialect = if is_like_sage { Dialect::Sage } else { dialect };
            let d = integer(source, scope, argument)?;
            StatedField::unnamed(quadratic_field(source, argument.offset, d, dialect)?)
        }
        "CyclotomicField" | "cyclotomic_field" | "polcyclo" => {
            let order = integer(source, scope, argument)?;
            cyclotomic_field(&order).map_err(|error| source.locate(argument.offset, &error))?
        }
        _ => return Ok(None),
    };
    if let Some(generator) = generator {
        stated.generator_names = vec![generator.clone()];
    }
    Ok(Some(stated))
}

/// `Q(i)`, `Q(sqrt(d))`, or Sage's `QQ[i]` and `QQ[sqrt(d)]`; `None` for any other expression.
pub fn adjoined_field(source: Source, scope: &Scope, expr: &Expr) -> Result<Option<StatedField>> {
    let Some(adjoined) = adjoined_to_rationals(scope, expr) else {
        return Ok(None);
    };
    let (root, dialect) = match &adjoined.form {
        Form::List(items) if items.len() == 1 => (&items[0], Dialect::Sage),
        _ => (adjoined, Dialect::Unknown),
    };
    let d = match &root.form {
        Form::Name(name) if name == "i" || name == "I" => Integer::from(-1),
        Form::Call { name, arguments } if name == "sqrt" && arguments.len() == 1 => {
            integer(source, scope, &arguments[0])?
        }
        _ => return Ok(None),
    };
    if dialect != Dialect::Sage && d.mod_u(4) == 1 {
        let message = "ambiguous: the generator can be sqrt(d) or, as in LMFDB, (1 + sqrt(d))/2; \
                       write QuadraticField(d) for the first, or the field's polynomial";
        return Err(source.error(root.offset, message));
    }
    // Sage prints the root of 5 as `sqrt5`.
    let generator_names = if d > 0 { vec![format!("sqrt{d}")] } else { Vec::new() };
    Ok(Some(StatedField { field: quadratic_field(source, root.offset, d, dialect)?, generator_names }))
}

/// What follows Q. The parser takes `QQ(…)` for a call, but `Q(…)` and `QQ[…]` for products.
fn adjoined_to_rationals<'a>(scope: &Scope, expr: &'a Expr) -> Option<&'a Expr> {
    let rationals = Some(Meaning::Rationals);
    match &expr.form {
        Form::Call { name, arguments } => match &arguments[..] {
            [adjoined] if scope.structure(name) == rationals => Some(adjoined),
            _ => None,
        },
        Form::Product(factors) => match &factors[..] {
            [ground, adjoined] if !adjoined.divides && scope.structure_of(&ground.expr) == rationals => {
                Some(&adjoined.expr)
            }
            _ => None,
        },
        _ => None,
    }
}

/// The field of the polynomial that fills a part of the text.
pub fn field_in_range(source: Source, range: Range<usize>) -> Result<Field> {
    let scope = Scope::new(&Field::rationals());
    Ok(field_of_polynomial(source, &scope, &parse(source, &scope, range)?)?.field)
}

/// The field of a polynomial over Q, with its variable for the generator.
pub fn field_of_polynomial(source: Source, scope: &Scope, expr: &Expr) -> Result<StatedField> {
    let scope = scope.over_rationals();
    let expr = &expr.difference_of_sides();
    let variables = Variables::single(source, &scope, expr)?;
    let poly = Evaluator::new(source, &scope, variables).poly(expr)?;
    let field = field_with_polynomial(&poly)?;

    // `K`, `RR` and `Q(-1)` are multiples of a variable, but are not meant as polynomials.
    if let Some(x) = variables.x
        && field.is_plain()
        && !PLAIN_VARIABLES.contains(&x.name)
    {
        let message = format!("the field {} is not understood; write its polynomial", brief(x.name));
        return Err(source.error(x.offset, &message));
    }
    Ok(StatedField { field, generator_names: variables.x.iter().map(|x| x.name.to_owned()).collect() })
}

fn field_with_polynomial(poly: &Poly) -> Result<Field> {
    let coefficients = poly.coefficients().iter().map(|c| c.as_rational().expect("it is over Q").clone());
    Field::new(&coefficients.collect::<Vec<Rational>>())
}

fn integer(source: Source, scope: &Scope, expr: &Expr) -> Result<Integer> {
    Evaluator::new(source, &scope.over_rationals(), Variables::default()).integer(expr)
}

/// Q(√d). Sage's generator is √d, but Magma's is the root of the squarefree part of d.
fn quadratic_field(source: Source, offset: usize, d: Integer, dialect: Dialect) -> Result<Field> {
    if dialect != Dialect::Sage && !is_known_squarefree(&d) {
        let message = "ambiguous: the generator can be the root of this number or of its squarefree part; \
                       write the field's polynomial";
        return Err(source.error(offset, message));
    }
    Field::new(&[(-d).into(), 0.into(), 1.into()])
}

fn is_known_squarefree(d: &Integer) -> bool {
    let mut rest = d.clone().abs();
    if rest >= Integer::from(Integer::u_pow_u(SQUARE_FACTOR_BOUND, 3)) {
        return false;
    }
    for divisor in 2..=SQUARE_FACTOR_BOUND {
        if rest < divisor {
            break;
        }
        if rest.is_divisible_u(divisor) {
            rest /= divisor;
            if rest.is_divisible_u(divisor) {
                return false;
            }
        }
    }
    // At most two prime factors are left.
    rest == 1 || !rest.is_perfect_square()
}

/// The field of the n-th cyclotomic polynomial, with the names that Sage, Magma and Oscar print for its root.
pub fn cyclotomic_field(order: &Integer) -> Result<StatedField> {
    if *order < 1 {
        return Err(Error::input("the order of a root of unity must be positive"));
    }
    let too_large = || Error::limit(format!("the degree of the field is past the limit of {MAX_FIELD_DEGREE}"));
    let n = order.to_usize().filter(|n| *n <= MAX_CYCLOTOMIC_ORDER).ok_or_else(too_large)?;
    let degree = (1..=n).filter(|k| Integer::from(*k).gcd(order) == 1).count();
    if degree > MAX_FIELD_DEGREE {
        return Err(too_large());
    }

    // Φₙ is xⁿ − 1, less its common factors with each xᵈ − 1 for a proper divisor d.
    let power_minus_one = |d: usize| &Poly::x().pow(d) - &Poly::constant(1);
    let mut phi = power_minus_one(n);
    for d in (1..n).filter(|d| n % d == 0) {
        phi = phi.quotient(&phi.gcd(&power_minus_one(d)));
    }
    let indexed = ["zeta", "zeta_", "z_", "ζ", "ζ_"].iter().map(|stem| format!("{stem}{n}"));
    let generator_names = indexed.chain(["zeta".into(), "ζ".into()]).collect();
    Ok(StatedField { field: field_with_polynomial(&phi)?, generator_names })
}
