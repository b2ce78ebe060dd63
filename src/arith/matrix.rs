//! Linear algebra on balls. A matrix is a slice of rows.
//!
//! A result holds the exact answer for every choice of points from the balls that were given.

use flint_sys::{
    acb::acb_set, acb_mat::*, acb_types::acb_mat_struct, arb::arb_set, arb_mat::*, arb_types::arb_mat_struct,
};

use super::{complex::Complex, library::initialised, precision::Precision, real::Real};

/// The columns of a matrix, as rows.
pub fn transpose<T: Clone>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    let width = rows.first().map_or(0, Vec::len);
    (0..width).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
}

pub fn imaginary_part(rows: &[Vec<Complex>]) -> Vec<Vec<Real>> {
    rows.iter().map(|row| row.iter().map(|z| z.im().clone()).collect()).collect()
}

/// The numbers of rows and of columns.
pub(super) fn shape<T>(rows: &[Vec<T>]) -> (i64, i64) {
    let width = rows.first().map_or(0, Vec::len);
    assert!(rows.iter().all(|row| row.len() == width), "ragged matrix");
    (rows.len() as i64, width as i64)
}

/// Defines the owner of a FLINT matrix, from the names of its types and functions.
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
                let mut rows = Vec::new();
                for i in 0..self.0.r {
                    let columns = 0..self.0.c;
                    let entry = |j| $ball::with(|x| unsafe { $set(x, $entry(&mut self.0, i, j)) });
                    rows.push(columns.map(entry).collect());
                }
                rows
            }

            fn solve(a: &[Vec<$ball>], b: &[Vec<$ball>], prec: Precision) -> Option<Vec<Vec<$ball>>> {
                // X has the shape of B.
                let mut x = Self::new(b);
                let (a, b) = (Self::new(a), Self::new(b));
                assert!(a.0.r == a.0.c && a.0.r == b.0.r, "shapes do not match");
                let is_solved = unsafe { $solve(&mut x.0, &a.0, &b.0, prec) != 0 };
                is_solved.then(|| x.rows())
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

/// X with AX = B, or `None` unless A is proved invertible. If B has no columns, A is not looked at.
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
    let mut factor = RealMatrix::new(a);
    let a = RealMatrix::new(a);
    a.0.r == a.0.c && unsafe { arb_mat_ldl(&mut factor.0, &a.0, prec) != 0 }
}

/// X with AX = B, for a system with at least as many rows as unknowns that is known to have a
/// solution. `None` unless the rows that a rough elimination picks are proved independent.
pub fn solve_consistent(a: &[Vec<Real>], b: &[Vec<Real>], prec: Precision) -> Option<Vec<Vec<Real>>> {
    assert!(a.len() == b.len(), "shapes do not match");
    let unknowns = shape(a).1 as usize;
    if a.len() < unknowns {
        return None;
    }
    if a.len() == unknowns {
        return solve(a, b, prec);
    }
    let order = pivot_order(a, prec)?;
    let best_rows = &order[..unknowns];
    solve(&pick_rows(a, best_rows), &pick_rows(b, best_rows), prec)
}

/// The numbers of the rows, as partial pivoting on the midpoints orders them: the best come first.
///
/// This only proposes rows. A bad or repeated one makes the square system fail to be proved invertible.
fn pivot_order(a: &[Vec<Real>], prec: Precision) -> Option<Vec<i64>> {
    let mut matrix = RealMatrix::new(a);
    let mut order = vec![0; a.len()];
    let in_place = &raw mut matrix.0;
    // SAFETY: the manual speaks only of square matrices. FLINT recurses on tall ones itself, in place, and
    // writes one number for each row.
    let has_pivots = unsafe { arb_mat_approx_lu(order.as_mut_ptr(), in_place, in_place, prec) != 0 };
    has_pivots.then_some(order)
}

fn pick_rows(rows: &[Vec<Real>], numbers: &[i64]) -> Vec<Vec<Real>> {
    numbers.iter().map(|i| rows[*i as usize].clone()).collect()
}

/// `None` unless the matrix is proved invertible.
pub fn inverse(a: &[Vec<Real>], prec: Precision) -> Option<Vec<Vec<Real>>> {
    let n = a.len();
    let identity: Vec<Vec<Real>> = (0..n).map(|i| (0..n).map(|j| Real::from_i64((i == j).into())).collect()).collect();
    solve(a, &identity, prec)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tall_system_is_solved_from_its_independent_rows() {
        let mut rng = fastrand::Rng::with_seed(22);
        // FLINT changes its method with the size.
        for unknowns in [1, 3, 20] {
            let mut random_row = || (0..unknowns).map(|_| Real::from_i64(rng.i64(1..1000))).collect::<Vec<_>>();
            let x = random_row();
            let mut a = vec![vec![Real::zero(); unknowns]; unknowns];
            for _ in 0..unknowns {
                a.extend(vec![random_row(); 2]);
            }
            let b: Vec<Vec<Real>> = a.iter().map(|row| vec![Real::dot(row, &x, 200)]).collect();
            let solution = transpose(&solve_consistent(&a, &b, 200).unwrap()).remove(0);
            assert_eq!(solution.len(), unknowns);
            for (got, want) in solution.iter().zip(&x) {
                assert!(got.overlaps(want) && got.radius().log2() < -100.0);
            }
            let deficient = a.len() - 2;
            assert!(solve_consistent(&a[..deficient], &b[..deficient], 200).is_none());
        }
    }
}
