//! The Euler factor, from the cohomology of the special fibre.

use std::collections::BTreeMap;

use rug::Integer;

use super::{
    Model, ResidualCurve,
    counting::{counting_cost, l_polynomial},
    normalisation::Preimage,
    resolution::Line,
};
use crate::{Result, arith::FqPoly, monitor::Monitor};

/// det(1 − Frobenius·T) on H¹ of the special fibre, before any points are counted.
pub struct EulerFactor<'a> {
    /// The normalised components of positive genus, each with the degree of its field.
    curves: Vec<(&'a ResidualCurve, usize)>,
    /// The part from the dual graph: the exponent of each 1 − χ·Tᵈ, by (d, χ).
    graph: BTreeMap<(usize, i64), i64>,
}

fn character(line: &Line, point: Option<&FqPoly>) -> i64 {
    line.cover.curve.as_ref().map_or(0, |curve| curve.character(point))
}

impl<'a> EulerFactor<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (mut curves, mut graph) = (Vec::new(), BTreeMap::new());
        let mut record =
            |degree: usize, chi: i64, exponent: i64| *graph.entry((degree, chi)).or_insert(0) += exponent * chi.abs();
        let mut crossed: Vec<Vec<Option<&FqPoly>>> = vec![Vec::new(); model.lines.len()];
        for (line, crossing) in model.lines.iter().filter_map(|line| Some((line, line.crossing.as_ref()?))) {
            let direction = crossing.direction.as_ref();
            crossed[crossing.parent].push(direction);
            let own = character(line, None);
            record(line.degree, if own != 0 { own } else { character(&model.lines[crossing.parent], direction) }, 1);
        }
        for (index, (line, crossed)) in model.lines.iter().zip(&crossed).enumerate() {
            let Some(curve) = &line.cover.curve else { continue };
            if line.cover.preimage == Preimage::Split {
                record(line.degree, if line.cover.sheet.is_some() { 1 } else { -1 }, -1);
            } else if curve.half_branch_degree() > 1 {
                curves.push((curve, line.degree));
            }
            // Where the component is singular, two branches may be glued into one point.
            let singular = line.cover.suspects.factors();
            let at_infinity = index == 0 && model.reversed.cover.suspects.coefficient(0).is_zero();
            for point in singular.iter().map(|(psi, _)| Some(psi)).chain(at_infinity.then_some(None)) {
                if !crossed.contains(&point) {
                    record(line.degree * point.map_or(1, FqPoly::degree), curve.character(point), 1);
                }
            }
        }
        Self { curves, graph }
    }

    pub fn abelian_rank(&self) -> usize {
        self.curves.iter().map(|(curve, degree)| degree * (curve.half_branch_degree() - 1)).sum()
    }

    pub fn toric_rank(&self) -> usize {
        self.graph.iter().map(|((degree, _), exponent)| *degree as i64 * exponent).sum::<i64>() as usize
    }

    pub fn degree(&self) -> usize {
        2 * self.abelian_rank() + self.toric_rank()
    }

    /// The cost of the whole polynomial, in steps of point counting.
    pub fn cost(&self) -> Integer {
        self.curves.iter().map(|(curve, _)| counting_cost(curve, usize::MAX)).sum()
    }

    /// The ascending coefficients, up to T^`terms`.
    pub fn coefficients(&self, terms: usize, monitor: &Monitor) -> Result<Vec<Integer>> {
        let top = terms.min(self.degree());
        let mut series = vec![Integer::new(); top + 1];
        series[0] += 1;
        for (curve, degree) in &self.curves {
            let factor = l_polynomial(curve, top / degree, monitor)?;
            let coefficient = |n: usize| {
                factor.iter().take(n / degree + 1).enumerate().map(|(i, c)| c.clone() * &series[n - i * degree]).sum()
            };
            series = (0..=top).map(coefficient).collect();
        }
        for (&(degree, chi), &exponent) in &self.graph {
            for _ in 0..exponent.abs() {
                // Downwards the recurrence multiplies by 1 − χTᵈ, and upwards it divides.
                let indices: Vec<usize> =
                    if exponent > 0 { (degree..=top).rev().collect() } else { (degree..=top).collect() };
                for n in indices {
                    let term = series[n - degree].clone() * chi * exponent.signum();
                    series[n] -= term;
                }
            }
        }
        Ok(series)
    }
}
