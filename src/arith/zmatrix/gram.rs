//! Lattices that are given by a positive definite Gram matrix.

use flint_sys::{fmpz_lll::*, fmpz_mat::*};
use rug::Integer;

use super::{
    flint_matrix::Matrix,
    rows::{Rows, apply, identity},
};
use crate::{
    Error, Result,
    arith::{fmpz::Fmpz, library::initialised, matrix::transpose, thread_caches::free_caches_at_exit},
};

/// The usual parameters of LLL.
const DELTA: f64 = 0.99;
const ETA: f64 = 0.51;

/// The Gram matrix B·G·Bᵀ of the rows of B.
pub fn transform_gram(basis: &[Vec<Integer>], gram: &[Vec<Integer>]) -> Rows {
    let columns = transpose(basis);
    basis.iter().map(|row| apply(&apply(row, gram), &columns)).collect()
}

/// A unimodular matrix whose rows are an LLL-reduced basis for this Gram matrix.
pub fn reduce_gram(gram: &[Vec<Integer>]) -> Result<Rows> {
    if gram.len() < 2 {
        return Ok(identity(gram.len()));
    }
    // FLINT need not end on any other matrix.
    if !is_positive_definite(gram) {
        return Err(Error::internal("a Gram matrix is not positive definite"));
    }
    free_caches_at_exit();
    let mut reduced = Matrix::new(gram);
    let mut change = Matrix::new(&identity(gram.len()));
    let parameters =
        initialised(|raw| unsafe { fmpz_lll_context_init(raw, DELTA, ETA, rep_type_GRAM, gram_type_EXACT) });
    unsafe { fmpz_lll(&mut reduced.0, &mut change.0, &parameters) };

    // A complete search rests on this, and on nothing else that LLL does.
    let mut determinant = Fmpz::zero();
    unsafe { fmpz_mat_det(&mut determinant.0, &change.0) };
    if determinant.get().abs() != 1 {
        return Err(Error::internal("a change of basis is not unimodular"));
    }
    Ok(change.nonzero_rows())
}

/// Sylvester's criterion. In Bareiss's elimination the pivots are the leading minors.
fn is_positive_definite(gram: &[Vec<Integer>]) -> bool {
    let mut rest = gram.to_vec();
    let mut previous = Integer::from(1);
    for k in 0..rest.len() {
        let (upper, lower) = rest.split_at_mut(k + 1);
        let pivot_row = &upper[k];
        if pivot_row[k] <= 0 {
            return false;
        }
        for row in lower {
            for j in k + 1..row.len() {
                let minor = Integer::from(&row[j] * &pivot_row[k]) - &row[k] * &pivot_row[j];
                row[j] = minor.div_exact(&previous);
            }
        }
        previous = pivot_row[k].clone();
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_skewed_square_lattice_is_straightened_and_an_indefinite_form_is_refused() {
        let large = Integer::from(1) << 3000u32;
        let basis = vec![vec![1.into(), large.clone()], vec![large.clone(), large.square() + 1]];
        let gram = transform_gram(&basis, &identity(2));
        assert_eq!(transform_gram(&reduce_gram(&gram).unwrap(), &gram), identity(2));
        assert!(reduce_gram(&[vec![1.into(), 2.into()], vec![2.into(), 4.into()]]).is_err());
    }
}
