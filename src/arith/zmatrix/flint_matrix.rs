//! FLINT's integer matrices. Its matrices modulo n are the same objects, with reduced entries.

use flint_sys::{fmpz_mat::*, fmpz_types::fmpz_mat_struct};
use rug::Integer;

use super::rows::Rows;
use crate::arith::{
    fmpz::{read, write},
    library::initialised,
    matrix::shape,
};

pub(in crate::arith) struct Matrix(pub(in crate::arith) fmpz_mat_struct);

impl Matrix {
    pub(super) fn zero(height: i64, width: i64) -> Self {
        Self(initialised(|raw| unsafe { fmpz_mat_init(raw, height, width) }))
    }

    pub(in crate::arith) fn new(rows: &[Vec<Integer>]) -> Self {
        let (height, width) = shape(rows);
        let matrix = Self::zero(height, width);
        for (i, row) in rows.iter().enumerate() {
            for (j, n) in row.iter().enumerate() {
                unsafe { write(fmpz_mat_entry(&matrix.0, i as i64, j as i64), n) };
            }
        }
        matrix
    }

    /// A matrix of the same shape, to take a result.
    pub(super) fn blank_copy(&self) -> Self {
        Self::zero(self.0.r, self.0.c)
    }

    pub(super) fn transposed(&self) -> Self {
        let mut transpose = Self::zero(self.0.c, self.0.r);
        unsafe { fmpz_mat_transpose(&mut transpose.0, &self.0) };
        transpose
    }

    /// Few of FLINT's functions say what they do with an empty matrix, so they are not given one.
    pub(super) fn is_empty(&self) -> bool {
        self.0.r == 0 || self.0.c == 0
    }

    pub(super) fn is_square(&self) -> bool {
        self.0.r == self.0.c
    }

    pub(in crate::arith) fn nonzero_rows(&self) -> Rows {
        let mut rows = Vec::new();
        for i in 0..self.0.r {
            let row: Vec<Integer> = (0..self.0.c).map(|j| unsafe { read(fmpz_mat_entry(&self.0, i, j)) }).collect();
            if row.iter().any(|n| *n != 0) {
                rows.push(row);
            }
        }
        rows
    }
}

impl Drop for Matrix {
    fn drop(&mut self) {
        unsafe { fmpz_mat_clear(&mut self.0) }
    }
}
