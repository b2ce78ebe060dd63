//! A curve, from any of the four kinds of text: code, a sentence, a line of a table, or a formula.

use std::str::FromStr;

use super::{
    constructors::first_constructor,
    definitions::Value,
    equation::bare_curve,
    label::curve_label_error,
    own_name::{Subject, only_reading},
    parser::parse,
    scope::{Meaning, Scope, without_index},
    script::Script,
    sentence::{equation_before_base, is_sentence, sentence_curve},
    source::Source,
    statements::{Statement, is_code, without_comments},
    syntax::{Expr, Form},
    table::curve_column,
};
use crate::{Curve, Error, Field, Remedy, Result};

/// The links that LMFDB shows beside an equation, and that get copied with it.
const LMFDB_LINKS: [&str; 4] =
    ["(homogenize, simplify)", "(dehomogenize, simplify)", "(homogenize, minimize)", "(dehomogenize, minimize)"];

/// A curve over Q, as [`Curve::parse`] reads it.
impl FromStr for Curve {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Self::parse(&Field::rationals(), text)
    }
}

impl Curve {
    /// Reads a curve over a field whose generator is written `a`, or by its own name: an equation, `f`, `[f, h]`,
    /// five a-invariants, or what Magma, Sage, Oscar and LMFDB print. Text that is not understood is refused.
    ///
    /// ```
    /// let curve = hhcert::Curve::parse(&"a^2 - 5".parse()?, "y² = x⁵ + a")?;
    /// assert_eq!(curve.to_string(), "y^2 = x^5 + a");
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn parse(field: &Field, text: &str) -> Result<Self> {
        let source = Source::new(text)?;
        let curve = only_reading(field, text, Subject::Curve, |scope| read_curve(source, scope), Self::to_string);
        curve.map_err(|error| curve_label_error(text).unwrap_or(error))
    }

    /// Reads a curve over the number field that its text defines, or else over Q.
    ///
    /// ```
    /// let curve = hhcert::Curve::parse_over_stated_field("K<i> := QuadraticField(-1); EllipticCurve([i, 1])")?;
    /// assert_eq!(curve.field().to_string(), "a^2 + 1");
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn parse_over_stated_field(text: &str) -> Result<Self> {
        let over_q = text.parse::<Self>();
        match over_q.as_ref().err().and_then(Error::remedy) {
            Some(Remedy::Field(Some(polynomial))) => Self::parse(&polynomial.parse()?, text),
            _ => over_q,
        }
    }
}

fn read_curve(source: Source, scope: Scope) -> Result<Curve> {
    let code = without_comments(source.text);
    if first_constructor(&code).is_none() {
        // `y = y^2 - x^5` is an equation, though it looks like an assignment.
        let curve = curve_without_code(source, scope.clone());
        if curve.is_ok() || is_sentence(source) || !is_code(source.text, &code) {
            return curve;
        }
    }
    curve_of_code(Source::new(&code)?, scope)
}

fn curve_without_code(source: Source, mut scope: Scope) -> Result<Curve> {
    if is_sentence(source) {
        let sentence = Statement::new(source, source.whole());
        let is_named = sentence.targets.len() == 1 && sentence.generators.is_empty();
        return sentence_curve(source, scope, if is_named { sentence.value } else { sentence.whole });
    }
    let text = source.text.trim_end();
    let formula = LMFDB_LINKS.iter().find_map(|links| text.strip_suffix(links)).unwrap_or(source.text);
    let range = match curve_column(source)? {
        Some(column) => column,
        None => equation_before_base(source, &mut scope, 0..formula.len())?,
    };
    bare_curve(source, &scope, &parse(source, &scope, range)?)
}

/// The curve of the constructor. Without one, the curve of the one value that the code ends in, or of `f` and `h`.
fn curve_of_code(source: Source, scope: Scope) -> Result<Curve> {
    let script = Script::run(source, scope, None)?;
    let results = script.definitions.results();
    if let Some(curve) = script.curve {
        return match results.iter().find(|result| result.name.is_none() && !is_echo(source, &script.scope, result)) {
            Some(stray) => Err(source.not_understood("statement", stray.range.clone())),
            None => Ok(curve),
        };
    }
    if let Some(error) = script.missing_field {
        return Err(error);
    }

    let named = |name: &str| results.iter().find(|result| result.name.as_deref() == Some(name));
    let expr = match (&results[..], named("f"), named("h")) {
        ([], _, _) => return Err(source.error(0, "no statement makes a curve")),
        ([only], _, _)
            if only.name.as_deref().is_some_and(|name| ["x", "y", "Y", "h"].contains(&without_index(name))) =>
        {
            return Err(source.error(only.range.start, "expected an equation y^2 + h(x)*y = f(x), or f"));
        }
        ([only], _, _) => only.expr.clone(),
        ([_, _], Some(f), Some(h)) => Expr { offset: f.expr.offset, form: polynomial_pair(&f.expr, &h.expr) },
        ([_, second, ..], _, _) => {
            let message = "ambiguous: more than one statement can be the curve; end with HyperellipticCurve(f, h)";
            return Err(source.error(second.range.start, message));
        }
    };
    bare_curve(source, &script.scope, &expr)
}

/// `[Polynomial(f), h]`, which cannot be taken for `[a₄, a₆]`.
fn polynomial_pair(f: &Expr, h: &Expr) -> Form {
    let form = Form::Call { name: "Polynomial".into(), arguments: vec![f.clone()] };
    Form::List(vec![Expr { offset: f.offset, form }, h.clone()])
}

/// Whether a statement beside a constructor only shows something: a name, a string, or points of the curve.
fn is_echo(source: Source, scope: &Scope, value: &Value) -> bool {
    let text = &source.text[value.range.clone()];
    let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    let starts_with_declared = words
        .find(|word| word.starts_with(char::is_alphabetic))
        .is_some_and(|word| !matches!(scope.meaning(word), None | Some(Meaning::Variable | Meaning::Generator)));
    let is_equation = matches!(value.expr.form, Form::Equation { .. });
    matches!(value.expr.form, Form::Quoted(_)) || (starts_with_declared && !is_equation)
}
