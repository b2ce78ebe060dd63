//! The field that the caller gives, and its elements, from their text.

use std::str::FromStr;

use super::{
    evaluate::Evaluator,
    field::{Dialect, StatedField, adjoined_field, constructed_field, field_of_polynomial},
    label::refuse_field_label,
    own_name::with_own_names,
    parser::parse,
    scope::{Meaning, Scope},
    script::Script,
    sentence::printed_field,
    source::Source,
    statements::{is_code, without_comments},
    syntax::Form,
    variables::Variables,
};
use crate::{Error, Field, FieldElement, Result};

/// A polynomial over Q in any one variable, its ascending coefficients, or code such as
/// `K<i> := QuadraticField(-1)`. `Q` is the rationals. The generator can then be written `a`, or by the name that
/// it has here, unless that is `x`.
///
/// ```
/// let field: hhcert::Field = "w^2 - 5".parse()?;
/// assert_eq!(hhcert::Curve::parse(&field, "x^5 + w*x + a")?.to_string(), "y^2 = x^5 + a*x + a");
/// # Ok::<(), hhcert::Error>(())
/// ```
impl FromStr for Field {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let source = Source::new(text)?;
        refuse_field_label(text)?;
        if let Some(stated) = printed_field(source)? {
            return Ok(stated.into_field());
        }
        let formula = field_of_formula(source);
        let code = without_comments(text);
        let stated =
            if formula.is_err() && is_code(text, &code) { field_of_code(Source::new(&code)?) } else { formula };
        Ok(stated?.into_field())
    }
}

fn field_of_formula(source: Source) -> Result<StatedField> {
    let scope = Scope::new(&Field::rationals());
    let expr = parse(source, &scope, source.whole())?;
    if let Some(stated) = adjoined_field(source, &scope, &expr)? {
        return Ok(stated);
    }
    let Some(mut stated) = constructed_field(source, &scope, &expr, Dialect::Unknown)? else {
        return field_of_polynomial(source, &scope, &expr);
    };
    // With nothing else to name the generator, the variable of `NumberField(w^2 - 5)` does.
    if stated.generator_names.is_empty()
        && let Form::Call { arguments, .. } = &expr.form
        && let [polynomial] = &arguments[..]
        && let Some(x) = Variables::single(source, &scope, polynomial)?.x
    {
        stated.generator_names.push(x.name.into());
    }
    Ok(stated)
}

fn field_of_code(source: Source) -> Result<StatedField> {
    let script = Script::run(source, Scope::new(&Field::rationals()), None)?;
    let results = script.definitions.results();
    if let Some(stated) = script.number_field {
        return match results.first() {
            Some(result) => Err(source.not_understood("statement", result.range.clone())),
            None => Ok(stated),
        };
    }
    match results[..] {
        [result] if script.curve.is_none() => field_of_polynomial(source, &script.scope, &result.expr),
        [] if script.scope.names_of(Meaning::Rationals).next().is_some() => {
            Ok(StatedField { field: Field::rationals(), generator_names: Vec::new() })
        }
        _ => Err(source.error(0, "expected one field, or its polynomial")),
    }
}

impl FieldElement {
    /// Reads an element of a field whose generator is written `a`, or by its own name.
    ///
    /// ```
    /// let field: hhcert::Field = "a^2 - 5".parse()?;
    /// assert_eq!(hhcert::FieldElement::parse(&field, "4/(a + 1)")?, field.a() - 1);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn parse(field: &Field, text: &str) -> Result<Self> {
        let source = Source::new(text)?;
        let scope = with_own_names(field);
        let expr = parse(source, &scope, source.whole())?;
        if matches!(expr.form, Form::Equation { .. }) {
            return Err(source.error(expr.offset, "expected a number, not an equation"));
        }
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
