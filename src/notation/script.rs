//! A few lines of Magma, Sage or GP that make one curve.
//!
//! Each statement must be understood: it declares a field, a polynomial ring or a variable, or it
//! makes the curve, takes its Jacobian or prints it. Any other could change the curve, and is refused.

use std::ops::Range;

use super::{
    base::{adopt, check_base},
    equation::{CONSTRUCTORS, constructed_curve},
    field::{Dialect, constructed_field},
    parser::parse,
    scope::{Meaning, Scope},
    sentence::{sentence_curve, starts_sentence},
    source::{Source, brief},
    statements::{Statement, is_name, statement_end},
    syntax::{Expr, Factor, Form},
};
use crate::{Curve, ErrorKind, Field, Result};

/// Each statement has a budget of its own, so their number is bounded too.
const MAX_STATEMENTS: usize = 32;

/// Whether code without comments calls a constructor.
pub fn has_constructor(code: &str) -> bool {
    let is_called = |name: &str| code.split(name).skip(1).any(|after| after.trim_start().starts_with('('));
    CONSTRUCTORS.iter().any(|(name, _)| is_called(name))
}

/// The curve that code without comments makes.
pub fn script_curve(source: Source, field: &Field) -> Result<Curve> {
    let mut script = Script { source, scope: Scope::new(field), curve: None, has_number_field: false };
    let mut start = 0;
    let mut count = 0;
    while start < source.text.len() {
        let end = statement_end(source, start);
        let range = source.trim(start..end);
        if !range.is_empty() {
            if starts_sentence(&source.text[range.clone()]) {
                // The session's printed answer, which may run over several lines.
                script.check_printed_curve(range.start..source.text.len())?;
                break;
            }
            count += 1;
            if count > MAX_STATEMENTS {
                let message = format!("there are more than the limit of {MAX_STATEMENTS} statements");
                return Err(source.error_of(ErrorKind::Limit, range.start, &message));
            }
            script.run(range)?;
        }
        start = end + 1;
    }
    script.curve.ok_or_else(|| source.error(0, "no statement makes a curve"))
}

struct Script<'a> {
    source: Source<'a>,
    scope: Scope,
    curve: Option<Curve>,
    has_number_field: bool,
}

