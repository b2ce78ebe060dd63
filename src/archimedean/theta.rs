//! Green functions as quotients of theta values: the paper's Step 5.
//!
//! Write ‖θ‖(z) = |θ[δ](z)|·exp(−π Im z·(Im τ)⁻¹ Im z), which is periodic. δ belongs to the branch
//! points 0 … g − 2, so θ[δ](P − Q) vanishes at no pair of distinct ordinary points, and special
//! divisors need no care. Then
//!
//! ```text
//! ⟨P − ιP, Q − ιQ⟩ = 2 log ‖θ‖(P + Q) − 2 log ‖θ‖(P − Q).
//! ```
//!
//! See "Green functions from theta" in `docs/integrals.md`.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{
    attempt::{Attempt, Failure::Undecided},
    characteristic::Characteristic,
    periods::{Image, Lattice},
    theta_cost::Workload,
};
use crate::{
    arith::{
        Complex, Precision, Real, matrix,
        theta::{Algorithm, SiegelPoint, theta},
    },
    curve::{Cover, Mumford},
    field::Embedding,
    monitor::{Monitor, Stage},
};

/// Extra bits for the integrals, which the change to a reduced basis uses up.
const LATTICE_GUARD_BITS: Precision = 24;
/// Extra bits for the arguments of θ.
const ARGUMENT_GUARD_BITS: Precision = 16;

/// The same pairings as `pairing_by_integrals`.
pub fn pairing_by_theta(
    cover: &Cover,
    divisors: &[Mumford],
    place: &Embedding,
    prec: Precision,
    monitor: &Monitor,
) -> Attempt<Vec<Vec<Real>>> {
    let genus = cover.genus;
    // Theta values shrink with the genus, and FLINT's rounding errors grow.
    let prec = prec + genus as Precision;

    // Hopeless work is refused before any integral, by the estimate for det Im τ = 1.
    let degree: usize = divisors.iter().map(Mumford::degree).sum();
    Workload { genus, log_determinant: 0.0, values: (degree + 1).pow(2), prec }.choose_algorithm()?;

    let mut lattice = Lattice::new(cover, divisors, place, prec + LATTICE_GUARD_BITS, monitor)?;
    lattice.reduce()?;

    let mut points = Vec::with_capacity(degree);
    for (index, image) in lattice.images.iter().enumerate() {
        if let Some(divisor) = image.divisor {
            points.push(DivisorPoint { index, divisor });
        }
    }
    let norms = LogNorms::new(&lattice, &points, genus, prec, monitor)?;

    let mut pairing = vec![vec![Real::zero(); divisors.len()]; divisors.len()];
    for p in &points {
        for q in &points {
            let entry = &mut pairing[p.divisor][q.divisor];
            *entry = entry.add(&norms.pairing_of_points(p.index, q.index), prec);
        }
    }
    Ok(pairing)
}

/// A point of a divisor.
struct DivisorPoint {
    /// Its place among the lattice's images.
    index: usize,
    divisor: usize,
}

/// A point of the Jacobian, made of two of the lattice's images.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Argument {
    Sum(usize, usize),
    Difference(usize, usize),
}

impl Argument {
    /// P + Q, with the larger index first.
    fn sum(p: usize, q: usize) -> Self {
        Self::Sum(p.max(q), p.min(q))
    }

    /// ±(P − Q), with the larger index first. The sign is immaterial, since ‖θ‖ is even.
    fn difference(p: usize, q: usize) -> Self {
        Self::Difference(p.max(q), p.min(q))
    }

    /// The integrals of the forms xʲ dx/Y.
    fn integrals(self, images: &[Image], prec: Precision) -> Vec<Complex> {
        let (Self::Sum(p, q) | Self::Difference(p, q)) = self;
        let pairs = images[p].integrals.iter().zip(&images[q].integrals);
        match self {
            Self::Sum(..) => pairs.map(|(to_p, to_q)| to_p.add(to_q, prec)).collect(),
            Self::Difference(..) => pairs.map(|(to_p, to_q)| to_p.sub(to_q, prec)).collect(),
        }
    }
}

/// log ‖θ‖ at every argument that the pairings need.
struct LogNorms<'a> {
    images: &'a [Image],
    /// W, the first branch point outside δ.
    w: usize,
    /// W′, the second.
    w_prime: usize,
    values: BTreeMap<Argument, Real>,
    prec: Precision,
}

impl<'a> LogNorms<'a> {
    fn new(
        lattice: &'a Lattice,
        points: &[DivisorPoint],
        genus: usize,
        prec: Precision,
        monitor: &Monitor,
    ) -> Attempt<Self> {
        let w = genus - 1;
        let w_prime = genus;
        let mut arguments = vec![Argument::difference(w, w_prime)];
        for (k, p) in points.iter().enumerate() {
            arguments.push(Argument::difference(p.index, w));
            arguments.push(Argument::difference(p.index, w_prime));
            arguments.push(Argument::sum(p.index, p.index));
            for q in &points[..k] {
                arguments.push(Argument::difference(p.index, q.index));
                arguments.push(Argument::sum(p.index, q.index));
            }
        }

        let function = NormedTheta::new(lattice, arguments.len(), prec)?;
        let images = &lattice.images;
        let integrals: Vec<Vec<Complex>> =
            arguments.iter().map(|argument| argument.integrals(images, prec + ARGUMENT_GUARD_BITS)).collect();
        let vectors = lattice.normalise(&integrals)?;

        let meter = monitor.begin(Stage::Theta, vectors.len() as u64);
        let evaluate = |z: &Vec<Complex>| {
            monitor.proceed()?;
            let value = function.log_norm(z)?;
            meter.advance(1)?;
            Ok(value)
        };
        let values: Vec<Real> = vectors.par_iter().map(evaluate).collect::<Attempt<_>>()?;
        Ok(Self { images, w, w_prime, values: arguments.into_iter().zip(values).collect(), prec })
    }

