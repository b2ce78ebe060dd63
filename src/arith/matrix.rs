//! Linear algebra on balls. A matrix is a slice of rows.

use flint_sys::{
    acb::acb_set, acb_mat::*, acb_types::acb_mat_struct, arb::arb_set, arb_mat::*, arb_types::arb_mat_struct,
};

use super::{Complex, Precision, Real, initialised};

/// The columns of a matrix, as rows.
pub fn transpose<T: Clone>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    let width = rows.first().map_or(0, Vec::len);
    (0..width).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
}

pub fn imaginary_part(rows: &[Vec<Complex>]) -> Vec<Vec<Real>> {
    rows.iter().map(|row| row.iter().map(|z| z.im().clone()).collect()).collect()
}

pub(super) fn shape<T>(rows: &[Vec<T>]) -> (i64, i64) {
    let width = rows.first().map_or(0, Vec::len);
    assert!(rows.iter().all(|row| row.len() == width), "ragged matrix");
    (rows.len() as i64, width as i64)
}

macro_rules! ball_matrix {
    ($name:ident, $ball:ident, $raw:ident, $init:ident, $clear:ident, $entry:ident, $set:ident, $solve:ident) => {
        pub(super) struct $name(pub(super) $raw);

        impl $name {
            pub(super) fn new(rows: &[Vec<$ball>]) -> Self {
                let (height, width) = shape(rows);
                let mut matrix = Self(initialised(|m| unsafe { $init(m, height, width) }));
                for (i, row) in rows.iter().enumerate() {
                    for (j, x) in row.iter().enumerate() {
                        unsafe { $set($entry(&mut matrix.0, i as i64, j as i64), &x.0) };
                    }
                }
                matrix
            }

            pub(super) fn rows(mut self) -> Vec<Vec<$ball>> {
                let (height, width) = (self.0.r, self.0.c);
                let mut entry = |i, j| $ball::with(|x| unsafe { $set(x, $entry(&mut self.0, i, j)) });
                (0..height).map(|i| (0..width).map(|j| entry(i, j)).collect()).collect()
            }

            fn solve(a: &[Vec<$ball>], b: &[Vec<$ball>], prec: Precision) -> Option<Vec<Vec<$ball>>> {
                let (a, mut x, b) = (Self::new(a), Self::new(b), Self::new(b));
                assert!(a.0.r == a.0.c && a.0.r == b.0.r, "shapes do not match");
                (unsafe { $solve(&mut x.0, &a.0, &b.0, prec) } != 0).then(|| x.rows())
            }
        }

        impl Drop for $name {
            fn drop(&mut self) {
                unsafe { $clear(&mut self.0) }
            }
        }
    };
}

ball_matrix!(RealMatrix, Real, arb_mat_struct, arb_mat_init, arb_mat_clear, arb_mat_entry_ptr, arb_set, arb_mat_solve);
ball_matrix!(
    ComplexMatrix,
    Complex,
    acb_mat_struct,
    acb_mat_init,
    acb_mat_clear,
    acb_mat_entry_ptr,
    acb_set,
    acb_mat_solve
);

/// X with AX = B, or `None` unless A is proved invertible.
pub fn solve(a: &[Vec<Real>], b: &[Vec<Real>], prec: Precision) -> Option<Vec<Vec<Real>>> {
    RealMatrix::solve(a, b, prec)
}

/// As [`solve`], over the complex numbers.
pub fn solve_complex(a: &[Vec<Complex>], b: &[Vec<Complex>], prec: Precision) -> Option<Vec<Vec<Complex>>> {
    ComplexMatrix::solve(a, b, prec)
}

pub fn determinant(a: &[Vec<Real>], prec: Precision) -> Real {
    let a = RealMatrix::new(a);
    assert!(a.0.r == a.0.c, "not square");
    Real::with(|d| unsafe { arb_mat_det(d, &a.0, prec) })
}

/// Whether the symmetric matrix with this lower triangle is proved positive definite.
pub fn is_positive_definite(a: &[Vec<Real>], prec: Precision) -> bool {
    let (a, mut factor) = (RealMatrix::new(a), RealMatrix::new(a));
    a.0.r == a.0.c && unsafe { arb_mat_ldl(&mut factor.0, &a.0, prec) != 0 }
}

/// X with AX = B, for a system with at least as many rows as unknowns that is known to have a
/// solution. `None` unless the rows that a rough elimination picks are proved independent.
pub fn solve_consistent(a: &[Vec<Real>], b: &[Vec<Real>], prec: Precision) -> Option<Vec<Vec<Real>>> {
    let width = shape(a).1 as usize;
    if a.len() == width {
        return solve(a, b, prec);
    }
    let (mut rough, mut order) = (RealMatrix::new(a), vec![0; a.len()]);
    let lu = &raw mut rough.0;
    // Partial pivoting moves the best rows to the top.
    if a.len() < width || unsafe { arb_mat_approx_lu(order.as_mut_ptr(), lu, lu, prec) } == 0 {
        return None;
    }
    let pick = |rows: &[Vec<Real>]| order[..width].iter().map(|i| rows[*i as usize].clone()).collect::<Vec<_>>();
    solve(&pick(a), &pick(b), prec)
}
