//! The curve as a double cover Y² = F(x) of the line.

use rug::Integer;

use super::{Mumford, half, small_integers};
use crate::arith::odd_gcd;
use crate::field::{Element, Field, Poly};

/// Y² = F, with F squarefree of degree 2g + 1 or 2g + 2.
#[derive(Clone, PartialEq)]
pub struct Cover {
    pub field: Field,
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

    /// The discriminant of F as a binary form, up to sign.
    pub fn discriminant(&self) -> Element {
        let f = &self.branch;
        let exponent = self.form_degree() - if self.has_odd_degree() { 1 } else { 2 };
        &f.leading().pow(exponent as u32) * &f.product_over_roots(&f.derivative())
    }

    /// The same curve in the coordinates x′ = 1/(x − t), Y′ = Y x′^(g+1).
    pub fn inverted_at(&self, t: &Element) -> Self {
        Self { branch: self.branch.shifted(t).reversed(self.form_degree()), ..self.clone() }
    }

    /// A divisor in the coordinates of [`Self::inverted_at`], less its points above x = t.
    pub fn invert_divisor(&self, divisor: &Mumford, t: &Element) -> Mumford {
        let u = divisor.u.shifted(t).reversed(divisor.degree()).monic();
        let weight = divisor.v.degree().max(self.genus + 1);
        let excess =
            Poly::x().pow(weight - self.genus - 1).inverse_mod(&u).expect("u is reversed from a monic polynomial");
        Mumford::new(u, &(&divisor.v.shifted(t).reversed(weight) * &excess))
    }

    /// Numbers that vanish modulo every odd prime where F is integral and a constant times a
    /// square: the coefficients, beyond degree g + 1, of its square root at infinity, cleared of
    /// the leading coefficient. In odd degree, the leading coefficient alone.
    fn square_obstructions(&self) -> Box<dyn Iterator<Item = Element> + '_> {
        let (n, lead) = (self.form_degree(), self.branch.leading());
        if self.has_odd_degree() {
            return Box::new([lead].into_iter());
        }
        let mut root: Vec<Element> = vec![1.into()];
        let coefficients = (1..=n).map(move |k| {
            let target = &self.branch.coefficient(n - k) * &lead.pow(k as u32 - 1);
            let twice = (1..k).fold(target, |rest, i| &rest - &(&root[i] * &root[k - i]));
            root.push(&twice * &half());
            twice
        });
        Box::new(coefficients.skip(self.genus + 1))
    }

    /// A number divisible by each odd prime where F is integral and a constant times a square.
    pub fn square_witness(&self) -> Integer {
        let moved = small_integers().take(self.genus + 3).map(|t| self.inverted_at(&t.into()));
        let witness =
            |cover: Self| odd_gcd(cover.square_obstructions().map(|x| self.field.norm(&x).into_numer_denom().0));
        odd_gcd([self.clone()].into_iter().chain(moved).map(witness))
    }

    /// A number divisible by each prime where Z[θ] may not be maximal and a divisor is not integral.
    pub fn doubtful_order(&self, divisors: &[Mumford]) -> Integer {
        let index = self.field.order_discriminant();
        divisors.iter().fold(Integer::from(1), |lcm, d| lcm.lcm(&(d.u.denominator() * d.v.denominator()).gcd(&index)))
    }
}
