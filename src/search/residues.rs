//! The forms modulo a small odd prime p that can come from a rational divisor on Y² = F.
//!
//! Call a closed point of the line over F_p *inert* if F is a non-square there. A point of the curve
//! above it has a residue field of even degree over its own. So the form of a divisor has each inert
//! point to an even power. This holds at bad primes too, as long as F is integral.

use rug::Integer;

use crate::{
    jacobian::PrimeField,
    rings::{Coefficients, Polynomials, Ring},
};

/// F modulo p.
#[derive(Clone)]
pub struct Residues {
    pub field: PrimeField,
    branch: Coefficients<PrimeField>,
    pub is_inert_at_infinity: bool,
    is_non_square: Vec<bool>,
    /// The x in F_p where F is a non-square.
    inert: Vec<u32>,
}

impl Residues {
    /// F is a binary form.
    pub fn new(branch: &[Integer], p: u64) -> Self {
        let field = PrimeField::new(p as u32);
        let mut is_non_square = vec![true; p as usize];
        for x in 0..p {
            is_non_square[(x * x % p) as usize] = false;
        }
        let branch: Coefficients<PrimeField> = branch.iter().map(|c| field.integer(c)).collect();
        let is_inert_at_infinity = is_non_square[branch[branch.len() - 1] as usize];
        let inert = (0..field.p()).filter(|x| is_non_square[field.value(&branch, x) as usize]).collect();
        Self { branch: field.trimmed(branch), field, is_inert_at_infinity, is_non_square, inert }
    }

    /// Whether the norm of F from the roots of a monic u is a non-square. For an irreducible u, that
    /// means that u is inert. For any u, it means that some inert point has an odd power.
    pub fn has_non_square_norm(&self, u: &[u32]) -> bool {
        self.is_non_square[self.field.norm(&self.branch, u).expect("a field has no zero divisors") as usize]
    }

    /// A test that needs no table, and rules out half of all forms.
    pub fn has_square_norm(&self, form: &[u32]) -> bool {
        let k = &self.field;
        k.monic(&k.trimmed(form.into())).is_none_or(|monic| !self.has_non_square_norm(&monic))
    }

    /// A slower test. On a curve with more automorphisms, whole families of forms have square norms.
    pub fn has_simple_inert_root(&self, form: &[u32]) -> bool {
        let k = &self.field;
        self.inert.iter().any(|x| k.value(form, x) == 0 && k.value(&k.derivative(form), x) != 0)
    }

    pub fn has_root(&self, form: &[u32]) -> bool {
        form.last() == Some(&0) || (0..self.field.p()).any(|x| self.field.value(form, &x) == 0)
    }

    /// About what share of the forms of this degree have every inert point to an even power.
    pub fn density(&self, degree: usize) -> f64 {
        // They are counted by Z(T)·Π 1/(1 + Tᵉ) over the inert points, where Z counts all forms. Of the
        // points of degree e ≥ 2, about half are inert.
        let p = f64::from(self.field.p());
        let all = |d: usize| (p.powi(d as i32 + 1) - 1.0) / (p - 1.0);
        let mut counts: Vec<f64> = (0..=degree).map(all).collect();
        for e in 1..=degree {
            let inert = match e {
                1 => (self.inert.len() + usize::from(self.is_inert_at_infinity)) as f64,
                _ => (p.powi(e as i32) - p) / (2 * e) as f64,
            };
            // Multiply by (1 + Tᵉ)^(−inert).
            for d in (e..=degree).rev() {
                let mut binomial = 1.0;
                for j in 1..=d / e {
                    binomial *= -(inert + (j - 1) as f64) / j as f64;
                    counts[d] += binomial * counts[d - j * e];
                }
            }
        }
        (counts[degree] / all(degree)).clamp(0.05, 1.0)
    }
}
