//! Fields and curves.

use std::{ops::Range, str::FromStr};

use super::{
    Source, brief,
    evaluate::Evaluator,
    lexer::check_length,
    parser::{Expr, Form, parse},
};
use crate::{Curve, Error, Field, Result, field::Poly};

/// A polynomial over Q in any one variable, or its ascending coefficients. `Q` is the rationals.
impl FromStr for Field {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let (source, rationals) = (Source(text), Self::rationals());
        check_length(source)?;
        if ["Q", "QQ"].contains(&text.trim()) {
            return Ok(rationals);
        }
        let expr = parse(source, 0..text.len())?;
        let mut evaluator = Evaluator::new(source, &rationals, &expr, &[])?;
        evaluator.x = evaluator.x.or_else(|| evaluator.y.take());
        let poly = evaluator.poly(&expr)?;
        Self::new(&poly.coefficients().iter().filter_map(|c| c.as_rational().cloned()).collect::<Vec<_>>())
    }
}

/// A curve over Q, as [`Curve::parse`] reads it.
impl FromStr for Curve {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Self::parse(&Field::rationals(), text)
    }
}

impl Curve {
    /// Reads a curve over a field whose generator is written `a`: an equation, `f`, `[f, h]`, five
    /// a-invariants, or what Magma, Sage and LMFDB print.
    ///
    /// ```
    /// let curve = hhcert::Curve::parse(&"a^2 - 5".parse()?, "y² = x⁵ + a")?;
    /// assert_eq!(curve.to_string(), "y^2 = x^5 + a");
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn parse(field: &Field, text: &str) -> Result<Self> {
        let source = Source(text);
        check_length(source)?;
        let expr = parse(source, equation_range(source, field)?)?;
        let evaluator = Evaluator::new(source, field, &expr, &["QQ"])?;
        let (f, h) = match &expr.form {
            Form::Call(name, arguments) if CONSTRUCTORS.contains(&&**name) => match &arguments[..] {
                [Expr { form: Form::Name(ring), .. }, list] if ring == "QQ" => polynomials(&evaluator, list),
                [f, h] => Ok((evaluator.poly(f)?, evaluator.poly(h)?)),
                [one] => polynomials(&evaluator, one),
                _ => Err(evaluator.error(&expr, "expected the arguments f or f, h")),
            },
            _ => polynomials(&evaluator, &expr),
        }?;
        Self::over(field, f, h)
    }
}

const CONSTRUCTORS: [&str; 3] = ["HyperellipticCurve", "EllipticCurve", "ellinit"];

/// The end of the bracket that opens at or after `start`.
fn closing(text: &str, start: usize) -> usize {
    let mut depth = 0;
    let close = text[start..].bytes().position(|byte| {
        depth += i64::from(b"([".contains(&byte)) - i64::from(b")]".contains(&byte));
        depth == 0 && b")]".contains(&byte)
    });
    close.map_or(text.len(), |i| start + i + 1)
}

/// The first place where the words follow one another, with any white space between them.
fn find_words(text: &str, from: usize, words: &[&str]) -> Option<Range<usize>> {
    text[from..].match_indices(words[0]).find_map(|(i, _)| {
        let rest = words.iter().try_fold(&text[from + i..], |rest, word| rest.trim_start().strip_prefix(word))?;
        Some(from + i..text.len() - rest.len())
    })
}

/// Where the curve is, in a sentence, a line of code or a line of a table.
fn equation_range(source: Source, field: &Field) -> Result<Range<usize>> {
    let text = source.0;
    if let Some(phrase) = find_words(text, 0, &["defined", "by"]) {
        let over = find_words(text, 0, &["over"]);
        if let Some(over) = &over {
            check_base(source, over.end, field)?;
        }
        return Ok(phrase.end..over.map(|over| over.start).filter(|start| *start > phrase.end).unwrap_or(text.len()));
    } else if let Some(call) = CONSTRUCTORS.iter().find_map(|name| find_words(text, 0, &[name, "("])) {
        if let Some(offset) = ["GF(", "FiniteField"].iter().find_map(|name| text.find(name)) {
            return Err(source.error(offset, "the curve must be over Q or a number field"));
        }
        return Ok(call.start..closing(text, call.start));
    }
    // Sutherland's tables put a few integers, each followed by a colon, before [f,h].
    let start = text.find('[').filter(|i| {
        text[..*i].trim_end().ends_with(':') && text[..*i].bytes().all(|b| b" +-:".contains(&b) || b.is_ascii_digit())
    });
    Ok(start.map_or(0..text.len(), |start| start..closing(text, start)))
}

