//! Curves and points as text that reads back, in the coordinates x and y of the equation.

use std::fmt;

use rug::Integer;

use super::{equation::Curve, mumford::Mumford, piece::Piece, point::Point};
use crate::field::{Element, Poly};

/// The equation, in a form that parses back.
impl fmt::Display for Curve {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [f, h] = self.polynomials();
        match h.as_str() {
            "0" => write!(out, "y^2 = {f}"),
            "1" => write!(out, "y^2 + y = {f}"),
            _ if h.contains([' ', '-']) => write!(out, "y^2 + ({h})*y = {f}"),
            _ => write!(out, "y^2 + {h}*y = {f}"),
        }
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Curve({self} over {})", self.field())
    }
}

/// A sum of points, Mumford pairs and Magma triples, which parses back.
impl fmt::Display for Point {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.terms().is_empty() {
            return out.write_str("0");
        }
        let curve = self.curve();
        let balanced = balanced_terms(self);
        let use_coordinates = balanced.is_some();
        for (i, (n, piece)) in balanced.as_deref().unwrap_or(self.terms()).iter().enumerate() {
            if i > 0 {
                out.write_str(if *n < 0 { " - " } else { " + " })?;
            } else if *n < 0 {
                out.write_str("-")?;
            }
            if *n.as_abs() != 1 {
                write!(out, "{}*", *n.as_abs())?;
            }
            let text = match piece {
                Piece::Affine(divisor) if use_coordinates && divisor.degree() == 1 => affine_point(curve, divisor),
                Piece::Affine(divisor) => mumford_pair(curve, divisor),
                Piece::Infinite(cover_y) if use_coordinates => point_at_infinity(curve, cover_y),
                Piece::Infinite(cover_y) => triple_at_infinity(curve, cover_y),
            };
            out.write_str(&text)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Point {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Point({self})")
    }
}

/// In even degree, the points that are written by their coordinates must add up to degree 0. So some
/// terms P become −ιP. `None` if their degree is odd.
fn balanced_terms(point: &Point) -> Option<Vec<(Integer, Piece)>> {
    let single_points = point.terms().iter().filter(|(_, piece)| piece.degree() == 1);
    let degree: Integer = single_points.map(|(n, _)| n).sum();
    if point.curve().cover().has_odd_degree() {
        return Some(point.terms().to_vec());
    }
    if degree.is_odd() {
        return None;
    }
    let mut excess: Integer = degree / 2;
    let mut terms = Vec::new();
    for (n, piece) in point.terms().iter().rev() {
        let mut turned = Integer::new();
        if piece.degree() == 1 && n.cmp0() == excess.cmp0() {
            turned = if n.cmp_abs(&excess).is_le() { n.clone() } else { excess.clone() };
            excess -= &turned;
        }
        terms.push((-turned.clone(), piece.opposite()));
        terms.push((n - turned, piece.clone()));
    }
    terms.retain(|(n, _)| *n != 0);
    terms.reverse();
    Some(terms)
}

/// `(x, y)`, for a divisor of degree 1.
fn affine_point(curve: &Curve, divisor: &Mumford) -> String {
    let x = -&divisor.u.coefficient(0);
    let y = curve.to_equation(&divisor.v).evaluate(&x);
    format!("({}, {})", curve.field().show(&x), curve.field().show(&y))
}

/// `[u, v]`.
fn mumford_pair(curve: &Curve, divisor: &Mumford) -> String {
    let v = curve.to_equation(&divisor.v).remainder(&divisor.u);
    format!("[{}, {}]", curve.field().show_poly(&divisor.u), curve.field().show_poly(&v))
}

/// `(1 : y : 0)`.
fn point_at_infinity(curve: &Curve, cover_y: &Element) -> String {
    format!("(1 : {} : 0)", curve.field().show(&curve.to_equation_at_infinity(cover_y)))
}

/// Magma's `(1, b, 1)`, in which only the terms of b from degree g + 1 on matter.
fn triple_at_infinity(curve: &Curve, cover_y: &Element) -> String {
    let mut b = curve.to_equation(&Poly::x().pow(curve.genus() + 1).scale(cover_y));

    // Three numbers would not read back if they were also the point (1 : b : 1).
    if b.degree() == 0 && Point::affine(curve, &Poly::linear(&1.into()), &b).is_ok() {
        b = &b + &Poly::x();
    }
    format!("(1, {}, 1)", curve.field().show_poly(&b))
}
