//! The choice of edges: a shortest spanning tree of the singular vertices.
//!
//! Short edges keep away from the other vertices, which makes them cheap. No result relies on the
//! tree being shortest: what the periods need of it, `homology.rs` proves.

use super::{attempt::Attempt, surface::Surface, vertices::Kind};
use crate::arith::Complex;

/// Logarithms of lengths are good to about 30 bits, so those that differ by more than this are told apart.
const CLEAR_LOG_DIFFERENCE: f64 = 1e-6;

/// An edge between two vertices, directed away from vertex 0.
#[derive(Clone, Copy)]
pub struct Edge {
    pub parent: usize,
    pub child: usize,
}

/// The tree by Prim's algorithm. Each edge's parent is vertex 0 or the child of an earlier edge.
pub fn spanning_tree(surface: &Surface) -> Attempt<Vec<Edge>> {
    // For each vertex outside the tree, its shortest edge from the tree.
    let mut candidates: Vec<Edge> =
        surface.singularities().skip(1).map(|(child, _)| Edge { parent: 0, child }).collect();
    let mut tree = Vec::with_capacity(candidates.len());
    while !candidates.is_empty() {
        surface.monitor.proceed()?;
        let newest = candidates.remove(position_of_shortest(surface, &candidates));
        tree.push(newest);
        for candidate in &mut candidates {
            let from_newest = Edge { parent: newest.child, child: candidate.child };
            if is_shorter(surface, from_newest, *candidate) {
                *candidate = from_newest;
            }
        }
    }
    Ok(tree)
}

/// The edge to a vertex from the nearest branch point.
pub fn edge_from_branch_point(surface: &Surface, child: usize) -> Edge {
    let branch_points = surface.singularities().filter(|(_, vertex)| vertex.kind == Kind::Branch);
    let candidates: Vec<Edge> = branch_points.map(|(parent, _)| Edge { parent, child }).collect();
    candidates[position_of_shortest(surface, &candidates)]
}

/// Of edges that tie, the first.
fn position_of_shortest(surface: &Surface, edges: &[Edge]) -> usize {
    let mut shortest = 0;
    for i in 1..edges.len() {
        if is_shorter(surface, edges[i], edges[shortest]) {
            shortest = i;
        }
    }
    shortest
}

/// Whether e is shorter than f. Seen from afar the members of a cluster tie in floats, and an edge
/// to the wrong one would cross the cluster. So ties are compared again in balls.
fn is_shorter(surface: &Surface, e: Edge, f: Edge) -> bool {
    let log_ratio = surface.log_distance(e.parent, e.child) - surface.log_distance(f.parent, f.child);
    if log_ratio.abs() > CLEAR_LOG_DIFFERENCE {
        return log_ratio < 0.0;
    }
    // As vectors, |e|² − |f|² = Re (e − f)·conj(e + f). Subtracting neighbours first keeps the short factor accurate.
    let fine = surface.fine;
    let e_minus_f = displacement(surface, e.child, f.child).sub(&displacement(surface, e.parent, f.parent), fine);
    let e_plus_f = displacement(surface, e.child, f.parent).sub(&displacement(surface, e.parent, f.child), fine);
    e_minus_f.mul(&e_plus_f.conj(), fine).re().is_negative()
}

/// x(a) − x(b), which is exactly 0 for one and the same vertex.
fn displacement(surface: &Surface, a: usize, b: usize) -> Complex {
    if a == b { Complex::zero() } else { surface.x(a).sub(surface.x(b), surface.fine) }
}
