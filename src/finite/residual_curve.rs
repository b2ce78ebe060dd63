//! Separable double covers y² + h y = f of a line over a finite field, and their normalisations.
//!
//! In odd characteristic h = 0. Above a singular point ψ(t) = 0, a translation of y makes ψ divide h
//! and ψ² divide f, and then y/ψ is integral. Dividing until no singular point is left gives the
//! normalisation, whose genus and points can be read from its equation.

use rug::{Integer, ops::Pow};

use crate::arith::{Fq, FqPoly};

/// A closed point of a line with coordinate t.
#[derive(Clone, PartialEq)]
pub enum ClosedPoint {
    /// ψ(t) = 0, for a monic irreducible ψ.
    Affine(FqPoly),
    Infinity,
}

impl ClosedPoint {
    /// The degree over the line's field of constants.
    pub fn degree(&self) -> usize {
        match self {
            Self::Affine(psi) => psi.degree(),
            Self::Infinity => 1,
        }
    }
}

/// The normalisation y² + h y = f of a given cover.
pub struct ResidualCurve {
    pub h: FqPoly,
    pub f: FqPoly,
    /// The given y is `scale` times the new one, plus `shift`.
    scale: FqPoly,
    shift: FqPoly,
}

/// Whether the characteristic is 2.
pub fn is_binary(poly: &FqPoly) -> bool {
    *poly.field().characteristic() == 2
}

/// The polynomial that vanishes below the affine singular points of y² + h y = f.
pub fn singular_locus(h: &FqPoly, f: &FqPoly) -> FqPoly {
    let df = f.derivative();
    if !is_binary(f) {
        return f.gcd(&df);
    }
    // The partial derivatives give h = 0 and h′y = f′. Then y² = f, so f′² + h′²f = 0.
    let dh = h.derivative();
    let df_squared = df.mul(&df);
    let dh_squared = dh.mul(&dh);
    h.gcd(&df_squared.add(&dh_squared.mul(f)))
}

/// The square root of a polynomial in characteristic 2, if it has one.
pub fn binary_sqrt(f: &FqPoly) -> Option<FqPoly> {
    if !f.derivative().is_zero() {
        return None;
    }
    let roots_of_even_coefficients: Vec<Fq> = f.coefficients().iter().step_by(2).map(Fq::pth_root).collect();
    Some(FqPoly::new(f.field(), &roots_of_even_coefficients))
}

impl ResidualCurve {
    pub fn new(h: FqPoly, f: FqPoly) -> Self {
        let one = FqPoly::constant(&f.field().integer(1));
        let zero = FqPoly::new(f.field(), &[]);
        let mut curve = Self { h, f, scale: one, shift: zero };
        for (psi, _) in singular_locus(&curve.h, &curve.f).factors() {
            curve.normalise_at(&psi);
        }
        if is_binary(&curve.f) {
            curve.normalise_at_infinity();
        }
        curve
    }

    /// Divides y by ψ for as long as the curve is singular above ψ = 0.
    fn normalise_at(&mut self, psi: &FqPoly) {
        while psi.divides(&singular_locus(&self.h, &self.f)) {
            if is_binary(psi) {
                // In a field of q elements, the square root of f is f^(q/2).
                let half_order = residue_field_order(psi) / 2;
                let root = self.f.pow_mod(&half_order, psi);
                self.translate(&root);
            }
            self.h = exact_quotient(&self.h, psi);
            self.f = exact_quotient(&self.f, &psi.mul(psi));
            self.scale = self.scale.mul(psi);
        }
    }

    /// In characteristic 2, removes leading terms of f that are squares and outweigh h².
    fn normalise_at_infinity(&mut self) {
        while self.f.degree().is_multiple_of(2) && self.f.degree() > 2 * self.h.degree() {
            let half = self.f.degree() / 2;
            let leading_root = self.f.coefficient(2 * half).pth_root();
            let monomial = FqPoly::constant(&leading_root).reversed(half);
            self.translate(&monomial);
        }
    }

