//! The branch points and marked points of a curve at one embedding, and a tree through them.

use super::{Attempt, UNDECIDED};
use crate::{
    Error, ErrorKind,
    arith::{Complex, Magnitude, Precision, ROUGH, Real, isolate_roots},
    curve::{Cover, Mumford},
    field::{Embedding, Poly},
    limits::MAX_GUARD_BITS,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Branch,
    /// A point of the divisor with this index, where the integrands have a pole.
    Pole(usize),
    /// A point of the divisor with this index, where a path merely ends.
    End(usize),
}

pub struct Vertex {
    pub x: Complex,
    pub kind: Kind,
}

/// The coefficients of a polynomial's Hasse derivatives, which expand it at any point.
pub struct Taylor(Vec<Vec<Complex>>);

impl Taylor {
    fn new(poly: Vec<Complex>, prec: Precision) -> Self {
        let next = |(row, k): &(Vec<Complex>, i64)| {
            let scaled = row.iter().zip(0..).skip(1).map(|(c, i)| {
                if c.is_zero() { Complex::zero() } else { c.mul_i64(i, prec + 64).div_i64(k + 1, prec + 64) }
            });
            (row.len() > 1).then(|| (scaled.collect(), k + 1))
        };
        Self(std::iter::successors(Some((poly, 0)), next).map(|(row, _)| row).collect())
    }

