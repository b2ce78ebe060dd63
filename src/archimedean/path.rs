//! The integrals along whole edges, by joining steps.
//!
//! Each step is integrated on an arbitrary sheet. Every form changes sign with the sheet, and so
//! does 1/(U·Y). Comparing its two values at a common node proves which sign continues the path.

use rayon::prelude::*;

use super::{
    attempt::{Attempt, Failure::Undecided},
    disc::Stretch,
    node::Node,
    route::{self, Route, Terminal},
    sign::Sign,
    steps::{Step, StepTable},
    surface::Surface,
    tree::Edge,
};
use crate::arith::{Complex, Precision};

/// Extra bits for sums over many steps.
const SUM_GUARD_BITS: Precision = 32;

/// The integrals from an edge's parent to its child. If the parent is a point P of a divisor, the
/// path starts at P and not at ιP.
pub struct Path {
    pub route: Route,
    /// Of the holomorphic forms, and then of those with poles.
    pub integrals: Vec<Complex>,
    /// 1/(U·Y) at the route's first node.
    pub first_value: Complex,
    /// 1/(U·Y) at its last node.
    pub last_value: Complex,
    /// If the child is a point P of a divisor: plus if the path arrives at P, and minus if at ιP.
    pub arrival: Sign,
}

/// One path along each edge.
pub fn integrate_edges(surface: &Surface, edges: &[Edge]) -> Attempt<Vec<Path>> {
    let routes: Vec<Route> = edges.par_iter().map(|edge| route::plan(surface, *edge)).collect::<Attempt<_>>()?;
    let table = StepTable::new(surface, &routes)?;
    routes.into_par_iter().map(|route| join_steps(surface, &table, route)).collect()
}

fn join_steps(surface: &Surface, table: &StepTable, route: Route) -> Attempt<Path> {
    let mut total = from_vertex(surface, table, &route.start)?;
    let first_value = total.end_value.clone();
    for step in Step::sides(&route.nodes) {
        append(surface, &mut total, &table.stretch(step))?;
    }
    let last_value = total.end_value.clone();
    let into_child = from_vertex(surface, table, &route.end)?.reversed();
    let arrival = append(surface, &mut total, &into_child)?;
    Ok(Path { route, integrals: total.integrals, first_value, last_value, arrival })
}

/// Continues a path by `next`, on whichever sheet the path has reached. Returns the sign that `next` took.
fn append(surface: &Surface, total: &mut Stretch, next: &Stretch) -> Attempt<Sign> {
    let sign = Sign::relating(&total.end_value, &next.start_value, surface.deciding())?;
    for (sum, integral) in total.integrals.iter_mut().zip(&next.integrals) {
        sum.add_assign(&sign.times(integral), surface.prec + SUM_GUARD_BITS);
    }
    total.end_value = sign.times(&next.end_value);
    Ok(sign)
}

/// The integrals from a terminal's vertex straight to its node.
fn from_vertex(surface: &Surface, table: &StepTable, terminal: &Terminal) -> Attempt<Stretch> {
    match &terminal.ring {
        Some(ring) => from_branch_point_by_ring(surface, table, terminal.vertex, ring),
        None => Ok(table.stretch(Step::leaving(terminal))),
    }
}

/// The integrals from a branch point α to the first node of a ring about it.
///
/// In a disc about α without another singularity, the forms have primitives that are odd in
/// √(x − α). So any path in it from (x, Y) to (x, −Y) gives −2 times the integral from α to (x, Y).
fn from_branch_point_by_ring(surface: &Surface, table: &StepTable, vertex: usize, ring: &[Node]) -> Attempt<Stretch> {
    // The disc is convex, so it holds the ring if it holds the nodes.
    let alpha = surface.x(vertex);
    for node in ring {
        let spoke = node.point().sub(alpha, surface.deciding());
        if !surface.majorant(alpha, &spoke, Some(vertex)).is_regular_on_unit_disc() {
            return Err(Undecided);
        }
    }

    let mut sides = Step::sides(ring);
    let mut circuit = table.stretch(sides.next().ok_or(Undecided)?);
    for side in sides {
        append(surface, &mut circuit, &table.stretch(side))?;
    }

    // The ring must return to the same x, on the other sheet.
    let is_closed = ring.first() == ring.last();
    if !is_closed || Sign::relating(&circuit.start_value, &circuit.end_value, surface.deciding())? != Sign::Minus {
        return Err(Undecided);
    }
    Ok(Stretch {
        start_value: Complex::zero(),
        end_value: circuit.start_value,
        integrals: circuit.integrals.iter().map(|integral| integral.neg().half()).collect(),
    })
}
