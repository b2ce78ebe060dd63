//! The curve and the points that a command is about, from their text. An error says which of them is at fault.

use hhcert::{Curve, Field, Point};

use super::{
    failure::{Failure, Fallible},
    reading,
    shared::Shared,
};

/// The curve of a command line, where `@FILE` stands for a file's text.
pub fn curve_argument(argument: &str, shared: &Shared) -> Fallible<Curve> {
    curve(shared.field.as_deref(), &reading::argument(argument)?)
}

/// The curve over the field with this polynomial, or over Q.
pub fn curve(polynomial: Option<&str>, text: &str) -> Fallible<Curve> {
    let field = match polynomial {
        Some(polynomial) => naming("field", polynomial.parse())?,
        None => Field::rationals(),
    };
    naming("curve", Curve::parse(&field, text))
}

pub fn point(curve: &Curve, text: &str) -> Fallible<Point> {
    naming("point", Point::parse(curve, text))
}

pub fn points(curve: &Curve, texts: &[String]) -> Fallible<Vec<Point>> {
    let mut points = Vec::new();
    for (text, number) in texts.iter().zip(1..) {
        points.push(naming(&format!("point {number}"), Point::parse(curve, text))?);
    }
    Ok(points)
}

fn naming<T>(subject: &str, parsed: hhcert::Result<T>) -> Fallible<T> {
    parsed.map_err(|error| Failure::from(error).about(subject))
}
