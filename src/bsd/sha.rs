//! From an equation to generators and the analytic order of Sha.
//!
//! 1. Find the torsion, and a first few points.
//! 2. Find the analytic rank, and search until that many points are independent.
//! 3. Saturate them.
//! 4. Compute the leading coefficient to the fewest digits that single out S·|torsion|².

use rug::Integer;
use serde::{Deserialize, Serialize};

use super::{
    analytic::{LFunction, up_to_leading},
    conclusion::{Proved, conclude},
    factors::{LValues, Period, guarded, too_costly_in_words},
    invariants::Invariants,
};
use crate::{
    Ball, Bsd, Curve, MordellWeil, Options, Point, Result, Verdict,
    arith::{ROUGH, Real},
    certificate::Claims,
    lfunction::Counter,
    mordell_weil::Group,
    text,
};

/// The binary logarithm of the radius that Sha gets at first. Its width is then half of what confirms an integer.
const LOG_RADIUS_OF_SHA: f64 = -8.7;
/// With fewer digits, the test of the functional equation would say next to nothing.
const LEAST_DIGITS: u32 = 2;
/// If that singles out nothing, the digits are raised by so many, up to so many times.
const MORE_DIGITS: u32 = 4;
const RAISES: usize = 3;
/// The first search takes this long in each degree. Before a longer L-function the usual search runs too.
const FIRST_SEARCH: f64 = 0.002;
const SHORT_L_FUNCTION: f64 = 0.5;

/// All that is known of the BSD formula for a curve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AnalyticSha {
    /// The torsion and the points that were found. This part is proved.
    pub group: MordellWeil,
    /// The L-function, unless it is too costly or fails its functional equation.
    pub l_function: Option<LFunction>,
    /// The check of the formula for the generators, with its assumptions and its verdict.
    pub bsd: Bsd,
    /// The integer that the formula gives for the order of Sha. It needs the verdict
    /// [`Consistent`](Verdict::Consistent), with torsion and saturation both proved.
    #[serde(with = "text")]
    pub sha: Option<Integer>,
    /// If points are missing, what the formula predicts for the regulator times the order of Sha.
    pub regulator_times_sha: Option<Ball>,
    /// What the L-function would have cost, in words, if it was left out.
    pub l_function_estimate: Option<String>,
}

/// Torsion, generators, the analytic rank and the analytic order of Sha. The given points are a start.
///
/// Unless the options set the [digits](Options::digits), the L-value gets only as many as Sha needs.
///
/// ```
/// let curve: hhcert::Curve = "y^2 + y = x^3 - x^2 - 929*x - 10595".parse()?;
/// let result = hhcert::bsd(&curve, &[], &Default::default())?;
/// assert_eq!(result.sha, Some(4.into()));
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn bsd(curve: &Curve, points: &[Point], options: &Options) -> Result<AnalyticSha> {
    let invariants = Invariants::new(curve, options)?;
    analytic_sha(&invariants, &mut start_group(&invariants, points)?)
}

/// The torsion and the given points. The regulator will have more digits than the L-value.
pub fn start_group(invariants: &Invariants, points: &[Point]) -> Result<Group> {
    let mut options = invariants.options.clone();
    if options.has_digits {
        options.digits = guarded(options.digits);
    }
    Group::new(invariants.curve, points, &options)
}

pub fn analytic_sha(invariants: &Invariants, group: &mut Group) -> Result<AnalyticSha> {
    let period = Period::new(invariants, guarded(invariants.options.digits))?;
    let mut work = Work { invariants, counter: invariants.counter(), period };

    group.search(FIRST_SEARCH)?;
    if !work.is_short(group) {
        group.search(group.setting.effort.search())?;
    }
    group.saturate()?;
    let mut leading = work.up_to_leading(group)?;
    if let LValues::Computed { values, .. } = &leading
        && let Some(analytic_rank) = values.leading_order()
        && analytic_rank > group.rank()
    {
        let before = group.rank();
        group.search_for(analytic_rank)?;
        if group.rank() > before {
            group.saturate()?;
            leading = work.up_to_leading(group)?;
        }
    }
    work.result(group, leading)
}

struct Work<'a> {
    invariants: &'a Invariants<'a>,
    counter: Counter<'a>,
    period: Period,
}

