//! The vertices of all paths: the roots of F and of each divisor's u, at one embedding.
//!
//! Each vertex is a ball that holds exactly one root of its polynomial. How narrow the balls are is
//! a choice, made from an estimate of the cancellation near clusters. Which vertex is the complex
//! conjugate of which is proved.

use super::attempt::{Attempt, Failure::Undecided};
use crate::{
    arith::{Complex, Magnitude, Precision, ROUGH, isolate_roots},
    error::{Error, ErrorKind, Result},
    field::{Embedding, Poly},
    limits::MAX_GUARD_BITS,
    monitor::Monitor,
};

/// The bits beyond the working precision that must be left after cancellation.
const SURVIVING_BITS: Precision = 32;
/// Those, and an allowance for cancellation that ordinary curves stay within.
const FIRST_EXTRA_BITS: Precision = SURVIVING_BITS + 24;
/// An estimate from balls that overlap can be wild, so one round multiplies the precision by at most this.
const LARGEST_GROWTH: Precision = 8;
/// Binary logarithms are cut off here before they become integers.
const LARGEST_LOG: f64 = 1e15;

/// What happens at a vertex.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A root of F.
    Branch,
    /// A point of the divisor with this index, where the integrands have a pole.
    Pole(usize),
    /// A point of the divisor with this index, where a path merely ends.
    End(usize),
}

impl Kind {
    /// 2ν, where 1/(U·Y) grows like |x − vertex|^(−ν).
    pub fn twice_nu(self) -> usize {
        match self {
            Self::End(_) => 0,
            Self::Branch => 1,
            Self::Pole(_) => 2,
        }
    }

    /// Whether the integrands are singular here.
    pub fn is_singular(self) -> bool {
        self.twice_nu() > 0
    }

    /// The index of the divisor that the vertex belongs to.
    pub fn divisor(self) -> Option<usize> {
        match self {
            Self::Branch => None,
            Self::Pole(divisor) | Self::End(divisor) => Some(divisor),
        }
    }
}

pub struct Vertex {
    pub x: Complex,
    pub kind: Kind,
    /// log₂ of the distance to each vertex, and +∞ for itself; for choices only.
    pub log_distances: Vec<f64>,
}

/// A squarefree polynomial whose roots are the vertices of one kind.
pub struct Source<'a> {
    pub poly: &'a Poly,
    pub kind: Kind,
}

/// The vertices, and the precision that they were found to need.
pub struct Located {
    pub vertices: Vec<Vertex>,
    pub fine: Precision,
}

/// The roots of the sources, in their order, narrow enough to expand F and U to `prec` bits near them.
pub fn locate(
    sources: &[Source],
    f: &Poly,
    u: &Poly,
    place: &Embedding,
    prec: Precision,
    monitor: &Monitor,
) -> Result<Located> {
    let f = place.apply_poly(f, ROUGH);
    let u = place.apply_poly(u, ROUGH);
    let mut fine = prec + FIRST_EXTRA_BITS;
    loop {
        let vertices = isolate(sources, place, fine, monitor)?;
        let lost_bits = estimate_lost_bits(&vertices, &f, &u);
        let extra_bits = fine - prec;
        if lost_bits < (extra_bits - SURVIVING_BITS) as f64 {
            return Ok(Located { vertices, fine });
        }
        if extra_bits > MAX_GUARD_BITS {
            return Err(Error::new(ErrorKind::Precision, "the points are too close to tell apart"));
        }
        let wanted = prec + FIRST_EXTRA_BITS + lost_bits.min(LARGEST_LOG) as Precision;
        fine = wanted.clamp(prec + 2 * extra_bits, LARGEST_GROWTH * fine);
    }
}

fn isolate(sources: &[Source], place: &Embedding, fine: Precision, monitor: &Monitor) -> Result<Vec<Vertex>> {
    let mut vertices = Vec::new();
    for source in sources {
        monitor.proceed()?;
        for x in isolate_roots(&|bits| place.apply_poly(source.poly, bits), fine)? {
            vertices.push(Vertex { x, kind: source.kind, log_distances: Vec::new() });
        }
    }
    let count = vertices.len();
    for i in 0..count {
        monitor.proceed()?;
        vertices[i].log_distances = vec![f64::INFINITY; count];
        for j in 0..i {
            let log_distance = vertices[i].x.sub(&vertices[j].x, ROUGH).magnitude().log2();
            vertices[i].log_distances[j] = log_distance;
            vertices[j].log_distances[i] = log_distance;
        }
    }
    Ok(vertices)
}

