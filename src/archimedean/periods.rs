//! The period lattice of the forms xʲ dx/Y, and the Abel–Jacobi map from branch point 0.
//!
//! The cycles above 2g edges of a tree of branch points are a basis of homology, as their
//! intersection form is found to be unimodular. The period of such a cycle is twice the integral
//! along its edge. See "Periods" in `docs/integrals.md`.

use rug::Integer;

use super::{
    attempt::{Attempt, Failure::Undecided},
    characteristic::{Characteristic, odd_characteristic},
    homology::intersection_form,
    path::{Path, integrate_edges},
    surface::{Role, Surface},
    symplectic::symplectic_basis,
    tree::{Edge, edge_from_branch_point, spanning_tree},
    vertices::Vertex,
};
use crate::{
    arith::{
        Complex, Precision, Real, isolate_roots, matrix,
        theta::{SiegelPoint, siegel_reduction},
        zmatrix,
    },
    curve::{Cover, Mumford},
    error::Error,
    field::{Embedding, Poly},
    monitor::Monitor,
};

/// Extra bits for the linear algebra.
const GUARD_BITS: Precision = 16;

/// A branch point or a point of a divisor, with its integrals from branch point 0.
pub struct Image {
    pub x: Complex,
    /// The divisor that it belongs to, or `None` for a branch point.
    pub divisor: Option<usize>,
    /// Along some path, so they are defined modulo the periods.
    pub integrals: Vec<Complex>,
}

/// The periods of the forms xʲ dx/Y.
pub struct Lattice {
    /// The periods over a₁ … a_g and b₁ … b_g, one cycle to a row.
    pub periods: Vec<Vec<Complex>>,
    /// The branch points first.
    pub images: Vec<Image>,
    /// The 2g edges whose cycles are a basis of homology.
    edges: Vec<Edge>,
    /// The cycles a₁ … b_g as combinations of those, modulo 2.
    cycles_mod_two: Vec<Vec<i64>>,
    prec: Precision,
}

impl Lattice {
    /// The divisors are reduced, avoid the branch points, and share no x-coordinate.
    pub fn new(
        cover: &Cover,
        divisors: &[Mumford],
        place: &Embedding,
        prec: Precision,
        monitor: &Monitor,
    ) -> Attempt<Self> {
        let surface = Surface::new(cover, divisors, Role::Ends, place, prec, monitor)?;
        let prec = prec + GUARD_BITS;
        let rank = 2 * cover.genus;

        // Any path to a point of a divisor will do, since another changes its image by a period.
        let mut edges = spanning_tree(&surface)?;
        for point in cover.branch.degree()..surface.vertices.len() {
            edges.push(edge_from_branch_point(&surface, point));
        }
        let paths = integrate_edges(&surface, &edges)?;

        let form = intersection_form(&surface, &edges[..rank], &paths[..rank])?;
        let cycles = symplectic_basis(form)?;
        let mut periods = Vec::with_capacity(rank);
        for cycle in &cycles {
            monitor.proceed()?;
            periods.push(periods_of_cycle(cycle, &paths, cover.genus, prec));
        }
        let images = images_of_vertices(surface.vertices, &edges, &paths, cover.genus, prec);

        edges.truncate(rank);
        let cycles_mod_two = cycles.iter().map(|cycle| cycle.iter().map(|n| n.rem_euclid(2)).collect()).collect();
        Ok(Self { periods, images, edges, cycles_mod_two, prec })
    }

    fn genus(&self) -> usize {
        self.periods.len() / 2
    }

    /// Vectors of integrals, for the forms whose a-periods are the identity matrix.
    pub fn normalise(&self, vectors: &[Vec<Complex>]) -> Attempt<Vec<Vec<Complex>>> {
        let a_periods = matrix::transpose(&self.periods[..self.genus()]);
        let columns = matrix::transpose(vectors);
        let solution = matrix::solve_complex(&a_periods, &columns, self.prec).ok_or(Undecided)?;
        Ok(matrix::transpose(&solution))
    }

    /// The small period matrix.
    pub fn tau(&self) -> Attempt<Vec<Vec<Complex>>> {
        self.normalise(&self.periods[self.genus()..])
    }

    /// τ, proved to be in the Siegel space.
    pub fn siegel_point(&self) -> Attempt<SiegelPoint> {
        SiegelPoint::new(self.tau()?, self.prec).ok_or(Undecided)
    }

    /// Changes to another symplectic basis, in which τ is about Siegel-reduced.
    pub fn reduce(&mut self) -> Attempt<()> {
        let mut change = siegel_reduction(&self.siegel_point()?, self.prec)?;
        // The matrix acts on (b, a), and the cycles are stored as (a, b).
        change.rotate_left(self.genus());
        for row in &mut change {
            row.rotate_left(self.genus());
        }

        let periods_by_form = matrix::transpose(&self.periods);
        let mut periods = Vec::with_capacity(change.len());
        for row in &change {
            let multiples: Vec<Complex> = row.iter().map(|n| Complex::from_real(&Real::from_integer(n))).collect();
            periods.push(periods_by_form.iter().map(|old| Complex::dot(&multiples, old, self.prec)).collect());
        }
        self.periods = periods;
        self.cycles_mod_two = change.iter().map(|row| combine_mod_two(row, &self.cycles_mod_two)).collect();
        Ok(())
    }

