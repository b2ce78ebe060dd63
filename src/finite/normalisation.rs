//! The normalisation of the double cover Y² = F along one line of the base.
//!
//! For a polynomial H, the substitution Y = 2y + H gives y² + H y = f, with f = (F − H²)/4. Let
//! κ = min(ord H, ⌊ord f/2⌋), and divide y by the κ-th power of the line's equation. The result is
//! normal along the line, unless the characteristic is 2, H vanishes on the line and f is a square
//! there. In that case twice a lift of the square root is added to H, and the step repeats.

use super::{
    residual_curve::{ResidualCurve, binary_sqrt, is_binary, singular_locus},
    valuation::Valuation,
};
use crate::{Result, arith::FqPoly, field::Poly, monitor::Monitor};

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

/// An equation that is normal along a line, and its restriction to that line.
pub struct Normalisation {
    /// H.
    pub shift: Poly,
    pub kappa: i64,
    pub preimage: Preimage,
    /// The cover of the line, if it is separable.
    pub curve: Option<ResidualCurve>,
    /// Vanishes below every affine point where the surface can be singular.
    pub suspects: FqPoly,
    /// If there are two sheets over the line's constants, a polynomial that Y follows on one of
    /// them. That one is called the known sheet.
    pub known_sheet: Option<Poly>,
}

impl Normalisation {
    /// Starts from the H of the lines through the blown-up point, and stays normal along them.
    pub fn new(line: &Valuation, branch: &Poly, mut shift: Poly, monitor: &Monitor) -> Result<Self> {
        loop {
            monitor.proceed()?;
            // f = (F − H²)/4
            let four_f = branch - &(&shift * &shift);
            let f = line.expand(&four_f.scale(&(1, 4).into()));
            let h = line.expand(&shift);

            // κ = min(ord H, ⌊ord f/2⌋)
            let f_order = f.order().expect("F is not a square");
            let mut kappa = f_order.div_euclid(2);
            if let Some(h_order) = h.order() {
                kappa = kappa.min(h_order);
            }

            // On the line the equation becomes y² + h̄ y = f̄.
            let offset = line.offset(kappa);
            let h_bar = h.residual(kappa, offset);
            let f_bar = f.residual(2 * kappa, 2 * offset);

            if h_bar.is_zero() && f_bar.is_zero() {
                // ord f = 2κ + 1, so the surface is regular except where f vanishes further.
                let suspects = f.restriction(f_order);
                let preimage = Preimage::Ramified;
                return Ok(Self { shift, kappa, preimage, curve: None, suspects, known_sheet: None });
            }

            let is_inseparable = is_binary(&f_bar) && h_bar.is_zero();
            if is_inseparable && let Some(root) = binary_sqrt(&f_bar) {
                shift = lift_solution(line, kappa, &shift, &root);
                continue;
            }

            let suspects = singular_locus(&h_bar, &f_bar);
            if is_inseparable {
                let preimage = Preimage::Irreducible;
                return Ok(Self { shift, kappa, preimage, curve: None, suspects, known_sheet: None });
            }

            let curve = ResidualCurve::new(h_bar, f_bar);
            let preimage = if curve.is_split() { Preimage::Split } else { Preimage::Irreducible };
            let known_sheet = curve.sheet().map(|y| lift_solution(line, kappa, &shift, &y));
            return Ok(Self { shift, kappa, preimage, curve: Some(curve), suspects, known_sheet });
        }
    }
}

/// Y = 2y + H, for a lift y of a solution ȳ of the equation on the line.
fn lift_solution(line: &Valuation, kappa: i64, shift: &Poly, y_bar: &FqPoly) -> Poly {
    let y = line.lift(kappa, line.offset(kappa), y_bar);
    &y.scale(&2.into()) + shift
}