/// Checks that the field that a sentence names from `offset` on is the one given.
fn check_base(source: Source, offset: usize, field: &Field) -> Result<()> {
    let (text, base) = (source.0, source.0[offset..].trim_start());
    if ["Rational", "the Rational", "Q ", "QQ"].iter().any(|name| base.starts_with(name)) || base.trim_end() == "Q" {
        return Ok(());
    } else if ["Finite", "GF", "Real", "Complex"].iter().any(|name| base.starts_with(name)) {
        return Err(source.error(offset, "the curve must be over Q or a number field"));
    }
    let stated = find_words(text, offset, &["defining", "polynomial"]).map(|phrase| {
        let ends = ["over", "with", "defined"]
            .map(|word| text[phrase.end..].find(word).map_or(text.len(), |i| phrase.end + i));
        text[phrase.end..ends.into_iter().min().unwrap_or(text.len())].trim()
    });
    match stated {
        Some(poly) if poly.parse::<Field>().is_ok_and(|stated| stated != *field) => Err(source.error(
            offset,
            &format!("the curve is over another field; pass --field \"{}\"", brief(&poly.replace(['\n', '\r'], " "))),
        )),
        _ if field.is_plain() => Err(source.error(offset, "give this field's polynomial with --field")),
        _ => Ok(()),
    }
}

fn polynomials(evaluator: &Evaluator, expr: &Expr) -> Result<(Poly, Poly)> {
    if let Form::List(items) | Form::Tuple(items, _) = &expr.form {
        let numbers: Option<Vec<_>> = items.iter().map(|item| evaluator.number(item).ok()).collect();
        return match (numbers.as_deref(), &items[..]) {
            (Some([a1, a2, a3, a4, a6]), _) => Ok((
                Poly::new(vec![a6.clone(), a4.clone(), a2.clone(), 1.into()]),
                Poly::new(vec![a3.clone(), a1.clone()]),
            )),
            (Some([a4, a6]), _) => Ok((Poly::new(vec![a6.clone(), a4.clone(), 0.into(), 1.into()]), Poly::default())),
            (Some([_, _, _, _, ..]), _) => Err(evaluator.error(
                expr,
                "ambiguous: the coefficients of f can be ascending or descending; for ascending, write [[...], []]",
            )),
            (_, [f, h]) => Ok((evaluator.poly(f)?, evaluator.poly(h)?)),
            (_, [f]) => Ok((evaluator.poly(f)?, Poly::default())),
            _ => {
                items.iter().try_for_each(|item| evaluator.number(item).map(drop))?;
                Err(evaluator.error(expr, "expected [f, h] or five a-invariants"))
            }
        };
    } else if evaluator.y.is_none() {
        if let Some(offset) = evaluator.source.0[expr.offset..].find('=').filter(|_| matches!(expr.form, Form::Sum(_)))
        {
            return Err(evaluator.source.error(expr.offset + offset, "an equation needs the variable y"));
        }
        return Ok((evaluator.poly(expr)?, Poly::default()));
    }
    let [constant, linear, square] = evaluator.in_y(expr)?;
    if square.is_zero() || square.degree() > 0 {
        return Err(evaluator.error(expr, "expected an equation y^2 + h(x)*y = f(x)"));
    }
    let scale = square.leading().inverse();
    Ok((constant.scale(&-&scale), linear.scale(&scale)))
}
