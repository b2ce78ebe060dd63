//! The intersection numbers of the cycles above a tree of branch points.
//!
//! The cycle above an edge runs along its path, and back on the other sheet. Balls prove that the
//! disc with the edge as its diameter holds the path and no other branch point. Then each path is
//! homotopic to its straight edge and no two edges cross, so two cycles meet only above a shared
//! end α. There the sign is that of the angle between their tangents in the coordinate √(x − α).
//! See "Periods" in `docs/integrals.md`.

use super::{
    attempt::{Attempt, Failure::Undecided},
    node::Node,
    path::Path,
    sign::Sign,
    surface::Surface,
    tree::Edge,
};
use crate::arith::{Complex, Precision, Real};

/// The direction in which a cycle passes above a branch point α, in the coordinate √(x − α).
struct Tangent {
    vertex: usize,
    direction: Complex,
}

/// The matrix of intersection numbers, for a surface without poles and one path for each edge.
pub fn intersection_form(surface: &Surface, edges: &[Edge], paths: &[Path]) -> Attempt<Vec<Vec<i64>>> {
    let mut tangents = Vec::with_capacity(edges.len());
    for (&edge, path) in edges.iter().zip(paths) {
        surface.monitor.proceed()?;
        prove_straight(surface, edge, path)?;
        let leaving = outward_direction(surface, edge.parent, edge.child, &path.route.start.node, &path.first_value);
        let backwards = outward_direction(surface, edge.child, edge.parent, &path.route.end.node, &path.last_value);
        tangents.push([
            Tangent { vertex: edge.parent, direction: leaving },
            Tangent { vertex: edge.child, direction: backwards.neg() },
        ]);
    }

    let mut form = vec![vec![0; edges.len()]; edges.len()];
    for i in 0..edges.len() {
        for j in 0..i {
            let number = intersection_number(&tangents[i], &tangents[j], surface.deciding())?;
            form[i][j] = number;
            form[j][i] = -number;
        }
    }
    Ok(form)
}

/// Of two different cycles, from their tangents at their ends.
fn intersection_number(first: &[Tangent], second: &[Tangent], prec: Precision) -> Attempt<i64> {
    for s in first {
        for t in second {
            if s.vertex == t.vertex {
                // Im(s̄·t) is positive if t points to the left of s.
                let turn = s.direction.conj().mul(&t.direction, prec);
                return Ok(match Sign::of(turn.im())? {
                    Sign::Plus => 1,
                    Sign::Minus => -1,
                });
            }
        }
    }
    Ok(0)
}

/// Proves that the disc with the edge as its diameter holds the whole path and no other branch point.
fn prove_straight(surface: &Surface, edge: Edge, path: &Path) -> Attempt<()> {
    for (index, vertex) in surface.singularities() {
        let is_an_end = index == edge.parent || index == edge.child;
        if !is_an_end && sign_of_power(surface, edge, &vertex.x)? != Sign::Plus {
            return Err(Undecided);
        }
    }
    // The disc is convex, so it holds the path if it holds the nodes.
    for node in &path.route.nodes {
        if sign_of_power(surface, edge, &node.point())? != Sign::Minus {
            return Err(Undecided);
        }
    }
    Ok(())
}

/// Plus if z is outside the circle with the edge as its diameter, and minus if it is inside.
///
/// A neighbour of one end, at a right angle to a long edge, is outside by very little. That loses as
/// many bits as the ratio of the two lengths has, which the fine precision allows for.
fn sign_of_power(surface: &Surface, edge: Edge, z: &Complex) -> Attempt<Sign> {
    let a = surface.x(edge.parent);
    let b = surface.x(edge.child);
    if let Ok(sign) = Sign::of(&power_of_point(z, a, b, surface.deciding())) {
        return Ok(sign);
    }
    Sign::of(&power_of_point(z, a, b, surface.fine))
}

/// Re (z − a)·conj(z − b) = |z − centre|² − radius², for the circle with the diameter ab.
fn power_of_point(z: &Complex, a: &Complex, b: &Complex, prec: Precision) -> Real {
    let from_a = z.sub(a, prec);
    let from_b = z.sub(b, prec);
    from_a.mul(&from_b.conj(), prec).re().clone()
}

/// The direction in which the straight edge from α to the vertex `far` leaves α, on the sheet where
/// 1/Y has this value at a node that a straight step from α reaches.
///
/// Near α, Y = s·Π √((x − β)/(α − β)) over the other branch points β, where s is a constant times
/// √(x − α). That s is the coordinate. Along a straight step from α each quotient moves from 1 in
/// a straight line that misses 0, so its principal root is the continuous one.
fn outward_direction(surface: &Surface, vertex: usize, far: usize, node: &Node, one_over_y: &Complex) -> Complex {
    // A product of complex balls loses up to half a bit for each factor.
    let prec = surface.deciding() + surface.vertices.len() as Precision;
    let alpha = surface.x(vertex);
    let x = node.point();

    let mut product = Complex::one();
    for (index, beta) in surface.singularities() {
        if index != vertex {
            product.mul_assign(&root_of_quotient(&x, alpha, &beta.x, prec), prec);
        }
    }
    let one_over_s = one_over_y.mul(&product, prec);

    // Turn from the node to the edge. The node is in the edge's disc, so that is less than a right angle.
    let turn = root_of_quotient(surface.x(far), &x, alpha, prec);
    turn.div(&one_over_s, prec)
}

/// The principal value of √((a − origin)/(b − origin)).
fn root_of_quotient(a: &Complex, b: &Complex, origin: &Complex, prec: Precision) -> Complex {
    let numerator = a.sub(origin, prec);
    let denominator = b.sub(origin, prec);
    numerator.div(&denominator, prec).principal_sqrt(prec)
}
