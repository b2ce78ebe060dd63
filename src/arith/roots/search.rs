//! Guesses for roots that floats cannot separate. Nothing here is relied on.
//!
//! FLINT's Durand–Kerner iteration gains only about one bit a round on its way into a cluster. But a
//! cluster of m roots of f, far from the others, holds one simple root c of f⁽ᵐ⁻¹⁾, which Newton's
//! method finds quickly. The terms of f(c + s) up to sᵐ then show the cluster at its own scale.

use flint_sys::acb_poly::_acb_poly_find_roots;

use crate::arith::{
    complex::Complex,
    precision::{Precision, ROUGH},
};

/// With fewer bits than this the plain iteration is quick enough.
const ZOOM_PRECISION: Precision = 1024;
/// The rounds between two looks for clusters, besides those for the degree.
const ROUNDS_PER_PASS: Precision = 128;
/// Even separate roots need a number of rounds that grows with the degree.
const ROUNDS_PER_ROOT: Precision = 2;
/// The precision of the search inside a cluster, where the roots are no longer close.
const LOCAL_BITS: Precision = 128;
/// Guesses are a cluster if they are this many bits closer to one another than to the rest.
const SEPARATION_BITS: f64 = 16.0;
/// New guesses replace a cluster only if it shrinks by this many bits, so that no progress is undone.
const SHRINKING_BITS: f64 = 8.0;
/// The iteration is tried on a cluster only if the values of f there have this many bits right.
const SIGNAL_BITS: f64 = 32.0;

/// A search for the roots of one polynomial, which is continued with more and more bits.
#[derive(Default)]
pub struct Search {
    /// A guess for each root, with FLINT's estimate of its error; none before the first round.
    balls: Vec<Complex>,
}

/// The sign that a cluster cannot be resolved at the present precision.
struct TooFewBits;

impl Search {
    /// Continues with `prec` bits, and returns the guesses if each seems to have a root of its own.
    pub fn advance(&mut self, poly: &[Complex], prec: Precision) -> Option<Vec<Complex>> {
        if prec < ZOOM_PRECISION {
            return self.iterate(poly, prec, prec);
        }
        for _ in 0..prec / ROUNDS_PER_PASS {
            for cluster in self.clusters() {
                self.zoom(poly, &cluster, prec).ok()?;
            }
            if let Some(guesses) = self.iterate(poly, ROUNDS_PER_PASS, prec) {
                return Some(guesses);
            }
        }
        None
    }

    fn guesses(&self) -> Vec<Complex> {
        self.balls.iter().map(Complex::midpoint).collect()
    }

    /// Some rounds of FLINT's iteration, with the same result as [`Self::advance`].
    fn iterate(&mut self, poly: &[Complex], rounds: Precision, prec: Precision) -> Option<Vec<Complex>> {
        let n = poly.len() - 1;
        let earlier = self.guesses();
        let is_usable = earlier.len() == n && earlier.iter().all(Complex::is_finite);
        let start = if is_usable { earlier.as_ptr().cast() } else { std::ptr::null() };
        let rounds = rounds + ROUNDS_PER_ROOT * n as Precision;
        self.balls = vec![Complex::zero(); n];
        // SAFETY: the output and any start have n entries, and the polynomial n + 1.
        let isolated = unsafe {
            let output = self.balls.as_mut_ptr().cast();
            _acb_poly_find_roots(output, poly.as_ptr().cast(), start, n as i64 + 1, rounds, prec)
        };
        if isolated == n as i64 { Some(self.guesses()) } else { None }
    }

