//! From a binary form U back to the rational divisors above it, exactly.
//!
//! Each irreducible factor of U must carry a closed point of the curve: F must be a square in its
//! field. The divisors above U differ by the signs of those square roots.

use rug::{Integer, Rational};

use crate::{
    Curve, Point, Result,
    curve::{Cover, Mumford, Piece},
    field::{Element, Poly},
};

/// A closed point of the curve with the same residue field as its abscissa.
#[derive(Clone)]
pub struct ClosedPoint {
    /// The primitive form of the abscissa.
    pub form: Vec<Integer>,
    /// `None` for a branch point at infinity, which the terms of a point leave out.
    piece: Option<Piece>,
}

impl ClosedPoint {
    pub fn degree(&self) -> usize {
        self.form.len() - 1
    }

    pub fn is_branch_point(&self) -> bool {
        self.piece.as_ref().is_none_or(|piece| *piece == piece.opposite())
    }

    /// Itself, less half its degree times the poles of x.
    pub fn to_point(&self, curve: &Curve) -> Result<Point> {
        Point::new(curve, self.piece.clone().map(|piece| (1.into(), piece)))
    }
}

/// An effective divisor without fibres of x, up to the involution on each of its closed points.
pub struct Divisor {
    /// Each closed point with its multiplicity.
    pub parts: Vec<(ClosedPoint, usize)>,
}

impl Divisor {
    /// The divisor with this primitive form, over Q, if there is one.
    pub fn above(cover: &Cover, form: &[Integer]) -> Option<Self> {
        let mut rest = Poly::new(form.iter().map(Element::from).collect());
        let mut parts = Vec::new();
        let at_infinity = form.len() - 1 - rest.degree();
        if at_infinity > 0 {
            let y = rational_square_root(&cover.value_at_infinity())?;
            let piece = if y.is_zero() { None } else { Some(Piece::Infinite(y)) };
            parts.push((ClosedPoint { form: vec![1.into(), 0.into()], piece }, at_infinity));
        }
        for factor in rest.rational_factors() {
            let u = factor.monic();
            let v = square_root_modulo(&cover.branch, &u)?;
            let mut multiplicity = 0;
            while rest.remainder(&u).is_zero() {
                rest = rest.quotient(&u);
                multiplicity += 1;
            }
            let primitive = u.scale(&u.denominator().into());
            let form = primitive.coefficients().iter().map(|c| Some(c.as_rational()?.numer().clone()));
            let point =
                ClosedPoint { form: form.collect::<Option<_>>()?, piece: Some(Piece::Affine(Mumford::new(u, &v))) };
            parts.push((point, multiplicity));
        }
        // Twice a branch point is a fibre.
        let has_fibre = parts.iter().any(|(point, multiplicity)| point.is_branch_point() && *multiplicity > 1);
        (!has_fibre).then_some(Self { parts })
    }

    /// The divisor with every choice of signs, each less half its degree times the poles of x.
    pub fn points(&self, curve: &Curve) -> Result<Vec<Point>> {
        let mut points = vec![Point::zero(curve)];
        for (closed_point, multiplicity) in &self.parts {
            let part = closed_point.to_point(curve)?.times(*multiplicity);
            let signs: &[i32] = if closed_point.is_branch_point() { &[1] } else { &[1, -1] };
            let mut extended = Vec::new();
            for sign in signs {
                for point in &points {
                    extended.push(point.plus(&part.times(*sign))?);
                }
            }
            points = extended;
        }
        Ok(points)
    }
}

fn rational_square_root(x: &Element) -> Option<Element> {
    let q = x.as_rational()?;
    let is_square = q.numer().is_perfect_square() && q.denom().is_perfect_square();
    is_square.then(|| Rational::from((q.numer().clone().sqrt(), q.denom().clone().sqrt())).into())
}

/// A square root of `f` in the field Q[x]/(u), if it has one.
///
/// Let α = f·(x + c)² generate the field, with characteristic polynomial χ. It is a square exactly if
/// χ(T²) is reducible, and then a factor e(T²) + T·o(T²) vanishes at the square root −e(α)/o(α).
fn square_root_modulo(f: &Poly, u: &Poly) -> Option<Poly> {
    let f = f.remainder(u);
    let root_of_norm = rational_square_root(&u.product_over_roots(&f))?;
    if u.degree() == 1 || f.is_zero() {
        return Some(Poly::constant(root_of_norm));
    }
    // All but finitely many c will do.
    let mut c = 1;
    let (factor, alpha, chi) = loop {
        let factor = Poly::linear(&(-c).into());
        let alpha = (&f * &(&factor * &factor)).remainder(u);
        let chi = characteristic_polynomial(&alpha, u);
        if chi.gcd(&chi.derivative()).degree() == 0 {
            break (factor, alpha, chi);
        }
        c += 1;
    };
    let in_squares = Poly::new(chi.coefficients().iter().flat_map(|c| [c.clone(), 0.into()]).collect());
    let half = in_squares.rational_factors().into_iter().find(|half| half.degree() == u.degree())?;
    let at_alpha = |parity: usize| {
        let mut value = Poly::default();
        for coefficient in half.coefficients().iter().skip(parity).step_by(2).rev() {
            value = (&(&value * &alpha) + &Poly::constant(coefficient.clone())).remainder(u);
        }
        value
    };
    let denominator = (&at_alpha(1) * &factor).inverse_mod(u).expect("the factor is the root's minimal polynomial");
    Some((&at_alpha(0) * &denominator).remainder(u))
}

/// That of multiplication by α in Q[x]/(u), by Newton's identities.
fn characteristic_polynomial(alpha: &Poly, u: &Poly) -> Poly {
    let d = u.degree();
    // The trace of β is the top coefficient of β·u′ modulo u.
    let mut power = u.derivative();
    let mut traces: Vec<Element> = Vec::new();
    let mut descending: Vec<Element> = vec![1.into()];
    for n in 1..=d {
        power = (&power * alpha).remainder(u);
        traces.push(power.coefficient(d - 1));
        let mut sum = Element::from(0);
        for (c, trace) in descending.iter().zip(traces.iter().rev()) {
            sum = &sum + &(c * trace);
        }
        descending.push(&sum * &(-1, n as i64).into());
    }
    descending.reverse();
    Poly::new(descending)
}
