//! The torsion of an abelian group that is given by generators and sparse relations.
//!
//! A relation in which a generator has the coefficient ±1 expresses that generator by the others, so
//! both can be dropped. Special fibres are mostly long chains, and what then remains for the Smith
//! form is as small as the number of branchings.

use std::collections::{BTreeMap, BTreeSet};

use rug::Integer;

use crate::arith::zmatrix;

/// An integer combination of the generators: the non-zero coefficients, by generator.
pub type Combination = BTreeMap<usize, Integer>;

/// For each generator, the relations in which it occurs or once occurred.
type Occurrences = BTreeMap<usize, BTreeSet<usize>>;

/// Adds `factor` times `other` to `sum`.
pub fn add_multiple(sum: &mut Combination, factor: &Integer, other: &Combination) {
    for (generator, coefficient) in other {
        *sum.entry(*generator).or_default() += factor * coefficient;
    }
    sum.retain(|_, coefficient| *coefficient != 0);
}

/// The invariant factors above 1 of the torsion of the group with these relations.
pub fn torsion(mut relations: Vec<Combination>) -> Vec<Integer> {
    eliminate_generators(&mut relations);
    let mut invariants = zmatrix::smith_invariants(&as_matrix(&relations));
    invariants.retain(|n| *n > 1);
    invariants
}

/// Uses each relation that has a coefficient ±1 to remove that generator from all the others.
fn eliminate_generators(relations: &mut Vec<Combination>) {
    let mut occurrences = Occurrences::new();
    for (index, relation) in relations.iter().enumerate() {
        note_occurrences(&mut occurrences, relation, index);
    }
    for index in (0..relations.len()).rev() {
        let Some(generator) = rarest_with_unit_coefficient(&relations[index], &occurrences) else { continue };
        // This leaves the empty relation in its place.
        let pivot = std::mem::take(&mut relations[index]);
        let unit = &pivot[&generator];
        for other in occurrences.remove(&generator).unwrap_or_default() {
            let Some(coefficient) = relations[other].get(&generator) else { continue };
            let factor = -Integer::from(coefficient * unit);
            add_multiple(&mut relations[other], &factor, &pivot);
            note_occurrences(&mut occurrences, &pivot, other);
        }
    }
    relations.retain(|relation| !relation.is_empty());
}

/// Notes that the generators of `combination` occur in the relation with this index.
fn note_occurrences(occurrences: &mut Occurrences, combination: &Combination, index: usize) {
    for generator in combination.keys() {
        occurrences.entry(*generator).or_default().insert(index);
    }
}

/// Among the generators with coefficient ±1, the one whose removal changes the fewest relations.
fn rarest_with_unit_coefficient(relation: &Combination, occurrences: &Occurrences) -> Option<usize> {
    let candidates = relation.keys().copied().filter(|generator| *relation[generator].as_abs() == 1);
    candidates.min_by_key(|generator| occurrences[generator].len())
}

/// A row for each relation, and a column for each generator that occurs.
fn as_matrix(relations: &[Combination]) -> Vec<Vec<Integer>> {
    let generators: BTreeSet<&usize> = relations.iter().flat_map(Combination::keys).collect();
    let mut rows = Vec::new();
    for relation in relations {
        let row = generators.iter().map(|generator| relation.get(generator).cloned().unwrap_or_default());
        rows.push(row.collect());
    }
    rows
}