    /// The characteristic δ of the branch points 0 … g − 2, in the present basis.
    pub fn characteristic(&self) -> Characteristic {
        odd_characteristic(&self.edges, &self.cycles_mod_two)
    }

    /// The branch points where a divisor of F vanishes.
    pub fn branch_points(&self, factor: &Poly, place: &Embedding) -> Attempt<Vec<&Image>> {
        let mut found = Vec::new();
        for root in isolate_roots(&|bits| place.apply_poly(factor, bits), self.prec)? {
            // The root is a branch point, so it is the only one whose ball meets its own.
            let may_be_it = |image: &&Image| image.divisor.is_none() && image.x.overlaps(&root);
            let candidates: Vec<&Image> = self.images.iter().filter(may_be_it).collect();
            let [image] = candidates[..] else {
                return Err(Undecided);
            };
            found.push(image);
        }
        Ok(found)
    }

    /// The volume of all the real points of the Jacobian of a real curve. It is the covolume of the
    /// lattice of the ω + ω̄, whose index in the real periods is the number of components.
    pub fn real_volume(&self) -> Attempt<Real> {
        let trace_basis = zmatrix::hermite_form(&self.coordinates_of_traces()?);
        if trace_basis.len() != self.genus() {
            return Err(Error::internal("the real periods do not have rank g").into());
        }
        let real_parts: Vec<Vec<Real>> = self.periods.iter().map(|period| real_parts(period)).collect();
        let real_parts_by_form = matrix::transpose(&real_parts);
        let mut generators = Vec::with_capacity(self.genus());
        for row in &trace_basis {
            let multiples: Vec<Real> = row.iter().map(Real::from_integer).collect();
            generators.push(real_parts_by_form.iter().map(|parts| Real::dot(&multiples, parts, self.prec)).collect());
        }
        Ok(matrix::determinant(&generators, self.prec).abs())
    }

    /// The volume of Cᵍ modulo the periods.
    pub fn covolume(&self) -> Real {
        let mut basis = Vec::new();
        for period in &self.periods {
            basis.push(period.iter().map(Complex::re).chain(period.iter().map(Complex::im)).cloned().collect());
        }
        matrix::determinant(&basis, self.prec).abs()
    }

    /// For each period ω of the basis, the coordinates of ω + ω̄ in the basis. On a real curve that
    /// is a period too, so a ball that holds only one integer determines a coordinate.
    fn coordinates_of_traces(&self) -> Attempt<zmatrix::Rows> {
        // Cᵍ as R²ᵍ: the real parts, and then the imaginary parts.
        let mut basis = Vec::with_capacity(self.periods.len());
        let mut traces = Vec::with_capacity(self.periods.len());
        for period in &self.periods {
            let mut vector = real_parts(period);
            let mut trace: Vec<Real> = vector.iter().map(Real::twice).collect();
            for z in period {
                vector.push(z.im().clone());
                trace.push(Real::zero());
            }
            basis.push(vector);
            traces.push(trace);
        }
        let solution =
            matrix::solve(&matrix::transpose(&basis), &matrix::transpose(&traces), self.prec).ok_or(Undecided)?;

        let mut coordinates = Vec::with_capacity(traces.len());
        for balls in matrix::transpose(&solution) {
            let integers: Option<Vec<Integer>> = balls.iter().map(Real::unique_integer).collect();
            coordinates.push(integers.ok_or(Undecided)?);
        }
        Ok(coordinates)
    }
}

fn real_parts(vector: &[Complex]) -> Vec<Real> {
    vector.iter().map(|z| z.re().clone()).collect()
}

/// 2·Σ nₑ·(the integrals along edge e), for the cycle with the multiples nₑ.
fn periods_of_cycle(cycle: &[i64], paths: &[Path], genus: usize, prec: Precision) -> Vec<Complex> {
    let mut half_periods = vec![Complex::zero(); genus];
    for (&multiple, path) in cycle.iter().zip(paths) {
        if multiple == 0 {
            continue;
        }
        for (sum, integral) in half_periods.iter_mut().zip(&path.integrals) {
            sum.add_assign(&integral.mul_i64(multiple, prec), prec);
        }
    }
    half_periods.iter().map(Complex::twice).collect()
}

/// Adds up the integrals from vertex 0. Every parent is a branch point, from which a path may go on
/// along either sheet.
fn images_of_vertices(
    vertices: Vec<Vertex>,
    edges: &[Edge],
    paths: &[Path],
    genus: usize,
    prec: Precision,
) -> Vec<Image> {
    let mut images = Vec::with_capacity(vertices.len());
    for vertex in vertices {
        images.push(Image { x: vertex.x, divisor: vertex.kind.divisor(), integrals: vec![Complex::zero(); genus] });
    }
    for (edge, path) in edges.iter().zip(paths) {
        for (j, along_edge) in path.integrals.iter().enumerate() {
            let to_parent = &images[edge.parent].integrals[j];
            images[edge.child].integrals[j] = to_parent.add(&path.arrival.times(along_edge), prec);
        }
    }
    images
}

/// Σ nᵢ·vectorᵢ modulo 2.
fn combine_mod_two(multiples: &[Integer], vectors: &[Vec<i64>]) -> Vec<i64> {
    let mut sum = vec![0; vectors.len()];
    for (multiple, vector) in multiples.iter().zip(vectors) {
        if multiple.is_odd() {
            for (entry, term) in sum.iter_mut().zip(vector) {
                *entry = (*entry + term) % 2;
            }
        }
    }
    sum
}
