//! Deciding whether Σ nᵢDᵢ is 0, in a number of steps proportional to the digits of the nᵢ.
//!
//! A sum that is not 0 may be far too large to compute, but it is non-zero modulo almost every
//! prime. A sum that is 0 is computed exactly, doubling all the terms together. Each partial sum
//! Σ ⌊nᵢ/2ᵏ⌋·Dᵢ is then, up to torsion, a combination of the Dᵢ with coefficients of size below 1.
//! So its class has bounded height.

use super::{
    modular::{Reduction, inert_chart},
    square_root::square_root,
};
use crate::{
    Error, Point, Result,
    curve::{Chart, Mumford, small_integers},
    field::{Element, Poly},
    limits::MAX_COEFFICIENT_BITS,
    monitor::Monitor,
};

/// Primes from here on make a chance zero unlikely, and still fit in one word.
const LARGE_PRIMES: u64 = 1 << 60;
/// The primes to try before giving up. One nearly always decides.
const MOST_PRIMES: usize = 8;
/// A partial sum of r terms has at most about r times their total height. This factor allows for
/// the difference between heights and bits.
const GROWTH_PER_TERM: u64 = 100;
/// The integers to try for a point of the curve. In an inverted chart, 0 gives the points at infinity.
const ABSCISSAE: usize = 21;

/// Whether the point is 0. Both answers are proved.
pub fn vanishes(point: &Point, monitor: &Monitor) -> Result<bool> {
    if point.terms().is_empty() {
        return Ok(true);
    }
    let chart = inert_chart(point);
    // If no prime can be had, the exact sum may still decide.
    if let Ok(true) = is_non_zero_modulo_primes(&chart, 1, monitor) {
        return Ok(false);
    }
    if let Some(sum) = bounded_sum(&chart, monitor)? {
        return Ok(sum.degree() == 0);
    }
    if is_non_zero_modulo_primes(&chart, MOST_PRIMES, monitor)? {
        return Ok(false);
    }
    Err(Error::limit(
        "the classes agree modulo several primes, but proving them equal is past the limit on coefficient size",
    ))
}

fn is_non_zero_modulo_primes(chart: &Chart, count: usize, monitor: &Monitor) -> Result<bool> {
    for reduction in Reduction::first(chart, LARGE_PRIMES, count, monitor)? {
        if !reduction.is_zero(monitor)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The reduced sum of the terms of an inert chart, or `None` if a partial sum grows too large.
fn bounded_sum(chart: &Chart, monitor: &Monitor) -> Result<Option<Mumford>> {
    let expected_bits = GROWTH_PER_TERM * chart.terms.len() as u64 * chart.size();
    let max_bits = expected_bits.max(MAX_COEFFICIENT_BITS.into());
    let odd_divisor = odd_divisor(chart);

    let mut sum = Mumford::empty();
    for bit in (0..chart.multiplicity_bits()).rev() {
        sum = add(chart, &sum, &sum);

        // A divisor of degree g + 1 moves in a pencil, and can grow there while its class stays small.
        // Adding E of odd degree gives degree at most g, where a class has only one divisor. So
        // (sum + E) − E depends on the class alone.
        if sum.degree() > chart.cover.genus
            && let Some(odd) = &odd_divisor
        {
            let unique = add(chart, &sum, odd);
            sum = add(chart, &unique, &odd.opposite());
        }

        for term in &chart.terms {
            monitor.proceed()?;
            if term.count.get_bit(bit) {
                sum = add(chart, &sum, &term.divisor);
            }
            if u64::from(sum.u.bits()) > max_bits {
                return Ok(None);
            }
        }
    }
    Ok(Some(sum))
}

/// A divisor of odd degree, where a double can have degree g + 1: a term, or else a small point.
fn odd_divisor(chart: &Chart) -> Option<Mumford> {
    let cover = &chart.cover;
    if cover.has_odd_degree() || cover.genus.is_multiple_of(2) {
        return None;
    }
    if let Some(term) = chart.terms.iter().find(|term| term.divisor.degree() % 2 == 1) {
        return Some(term.divisor.clone());
    }
    for x in small_integers().take(ABSCISSAE).map(Element::from) {
        if let Some(y) = square_root(&cover.field, &cover.branch.evaluate(&x)) {
            return Some(Mumford::new(Poly::linear(&x), &Poly::constant(y)));
        }
    }
    None
}

fn add(chart: &Chart, a: &Mumford, b: &Mumford) -> Mumford {
    a.compose(b, &chart.cover).reduce(&chart.cover).expect("an inert chart has no rational point to meet")
}
