//! Planning a path between two vertices, as short steps between exact points.
//!
//! Everything here is a choice, made in floats. The steps are checked when they are integrated.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rug::Integer;

use super::{
    Attempt, UNDECIDED,
    surface::{Kind, Surface},
};
use crate::arith::{Complex, Precision, ROUGH, Real};

/// Precision enough to add any two nodes exactly; Arb only pays for the bits that occur.
pub const EXACT: Precision = 1 << 24;
/// Above this many bits for each vertex, a ring of exact steps beats one series at an inexact branch point.
const RING_PRECISION: Precision = 140;
const RING_NODES: usize = 8;
/// The most that Σ νᵢqᵢ may be, which keeps the terms of a series from growing before they shrink.
const CROWDING: f64 = 6.0;

/// The point (re + i·im)·2^exponent, in lowest terms.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node {
    re: Integer,
    im: Integer,
    exponent: i64,
}

impl Node {
    /// A node within about 2^`log_tolerance` of `z`.
    fn near(z: &Complex, log_tolerance: f64) -> Attempt<Self> {
        if log_tolerance.is_nan() || log_tolerance.abs() > 1e7 {
            return Err(UNDECIDED);
        }
        let exponent = log_tolerance.floor() as i64;
        let round = |x: &Real| x.times_power_of_two(-exponent).rounded().ok_or(UNDECIDED);
        let (re, im) = (round(z.re())?, round(z.im())?);
        Ok(match Integer::from(&re | &im).find_one(0) {
            Some(zeros) => Self { re: re >> zeros, im: im >> zeros, exponent: exponent + i64::from(zeros) },
            None => Self { re, im, exponent: 0 },
        })
    }

    pub fn point(&self) -> Complex {
        Complex::new(&Real::from_integer(&self.re), &Real::from_integer(&self.im)).times_power_of_two(self.exponent)
    }

    pub fn conj(&self) -> Self {
        Self { im: -self.im.clone(), ..self.clone() }
    }
}

/// A polygon from near one vertex to near another.
pub struct Route {
    pub nodes: Vec<Node>,
    /// For each end, a closed polygon about the vertex from the end node, if that is how to reach it.
    pub rings: [Option<Vec<Node>>; 2],
}

/// The logarithm of the longest step with at most this ratio to the nearest obstacle, given the
/// logarithms of the distances and twice the orders.
fn reach(distances: impl Iterator<Item = (f64, usize)> + Clone, ratio: f64) -> f64 {
    let nearest = distances.clone().map(|(d, _)| d).fold(f64::INFINITY, f64::min);
    let crowd: f64 = distances.map(|(d, halves)| 0.5 * halves as f64 * (nearest - d).exp2()).sum();
    nearest + ratio.min(CROWDING / crowd).log2()
}

/// 2^`exponent`, roughly.
fn exp2(exponent: f64) -> Real {
    Real::from_f64(exponent.fract().exp2()).times_power_of_two(exponent.trunc() as i64)
}

impl Surface {
    fn reach_from(&self, vertex: usize, ratio: f64) -> f64 {
        let distances: Vec<_> = self.obstacles().map(|(i, _, halves)| (self.distances[vertex][i], halves)).collect();
        reach(distances.into_iter(), ratio)
    }

    /// The nodes after `start` up to `end`, by halving until each step is short enough.
    fn subdivide(&self, start: &Node, end: &Node) -> Attempt<Vec<Node>> {
        let (mut done, mut pending) = (vec![start.clone()], vec![end.clone()]);
        let (origin, side) = (start.point(), end.point().sub(&start.point(), EXACT));
        while let Some(next) = pending.last().filter(|_| start != end) {
            let (a, b) = (done[done.len() - 1].point(), next.point());
            let (centre, half_length) = (a.add(&b, EXACT).half(), b.sub(&a, ROUGH).magnitude().log2() - 1.0);
            let distances: Vec<_> =
                self.obstacles().map(|(_, x, halves)| (centre.sub(x, ROUGH).magnitude().log2(), halves)).collect();
            if half_length <= reach(distances.into_iter(), 0.55) {
                done.extend(pending.pop());
            } else if pending.len() > 2 * self.fine as usize {
                return Err(UNDECIDED);
            } else {
                // Rounding from the straight line keeps the errors of many halvings from adding up.
                let along = centre.sub(&origin, self.fine).div(&side, self.fine);
                pending.push(Node::near(
                    &origin.add(&side.mul_real(along.re(), self.fine), self.fine),
                    half_length - 3.0,
                )?);
            }
        }
        Ok(done.split_off(1))
    }

