//! Green functions as quotients of theta values: the paper's Step 5.

use std::{
    collections::BTreeMap,
    f64::consts::{E, LN_2, LN_10, PI},
};

use rayon::prelude::*;

use super::{Attempt, Lattice, UNDECIDED};
use crate::{
    Error, Result,
    arith::{
        Complex, Precision, Real, matrix,
        theta::{Algorithm, theta},
    },
    curve::{Cover, Mumford},
    field::Embedding,
    limits::MAX_THETA_SECONDS,
    monitor::Monitor,
};

/// The fastest algorithm for a number of theta values, unless even that takes too long. The rates
/// are measured ones: see `docs/performance.md`.
fn choose(genus: usize, log_determinant: f64, count: usize, prec: Precision) -> Result<Algorithm> {
    let (g, bits) = (genus as f64, prec as f64);
    let log_ball = 0.5 * g * (2.0 * PI * E / g).ln() - 0.5 * (PI * g).ln();
    let squared_radius = bits * LN_2 + 0.9 * g + 0.5 * (g - 1.0) * (bits * LN_2 + 3.0 * g).ln();
    let log_points = log_ball + 0.5 * g * (squared_radius / PI).ln() - 0.5 * log_determinant.min(g * LN_2);
    let log_sum = log_points + (2e-6 * (1.0 + (bits / 1500.0).powf(1.5))).ln();
    let options = [
        (Algorithm::Sum, if log_points < 8e6f64.ln() { log_sum } else { f64::INFINITY }),
        (Algorithm::Cosets, log_sum + 0.2 * g),
        (
            Algorithm::Duplication,
            (g - 5.0).max(0.5 * (g - 5.0)) * 8f64.ln() + (0.15 * (1.0 + (bits / 2000.0).powf(1.5))).ln(),
        ),
    ];
    let (algorithm, log_each) =
        options.into_iter().fold(options[2], |best, other| if other.1 < best.1 { other } else { best });
    let log_seconds = log_each + (count as f64).ln();
    if log_seconds <= MAX_THETA_SECONDS.ln() {
        return Ok(algorithm);
    }
    let hours = (log_seconds - 3600f64.ln()) / LN_10;
    let estimate = if hours < 4.0 { format!("{:.1}", 10f64.powf(hours)) } else { format!("10^{hours:.0}") };
    Err(Error::limit(format!(
        "the theta sums in genus {genus} would take about {estimate} hours; use --method integrals"
    )))
}

/// log ‖θ[δ](z)‖ at each point, where ‖θ(z)‖ = |θ(z)| exp(−π Im z · (Im τ)⁻¹ Im z) is periodic. So
/// the characteristic is just a shift by a half-period, and z can be moved close to the real points.
fn log_norms(lattice: &Lattice, points: &[Vec<Complex>], prec: Precision) -> Attempt<Vec<Real>> {
    let (tau, characteristic, fine) = (lattice.proved_tau()?, lattice.characteristic(), prec + 16);
    let y = matrix::imaginary_part(&tau);
    let algorithm = choose(tau.len(), matrix::determinant(&y, prec).log(prec).to_f64(), points.len(), prec)?;
    let heights = |z: &[Complex]| {
        let column = matrix::imaginary_part(&[z.to_vec()]);
        Some((matrix::transpose(&matrix::solve(&y, &matrix::transpose(&column), fine)?).remove(0), column))
    };
    let log_norm = |z: &Vec<Complex>| {
        let half = |bit: bool| Real::from_f64(0.5 * f64::from(bit));
        let step = |(height, (a, _)): (&Real, &(bool, bool))| {
            Some(Complex::from_real(&half(*a).sub(&Real::from_integer(&height.add(&half(*a), fine).rounded()?), fine)))
        };
        let steps: Vec<Complex> = heights(z)?.0.iter().zip(&characteristic).map(step).collect::<Option<_>>()?;
        let shift = |((z, row), (_, b)): ((&Complex, &Vec<Complex>), &(bool, bool))| {
            z.add(&Complex::dot(row, &steps, fine), fine).add(&Complex::from_real(&half(*b)), fine)
        };
        let z: Vec<Complex> = z.iter().zip(&tau).zip(&characteristic).map(shift).collect();
        let (solved, imaginary) = heights(&z).filter(|_| z.iter().all(|z| z.radius().log2() < -20.0))?;
        let exponent = Real::dot(&imaginary[0], &solved, fine).mul(&Real::pi(fine), fine);
        let mut value = theta(&z, &tau, algorithm, prec);
        if !value.is_finite() && matches!(algorithm, Algorithm::Sum) {
            // The ellipsoid held more points than estimated.
            value = theta(&z, &tau, Algorithm::Cosets, prec);
        }
        Some(value.abs(fine).log(fine).sub(&exponent, fine))
    };
    lattice.normalise(points)?.par_iter().map(log_norm).collect::<Option<_>>().ok_or(UNDECIDED)
}

