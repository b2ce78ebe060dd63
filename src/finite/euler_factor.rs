//! The Euler factor, as det(1 − Frobenius·T) on H¹ of the special fibre.
//!
//! H¹ is made of the H¹ of the normalised components and that of the dual graph. The base is a tree
//! of lines, so ι acts as −1 on both. The graph's part is therefore a product of factors 1 − χTᵈ: one
//! for each closed point of the base above which ι swaps two branches of singular points, divided by
//! one for each split line. Here d is the degree of the point or line, and χ is 1 or −1 as Frobenius
//! to the power d fixes or swaps the two branches or sheets.

use std::collections::BTreeMap;

use rug::Integer;

use super::{
    l_polynomial::{l_polynomial, l_polynomial_cost},
    model::{Line, Model},
    normalisation::Preimage,
    plain_count::plain_count_cost,
    residual_curve::{ClosedPoint, ResidualCurve},
};
use crate::{Result, monitor::Monitor};

/// The Euler factor, before any points are counted.
pub struct EulerFactor<'a> {
    /// The normalised components of positive genus.
    curves: Vec<ConjugateCurves<'a>>,
    /// The part from the dual graph: the exponent of each factor.
    graph: BTreeMap<Binomial, i64>,
}

/// A curve over the extension of this degree of the residue field. It contributes L(T^`degree`).
struct ConjugateCurves<'a> {
    curve: &'a ResidualCurve,
    degree: usize,
}

/// 1 − χ·T^`degree`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Binomial {
    degree: usize,
    chi: i64,
}

impl<'a> EulerFactor<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut factor = Self { curves: Vec::new(), graph: BTreeMap::new() };

        // For each line, the points where the lines beyond it cross it.
        let mut crossed: Vec<Vec<&ClosedPoint>> = vec![Vec::new(); model.lines.len()];
        for line in &model.lines {
            let Some(crossing) = &line.crossing else { continue };
            crossed[crossing.parent].push(&crossing.point);
            // There are two branches to swap if either line has two above the crossing.
            let mut chi = character(line, &ClosedPoint::Infinity);
            if chi == 0 {
                chi = character(&model.lines[crossing.parent], &crossing.point);
            }
            factor.record(Binomial { degree: line.degree, chi }, 1);
        }

        for (index, line) in model.lines.iter().enumerate() {
            let Some(curve) = &line.normalisation.curve else { continue };
            if line.normalisation.preimage == Preimage::Split {
                let chi = if line.normalisation.known_sheet.is_some() { 1 } else { -1 };
                factor.record(Binomial { degree: line.degree, chi }, -1);
            } else if curve.genus() > 0 {
                factor.curves.push(ConjugateCurves { curve, degree: line.degree });
            }
            // Where the cover of the line is singular, two branches may be glued into one point.
            for point in singular_points(model, index) {
                if !crossed[index].contains(&&point) {
                    let degree = line.degree * point.degree();
                    factor.record(Binomial { degree, chi: curve.character(&point) }, 1);
                }
            }
        }
        factor
    }

    /// Multiplies the graph's part by a power of a binomial. With χ = 0 the binomial is 1.
    fn record(&mut self, binomial: Binomial, exponent: i64) {
        if binomial.chi != 0 {
            *self.graph.entry(binomial).or_insert(0) += exponent;
        }
    }

    /// The sum of the genera of the geometric components.
    pub fn abelian_rank(&self) -> usize {
        self.curves.iter().map(|conjugates| conjugates.degree * conjugates.curve.genus()).sum()
    }

    /// The degree of the graph's part.
    pub fn toric_rank(&self) -> usize {
        let rank: i64 = self.graph.iter().map(|(binomial, exponent)| binomial.degree as i64 * exponent).sum();
        rank as usize
    }

    pub fn degree(&self) -> usize {
        2 * self.abelian_rank() + self.toric_rank()
    }

    /// The cost of the whole polynomial, in steps of about a nanosecond.
    pub fn cost(&self) -> Integer {
        self.curves.iter().map(|conjugates| l_polynomial_cost(conjugates.curve)).sum()
    }

    /// Its cost if every point were counted. The format of certificates fixes this number.
    pub fn plain_count_cost(&self) -> Integer {
        self.curves.iter().map(|conjugates| plain_count_cost(conjugates.curve, conjugates.curve.genus())).sum()
    }

    /// The ascending coefficients, up to T^`terms`.
    pub fn coefficients(&self, terms: usize, monitor: &Monitor) -> Result<Vec<Integer>> {
        let top = terms.min(self.degree());
        let mut series = vec![Integer::new(); top + 1];
        series[0] = Integer::from(1);
        for ConjugateCurves { curve, degree } in &self.curves {
            let l = l_polynomial(curve, top / degree, monitor)?;
            series = product_with_inflated(&series, &l, *degree);
        }
        for (binomial, exponent) in &self.graph {
            for _ in 0..exponent.abs() {
                if *exponent > 0 {
                    binomial.multiply(&mut series);
                } else {
                    binomial.divide(&mut series);
                }
            }
        }
        Ok(series)
    }
}

impl Binomial {
    /// Multiplies a truncated series by this: bₙ = aₙ − χ·a_{n−d}.
    fn multiply(self, series: &mut [Integer]) {
        for n in (self.degree..series.len()).rev() {
            let term = Integer::from(&series[n - self.degree] * self.chi);
            series[n] -= term;
        }
    }

    /// Divides a truncated series by this: bₙ = aₙ + χ·b_{n−d}.
    fn divide(self, series: &mut [Integer]) {
        for n in self.degree..series.len() {
            let term = Integer::from(&series[n - self.degree] * self.chi);
            series[n] += term;
        }
    }
}

/// A truncated series times L(Tᵈ).
fn product_with_inflated(series: &[Integer], l: &[Integer], d: usize) -> Vec<Integer> {
    let mut product = vec![Integer::new(); series.len()];
    for (i, coefficient) in l.iter().enumerate() {
        for n in i * d..series.len() {
            product[n] += coefficient * &series[n - i * d];
        }
    }
    product
}

/// The character of the cover of a line at a point. It is 0 if the cover is ramified or inseparable.
fn character(line: &Line, point: &ClosedPoint) -> i64 {
    match &line.normalisation.curve {
        Some(curve) => curve.character(point),
        None => 0,
    }
}

/// The points below the singularities of a line's separable cover. On every line but the first,
/// infinity is a crossing, and is left out.
fn singular_points(model: &Model, index: usize) -> Vec<ClosedPoint> {
    let mut points = Vec::new();
    for (psi, _) in model.lines[index].normalisation.suspects.factors() {
        points.push(ClosedPoint::Affine(psi));
    }
    if index == 0 && model.first_at_infinity.normalisation.suspects.coefficient(0).is_zero() {
        points.push(ClosedPoint::Infinity);
    }
    points
}
