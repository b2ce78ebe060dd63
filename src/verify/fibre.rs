//! The exact checks of one recorded special fibre and its terms.

use std::collections::BTreeSet;

use rug::{Integer, Rational};

use super::ensure;
use crate::{Result, certificate::FinitePlace};

pub fn check(place: &FinitePlace, genus: usize) -> Result<()> {
    let (components, entries) = (&place.components, &place.intersection_matrix);
    let n = components.len();
    let in_range = entries.iter().all(|&(i, j, number)| j < n && (i == j || i < j && number > 0));
    ensure(in_range && entries.is_sorted_by(|a, b| (a.0, a.1) < (b.0, b.1)), "the intersection matrix is malformed")?;
    let mut rows = vec![Vec::new(); n];
    for &(i, j, number) in entries {
        rows[i].push((j, number));
        rows[j].extend((i != j).then_some((i, number)));
    }
    let times = |vector: &[Rational]| -> Vec<Rational> {
        rows.iter().map(|row| row.iter().map(|(j, number)| vector[*j].clone() * number).sum()).collect()
    };

    let multiplicities: Vec<Rational> = components.iter().map(|c| c.multiplicity.into()).collect();
    ensure(
        n > 0 && multiplicities.iter().all(|m| *m > 0) && times(&multiplicities).iter().all(|x| *x == 0),
        "the fibre does not satisfy M·m = 0",
    )?;
    let (mut reached, mut frontier) = (BTreeSet::from([0]), vec![0]);
    while let Some(i) = frontier.pop() {
        frontier.extend(rows[i].iter().map(|(j, _)| *j).filter(|j| reached.insert(*j)));
    }
    ensure(reached.len() == n, "the fibre is not connected")?;
    let genera = components.iter().map(|c| Integer::from(c.multiplicity) * (2 * i64::from(c.arithmetic_genus) - 2));
    let squares = entries
        .iter()
        .filter(|(i, j, _)| i == j)
        .map(|(i, _, number)| Integer::from(components[*i].multiplicity) * number);
    ensure(
        genera.sum::<Integer>() - squares.sum::<Integer>() == 2 * genus - 2,
        "the fibre does not satisfy the adjunction formula",
    )?;

    for term in &place.terms {
        ensure(term.phi.len() == n && term.incidence.len() == n, "a term has the wrong number of components")?;
        // Each denominator divides the order of the component group, which is far smaller than this.
        ensure(term.phi.iter().all(|x| x.denom().significant_bits() < 1 << 14), "Φ has an impossible denominator")?;
        ensure(
            times(&term.phi).into_iter().zip(&term.incidence).all(|(x, a)| x + a == 0),
            "Φ does not solve its system",
        )?;
        let vertical: Rational = term.phi.iter().zip(&term.incidence).map(|(x, a)| x.clone() * a).sum();
        let norms = Rational::from(term.discriminant_valuation) - term.resultant_valuation;
        ensure(
            term.height == norms / 2 - (vertical + term.horizontal) / 4,
            "a term does not follow from its intersection numbers",
        )?;
    }
    Ok(())
}