/// The same pairings as [`super::pairing_by_integrals`].
///
/// The auxiliary divisor is g − 1 branch points, so that θ[δ](P − Q) is a prime form. It vanishes
/// at no pair of distinct ordinary points, and special divisors need no care.
pub fn pairing_by_theta(
    cover: &Cover,
    divisors: &[Mumford],
    place: &Embedding,
    prec: Precision,
    monitor: &Monitor,
) -> Attempt<Vec<Vec<Real>>> {
    // Theta values shrink with the genus, and FLINT's rounding errors grow.
    let prec = prec + cover.genus as Precision;
    // Refused before any integral, by the estimate for a typical τ.
    let degree: usize = divisors.iter().map(Mumford::degree).sum();
    choose(cover.genus, 0.0, (degree + 1).pow(2), prec)?;
    let mut lattice = Lattice::new(cover, divisors, place, prec + 24, monitor)?;
    lattice.reduce()?;
    let images = &lattice.images;
    let (w, w_prime) = (cover.genus - 1, cover.genus);
    let points: Vec<(usize, usize)> =
        images.iter().enumerate().filter_map(|(p, image)| Some((p, image.divisor?))).collect();

    // An argument (p, q, sign) is the image of p plus `sign` times that of q.
    let mut arguments = vec![(w, w_prime, -1)];
    for (k, &(p, _)) in points.iter().enumerate() {
        arguments.extend([(p, w, -1), (p, w_prime, -1), (p, p, 1)]);
        arguments.extend(points[..k].iter().flat_map(|&(q, _)| [(p, q, -1), (p, q, 1)]));
    }
    let vector = |&(p, q, sign): &(usize, usize, i64)| {
        images[p]
            .integrals
            .iter()
            .zip(&images[q].integrals)
            .map(|(a, b)| a.add(&b.mul_i64(sign, prec + 16), prec + 16))
            .collect()
    };
    let values = log_norms(&lattice, &arguments.iter().map(vector).collect::<Vec<_>>(), prec)?;
    let table: BTreeMap<_, _> = arguments.into_iter().zip(values).collect();

    // log(‖θ(P − Q)‖² / |x(P) − x(Q)|), for a branch point Q.
    let against = |p: usize, q: usize| {
        table[&(p, q, -1)].twice().sub(&images[p].x.sub(&images[q].x, prec).abs(prec).log(prec), prec)
    };
    let mut pairing = vec![vec![Real::zero(); divisors.len()]; divisors.len()];
    for &(p, i) in &points {
        for &(q, j) in &points {
            let (high, low) = (p.max(q), p.min(q));
            let difference = if p == q {
                // The limit of ‖θ(P − Q)‖/|x(P) − x(Q)|, by the theorem of the square.
                against(p, w)
                    .add(&against(p, w_prime), prec)
                    .sub(&against(w, w_prime), prec)
                    .sub(&table[&(p, p, 1)], prec)
            } else {
                table[&(high, low, -1)].clone()
            };
            pairing[i][j] = pairing[i][j].add(&table[&(high, low, 1)].sub(&difference, prec).twice(), prec);
        }
    }
    Ok(pairing)
}
