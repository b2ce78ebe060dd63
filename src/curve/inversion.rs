//! The change of coordinates x′ = 1/(x − t), Y′ = Y·x′^(g+1).
//!
//! It sends the points above x = t to infinity, and those at infinity to x′ = 0.

use super::{cover::Cover, mumford::Mumford};
use crate::field::{Element, Poly};

/// 0, 1, −1, 2, −2, …: the order in which values of t are tried.
pub fn small_integers() -> impl Iterator<Item = i64> {
    (1..).map(|k| if k % 2 == 0 { k / 2 } else { -(k / 2) })
}

impl Cover {
    /// The same curve in the new coordinates.
    pub fn inverted_at(&self, t: &Element) -> Self {
        // F′(x′) = x′^(2g+2)·F(t + 1/x′)
        let branch = self.branch.shifted(t).reversed(self.form_degree());
        Self { field: self.field.clone(), branch, genus: self.genus }
    }

    /// A divisor in the new coordinates, less its points above x = t.
    pub fn invert_divisor(&self, divisor: &Mumford, t: &Element) -> Mumford {
        let u = divisor.u.shifted(t).reversed(divisor.degree()).monic();

        // Y′ = x′^(g+1)·v(t + 1/x′). If deg v > g + 1, that has a power of x′ for its denominator.
        let excess = divisor.v.degree().saturating_sub(self.genus + 1);
        let numerator = divisor.v.shifted(t).reversed(self.genus + 1 + excess);
        let denominator = Poly::x().pow(excess);
        let inverse = denominator.inverse_mod(&u).expect("u is reversed from a monic polynomial, so u(0) is not 0");
        Mumford::new(u, &(&numerator * &inverse))
    }
}

impl Mumford {
    /// The point at infinity where Y/x^(g+1) has this value, in the new coordinates: (0, value).
    pub fn inverted_infinity(value: &Element) -> Self {
        Self::new(Poly::x(), &Poly::constant(value.clone()))
    }
}
