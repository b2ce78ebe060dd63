//! Cantor's group law on points, in Pic(C) modulo the poles of x.
//!
//! A reduced divisor is 0 there only if it is empty: up to degree 2g, every divisor that is
//! equivalent to a multiple of the poles of x is a sum of pairs P + ιP.
//!
//! Reduction in even degree needs the points at infinity to stay out of the way. If they do not,
//! the computation starts again with another point of the line sent to infinity.

use super::{chart::Chart, mumford::Mumford, point::Point};
use crate::{Error, Result, limits::MAX_TORSION_ORDER};

/// A torsion point is given up on when its coefficients have this many times the bits of the input.
/// The multiples of a point of infinite order grow quadratically, so they soon pass any such bound.
const TORSION_GROWTH: u64 = 100;
/// What each addition adds to that factor: a torsion divisor of degree g + 1 can drift in its
/// pencil, at a linear rate.
const DRIFT_PER_ADDITION: u64 = 4;
/// The inversions to try beyond those that the support rules out, a few for each unit of genus and
/// a fixed number more. Only a t with rational points above it can fail.
const INVERSIONS_PER_GENUS: usize = 4;
const SPARE_INVERSIONS: usize = 100;

/// Why a computation in one chart did not finish.
enum Stop {
    MetInfinity,
    TooLarge,
}

type Outcome<T> = std::result::Result<T, Stop>;

/// The reduced sum of two divisors, if its u has at most `max_bits` bits.
fn add(chart: &Chart, a: &Mumford, b: &Mumford, max_bits: u64) -> Outcome<Mumford> {
    let composed = a.compose(b, &chart.cover);
    let sum = composed.reduce(&chart.cover).ok_or(Stop::MetInfinity)?;
    if u64::from(sum.u.bits()) > max_bits || sum.u.check_size().is_err() {
        return Err(Stop::TooLarge);
    }
    Ok(sum)
}

/// The sum of the terms. They are doubled together, so a true relation keeps every step small.
fn sum_of_terms(chart: &Chart, max_bits: u64) -> Outcome<Mumford> {
    let mut sum = Mumford::empty();
    for bit in (0..chart.multiplicity_bits()).rev() {
        sum = add(chart, &sum, &sum, max_bits)?;
        for term in &chart.terms {
            if term.count.get_bit(bit) {
                sum = add(chart, &sum, &term.divisor, max_bits)?;
            }
        }
    }
    Ok(sum)
}

/// The first n for which n times the point is 0.
fn first_vanishing_multiple(chart: &Chart) -> Outcome<u32> {
    let size = chart.size();
    let point = sum_of_terms(chart, TORSION_GROWTH * size)?;
    let mut multiple = point.clone();
    for n in 1..=MAX_TORSION_ORDER {
        if multiple.degree() == 0 {
            return Ok(n);
        }
        let growth = TORSION_GROWTH + DRIFT_PER_ADDITION * u64::from(n);
        multiple = add(chart, &multiple, &point, growth * size)?;
    }
    Err(Stop::TooLarge)
}

/// Runs `job` in the first chart where it does not meet infinity. `None` if it grows too large.
fn in_some_chart<T>(point: &Point, job: impl Fn(&Chart) -> Outcome<T>) -> Option<T> {
    let inversions = point.support_degree() + INVERSIONS_PER_GENUS * point.curve().genus() + SPARE_INVERSIONS;
    for chart in Chart::candidates(point, inversions) {
        match job(&chart) {
            Ok(result) => return Some(result),
            Err(Stop::TooLarge) => return None,
            Err(Stop::MetInfinity) => continue,
        }
    }
    None
}

impl Point {
    /// The same class as one divisor of degree at most g + 1, by Cantor's algorithm.
    /// [`Point::mumford`] gives it as numbers.
    ///
    /// ```
    /// let point = hhcert::Point::parse(&"y^2 + y = x^3 - x".parse()?, "5*(0, 0)")?;
    /// assert_eq!(point.reduced()?.to_string(), "(1/4, -5/8)");
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn reduced(&self) -> Result<Self> {
        let reduced_terms = |chart: &Chart| Ok(chart.restore(sum_of_terms(chart, u64::MAX)?));
        match in_some_chart(self, reduced_terms) {
            Some(terms) => Self::new(self.curve(), terms),
            None => Err(Error::limit("the reduced divisor is past the limit on coefficient size")),
        }
    }

    /// The exact order, if the group law proves it finite. `None` proves nothing; [`Point::order`]
    /// also proves an order infinite.
    ///
    /// ```
    /// let point = hhcert::Point::parse(&"y^2 = x^5 + 1".parse()?, "(0, 1)")?;
    /// assert_eq!(point.torsion_order(), Some(5));
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn torsion_order(&self) -> Option<u32> {
        // If Q has order n, then c·Q has order n/gcd(c, n).
        let n = in_some_chart(&self.primitive_part(), first_vanishing_multiple)?;
        let common = self.content().gcd_u(n).to_u32()?;
        Some(n / common)
    }
}