impl Work<'_> {
    fn goal(&self, group: &Group, digits: u32) -> f64 {
        self.period.goal(digits, group.relative_regulator())
    }

    /// The digits that were asked for, or else the fewest that give Sha its radius.
    fn digits(&self, group: &Group) -> u32 {
        let options = &self.invariants.options;
        if options.has_digits {
            return options.digits;
        }
        // Without a bound for the torsion, its known part has to serve.
        let torsion = group.torsion();
        let log_torsion = torsion.order_divides.clone().unwrap_or(torsion.order()).to_f64().log2();
        let log_goal = LOG_RADIUS_OF_SHA + self.period.log_denominator(group.relative_regulator()) - 2.0 * log_torsion;
        // A recorded ball has twice the radius of its goal.
        let is_enough = |digits: &u32| self.goal(group, *digits) + 1.0 <= log_goal;
        (LEAST_DIGITS..options.digits).find(is_enough).unwrap_or(options.digits)
    }

    fn is_short(&self, group: &Group) -> bool {
        let shape = self.invariants.shape(group.rank());
        let terms = shape.terms_needed(self.goal(group, self.digits(group)));
        terms.is_some_and(|terms| shape.counting_seconds(terms) < SHORT_L_FUNCTION)
    }

    fn up_to_leading(&mut self, group: &Group) -> Result<LValues> {
        let log_goal = self.goal(group, self.digits(group));
        up_to_leading(self.invariants, &mut self.counter, group.rank(), log_goal)
    }

    fn result(mut self, group: &Group, mut leading: LValues) -> Result<AnalyticSha> {
        let found = group.result()?;
        let claims = Claims::from(found.regulator.clone());
        let rank = found.generators.len();
        let mut digits = self.digits(group);
        let mut bsd = self.invariants.record(&self.period, digits)?;
        bsd.torsion_order = found.torsion.proved.then(|| found.torsion.order());

        for raise in 0..=RAISES {
            bsd.digits = digits;
            let shape = self.invariants.shape(rank);
            let up_to_rank = match &leading {
                LValues::Computed { values, .. } if values.derivatives.len() == rank + 1 => leading.clone(),
                LValues::Violated { .. } => leading.clone(),
                _ => LValues::new(&shape, self.goal(group, digits), &mut self.counter)?,
            };
            up_to_rank.record_in(&mut bsd, digits);
            bsd = conclude(bsd, &claims, Proved::of(&found));
            if bsd.verdict != Verdict::Inconclusive || self.invariants.options.has_digits || raise == RAISES {
                break;
            }
            let log_goal = self.goal(group, digits + MORE_DIGITS);
            let finer = up_to_leading(self.invariants, &mut self.counter, rank, log_goal)?;
            if matches!(finer, LValues::TooCostly { .. }) {
                break;
            }
            leading = finer;
            digits += MORE_DIGITS;
        }

        let mut result = AnalyticSha {
            sha: None,
            l_function: None,
            regulator_times_sha: None,
            l_function_estimate: None,
            group: found,
            bsd,
        };
        result.read_sha();
        match leading {
            LValues::Violated { .. } => {}
            LValues::TooCostly { terms } => {
                result.l_function_estimate = Some(too_costly_in_words(&self.invariants.shape(rank), terms, digits));
            }
            LValues::Computed { terms, values } => {
                let l = LFunction::new(self.invariants.conductor.clone(), terms, &values, digits);
                if l.analytic_rank > rank && result.group.torsion.proved {
                    // R·|Sha| = leading coefficient·|torsion|²/(Ω·Π c_p)
                    let torsion_squared = Real::from_integer(&result.group.torsion.order().square());
                    let numerator = values.derivatives[l.analytic_rank].mul(&torsion_squared, ROUGH);
                    result.regulator_times_sha =
                        Some(Ball::enclosing(&numerator.div(&self.period.divisor(), ROUGH), 1));
                }
                result.l_function = Some(l);
            }
        }
        Ok(result)
    }
}

impl AnalyticSha {
    /// Sets `sha` from the check.
    pub(crate) fn read_sha(&mut self) {
        let is_complete = self.bsd.verdict == Verdict::Consistent && self.group.saturated;
        let fraction = self.bsd.sha_over_index_squared.as_ref().filter(|_| is_complete);
        self.sha = fraction.map(|integer| integer.numer().clone());
    }
}
