//! Points of the Jacobian from their text, which is a formula or some lines of code.

use super::{
    definitions::Value,
    made_point::is_clearly_point,
    own_name::{Subject, only_reading},
    parser::parse_several,
    point_list::{Count, ListReader, Sign},
    scope::Scope,
    script::Script,
    source::Source,
    statements::{Statement, without_comments},
    syntax::{Expr, Form},
};
use crate::{Curve, Error, Point, Result};

impl Point {
    /// Reads a point on the curve as it was typed: `(x, y)`, a sum of points, Mumford's `[u, v]`,
    /// Magma's `(a, b, d)` or `J![u, v]`, Sage's `(u, y - v)` or `E(x, y)`, or LMFDB's lists.
    ///
    /// ```
    /// let curve: hhcert::Curve = "y^2 = x^5 + 6*x^2 - 4*x + 1".parse()?;
    /// let point = hhcert::Point::parse(&curve, "(1,2) + (0,1) - 2*inf")?;
    /// assert_eq!(point.reduced()?.to_string(), "[x^2 - x, x + 1]");
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn parse(curve: &Curve, text: &str) -> Result<Self> {
        only_point(read(curve, text, Sign::Matters, Count::One)?)
    }

    /// Reads any number of points: one, a list or a set of them, or one to a line. Text that can be one Mumford pair
    /// as well as a list of two points is refused.
    ///
    /// ```
    /// let curve: hhcert::Curve = "[0, 1, 1, -2, 0]".parse()?;
    /// assert_eq!(hhcert::Point::parse_list(&curve, "[(-1 : 1 : 1), (0 : -1 : 1)]")?.len(), 2);
    /// assert_eq!(hhcert::Point::parse_list(&curve, "[-1, 1]")?.len(), 1);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn parse_list(curve: &Curve, text: &str) -> Result<Vec<Self>> {
        read(curve, text, Sign::Matters, Count::Any)
    }

    /// [`Point::parse`] for a use that cannot tell P from −P, such as its height. In odd degree it also takes an
    /// x-coordinate alone, as `2`, `x = 2` or `E.lift_x(2)`, and gives one of the two points. `0` is the identity.
    ///
    /// ```
    /// let curve: hhcert::Curve = "y^2 = x^5 + 3".parse()?;
    /// assert_eq!(hhcert::Point::parse_up_to_sign(&curve, "x = 1")?.to_string(), "(1, 2)");
    /// assert!(hhcert::Point::parse(&curve, "x = 1").is_err());
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn parse_up_to_sign(curve: &Curve, text: &str) -> Result<Self> {
        only_point(read(curve, text, Sign::Free, Count::One)?)
    }

    /// [`Point::parse_list`] for a use that needs only the group that the points generate. Each may be an
    /// x-coordinate alone.
    ///
    /// ```
    /// let curve: hhcert::Curve = "[0, 1, 1, -2, 0]".parse()?;
    /// assert_eq!(hhcert::Point::parse_list_up_to_sign(&curve, "[x = -1, x = 0]")?.len(), 2);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn parse_list_up_to_sign(curve: &Curve, text: &str) -> Result<Vec<Self>> {
        read(curve, text, Sign::Free, Count::Any)
    }
}

fn only_point(mut points: Vec<Point>) -> Result<Point> {
    match points.len() {
        1 => Ok(points.remove(0)),
        count => Err(Error::input(format!("expected one point, and this is a list of {count}"))),
    }
}

fn read(curve: &Curve, text: &str, sign: Sign, count: Count) -> Result<Vec<Point>> {
    let source = Source::new(text)?;
    // `P, Q = …, …` would also pass for a list of three.
    let assigns_several = Statement::new(source, source.whole()).targets.len() > 1;
    let read_in = |scope: Scope| match parse_several(source, &scope, source.whole()) {
        Ok(items) if !assigns_several => {
            let expr = Expr::tuple(items[0].offset, items);
            ListReader { source, scope: &scope, curve, sign, count }.points(&expr)
        }
        _ => points_of_code(Source::new(&without_comments(text))?, scope, curve, sign, count),
    };
    let show = |points: &Vec<Point>| points.iter().map(Point::to_string).collect::<Vec<_>>().join(", ");
    only_reading(curve.field(), text, Subject::Points, read_in, show)
}

/// The points in the statements that no later one is built on.
fn points_of_code(source: Source, scope: Scope, curve: &Curve, sign: Sign, count: Count) -> Result<Vec<Point>> {
    let script = Script::run(source, scope, Some(curve))?;
    let results = script.definitions.results();
    let Some(last) = results.last() else {
        return Err(source.error(0, "expected a point, and no statement gives one"));
    };

    // In `P = …; Q = …; R = 2*P`, or in `P = …; Q = …; P`, it is not clear which points are wanted.
    let is_point = |value: &Value| is_clearly_point(&script.scope, &value.expr) || value.expr.as_items().is_some();
    let uses_named_points = script.definitions.values.iter().any(|value| value.is_used && is_point(value));
    let has_names = results.iter().any(|result| result.name.is_some());
    let all_have_names = results.iter().all(|result| result.name.is_some());
    if results.len() > 1 && has_names && (uses_named_points || !all_have_names) {
        let message = "ambiguous: the points can be all that are named, or only the last; end with a list of them all";
        return Err(source.error(last.range.start, message));
    }

    let reader = ListReader { source, scope: &script.scope, curve, sign, count };
    let mut points = Vec::new();
    for result in results {
        points.extend(reader.points(&with_its_name(result))?);
    }
    Ok(points)
}

/// `name = value`, by which a number is known to be an x-coordinate or not.
fn with_its_name(value: &Value) -> Expr {
    let Some(name) = &value.name else {
        return value.expr.clone();
    };
    let offset = value.range.start;
    let left = Box::new(Expr { offset, form: Form::Name(name.clone()) });
    Expr { offset, form: Form::Equation { left, right: Box::new(value.expr.clone()) } }
}
