//! Lines of a model of P¹, as MacLane's valuations on K[x].
//!
//! At a smooth point of a line, the model has a local equation s for the line and a key polynomial
//! φ transversal to it. A polynomial expands as Σ aⱼ φʲ, where each aⱼ is a power of s times a
//! unit. Every line that blow-ups above the point create gives s and φ coprime orders e and n, and
//! has the coordinate t = φᵉ/sⁿ. All arithmetic is exact, in K[x].

use std::sync::Arc;

use super::extension::Extension;
use crate::{
    arith::{FiniteField, Fq, FqPoly},
    field::{Poly, Prime},
};

/// Orders and residues of the coefficients aⱼ, which have smaller degree than the key.
pub enum Level {
    Base(Prime),
    /// At a point of this line.
    Above(Valuation, Extension),
}

impl Level {
    pub fn field(&self) -> &FiniteField {
        match self {
            Self::Base(prime) => prime.residue_field(),
            Self::Above(_, extension) => &extension.field,
        }
    }

    /// (i, c) where a = c·sⁱ + …, or `None` for zero.
    pub fn leading(&self, a: &Poly) -> Option<(i64, Fq)> {
        match self {
            Self::Base(prime) => prime.leading(&a.coefficient(0)),
            Self::Above(line, extension) => {
                let terms = line.expand(a);
                let order = terms.order()?;
                let offset = line.offset(order);
                Some((order, extension.value(&terms.residual(order, offset)).mul(&extension.root().pow(offset))))
            }
        }
    }

    /// A coefficient with leading term c·s^`order`.
    fn lift(&self, order: i64, c: &Fq) -> Poly {
        match self {
            Self::Base(prime) => {
                let pi = if order < 0 { prime.uniformiser().inverse() } else { prime.uniformiser() };
                Poly::constant(&prime.lift(c) * &pi.pow(order.unsigned_abs() as u32))
            }
            Self::Above(line, extension) => {
                let least = -(line.beta * order).div_euclid(line.slope.e);
                line.lift(order, least, &extension.polynomial(&c.mul(&extension.root().pow(-least))))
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
    /// αe + βn = 1, so that s^α φ^β is a local equation of the line.
    alpha: i64,
    beta: i64,
}

/// The leading terms of the coefficients of a polynomial in the key.
pub struct Terms<'a> {
    line: &'a Valuation,
    /// (j, i, c) for c·sⁱφʲ.
    terms: Vec<(i64, i64, Fq)>,
}

impl Terms<'_> {
    fn weight(&self, j: i64, i: i64) -> i64 {
        self.line.slope.e * i + self.line.slope.n * j
    }

    /// The order along the line, or `None` for zero.
    pub fn order(&self) -> Option<i64> {
        self.terms.iter().map(|(j, i, _)| self.weight(*j, *i)).min()
    }

    /// The part of this order, as a function on the line, divided by t^`offset`.
    pub fn residual(&self, order: i64, offset: i64) -> FqPoly {
        let k = self.line.field();
        let mut coefficients = Vec::new();
        for (j, i, c) in self.terms.iter().filter(|(j, i, _)| self.weight(*j, *i) == order) {
            coefficients.resize((self.line.alpha * j - self.line.beta * i - offset) as usize, k.integer(0));
            coefficients.push(c.clone());
        }
        FqPoly::new(k, &coefficients)
    }
}

impl Valuation {
    /// The fibre of the standard model: Gauss's valuation.
    pub fn gauss(level: Arc<Level>) -> Self {
        Self::new(level, Arc::new(Poly::x()), Slope { e: 1, n: 0 })
    }

    fn new(level: Arc<Level>, key: Arc<Poly>, slope: Slope) -> Self {
        let beta = (0..slope.e).find(|beta| (beta * slope.n - 1) % slope.e == 0).expect("e and n are coprime");
        Self { level, key, slope, alpha: (1 - beta * slope.n) / slope.e, beta }
    }

    /// The line with another slope above the same point.
    pub fn with_slope(&self, slope: Slope) -> Self {
        Self::new(self.level.clone(), self.key.clone(), slope)
    }

    /// The field of constants of the line.
    pub fn field(&self) -> &FiniteField {
        self.level.field()
    }

    pub fn expand(&self, poly: &Poly) -> Terms<'_> {
        let leading = |(a, j): (&Poly, i64)| self.level.leading(a).map(|(i, c)| (j, i, c));
        Terms { line: self, terms: poly.expansion(&self.key).iter().zip(0..).filter_map(leading).collect() }
    }

    /// A power of t that divides the part of this order of every polynomial, and twice which does
    /// so for twice the order.
    pub fn offset(&self, order: i64) -> i64 {
        (-self.beta * order).div_euclid(self.slope.e)
    }

    /// A polynomial whose part of this order is t^`offset` times `residual`.
    pub fn lift(&self, order: i64, offset: i64, residual: &FqPoly) -> Poly {
        let terms = residual.coefficients().into_iter().zip(offset..).filter(|(c, _)| !c.is_zero());
        terms.fold(Poly::default(), |sum, (c, l)| {
            let j = usize::try_from(self.beta * order + self.slope.e * l).expect("a polynomial has no pole at the key");
            &sum + &(&self.level.lift(self.alpha * order - self.slope.n * l, &c) * &self.key.pow(j))
        })
    }

    /// This same line, written with a key through its smooth point ψ(t) = 0.
    pub fn centred_at(&self, psi: &FqPoly) -> Self {
        let (Slope { e, n }, degree) = (self.slope, psi.degree() as i64);
        let key = self.lift(e * n * degree, (self.alpha * e - 1) * degree, psi);
        let level = if e * degree == 1 {
            self.level.clone()
        } else {
            Arc::new(Level::Above(self.clone(), Extension::new(psi)))
        };
        Self::new(level, Arc::new(key), Slope { e: 1, n: e * n * degree })
    }
}
