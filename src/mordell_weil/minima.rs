//! Lower bounds μ₁ ≤ μ₂ ≤ … for the successive minima of the height on all rational points.
//!
//! The points of height below μᵢ span a rank below i. A complete search lists them by ascending height, and
//! the group law proves which of them depend on the earlier ones.

use rayon::prelude::*;
use rug::{Integer, Rational};

use super::{
    base::Base,
    bound::Bound,
    complete::{CompleteSearch, Plan, Planned},
    setting::Setting,
    span::reduce,
};
use crate::{Point, Result, arith::zmatrix};

/// The pairing costs the square of its points, so they are compared this many at a time.
const POINTS_IN_A_PAIRING: usize = 10;
/// A bound has this many significant digits, and is a little below what is proved.
const DIGITS: f64 = 3.0;

pub struct Minima {
    pub bounds: Vec<Rational>,
    /// Independent points that attain the first minima.
    pub points: Vec<Point>,
}

/// A point of infinite order, with a lower bound for its height.
struct Short {
    point: Point,
    height: Rational,
}

/// Bounds for the first `count` minima, none above `height`. `None` if more than `limit` points are found.
pub fn minima(
    plan: &Plan,
    setting: &mut Setting,
    base: &Base,
    height: &Rational,
    count: usize,
    limit: usize,
) -> Result<Option<Minima>> {
    let found = plan.points(setting, base, height)?;
    if found.len() > limit {
        return Ok(None);
    }
    let mut minima = Minima { bounds: Vec::new(), points: Vec::new() };
    for chunk in ascending_below(setting, found, height)?.chunks(POINTS_IN_A_PAIRING) {
        if minima.points.len() >= count {
            break;
        }
        let known = minima.points.len();
        let all: Vec<Point> = minima.points.iter().chain(chunk.iter().map(|short| &short.point)).cloned().collect();
        let coordinates = reduce(&setting.curve, &all, &setting.options)?.coordinates;
        for (short, end) in chunk.iter().zip(known + 1..) {
            if zmatrix::hermite_form(&coordinates[..end]).len() > minima.points.len() {
                minima.bounds.push(short.height.clone());
                minima.points.push(short.point.clone());
            }
        }
    }
    minima.bounds.resize(count, height.clone());
    Ok(Some(minima))
}

fn ascending_below(setting: &Setting, points: Vec<Point>, height: &Rational) -> Result<Vec<Short>> {
    let balls: Vec<_> = points.par_iter().map(|point| setting.rough_height(point)).collect::<Result<_>>()?;
    let mut short = Vec::new();
    for (point, ball) in points.into_iter().zip(balls) {
        // A height is exactly 0 only if the group law proves the point torsion.
        let is_torsion = ball.upper() == 0;
        if !is_torsion && ball.lower() < *height {
            short.push(Short { point, height: ball.lower() });
        }
    }
    short.sort_by(|a, b| a.height.cmp(&b.height));
    Ok(short)
}

/// The same bounds for a checker. `None` if the search is past the effort, or cannot be complete.
pub fn minima_again(setting: &mut Setting, height: &Rational, count: usize) -> Result<Option<Vec<Rational>>> {
    let Some(base) = Base::find(setting)? else { return Ok(None) };
    let bound = Bound::new(setting)?;
    let mut search = CompleteSearch::new(&bound, setting)?;
    let of_divisors = base.height_to_search(height).to_f64();
    let Planned::Affordable(plan) = search.plan_within_limit(setting, of_divisors)? else { return Ok(None) };
    let limit = setting.effort.heights_to_confirm();
    Ok(minima(&plan, setting, &base, height, count, limit)?.map(|minima| minima.bounds))
}

/// A short decimal a little below a positive number, or 0.
pub fn round_down(x: f64) -> Rational {
    if x <= 0.0 || !x.is_normal() {
        return Rational::new();
    }
    let places = (DIGITS - x.log10().ceil()).clamp(0.0, 300.0);
    let units = (x * 10f64.powf(places)).floor() - 1.0;
    Rational::from((Integer::from_f64(units).unwrap_or_default(), Integer::from(Integer::u_pow_u(10, places as u32))))
}
