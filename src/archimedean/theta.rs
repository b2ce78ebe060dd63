//! Green functions as quotients of theta values: the paper's Step 5.

use std::f64::consts::{LN_2, PI};

use rayon::prelude::*;

use super::{Attempt, Lattice, UNDECIDED};
use crate::{
    Error, Result,
    arith::{Complex, Precision, Real, matrix, theta::theta},
    curve::{Cover, Mumford},
    field::Embedding,
    limits::MAX_THETA_SECONDS,
};

/// Refuses a computation with divisors of this total degree that would take too long.
pub fn check_theta_cost(genus: usize, degree: usize, prec: Precision) -> Result<()> {
    // A sum runs over the lattice points of an ellipsoid. At high precision FLINT sums at a
    // bounded precision, and then doubles with products of vectors of length 2^g.
    let (g, bits) = (genus as f64, prec as f64);
    let log_ball = 0.5 * g * (2.0 * PI * std::f64::consts::E / g).ln() - 0.5 * (PI * g).ln();
    let log_sum = log_ball + 0.5 * g * (bits.min(250.0) * LN_2 / PI).ln() + 1e-6f64.ln();
    let log_doubling = (g + 1.0) * LN_2 + (g * bits.log2() * 1e-7 * (bits / 256.0).powf(1.5)).ln();
    let log_seconds = log_sum.max(log_doubling) + ((degree * (degree + 2) + 1) as f64).ln();
    if log_seconds <= MAX_THETA_SECONDS.ln() {
        return Ok(());
    }
    let hours = (log_seconds - 3600f64.ln()) / std::f64::consts::LN_10;
    let estimate = if hours < 4.0 { format!("{:.1}", 10f64.powf(hours)) } else { format!("10^{hours:.0}") };
    Err(Error::limit(format!(
        "the theta sums in genus {genus} would take about {estimate} hours; use --method integrals"
    )))
}

/// log ‖θ[δ](z)‖ = log|θ[δ](z)| − π Im z · (Im τ)⁻¹ Im z, which is periodic, at each point.
fn log_norms(lattice: &Lattice, points: &[Vec<Complex>], prec: Precision) -> Attempt<Vec<Real>> {
    let (tau, points) = (lattice.tau()?, lattice.normalise(points)?);
    let imaginary = |rows: &[Vec<Complex>]| {
        rows.iter().map(|row| row.iter().map(|z| z.im().clone()).collect()).collect::<Vec<Vec<Real>>>()
    };
    let (y, heights) = (imaginary(&tau), imaginary(&points));
    // FLINT expects a point of the Siegel space, known to a fair precision.
    if !matrix::is_positive_definite(&y, prec) || tau.iter().chain(&points).flatten().any(|z| z.radius().log2() > -20.0)
    {
        return Err(UNDECIDED);
    }
    let solved = matrix::transpose(&matrix::solve(&y, &matrix::transpose(&heights), prec).ok_or(UNDECIDED)?);
    let values: Vec<Vec<Complex>> =
        points.par_chunks(2).map(|chunk| theta(&lattice.characteristic, chunk, &tau, prec)).collect();
    let log_norm = |(value, (height, solved)): (&Complex, (&Vec<Real>, &Vec<Real>))| {
        value.abs(prec).log(prec).sub(&Real::dot(height, solved, prec).mul(&Real::pi(prec), prec), prec)
    };
    Ok(values.iter().flatten().zip(heights.iter().zip(&solved)).map(log_norm).collect())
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
) -> Attempt<Vec<Vec<Real>>> {
    let lattice = Lattice::new(cover, divisors, place, prec)?;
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
    let table: std::collections::BTreeMap<_, _> = arguments.into_iter().zip(values).collect();

    // log(‖θ(P − Q)‖² / |x(P) − x(Q)|), for a branch point Q.
    let against = |p: usize, q: usize| {
        table[&(p, q, -1)].scaled(1).sub(&images[p].x.sub(&images[q].x, prec).abs(prec).log(prec), prec)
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
            pairing[i][j] = pairing[i][j].add(&table[&(high, low, 1)].sub(&difference, prec).scaled(1), prec);
        }
    }
    Ok(pairing)
}