    fn polygon(&self, corners: &[Node]) -> Attempt<Vec<Node>> {
        let mut nodes = vec![corners[0].clone()];
        for pair in corners.windows(2) {
            nodes.extend(self.subdivide(&pair[0], &pair[1])?);
        }
        Ok(nodes)
    }

    /// The closed polygon about a branch point, from its corner nearest to `direction`.
    fn ring(&self, vertex: usize, direction: Complex64) -> Attempt<Vec<Node>> {
        let radius = self.obstacles().map(|(i, ..)| self.distances[vertex][i]).fold(f64::INFINITY, f64::min) - 1.1;
        let first = (direction.arg() / TAU * RING_NODES as f64).round() as i64;
        let corner = |k: i64| {
            let turn = Complex64::from_polar(1.0, TAU * k.rem_euclid(RING_NODES as i64) as f64 / RING_NODES as f64);
            Node::near(
                &Complex::from_c64(turn).mul_real(&exp2(radius), ROUGH).add(&self.vertices[vertex].x, EXACT),
                radius - 2.5,
            )
        };
        self.polygon(&(first..=first + RING_NODES as i64).map(corner).collect::<Attempt<Vec<_>>>()?)
    }

    /// The plan treats both ends alike and commutes with conjugation, so mirror images share steps.
    pub fn route(&self, ends: [usize; 2]) -> Attempt<Route> {
        let [a, b] = ends.map(|v| &self.vertices[v].x);
        let length = self.distances[ends[0]][ends[1]];
        let directions = [b.sub(a, ROUGH), a.sub(b, ROUGH)].map(|d| d.midpoint().mul_real(&exp2(-length), ROUGH));
        let toward = |end: usize, distance: f64| {
            let step = directions[end].mul_real(&exp2(distance), ROUGH).midpoint();
            Node::near(&self.vertices[ends[end]].x.midpoint().add(&step, EXACT), distance - 4.0)
        };
        let expensive = self.is_short && self.prec > RING_PRECISION * self.vertices.len().max(8) as Precision;
        let mut rings = [None, None];
        for end in 0..2 {
            if expensive && self.vertices[ends[end]].kind == Kind::Branch && self.reach_from(ends[end], 0.9) < length {
                rings[end] = Some(self.ring(ends[end], directions[end].to_c64())?);
            }
        }
        let fractions = ends.map(|v| (self.reach_from(v, 0.6) - length).exp2().min(0.7));
        if !expensive && fractions[0] + fractions[1] >= 1.0 {
            let shift =
                b.sub(a, ROUGH).mul_real(&Real::from_f64(fractions[0] / (fractions[0] + fractions[1]) - 0.5), ROUGH);
            let meeting = a.add(b, self.fine).half().add(&shift, self.fine);
            return Ok(Route { nodes: vec![Node::near(&meeting, length - 7.0)?], rings });
        }
        let node = |end: usize| match &rings[end] {
            Some(ring) => Ok(ring[0].clone()),
            None => {
                let slow = expensive && !self.vertices[ends[end]].x.radius().is_zero();
                toward(end, self.reach_from(ends[end], if slow { 0.03 } else { 0.45 }).min(length - 1.2))
            }
        };
        Ok(Route { nodes: self.polygon(&[node(0)?, node(1)?])?, rings })
    }
}
