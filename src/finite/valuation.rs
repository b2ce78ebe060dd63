//! Lines of a model of P¹, as MacLane's valuations on K[x].
//!
//! At a smooth point of a line, the model has a local equation s for the line and a key polynomial
//! φ transversal to it. A polynomial expands as Σ aⱼ φʲ, where each aⱼ is a power of s times a
//! unit. Every line that blow-ups above the point create gives s and φ coprime orders e and n, and
//! has the coordinate t = φᵉ/sⁿ. All arithmetic is exact, in K[x].
//!
//! With αe + βn = 1, such a line has the local equation z = s^α φ^β. A monomial is sⁱφʲ = zʷtˡ, where
//!
//! ```text
//! w = ei + nj,    l = αj − βi,        i = αw − nl,    j = βw + el.
//! ```

use std::sync::Arc;

use super::extension::Extension;
use crate::{
    arith::{FiniteField, Fq, FqPoly},
    field::{Poly, Prime},
};

/// Orders and residues of the coefficients aⱼ, which have smaller degree than the key.
pub enum Level {
    /// The coefficients are in K, and s is a uniformiser of the prime.
    Base(Prime),
    /// The coefficients are read at a point of this line, and s is the line's equation.
    Above { line: Valuation, point: Extension },
}

/// The first term of a coefficient: a = `residue`·s^`order` + ….
pub struct Leading {
    pub order: i64,
    pub residue: Fq,
}

impl Level {
    /// The field of the residues.
    pub fn field(&self) -> &FiniteField {
        match self {
            Self::Base(prime) => prime.residue_field(),
            Self::Above { point, .. } => &point.field,
        }
    }

    /// The first term of a coefficient, or `None` for zero.
    pub fn leading(&self, a: &Poly) -> Option<Leading> {
        match self {
            Self::Base(prime) => {
                let (order, residue) = prime.leading(&a.coefficient(0))?;
                Some(Leading { order, residue })
            }
            Self::Above { line, point } => {
                let expansion = line.expand(a);
                let order = expansion.order()?;
                // On the line, a/z^order is t^offset times the residual polynomial.
                let offset = line.offset(order);
                let residual = expansion.residual(order, offset);
                let residue = point.value(&residual).mul(&point.root().pow(offset));
                Some(Leading { order, residue })
            }
        }
    }

    /// A coefficient with first term `residue`·s^`order`.
    fn lift(&self, order: i64, residue: &Fq) -> Poly {
        match self {
            Self::Base(prime) => {
                let base = if order < 0 { prime.uniformiser().inverse() } else { prime.uniformiser() };
                let power = base.pow(order.unsigned_abs() as u32);
                Poly::constant(&prime.lift(residue) * &power)
            }
            Self::Above { line, point } => {
                // The least l with j = βw + el ≥ 0 keeps the degree below that of the next key.
                let least = -((line.beta * order).div_euclid(line.slope.e));
                let value = residue.mul(&point.root().pow(-least));
                line.lift(order, least, &point.polynomial(&value))
            }
        }
    }
}

/// The orders of s and of the key along a line.
#[derive(Clone, Copy)]
pub struct Slope {
    pub e: i64,
    pub n: i64,
}

/// The order of vanishing along one line.
#[derive(Clone)]
pub struct Valuation {
    pub level: Arc<Level>,
    pub key: Arc<Poly>,
    pub slope: Slope,
    /// αe + βn = 1, with 0 ≤ β < e.
    alpha: i64,
    beta: i64,
}

/// The monomial c·sⁱφʲ.
struct Term {
    c: Fq,
    i: i64,
    j: i64,
}

/// A polynomial Σ aⱼφʲ, by the first term of each non-zero aⱼ.
pub struct Expansion<'a> {
    line: &'a Valuation,
    /// By ascending j.
    terms: Vec<Term>,
}

