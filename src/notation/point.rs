//! Points and divisors.

use rug::{Integer, Rational};

use super::{
    Source, brief,
    evaluate::Evaluator,
    lexer::check_length,
    parser::{Expr, Form, parse},
};
use crate::{
    Curve, Error, Point, Result,
    curve::Piece,
    field::{Element, Poly},
    limits::MAX_DEGREE,
};

const INFINITY: [&str; 6] = ["inf", "infinity", "Infinity", "infty", "oo", "O"];

impl Point {
    /// Reads a point on the curve as it was typed: `(x, y)`, a sum of points, Mumford's `[u, v]`,
    /// Magma's `(a, b, d)`, Sage's `(u, y - v)` or LMFDB's lists.
    ///
    /// ```
    /// let curve: hhcert::Curve = "y^2 = x^5 + 6*x^2 - 4*x + 1".parse()?;
    /// let point = hhcert::Point::parse(&curve, "(1,2) + (0,1) - 2*inf")?;
    /// assert_eq!(point.reduced()?.to_string(), "[x^2 - x, x + 1]");
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn parse(curve: &Curve, text: &str) -> Result<Self> {
        let source = Source(text);
        check_length(source)?;
        let expr = parse(source, 0..text.len())?;
        let reader = Reader { curve, evaluator: Evaluator::new(source, curve.field(), &expr, &INFINITY)? };
        let Sum { point, degree, mentions_infinity } = reader.sum(&expr)?;
        if degree == 0 || curve.cover().has_odd_degree() && !mentions_infinity {
            Ok(point)
        } else if mentions_infinity {
            Err(Error::input(format!("the divisor has degree {}, not 0", brief(&degree.to_string()))))
        } else {
            Err(Error::input(format!(
                "the divisor has degree {}, and {}",
                brief(&degree.to_string()),
                reader.two_infinities()
            )))
        }
    }
}

/// A divisor, with the degree that the points written out in it add up to.
struct Sum {
    point: Point,
    degree: Integer,
    mentions_infinity: bool,
}

impl Sum {
    fn class(point: Point) -> Self {
        Self { point, degree: 0.into(), mentions_infinity: false }
    }

    fn single(point: Point, mentions_infinity: bool) -> Self {
        Self { point, degree: 1.into(), mentions_infinity }
    }

    fn times(self, n: &Integer) -> Self {
        Self { point: self.point.times(n), degree: self.degree * n, ..self }
    }
}

struct Reader<'a> {
    curve: &'a Curve,
    evaluator: Evaluator<'a>,
}

fn is_divisor(expr: &Expr) -> bool {
    match &expr.form {
        Form::Name(name) => INFINITY.contains(&&**name),
        Form::Sum(parts) | Form::Product(parts) => parts.iter().any(|(_, part)| is_divisor(part)),
        Form::List(_) | Form::Tuple(..) | Form::Call(..) => true,
        Form::Number(_) | Form::Power(..) => false,
    }
}

