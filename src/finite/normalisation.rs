//! The normalisation of the double cover along one line of the base.

use super::{
    residual_curve::{ResidualCurve, binary_sqrt, is_binary, singular_locus},
    valuation::Valuation,
};
use crate::{arith::FqPoly, field::Poly};

/// What lies above a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Preimage {
    /// One component, of twice the line's multiplicity.
    Ramified,
    /// One geometrically irreducible component.
    Irreducible,
    /// Two components, at least over the algebraic closure.
    Split,
}

/// The equation y² + H y = (F − H²)/4, where Y = 2y + H, made normal along a line by dividing y by
/// the κ-th power of the line's equation.
pub struct Normalisation {
    pub shift: Poly,
    pub kappa: i64,
    pub preimage: Preimage,
    /// The cover of the line, if it is separable.
    pub curve: Option<ResidualCurve>,
    /// Vanishes below every affine point where the surface can be singular.
    pub suspects: FqPoly,
    /// If there are two sheets over the line's constants, a polynomial that Y follows on one of them.
    pub sheet: Option<Poly>,
}

impl Normalisation {
    /// Starts from the H of the lines through the blown-up point, and stays normal along them.
    pub fn new(line: &Valuation, branch: &Poly, mut shift: Poly) -> Self {
        loop {
            let (h, f) = (line.expand(&shift), line.expand(&(branch - &(&shift * &shift)).scale(&(1, 4).into())));
            let f_order = f.order().expect("F is not a square");
            let kappa = h.order().unwrap_or(i64::MAX).min(f_order.div_euclid(2));
            let offset = line.offset(kappa);
            let (h_bar, f_bar) = (h.residual(kappa, offset), f.residual(2 * kappa, 2 * offset));
            let translated = |r: &FqPoly| &shift + &line.lift(kappa, offset, r).scale(&2.into());
            if h_bar.is_zero() && f_bar.is_zero() {
                let suspects = f.residual(f_order, line.offset(f_order));
                return Self { shift, kappa, preimage: Preimage::Ramified, curve: None, suspects, sheet: None };
            }
            let inseparable = is_binary(&f_bar) && h_bar.is_zero();
            if inseparable && let Some(root) = binary_sqrt(&f_bar) {
                shift = translated(&root);
                continue;
            }
            let suspects = singular_locus(&h_bar, &f_bar);
            let curve = (!inseparable).then(|| ResidualCurve::new(h_bar, f_bar));
            let split = curve.as_ref().is_some_and(|curve| curve.half_branch_degree() == 0);
            let sheet = curve.as_ref().and_then(ResidualCurve::sheet).map(|root| translated(&root));
            let preimage = if split { Preimage::Split } else { Preimage::Irreducible };
            return Self { shift, kappa, preimage, curve, suspects, sheet };
        }
    }
}