    /// The groups of two or more balls that overlap in a chain and are far from all others.
    fn clusters(&self) -> Vec<Vec<usize>> {
        let guesses = self.guesses();
        let mut clusters = Vec::new();
        let mut unseen: Vec<usize> = (0..self.balls.len()).collect();
        while let Some(first) = unseen.pop() {
            let mut group = vec![first];
            let mut next = 0;
            while next < group.len() {
                let ball = &self.balls[group[next]];
                group.extend(unseen.extract_if(.., |other| self.balls[*other].overlaps(ball)));
                next += 1;
            }

            let members: Vec<Complex> = group.iter().map(|i| guesses[*i].clone()).collect();
            let log_clearance = log_width(&members) + SEPARATION_BITS;
            let mut others = (0..guesses.len()).filter(|i| !group.contains(i));
            if group.len() > 1 && others.all(|i| log_distance(&guesses[i], &members[0]) > log_clearance) {
                clusters.push(group);
            }
        }
        clusters
    }

    /// Replaces the guesses of a cluster by the roots of f's expansion at its centre, if those are closer together.
    fn zoom(&mut self, poly: &[Complex], cluster: &[usize], prec: Precision) -> Result<(), TooFewBits> {
        let members: Vec<Complex> = cluster.iter().map(|i| self.balls[*i].midpoint()).collect();
        let centre = centre_of_cluster(poly, &members, prec);
        let expansion = expand(poly, &centre, members.len() + 1, prec);
        if !expansion.iter().all(Complex::is_finite) {
            return Ok(());
        }

        let mut local = Self::default();
        local.iterate(&expansion, ROUNDS_PER_PASS, LOCAL_BITS);
        let offsets = local.guesses();
        let new_log_width = log_width(&offsets);

        // On the cluster, |f| is about |coefficient of sᵐ|·widthᵐ. Rounding errors must be well below that.
        let m = members.len();
        let log_size = expansion[m].magnitude().log2() + m as f64 * new_log_width;
        if expansion[0].radius().log2() > log_size - SIGNAL_BITS {
            return Err(TooFewBits);
        }

        if new_log_width.is_finite() && new_log_width < log_width(&members) - SHRINKING_BITS {
            for (&i, offset) in cluster.iter().zip(&offsets) {
                self.balls[i] = centre.add(offset, prec).midpoint();
            }
        }
        Ok(())
    }
}

fn log_distance(a: &Complex, b: &Complex) -> f64 {
    a.sub(b, ROUGH).magnitude().log2()
}

/// log₂ of the largest distance from the first point to another.
fn log_width(points: &[Complex]) -> f64 {
    points.iter().map(|point| log_distance(point, &points[0])).fold(f64::NEG_INFINITY, f64::max)
}

/// The root of f⁽ᵐ⁻¹⁾ near m guesses, by Newton's method from their mean.
fn centre_of_cluster(poly: &[Complex], members: &[Complex], prec: Precision) -> Complex {
    let mut centre = Complex::zero();
    for member in members {
        centre.add_assign(member, prec);
    }
    centre = centre.div_i64(members.len() as i64, prec).midpoint();

    let mut function = poly.to_vec();
    for _ in 1..members.len() {
        function = derivative(&function, prec);
    }
    let slope = derivative(&function, prec);
    // Each step doubles the bits that are right.
    for _ in 0..prec.ilog2() {
        let correction = centre.evaluate(&function, prec).div(&centre.evaluate(&slope, prec), prec);
        centre = centre.sub(&correction, prec).midpoint();
    }
    centre
}

/// The ascending coefficients of the derivative.
pub fn derivative(poly: &[Complex], prec: Precision) -> Vec<Complex> {
    (1..poly.len()).map(|k| poly[k].mul_i64(k as i64, prec)).collect()
}

/// The first `count` coefficients of f(c + s), by repeated division by x − c.
fn expand(poly: &[Complex], c: &Complex, count: usize, prec: Precision) -> Vec<Complex> {
    let mut coefficients = poly.to_vec();
    for done in 0..count {
        for k in (done..poly.len() - 1).rev() {
            let carried = coefficients[k + 1].mul(c, prec);
            coefficients[k].add_assign(&carried, prec);
        }
    }
    coefficients.truncate(count);
    coefficients
}
