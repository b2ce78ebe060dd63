//! Between the records and the exact objects that they describe.

use super::{Divisor, Equation, Number, Part, Polynomial, Record, SupportRecord, Term};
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

    fn read(&self, curve: &Curve) -> Result<(rug::Integer, Piece)> {
        Poly::constant(&self.multiplicity).check_size()?;
        let piece = match &self.divisor {
            Part::Infinite(y) => Piece::Infinite(y.read(curve.field())?),
            Part::Affine(Divisor { u, v }) => {
                let (u, v) = (read_poly(curve.field(), u)?, read_poly(curve.field(), v)?);
                if u.leading() != 1.into() || v.degree() >= u.degree() {
                    return Err(Error::rejected("a divisor is not in Mumford's form"));
                }
                Piece::Affine(Mumford { u, v })
            }
        };
        Ok((self.multiplicity.clone(), piece))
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
        if record.points.len() > MAX_POINTS || record.points.iter().map(Vec::len).sum::<usize>() > MAX_DEGREE {
            return Err(Error::limit("the certificate is past the limit on points"));
        }
        let field = record.field.as_ref().map_or_else(|| Ok(Field::rationals()), |poly| Field::new(poly))?;
        let curve = Curve::over(&field, read_poly(&field, &record.curve.f)?, read_poly(&field, &record.curve.h)?)?;
        if curve.genus() != record.curve.genus {
            return Err(Error::rejected("the genus is not that of the curve"));
        }
        let point = |terms: &Vec<Term>| {
            Point::new(&curve, terms.iter().map(|term| term.read(&curve)).collect::<Result<Vec<_>>>()?)
        };
        Ok(Self { points: record.points.iter().map(point).collect::<Result<_>>()?, curve })
    }
}
