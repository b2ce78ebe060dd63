//! Double covers y² + h y = f of a line over a finite field.

use rug::{Integer, ops::Pow};

use crate::arith::{Fq, FqPoly};

/// The normalisation of a separable double cover of the line. In odd characteristic h = 0.
pub struct ResidualCurve {
    pub h: FqPoly,
    pub f: FqPoly,
    /// The given y is `scale` times the new one, plus `shift`.
    scale: FqPoly,
    shift: FqPoly,
}

/// The polynomial that vanishes below the affine singular points of y² + h y = f.
pub fn singular_locus(h: &FqPoly, f: &FqPoly) -> FqPoly {
    let (dh, df) = (h.derivative(), f.derivative());
    if is_binary(f) { h.gcd(&df.mul(&df).add(&dh.mul(&dh).mul(f))) } else { f.gcd(&df) }
}

pub fn is_binary(poly: &FqPoly) -> bool {
    *poly.field().characteristic() == 2
}

/// The square root of a polynomial in characteristic 2, if it has one.
pub fn binary_sqrt(f: &FqPoly) -> Option<FqPoly> {
    let halves = || f.coefficients().iter().step_by(2).map(Fq::pth_root).collect::<Vec<_>>();
    f.derivative().is_zero().then(|| FqPoly::new(f.field(), &halves()))
}

fn residue_field_order(psi: &FqPoly) -> Integer {
    psi.field().order().pow(psi.degree() as u32)
}

impl ResidualCurve {
    pub fn new(h: FqPoly, f: FqPoly) -> Self {
        let k = f.field().clone();
        let mut curve = Self { h, f, scale: FqPoly::constant(&k.integer(1)), shift: FqPoly::new(&k, &[]) };
        for (psi, _) in singular_locus(&curve.h, &curve.f).factors() {
            while psi.divides(&singular_locus(&curve.h, &curve.f)) {
                if is_binary(&psi) {
                    curve.translate(&curve.f.pow_mod(&(residue_field_order(&psi) / 2), &psi));
                }
                (curve.h, curve.f) = (curve.h.div_rem(&psi).0, curve.f.div_rem(&psi.mul(&psi)).0);
                curve.scale = curve.scale.mul(&psi);
            }
        }
        while is_binary(&curve.f) && curve.f.degree().is_multiple_of(2) && curve.f.degree() > 2 * curve.h.degree() {
            let half = curve.f.degree() / 2;
            curve.translate(&FqPoly::constant(&curve.f.coefficient(2 * half).pth_root()).reversed(half));
        }
        curve
    }

    /// y → y + r, in characteristic 2.
    fn translate(&mut self, r: &FqPoly) {
        self.f = self.f.add(&r.mul(&r.add(&self.h)));
        self.shift = self.shift.add(&self.scale.mul(r));
    }

    /// Half the degree of the branch divisor: one more than the genus, and 0 for two sheets.
    pub fn half_branch_degree(&self) -> usize {
        self.h.degree().max(self.f.degree().div_ceil(2))
    }

    /// A polynomial solution y of the given equation, if it has two sheets over the constants.
    pub fn sheet(&self) -> Option<FqPoly> {
        if self.half_branch_degree() > 0 {
            return None;
        }
        let k = self.f.field();
        let root = FqPoly::new(k, &[self.f.coefficient(0).neg(), self.h.coefficient(0), k.integer(1)]).roots().pop()?;
        Some(self.scale.mul(&FqPoly::constant(&root)).add(&self.shift))
    }

    /// 1, 0 or −1 as the point ψ = 0, or infinity, is split, ramified or inert.
    pub fn character(&self, psi: Option<&FqPoly>) -> i64 {
        let (b, t) = (self.half_branch_degree(), FqPoly::variable(self.f.field()));
        let (h, f, psi) = match psi {
            Some(psi) => (self.h.rem(psi), self.f.rem(psi), psi),
            None => (self.h.reversed(b).rem(&t), self.f.reversed(2 * b).rem(&t), &t),
        };
        let order = residue_field_order(psi);
        if is_binary(psi) && !h.is_zero() {
            let ratio = f.mul(&h.pow_mod(&(order.clone() * 2 - 4), psi)).rem(psi);
            let conjugates = std::iter::successors(Some(ratio), |x| Some(x.mul(x).rem(psi)));
            let trace = conjugates.take(order.significant_bits() as usize - 1).reduce(|sum, x| sum.add(&x));
            if trace.is_some_and(|trace| trace.is_zero()) { 1 } else { -1 }
        } else if is_binary(psi) || f.is_zero() {
            0
        } else if f.pow_mod(&(order / 2), psi) == FqPoly::constant(&psi.field().integer(1)) {
            1
        } else {
            -1
        }
    }
}
