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

/// The curve over this field. Without one, it is over the field that its own text defines, or over Q.
pub fn curve(field: Option<&str>, text: &str) -> Fallible<Curve> {
    let Some(field) = field else {
        return naming("curve", Curve::parse_over_stated_field(text));
    };
    let field: Field = naming("field", field.parse())?;
    naming("curve", Curve::parse(&field, text))
}

/// One point, for a result that is the same for its opposite.
pub fn point_up_to_sign(curve: &Curve, text: &str) -> Fallible<Point> {
    naming("point", Point::parse_up_to_sign(curve, text))
}

/// Points for a result that depends only on the group that they generate.
pub fn generating_points(curve: &Curve, texts: &[String]) -> Fallible<Vec<Point>> {
    lists(curve, texts, Point::parse_list_up_to_sign)
}

/// Points for a pairing matrix, which depends on their signs if there are several.
pub fn paired_points(curve: &Curve, texts: &[String]) -> Fallible<Vec<Point>> {
    let points = generating_points(curve, texts)?;
    if points.len() > 1 { lists(curve, texts, Point::parse_list) } else { Ok(points) }
}

/// The points of all the texts, each of which is a point or a list.
fn lists(
    curve: &Curve,
    texts: &[String],
    parse: fn(&Curve, &str) -> hhcert::Result<Vec<Point>>,
) -> Fallible<Vec<Point>> {
    let mut points = Vec::new();
    for (text, number) in texts.iter().zip(1..) {
        points.extend(naming(&format!("point {number}"), parse(curve, text))?);
    }
    Ok(points)
}

fn naming<T>(subject: &str, parsed: hhcert::Result<T>) -> Fallible<T> {
    parsed.map_err(|error| Failure::from(error).about(subject))
}
