//! Searches that claim nothing: the closed points of the curve with small forms.
//!
//! Degree g + 1 reaches much greater heights than degree g. A class there is a whole pencil of divisors,
//! and one small form among them is enough.

use std::collections::BTreeSet;

use rug::Integer;

use super::{effort::reach, field_search::small_points, setting::Setting};
use crate::{
    Point, Result,
    arith::Real,
    search::{ClosedPoint, Costs, Divisor, Ellipsoid, Region, Wanted},
};

/// Beyond this degree, a box of forms over a number field holds only the very smallest.
const LARGEST_DEGREE_OVER_FIELD: usize = 3;
const SHORTEST_STAGE: f64 = 0.001;
const STAGE_RATIO: f64 = 8.0;
/// Confirming a divisor takes about a third of this, and the next stage finds about three times as many.
const SECONDS_FOR_A_DIVISOR: f64 = 2e-4;

/// The closed points found so far.
#[derive(Default)]
pub struct Finder {
    seen: BTreeSet<Vec<Integer>>,
    /// The first of odd degree, by which the others of odd degree are balanced.
    odd_point: Option<Point>,
}

/// The divisors of one degree with the smallest forms, as many as can be searched in this time.
pub fn small_divisors(setting: &mut Setting, degree: usize, seconds: f64, wanted: Wanted) -> Result<Vec<Divisor>> {
    let ellipsoid = Ellipsoid::covariant(setting.curve.cover(), degree)?;
    let costs = Costs::new(&setting.branch_form(), degree);
    let region = Region::plain(&ellipsoid, &costs, &setting.options.monitor)?;
    let start = -ellipsoid.log_volume() / (degree + 1) as f64;
    let wanted = if degree == 1 { Wanted::All } else { wanted };
    in_stages(seconds, |seconds| {
        let size = reach(start, seconds, |size| region.seconds(size));
        setting.search(&[(&region, Real::from_f64(size))], wanted)
    })
}

/// Runs a search for longer and longer, up to this time. No estimate knows how many divisors there are, so
/// it stops early if handling those of the next stage would take as long.
pub fn in_stages(seconds: f64, mut search: impl FnMut(f64) -> Result<Vec<Divisor>>) -> Result<Vec<Divisor>> {
    let stages = (seconds / SHORTEST_STAGE).log(STAGE_RATIO).max(0.0) as i32;
    for remaining in (1..=stages).rev() {
        let found = search(seconds / STAGE_RATIO.powi(remaining))?;
        if found.len() as f64 * SECONDS_FOR_A_DIVISOR > seconds {
            return Ok(found);
        }
    }
    search(seconds)
}

/// The closed points in these divisors, the smallest first, without repetition.
pub fn closed_points(divisors: Vec<Divisor>) -> Vec<ClosedPoint> {
    let mut points: Vec<ClosedPoint> =
        divisors.into_iter().flat_map(|divisor| divisor.parts).map(|(point, _)| point).collect();
    let size =
        |point: &ClosedPoint| point.form.iter().map(|c| c.clone().abs()).sum::<Integer>() << point.degree() as u32;
    points.sort_by_cached_key(|point| (size(point), point.form.clone()));
    points.dedup_by(|a, b| a.form == b.form);
    points
}

impl Finder {
    /// Points of the Jacobian that, with those returned before, span all that these divisors do.
    pub fn new_points(&mut self, setting: &Setting, divisors: Vec<Divisor>) -> Result<Vec<Point>> {
        let mut unseen = closed_points(divisors);
        unseen.retain(|point| self.seen.insert(point.form.clone()));
        self.balanced(unseen.iter().map(|point| point.to_point(&setting.curve)).collect::<Result<_>>()?)
    }

    /// The same for a search of this length in each degree, over a number field.
    pub fn search_over_field(&mut self, setting: &Setting, seconds: f64) -> Result<Vec<Point>> {
        let mut points = Vec::new();
        for degree in 1..=setting.genus().min(LARGEST_DEGREE_OVER_FIELD) {
            points.extend(small_points(&setting.curve, degree, seconds, &setting.options.monitor)?);
        }
        self.balanced(points)
    }

    /// Whole classes in place of half ones.
    fn balanced(&mut self, points: Vec<Point>) -> Result<Vec<Point>> {
        let mut classes = Vec::new();
        for point in points {
            if point.is_integral() {
                classes.push(point);
            } else if let Some(odd_point) = &self.odd_point {
                classes.push(point.plus(&odd_point.times(-1))?);
            } else {
                classes.push(point.times(2));
                self.odd_point = Some(point);
            }
        }
        Ok(classes)
    }
}