    /// y → y + r, in characteristic 2. It adds r² + hr to f.
    fn translate(&mut self, r: &FqPoly) {
        let change = r.mul(&r.add(&self.h));
        self.f = self.f.add(&change);
        self.shift = self.shift.add(&self.scale.mul(r));
    }

    /// Half the degree of the branch divisor: one more than the genus, and 0 for two sheets.
    fn half_branch_degree(&self) -> usize {
        self.h.degree().max(self.f.degree().div_ceil(2))
    }

    /// Whether the cover is two copies of the line, at least over the algebraic closure.
    pub fn is_split(&self) -> bool {
        self.half_branch_degree() == 0
    }

    /// The genus of the curve, or of each of its two sheets.
    pub fn genus(&self) -> usize {
        self.half_branch_degree().saturating_sub(1)
    }

    /// A polynomial solution y of the given equation, if it has two sheets over the constants.
    pub fn sheet(&self) -> Option<FqPoly> {
        if !self.is_split() {
            return None;
        }
        // h and f are constants, so y is a root of y² + h y − f.
        let k = self.f.field();
        let quadratic = FqPoly::new(k, &[self.f.coefficient(0).neg(), self.h.coefficient(0), k.integer(1)]);
        let last_root = quadratic.roots().pop()?;
        let y = FqPoly::constant(&last_root);
        Some(self.scale.mul(&y).add(&self.shift))
    }

    /// 1, 0 or −1 as the point is split, ramified or inert.
    pub fn character(&self, point: &ClosedPoint) -> i64 {
        match point {
            ClosedPoint::Affine(psi) => character_at(psi, &self.h, &self.f),
            ClosedPoint::Infinity => {
                // Infinity is the origin of the coordinates 1/t and y/tᵇ.
                let b = self.half_branch_degree();
                let origin = FqPoly::variable(self.f.field());
                character_at(&origin, &self.h.reversed(b), &self.f.reversed(2 * b))
            }
        }
    }
}

fn exact_quotient(multiple: &FqPoly, divisor: &FqPoly) -> FqPoly {
    let (quotient, _) = multiple.div_rem(divisor);
    quotient
}

fn residue_field_order(psi: &FqPoly) -> Integer {
    psi.field().order().pow(psi.degree() as u32)
}

/// The number of solutions of y² + h y = f modulo ψ, less 1.
fn character_at(psi: &FqPoly, h: &FqPoly, f: &FqPoly) -> i64 {
    let f = f.rem(psi);
    if is_binary(psi) { binary_character(psi, &h.rem(psi), &f) } else { quadratic_character(psi, &f) }
}

/// Euler's criterion: in a field of q elements, a non-zero f is a square exactly when f^((q−1)/2) = 1.
fn quadratic_character(psi: &FqPoly, f: &FqPoly) -> i64 {
    if f.is_zero() {
        return 0;
    }
    let exponent = (residue_field_order(psi) - 1) / 2;
    let one = FqPoly::constant(&psi.field().integer(1));
    if f.pow_mod(&exponent, psi) == one { 1 } else { -1 }
}

/// In characteristic 2, if h ≠ 0, there are solutions exactly when f/h² has trace 0 down to F₂.
fn binary_character(psi: &FqPoly, h: &FqPoly, f: &FqPoly) -> i64 {
    if h.is_zero() {
        return 0;
    }
    // In a field of q elements, 1/h² = h^(2(q − 2)).
    let exponent = (residue_field_order(psi) - 2) * 2;
    let ratio = f.mul(&h.pow_mod(&exponent, psi)).rem(psi);

    let degree_over_f2 = psi.field().degree() * psi.degree();
    let mut trace = ratio.clone();
    let mut conjugate = ratio;
    for _ in 1..degree_over_f2 {
        conjugate = conjugate.mul(&conjugate).rem(psi);
        trace = trace.add(&conjugate);
    }
    if trace.is_zero() { 1 } else { -1 }
}
