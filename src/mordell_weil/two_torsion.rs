//! The points of order 2, from the factors of F.
//!
//! A point of order 2 is a set of an even number of branch points, up to complement. It is rational if
//! Galois fixes the set, or swaps it with its complement. A swap needs g + 1 even, and every factor of F
//! of even degree.

use crate::{
    Curve, Point, Result,
    curve::{Mumford, Piece},
    field::Poly,
};

pub struct TwoTorsion {
    /// A basis of the points that come from factors over Q.
    pub basis: Vec<Point>,
    /// Whether no swap is possible, so that these are all.
    pub is_complete: bool,
}

pub fn two_torsion(curve: &Curve) -> Result<TwoTorsion> {
    if curve.field().degree() > 1 {
        // Factors over a number field are left to lifting.
        return Ok(TwoTorsion { basis: Vec::new(), is_complete: false });
    }
    let mut factors = curve.cover().branch.rational_factors();
    factors.sort_by_key(Poly::degree);
    let mut even = Vec::new();
    let mut odd = Vec::new();
    if curve.cover().has_odd_degree() {
        odd.push(Point::zero(curve));
    }
    for factor in factors {
        let list = if factor.degree() % 2 == 0 { &mut even } else { &mut odd };
        list.push(Point::new(curve, [(1.into(), Piece::Affine(Mumford::new(factor.monic(), &Poly::default())))])?);
    }

    let is_complete = curve.genus().is_multiple_of(2) || !odd.is_empty();
    let mut basis = even;
    for other in odd.iter().skip(1) {
        basis.push(other.plus(&odd[0].times(-1))?);
    }
    // There is an even number of odd factors, so the sum of this list is all the branch points, which is 0.
    basis.pop();
    Ok(TwoTorsion { basis, is_complete })
}
