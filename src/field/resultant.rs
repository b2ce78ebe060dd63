//! Resultants in K[x].
//!
//! Write P(a, b) for the product of b over the roots of a monic a. It depends only on b modulo a, and
//! P(a, b) = (−1)^(deg a · deg b) · lc(b)^(deg a) · P(b/lc(b), a). So Euclid's algorithm computes it.

use super::{element::Element, poly::Poly};

impl Poly {
    /// The product of `other` over the roots of this non-zero polynomial.
    pub fn product_over_roots(&self, other: &Self) -> Element {
        let mut a = self.monic();
        if a.degree() > 1
            && let Some(a) = a.over_q()
            && let Some(b) = other.over_q()
        {
            return a.resultant(&b).into();
        }
        let mut b = other.clone();
        let mut product = Element::from(1);
        while a.degree() > 0 {
            // A zero remainder has the leading coefficient 0, and ends the loop with the product 0.
            let remainder = b.remainder(&a);
            product = &product * &remainder.leading().pow(a.degree() as u32);
            if a.degree() * remainder.degree() % 2 == 1 {
                product = -&product;
            }
            b = a;
            a = remainder.monic();
        }
        product
    }

    /// The resultant of the two as binary forms of degrees `m` and `n`, up to sign.
    pub fn form_resultant(&self, m: usize, other: &Self, n: usize) -> Element {
        if !self.is_zero() && self.degree() == m {
            &self.leading().pow(n as u32) * &self.product_over_roots(other)
        } else if !other.is_zero() && other.degree() == n {
            other.form_resultant(n, self, m)
        } else {
            // Both forms vanish at infinity.
            0.into()
        }
    }
}
