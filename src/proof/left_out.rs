//! Checking that a prover was right to leave out the L-function: its plan was past the limits, or no plan
//! within them decided the sign.

use super::ladder::rungs_below;
use crate::{
    Result,
    arith::Magnitude,
    bsd::LValues,
    lfunction::{Counter, Evaluation, Shape, evaluate, first_plan},
};

/// The lowest rung of a ladder of coefficients.
pub const LEAST_TERMS: u64 = 8;
/// Version 1 asked for this many more bits when both signs passed.
const FIRST_SIGN_BITS: f64 = 20.0;

pub fn plan_seconds(shape: &Shape, terms: u64) -> f64 {
    shape.plan(terms).map_or(f64::INFINITY, |plan| plan.seconds)
}

/// The first evaluation, with up to this many coefficients, that decides the sign in spite of the blur.
fn find_sign(shape: &Shape, counter: &mut Counter, terms: u64, blur: &Magnitude) -> Result<Evaluation> {
    let rungs = rungs_below(terms, LEAST_TERMS, |terms| plan_seconds(shape, terms));
    for mut plan in rungs.into_iter().chain([terms]).filter_map(|terms| shape.plan(terms)) {
        plan.blur = blur.clone();
        let evaluation = evaluate(&plan, counter)?;
        if !matches!(evaluation, Evaluation::SignUndecided) {
            return Ok(evaluation);
        }
    }
    Ok(Evaluation::SignUndecided)
}

pub fn is_too_costly(shape: &Shape, counter: &mut Counter, log_goal: f64) -> Result<bool> {
    let values = LValues::by(shape, log_goal, |plan| find_sign(shape, counter, plan.terms, &Magnitude::zero()))?;
    Ok(matches!(values, LValues::TooCostly { .. }))
}

/// The same under the limits of version 1.
pub fn was_too_costly_at_first(shape: &Shape, counter: &mut Counter, mut log_goal: f64) -> Result<bool> {
    while let Some(plan) = first_plan(shape, log_goal) {
        // A sign that is decided with twice its radii was decided by version 1 too.
        let blur = plan.radius.add(&plan.radius);
        if !matches!(find_sign(shape, counter, plan.terms, &blur)?, Evaluation::SignUndecided) {
            return Ok(false);
        }
        log_goal -= FIRST_SIGN_BITS;
    }
    Ok(true)
}
