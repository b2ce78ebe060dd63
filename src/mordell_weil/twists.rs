//! Points over a number field K that come from curves over Q.
//!
//! If the equation is over Q, its rational points are points over K. If also K = Q(s) with s² = D rational, so are
//! those of the twist Y² = D·F. The two together span a subgroup of finite index.

use crate::{
    Curve, Field, Point, Result,
    curve::{Mumford, Piece},
    field::{Element, Poly},
};

pub struct Twist {
    /// Y² = s²·F, over Q.
    pub curve: Curve,
    s: Element,
}

/// None over Q itself, or if the equation is not over Q.
pub fn twists(curve: &Curve) -> Result<Vec<Twist>> {
    let (field, branch) = (curve.field(), &curve.cover().branch);
    if field.degree() == 1 || branch.coefficients().iter().any(|c| c.as_rational().is_none()) {
        return Ok(Vec::new());
    }
    let mut roots = vec![Element::from(1)];
    if let [_, b, _] = &field.polynomial()[..] {
        // a² + b·a + c = 0 makes (2a + b)² rational.
        roots.push(field.element(&[b.clone(), 2.into()]));
    }
    let twist = |s: Element| {
        let f = branch.scale(&(&s.pow(2) * &(1, 4).into()));
        Ok(Twist { curve: Curve::over(&Field::rationals(), f, Poly::default())?, s })
    };
    roots.into_iter().map(twist).collect()
}

impl Twist {
    /// A point of the twist, on the curve over K.
    pub fn to_field(&self, point: &Point, curve: &Curve) -> Result<Point> {
        let over_s = self.s.inverse();
        let moved = |piece: &Piece| match piece {
            Piece::Affine(Mumford { u, v }) => Piece::Affine(Mumford::new(u.clone(), &v.scale(&over_s))),
            Piece::Infinite(y) => Piece::Infinite(y * &over_s),
        };
        Point::new(curve, point.terms().iter().map(|(n, piece)| (n.clone(), moved(piece))))
    }
}
