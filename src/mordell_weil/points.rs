//! The list of all rational points of bounded height.

use rayon::prelude::*;
use rug::Rational;

use super::{
    base::Base,
    bound::Bound,
    complete::{CompleteSearch, Planned, up_to_sign},
    finder::small_divisors,
    results::{BoundedPoints, FoundPoint, HeightBound},
    setting::{ROUGH_DIGITS, Setting},
};
use crate::{Ball, Curve, Error, ErrorKind, Options, Point, Remedy, Result, height::height, search::Wanted};

/// Every point of the Jacobian over Q whose height is at most `bound`, with 0, torsion and both signs.
///
/// The cost is estimated first, and a search past the [effort](Options::effort) is refused.
///
/// ```
/// let curve: hhcert::Curve = "y^2 + y = x^3 - x".parse()?;
/// let found = hhcert::points(&curve, &1.into(), &Default::default())?;
/// // A generator has height 0.051, so its multiples up to 4 are listed.
/// assert!(found.complete && found.points.len() == 9);
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn points(curve: &Curve, bound: &Rational, options: &Options) -> Result<BoundedPoints> {
    if *bound < 0 {
        return Err(Error::input("the bound on the height cannot be negative"));
    }
    if curve.field().degree() > 1 {
        return Err(Error::new(ErrorKind::Unsupported, "a complete search is not supported over a field other than Q"));
    }
    let mut setting = Setting::new(curve, options)?;
    let Some(base) = Base::find(&mut setting)? else {
        let base = Base::zero(&setting);
        let candidates = without_base(&mut setting, &base)?;
        let points = listed(&setting, &base, &candidates, bound)?;
        return Ok(BoundedPoints { height: bound.clone(), points, complete: false, bound: None });
    };

    let local_bounds = Bound::new(&mut setting)?;
    let mut search = CompleteSearch::new(&local_bounds, &mut setting)?;
    let of_divisors = base.height_to_search(bound).to_f64();
    let plan = match search.plan_within_limit(&mut setting, of_divisors)? {
        Planned::Affordable(plan) => plan,
        Planned::TooCostly { seconds } => return Err(too_costly(seconds)),
    };

    let candidates = plan.points(&mut setting, &base, bound)?;
    let used = HeightBound {
        curve: setting.curve.clone(),
        infinite: Ball::enclosing(&setting.log_theta_bound()?, ROUGH_DIGITS),
        finite: local_bounds.losses(curve.genus()),
        base_height: base.height.clone(),
        lattices: plan.regions.iter().map(|region| region.lattices()).sum(),
        forms: plan.regions.iter().map(|region| region.forms(of_divisors)).sum::<f64>().round(),
    };
    let points = listed(&setting, &base, &candidates, bound)?;
    Ok(BoundedPoints { height: bound.clone(), points, complete: true, bound: Some(used) })
}

fn too_costly(seconds: f64) -> Error {
    let hours = seconds / 3600.0;
    let cost = if hours < 1e6 { format!("about {hours:.1} hours") } else { "over a million hours".into() };
    Error::limit(format!("the search would take {cost} on one core")).with_remedy(Remedy::Effort)
}

/// With no divisor of odd degree, the small divisors of even degree, one from each class up to sign.
fn without_base(setting: &mut Setting, base: &Base) -> Result<Vec<Point>> {
    let mut points = vec![Point::zero(&setting.curve)];
    for degree in (2..=setting.genus() + 1).step_by(2) {
        for divisor in small_divisors(setting, degree, setting.effort.search(), Wanted::All)? {
            points.extend(divisor.points(&setting.curve)?);
        }
    }
    points.truncate(setting.effort.heights());
    let mut distinct: Vec<Point> = Vec::new();
    // A divisor of degree g + 1 moves in a pencil, so only the group law tells two classes apart.
    let heights: Vec<Ball> = points.par_iter().map(|point| setting.rough_height(point)).collect::<Result<_>>()?;
    let mut kept: Vec<&Ball> = Vec::new();
    for (point, ball) in points.iter().zip(&heights) {
        let mut is_new = true;
        for (other, _) in distinct.iter().zip(&kept).filter(|(_, other)| other.overlaps(ball)) {
            is_new &= !point.equals(other)? && !point.equals(&other.times(-1))?;
        }
        if is_new {
            distinct.push(point.clone());
            kept.push(ball);
        }
    }
    up_to_sign(setting, base, &distinct)
}

/// The candidates whose heights may be within the bound, with their negatives, on the given equation.
fn listed(setting: &Setting, base: &Base, candidates: &[Point], bound: &Rational) -> Result<Vec<FoundPoint>> {
    let with_both_signs = |point: &Point| {
        let height = height(point, &setting.options)?.height;
        if height.lower() > *bound {
            return Ok(Vec::new());
        }
        let mut signs = vec![point.clone()];
        if !point.times(2).is_zero()? {
            signs.push(base.canonical(&point.times(-1))?);
        }
        let borderline = height.upper() > *bound;
        let found = |point| Ok(FoundPoint { point: setting.to_given(point)?, height: height.clone(), borderline });
        signs.iter().map(found).collect()
    };
    let mut points = candidates.par_iter().map(with_both_signs).collect::<Result<Vec<_>>>()?.concat();
    points.sort_by_cached_key(|found| found.height.midpoint());
    Ok(points)
}
