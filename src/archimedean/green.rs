//! Green functions without theta: make the periods of a form with given residues imaginary.

use super::{
    Attempt, UNDECIDED,
    surface::{Kind, Surface},
};
use crate::{
    arith::{Complex, Precision, Real, matrix},
    curve::{Cover, Mumford},
    field::Embedding,
    monitor::Monitor,
};

/// The Néron pairings ⟨Dᵢ − ιDᵢ, Dⱼ − ιDⱼ⟩, regularised with x on the diagonal.
pub fn pairing_by_integrals(
    cover: &Cover,
    divisors: &[Mumford],
    place: &Embedding,
    prec: Precision,
    monitor: &Monitor,
) -> Attempt<Vec<Vec<Real>>> {
    monitor.proceed()?;
    let surface = Surface::new(cover, divisors, Kind::Pole, place, prec)?;
    let (g, prec) = (cover.genus, prec + 16);
    let mut edges = surface.tree();
    if !cover.has_odd_degree() {
        // The last branch point is a leaf among the branch points, and the other 2g paths span.
        let last = edges.iter().rposition(|(_, child)| surface.vertices[*child].kind == Kind::Branch);
        edges.remove(last.ok_or(UNDECIDED)?);
    }

    // The Green function is 0 at every branch point. So the integrals from the last branch point
    // passed give an equation at a branch point, and the regularised value at a pole.
    let zero = vec![Complex::zero(); g + divisors.len()];
    let mut potentials = vec![zero.clone(); surface.vertices.len()];
    let (mut equations, mut totals) = (Vec::new(), vec![zero; divisors.len()]);
    for ((parent, child), path) in edges.iter().zip(surface.integrate(&edges)?) {
        let sum = potentials[*parent].iter().zip(&path.integrals).map(|(a, b)| a.add(b, prec));
        let potential: Vec<Complex> = sum.map(|z| if path.arrives { z } else { z.neg() }).collect();
        if let Kind::Pole(divisor) = surface.vertices[*child].kind {
            totals[divisor].iter_mut().zip(&potential).for_each(|(total, z)| total.add_assign(z, prec));
            potentials[*child] = potential;
        } else {
            equations.push(potential);
        }
    }

    // On a real curve the holomorphic correction has real coefficients.
    let is_real = surface.mirror.is_some();
    let unknowns = |row: &Vec<Complex>| -> Vec<Real> {
        let imaginary = row[..g].iter().filter(|_| !is_real).map(|z| z.im().clone());
        row[..g].iter().map(|z| z.re().clone()).chain(imaginary).collect()
    };
    let a: Vec<Vec<Real>> = equations.iter().map(unknowns).collect();
    let b: Vec<Vec<Real>> = equations.iter().map(|row| row[g..].iter().map(|z| z.re().neg()).collect()).collect();
    let corrections = matrix::transpose(&matrix::solve_consistent(&a, &b, prec).ok_or(UNDECIDED)?);
    let pairing = |i: usize, total: &Vec<Complex>| {
        Real::dot(&corrections[i], &unknowns(total), prec).add(total[g + i].re(), prec).twice().neg()
    };
    Ok((0..divisors.len()).map(|i| totals.iter().map(|total| pairing(i, total)).collect()).collect())
}
