//! Tests of sanity that every height and every pairing passes before it is reported.
//!
//! The Néron–Tate pairing is positive semidefinite, so no height and no principal minor is negative. A
//! test fails only if the balls prove the opposite, so a true result always passes. A failure is a bug in
//! hhcert, and its message holds no number. The primes are tested in `finite/sanity.rs`.

use crate::{
    Ball, Error, Result,
    arith::{Precision, Real},
    ball::tolerance,
};

/// Tests the totals, which are positive multiples of the heights of the divisors, and the symmetric
/// pairing matrix of the points with its determinant.
pub fn check_pairing(totals: &[Real], matrix: &[Vec<Real>], regulator: &Real, prec: Precision) -> Result<()> {
    if totals.iter().any(Real::is_negative) || has_negative_diagonal_entry(matrix) {
        return Err(Error::internal("a height is negative"));
    }
    if has_negative_minor_of_size_two(matrix, prec) || has_negative_pivot(matrix, prec) {
        return Err(Error::internal("the height pairing is not positive semidefinite"));
    }
    if regulator.is_negative() {
        return Err(Error::internal("a regulator is negative"));
    }
    Ok(())
}

/// Tests the promise that each radius is at most 10^−`digits`, in exact rationals. The precision that
/// should keep this promise was chosen with floats.
pub fn check_radii<'a>(balls: impl IntoIterator<Item = &'a Ball>, digits: u32) -> Result<()> {
    let promised = tolerance(digits);
    for ball in balls {
        if ball.radius() > promised {
            return Err(Error::internal("a ball is wider than its digits allow"));
        }
    }
    Ok(())
}

fn has_negative_diagonal_entry(matrix: &[Vec<Real>]) -> bool {
    (0..matrix.len()).any(|i| matrix[i][i].is_negative())
}

/// Whether some ⟨P, P⟩⟨Q, Q⟩ − ⟨P, Q⟩² is proved negative. Unlike elimination, this sees a torsion point
/// that pairs non-trivially with another.
fn has_negative_minor_of_size_two(matrix: &[Vec<Real>], prec: Precision) -> bool {
    for (i, row) in matrix.iter().enumerate() {
        for j in 0..i {
            let diagonal_product = row[i].mul(&matrix[j][j], prec);
            let square = row[j].mul(&row[j], prec);
            if diagonal_product.less_than(&square) {
                return true;
            }
        }
    }
    false
}

/// Whether symmetric Gaussian elimination meets a pivot that is proved negative.
///
/// A pivot is a quotient of two principal minors, of which the lower is proved positive. If the sign of a
/// pivot is not proved, its row and column are left out, and what remains is still a principal submatrix.
fn has_negative_pivot(matrix: &[Vec<Real>], prec: Precision) -> bool {
    // Only the entries on and below the diagonal are used.
    let mut a = matrix.to_vec();
    for k in 0..a.len() {
        if a[k][k].is_negative() {
            return true;
        }
        if !a[k][k].is_positive() {
            continue;
        }
        let column: Vec<Real> = a.iter().map(|row| row[k].clone()).collect();
        for i in k + 1..a.len() {
            let multiplier = column[i].div(&column[k], prec);
            let row = &mut a[i];
            for j in k + 1..=i {
                // aᵢⱼ − aᵢₖ·aⱼₖ/aₖₖ
                let product = multiplier.mul(&column[j], prec);
                row[j] = row[j].sub(&product, prec);
            }
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ErrorKind, arith::Magnitude};

    const PREC: Precision = 100;

    /// A narrow ball around an integer.
    fn near(n: i64) -> Real {
        Real::from_i64(n).widened(&Magnitude::power_of_two(-50))
    }

    fn check<const N: usize>(total: i64, rows: [[i64; N]; N], regulator: i64) -> Result<()> {
        let matrix: Vec<Vec<Real>> = rows.iter().map(|row| row.map(near).to_vec()).collect();
        check_pairing(&[near(total)], &matrix, &near(regulator), PREC)
    }

    fn assert_fails(result: Result<()>, reason: &str) {
        let error = result.unwrap_err();
        let message = error.to_string();
        assert_eq!(error.kind(), ErrorKind::Internal);
        assert!(message.contains(reason), "{message}");
        assert!(!message.contains(|c: char| c.is_ascii_digit()), "{message}");
    }

    #[test]
    fn true_pairings_pass_even_if_they_are_singular() {
        assert_eq!(check(1, [[2, -1], [-1, 2]], 3), Ok(()));
        assert_eq!(check(0, [[0]], 0), Ok(()));
        assert_eq!(check(1, [[1, 2, 0], [2, 4, 0], [0, 0, 0]], 0), Ok(()));
        assert_eq!(check(1, [[2, -1, -1], [-1, 2, -1], [-1, -1, 2]], 0), Ok(()));
    }

    #[test]
    fn a_negative_height_fails() {
        assert_fails(check(1, [[1, 0], [0, -1]], 1), "a height is negative");
        assert_fails(check(-1, [[1]], 1), "a height is negative");
    }

    #[test]
    fn a_torsion_point_that_pairs_with_another_fails() {
        assert_fails(check(1, [[0, 1], [1, 5]], 0), "semidefinite");
    }

    /// Every minor of size two is non-negative, and in the second matrix the first pivot has no sign.
    #[test]
    fn an_indefinite_matrix_fails() {
        assert_fails(check(1, [[3, -2, -2], [-2, 3, -2], [-2, -2, 3]], 0), "semidefinite");
        assert_fails(check(1, [[0, 0, 0, 0], [0, 3, -2, -2], [0, -2, 3, -2], [0, -2, -2, 3]], 0), "semidefinite");
    }

    #[test]
    fn a_negative_regulator_fails() {
        assert_fails(check(1, [[1]], -1), "a regulator is negative");
    }

    #[test]
    fn a_radius_just_past_the_promise_fails() {
        let at_promise = Ball::parse("1", "1e-30").unwrap();
        let past_promise = Ball::parse("1", "1.00000000000000000001e-30").unwrap();
        assert_eq!(check_radii([&at_promise], 30), Ok(()));
        assert_fails(check_radii([&at_promise, &past_promise], 30), "wider");
    }
}
