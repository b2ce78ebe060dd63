//! The component group of the Néron model and its rational points, by Raynaud's theorem.

use std::collections::{BTreeMap, BTreeSet};

use rug::Integer;

use super::{Fibre, fibre::Component};
use crate::arith::zmatrix;

type Sparse = BTreeMap<usize, Integer>;

fn add_multiple(row: &mut Sparse, factor: &Integer, other: &Sparse) {
    for (j, n) in other {
        *row.entry(*j).or_default() += factor * n;
    }
    row.retain(|_, n| *n != 0);
}

/// The invariant factors above 1 of the torsion of the group with these relations.
fn torsion(mut rows: Vec<Sparse>) -> Vec<Integer> {
    // Fibres are long chains. A relation with a unit coefficient removes a generator, and what is
    // left for the Smith form is as small as the number of branchings.
    let mut users: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
    for (i, row) in rows.iter().enumerate() {
        row.keys().for_each(|j| users.entry(*j).or_default().extend([i]));
    }
    for i in (0..rows.len()).rev() {
        let units = rows[i].iter().filter(|(_, n)| *n.as_abs() == 1);
        let Some((column, unit)) = units.min_by_key(|(j, _)| users[*j].len()).map(|(j, n)| (*j, n.clone())) else {
            continue;
        };
        let pivot = std::mem::take(&mut rows[i]);
        for other in users.remove(&column).unwrap_or_default() {
            let Some(factor) = rows[other].get(&column).map(|n| -(n.clone() * &unit)) else { continue };
            add_multiple(&mut rows[other], &factor, &pivot);
            pivot.keys().for_each(|j| users.entry(*j).or_default().extend([other]));
        }
    }
    rows.retain(|row| !row.is_empty());
    let columns: BTreeSet<usize> = rows.iter().flat_map(Sparse::keys).copied().collect();
    let dense = |row: &Sparse| columns.iter().map(|j| row.get(j).cloned().unwrap_or_default()).collect();
    zmatrix::smith_invariants(&rows.iter().map(dense).collect::<Vec<_>>()).into_iter().filter(|n| *n > 1).collect()
}

impl Fibre {
    fn relations(&self) -> Vec<Sparse> {
        self.components.iter().map(|c| c.meets.iter().map(|(j, n)| (*j, (*n).into())).collect()).collect()
    }

    /// The invariant factors of the geometric component group: degree zero, modulo the image of M.
    pub fn component_group(&self) -> Vec<Integer> {
        torsion(self.relations())
    }

    /// The number of rational components. Frobenius has as many invariants as coinvariants.
    pub fn tamagawa_number(&self) -> Integer {
        let mut relations = Vec::new();
        // `unit` is a combination of the components so far whose degree is the gcd of theirs.
        let (mut unit, mut gcd) = (Sparse::from([(0, 1.into())]), Integer::from(self.components[0].multiplicity));
        for (i, component) in self.components.iter().enumerate().skip(1) {
            let (m, single) = (Integer::from(component.multiplicity), Sparse::from([(i, 1.into())]));
            let (next, s, t) = if m.is_divisible(&gcd) {
                (gcd.clone(), 1.into(), 0.into())
            } else {
                gcd.clone().extended_gcd(m.clone(), 0.into())
            };
            let combine = |a: Integer, b: Integer| {
                let mut sum = Sparse::new();
                add_multiple(&mut sum, &a, &unit);
                add_multiple(&mut sum, &b, &single);
                sum
            };
            let mut moved = combine(-m / &next, gcd / &next);
            let image = moved.iter().map(|(j, n)| (self.components[*j].frobenius, n.clone())).collect();
            add_multiple(&mut moved, &(-1).into(), &image);
            relations.push(moved);
            (unit, gcd) = (combine(s, t), next);
        }
        torsion([self.relations(), relations].concat()).into_iter().product()
    }

    /// The least positive degree of a divisor over the completion.
    pub fn index(&self) -> i64 {
        let degree = |(i, c): (usize, &Component)| {
            c.multiplicity * (1 + self.conjugates(i).skip(1).take_while(|j| *j != i).count() as i64)
        };
        self.components
            .iter()
            .enumerate()
            .map(degree)
            .fold(Integer::new(), |gcd, n| gcd.gcd(&n.into()))
            .to_i64_wrapping()
    }
}
