//! Sharing the work of saturation between the complete search and the primes. These are only estimates.
//!
//! A higher search gives larger minima, so a smaller index bound, and fewer primes to saturate at.

use super::{basis::Basis, complete::CompleteSearch, effort::Effort, index_bound::index_bound, minima::round_down};
use crate::{
    jacobian::{GoodPrime, Jacobian},
    search::ball_volume,
};

/// The tables for a larger prime ℓ would not fit.
pub const LARGEST_PRIME: u32 = 100_000;
/// The heights that are compared fall by this factor.
const HEIGHT_RATIO: f64 = 0.85;
const HEIGHTS_COMPARED: i32 = 100;
/// For each point below the height, a few are found. Each needs a height, which takes this times the genus.
const SECONDS_FOR_A_POINT: f64 = 0.004;

/// About how long it takes to find witnesses for every prime up to this one.
pub fn saturation_seconds(genus: usize, rank: usize, last: u32) -> f64 {
    if last > LARGEST_PRIME {
        return f64::INFINITY;
    }
    // One prime q in ℓ is of use, and each of those tabulates ℓ classes and multiplies every point.
    let (rank, last) = (rank as f64, f64::from(last));
    let count = (last * (rank + 2.0)).max(3.0);
    let largest_q = count * (count * count.ln()).ln();
    let orders = count * GoodPrime::seconds(genus, largest_q.min(2e9) as u32) / 2.0;
    let additions_for_each = last / 2.0 + 2.0 * (rank + 2.0) * genus as f64 * largest_q.log2();
    let images = last / last.max(3.0).ln() * (rank + 1.0) * additions_for_each * Jacobian::addition_cost(genus);
    orders + images / 1e9
}

/// About how many points of the subgroup lie below a height, up to sign.
fn points_below(basis: &Basis, lengths: &[f64], height: f64) -> f64 {
    let semi_axes: Vec<f64> = lengths.iter().filter(|h| **h < height).map(|h| (height / h).sqrt()).collect();
    basis.torsion.order().to_f64() * ball_volume(semi_axes.len()) * semi_axes.iter().product::<f64>() / 2.0
}

/// The height to search to that makes the least work in all, unless none is within the effort.
pub fn best_height(basis: &Basis, search: &mut CompleteSearch, genus: usize, effort: Effort) -> Option<f64> {
    // The heights of a reduced basis are about the minima.
    let lengths: Vec<f64> = (0..basis.rank()).map(|i| basis.gram[i][i].to_f64()).collect();
    let longest = lengths.iter().copied().fold(0.0, f64::max);
    let regulator = basis.regulator();
    let mut best = None;
    let mut least_seconds = f64::INFINITY;
    for height in (0..HEIGHTS_COMPARED).map(|step| longest * HEIGHT_RATIO.powi(step)) {
        let minima: Vec<_> = lengths.iter().map(|length| round_down(length.min(height))).collect();
        let at_primes = saturation_seconds(genus, basis.rank(), index_bound(&regulator, &minima));
        if at_primes > effort.full_saturation().min(least_seconds) {
            break;
        }
        let for_points = SECONDS_FOR_A_POINT * genus as f64 * points_below(basis, &lengths, height);
        if for_points > effort.minima().min(least_seconds) {
            continue;
        }
        let for_search = for_points + search.seconds(height + basis.base.height.upper().to_f64());
        if for_search <= effort.minima() && for_search + at_primes < least_seconds {
            least_seconds = for_search + at_primes;
            best = Some(height);
        }
    }
    best
}
