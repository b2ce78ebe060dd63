//! Exact linear algebra over Z and F_p. A matrix is a slice of rows.

use flint_sys::{fmpz_lll::*, fmpz_mat::*, fmpz_mod_mat::fmpz_mod_mat_rref, fmpz_types::fmpz_mat_struct};
use rug::{Integer, Rational, ops::RemRounding};

use super::{
    finite_field::Modulus,
    fmpz::{Fmpz, read, write},
    initialised,
    matrix::{shape, transpose},
};

pub type Rows = Vec<Vec<Integer>>;

pub(super) struct Matrix(pub(super) fmpz_mat_struct);

impl Matrix {
    pub(super) fn new(rows: &[Vec<Integer>]) -> Self {
        let (height, width) = shape(rows);
        let matrix = Self(initialised(|m| unsafe { fmpz_mat_init(m, height, width) }));
        for (i, row) in rows.iter().enumerate() {
            for (j, n) in row.iter().enumerate() {
                unsafe { write(fmpz_mat_entry(&matrix.0, i as i64, j as i64), n) };
            }
        }
        matrix
    }

    pub(super) fn nonzero_rows(&self) -> Rows {
        let row = |i| (0..self.0.c).map(|j| unsafe { read(fmpz_mat_entry(&self.0, i, j)) }).collect::<Vec<_>>();
        (0..self.0.r).map(row).filter(|row| row.iter().any(|n| *n != 0)).collect()
    }
}

impl Drop for Matrix {
    fn drop(&mut self) {
        unsafe { fmpz_mat_clear(&mut self.0) }
    }
}

/// The matrix with `n` on the diagonal.
pub fn scalar(size: usize, n: &Integer) -> Rows {
    (0..size).map(|i| (0..size).map(|j| if i == j { n.clone() } else { Integer::new() }).collect()).collect()
}

/// The row vector `v` times the matrix.
pub fn apply(v: &[Integer], rows: &[Vec<Integer>]) -> Vec<Integer> {
    let mut result = vec![Integer::new(); rows.first().map_or(0, Vec::len)];
    for (c, row) in v.iter().zip(rows).filter(|(c, _)| **c != 0) {
        result.iter_mut().zip(row).for_each(|(sum, n)| *sum += c * n);
    }
    result
}

/// The vector with its entries reduced to the range from 0 to `modulus` − 1.
pub fn reduce(v: Vec<Integer>, modulus: &Integer) -> Vec<Integer> {
    v.into_iter().map(|n| n.rem_euc(modulus)).collect()
}

/// The Hermite basis of the lattice that the rows span.
pub fn hermite_form(rows: &[Vec<Integer>]) -> Rows {
    let (a, mut h) = (Matrix::new(rows), Matrix::new(rows));
    if a.0.r > 0 && a.0.c > 0 {
        unsafe { fmpz_mat_hnf(&mut h.0, &a.0) };
    }
    h.nonzero_rows()
}

/// The Hermite basis of the lattice spanned by the rows and by `modulus` times the unit vectors.
pub fn hermite_form_mod(rows: &[Vec<Integer>], width: usize, modulus: &Integer) -> Rows {
    assert!(*modulus > 0);
    let reduced = rows.iter().map(|row| reduce(row.clone(), modulus));
    let mut a = Matrix::new(&reduced.chain(scalar(width, modulus)).collect::<Rows>());
    unsafe { fmpz_mat_hnf_modular_eldiv(&mut a.0, &Fmpz::new(modulus).0) };
    a.nonzero_rows()
}

/// The non-zero invariant factors, each dividing the next.
pub fn smith_invariants(rows: &[Vec<Integer>]) -> Vec<Integer> {
    // Alternating Hermite forms of a matrix and its transpose end at a diagonal matrix.
    let mut a = hermite_form(rows);
    while a.iter().any(|row| row.iter().filter(|n| **n != 0).count() > 1) {
        a = hermite_form(&transpose(&a));
    }
    let mut diagonal: Vec<Integer> = a.into_iter().flatten().filter(|n| *n != 0).collect();
    for i in 0..diagonal.len() {
        for j in i + 1..diagonal.len() {
            let gcd = diagonal[i].clone().gcd(&diagonal[j]);
            diagonal[j] = diagonal[j].clone().lcm(&diagonal[i]);
            diagonal[i] = gcd;
        }
    }
    diagonal
}

/// The inverse of a square matrix, as a numerator and a positive denominator.
pub fn inverse(rows: &[Vec<Integer>]) -> Option<(Rows, Integer)> {
    let (a, mut b, mut denominator) = (Matrix::new(rows), Matrix::new(rows), Fmpz::zero());
    if a.0.r != a.0.c || unsafe { fmpz_mat_inv(&mut b.0, &mut denominator.0, &a.0) } == 0 {
        return None;
    }
    let (rows, denominator) = (b.nonzero_rows(), denominator.get());
    let common = rows.iter().flatten().fold(denominator.clone(), Integer::gcd) * denominator.clone().signum();
    Some((rows.into_iter().map(|row| row.into_iter().map(|n| n / &common).collect()).collect(), denominator / common))
}

/// An LLL-reduced basis of the lattice with these independent rows.
pub fn lll(rows: &[Vec<Integer>]) -> Rows {
    let mut a = Matrix::new(rows);
    let context = initialised(|c| unsafe { fmpz_lll_context_init_default(c) });
    if a.0.r > 0 {
        unsafe { fmpz_lll(&mut a.0, std::ptr::null_mut(), &context) };
    }
    a.nonzero_rows()
}

/// The reduced echelon basis of the row space modulo the prime `p`.
pub fn echelon_form(rows: &[Vec<Integer>], p: &Integer) -> Rows {
    let reduced: Rows = rows.iter().map(|row| reduce(row.clone(), p)).collect();
    let (a, mut result) = (Matrix::new(&reduced), Matrix::new(&reduced));
    if a.0.r > 0 && a.0.c > 0 {
        unsafe { fmpz_mod_mat_rref(&mut result.0, &a.0, &Modulus::new(p).0) };
    }
    result.nonzero_rows()
}

/// The reduced echelon basis of the row vectors v with vA = 0 modulo the prime `p`.
pub fn left_kernel(rows: &[Vec<Integer>], p: &Integer) -> Rows {
    let width = shape(rows).1 as usize;
    let units = scalar(rows.len(), &Integer::from(1));
    let augmented: Rows = rows.iter().zip(units).map(|(row, unit)| [row.clone(), unit].concat()).collect();
    let in_kernel = |row: &Vec<Integer>| row[..width].iter().all(|n| *n == 0);
    echelon_form(&augmented, p).into_iter().filter(in_kernel).map(|row| row[width..].to_vec()).collect()
}

/// The inverse modulo the prime `p` of a square matrix that is invertible there.
pub fn inverse_mod(rows: &[Vec<Integer>], p: &Integer) -> Rows {
    let units = scalar(rows.len(), &Integer::from(1));
    let augmented: Rows = rows.iter().zip(units).map(|(row, unit)| [row.clone(), unit].concat()).collect();
    echelon_form(&augmented, p).into_iter().map(|row| row[rows.len()..].to_vec()).collect()
}

/// Rational rows as integer rows over their least common denominator.
pub fn clear_denominators(rows: &[Vec<Rational>]) -> (Rows, Integer) {
    let denominator = rows.iter().flatten().fold(Integer::from(1), |lcm, q| lcm.lcm(q.denom()));
    let numerator = |q: &Rational| Integer::from(denominator.div_exact_ref(q.denom())) * q.numer();
    (rows.iter().map(|row| row.iter().map(numerator).collect()).collect(), denominator)
}