    /// ⟨P − ιP, Q − ιQ⟩ = 2 log ‖θ‖(P + Q) − 2 log ‖θ‖(P − Q), regularised with x if P = Q.
    fn pairing_of_points(&self, p: usize, q: usize) -> Real {
        let at_sum = &self.values[&Argument::sum(p, q)];
        let at_difference = if p == q { &self.log_limit(p) } else { &self.values[&Argument::difference(p, q)] };
        at_sum.sub(at_difference, self.prec).twice()
    }

    /// The logarithm of lim ‖θ‖(P − Q)/|x_P − x_Q| = ρ(P, W)·ρ(P, W′)/(ρ(W, W′)·‖θ‖(2P)).
    fn log_limit(&self, p: usize) -> Real {
        let prec = self.prec;
        let log_numerator = self.log_rho(p, self.w).add(&self.log_rho(p, self.w_prime), prec);
        let log_denominator = self.log_rho(self.w, self.w_prime).add(&self.values[&Argument::sum(p, p)], prec);
        log_numerator.sub(&log_denominator, prec)
    }

    /// The logarithm of ρ(P, W) = ‖θ‖(P − W)²/|x_P − x_W|.
    fn log_rho(&self, p: usize, w: usize) -> Real {
        let prec = self.prec;
        let log_norm = &self.values[&Argument::difference(p, w)];
        let distance = self.images[p].x.sub(&self.images[w].x, prec).abs(prec);
        log_norm.twice().sub(&distance.log(prec), prec)
    }
}

/// The function ‖θ‖ of one lattice.
struct NormedTheta {
    tau: SiegelPoint,
    imaginary_tau: Vec<Vec<Real>>,
    delta: Characteristic,
    algorithm: Algorithm,
    prec: Precision,
}

impl NormedTheta {
    /// Chooses the algorithm for this many values.
    fn new(lattice: &Lattice, values: usize, prec: Precision) -> Attempt<Self> {
        let tau = lattice.siegel_point()?;
        let imaginary_tau = matrix::imaginary_part(tau.rows());
        let log_determinant = matrix::determinant(&imaginary_tau, prec).log(prec).to_f64();
        let algorithm = Workload { genus: imaginary_tau.len(), log_determinant, values, prec }.choose_algorithm()?;
        Ok(Self { tau, imaginary_tau, delta: lattice.characteristic(), algorithm, prec })
    }

    /// log ‖θ‖(z). For the norm, the characteristic is just a shift of z by its half-period.
    fn log_norm(&self, z: &[Complex]) -> Attempt<Real> {
        let fine = self.prec + ARGUMENT_GUARD_BITS;
        let z = self.shifted(z, fine)?;

        // π Im z·(Im τ)⁻¹ Im z
        let imaginary_z: Vec<Real> = z.iter().map(|entry| entry.im().clone()).collect();
        let quadratic_form = Real::dot(&imaginary_z, &self.tau_coordinates(&z, fine)?, fine);
        let exponent = quadratic_form.mul(&Real::pi(fine), fine);

        let mut value = theta(&z, &self.tau, self.algorithm, self.prec).ok_or(Undecided)?;
        if !value.is_finite() && self.algorithm == Algorithm::Sum {
            // The ellipsoid held more points than estimated.
            value = theta(&z, &self.tau, Algorithm::Cosets, self.prec).ok_or(Undecided)?;
        }
        let log_size = value.abs(fine).log(fine);
        Ok(log_size.sub(&exponent, fine))
    }

    /// z + τ·(a/2 − n) + b/2, where δ = (a, b). Any n ∈ Zᵍ gives the same norm, and the one chosen
    /// brings the point close to Rᵍ, where θ is smallest.
    fn shifted(&self, z: &[Complex], prec: Precision) -> Attempt<Vec<Complex>> {
        let mut multiples = Vec::with_capacity(z.len());
        for (coordinate, &a) in self.tau_coordinates(z, prec)?.iter().zip(&self.delta.a) {
            let half_a = Real::from_i64(a).half();
            let n = coordinate.add(&half_a, prec).rounded().ok_or(Undecided)?;
            multiples.push(Complex::from_real(&half_a.sub(&Real::from_integer(&n), prec)));
        }
        let mut shifted = Vec::with_capacity(z.len());
        for (i, tau_row) in self.tau.rows().iter().enumerate() {
            let along_tau = Complex::dot(tau_row, &multiples, prec);
            let half_b = Complex::from_i64(self.delta.b[i]).half();
            shifted.push(z[i].add(&along_tau, prec).add(&half_b, prec));
        }
        Ok(shifted)
    }

    /// (Im τ)⁻¹ Im z: the real vector s with z − τ·s real.
    fn tau_coordinates(&self, z: &[Complex], prec: Precision) -> Attempt<Vec<Real>> {
        let column: Vec<Vec<Real>> = z.iter().map(|entry| vec![entry.im().clone()]).collect();
        let solution = matrix::solve(&self.imaginary_tau, &column, prec).ok_or(Undecided)?;
        Ok(solution.into_iter().flatten().collect())
    }
}
