//! Fields, from a polynomial or from a constructor such as `NumberField(x^2 - 5)`; and their elements.

use std::{ops::Range, str::FromStr};

use rug::{Integer, Rational};

use super::{
    evaluate::Evaluator,
    parser::parse,
    scope::Scope,
    source::{Source, brief},
    syntax::{Expr, Form},
    variables::Variables,
};
use crate::{Error, Field, FieldElement, Result, field::Poly, limits::MAX_FIELD_DEGREE};

/// Names of Q, and of Z, over which an equation means the same.
const RATIONAL_NAMES: [&str; 4] = ["Q", "QQ", "ZZ", "ℚ"];
const RATIONAL_CALLS: [&str; 4] = ["Rationals", "RationalField", "Integers", "IntegerRing"];
/// The variables that may stand alone as a polynomial, whose root 0 gives Q.
const PLAIN_VARIABLES: [&str; 4] = ["a", "x", "y", "t"];
/// The largest n for which the n-th cyclotomic field can be within the limit on the degree, by
/// φ(n) ≥ √(n/2).
const MAX_CYCLOTOMIC_ORDER: usize = 2 * MAX_FIELD_DEGREE * MAX_FIELD_DEGREE;
/// Square factors are looked for up to here, which settles every number below its cube.
const SQUARE_FACTOR_BOUND: u32 = 1 << 20;

/// A polynomial over Q in any one variable, or its ascending coefficients. `Q` is the rationals.
impl FromStr for Field {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let source = Source::new(text)?;
        let expr = parse(source, source.whole())?;
        match constructed_field(source, &expr, Dialect::Unknown)? {
            Some(stated) => Ok(stated.field),
            None => Ok(field_of_polynomial(source, &expr)?.field),
        }
    }
}

impl FieldElement {
    /// Reads an element of a field whose generator is written `a`.
    ///
    /// ```
    /// let field: hhcert::Field = "a^2 - 5".parse()?;
    /// assert_eq!(hhcert::FieldElement::parse(&field, "4/(a + 1)")?, field.a() - 1);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn parse(field: &Field, text: &str) -> Result<Self> {
        let source = Source::new(text)?;
        let expr = parse(source, source.whole())?;
        if matches!(expr.form, Form::Equation { .. }) {
            return Err(source.error(expr.offset, "expected a number, not an equation"));
        }
        let scope = Scope::new(field);
        let value = Evaluator::new(source, &scope, Variables::default()).number(&expr)?;
        Ok(Self::of(field, value))
    }
}

/// A rational number, as [`FieldElement::parse`] reads it.
impl FromStr for FieldElement {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Self::parse(&Field::rationals(), text)
    }
}

/// The language of a text, where it matters.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Sage,
    Unknown,
}

/// A field that a text states, and the name that it gives to the generator.
pub struct StatedField {
    pub field: Field,
    pub generator: Option<String>,
}

/// The field of an expression such as `QQ` or `QuadraticField(5)`; `None` for any other expression.
pub fn constructed_field(source: Source, expr: &Expr, dialect: Dialect) -> Result<Option<StatedField>> {
    let rationals = StatedField { field: Field::rationals(), generator: None };
    let (name, arguments) = match &expr.form {
        Form::Name(name) if RATIONAL_NAMES.contains(&name.as_str()) => return Ok(Some(rationals)),
        Form::Call { name, arguments } => (name.as_str(), &arguments[..]),
        _ => return Ok(None),
    };
    if arguments.is_empty() && RATIONAL_CALLS.contains(&name) {
        return Ok(Some(rationals));
    }

    // Sage can name the generator in a second argument.
    let (argument, mut generator) = match arguments {
        [argument] | [argument, Expr { form: Form::Number(_), .. }] if name == "bnfinit" => (argument, None),
        [argument] => (argument, None),
        [argument, Expr { form: Form::Quoted(generator), .. }] => (argument, Some(generator.clone())),
        _ => return Ok(None),
    };
    let field = match name {
        "NumberField" | "nfinit" | "bnfinit" if matches!(argument.form, Form::List(_)) => {
            return Err(source.error(argument.offset, "expected one polynomial, not a list"));
        }
        "NumberField" => field_of_polynomial(source, argument)?.field,
        // In PARI the generator is the polynomial's variable.
        "nfinit" | "bnfinit" => return Ok(Some(field_of_polynomial(source, argument)?)),
        "QuadraticField" => {
            let dialect = if generator.is_some() { Dialect::Sage } else { dialect };
            quadratic_field(source, argument, dialect)?
        }
        "CyclotomicField" => {
            let order = integer(source, argument)?;
            generator = generator.or(Some(format!("zeta{order}")));
            cyclotomic_field(&order).map_err(|error| source.locate(argument.offset, &error))?
        }
        _ => return Ok(None),
    };
    Ok(Some(StatedField { field, generator }))
}

/// The field of the polynomial that fills a part of the text.
pub fn field_in_range(source: Source, range: Range<usize>) -> Result<Field> {
    Ok(field_of_polynomial(source, &parse(source, range)?)?.field)
}

/// The field of a polynomial over Q, with its variable for the generator.
fn field_of_polynomial(source: Source, expr: &Expr) -> Result<StatedField> {
    let scope = Scope::new(&Field::rationals());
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
    Ok(StatedField { field, generator: variables.x.map(|x| x.name.to_owned()) })
}

fn field_with_polynomial(poly: &Poly) -> Result<Field> {
    let coefficients = poly.coefficients().iter().map(|c| c.as_rational().expect("it is over Q").clone());
    Field::new(&coefficients.collect::<Vec<Rational>>())
}

fn integer(source: Source, expr: &Expr) -> Result<Integer> {
    Evaluator::new(source, &Scope::new(&Field::rationals()), Variables::default()).integer(expr)
}

/// Q(√d). Sage's generator is √d, but Magma's is the root of the squarefree part of d.
fn quadratic_field(source: Source, argument: &Expr, dialect: Dialect) -> Result<Field> {
    let d = integer(source, argument)?;
    if dialect != Dialect::Sage && !is_known_squarefree(&d) {
        let message = "ambiguous: the generator can be the root of this number or of its squarefree part; \
                       write the field's polynomial";
        return Err(source.error(argument.offset, message));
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

/// The field of the n-th cyclotomic polynomial.
pub fn cyclotomic_field(order: &Integer) -> Result<Field> {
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
    field_with_polynomial(&phi)
}
