//! Integers whose prime factors include the primes at which a height may need a regular model.
//!
//! They are two of the witnesses of `docs/checker.md`.

use rug::Integer;

use super::{cover::Cover, inversion::small_integers, mumford::Mumford};
use crate::{arith::odd_gcd, field::Element};

impl Cover {
    /// A multiple of the square witness that is quick to find. So it is divisible by each odd prime where F is
    /// integral and a constant times a square.
    pub fn square_witness(&self) -> Integer {
        odd_gcd(self.in_several_coordinates().map(|cover| odd_gcd(cover.obstructions_at_infinity())))
    }

    /// The numbers whose gcd is the square witness. Each is computed on demand.
    pub fn square_obstructions(&self) -> impl Iterator<Item = Integer> {
        self.in_several_coordinates().flat_map(Self::obstructions_at_infinity)
    }

    /// A prime that divides the leading coefficient divides the obstructions of that coordinate for
    /// no good reason. Other coordinates have other leading coefficients.
    fn in_several_coordinates(&self) -> impl Iterator<Item = Self> {
        let inverted = small_integers().take(self.genus + 3).map(|t| self.inverted_at(&t.into()));
        [self.clone()].into_iter().chain(inverted)
    }

    /// The obstructions from the expansion of √F at infinity alone.
    fn obstructions_at_infinity(self) -> impl Iterator<Item = Integer> {
        let field = self.field.clone();
        let elements: Box<dyn Iterator<Item = Element>> = if self.has_odd_degree() {
            // A square has even degree, so the leading coefficient must vanish.
            Box::new([self.branch.leading()].into_iter())
        } else {
            // The root of a square is a polynomial of degree g + 1, so its later terms must vanish.
            let polynomial_part = self.genus + 1;
            Box::new(RootExpansion::new(self).skip(polynomial_part))
        };
        elements.map(move |x| field.norm(&x).into_numer_denom().0)
    }

    /// A number divisible by each prime where Z[θ] may not be maximal and a divisor is not integral.
    pub fn doubtful_order(&self, divisors: &[Mumford]) -> Integer {
        let order_discriminant = self.field.order_discriminant();
        let mut witness = Integer::from(1);
        for divisor in divisors {
            let denominator = divisor.u.denominator() * divisor.v.denominator();
            witness.lcm_mut(&denominator.gcd(&order_discriminant));
        }
        witness
    }
}

/// The numbers 2r₁, 2r₂, …, 2rₙ, where n = 2g + 2, c is the leading coefficient of F, and
/// √(F/(c·xⁿ)) = Σ rₖ/(c·x)ᵏ. Each is computed on demand, since a gcd is usually 1 after a few.
struct RootExpansion {
    cover: Cover,
    /// r₀ = 1, r₁, …, so far.
    r: Vec<Element>,
}

impl RootExpansion {
    fn new(cover: Cover) -> Self {
        Self { cover, r: vec![1.into()] }
    }
}

impl Iterator for RootExpansion {
    type Item = Element;

    fn next(&mut self) -> Option<Element> {
        let branch = &self.cover.branch;
        let n = self.cover.form_degree();
        let k = self.r.len();
        if k > n {
            return None;
        }
        // 2rₖ = Fₙ₋ₖ·c^(k−1) − Σ rᵢ·rₖ₋ᵢ, over 0 < i < k
        let mut twice = &branch.coefficient(n - k) * &branch.leading().pow(k as u32 - 1);
        for i in 1..k {
            twice = &twice - &(&self.r[i] * &self.r[k - i]);
        }
        self.r.push(&twice * &Element::from((1, 2)));
        Some(twice)
    }
}
