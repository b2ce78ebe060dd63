//! Integer relations between points: guessed from the pairing, proved by the group law.
//!
//! Σ nᵢPᵢ is torsion exactly when n is in the kernel of the pairing matrix M. Such an n is a short vector
//! in the lattice of the rows of (I | 2ᵇM), so lattice reduction proposes it. Nothing rests on the
//! guess: a relation is kept only if the group law gives Σ nᵢPᵢ a finite order.

use rug::Integer;

use crate::{
    Curve, Point, Result,
    arith::{Magnitude, Precision, Real, zmatrix},
    monitor::Monitor,
};

/// Spare bits in the product of the matrix with a guess.
const GUARD_BITS: Precision = 64;

/// Relations Σ nᵢPᵢ = 0, from a pairing matrix that is good to about `bits` bits.
pub fn find(
    curve: &Curve,
    points: &[Point],
    matrix: &[Vec<Real>],
    bits: Precision,
    monitor: &Monitor,
) -> Result<Vec<Vec<Integer>>> {
    let search = Search { curve, points, matrix, prec: product_precision(matrix, bits) };
    let mut relations = Vec::new();

    // Each point is first tried alone, so that a torsion point gets a relation of its own.
    let mut lattice = Vec::new();
    let unit_vectors = zmatrix::scalar(points.len(), &Integer::from(1));
    for (unit_vector, row) in unit_vectors.into_iter().zip(matrix) {
        monitor.proceed()?;
        match search.prove(&unit_vector) {
            Some(relation) => relations.push(relation),
            None => lattice.push(lattice_row(unit_vector, row, bits)),
        }
    }

    if lattice.len() > 1 {
        for reduced_row in zmatrix::lll(&lattice) {
            monitor.proceed()?;
            if let Some(relation) = search.prove(&reduced_row[..points.len()]) {
                relations.push(relation);
            }
        }
    }
    Ok(relations)
}

/// A row of (I | 2ᵇM), rounded to integers.
fn lattice_row(unit_vector: Vec<Integer>, row: &[Real], bits: Precision) -> Vec<Integer> {
    let mut entries = unit_vector;
    for entry in row {
        let scaled = entry.times_power_of_two(bits);
        entries.push(scaled.rounded().unwrap_or_default());
    }
    entries
}

/// Enough bits for the product of the matrix with a guess, whose entries can have about `bits` bits.
fn product_precision(matrix: &[Vec<Real>], bits: Precision) -> Precision {
    let mut largest = Magnitude::power_of_two(0);
    for entry in matrix.iter().flatten() {
        largest = largest.max(&entry.magnitude());
    }
    2 * bits + GUARD_BITS + largest.log2() as Precision
}

/// The points, with their pairing matrix.
struct Search<'a> {
    curve: &'a Curve,
    points: &'a [Point],
    matrix: &'a [Vec<Real>],
    prec: Precision,
}

impl Search<'_> {
    /// The least multiple of a guess that is a relation, with its first non-zero entry positive.
    fn prove(&self, guess: &[Integer]) -> Option<Vec<Integer>> {
        // The group law is slow on a wrong guess, and the balls rule most of those out.
        if !self.may_be_in_kernel(guess) {
            return None;
        }
        let combination = Point::combination(self.curve, guess, self.points).ok()?;
        let order = combination.torsion_order()?;
        let first_entry = guess.iter().find(|n| **n != 0)?;
        let factor = first_entry.clone().signum() * order;
        Some(guess.iter().map(|n| Integer::from(n * &factor)).collect())
    }

    fn may_be_in_kernel(&self, guess: &[Integer]) -> bool {
        let n: Vec<Real> = guess.iter().map(Real::from_integer).collect();
        self.matrix.iter().all(|row| Real::dot(row, &n, self.prec).contains_zero())
    }
}
