//! The residue map O → O/𝔭 = F_p[γ], and a section of it. Both are linear over F_p.

use rug::Integer;

use super::decomposition::PrimeIdeal;
use crate::arith::{
    FiniteField, Fq,
    zmatrix::{self, Rows},
};

#[derive(Clone)]
pub(super) struct Reduction {
    field: FiniteField,
    /// Row i is the residue of the basis element ωᵢ of the order, in powers of γ.
    residues: Rows,
    /// Row i is a lift of γⁱ.
    lifts: Rows,
}

impl Reduction {
    pub fn new(ideal: &PrimeIdeal, p: &Integer) -> Self {
        let f = ideal.powers.len();
        let field = if f == 1 { FiniteField::prime(p) } else { FiniteField::new(p, &ideal.minimal_polynomial) };
        // The powers of γ and the basis of 𝔭 make a basis of O/pO. In it, the first f coordinates are the residue.
        let adapted_basis = [ideal.powers.clone(), ideal.basis.clone()].concat();
        let mut residues = zmatrix::inverse_mod(&adapted_basis, p);
        for row in &mut residues {
            row.truncate(f);
        }
        Self { field, residues, lifts: ideal.powers.clone() }
    }

    pub fn field(&self) -> &FiniteField {
        &self.field
    }

    pub fn residue(&self, vector: &[Integer]) -> Fq {
        self.field.element(&zmatrix::apply(vector, &self.residues))
    }

    pub fn lift(&self, residue: &Fq) -> Vec<Integer> {
        zmatrix::apply(&residue.coordinates(), &self.lifts)
    }
}
