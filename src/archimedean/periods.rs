//! The period lattice and the Abel–Jacobi map.

use rug::Integer;

use super::{
    Attempt, UNDECIDED,
    homology::{odd_characteristic, symplectic_basis},
    surface::{Kind, Surface, Vertex},
};
use crate::{
    Error,
    arith::{Complex, Precision, Real, isolate_roots, matrix, theta::siegel_reduction, zmatrix},
    curve::{Cover, Mumford},
    field::{Embedding, Poly},
    monitor::Monitor,
};

/// A branch point or a point of a divisor, with its integrals from branch point 0.
pub struct Image {
    pub x: Complex,
    /// The divisor that it belongs to, or `None` for a branch point.
    pub divisor: Option<usize>,
    pub integrals: Vec<Complex>,
}

/// The periods of the forms xʲ dx/Y.
pub struct Lattice {
    /// The periods over a₁ … a_g and b₁ … b_g, one cycle to a row.
    pub periods: Vec<Vec<Complex>>,
    /// The branch points first.
    pub images: Vec<Image>,
    /// The same cycles, as combinations of those above the edges.
    basis: Vec<Vec<i64>>,
    edges: Vec<(usize, usize)>,
    prec: Precision,
}

impl Lattice {
    /// The divisors are reduced and avoid the branch points.
    pub fn new(
        cover: &Cover,
        divisors: &[Mumford],
        place: &Embedding,
        prec: Precision,
        monitor: &Monitor,
    ) -> Attempt<Self> {
        monitor.proceed()?;
        let surface = Surface::new(cover, divisors, Kind::End, place, prec)?;
        let (g, branch_points, prec) = (cover.genus, cover.branch.degree(), prec + 16);
        let mut edges = surface.tree();
        for end in branch_points..surface.vertices.len() {
            let candidates = (0..branch_points).map(|start| (start, end));
            edges.extend(candidates.reduce(|e, f| if surface.is_shorter(f, e) { f } else { e }));
        }
        let paths = surface.integrate(&edges)?;
        let basis = symplectic_basis(&surface, &edges[..2 * g], &paths)?;
        let period = |cycle: &Vec<i64>, j: usize| {
            let terms = cycle.iter().zip(&paths).filter(|(n, _)| **n != 0);
            terms.fold(Complex::zero(), |sum, (n, path)| sum.add(&path.integrals[j].mul_i64(2 * n, prec), prec))
        };
        let periods = basis.iter().map(|cycle| (0..g).map(|j| period(cycle, j)).collect()).collect();
        let image = |vertex: Vertex| {
            let divisor = if let Kind::End(divisor) = vertex.kind { Some(divisor) } else { None };
            Image { x: vertex.x, divisor, integrals: vec![Complex::zero(); g] }
        };
        let mut images: Vec<Image> = surface.vertices.into_iter().map(image).collect();
        for ((parent, child), path) in edges.iter().zip(&paths) {
            let step =
                |(start, z): (&Complex, &Complex)| if path.arrives { start.add(z, prec) } else { start.sub(z, prec) };
            images[*child].integrals = images[*parent].integrals.iter().zip(&path.integrals).map(step).collect();
        }
        Ok(Self { periods, images, basis, edges, prec })
    }

    fn genus(&self) -> usize {
        self.periods.len() / 2
    }

    /// Vectors of integrals, for the forms whose a-periods are the identity matrix.
    pub fn normalise(&self, vectors: &[Vec<Complex>]) -> Attempt<Vec<Vec<Complex>>> {
        let a_periods = matrix::transpose(&self.periods[..self.genus()]);
        Ok(matrix::transpose(
            &matrix::solve_complex(&a_periods, &matrix::transpose(vectors), self.prec).ok_or(UNDECIDED)?,
        ))
    }

    /// The small period matrix.
    pub fn tau(&self) -> Attempt<Vec<Vec<Complex>>> {
        self.normalise(&self.periods[self.genus()..])
    }

