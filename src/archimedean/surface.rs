//! The curve Y² = F with its marked points at one embedding, and the forms to integrate on it.
//!
//! The forms are xʲ dx/Y for j < g. If the divisors are poles, each D = (u, v) adds the form
//! w dx/(uY) with w = v·u′ mod u, whose residue divisor is D − ιD. All are polynomials over U·Y,
//! where U is a constant times the product of those u.

use super::{
    attempt::Attempt,
    majorant::Majorant,
    sign::{Sign, deciding_precision},
    taylor::Taylor,
    vertices::{Kind, Located, Source, Vertex, locate, mirror_images},
};
use crate::{
    arith::{Complex, Enclosure, Interval, Precision, ROUGH},
    curve::{Cover, Mumford},
    field::{Embedding, Poly},
    monitor::Monitor,
};

/// A coefficient is short if it is exact at the working precision over this.
const SHORTNESS_DIVISOR: Precision = 8;
/// Binary logarithms are cut off here before they become integers.
const LARGEST_LOG: f64 = 1e15;

/// What the points of the divisors are for.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Each divisor adds a form with poles at its points.
    Poles,
    /// Paths end at the points.
    Ends,
}

pub struct Surface {
    pub genus: usize,
    pub prec: Precision,
    /// The precision of everything that is subject to cancellation near clustered points.
    pub fine: Precision,
    /// The branch points, and then the points of each divisor.
    pub vertices: Vec<Vertex>,
    /// If F and every u and v are proved real, the complex conjugate of each vertex.
    pub mirror: Option<Vec<usize>>,
    /// F.
    pub f: Taylor,
    /// U.
    pub u: Taylor,
    /// The numerators w·U/u of the forms with poles.
    pub numerators: Vec<Taylor>,
    /// Each divisor's polynomial v.
    ordinates: Vec<Vec<Complex>>,
    /// Whether F and U have short exact coefficients, so that steps between exact points are cheap.
    pub has_short_coefficients: bool,
    pub monitor: Monitor,
}

impl Surface {
    /// The divisors are reduced, avoid the branch points, and share no x-coordinate.
    pub fn new(
        cover: &Cover,
        divisors: &[Mumford],
        role: Role,
        place: &Embedding,
        prec: Precision,
        monitor: &Monitor,
    ) -> Attempt<Self> {
        let f = &cover.branch;
        let poles = if role == Role::Poles { divisors } else { &[] };
        let u = integral_product(poles);

        let mut sources = vec![Source { poly: f, kind: Kind::Branch }];
        for (index, divisor) in divisors.iter().enumerate() {
            let kind = if role == Role::Poles { Kind::Pole(index) } else { Kind::End(index) };
            sources.push(Source { poly: &divisor.u, kind });
        }
        let Located { vertices, fine } = locate(&sources, f, &u, place, prec, monitor)?;

        // Symmetry only saves time, so it does no harm to miss it.
        let is_real_curve = is_real(f, place) && divisors.iter().all(|d| is_real(&d.u, place) && is_real(&d.v, place));
        let mirror = if is_real_curve { Some(mirror_images(&vertices)?) } else { None };

        let mut numerators = Vec::with_capacity(poles.len());
        for divisor in poles {
            monitor.proceed()?;
            let w = (&divisor.v * &divisor.u.derivative()).remainder(&divisor.u);
            let numerator = &w * &u.quotient(&divisor.u);
            numerators.push(Taylor::new(place.apply_poly(&numerator, fine), fine));
        }

        let short_bits = prec / SHORTNESS_DIVISOR;
        Ok(Self {
            genus: cover.genus,
            prec,
            fine,
            vertices,
            mirror,
            f: Taylor::new(place.apply_poly(f, fine), fine),
            u: Taylor::new(place.apply_poly(&u, fine), fine),
            numerators,
            ordinates: divisors.iter().map(|divisor| place.apply_poly(&divisor.v, fine)).collect(),
            has_short_coefficients: is_exact(f, place, short_bits) && is_exact(&u, place, short_bits),
            monitor: monitor.clone(),
        })
    }

    /// The precision of numbers that only decide a sign.
    pub fn deciding(&self) -> Precision {
        deciding_precision(self.prec)
    }

    /// The x-coordinate of a vertex.
    pub fn x(&self, vertex: usize) -> &Complex {
        &self.vertices[vertex].x
    }

    /// log₂ of the distance between two different vertices; for choices only.
    pub fn log_distance(&self, a: usize, b: usize) -> f64 {
        self.vertices[a].log_distances[b]
    }

    /// The vertices where the integrands are singular, with their indices.
    pub fn singularities(&self) -> impl Iterator<Item = (usize, &Vertex)> {
        self.vertices.iter().enumerate().filter(|(_, vertex)| vertex.kind.is_singular())
    }

    /// Whichever of ±`root` is Y = v(x), where x belongs to the divisor and `root`² = F(x).
    pub fn ordinate(&self, x: &Complex, divisor: usize, root: &Complex) -> Attempt<Complex> {
        let v_at_x = x.evaluate(&self.ordinates[divisor], self.fine);
        let sign = Sign::relating(root, &v_at_x, self.deciding())?;
        Ok(sign.times(root))
    }

    /// The majorant of the step x = `centre` + h·t, with qᵢ ≥ |h|/|xᵢ − `centre`|. If the centre is
    /// a vertex, `own` is its index, and it is left out.
    ///
    /// A fixed precision suffices: a difference is rounded only after it is taken, so each qᵢ is
    /// nearly sharp, and steps are planned with qᵢ far below 1.
    pub fn majorant(&self, centre: &Complex, h: &Complex, own: Option<usize>) -> Majorant {
        // A common power of 2 brings |h| near 1. A distance that then leaves the range of floats is
        // rounded outwards like any other.
        let exponent = -h.magnitude().log2().clamp(-LARGEST_LOG, LARGEST_LOG) as i64;
        let step_length = scaled_length(h, exponent);
        let mut ratios = Vec::new();
        for (index, vertex) in self.singularities() {
            if Some(index) == own {
                continue;
            }
            let distance = scaled_length(&centre.sub(&vertex.x, ROUGH), exponent);
            let (_, q) = Enclosure::div(&step_length, &distance).bounds();
            for _ in 0..vertex.kind.twice_nu() {
                ratios.push(q);
            }
        }
        Majorant { ratios }
    }
}

/// |z|·2^`exponent`.
fn scaled_length(z: &Complex, exponent: i64) -> Interval {
    let re = Interval::from_ball(&z.re().times_power_of_two(exponent));
    let im = Interval::from_ball(&z.im().times_power_of_two(exponent));
    Enclosure::hypot(&re, &im)
}

/// The product of the divisors' u, cleared of denominators so that it can be exact in binary.
fn integral_product(divisors: &[Mumford]) -> Poly {
    let mut product = Poly::constant(1);
    for divisor in divisors {
        product = &product * &divisor.u;
    }
    product.scale(&product.denominator().into())
}

/// Whether every coefficient has an imaginary part of exactly 0.
fn is_real(poly: &Poly, place: &Embedding) -> bool {
    place.apply_poly(poly, ROUGH).iter().all(Complex::is_real)
}

/// Whether every coefficient is exact with this many bits.
fn is_exact(poly: &Poly, place: &Embedding, bits: Precision) -> bool {
    place.apply_poly(poly, bits).iter().all(|c| c.radius().is_zero())
}
