//! Lattices spanned by the rows of an integer matrix: Hermite and Smith forms, inverses, and LLL.
//!
//! The Hermite basis is in echelon form, with positive pivots and the entries above each reduced modulo it.
//! It is unique, and so are the invariant factors.

use std::ptr;

use flint_sys::{fmpz_lll::*, fmpz_mat::*};
use rug::Integer;

use super::{
    flint_matrix::Matrix,
    modular::echelon_form,
    rows::{Rows, reduce_rows, scalar},
};
use crate::arith::{fmpz::Fmpz, library::initialised};

/// A prime that fits a word. Rows that are independent modulo it are independent.
const MERSENNE_PRIME: u64 = (1 << 61) - 1;

/// The Hermite basis of the lattice that the rows span.
pub fn hermite_form(rows: &[Vec<Integer>]) -> Rows {
    let a = Matrix::new(rows);
    let mut hermite = a.blank_copy();
    if !a.is_empty() {
        unsafe { fmpz_mat_hnf(&mut hermite.0, &a.0) };
    }
    hermite.nonzero_rows()
}

/// The Hermite basis of the lattice spanned by the rows and by `modulus` times the unit vectors.
pub fn hermite_form_mod(rows: &[Vec<Integer>], width: usize, modulus: &Integer) -> Rows {
    assert!(*modulus > 0);
    // FLINT requires full rank, and a multiple of the largest invariant factor. The added rows ensure both.
    let mut generators = reduce_rows(rows, modulus);
    generators.extend(scalar(width, modulus));
    let mut a = Matrix::new(&generators);
    if !a.is_empty() {
        unsafe { fmpz_mat_hnf_modular_eldiv(&mut a.0, &Fmpz::new(modulus).0) };
    }
    a.nonzero_rows()
}

/// The non-zero invariant factors, each dividing the next.
pub fn smith_invariants(rows: &[Vec<Integer>]) -> Vec<Integer> {
    let a = Matrix::new(rows);
    let mut smith = a.blank_copy();
    if !a.is_empty() {
        unsafe { fmpz_mat_snf(&mut smith.0, &a.0) };
    }
    smith.nonzero_rows().into_iter().flatten().filter(|n| *n != 0).collect()
}

/// The inverse of an invertible square matrix, as a numerator and the least positive denominator.
pub fn inverse(rows: &[Vec<Integer>]) -> Option<(Rows, Integer)> {
    let a = Matrix::new(rows);
    let mut numerator = a.blank_copy();
    let mut denominator = Fmpz::zero();
    let is_invertible = a.is_square() && unsafe { fmpz_mat_inv(&mut numerator.0, &mut denominator.0, &a.0) != 0 };
    if !is_invertible {
        return None;
    }

    // FLINT's denominator need be neither least nor positive.
    let mut numerator = numerator.nonzero_rows();
    let denominator = denominator.get();
    let mut common = denominator.clone();
    for n in numerator.iter().flatten() {
        common.gcd_mut(n);
    }
    if denominator < 0 {
        common = -common;
    }
    for n in numerator.iter_mut().flatten() {
        n.div_exact_mut(&common);
    }
    Some((numerator, denominator.div_exact(&common)))
}

/// An LLL-reduced basis of the lattice that the rows span.
pub fn lll(rows: &[Vec<Integer>]) -> Rows {
    // FLINT's manual speaks only of a basis.
    let is_basis = echelon_form(rows, &MERSENNE_PRIME.into()).len() == rows.len();
    let mut basis = if is_basis { Matrix::new(rows) } else { Matrix::new(&hermite_form(rows)) };
    if !basis.is_empty() {
        let parameters = initialised(|raw| unsafe { fmpz_lll_context_init_default(raw) });
        unsafe { fmpz_lll(&mut basis.0, ptr::null_mut(), &parameters) };
    }
    basis.nonzero_rows()
}

/// A cyclic factor of a finite abelian group.
pub struct CyclicFactor {
    pub order: Integer,
    /// Its generator, in terms of those of the group.
    pub combination: Vec<Integer>,
}