    /// Changes to a basis in which τ is about Siegel-reduced.
    pub fn reduce(&mut self) -> Attempt<()> {
        let (g, prec) = (self.genus(), self.prec);
        // The matrix acts on (b, a), and the cycles are stored as (a, b).
        let mut change = siegel_reduction(&self.proved_tau()?, prec);
        change.rotate_left(g);
        change.iter_mut().for_each(|row| row.rotate_left(g));
        let columns = matrix::transpose(&self.periods);
        let combine = |row: &Vec<Integer>| {
            let row: Vec<Complex> = row.iter().map(|n| Complex::from_real(&Real::from_integer(n))).collect();
            columns.iter().map(|column| Complex::dot(&row, column, prec)).collect()
        };
        self.periods = change.iter().map(combine).collect();
        // From here on only the characteristic uses the basis, and only modulo 2.
        let parity = |row: &Vec<Integer>, edge: usize| {
            row.iter().zip(&self.basis).filter(|(n, _)| n.is_odd()).map(|(_, cycle)| cycle[edge] & 1).sum()
        };
        self.basis = change.iter().map(|row| (0..2 * g).map(|edge| parity(row, edge)).collect()).collect();
        Ok(())
    }

    /// τ, known well enough to be a proved point of the Siegel space, as FLINT expects.
    pub fn proved_tau(&self) -> Attempt<Vec<Vec<Complex>>> {
        let is_sharp = |tau: &Vec<Vec<Complex>>| tau.iter().flatten().all(|z| z.radius().log2() < -20.0);
        Some(self.tau()?)
            .filter(|tau| is_sharp(tau) && matrix::is_positive_definite(&matrix::imaginary_part(tau), self.prec))
            .ok_or(UNDECIDED)
    }

    /// See [`odd_characteristic`].
    pub fn characteristic(&self) -> Vec<(bool, bool)> {
        odd_characteristic(&self.edges, &self.basis)
    }

    /// The branch points where a divisor of F vanishes.
    pub fn branch_points(&self, factor: &Poly, place: &Embedding) -> Attempt<Vec<&Image>> {
        let locate = |root: &Complex| {
            let mut matches = self.images.iter().filter(|image| image.divisor.is_none() && image.x.overlaps(root));
            matches.next().filter(|_| matches.next().is_none()).ok_or(UNDECIDED)
        };
        isolate_roots(&|bits| place.apply_poly(factor, bits), self.prec)?.iter().map(locate).collect()
    }

    /// The volume of all the real points of the Jacobian of a real curve. It is the covolume of the
    /// lattice of the ω + ω̄, whose index in the real periods is the number of components.
    pub fn real_volume(&self) -> Attempt<Real> {
        let real_parts = |row: &Vec<Complex>| row.iter().map(|z| z.re().twice()).collect::<Vec<_>>();
        let coordinates =
            |row: &Vec<Complex>| row.iter().map(Complex::re).chain(row.iter().map(Complex::im)).cloned().collect();
        let basis: Vec<Vec<Real>> = self.periods.iter().map(coordinates).collect();
        let traces: Vec<Vec<Real>> = self.periods.iter().map(real_parts).collect();
        let padded: Vec<Vec<Real>> =
            traces.iter().map(|row| [row.clone(), vec![Real::zero(); row.len()]].concat()).collect();
        let solution =
            matrix::solve(&matrix::transpose(&basis), &matrix::transpose(&padded), self.prec).ok_or(UNDECIDED)?;
        // The traces are periods, so their coordinates are integers.
        let integers: Option<zmatrix::Rows> =
            matrix::transpose(&solution).iter().map(|row| row.iter().map(Real::unique_integer).collect()).collect();
        let columns = matrix::transpose(&basis);
        let period = |row: &Vec<Integer>| {
            let row: Vec<Real> = row.iter().map(Real::from_integer).collect();
            columns[..self.genus()].iter().map(|column| Real::dot(&row, column, self.prec)).collect()
        };
        let generators: Vec<Vec<Real>> =
            zmatrix::hermite_form(&integers.ok_or(UNDECIDED)?).iter().map(period).collect();
        if generators.len() != self.genus() {
            return Err(Error::internal("the real periods do not have rank g").into());
        }
        Ok(matrix::determinant(&generators, self.prec).abs())
    }
}
