//! The curve as a double cover Y² = F(x) of the line.
//!
//! F is a binary form of degree 2g + 2. If its degree in x is 2g + 1, infinity is a branch point.
//! Otherwise two points lie above it, where Y/x^(g+1) is a square root of the leading coefficient.

use crate::field::{Element, Field, Poly};

/// Y² = F, with F squarefree of degree 2g + 1 or 2g + 2.
#[derive(Clone, PartialEq)]
pub struct Cover {
    pub field: Field,
    /// F, whose roots are the branch points.
    pub branch: Poly,
    pub genus: usize,
}

impl Cover {
    /// The degree 2g + 2 of F as a binary form.
    pub fn form_degree(&self) -> usize {
        2 * self.genus + 2
    }

    /// Whether infinity is a branch point.
    pub fn has_odd_degree(&self) -> bool {
        self.branch.degree() < self.form_degree()
    }

    /// The value of (Y/x^(g+1))² at infinity. It is 0 in odd degree.
    pub fn value_at_infinity(&self) -> Element {
        self.branch.coefficient(self.form_degree())
    }

    /// The discriminant of F as a binary form, up to sign.
    pub fn discriminant(&self) -> Element {
        // With c the leading coefficient and n = 2g + 2, it is c^(n−2) ∏ F′(α) over the n roots α,
        // or c^(n−1) ∏ F′(α) over the n − 1 finite ones.
        let n = self.form_degree();
        let exponent = if self.has_odd_degree() { n - 1 } else { n - 2 };
        let leading_power = self.branch.leading().pow(exponent as u32);
        let root_product = self.branch.product_over_roots(&self.branch.derivative());
        &leading_power * &root_product
    }
}
