//! Steps 3 and 4: the local height of D from the self-intersection of A = D − ιD on a model.

use rug::Rational;

use super::{Fibre, Model};
use crate::{curve::Mumford, field::Element};

/// The norms from a divisor down to K of the two local equations that its height needs.
pub struct Norms {
    degree: i64,
    /// Of u′, which is disc u up to sign.
    pub discriminant: Element,
    /// Of 4F.
    pub resultant: Element,
}

impl Norms {
    pub fn new(divisor: &Mumford) -> Self {
        let u = &divisor.u;
        let resultant = u.product_over_roots(&divisor.v.scale(&2.into())).pow(2);
        Self { degree: u.degree() as i64, discriminant: u.product_over_roots(&u.derivative()), resultant }
    }
}

/// A local height and what it is made of, in units of the logarithm of the residue field's size.
pub struct Intersection {
    pub discriminant_valuation: i64,
    pub resultant_valuation: i64,
    /// A·A, regularised with the coordinate x.
    pub horizontal: i64,
    /// A·Γ for each component Γ.
    pub incidence: Vec<i64>,
    /// The fibral divisor with (A + Φ)·Γ = 0 for all Γ that changes sign under ι.
    pub phi: Vec<Rational>,
    pub height: Rational,
}

impl Intersection {
    /// For the sum of the model's divisors with these indices, whose norms are given.
    pub fn new(model: &Model, fibre: &Fibre, parts: &[usize], norms: &Norms) -> Self {
        let valuation =
            |x: &Element| model.prime.valuation(x).expect("the divisor is reduced and avoids the branch points");
        let (discriminant_valuation, resultant_valuation) =
            (valuation(&norms.discriminant), valuation(&norms.resultant));
        let (d, g) = (norms.degree, model.genus as i64);
        let content = -parts.iter().map(|i| model.lines[0].orders[*i].0).sum::<i64>();

        // On the base, each blow-up lowers the self-intersection by the squared multiplicity.
        let squares = model.lines[1..]
            .iter()
            .map(|line| line.degree as i64 * parts.iter().map(|i| line.orders[*i].1).sum::<i64>().pow(2));
        let on_base = discriminant_valuation + 2 * d * content - squares.sum::<i64>();

        // D is regular on the base, so it meets ιD only where the local equation Y/s^κ vanishes.
        let mut with_opposite = resultant_valuation / 2 - d * valuation(&2.into()) + (g + 1) * content;
        let mut incidence = vec![0; fibre.components.len()];
        for contact in model.contacts.iter().filter(|contact| parts.contains(&contact.divisor)) {
            with_opposite -= model.lines[contact.line].cover.kappa * contact.degree as i64;
            let Some(on_sheet) = contact.on_sheet else { continue };
            let sign = if on_sheet { 1 } else { -1 };
            for component in fibre.conjugates(fibre.above[contact.line]).take(contact.degree) {
                incidence[component] += sign;
                incidence[fibre.components[component].opposite] -= sign;
            }
        }
        let horizontal = 2 * on_base - 4 * with_opposite;
        let phi = correction(fibre, &incidence);
        let vertical: Rational = phi.iter().zip(&incidence).map(|(phi, a)| phi.clone() * a).sum();
        let height = Rational::from((discriminant_valuation - resultant_valuation, 2)) - (vertical + horizontal) / 4;
        Self { discriminant_valuation, resultant_valuation, horizontal, incidence, phi, height }
    }
}

/// Solves M Φ = −a. As Φ changes sign under ι, the unknowns are the first sheets of the split lines.
/// They form a forest, with each after its parent, so elimination from the last creates no entries.
fn correction(fibre: &Fibre, incidence: &[i64]) -> Vec<Rational> {
    let components = &fibre.components;
    let is_unknown = |c: usize| components[c].opposite > c;
    let unknowns: Vec<usize> = (0..components.len()).filter(|c| is_unknown(*c)).collect();
    let parent = |c: usize| components[c].meets.keys().copied().find(|j| *j < c && is_unknown(*j));
    let entry = |c: usize, j: usize| components[c].meets.get(&j).copied().unwrap_or(0);
    let mut pivots: Vec<Rational> =
        components.iter().enumerate().map(|(c, own)| (entry(c, c) - entry(c, own.opposite)).into()).collect();
    let mut phi: Vec<Rational> = incidence.iter().map(|a| (-a).into()).collect();
    for &c in unknowns.iter().rev() {
        phi[c] /= &pivots[c];
        if let Some(up) = parent(c) {
            let (inverse, solved) = (pivots[c].clone().recip(), phi[c].clone());
            pivots[up] -= inverse;
            phi[up] -= solved;
        }
    }
    for &c in &unknowns {
        if let Some(up) = parent(c) {
            let feedback = phi[up].clone() / &pivots[c];
            phi[c] -= feedback;
        }
        phi[components[c].opposite] = -phi[c].clone();
    }
    phi
}
