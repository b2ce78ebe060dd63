//! Integer matrices as lists of rows, and the operations on them that need no elimination.

use rug::{Integer, Rational, ops::RemRounding};

pub type Rows = Vec<Vec<Integer>>;

/// The matrix with `n` on the diagonal.
pub fn scalar(size: usize, n: &Integer) -> Rows {
    let mut rows = vec![vec![Integer::new(); size]; size];
    for (i, row) in rows.iter_mut().enumerate() {
        row[i] = n.clone();
    }
    rows
}

pub fn identity(size: usize) -> Rows {
    scalar(size, Integer::ONE)
}

/// Σ vᵢ · rowᵢ: the row vector `v` times the matrix. Entries past the end of `v` count as 0.
pub fn apply(v: &[Integer], rows: &[Vec<Integer>]) -> Vec<Integer> {
    let width = rows.first().map_or(0, Vec::len);
    let mut result = vec![Integer::new(); width];
    for (c, row) in v.iter().zip(rows) {
        if *c == 0 {
            continue;
        }
        for (sum, entry) in result.iter_mut().zip(row) {
            *sum += c * entry;
        }
    }
    result
}

/// The vector with its entries reduced to the range from 0 to `modulus` − 1.
pub fn reduce(v: Vec<Integer>, modulus: &Integer) -> Vec<Integer> {
    v.into_iter().map(|n| n.rem_euc(modulus)).collect()
}

/// Each row through [`reduce`].
pub(super) fn reduce_rows(rows: &[Vec<Integer>], modulus: &Integer) -> Rows {
    rows.iter().map(|row| reduce(row.clone(), modulus)).collect()
}

/// Rational rows as integer rows over their least common denominator.
pub fn clear_denominators(rows: &[Vec<Rational>]) -> (Rows, Integer) {
    let mut denominator = Integer::from(1);
    for q in rows.iter().flatten() {
        denominator.lcm_mut(q.denom());
    }
    let times_denominator = |q: &Rational| Integer::from(denominator.div_exact_ref(q.denom())) * q.numer();
    let numerators = rows.iter().map(|row| row.iter().map(times_denominator).collect()).collect();
    (numerators, denominator)
}
