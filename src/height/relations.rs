//! Integer relations between points: guessed from the pairing, proved by the group law.

use rug::Integer;

use crate::{
    Curve, Point,
    arith::{Precision, Real, zmatrix},
};

/// Relations Σ nᵢPᵢ = 0, from a pairing matrix that is good to about `bits` bits.
pub fn find(curve: &Curve, points: &[Point], matrix: &[Vec<Real>], bits: Precision) -> Vec<Vec<Integer>> {
    let prove = |mut relation: Vec<Integer>| {
        let prec =
            2 * bits + 64 + matrix.iter().flatten().map(|x| x.magnitude().log2()).fold(0.0, f64::max) as Precision;
        let n: Vec<Real> = relation.iter().map(Real::from_integer).collect();
        matrix.iter().all(|row| Real::dot(row, &n, prec).contains_zero()).then_some(())?;
        let order = Point::combination(curve, &relation, points).ok()?.torsion_order()?;
        let factor = relation.iter().find(|n| **n != 0)?.clone().signum() * order;
        relation.iter_mut().for_each(|n| *n *= &factor);
        Some(relation)
    };
    let units = zmatrix::scalar(points.len(), &1.into());
    let (mut relations, mut lattice) = (Vec::new(), Vec::new());
    for (unit, row) in units.into_iter().zip(matrix) {
        match prove(unit.clone()) {
            Some(relation) => relations.push(relation),
            None => lattice.push(
                unit.into_iter()
                    .chain(row.iter().map(|x| x.times_power_of_two(bits).rounded().unwrap_or_default()))
                    .collect(),
            ),
        }
    }
    if lattice.len() > 1 {
        relations.extend(zmatrix::lll(&lattice).into_iter().filter_map(|row| prove(row[..points.len()].to_vec())));
    }
    relations
}