impl Expansion<'_> {
    /// The order along the line, or `None` for zero.
    pub fn order(&self) -> Option<i64> {
        self.terms.iter().map(|term| self.line.order_of(term)).min()
    }

    /// The part of this order, as a function on the line, divided by t^`offset`.
    pub fn residual(&self, order: i64, offset: i64) -> FqPoly {
        let k = self.line.field();
        let mut coefficients = Vec::new();
        for term in &self.terms {
            if self.line.order_of(term) == order {
                // Among the terms of one order, l rises with j.
                let l = self.line.alpha * term.j - self.line.beta * term.i;
                coefficients.resize((l - offset) as usize, k.integer(0));
                coefficients.push(term.c.clone());
            }
        }
        FqPoly::new(k, &coefficients)
    }

    /// [`Self::residual`] with the line's own [`Valuation::offset`]. If this is the polynomial's
    /// order, the roots are where it meets the line.
    pub fn restriction(&self, order: i64) -> FqPoly {
        self.residual(order, self.line.offset(order))
    }
}

impl Valuation {
    /// The fibre of the standard model: Gauss's valuation.
    pub fn gauss(prime: &Prime) -> Self {
        let level = Level::Base(prime.clone());
        Self::new(Arc::new(level), Arc::new(Poly::x()), Slope { e: 1, n: 0 })
    }

    fn new(level: Arc<Level>, key: Arc<Poly>, slope: Slope) -> Self {
        let Slope { e, n } = slope;
        let beta = (0..e).find(|beta| (beta * n - 1) % e == 0).expect("e and n are coprime");
        let alpha = (1 - beta * n) / e;
        Self { level, key, slope, alpha, beta }
    }

    /// The line with another slope above the same point.
    pub fn with_slope(&self, slope: Slope) -> Self {
        Self::new(self.level.clone(), self.key.clone(), slope)
    }

    /// The field of constants of the line.
    pub fn field(&self) -> &FiniteField {
        self.level.field()
    }

    /// w = ei + nj.
    fn order_of(&self, term: &Term) -> i64 {
        self.slope.e * term.i + self.slope.n * term.j
    }

    pub fn expand(&self, poly: &Poly) -> Expansion<'_> {
        let mut terms = Vec::new();
        for (j, a) in poly.expansion(&self.key).iter().enumerate() {
            if let Some(Leading { order, residue }) = self.level.leading(a) {
                terms.push(Term { c: residue, i: order, j: j as i64 });
            }
        }
        Expansion { line: self, terms }
    }

    /// ⌊−βw/e⌋ for the order w. As j ≥ 0, this power of t divides the part of order w of every
    /// polynomial, and twice this power divides the part of order 2w.
    pub fn offset(&self, order: i64) -> i64 {
        (-self.beta * order).div_euclid(self.slope.e)
    }

    /// A polynomial whose part of this order is t^`offset` times `residual`.
    pub fn lift(&self, order: i64, offset: i64, residual: &FqPoly) -> Poly {
        let mut sum = Poly::default();
        for (index, c) in residual.coefficients().iter().enumerate() {
            if c.is_zero() {
                continue;
            }
            let l = offset + index as i64;
            let i = self.alpha * order - self.slope.n * l;
            let j = self.beta * order + self.slope.e * l;
            let power_of_key = self.key.pow(usize::try_from(j).expect("a polynomial has no pole at the key"));
            let term = &self.level.lift(i, c) * &power_of_key;
            sum = &sum + &term;
        }
        sum
    }

    /// This same line, written with a key through its smooth point ψ(t) = 0.
    pub fn centred_at(&self, psi: &FqPoly) -> Self {
        let Slope { e, n } = self.slope;
        let d = psi.degree() as i64;
        // The new key lifts s^(nd)·ψ(t) = φ^(ed) + …, and s^(nd) has w = end and l = −βnd.
        let order = e * n * d;
        let key = self.lift(order, -self.beta * n * d, psi);
        // If the key's degree has not grown, the coefficients are read as before.
        let level = if e * d == 1 {
            self.level.clone()
        } else {
            Arc::new(Level::Above { line: self.clone(), point: Extension::new(psi) })
        };
        Self::new(level, Arc::new(key), Slope { e: 1, n: order })
    }
}
