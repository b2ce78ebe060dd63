//! The exact checks of one recorded special fibre, with intersection matrix M and multiplicities m.
//!
//! Only versions 1 and 2 record fibres. No enclosure rests on these checks, and any regular model passes them.

use std::collections::BTreeSet;

use rug::{Integer, Rational};

use crate::{
    Result,
    certificate::{ComponentRecord, FinitePlace, FiniteTerm, IntersectionRecord, MatrixEntry},
    curve::Mumford,
    error::ensure,
    field::Prime,
};

/// A denominator of Φ divides the order of the component group, which is far smaller than this.
const MAX_DENOMINATOR_BITS: u32 = 1 << 14;

/// A symmetric matrix, as the non-zero entries of each row.
struct Matrix(Vec<Vec<MatrixEntry>>);

pub fn check(place: &FinitePlace, prime: &Prime, genus: usize, pair_divisors: &[Mumford]) -> Result<()> {
    let (Some(components), Some(entries)) = (&place.components, &place.intersection_matrix) else { return Ok(()) };
    let matrix = Matrix::read(entries, components.len())?;

    let m: Vec<Rational> = components.iter().map(|component| component.multiplicity.into()).collect();
    let is_positive = !m.is_empty() && m.iter().all(|m| *m > 0);
    ensure(is_positive && matrix.times(&m).iter().all(|x| *x == 0), "the fibre does not satisfy M·m = 0")?;
    ensure(matrix.is_connected(), "the fibre is not connected")?;
    ensure(
        canonical_degree(components, &matrix) == 2 * genus - 2,
        "the fibre does not satisfy the adjunction formula",
    )?;
    ensure(frobenius_is_a_symmetry(components, entries), "Frobenius is not a symmetry of the fibre")?;

    for (term, divisor) in place.terms.iter().zip(pair_divisors) {
        if let FiniteTerm::Intersection(term) = term {
            check_valuations(term, divisor, prime)?;
            check_term(term, &matrix)?;
        }
    }
    Ok(())
}

/// Whether it permutes the components, and keeps their multiplicities, genera and intersections.
fn frobenius_is_a_symmetry(components: &[ComponentRecord], entries: &[MatrixEntry]) -> bool {
    let images: BTreeSet<usize> = components.iter().map(|component| component.frobenius).collect();
    if !images.into_iter().eq(0..components.len()) {
        return false;
    }
    let kind = |component: &ComponentRecord| [component.multiplicity, component.arithmetic_genus];
    let mut moved = Vec::new();
    for MatrixEntry { row, column, number } in entries {
        let (i, j) = (components[*row].frobenius, components[*column].frobenius);
        moved.push(MatrixEntry { row: i.min(j), column: i.max(j), number: *number });
    }
    moved.sort_by_key(|entry| (entry.row, entry.column));
    moved == entries && components.iter().all(|component| kind(component) == kind(&components[component.frobenius]))
}

/// The valuations of disc u, and of Res(u, 4F) = Res(u, 2v)².
fn check_valuations(term: &IntersectionRecord, divisor: &Mumford, prime: &Prime) -> Result<()> {
    let Mumford { u, v } = divisor;
    let of_discriminant = prime.valuation(&u.product_over_roots(&u.derivative()));
    let of_resultant = prime.valuation(&u.product_over_roots(&v.scale(&2.into()))).map(|n| 2 * n);
    let agree = of_discriminant == Some(term.discriminant_valuation) && of_resultant == Some(term.resultant_valuation);
    ensure(agree, "the valuation of a norm is wrong")
}

/// Σ m·(2pₐ − 2 − Γ²) over the components Γ.
fn canonical_degree(components: &[ComponentRecord], matrix: &Matrix) -> Integer {
    let mut degree = Integer::new();
    for (i, component) in components.iter().enumerate() {
        let canonical = 2 * i64::from(component.arithmetic_genus) - 2 - matrix.diagonal(i);
        degree += Integer::from(component.multiplicity) * canonical;
    }
    degree
}

fn check_term(term: &IntersectionRecord, matrix: &Matrix) -> Result<()> {
    let IntersectionRecord { phi, incidence, .. } = term;
    let size = matrix.0.len();
    ensure(phi.len() == size && incidence.len() == size, "a term has the wrong number of components")?;
    let is_small = phi.iter().all(|x| x.denom().significant_bits() < MAX_DENOMINATOR_BITS);
    ensure(is_small, "Φ has an impossible denominator")?;
    ensure(matrix.times(phi).into_iter().zip(incidence).all(|(x, a)| x + a == 0), "Φ does not solve its system")?;

    // λ = v(disc u)/2 − v(Res(u, 4F))/2 − (A·A + Φ·A)/4
    let norms = Rational::from(term.discriminant_valuation) - term.resultant_valuation;
    let vertical: Rational = phi.iter().zip(incidence).map(|(x, a)| x.clone() * a).sum();
    let height = norms / 2 - (vertical + term.horizontal) / 4;
    ensure(term.height == height, "a term does not follow from its intersection numbers")
}

impl Matrix {
    /// From the entries on and above the diagonal, in ascending order.
    fn read(entries: &[MatrixEntry], size: usize) -> Result<Self> {
        let is_ascending = entries.is_sorted_by(|a, b| (a.row, a.column) < (b.row, b.column));
        ensure(is_ascending, "the intersection matrix is malformed")?;
        let mut rows = vec![Vec::new(); size];
        for entry in entries {
            let MatrixEntry { row, column, number } = *entry;
            let is_possible = row == column || (row < column && number > 0);
            ensure(column < size && is_possible, "the intersection matrix is malformed")?;
            rows[row].push(*entry);
            if row != column {
                rows[column].push(MatrixEntry { row: column, column: row, number });
            }
        }
        Ok(Self(rows))
    }

    fn diagonal(&self, i: usize) -> i64 {
        self.0[i].iter().find(|entry| entry.column == i).map_or(0, |entry| entry.number.into())
    }

    fn times(&self, vector: &[Rational]) -> Vec<Rational> {
        let dot = |row: &Vec<MatrixEntry>| row.iter().map(|entry| vector[entry.column].clone() * entry.number).sum();
        self.0.iter().map(dot).collect()
    }

    fn is_connected(&self) -> bool {
        let mut reached = BTreeSet::from([0]);
        let mut frontier = vec![0];
        while let Some(i) = frontier.pop() {
            for entry in &self.0[i] {
                if reached.insert(entry.column) {
                    frontier.push(entry.column);
                }
            }
        }
        reached.len() == self.0.len()
    }
}
