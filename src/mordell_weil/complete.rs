//! Every rational point up to a height.
//!
//! A class of degree g over Q is an effective divisor D of degree g, g − 2, … without fibres, plus fibres.
//! With E the [`Base`], the points of the Jacobian are the D − E. If Q has height at most B, then by the
//! parallelogram law one of E ± Q has height at most B + ĥ(E).

use std::collections::BTreeSet;

use rayon::prelude::*;
use rug::Rational;

use super::{
    base::Base,
    bound::{Bound, DegreeBound},
    effort::reach,
    setting::Setting,
};
use crate::{
    Point, Result,
    arith::{ROUGH, Real},
    search::{Divisor, Region, Wanted},
};

/// The regions of all the degrees, before their lattices are chosen.
pub struct CompleteSearch<'a> {
    degrees: Vec<DegreeBound<'a>>,
}

/// The regions, with lattices that suit one height of D.
pub struct Plan {
    pub regions: Vec<Region>,
    pub height: f64,
}

pub enum Planned {
    Affordable(Plan),
    TooCostly { seconds: f64 },
}

impl<'a> CompleteSearch<'a> {
    pub fn new(bound: &'a Bound, setting: &mut Setting) -> Result<Self> {
        Ok(Self { degrees: bound.by_degree(setting)? })
    }

    /// About how long the search for the D up to this height takes.
    pub fn seconds(&mut self, height: f64) -> f64 {
        self.degrees.iter_mut().map(|degree| degree.seconds(height)).sum()
    }

    fn plan(&mut self, setting: &mut Setting, height: f64) -> Result<Plan> {
        let regions = self.degrees.iter_mut().map(|degree| degree.region(setting, height));
        Ok(Plan { regions: regions.collect::<Result<_>>()?, height })
    }

    /// The plan for this height, unless it is past the limit on a complete search.
    pub fn plan_within_limit(&mut self, setting: &mut Setting, height: f64) -> Result<Planned> {
        let limit = setting.effort.complete_search();
        let roughly = self.seconds(height);
        if roughly > limit {
            return Ok(Planned::TooCostly { seconds: roughly });
        }
        let plan = self.plan(setting, height)?;
        let seconds = plan.seconds(height);
        Ok(if seconds > limit { Planned::TooCostly { seconds } } else { Planned::Affordable(plan) })
    }

    /// The plan for the greatest height, up to `enough`, that takes about this long.
    pub fn plan_within(&mut self, setting: &mut Setting, seconds: f64, enough: f64) -> Result<Plan> {
        let Some(start) = self.degrees.first().map(DegreeBound::trivial_height) else {
            return Ok(Plan { regions: Vec::new(), height: enough });
        };
        let is_affordable = self.seconds(enough) <= seconds;
        let height = if is_affordable { enough } else { reach(start, seconds, |height| self.seconds(height)) };
        let mut plan = self.plan(setting, height)?;
        // A lattice with very short vectors holds more forms than its volume suggests.
        const TOLERANCE: f64 = 2.0;
        if plan.seconds(height) > TOLERANCE * seconds {
            plan.height = reach(height, TOLERANCE * seconds, |height| plan.seconds(height));
        }
        Ok(plan)
    }
}

impl Plan {
    pub fn seconds(&self, height: f64) -> f64 {
        self.regions.iter().map(|region| region.seconds(height)).sum()
    }

    /// Every D of positive degree and at most this height, and more.
    pub fn divisors(&self, setting: &mut Setting, height: &Real) -> Result<Vec<Divisor>> {
        let regions: Vec<(&Region, Real)> = self.regions.iter().map(|region| (region, height.clone())).collect();
        setting.search(&regions, Wanted::All)
    }

    /// One of Q and −Q for every Q of at most this height, and more. Each is in its canonical form.
    pub fn points(&self, setting: &mut Setting, base: &Base, height: &Rational) -> Result<Vec<Point>> {
        let height = Real::from_rational(&base.height_to_search(height), ROUGH);
        let mut points = vec![Point::zero(&setting.curve)];
        for divisor in self.divisors(setting, &height)? {
            for point in divisor.points(&setting.curve)? {
                points.push(point.plus(&base.divisor.times(-1))?);
            }
        }
        up_to_sign(setting, base, &points)
    }
}

/// The canonical forms, without repetition and without both signs of one point.
pub fn up_to_sign(setting: &Setting, base: &Base, points: &[Point]) -> Result<Vec<Point>> {
    let with_name = |point: &Point| {
        setting.options.monitor.proceed()?;
        let [plus, minus] = [base.canonical(point)?, base.canonical(&point.times(-1))?];
        Ok((plus.to_string().min(minus.to_string()), plus))
    };
    let named: Vec<(String, Point)> = points.par_iter().map(with_name).collect::<Result<_>>()?;
    let mut names = BTreeSet::new();
    Ok(named.into_iter().filter_map(|(name, point)| names.insert(name).then_some(point)).collect())
}