/// The factors above 1 of Zⁿ modulo the rows of an invertible matrix, each order dividing the next.
pub fn cyclic_factors(relations: &[Vec<Integer>]) -> Vec<CyclicFactor> {
    let a = Matrix::new(relations);
    assert!(a.is_square() && !a.is_empty());
    let mut smith = a.blank_copy();
    let mut right = a.blank_copy();
    unsafe { fmpz_mat_snf_transform(&mut smith.0, ptr::null_mut(), &mut right.0, &a.0) };

    // S = U·A·V, so the rows of S·V⁻¹ are relations.
    let (combinations, _) = inverse(&right.nonzero_rows()).expect("V is unimodular");
    let orders = smith.nonzero_rows().into_iter().flatten().filter(|n| *n != 0);
    let factors = orders.zip(combinations).map(|(order, combination)| CyclicFactor { order, combination });
    factors.filter(|factor| factor.order > 1).collect()
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    fn matrix(rows: &[&[i32]]) -> Rows {
        rows.iter().map(|row| row.iter().map(|n| Integer::from(*n)).collect()).collect()
    }

    /// FLINT has separate code for a modulus that fits a word.
    #[test]
    fn the_modular_hermite_form_is_the_plain_one() {
        let mut rng = fastrand::Rng::with_seed(25);
        for largest_exponent in [1, 3, 60] {
            let smooth = |rng: &mut fastrand::Rng| -> Integer {
                [2, 3, 5].map(|p| Integer::from(p).pow(rng.u32(0..=largest_exponent))).into_iter().product()
            };
            for _ in 0..1000 {
                let (height, width) = (rng.usize(0..7), rng.usize(1..6));
                let modulus = smooth(&mut rng);
                let rows: Rows =
                    (0..height).map(|_| (0..width).map(|_| smooth(&mut rng) * rng.i32(-2..3)).collect()).collect();
                let plain = hermite_form(&[rows.clone(), scalar(width, &modulus)].concat());
                assert_eq!(hermite_form_mod(&rows, width, &modulus), plain, "{rows:?} modulo {modulus}");
            }
        }
    }

    #[test]
    fn invariant_factors_of_every_shape_divide_each_other() {
        assert_eq!(smith_invariants(&matrix(&[&[0, 0, 0], &[0, -4, 0], &[0, 0, 6]])), [2, 12]);
        assert_eq!(smith_invariants(&matrix(&[&[-6, 3, 3], &[3, -6, 3], &[3, 3, -6]])), [3, 9]);
        assert_eq!(smith_invariants(&matrix(&[&[0, 4, 6]])), [2]);
        assert_eq!(smith_invariants(&matrix(&[&[0], &[-4], &[6]])), [2]);
        assert!(smith_invariants(&matrix(&[&[0, 0]])).is_empty() && smith_invariants(&[]).is_empty());
    }

    #[test]
    fn an_inverse_has_the_least_positive_denominator() {
        assert_eq!(inverse(&matrix(&[&[0, 2], &[2, 0]])), Some((matrix(&[&[0, 1], &[1, 0]]), 2.into())));
        assert_eq!(inverse(&matrix(&[&[-3]])), Some((matrix(&[&[-1]]), 3.into())));
        assert_eq!(inverse(&matrix(&[&[1, 2], &[2, 4]])), None);
        assert_eq!(inverse(&matrix(&[&[1, 2]])), None);
    }

    #[test]
    fn lll_takes_dependent_rows_and_rows_past_the_range_of_floats() {
        let dependent = matrix(&[&[2, 4], &[0, 0], &[3, 6]]);
        assert_eq!(lll(&dependent), matrix(&[&[1, 2]]));

        let huge = Integer::from(3).pow(5000);
        let rows = vec![vec![1.into(), 0.into(), huge.clone() * 5], vec![0.into(), 1.into(), huge * 7]];
        let reduced = lll(&rows);
        assert_eq!(hermite_form(&reduced), hermite_form(&rows));
        assert_eq!(reduced[0].iter().map(|n| n.clone().abs()).collect::<Vec<_>>(), [7, 5, 0]);
    }
}
