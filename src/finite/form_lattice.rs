//! The integer binary forms of degree d that vanish to given orders along the lines of a model over Q.
//!
//! The products of powers of a line's keys, one product B of each degree, are orthogonal for its
//! valuation: Σ cᵢ·Bᵢ has the least order of its terms. So each order is d + 1 congruences on the cᵢ.

use rug::{Integer, Rational, ops::Pow};

use super::{
    model::{Line, Model},
    valuation::{Level, Valuation},
};
use crate::{
    arith::{
        matrix::transpose,
        zmatrix::{self, Rows},
    },
    field::Poly,
};

/// A lattice in Z^(d+1) that contains `exponent`·Z^(d+1).
#[derive(Clone)]
pub struct FormLattice {
    /// Ascending coefficients.
    pub basis: Rows,
    pub exponent: Integer,
}

impl FormLattice {
    pub fn all(degree: usize) -> Self {
        Self { basis: zmatrix::scalar(degree + 1, &1.into()), exponent: 1.into() }
    }

    /// The forms with at least these orders along the lines.
    pub fn with_orders(model: &Model, orders: &[i64], degree: usize) -> Self {
        // The dual lattice is spanned by Z^(d+1) and the functionals that must be p-integral.
        let mut functionals = Vec::new();
        for (line, order) in model.lines.iter().zip(orders) {
            // Where the form need not pass through the centre, the earlier lines imply its order.
            if multiplicity(line, *order, orders) > 0 {
                functionals.extend(congruences(line, *order, model.prime.p(), degree));
            }
        }
        let (rows, exponent) = zmatrix::clear_denominators(&functionals);
        let dual = zmatrix::hermite_form_mod(&rows, degree + 1, &exponent);
        let (inverse, denominator) = zmatrix::inverse(&dual).expect("the dual has full rank");
        let rescaled = |row: Vec<Integer>| row.into_iter().map(|c| c * &exponent / &denominator).collect();
        Self { basis: transpose(&inverse).into_iter().map(rescaled).collect(), exponent }
    }

    /// The logarithm to base p of the index of [`Self::with_orders`], by the formula of Hoskin and
    /// Deligne: Σ mᵢ(mᵢ + 1)/2. It only guides choices.
    pub fn colength(model: &Model, orders: &[i64]) -> i64 {
        let mut colength = 0;
        for (line, order) in model.lines.iter().zip(orders) {
            let m = multiplicity(line, *order, orders);
            colength += line.degree as i64 * m * (m + 1) / 2;
        }
        colength
    }

    /// The intersection with a lattice whose exponent is coprime to this one's.
    pub fn intersection(&self, other: &Self) -> Self {
        let exponent = Integer::from(&self.exponent * &other.exponent);
        let times = |lattice: &Self, n: &Integer| -> Rows {
            lattice.basis.iter().map(|row| row.iter().map(|c| Integer::from(c * n)).collect()).collect()
        };
        let rows = [times(self, &other.exponent), times(other, &self.exponent)].concat();
        Self { basis: zmatrix::hermite_form_mod(&rows, self.basis.len(), &exponent), exponent }
    }
}

fn multiplicity(line: &Line, order: i64, orders: &[i64]) -> i64 {
    order - line.centre.iter().map(|earlier| orders[*earlier]).sum::<i64>()
}

/// The product of powers of the keys that has this degree.
fn standard_monomial(line: &Valuation, degree: usize) -> Poly {
    let power = line.key.pow(degree / line.key.degree());
    match &*line.level {
        Level::Base(_) => power,
        Level::Above { line: lower, .. } => &power * &standard_monomial(lower, degree % line.key.degree()),
    }
}

/// Functionals, with powers of p as denominators, that are integral on the forms of at least this order.
fn congruences(line: &Line, order: i64, p: &Integer, degree: usize) -> Vec<Vec<Rational>> {
    let monomials: Vec<Poly> = (0..=degree).map(|i| standard_monomial(&line.valuation, i)).collect();
    let mut rows = Vec::new();
    for monomial in &monomials {
        let form = if line.at_infinity { monomial.reversed(degree) } else { monomial.clone() };
        rows.push((0..=degree).map(|i| form.coefficient(i).as_rational().cloned().unwrap_or_default()).collect());
    }
    let (numerators, scale) = zmatrix::clear_denominators(&rows);
    let (inverse, denominator) = zmatrix::inverse(&numerators).expect("the monomials have different degrees");
    let (prime_to_p, _) = denominator.clone().remove_factor(p);

    let mut functionals = Vec::new();
    for (monomial, column) in monomials.iter().zip(transpose(&inverse)) {
        // The order of p along the line is the line's multiplicity.
        let own_order = line.valuation.expand(monomial).order().expect("a monomial is not 0");
        let valuation = -(own_order - order).div_euclid(line.multiplicity);
        let factor =
            Rational::from((scale.clone() * &prime_to_p, &denominator)) / Rational::from(p).pow(valuation as i32);
        functionals.push(column.into_iter().map(|c| factor.clone() * c).collect());
    }
    functionals
}
