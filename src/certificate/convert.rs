//! Between the records and the exact objects that they describe.

use super::{
    divisor::{Divisor, Number, Part, Polynomial, Term},
    record::{Equation, Record, SupportRecord},
};
use crate::{
    Curve, Error, Field, Point, Result,
    curve::{Mumford, Piece, Support},
    field::{Element, Poly},
    limits::{MAX_DEGREE, MAX_POINTS},
    text::Text,
};

impl Number {
    pub fn new(field: &Field, x: &Element) -> Self {
        match x.as_rational() {
            Some(q) => Self::Rational(Text(q.clone())),
            None => Self::Algebraic(field.coefficients(x).into_iter().map(Text).collect()),
        }
    }

    pub fn list(field: &Field, poly: &Poly) -> Polynomial {
        poly.coefficients().iter().map(|c| Self::new(field, c)).collect()
    }

    pub fn read(&self, field: &Field) -> Result<Element> {
        let coefficients: Vec<_> = match self {
            Self::Rational(q) => vec![q.0.clone()],
            Self::Algebraic(list) if list.len() <= field.degree() => list.iter().map(|q| q.0.clone()).collect(),
            Self::Algebraic(_) => {
                return Err(Error::rejected("a number has more coefficients than the field's degree"));
            }
        };
        Poly::from_rationals(&coefficients).check_size()?;
        Ok(field.element(&coefficients))
    }
}

fn read_poly(field: &Field, list: &Polynomial) -> Result<Poly> {
    Poly::check_dimensions(list.len().saturating_sub(1) as u64, 0)?;
    let poly = Poly::new(list.iter().map(|c| c.read(field)).collect::<Result<_>>()?);
    poly.check_size()?;
    Ok(poly)
}

impl Divisor {
    fn new(field: &Field, divisor: &Mumford) -> Self {
        Self { u: Number::list(field, &divisor.u), v: Number::list(field, &divisor.v) }
    }

    fn read(&self, field: &Field) -> Result<Mumford> {
        let u = read_poly(field, &self.u)?;
        let v = read_poly(field, &self.v)?;
        if u.leading() != 1.into() || v.degree() >= u.degree() {
            return Err(Error::rejected("a divisor is not in Mumford's form"));
        }
        Ok(Mumford { u, v })
    }
}

impl Equation {
    pub fn new(curve: &Curve) -> Self {
        Self {
            f: Number::list(curve.field(), curve.f()),
            h: Number::list(curve.field(), curve.h()),
            genus: curve.genus(),
        }
    }
}

impl Term {
    pub fn list(point: &Point) -> Vec<Self> {
        let field = point.curve().field();
        let part = |piece: &Piece| match piece {
            Piece::Affine(divisor) => Part::Affine(Divisor::new(field, divisor)),
            Piece::Infinite(y) => Part::Infinite(Number::new(field, y)),
        };
        point.terms().iter().map(|(n, piece)| Self { multiplicity: n.clone(), divisor: part(piece) }).collect()
    }

    /// Refuses points with too many terms in all.
    pub fn check_count(points: &[Vec<Self>]) -> Result<()> {
        if points.iter().map(Vec::len).sum::<usize>() > MAX_DEGREE {
            return Err(Error::limit("the certificate is past the limit on points"));
        }
        Ok(())
    }

    pub fn read_point(terms: &[Self], curve: &Curve) -> Result<Point> {
        let mut pieces = Vec::new();
        for Self { multiplicity, divisor } in terms {
            Poly::constant(multiplicity).check_size()?;
            let piece = match divisor {
                Part::Infinite(y) => Piece::Infinite(y.read(curve.field())?),
                Part::Affine(divisor) => Piece::Affine(divisor.read(curve.field())?),
            };
            pieces.push((multiplicity.clone(), piece));
        }
        Point::new(curve, pieces)
    }
}

impl SupportRecord {
    pub fn new(support: &Support) -> Self {
        let divisors = support.divisors.iter().map(|d| Divisor::new(&support.cover.field, d)).collect();
        Self { inversion: support.inversion, divisors, multiplicities: support.multiplicities.clone() }
    }
}

/// What a certificate is about: a smooth curve, and points on it.
pub struct Subject {
    pub curve: Curve,
    pub points: Vec<Point>,
}

impl Subject {
    pub fn read(record: &Record) -> Result<Self> {
        if record.points.len() > MAX_POINTS {
            return Err(Error::limit("the certificate is past the limit on points"));
        }
        Term::check_count(&record.points)?;
        let field = match &record.field {
            Some(polynomial) => Field::new(polynomial)?,
            None => Field::rationals(),
        };
        let f = read_poly(&field, &record.curve.f)?;
        let h = read_poly(&field, &record.curve.h)?;
        let curve = Curve::over(&field, f, h)?;
        if curve.genus() != record.curve.genus {
            return Err(Error::rejected("the genus is not that of the curve"));
        }
        let points = record.points.iter().map(|terms| Term::read_point(terms, &curve)).collect::<Result<_>>()?;
        Ok(Self { curve, points })
    }
}
