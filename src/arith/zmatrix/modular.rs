//! Linear algebra over F_p. FLINT assumes that p is prime, so the caller has proved it.
//!
//! A subspace is always given by its reduced echelon basis, which is unique. So no result depends on
//! FLINT's choices.

use flint_sys::fmpz_mod_mat::{fmpz_mod_mat_inv, fmpz_mod_mat_nullspace, fmpz_mod_mat_rref};
use rug::Integer;

use super::{
    flint_matrix::Matrix,
    rows::{Rows, identity, reduce_rows},
};
use crate::arith::modulus::Modulus;

/// The reduced echelon basis of the row space modulo the prime `p`.
pub fn echelon_form(rows: &[Vec<Integer>], p: &Integer) -> Rows {
    let a = Matrix::new(&reduce_rows(rows, p));
    let mut echelon = a.blank_copy();
    if !a.is_empty() {
        unsafe { fmpz_mod_mat_rref(&mut echelon.0, &a.0, &Modulus::new(p).0) };
    }
    echelon.nonzero_rows()
}

/// The reduced echelon basis of the row vectors v with vA = 0 modulo the prime `p`.
pub fn left_kernel(rows: &[Vec<Integer>], p: &Integer) -> Rows {
    let a = Matrix::new(&reduce_rows(rows, p));
    if a.is_empty() {
        return identity(rows.len());
    }
    // FLINT's manual describes this function only for a modulus of one word: it puts some basis of the right
    // kernel into the first columns of a square matrix, and leaves zeros in the others.
    let modulus = Modulus::new(p);
    let mut columns = Matrix::zero(a.0.r, a.0.r);
    let dimension = unsafe { fmpz_mod_mat_nullspace(&mut columns.0, &a.transposed().0, &modulus.0) };
    let mut kernel = columns.blank_copy();
    let rank = unsafe { fmpz_mod_mat_rref(&mut kernel.0, &columns.transposed().0, &modulus.0) };
    assert_eq!(rank, dimension, "the columns are no basis of the kernel");
    kernel.nonzero_rows()
}

/// The inverse modulo the prime `p` of a square matrix that is invertible there.
pub fn inverse_mod(rows: &[Vec<Integer>], p: &Integer) -> Rows {
    let a = Matrix::new(&reduce_rows(rows, p));
    assert!(a.is_square(), "not square");
    let mut inverse = a.blank_copy();
    let is_invertible = a.is_empty() || unsafe { fmpz_mod_mat_inv(&mut inverse.0, &a.0, &Modulus::new(p).0) != 0 };
    assert!(is_invertible, "not invertible");
    inverse.nonzero_rows()
}

#[cfg(test)]
mod tests {
    use super::{
        super::rows::{apply, reduce},
        *,
    };

    #[test]
    fn kernels_and_inverses_are_right_for_every_shape() {
        let mut rng = fastrand::Rng::with_seed(24);
        for p in [Integer::from(2), Integer::from(5), (Integer::from(1) << 89) - 1] {
            for _ in 0..300 {
                let (height, width) = (rng.usize(0..6), rng.usize(0..6));
                let a: Rows = (0..height).map(|_| (0..width).map(|_| rng.i32(-2..3).into()).collect()).collect();
                let kernel = left_kernel(&a, &p);
                assert_eq!(kernel.len() + echelon_form(&a, &p).len(), height);
                assert_eq!(kernel, echelon_form(&kernel, &p));
                assert!(kernel.iter().flat_map(|v| reduce(apply(v, &a), &p)).all(|n| n == 0));
                if height == width && kernel.is_empty() {
                    let product: Rows = inverse_mod(&a, &p).iter().map(|row| apply(row, &a)).collect();
                    assert_eq!(reduce_rows(&product, &p), identity(height));
                }
            }
        }
    }
}
