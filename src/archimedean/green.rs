//! Green functions without theta: make the periods of a form with given residues imaginary.
//!
//! Let ωᵢ be the form with residue divisor Aᵢ = Dᵢ − ιDᵢ. For just one choice of the cⱼ, the form
//! ωᵢ + Σ cⱼ xʲ dx/Y has imaginary periods. The real part Gᵢ of its integral from a branch point is
//! then single-valued and odd under ι, and so 0 at every branch point.
//! See "Green functions from integrals" in `docs/integrals.md`.

use super::{
    attempt::{Attempt, Failure::Undecided},
    path::{Path, integrate_edges},
    surface::{Role, Surface},
    tree::{Edge, spanning_tree},
    vertices::Kind,
};
use crate::{
    arith::{Complex, Precision, Real, matrix},
    curve::{Cover, Mumford},
    field::Embedding,
    monitor::Monitor,
};

/// Extra bits for the linear algebra.
const GUARD_BITS: Precision = 16;

/// The Néron pairings ⟨Dᵢ − ιDᵢ, Dⱼ − ιDⱼ⟩, regularised with x on the diagonal.
pub fn pairing_by_integrals(
    cover: &Cover,
    divisors: &[Mumford],
    place: &Embedding,
    prec: Precision,
    monitor: &Monitor,
) -> Attempt<Vec<Vec<Real>>> {
    let surface = Surface::new(cover, divisors, Role::Poles, place, prec, monitor)?;
    let prec = prec + GUARD_BITS;
    let mut edges = spanning_tree(&surface)?;
    if !cover.has_odd_degree() {
        drop_last_branch_edge(&surface, &mut edges);
    }
    let paths = integrate_edges(&surface, &edges)?;
    let chains = Chains::new(&surface, &edges, &paths, prec);

    // Gᵢ is 0 at both ends of a chain between branch points: Re Σ cⱼ ∫ xʲ dx/Y = −Re ∫ ωᵢ.
    let mut left_sides = Vec::new();
    let mut right_sides = Vec::new();
    for chain in &chains.between_branch_points {
        left_sides.push(multipliers_of_unknowns(&surface, chain));
        right_sides.push(chain[cover.genus..].iter().map(|integral| integral.re().neg()).collect());
    }
    let solution = matrix::solve_consistent(&left_sides, &right_sides, prec).ok_or(Undecided)?;
    let unknowns_by_divisor = matrix::transpose(&solution);

    // ⟨Aᵢ, Aⱼ⟩ = −2 Σ_{P ∈ Dⱼ} Gᵢ(P)
    let mut pairing = vec![Vec::new(); divisors.len()];
    for chain in &chains.to_divisors {
        let multipliers = multipliers_of_unknowns(&surface, chain);
        for (i, unknowns) in unknowns_by_divisor.iter().enumerate() {
            let correction = Real::dot(unknowns, &multipliers, prec);
            let green_sum = correction.add(chain[cover.genus + i].re(), prec);
            pairing[i].push(green_sum.twice().neg());
        }
    }
    Ok(pairing)
}

/// Of the 2g + 1 equations in even degree, 2g suffice. The choice cannot make a result wrong: every
/// equation is true, the solver proves that those left are independent, and chains from the branch
/// point that is cut off still start where Gᵢ is 0.
fn drop_last_branch_edge(surface: &Surface, edges: &mut Vec<Edge>) {
    let last = edges.iter().rposition(|edge| surface.vertices[edge.child].kind == Kind::Branch);
    if let Some(last) = last {
        edges.remove(last);
    }
}

/// The integrals of all forms over chains that start at branch points.
struct Chains {
    /// Each ends at another branch point.
    between_branch_points: Vec<Vec<Complex>>,
    /// For each divisor, the sum of chains to its points. At a pole the integral is regularised.
    to_divisors: Vec<Vec<Complex>>,
}

impl Chains {
    /// Follows the tree, starting afresh at each branch point.
    fn new(surface: &Surface, edges: &[Edge], paths: &[Path], prec: Precision) -> Self {
        let divisor_count = surface.numerators.len();
        let zero = vec![Complex::zero(); surface.genus + divisor_count];
        // The integrals to each vertex from the last branch point before it; 0 at a branch point.
        let mut to_vertices = vec![zero.clone(); surface.vertices.len()];
        let mut to_divisors = vec![zero; divisor_count];
        let mut between_branch_points = Vec::new();

        for (edge, path) in edges.iter().zip(paths) {
            // A chain that arrives at ιP is replaced by its image under ι, which negates the integrals.
            let mut chain = Vec::with_capacity(path.integrals.len());
            for (to_parent, along_edge) in to_vertices[edge.parent].iter().zip(&path.integrals) {
                chain.push(path.arrival.times(&to_parent.add(along_edge, prec)));
            }
            match surface.vertices[edge.child].kind.divisor() {
                Some(divisor) => {
                    for (sum, integral) in to_divisors[divisor].iter_mut().zip(&chain) {
                        sum.add_assign(integral, prec);
                    }
                    to_vertices[edge.child] = chain;
                }
                None => between_branch_points.push(chain),
            }
        }
        Self { between_branch_points, to_divisors }
    }
}

/// The multipliers of the unknowns Re cⱼ, and then −Im cⱼ, in Re Σ cⱼ ∫ xʲ dx/Y over a chain. On a
/// real curve the cⱼ are real, since their conjugates solve the same problem.
fn multipliers_of_unknowns(surface: &Surface, chain: &[Complex]) -> Vec<Real> {
    let holomorphic = &chain[..surface.genus];
    let mut multipliers: Vec<Real> = holomorphic.iter().map(|integral| integral.re().clone()).collect();
    if surface.mirror.is_none() {
        multipliers.extend(holomorphic.iter().map(|integral| integral.im().clone()));
    }
    multipliers
}
