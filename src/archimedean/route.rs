//! Planning a path along an edge, as short steps between exact points.
//!
//! Everything here is a choice, made in floats, and lengths are held as binary logarithms. A step is
//! checked when it is integrated, a ring in `path.rs`, and a homotopy class in `homology.rs`.
//!
//! The plan treats both ends alike and commutes with conjugation, so that mirror images share steps.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{
    attempt::{Attempt, Failure::Undecided},
    node::{EXACT, Node},
    surface::Surface,
    tree::Edge,
    vertices::{Kind, log_gap},
};
use crate::arith::{Complex, Precision, ROUGH, Real};

// The ratio q of a step is its |h| over the distance from its centre to a singularity. A smaller q
// means fewer terms in each step, and more steps. These are the largest q for each sort of step.

/// A step between two nodes.
const SEGMENT_RATIO: f64 = 0.55;
/// A step from a vertex that ordinary steps continue.
const VERTEX_RATIO: f64 = 0.45;
/// A step from a vertex that meets the step from the other end, and so saves all steps between.
const MEETING_RATIO: f64 = 0.6;
/// A step from an inexact vertex, when exact steps are much cheaper.
const SLOW_VERTEX_RATIO: f64 = 0.03;
/// An edge within this ratio of its branch point is too short to make room for a ring.
const RINGLESS_RATIO: f64 = 0.9;
/// The most that Σ νᵢqᵢ may be, which keeps the terms of a series from growing before they shrink.
const CROWDING: f64 = 6.0;

/// The largest part of an edge that one of two meeting steps covers.
const LARGEST_MEETING_SHARE: f64 = 0.7;
/// log₂ of that part for steps that do not meet: a little below a half.
const LOG_LARGEST_SHARE: f64 = -1.2;

/// Above this many bits for each vertex, exact steps are much cheaper than a series at an inexact point.
const EXACT_STEP_BITS_PER_VERTEX: Precision = 140;
/// That threshold stops falling at this many vertices.
const FEWEST_COUNTED_VERTICES: usize = 8;
const RING_CORNERS: i64 = 8;
/// log₂ of a ring's radius over the distance to the next singularity: a little below a half.
const LOG_RING_RATIO: f64 = -1.1;

// A node is rounded to this many bits below the length of its step. Fewer bits make cheaper series.

const HALVING_NODE_BITS: f64 = 3.0;
const RING_NODE_BITS: f64 = 2.5;
const FIRST_NODE_BITS: f64 = 4.0;
/// Counted from the length of the edge.
const MEETING_NODE_BITS: f64 = 7.0;

/// How a route is joined to one of its two vertices.
pub struct Terminal {
    pub vertex: usize,
    /// The route's node next to the vertex.
    pub node: Node,
    /// A closed polygon from that node about the vertex, if it stands in for the step between them.
    pub ring: Option<Vec<Node>>,
}

/// A polygon from near an edge's parent to near its child.
pub struct Route {
    pub start: Terminal,
    /// From the node of `start` to that of `end`.
    pub nodes: Vec<Node>,
    pub end: Terminal,
}

/// Plans the path along an edge.
pub fn plan(surface: &Surface, edge: Edge) -> Attempt<Route> {
    if !prefers_exact_steps(surface)
        && let Some(node) = meeting_node(surface, edge)?
    {
        let start = Terminal { vertex: edge.parent, node: node.clone(), ring: None };
        let end = Terminal { vertex: edge.child, node: node.clone(), ring: None };
        return Ok(Route { start, nodes: vec![node], end });
    }
    let start = terminal(surface, edge.parent, edge.child)?;
    let end = terminal(surface, edge.child, edge.parent)?;
    let mut nodes = vec![start.node.clone()];
    extend_to(surface, &mut nodes, &end.node)?;
    Ok(Route { start, nodes, end })
}

fn prefers_exact_steps(surface: &Surface) -> bool {
    let vertices = surface.vertices.len().max(FEWEST_COUNTED_VERTICES) as Precision;
    surface.has_short_coefficients && surface.prec > EXACT_STEP_BITS_PER_VERTEX * vertices
}

/// A node that one step from each end reaches, if there is one.
fn meeting_node(surface: &Surface, edge: Edge) -> Attempt<Option<Node>> {
    let log_length = surface.log_distance(edge.parent, edge.child);
    let share_of = |vertex: usize| {
        let log_share = log_reach_of_vertex(surface, vertex, MEETING_RATIO) - log_length;
        log_share.exp2().min(LARGEST_MEETING_SHARE)
    };
    let parent_share = share_of(edge.parent);
    let total_share = parent_share + share_of(edge.child);
    if total_share < 1.0 {
        return Ok(None);
    }
    // The point that divides the edge in proportion to the shares.
    let a = surface.x(edge.parent);
    let b = surface.x(edge.child);
    let middle = a.add(b, surface.fine).half();
    let offset = b.sub(a, ROUGH).mul_real(&Real::from_f64(parent_share / total_share - 0.5), ROUGH);
    let meeting = middle.add(&offset, surface.fine);
    Ok(Some(Node::near(&meeting, log_length - MEETING_NODE_BITS)?))
}

