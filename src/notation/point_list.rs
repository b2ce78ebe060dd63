//! One point or a list of them, from an expression.
//!
//! Square brackets serve for coordinates, for coefficients and for lists of points. What is inside tells them
//! apart, except for two lists of numbers, as in `[[-1, 1], [0, 0]]`: these are read both ways.

use std::slice;

use super::{
    coordinates::Reader,
    evaluate::Evaluator,
    locus::Locus,
    made_point::is_clearly_point,
    parser::parse,
    scope::{Scope, without_index},
    source::{Source, brief},
    sum::{INFINITY, is_divisor},
    syntax::{Expr, Factor, Form},
    variables::Variables,
    written::Written,
};
use crate::{Curve, Error, Point, Result, limits::MAX_DEGREE};

/// Whether the caller can tell a point from its opposite.
#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    Matters,
    Free,
}

/// How many points the caller takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    One,
    Any,
}

pub struct ListReader<'a> {
    pub source: Source<'a>,
    pub scope: &'a Scope,
    pub curve: &'a Curve,
    pub sign: Sign,
    pub count: Count,
}

impl ListReader<'_> {
    /// The points of a whole text, or of one statement.
    pub fn points(&self, expr: &Expr) -> Result<Vec<Point>> {
        let is_zero = matches!(&expr.form, Form::Number(n) if *n == 0);
        if !is_zero && !self.is_sage_identity(expr) && !is_divisor(expr) && self.is_number(expr) {
            return Ok(vec![self.at_abscissa(expr)?]);
        }

        let expr = without_name(expr);
        if Locus::of(expr).is_some() {
            return Ok(vec![self.point(expr)?]);
        }
        if let Some(items) = self.side_by_side(expr) {
            return self.each(&items);
        }
        let Some(items) = expr.as_items() else {
            return Ok(vec![self.point(expr)?]);
        };
        if items.is_empty() || items.iter().any(|item| is_clearly_point(self.scope, item)) {
            return self.each(items);
        }
        match items {
            _ if !items.iter().any(has_list_as_term) => Ok(vec![self.point(expr)?]),
            [_, _] => self.one_or_two(expr, items),
            _ => self.each(items),
        }
    }

    /// Points with only spaces between them, as in Cremona's `[-1:1:1] [0:-1:1]`. The parser takes that for a product.
    fn side_by_side(&self, expr: &Expr) -> Option<Vec<Expr>> {
        let Form::Product(factors) = &expr.form else {
            return None;
        };
        let is_tuple = |factor: &Factor| matches!(factor.expr.form, Form::Tuple { .. });
        let follows_bracket = |factor: &Factor| self.source.text[..factor.expr.offset].trim_end().ends_with([')', ']']);
        let is_list = factors.iter().all(is_tuple) && factors[1..].iter().all(follows_bracket);
        is_list.then(|| factors.iter().map(|factor| factor.expr.clone()).collect())
    }

    /// Two lists: the coefficients of u and v, or two points.
    fn one_or_two(&self, expr: &Expr, items: &[Expr]) -> Result<Vec<Point>> {
        let as_one = self.point(expr);
        if self.count == Count::One && as_one.is_ok() {
            return Ok(vec![as_one?]);
        }
        match (as_one, self.each(items)) {
            (Ok(_), Ok(two)) if self.is_unreduced_pair(items) => Ok(two),
            (Ok(one), Ok(two)) => {
                let message = format!(
                    "ambiguous: this can be a list of two points, {}, or the coefficients of one Mumford pair, {}; \
                     write one of those",
                    brief(&format!("[{}, {}]", two[0], two[1])),
                    brief(&one.to_string())
                );
                Err(self.source.error(expr.offset, &message))
            }
            (Ok(one), Err(_)) => Ok(vec![one]),
            (Err(_), Ok(two)) => Ok(two),
            (Err(one), Err(two)) => Err(Error::new(one.kind(), format!("as one point, {one}; as two, {two}"))),
        }
    }

    /// Whether `[[a, b], [c, d]]` has d ≠ 0. It is then no pair of Mumford's, in which deg v < deg u.
    fn is_unreduced_pair(&self, items: &[Expr]) -> bool {
        let evaluator = Evaluator::new(self.source, self.scope, Variables::default());
        let is_linear = |v: &Expr| evaluator.poly(v).is_ok_and(|v| v.degree() == 1);
        items.iter().all(|item| self.is_pair_of_numbers(item)) && is_linear(&items[1])
    }

    fn each(&self, items: &[Expr]) -> Result<Vec<Point>> {
        if items.len() > MAX_DEGREE {
            return Err(Error::limit(format!("the list has more than the limit of {MAX_DEGREE} points")));
        }
        // In such a list, as PARI prints it, `[1, 0]` is not Mumford's pair for 0.
        let has_only_coordinates = items.iter().all(|item| self.is_pair_of_numbers(item));
        let mut points = Vec::new();
        for (item, number) in items.iter().zip(1..) {
            let point = match item.as_items() {
                Some([x, y]) if has_only_coordinates => self.cartesian(item, x, y),
                _ => self.point(without_name(item)),
            };
            points.push(point.map_err(|error| error.about(format!("item {number}")))?);
        }
        Ok(points)
    }

    fn is_pair_of_numbers(&self, expr: &Expr) -> bool {
        matches!(expr.as_items(), Some([x, y]) if self.is_number(x) && self.is_number(y))
    }

    fn cartesian(&self, expr: &Expr, x: &Expr, y: &Expr) -> Result<Point> {
        let reader = self.reader(expr)?;
        reader.class_of(reader.cartesian(expr, x, y)?)
    }

    fn point(&self, expr: &Expr) -> Result<Point> {
        if self.is_sage_identity(expr) {
            return Ok(Point::zero(self.curve));
        }
        if let Some(locus) = Locus::of(expr) {
            return locus.point(self.source, self.scope, self.curve);
        }
        if let Some((name, abscissa)) = expr.as_named()
            && without_index(name) == "x"
        {
            return self.at_abscissa(abscissa);
        }
        // A string of JSON, as in hhcert's own lists of generators.
        let quoted = &self.source.text[expr.offset..];
        if matches!(expr.form, Form::Quoted(_))
            && let Some(length) = quoted.strip_prefix('"').and_then(|inside| inside.find('"'))
        {
            let start = expr.offset + 1;
            return self.point(&parse(self.source, self.scope, start..start + length)?);
        }
        let reader = self.reader(expr)?;
        self.finish(&reader, reader.divisor(expr)?)
    }

    fn at_abscissa(&self, abscissa: &Expr) -> Result<Point> {
        let reader = self.reader(abscissa)?;
        self.finish(&reader, reader.above(abscissa)?)
    }

    fn finish(&self, reader: &Reader, written: Written) -> Result<Point> {
        if written.is_up_to_sign && self.sign == Sign::Matters {
            return Err(Error::input(format!(
                "ambiguous: an x-coordinate alone gives {} or {}, and here the sign matters; write one of those",
                brief(&written.point.to_string()),
                brief(&opposite(&written.point))
            )));
        }
        reader.class_of(written)
    }

    fn reader<'a>(&'a self, expr: &'a Expr) -> Result<Reader<'a>> {
        let variables = Variables::of(self.source, self.scope, slice::from_ref(expr), &INFINITY)?;
        Ok(Reader { curve: self.curve, evaluator: Evaluator::new(self.source, self.scope, variables) })
    }

    fn is_number(&self, expr: &Expr) -> bool {
        Evaluator::new(self.source, self.scope, Variables::default()).is_number(expr)
    }

    /// Sage prints the identity of a Jacobian as `(1)`.
    fn is_sage_identity(&self, expr: &Expr) -> bool {
        let (before, rest) = self.source.text.split_at(expr.offset);
        matches!(&expr.form, Form::Number(n) if *n == 1) && before.trim_end().ends_with('(') && rest.starts_with('1')
    }
}

/// The point in `P = (0, 1)` or `(x, y) = (0, 1)`.
fn without_name(expr: &Expr) -> &Expr {
    if let Form::Equation { left, right } = &expr.form
        && let (Some([x, y]), Some([_, _])) = (left.as_items(), right.as_items())
        && (x.as_name(), y.as_name()) == (Some("x"), Some("y"))
    {
        return right;
    }
    match expr.as_named() {
        Some((name, value)) if !["x", "y"].contains(&without_index(name)) => value,
        _ => expr,
    }
}

fn has_list_as_term(expr: &Expr) -> bool {
    match &expr.form {
        Form::List(_) => true,
        Form::Sum(_) | Form::Product(_) => expr.children().into_iter().any(has_list_as_term),
        _ => false,
    }
}

/// The opposite of a point, with each P written as ιP.
fn opposite(point: &Point) -> String {
    let terms = point.terms().iter().map(|(n, piece)| (n.clone(), piece.opposite()));
    Point::new(point.curve(), terms).expect("the involution keeps a point on the curve").to_string()
}