impl Reader<'_> {
    fn sum(&self, expr: &Expr) -> Result<Sum> {
        let (zero, ev) = (Point::zero(self.curve), &self.evaluator);
        let sum = match &expr.form {
            Form::Number(n) if *n == 0 || *n == 1 && ev.source.0.trim() == "(1)" => Sum::class(zero),
            Form::Name(_) if is_divisor(expr) && self.curve.cover().has_odd_degree() => Sum::single(zero, true),
            Form::Name(_) if is_divisor(expr) => return Err(ev.error(expr, &self.two_infinities())),
            Form::Sum(terms) => terms.iter().try_fold(Sum::class(zero), |sum, (negated, term)| {
                let next = self.sum(term)?.times(&if *negated { -1 } else { 1 }.into());
                let point = sum.point.plus(&next.point)?;
                if point.terms().len() > MAX_DEGREE {
                    return Err(Error::limit(format!("the sum has more than the limit of {MAX_DEGREE} points")));
                }
                Ok(Sum {
                    point,
                    degree: sum.degree + next.degree,
                    mentions_infinity: sum.mentions_infinity || next.mentions_infinity,
                })
            })?,
            Form::Product(factors) if is_divisor(expr) => {
                let position = factors.iter().position(|(_, factor)| is_divisor(factor));
                let (mut multiple, mut divisor) = (Integer::from(1), expr);
                for (i, (divides, factor)) in factors.iter().enumerate() {
                    if *divides {
                        return Err(ev.error(factor, "a divisor cannot be divided"));
                    } else if Some(i) == position {
                        divisor = factor;
                    } else {
                        multiple *= ev.integer(factor)?;
                        ev.sized(factor, Poly::constant(&multiple))?;
                    }
                }
                self.sum(divisor)?.times(&multiple)
            }
            Form::Tuple(items, separators) => match (&items[..], &**separators) {
                ([x, y], ",") if ev.number(x).is_ok() || ev.x == Some("a") => {
                    Sum::single(self.affine(expr, &ev.number(x)?, &ev.number(y)?)?, false)
                }
                ([u, v], ",") => Sum::class(self.sage(expr, u, v, None)?),
                ([u, v, n], ",:") => Sum::class(self.sage(expr, u, v, Some(ev.integer(n)?))?),
                ([x, y, z], "::") => self.projective(expr, [ev.number(x)?, ev.number(y)?, ev.number(z)?])?,
                ([a, b, d], ",,") => Sum::class(self.magma(expr, &ev.poly(a)?, &ev.poly(b)?, &ev.integer(d)?)?),
                _ => return Err(ev.error(expr, "expected (x, y), (X : Y : Z) or (a, b, d)")),
            },
            Form::List(items) if items.len() == 2 => self.list(expr, &items[0], &items[1])?,
            _ => return Err(ev.error(expr, "expected a point such as (1, 3) or a divisor such as [u, v]")),
        };
        sum.point.terms().iter().try_for_each(|(n, _)| ev.sized(expr, Poly::constant(n)).map(drop))?;
        Ok(sum)
    }

    fn list(&self, expr: &Expr, first: &Expr, second: &Expr) -> Result<Sum> {
        let ev = &self.evaluator;
        let (u, v) = (ev.poly(first)?, ev.poly(second)?);
        if let Form::List(coefficients) = &first.form {
            return Ok(Sum::class(self.triple(expr, &u, &v, &coefficients.len().saturating_sub(1).into())?));
        } else if u.degree() > 0 || v.degree() > 0 {
            return Ok(Sum::class(self.mumford(expr, &u, &v)?));
        }
        // Two numbers are a point, as PARI prints it, except that [1, 0] is also Mumford's zero.
        match (self.affine(expr, &u.leading(), &v.leading()), u == Poly::constant(1) && v.is_zero()) {
            (Ok(_), true) => Err(
                ev.error(expr, "ambiguous: [1, 0] can be the point (1, 0) or Mumford's pair for 0; write (1, 0) or 0")
            ),
            (Err(_), true) => Ok(Sum::class(Point::zero(self.curve))),
            (point, false) => Ok(Sum::single(point?, false)),
        }
    }

    fn show(&self, x: &Element) -> String {
        brief(&self.curve.field().show(x))
    }

    /// The rational solutions of (2y + h)² = `square`.
    fn ordinates(square: &Element, h: &Element) -> Option<[Element; 2]> {
        let q = square.as_rational().filter(|q| q.numer().is_perfect_square() && q.denom().is_perfect_square())?;
        let root = Rational::from((q.numer().clone().sqrt(), q.denom().clone().sqrt()));
        Some([root.clone(), -root].map(|root| &(&root.into() - h) * &(1, 2).into()))
    }

    fn ordinates_at_infinity(&self) -> Option<[Element; 2]> {
        let cover = self.curve.cover();
        Self::ordinates(&cover.branch.coefficient(cover.form_degree()), &self.curve.h().coefficient(cover.genus + 1))
    }

    fn two_infinities(&self) -> String {
        match self.ordinates_at_infinity() {
            Some([a, b]) => format!(
                "infinity is ambiguous here: it can be (1 : {} : 0) or (1 : {} : 0); write the one to subtract",
                self.show(&a),
                self.show(&b)
            ),
            None => {
                "the curve has two points at infinity; write a difference of points, or [u, v] to subtract both".into()
            }
        }
    }

    fn affine(&self, expr: &Expr, x: &Element, y: &Element) -> Result<Point> {
        let (u, v) = (Poly::linear(x), Poly::constant(y.clone()));
        self.check_reduction(expr, &u)?;
        Point::affine(self.curve, &u, &v).map_err(|_| {
            let (square, h) = (self.curve.cover().branch.evaluate(x), self.curve.h().evaluate(x));
            let fits = match Self::ordinates(&square, &h) {
                Some([a, b]) if a == b => format!("y = {}", self.show(&a)),
                Some([a, b]) => format!("y = {} or {}", self.show(&a), self.show(&b)),
                None if h.is_zero() => format!("y^2 = {}", self.show(&self.curve.f().evaluate(x))),
                None => format!("(2*y + ({}))^2 = {}", self.show(&h), self.show(&square)),
            };
            let other = if y * y == square { "it does lie" } else { "nor does it lie" };
            let [x, y] = [x, y].map(|c| self.show(c));
            Error::input(format!("({x}, {y}) is not on the curve: x = {x} needs {fits}; {other} on y^2 = 4f + h^2"))
        })
    }

    /// Refuses a u modulo which F would be too large to compute.
    fn check_reduction(&self, expr: &Expr, u: &Poly) -> Result<()> {
        let n = self.curve.cover().form_degree().max(u.degree()) as u64;
        let size = Poly::check_dimensions(n, u64::from(u.bits()));
        size.map_err(|error| self.evaluator.source.locate(expr.offset, &error))
    }

    fn mumford(&self, expr: &Expr, u: &Poly, v: &Poly) -> Result<Point> {
        self.check_reduction(expr, u)?;
        Point::affine(self.curve, u, v).map_err(|error| {
            let on_cover = !u.is_zero() && (&self.curve.cover().branch - &(v * v)).remainder(u).is_zero();
            let hint = if on_cover { "; it does lie on y^2 = 4f + h^2" } else { "" };
            self.evaluator.source.error_of(error.kind(), expr.offset, &format!("{error}{hint}"))
        })
    }

    /// The point at infinity where y/x^(g+1) has this value.
    fn at_infinity(&self, y: &Element) -> Option<Point> {
        let (cover, h) = (self.curve.cover(), self.curve.h());
        let cover_y = &(y + y) + &h.coefficient(cover.genus + 1);
        if cover.has_odd_degree() && cover_y.is_zero() {
            return Some(Point::zero(self.curve));
        }
        Point::new(self.curve, [(1.into(), Piece::Infinite(cover_y))]).ok()
    }

    fn projective(&self, expr: &Expr, [x, y, z]: [Element; 3]) -> Result<Sum> {
        let (weight, ev) = (self.curve.genus() as u32 + 1, &self.evaluator);
        self.check_reduction(expr, &Poly::new(vec![x.clone(), z.clone()]))?;
        if z.is_zero() {
            let plane_infinity = (self.curve.cover().has_odd_degree() && !y.is_zero()).then(|| Point::zero(self.curve));
            let point = if x.is_zero() { plane_infinity } else { self.at_infinity(&(&y * &x.inverse().pow(weight))) };
            let fits = self.ordinates_at_infinity().map_or(String::new(), |[a, b]| {
                format!("; (1 : y : 0) needs y = {} or {}", self.show(&a), self.show(&b))
            });
            return Ok(Sum::single(
                point.ok_or_else(|| ev.error(expr, &format!("the point at infinity is not on the curve{fits}")))?,
                true,
            ));
        }
        let (x, ordinates) = (&x * &z.inverse(), [weight, 1].map(|w| &y * &z.inverse().pow(w)));
        match ordinates.each_ref().map(|y| self.affine(expr, &x, y)) {
            [Ok(_), Ok(_)] if ordinates[0] != ordinates[1] => {
                Err(ev.error(expr, "ambiguous: y can be Y/Z^(g+1) or Y/Z; write (x, y)"))
            }
            [Ok(point), _] | [_, Ok(point)] => Ok(Sum::single(point, false)),
            [Err(error), _] => Err(error),
        }
    }

    fn magma(&self, expr: &Expr, a: &Poly, b: &Poly, d: &Integer) -> Result<Point> {
        let numbers = a.degree() + b.degree() == 0 && *d != 0;
        if numbers && self.projective(expr, [a.leading(), b.leading(), d.into()]).is_ok() {
            let message =
                "ambiguous: three numbers can be Magma's (a, b, d) or the point (X : Y : Z); use colons for a point";
            return Err(self.evaluator.error(expr, message));
        }
        self.triple(expr, a, b, d)
    }

    /// The divisor a = 0, y = b, with a homogenised to degree d and b to degree g + 1.
    fn triple(&self, expr: &Expr, a: &Poly, b: &Poly, d: &Integer) -> Result<Point> {
        let (cover, affine) = (self.curve.cover(), self.mumford(expr, a, b)?);
        let at_infinity = d.clone() - a.degree();
        if at_infinity == 0 {
            return Ok(affine);
        } else if at_infinity < 0 {
            return Err(self.evaluator.error(expr, "in (a, b, d) the degree of a is more than d"));
        }
        let cover_y = self.curve.to_cover(b);
        let contact = cover.form_degree().checked_sub((&cover.branch - &(&cover_y * &cover_y)).degree());
        let point = self
            .at_infinity(&b.coefficient(cover.genus + 1))
            .filter(|_| contact.is_some_and(|order| at_infinity <= order));
        affine.plus(
            &point
                .ok_or_else(|| self.evaluator.error(expr, "the part of the divisor at infinity is not on the curve"))?
                .times(at_infinity),
        )
    }

    /// `(u, v)`, `(u, y - v)`, or `(u, v : n)` with n points at the first infinity.
    fn sage(&self, expr: &Expr, u: &Expr, v: &Expr, n: Option<Integer>) -> Result<Point> {
        let (ev, g) = (&self.evaluator, self.curve.genus());
        let (u, [constant, linear, square]) = (ev.poly(u)?, ev.in_y(v)?);
        if linear.degree() > 0 || !square.is_zero() {
            return Err(ev.error(v, "expected v or y - v"));
        }
        let v = if linear.is_zero() { constant } else { constant.scale(&-&linear.leading().inverse()) };
        let point = self.mumford(expr, &u, &v)?;
        // The class is D + n·∞₊ + (g − d − n)·∞₋ − ⌈g/2⌉·∞₊ − ⌊g/2⌋·∞₋.
        let weights = n.map(|n| [n.clone() - g.div_ceil(2), Integer::from(g.div_ceil(2)) - u.degree() - n]);
        match (weights, self.ordinates_at_infinity()) {
            _ if self.curve.cover().has_odd_degree() => Ok(point),
            (Some([first, second]), _) if first == second => Ok(point),
            (Some([first, second]), Some([a, b])) => {
                let reading =
                    |a, b| brief(&format!("{first}*(1 : {} : 0) + {second}*(1 : {} : 0)", self.show(a), self.show(b)));
                Err(ev.error(
                    expr,
                    &format!(
                        "ambiguous: the part at infinity can be {} or {}; write Magma's (a, b, d)",
                        reading(&a, &b),
                        reading(&b, &a)
                    ),
                ))
            }
            (Some([first, _]), None) if self.curve.field().degree() > 1 || first != -(g.div_ceil(2) as i64) => {
                Err(ev.error(expr, &self.two_infinities()))
            }
            _ if u.degree() % 2 == 0 => Ok(point),
            _ => Err(ev.error(expr, &self.two_infinities())),
        }
    }
}
