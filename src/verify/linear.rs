//! Square linear systems of balls.
//!
//! Elimination with pivoting, unlike Euclid's algorithm, has no step that must not vanish. It is
//! arranged as Crout's A = L·U, with 1 on the diagonal of U, so that each entry is one dot product.

use super::local_field::LocalField;

pub struct Solved<K: LocalField> {
    pub solution: Vec<K::Ball>,
    /// Up to sign.
    pub determinant: K::Ball,
}

/// Solves a system that is given as rows, with the right side last. `None` unless it is proved regular.
pub fn solve<K: LocalField>(k: &K, mut rows: Vec<Vec<K::Ball>>) -> Option<Solved<K>> {
    let d = rows.len();
    let mut determinant = k.integer(1);
    // L overwrites the rows. These are the columns of U above its diagonal, and then the right side.
    let mut columns: Vec<Vec<K::Ball>> = vec![Vec::new(); d + 1];
    for j in 0..d {
        // Column j of L.
        for row in &mut rows[j..] {
            row[j] = k.sub(&row[j], &k.dot(&row[..j], &columns[j]));
        }
        let best = largest_in_column(k, &rows, j)?;
        rows.swap(j, best);
        let pivot_row = &rows[j];
        determinant = k.mul(&determinant, &pivot_row[j]);

        // Row j of U.
        let inverse_pivot = k.inverse(&pivot_row[j])?;
        for i in j + 1..=d {
            let entry = k.sub(&pivot_row[i], &k.dot(&pivot_row[..j], &columns[i]));
            columns[i].push(k.mul(&entry, &inverse_pivot));
        }
    }

    // Back substitution.
    let mut solution = columns.pop()?;
    for j in (0..d).rev() {
        for i in 0..j {
            solution[i] = k.sub(&solution[i], &k.mul(&columns[j][i], &solution[j]));
        }
    }
    Some(Solved { solution, determinant })
}

/// The row, from the diagonal down, whose entry in column j seems the largest.
fn largest_in_column<K: LocalField>(k: &K, rows: &[Vec<K::Ball>], j: usize) -> Option<usize> {
    let mut best = None;
    let mut largest = f64::NEG_INFINITY;
    for (i, row) in rows.iter().enumerate().skip(j) {
        if let Some(size) = k.pivot_rank(&row[j])
            && size >= largest
        {
            best = Some(i);
            largest = size;
        }
    }
    best
}