/// How to leave `vertex` on the way to the vertex `far`.
fn terminal(surface: &Surface, vertex: usize, far: usize) -> Attempt<Terminal> {
    let x = surface.x(vertex);
    let log_length = surface.log_distance(vertex, far);
    let direction = surface.x(far).sub(x, ROUGH).midpoint().mul_real(&exp2(-log_length), ROUGH);

    let prefers_exact_steps = prefers_exact_steps(surface);
    let is_branch_point = surface.vertices[vertex].kind == Kind::Branch;
    if prefers_exact_steps && is_branch_point && log_reach_of_vertex(surface, vertex, RINGLESS_RATIO) < log_length {
        let ring = ring(surface, vertex, direction.to_c64())?;
        return Ok(Terminal { vertex, node: ring[0].clone(), ring: Some(ring) });
    }

    let is_slow = prefers_exact_steps && !x.radius().is_zero();
    let ratio = if is_slow { SLOW_VERTEX_RATIO } else { VERTEX_RATIO };
    let log_step = log_reach_of_vertex(surface, vertex, ratio).min(log_length + LOG_LARGEST_SHARE);
    let step = direction.mul_real(&exp2(log_step), ROUGH).midpoint();
    let node = Node::near(&x.midpoint().add(&step, EXACT), log_step - FIRST_NODE_BITS)?;
    Ok(Terminal { vertex, node, ring: None })
}

/// A closed polygon about a branch point, from its corner nearest to `direction`.
fn ring(surface: &Surface, vertex: usize, direction: Complex64) -> Attempt<Vec<Node>> {
    let log_radius = log_gap(&surface.vertices[vertex], &surface.vertices) + LOG_RING_RATIO;
    let first = (direction.arg() / TAU * RING_CORNERS as f64).round() as i64;
    let mut corners = Vec::new();
    for k in first..first + RING_CORNERS {
        let angle = TAU * k.rem_euclid(RING_CORNERS) as f64 / RING_CORNERS as f64;
        let spoke = Complex::from_c64(Complex64::from_polar(1.0, angle)).mul_real(&exp2(log_radius), ROUGH);
        corners.push(Node::near(&spoke.add(surface.x(vertex), EXACT), log_radius - RING_NODE_BITS)?);
    }

    let mut nodes = vec![corners[0].clone()];
    for corner in &corners[1..] {
        extend_to(surface, &mut nodes, corner)?;
    }
    extend_to(surface, &mut nodes, &corners[0])?;
    Ok(nodes)
}

/// Continues a polygon in a straight line to `end`, halving until each step is short enough.
fn extend_to(surface: &Surface, nodes: &mut Vec<Node>, end: &Node) -> Attempt<()> {
    let start = &nodes[nodes.len() - 1];
    if start == end {
        return Ok(());
    }
    let fine = surface.fine;
    let origin = start.point();
    let side = end.point().sub(&origin, EXACT);
    // More halvings than this mean that the line runs into the ball of a vertex.
    let most_halvings = 2 * fine as usize;

    // The nodes still to be reached, with the nearest last.
    let mut pending = vec![end.clone()];
    while let Some(next) = pending.pop() {
        surface.monitor.proceed()?;
        let a = nodes[nodes.len() - 1].point();
        let b = next.point();
        let centre = a.add(&b, EXACT).half();
        let log_half_length = b.sub(&a, ROUGH).magnitude().log2() - 1.0;
        if log_half_length <= log_reach_of_point(surface, &centre, SEGMENT_RATIO) {
            nodes.push(next);
            continue;
        }
        if pending.len() >= most_halvings {
            return Err(Undecided);
        }
        // Projecting on the line before rounding keeps the errors of many halvings from adding up.
        let position = centre.sub(&origin, fine).div(&side, fine);
        let projection = origin.add(&side.mul_real(position.re(), fine), fine);
        pending.push(next);
        pending.push(Node::near(&projection, log_half_length - HALVING_NODE_BITS)?);
    }
    Ok(())
}

/// A singularity, as seen from the centre of a step.
struct Neighbour {
    log_distance: f64,
    nu: f64,
}

impl Neighbour {
    fn new(log_distance: f64, kind: Kind) -> Self {
        Self { log_distance, nu: 0.5 * kind.twice_nu() as f64 }
    }
}

/// log₂ of the largest |h| with every qᵢ ≤ `ratio` and Σ νᵢqᵢ ≤ [`CROWDING`].
fn log_reach(neighbours: &[Neighbour], ratio: f64) -> f64 {
    let log_nearest = neighbours.iter().map(|neighbour| neighbour.log_distance).fold(f64::INFINITY, f64::min);
    // Σ νᵢqᵢ for a step as long as the distance to the nearest.
    let crowd: f64 = neighbours.iter().map(|other| other.nu * (log_nearest - other.log_distance).exp2()).sum();
    log_nearest + ratio.min(CROWDING / crowd).log2()
}

/// The vertex itself counts as infinitely far away.
fn log_reach_of_vertex(surface: &Surface, vertex: usize, ratio: f64) -> f64 {
    let mut neighbours = Vec::with_capacity(surface.vertices.len());
    for (index, other) in surface.singularities() {
        neighbours.push(Neighbour::new(surface.vertices[vertex].log_distances[index], other.kind));
    }
    log_reach(&neighbours, ratio)
}

fn log_reach_of_point(surface: &Surface, centre: &Complex, ratio: f64) -> f64 {
    let mut neighbours = Vec::with_capacity(surface.vertices.len());
    for (_, other) in surface.singularities() {
        neighbours.push(Neighbour::new(centre.sub(&other.x, ROUGH).magnitude().log2(), other.kind));
    }
    log_reach(&neighbours, ratio)
}

/// About 2^`exponent`, also outside the range of floats.
fn exp2(exponent: f64) -> Real {
    Real::from_f64(exponent.fract().exp2()).times_power_of_two(exponent.trunc() as i64)
}
