//! The theta characteristic δ of the branch points 0 … g − 2, exactly.
//!
//! θ[δ](z) vanishes when z plus those g − 1 points is effective, so δ is their Riemann constant. A
//! characteristic belongs to a set T of branch points, and has h⁰ = |g + 1 − |T||/2. Adding the
//! half-period of the cycle above an edge changes T by the edge's two ends. An entry of δ is the
//! change in the parity of h⁰ along one cycle of the symplectic basis.

use super::tree::Edge;

/// The half-period τ·a/2 + b/2. Each entry of a and b is 0 or 1.
pub struct Characteristic {
    pub a: Vec<i64>,
    pub b: Vec<i64>,
}

/// δ in a symplectic basis whose cycles are given, at least modulo 2, by their multiples of the edges.
pub fn odd_characteristic(edges: &[Edge], basis: &[Vec<i64>]) -> Characteristic {
    let genus = basis.len() / 2;
    let (a_cycles, b_cycles) = basis.split_at(genus);
    Characteristic {
        a: a_cycles.iter().map(|cycle| change_of_parity(genus, edges, cycle)).collect(),
        b: b_cycles.iter().map(|cycle| change_of_parity(genus, edges, cycle)).collect(),
    }
}

/// h⁰(δ + cycle/2) − h⁰(δ) modulo 2.
fn change_of_parity(genus: usize, edges: &[Edge], cycle: &[i64]) -> i64 {
    let mut is_in_t = vec![false; 2 * genus + 2];
    is_in_t[..genus - 1].fill(true);
    for (edge, multiple) in edges.iter().zip(cycle) {
        if multiple % 2 != 0 {
            is_in_t[edge.parent] = !is_in_t[edge.parent];
            is_in_t[edge.child] = !is_in_t[edge.child];
        }
    }
    let size_of_t = is_in_t.iter().filter(|is_member| **is_member).count();
    let h0 = size_of_t.abs_diff(genus + 1) / 2;
    // h⁰(δ) = 1
    (h0 as i64 + 1) % 2
}
