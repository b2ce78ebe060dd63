//! Changes of coordinate between models Y² = F over Q, where F is a binary form of degree 2g + 2:
//!
//! x = (αX + β)/(γX + δ),     Y_old = e·Y_new/(γX + δ)^(g+1).

use rug::{Integer, Rational, ops::Pow};

use crate::{
    Curve, Point, Result,
    curve::{Mumford, Piece},
    field::{Element, Poly},
};

#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    /// α, β, γ and δ.
    pub matrix: [Integer; 4],
    /// e.
    pub scale: Rational,
}

impl Change {
    /// `None` unless it is invertible.
    pub fn new(matrix: &[Integer], scale: &Rational) -> Option<Self> {
        let [alpha, beta, gamma, delta] = matrix else { return None };
        let is_invertible = *scale != 0 && Integer::from(alpha * delta) != Integer::from(beta * gamma);
        is_invertible.then(|| Self { matrix: [alpha, beta, gamma, delta].map(Integer::clone), scale: scale.clone() })
    }

    pub fn of_abscissa(matrix: [Integer; 4]) -> Self {
        Self { matrix, scale: 1.into() }
    }

    pub fn of_ordinate(scale: Rational) -> Self {
        Self { matrix: [1, 0, 0, 1].map(Integer::from), scale }
    }

    /// This change, and then another of the new coordinates.
    pub fn then(&self, next: &Self) -> Self {
        let [a, b, c, d] = &self.matrix;
        let [p, q, r, s] = &next.matrix;
        let dot = |x: &Integer, y: &Integer, z: &Integer, w: &Integer| Integer::from(x * y) + z * w;
        let matrix = [dot(a, p, b, r), dot(a, q, b, s), dot(c, p, d, r), dot(c, q, d, s)];
        Self { matrix, scale: self.scale.clone() * &next.scale }
    }

    pub fn inverse(&self, genus: usize) -> Self {
        let [alpha, beta, gamma, delta] = self.matrix.clone();
        let determinant = Integer::from(&alpha * &delta) - &beta * &gamma;
        Self { matrix: [delta, -beta, -gamma, alpha], scale: determinant.pow(genus as u32 + 1) / self.scale.clone() }
    }

    /// αX + β.
    fn numerator(&self) -> Poly {
        Poly::new(vec![(&self.matrix[1]).into(), (&self.matrix[0]).into()])
    }

    /// γX + δ.
    fn denominator(&self) -> Poly {
        Poly::new(vec![(&self.matrix[3]).into(), (&self.matrix[2]).into()])
    }

    /// A polynomial as a binary form of this degree, at (αX + β, γX + δ).
    fn substitute(&self, form: &Poly, degree: usize) -> Poly {
        let (x, z) = (self.numerator(), self.denominator());
        let mut value = Poly::default();
        let mut power_of_z = Poly::constant(1);
        for i in (0..=degree).rev() {
            value = &(&value * &x) + &power_of_z.scale(&form.coefficient(i));
            power_of_z = &power_of_z * &z;
        }
        value
    }

    /// The new F.
    pub fn branch(&self, old: &Poly, genus: usize) -> Poly {
        self.substitute(old, 2 * genus + 2).scale(&self.scale.clone().square().recip().into())
    }

    /// A point in the new coordinates, on the new curve.
    pub fn point(&self, point: &Point, new: &Curve) -> Result<Point> {
        let mut terms = Vec::new();
        for (n, piece) in point.terms() {
            match piece {
                Piece::Affine(divisor) => self.push_affine(&mut terms, n, divisor, new.genus()),
                Piece::Infinite(y) => self.push_infinite(&mut terms, n, y, new.genus()),
            }
        }
        // In odd degree, a divisor of odd degree is balanced by the branch point at infinity.
        let degree: Integer = point.terms().iter().map(|(n, piece)| Integer::from(n * piece.degree())).sum();
        if point.curve().cover().has_odd_degree() && degree.is_odd() {
            self.push_infinite(&mut terms, &(-1).into(), &0.into(), new.genus());
        }
        // A branch point at infinity is not written.
        terms.retain(|(_, piece)| !matches!(piece, Piece::Infinite(y) if y.is_zero()));
        Point::new(new, terms)
    }

    fn push_affine(&self, terms: &mut Vec<(Integer, Piece)>, n: &Integer, divisor: &Mumford, genus: usize) {
        let over_scale = Element::from(self.scale.clone().recip());
        let u = self.substitute(&divisor.u, divisor.degree()).monic();
        let weight = divisor.v.degree().max(genus + 1);
        let v = self.substitute(&divisor.v, weight).scale(&over_scale);
        let excess = self.denominator().pow(weight - genus - 1);

        // The points above x = α/γ go to infinity.
        let lost = divisor.degree() - u.degree();
        if lost > 0 {
            let y = &v.coefficient(weight) * &excess.leading().inverse();
            terms.push((Integer::from(n * lost), Piece::Infinite(y)));
        }
        let inverse = excess.inverse_mod(&u).expect("the root of γX + δ is x = ∞, which is no root of u");
        terms.push((n.clone(), Piece::Affine(Mumford::new(u, &(&v * &inverse)))));
    }

    fn push_infinite(&self, terms: &mut Vec<(Integer, Piece)>, n: &Integer, y: &Element, genus: usize) {
        // Near the point, Y_old is y·x^(g+1).
        let v = self.numerator().pow(genus + 1).scale(&(y * &self.scale.clone().recip().into()));
        let u = self.denominator().monic();
        let piece = if u.degree() == 0 {
            Piece::Infinite(v.coefficient(genus + 1))
        } else {
            Piece::Affine(Mumford::new(u, &v))
        };
        terms.push((n.clone(), piece));
    }
}

/// A model that is reached from the given one.
#[derive(Clone)]
pub struct Moved {
    pub genus: usize,
    pub branch: Poly,
    pub change: Change,
}

impl Moved {
    pub fn by(&self, change: &Change) -> Self {
        Self { genus: self.genus, branch: change.branch(&self.branch, self.genus), change: self.change.then(change) }
    }

    /// The 2g + 3 coefficients of an integral F.
    pub fn coefficients(&self) -> Vec<Integer> {
        let numerator = |i| self.branch.coefficient(i).as_rational().expect("the curve is over Q").numer().clone();
        (0..=2 * self.genus + 2).map(numerator).collect()
    }
}
