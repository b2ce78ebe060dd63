//! Points of the curve from their coordinates, with messages that say which coordinates would fit.

use rug::Rational;

use super::{evaluate::Evaluator, source::brief, syntax::Expr};
use crate::{
    Curve, Error, Point, Result,
    field::{Element, Poly},
};

/// What the readers of all forms of a point share.
pub struct Reader<'a> {
    pub curve: &'a Curve,
    pub evaluator: Evaluator<'a>,
}

/// The point (X : Y : Z).
pub struct Projective {
    pub x: Element,
    pub y: Element,
    pub z: Element,
}

/// The two solutions of (2y + h)² = `square`, if that is the square of a rational number.
fn ordinates(square: &Element, h: &Element) -> Option<[Element; 2]> {
    let q = square.as_rational()?;
    if !q.numer().is_perfect_square() || !q.denom().is_perfect_square() {
        return None;
    }
    let root = Element::from(Rational::from((q.numer().clone().sqrt(), q.denom().clone().sqrt())));
    // y = (±root − h)/2
    let half = Element::from((1, 2));
    let first = &(&root - h) * &half;
    let second = &(&-&root - h) * &half;
    Some([first, second])
}

impl Reader<'_> {
    pub fn show(&self, x: &Element) -> String {
        brief(&self.curve.field().show(x))
    }

    /// The two values of y/x^(g+1) at infinity, if they differ by a rational number.
    pub fn ordinates_at_infinity(&self) -> Option<[Element; 2]> {
        let h = self.curve.h().coefficient(self.curve.genus() + 1);
        ordinates(&self.curve.cover().value_at_infinity(), &h)
    }

    /// What to write instead of an unnamed infinity, on a curve of even degree.
    pub fn two_infinities(&self) -> String {
        let Some([first, second]) = self.ordinates_at_infinity() else {
            return "the curve has two points at infinity; write a difference of points, or [u, v] to subtract both"
                .into();
        };
        format!(
            "infinity is ambiguous here: it can be (1 : {} : 0) or (1 : {} : 0); write the one to subtract",
            self.show(&first),
            self.show(&second)
        )
    }

    pub fn check_reducible_modulo(&self, expr: &Expr, u: &Poly) -> Result<()> {
        Point::check_reducible_modulo(self.curve, u).map_err(|error| self.evaluator.source.locate(expr.offset, &error))
    }

    /// The point (x, y).
    pub fn affine(&self, expr: &Expr, x: &Element, y: &Element) -> Result<Point> {
        let u = Poly::linear(x);
        self.check_reducible_modulo(expr, &u)?;
        Point::affine(self.curve, &u, &Poly::constant(y.clone())).map_err(|_| self.not_on_curve(x, y))
    }

    fn not_on_curve(&self, x: &Element, y: &Element) -> Error {
        let square = self.curve.cover().branch.evaluate(x);
        let h = self.curve.h().evaluate(x);
        let needed = match ordinates(&square, &h) {
            Some([first, second]) if first == second => format!("y = {}", self.show(&first)),
            Some([first, second]) => format!("y = {} or {}", self.show(&first), self.show(&second)),
            None if h.is_zero() => format!("y^2 = {}", self.show(&self.curve.f().evaluate(x))),
            None => format!("(2*y + ({}))^2 = {}", self.show(&h), self.show(&square)),
        };
        // Tables often give points on the simplified model.
        let on_cover = if y * y == square { "it does lie" } else { "nor does it lie" };
        let x = self.show(x);
        let y = self.show(y);
        Error::input(format!("({x}, {y}) is not on the curve: x = {x} needs {needed}; {on_cover} on y^2 = 4f + h^2"))
    }

    /// A point in Magma's coordinates, where Y has weight g + 1, or in those of Sage's plane model.
    pub fn projective(&self, expr: &Expr, point: &Projective) -> Result<Point> {
        self.check_reducible_modulo(expr, &Poly::new(vec![point.x.clone(), point.z.clone()]))?;
        if point.z.is_zero() {
            return self.at_infinity(expr, point);
        }
        let inverse = point.z.inverse();
        let x = &point.x * &inverse;
        let weighted_y = &point.y * &inverse.pow(self.weight());
        let plane_y = &point.y * &inverse;
        match (self.affine(expr, &x, &weighted_y), self.affine(expr, &x, &plane_y)) {
            (Ok(_), Ok(_)) if weighted_y != plane_y => {
                Err(self.evaluator.error(expr, "ambiguous: y can be Y/Z^(g+1) or Y/Z; write (x, y)"))
            }
            (Ok(point), _) | (_, Ok(point)) => Ok(point),
            (Err(error), Err(_)) => Err(error),
        }
    }

    fn weight(&self) -> u32 {
        self.curve.genus() as u32 + 1
    }

    /// The point (X : Y : 0).
    fn at_infinity(&self, expr: &Expr, Projective { x, y, .. }: &Projective) -> Result<Point> {
        if x.is_zero() {
            // The plane model has (0 : 1 : 0) at infinity, which is one point only in odd degree.
            if self.curve.cover().has_odd_degree() && !y.is_zero() {
                return Ok(Point::zero(self.curve));
            }
        } else if let Some(point) = Point::infinite(self.curve, &(y * &x.inverse().pow(self.weight()))) {
            return Ok(point);
        }
        let mut message = String::from("the point at infinity is not on the curve");
        if let Some([first, second]) = self.ordinates_at_infinity() {
            message += &format!("; (1 : y : 0) needs y = {} or {}", self.show(&first), self.show(&second));
        }
        Err(self.evaluator.error(expr, &message))
    }
}