impl Script<'_> {
    fn run(&mut self, range: Range<usize>) -> Result<()> {
        let source = self.source;
        let Some(statement) = Statement::new(source, range.clone()) else {
            return Err(source.not_understood("statement", range));
        };

        // GP's `x = 'x` makes x a variable again.
        if let [target] = statement.targets[..]
            && source.text[statement.value.clone()].trim().strip_prefix('\'') == Some(target)
        {
            self.scope.declare(target, Meaning::Variable);
            return Ok(());
        }

        let value = parse(source, statement.value.clone())?;
        let is_understood = self.makes_curve(&statement, &value)?
            || self.declares_field(&statement, &value)?
            || self.declares_ring(&statement, &value)?
            || self.declares_variables(&statement, &value)?;
        if is_understood { Ok(()) } else { Err(source.not_understood("statement", range)) }
    }

    fn declare_all(&mut self, names: &[&str], meaning: Meaning) {
        for name in names {
            self.scope.declare(name, meaning);
        }
    }

    /// `C := HyperellipticCurve(…)`, `J := Jacobian(C)`, or `C` alone.
    fn makes_curve(&mut self, statement: &Statement, value: &Expr) -> Result<bool> {
        if statement.targets.len() > 1 || !self.is_the_curve(value)? {
            return Ok(false);
        }
        self.declare_all(&statement.targets, Meaning::Curve);
        Ok(true)
    }

    /// Whether an expression is the curve or its Jacobian. A constructor in it makes the curve.
    fn is_the_curve(&mut self, expr: &Expr) -> Result<bool> {
        match &expr.form {
            Form::Name(name) => Ok(self.scope.meaning(name) == Some(Meaning::Curve)),
            Form::Method { owner, name, arguments } if name == "jacobian" && arguments.is_empty() => {
                self.is_the_curve(owner)
            }
            Form::Call { name, arguments } if name == "Jacobian" && arguments.len() == 1 => {
                self.is_the_curve(&arguments[0])
            }
            Form::Call { name, arguments } => {
                let Some((_, constructor)) = CONSTRUCTORS.iter().find(|(known, _)| known == name) else {
                    return Ok(false);
                };
                if self.curve.is_some() {
                    return Err(self.source.error(expr.offset, "the text makes a second curve"));
                }
                self.curve = Some(constructed_curve(self.source, &mut self.scope, expr, *constructor, arguments)?);
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    fn check_printed_curve(&mut self, range: Range<usize>) -> Result<()> {
        let printed = sentence_curve(self.source, &self.scope.field, range.clone())?;
        if self.curve.as_ref() != Some(&printed) {
            return Err(self.source.error(range.start, "the text describes a second curve"));
        }
        Ok(())
    }

    /// `K<a> := NumberField(…)`, `K = nfinit(…)` or `K := Rationals()`.
    fn declares_field(&mut self, statement: &Statement, value: &Expr) -> Result<bool> {
        if statement.targets.len() != 1 || statement.generators.len() > 1 {
            return Ok(false);
        }
        let dialect = if statement.has_sage_generators { Dialect::Sage } else { Dialect::Unknown };
        let Some(mut stated) = constructed_field(self.source, value, dialect)? else {
            return Ok(false);
        };
        if stated.field.is_plain() && !statement.generators.is_empty() {
            return Ok(false);
        }
        if !stated.field.is_plain() {
            // Even with the same polynomial, its generator would be another number.
            if self.has_number_field {
                return Err(self.source.error(value.offset, "the text declares a second number field"));
            }
            self.has_number_field = true;
        }
        if let [generator] = statement.generators[..] {
            stated.generator = Some(generator.into());
        }
        adopt(self.source, &mut self.scope, value.offset, &stated)?;
        self.declare_all(&statement.targets, Meaning::Field);
        Ok(true)
    }

    /// `R<x> := PolynomialRing(K)`, `R.<x> = K[]` or `R = PolynomialRing(K, 'x')`.
    fn declares_ring(&mut self, statement: &Statement, value: &Expr) -> Result<bool> {
        let (base, details) = match &value.form {
            Form::Call { name, arguments } if name == "PolynomialRing" && !arguments.is_empty() => {
                (&arguments[0], &arguments[1..])
            }
            Form::Product(factors) => match &factors[..] {
                [base, Factor { divides: false, expr: Expr { form: Form::List(items), .. } }] => {
                    (&base.expr, &items[..])
                }
                _ => return Ok(false),
            },
            _ => return Ok(false),
        };
        // The details may be the number of variables, and their names.
        let is_detail = |expr: &Expr| matches!(expr.form, Form::Number(_)) || quoted_names(expr).is_some();
        if statement.targets.len() != 1 || self.is_the_curve(base)? || !details.iter().all(is_detail) {
            return Ok(false);
        }
        check_base(self.source, &mut self.scope, base)?;
        self.declare_all(&statement.targets, Meaning::Ring);
        self.declare_all(&statement.generators, Meaning::Variable);
        Ok(true)
    }

    /// `x = polygen(K)`, `x = R.gen()`, `x := R.1` or `var('x')`.
    fn declares_variables(&mut self, statement: &Statement, value: &Expr) -> Result<bool> {
        if !statement.generators.is_empty() {
            return Ok(false);
        }
        let has_one_target = statement.targets.len() == 1;
        match &value.form {
            Form::Call { name, arguments } if name == "polygen" && has_one_target => match &arguments[..] {
                [base] | [base, Expr { form: Form::Quoted(_), .. }] => check_base(self.source, &mut self.scope, base)?,
                _ => return Ok(false),
            },
            Form::Call { name, arguments } if name == "var" && arguments.len() == 1 => {
                match quoted_names(&arguments[0]) {
                    Some(names) if statement.targets.is_empty() || statement.targets == names => {
                        self.declare_all(&names, Meaning::Variable);
                    }
                    _ => return Ok(false),
                }
            }
            Form::Method { owner, name, arguments } if has_one_target && arguments.is_empty() => {
                let is_ring = owner.as_name().is_some_and(|ring| self.scope.is_ring(ring));
                if !is_ring || !["gen", "0", "1"].contains(&name.as_str()) {
                    return Ok(false);
                }
            }
            // `F := GF(7)` deserves a better message than an unknown statement.
            Form::Call { name, .. } if name == "GF" || name.ends_with("Field") => {
                let message =
                    format!("the curve must be over Q or a number field, and {} is not understood", brief(name));
                return Err(self.source.error(value.offset, &message));
            }
            _ => return Ok(false),
        }
        self.declare_all(&statement.targets, Meaning::Variable);
        Ok(true)
    }
}

/// The names in `'x'`, `'x, y'` or `'x y'`.
fn quoted_names(expr: &Expr) -> Option<Vec<&str>> {
    let Form::Quoted(text) = &expr.form else {
        return None;
    };
    let names: Vec<&str> = text.split([',', ' ']).filter(|name| !name.is_empty()).collect();
    if names.iter().all(|name| is_name(name)) { Some(names) } else { None }
}