    /// The coefficients at the point with these powers.
    pub fn at(&self, powers: &[Complex], prec: Precision) -> Vec<Complex> {
        self.0.iter().map(|row| Complex::dot(row, powers, prec)).collect()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

/// The forms to integrate are xʲ dx/Y for j < g, and then, for each divisor that is a pole, the
/// form with residue divisor D − ιD.
pub struct Surface {
    pub genus: usize,
    pub prec: Precision,
    /// The precision of everything that is subject to cancellation near clustered points.
    pub fine: Precision,
    /// The branch points first.
    pub vertices: Vec<Vertex>,
    /// On a real curve, the complex conjugate of each vertex.
    pub mirror: Option<Vec<usize>>,
    /// The binary logarithms of the distances between vertices, roughly.
    pub distances: Vec<Vec<f64>>,
    pub branch: Taylor,
    /// The product U of the poles' polynomials.
    pub poles: Taylor,
    /// The numerators of the forms with poles, over U·Y.
    pub numerators: Vec<Taylor>,
    /// Each divisor's polynomial v.
    pub ordinates: Vec<Vec<Complex>>,
    /// Whether F and U have short exact coefficients.
    pub is_short: bool,
}

impl Surface {
    pub fn new(
        cover: &Cover,
        divisors: &[Mumford],
        kind: fn(usize) -> Kind,
        place: &Embedding,
        prec: Precision,
    ) -> Attempt<Self> {
        let with_poles = if matches!(kind(0), Kind::Pole(_)) { divisors } else { &[] };
        let product = with_poles.iter().fold(Poly::constant(1), |product, d| &product * &d.u);
        let scale = product.denominator().into();
        let poles = product.scale(&scale);
        let sources: Vec<(&Poly, Kind)> = [(&cover.branch, Kind::Branch)]
            .into_iter()
            .chain(divisors.iter().zip(0..).map(|(d, i)| (&d.u, kind(i))))
            .collect();
        let mut fine = prec + 56;
        let (vertices, distances) = loop {
            let mut vertices = Vec::new();
            for (poly, kind) in &sources {
                vertices.extend(
                    isolate_roots(&|bits| place.apply_poly(poly, bits), fine)?
                        .into_iter()
                        .map(|x| Vertex { x, kind: *kind }),
                );
            }
            let distances = distances(&vertices);
            let loss =
                cancellation(&vertices, &distances, [&cover.branch, &poles].map(|poly| place.apply_poly(poly, ROUGH)));
            if loss < (fine - prec - 32) as f64 {
                break (vertices, distances);
            } else if fine - prec > MAX_GUARD_BITS {
                return Err(Error::new(ErrorKind::Precision, "the points are too close to tell apart").into());
            }
            fine = (prec + 56 + loss.min(1e6) as Precision).clamp(2 * fine - prec, 8 * fine);
        };
        let is_real = sources
            .iter()
            .map(|s| s.0)
            .chain(divisors.iter().map(|d| &d.v))
            .all(|poly| place.apply_poly(poly, ROUGH).iter().all(Complex::is_real));
        // `isolate_roots` puts each root above the axis just before its mirror image.
        let partner = |(i, v): (usize, &Vertex)| {
            if v.x.is_real() {
                i
            } else if v.x.im().is_positive() {
                i + 1
            } else {
                i - 1
            }
        };
        let mirror = is_real.then(|| vertices.iter().enumerate().map(partner).collect());
        let taylor = |poly: &Poly| Taylor::new(place.apply_poly(poly, fine), fine);
        let numerator = |d: &Mumford| taylor(&(&(&d.v * &d.u.derivative()).remainder(&d.u) * &poles.quotient(&d.u)));
        let is_short = |poly: &Poly| place.apply_poly(poly, prec / 8).iter().all(|c| c.radius().is_zero());
        Ok(Self {
            genus: cover.genus,
            prec,
            fine,
            mirror,
            branch: taylor(&cover.branch),
            poles: taylor(&poles),
            numerators: with_poles.iter().map(numerator).collect(),
            ordinates: divisors.iter().map(|d| place.apply_poly(&d.v, fine)).collect(),
            is_short: is_short(&cover.branch) && is_short(&poles),
            vertices,
            distances,
        })
    }

    /// The vertices that integrands are singular at, with twice the order of the singularity.
    pub fn obstacles(&self) -> impl Iterator<Item = (usize, &Complex, usize)> {
        self.vertices
            .iter()
            .enumerate()
            .map(|(i, v)| (i, &v.x, v.kind.halves() as usize))
            .filter(|(_, _, halves)| *halves > 0)
    }

    /// Compares two edges. Seen from afar the members of a cluster tie in the rough distances, and
    /// an edge to the wrong one would cross the cluster.
    pub fn is_shorter(&self, e: (usize, usize), f: (usize, usize)) -> bool {
        let squared = |(a, b): (usize, usize)| {
            let difference = self.vertices[a].x.sub(&self.vertices[b].x, self.fine);
            difference.mul(&difference.conj(), self.fine)
        };
        let difference = self.distances[e.0][e.1] - self.distances[f.0][f.1];
        if difference.abs() > 1e-6 { difference < 0.0 } else { squared(e).re().less_than(squared(f).re()) }
    }

    /// A shortest spanning tree of the obstacles, as edges (parent, child), parents first, from vertex 0.
    pub fn tree(&self) -> Vec<(usize, usize)> {
        let mut outside: Vec<(usize, usize)> = self.obstacles().skip(1).map(|(i, ..)| (0, i)).collect();
        let mut edges = Vec::new();
        while let Some(shortest) =
            (0..outside.len()).reduce(|i, j| if self.is_shorter(outside[j], outside[i]) { j } else { i })
        {
            let edge = outside.remove(shortest);
            edges.push(edge);
            outside
                .iter_mut()
                .filter(|other| self.is_shorter((edge.1, other.1), **other))
                .for_each(|other| other.0 = edge.1);
        }
        edges
    }

    /// Whichever of ±`root` is Y at a vertex that belongs to a divisor.
    pub fn ordinate(&self, x: &Complex, divisor: usize, root: Complex) -> Attempt<Complex> {
        Ok(if same_sign(&root, &x.evaluate(&self.ordinates[divisor], self.fine))? { root } else { root.neg() })
    }
}

impl Kind {
    /// Twice the order of the pole of dx/(U·Y) over dx.
    pub fn halves(self) -> i64 {
        match self {
            Self::End(_) => 0,
            Self::Branch => 1,
            Self::Pole(_) => 2,
        }
    }
}

/// Whether two numbers that are equal up to sign are equal.
pub fn same_sign(a: &Complex, b: &Complex) -> Attempt<bool> {
    let product = a.mul(&b.conj(), ROUGH);
    if product.re().contains_zero() { Err(UNDECIDED) } else { Ok(product.re().is_positive()) }
}

fn distances(vertices: &[Vertex]) -> Vec<Vec<f64>> {
    let mut table = vec![vec![f64::INFINITY; vertices.len()]; vertices.len()];
    for (i, j) in (0..vertices.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        table[i][j] = vertices[i].x.sub(&vertices[j].x, ROUGH).magnitude().log2();
        table[j][i] = table[i][j];
    }
    table
}

/// Roughly how many bits are lost at the worst vertex, in expanding F and U or in comparing lengths.
fn cancellation(vertices: &[Vertex], distances: &[Vec<f64>], polys: [Vec<Complex>; 2]) -> f64 {
    let at_vertex = |(vertex, distances): (&Vertex, &Vec<f64>)| {
        let obstacles = || vertices.iter().zip(distances).filter(|(other, _)| other.kind.halves() > 0);
        let gap = obstacles().map(|(_, d)| *d).fold(f64::INFINITY, f64::min);
        let reach = vertex.x.magnitude().add(&Magnitude::power_of_two((gap - 1.0).max(-1e15) as i64));
        let loss = |(poly, halves): (&Vec<Complex>, i64)| {
            let largest = poly.iter().rev().fold(Magnitude::zero(), |sum, c| sum.mul(&reach).add(&c.magnitude()));
            let factors = obstacles()
                .filter(|(other, _)| other.kind.halves() == halves)
                .map(|(_, d)| if d.is_finite() { *d } else { gap });
            largest.log2() - poly[poly.len() - 1].magnitude().log2() - factors.sum::<f64>()
        };
        let finite = || distances.iter().copied().filter(|d| *d < f64::INFINITY);
        let spread = finite().fold(f64::NEG_INFINITY, f64::max) - finite().fold(f64::INFINITY, f64::min);
        polys.iter().zip(1..).map(loss).fold(spread, f64::max)
    };
    vertices.iter().zip(distances).map(at_vertex).fold(0.0, f64::max)
}

/// The factorials below `count`, and their reciprocals.
pub fn factorials(count: usize, prec: Precision) -> Vec<(Real, Real)> {
    let mut factorial = Real::from_i64(1);
    (0..count as i64)
        .map(|n| {
            factorial = factorial.mul_i64(n.max(1), prec);
            (factorial.clone(), factorial.inverse(prec))
        })
        .collect()
}