/// For each vertex, the index of its complex conjugate. Every source must have real coefficients.
///
/// The conjugate of a root is then a root of the same source, so it lies in one of that source's
/// balls. If only one of them meets the mirror image of the root's ball, it lies in that one.
pub fn mirror_images(vertices: &[Vertex]) -> Attempt<Vec<usize>> {
    let mut images = Vec::with_capacity(vertices.len());
    for vertex in vertices {
        let conjugate = vertex.x.conj();
        let may_hold_it = |i: &usize| vertices[*i].kind == vertex.kind && vertices[*i].x.overlaps(&conjugate);
        let candidates: Vec<usize> = (0..vertices.len()).filter(may_hold_it).collect();
        let [image] = candidates[..] else {
            return Err(Undecided);
        };
        images.push(image);
    }
    Ok(images)
}

/// log₂ of the distance from a vertex to the nearest other singular vertex; for choices only.
pub fn log_gap(vertex: &Vertex, vertices: &[Vertex]) -> f64 {
    let mut nearest = f64::INFINITY;
    for (other, &log_distance) in vertices.iter().zip(&vertex.log_distances) {
        if other.kind.is_singular() {
            nearest = nearest.min(log_distance);
        }
    }
    nearest
}

/// About how many bits are lost at the worst vertex, in expanding F and U or in comparing lengths.
fn estimate_lost_bits(vertices: &[Vertex], f: &[Complex], u: &[Complex]) -> f64 {
    let mut worst: f64 = 0.0;
    for vertex in vertices {
        let in_f = lost_in_expanding(f, vertex, vertices, |kind| kind == Kind::Branch);
        let in_u = lost_in_expanding(u, vertex, vertices, |kind| matches!(kind, Kind::Pole(_)));
        worst = worst.max(in_f).max(in_u).max(log_spread(vertex));
    }
    worst
}

/// log₂ of the sum of the sizes of a polynomial's terms over the size of its value, near a vertex.
fn lost_in_expanding(poly: &[Complex], vertex: &Vertex, vertices: &[Vertex], is_root: impl Fn(Kind) -> bool) -> f64 {
    let log_gap = log_gap(vertex, vertices);
    let half_gap = Magnitude::power_of_two((log_gap - 1.0).clamp(-LARGEST_LOG, LARGEST_LOG) as i64);
    let size_of_x = vertex.x.magnitude().add(&half_gap);

    // Σ |cₖ|·|x|ᵏ
    let mut size_of_terms = Magnitude::zero();
    for c in poly.iter().rev() {
        size_of_terms = size_of_terms.mul(&size_of_x).add(&c.magnitude());
    }

    // |leading coefficient|·Π |x − root|, where x is about a gap away from the vertex itself.
    let mut log_value = poly[poly.len() - 1].magnitude().log2();
    for (root, &log_distance) in vertices.iter().zip(&vertex.log_distances) {
        if is_root(root.kind) {
            log_value += if log_distance.is_finite() { log_distance } else { log_gap };
        }
    }
    size_of_terms.log2() - log_value
}

/// log₂ of the longest distance from a vertex over the shortest.
fn log_spread(vertex: &Vertex) -> f64 {
    let mut longest = f64::NEG_INFINITY;
    let mut shortest = f64::INFINITY;
    for &log_distance in &vertex.log_distances {
        if log_distance < f64::INFINITY {
            longest = longest.max(log_distance);
            shortest = shortest.min(log_distance);
        }
    }
    longest - shortest
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;

    fn vertex(im: f64, radius: f64, kind: Kind) -> Vertex {
        let x = Complex::from_c64(Complex64::new(1.0, im)).widened(&Magnitude::from_f64(radius));
        Vertex { x, kind, log_distances: Vec::new() }
    }

    #[test]
    fn mirror_images_come_from_the_balls_and_not_from_their_order() {
        let shuffled = [
            vertex(0.0, 0.1, Kind::Branch),
            vertex(-2.0, 0.1, Kind::Pole(0)),
            vertex(2.0, 0.1, Kind::Branch),
            vertex(2.0, 0.1, Kind::Pole(0)),
            vertex(-2.0, 0.1, Kind::Branch),
        ];
        assert_eq!(mirror_images(&shuffled).unwrap(), [0, 3, 4, 1, 2]);

        let ambiguous =
            [vertex(2.0, 1.5, Kind::Branch), vertex(-1.0, 0.1, Kind::Branch), vertex(-3.0, 0.1, Kind::Branch)];
        assert!(matches!(mirror_images(&ambiguous), Err(Undecided)));
    }
}
