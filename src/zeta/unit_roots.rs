//! Congruences for L(T) modulo powers of p, over a field of q = pⁿ elements with n ≥ 2.
//!
//! The eigenvalues of Frobenius that are p-adic units are as many as the p-rank. In genus 1 and 2 the others are
//! divisible by √q, so L(T) ≡ Π (1 − uT) modulo p^⌈n/2⌉, over the units u. Those come from the g × g matrices Wₛ,
//! whose entry (j, i) is the coefficient of w at j·pˢ − i, for j and i from 1 to g. `docs/zeta.md` has the proofs.

use super::{
    cost::{precision_if_ordinary, precision_in_rank_one},
    equation::Equation,
    expansion::{expansion, working_precision},
    weil::{Congruences, Residue},
};
use crate::{
    Error, Result,
    monitor::Monitor,
    rings::{Field, GaloisRing, Lift},
};

/// A square matrix of size 1 or 2.
type Matrix = Vec<Vec<Lift>>;

/// The curve has two rational points above x = 0, and `m` is the polynomial that defines its field.
pub fn congruences<F: Field>(curve: &Equation<F>, m: &[u64], monitor: &Monitor) -> Result<Congruences> {
    let size = curve.k.size();
    let power_of_p = |exponent: u32| i128::from(size.p).pow(exponent);
    let multiple_of = |exponent: u32| Residue { value: 0, modulus: power_of_p(exponent) };
    let half_of_n = size.n.div_ceil(2);

    // W₁ is the Hasse–Witt matrix, up to a change of basis, and gives L(T) modulo p.
    let modulo_p = Matrices::new(curve, m, 1, monitor)?.congruences();
    let p_rank = if modulo_p.c2.value != 0 {
        2
    } else if modulo_p.c1.value != 0 {
        1
    } else {
        0
    };

    if p_rank == 0 {
        Ok(Congruences { c1: multiple_of(half_of_n), c2: multiple_of(size.n) })
    } else if p_rank == curve.genus {
        match precision_if_ordinary(curve.genus, size) {
            0 | 1 => Ok(modulo_p),
            s => Ok(Matrices::new(curve, m, s, monitor)?.congruences()),
        }
    } else {
        let c1 = match precision_in_rank_one(size) {
            1 => modulo_p.c1,
            t => {
                let unit = Matrices::new(curve, m, 2 * t + 1, monitor)?.only_unit_root()?;
                Residue { value: -i128::from(unit[0]), modulus: power_of_p(t) }
            }
        };
        Ok(Congruences { c1, c2: multiple_of(half_of_n) })
    }
}

/// Wₛ₋₁ and Wₛ, which are right modulo pˢ.
struct Matrices {
    ring: GaloisRing,
    s: u32,
    previous: Matrix,
    last: Matrix,
}

impl Matrices {
    fn new<F: Field>(curve: &Equation<F>, m: &[u64], s: u32, monitor: &Monitor) -> Result<Self> {
        let ring = GaloisRing::new(curve.k.size(), m, working_precision(s));
        let g = curve.genus;
        let p = ring.size.p as usize;
        let w = expansion(curve, &ring, g * p.pow(s), monitor)?;

        let matrix = |power_of_p: usize| -> Matrix {
            let entry = |j: usize, i: usize| match (j * power_of_p).checked_sub(i) {
                Some(index) => w[index].clone(),
                None => ring.constant(0),
            };
            (1..=g).map(|j| (1..=g).map(|i| entry(j, i)).collect()).collect()
        };
        Ok(Self { s, previous: matrix(p.pow(s - 1)), last: matrix(p.pow(s)), ring })
    }

    /// L(T) ≡ det(1 − Π·T) modulo pˢ, if s = 1, or if the curve is ordinary and s ≤ n.
    fn congruences(&self) -> Congruences {
        let ring = &self.ring;
        let frobenius = frobenius(ring, &self.previous, &self.last);
        let modulus = i128::from(ring.size.p).pow(self.s);
        let residue = |value: i128| Residue { value: value.rem_euclid(modulus), modulus };

        // Modulo pˢ the trace and the determinant lie in Z_p, so they are their constant terms.
        let trace: i128 = (0..frobenius.len()).map(|i| i128::from(frobenius[i][i][0])).sum();
        let c2 = if frobenius.len() == 2 { determinant(ring, &frobenius)[0] } else { 0 };
        Congruences { c1: residue(-trace), c2: residue(c2.into()) }
    }

    /// In genus 2 and p-rank 1, with s = 2t + 1: the unit eigenvalue modulo pᵗ, from any unit entry of Wₛ₋₁.
    fn only_unit_root(&self) -> Result<Lift> {
        for (previous, last) in self.previous.iter().flatten().zip(self.last.iter().flatten()) {
            if self.ring.is_unit(previous) {
                let frobenius = frobenius(&self.ring, &vec![vec![previous.clone()]], &vec![vec![last.clone()]]);
                return Ok(frobenius[0][0].clone());
            }
        }
        Err(Error::internal("the Cartier operator is nilpotent on a curve of p-rank 1"))
    }
}

/// Π = σⁿ⁻¹(U) ⋯ σ(U)·U, where U = σ(previous)⁻¹·last.
fn frobenius(ring: &GaloisRing, previous: &Matrix, last: &Matrix) -> Matrix {
    let u = product(ring, &inverse(ring, &conjugate(ring, previous)), last);
    let mut pi = u.clone();
    for _ in 1..ring.size.n {
        pi = product(ring, &conjugate(ring, &pi), &u);
    }
    pi
}

fn conjugate(ring: &GaloisRing, a: &Matrix) -> Matrix {
    a.iter().map(|row| row.iter().map(|entry| ring.conjugate(entry)).collect()).collect()
}

fn product(ring: &GaloisRing, a: &Matrix, b: &Matrix) -> Matrix {
    let mut product = a.clone();
    for (j, row) in a.iter().enumerate() {
        for i in 0..row.len() {
            let column = b.iter().map(|row_of_b| &row_of_b[i]);
            product[j][i] = ring.dot(row.iter().zip(column));
        }
    }
    product
}

/// For size 2.
fn determinant(ring: &GaloisRing, a: &Matrix) -> Lift {
    ring.sub(&ring.mul(&a[0][0], &a[1][1]), &ring.mul(&a[0][1], &a[1][0]))
}

fn inverse(ring: &GaloisRing, a: &Matrix) -> Matrix {
    if a.len() == 1 {
        return vec![vec![ring.inverse(&a[0][0])]];
    }
    let plus = ring.inverse(&determinant(ring, a));
    let minus = ring.sub(&ring.constant(0), &plus);
    vec![
        vec![ring.mul(&plus, &a[1][1]), ring.mul(&minus, &a[0][1])],
        vec![ring.mul(&minus, &a[1][0]), ring.mul(&plus, &a[0][0])],
    ]
}
