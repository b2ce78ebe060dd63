//! Computing the factors of S = (L⁽ʳ⁾(1)/r!) / (Ω·R·Π c_p), all but the regulator R.

use rug::Integer;

use super::{invariants::Invariants, options::BsdOptions};
use crate::{
    Ball, Error, Options, Result,
    arith::{Real, bits_for_digits},
    certificate::{Bsd, Claims, Verdict},
    lfunction::{Evaluation, Plan, Shape, Values, evaluate},
    limits::MAX_DIGITS,
    periods::neron_period,
};

/// The period and the regulator get this many more digits, since the quotient magnifies their errors.
const GUARD_DIGITS: u32 = 6;
/// A recorded ball has twice the radius that was computed, and is then rounded.
const ROOM_BITS: f64 = 1.5;
/// How many more bits to ask for when both signs pass the test of the functional equation.
const SIGN_BITS: f64 = 20.0;

/// The digits for the period and the regulator.
pub fn guarded(digits: u32) -> u32 {
    (digits + GUARD_DIGITS).min(MAX_DIGITS)
}

/// The binary logarithm of the radius for L-values that give a quotient with this many digits.
pub fn goal(digits: u32, period: &Real, tamagawa_product: &Integer, regulator: &Ball) -> f64 {
    let log_goal = -(bits_for_digits(digits) as f64) - ROOM_BITS;
    // A small denominator magnifies the error in the quotient.
    let log_denominator = period.magnitude().log2() + (tamagawa_product.to_f64() * regulator.to_f64()).log2();
    if log_denominator.is_finite() { log_goal + log_denominator.min(0.0) } else { log_goal }
}

/// What came of the L-function.
pub enum LValues {
    /// It is past the limits on work. It would take this many coefficients, or more than 2⁶².
    TooCostly {
        terms: Option<u64>,
    },
    /// With this many coefficients, both signs fail the test of the functional equation.
    Violated {
        terms: u64,
    },
    Computed {
        terms: u64,
        values: Values,
    },
}

/// Runs `evaluate` on a plan for radii of 2^`log_goal`, and on finer ones until the sign is decided.
pub fn l_values(shape: &Shape, mut log_goal: f64, evaluate: impl Fn(&Plan) -> Result<Evaluation>) -> Result<LValues> {
    loop {
        let terms = shape.terms_needed(log_goal);
        let Some(plan) = terms.and_then(|terms| shape.plan(terms)) else {
            return Ok(LValues::TooCostly { terms });
        };
        match evaluate(&plan)? {
            Evaluation::SignUndecided => log_goal -= SIGN_BITS,
            Evaluation::Violated => return Ok(LValues::Violated { terms: plan.terms }),
            Evaluation::Values(values) => return Ok(LValues::Computed { terms: plan.terms, values }),
        }
    }
}

impl LValues {
    /// Writes these values in a record, in place of any that it had.
    pub fn record_in(&self, bsd: &mut Bsd, digits: u32) {
        bsd.root_number = None;
        bsd.functional_equation_residual = None;
        bsd.derivatives = Vec::new();
        match self {
            Self::TooCostly { .. } => bsd.terms = None,
            Self::Violated { terms } => bsd.terms = Some(*terms),
            Self::Computed { terms, values } => {
                bsd.terms = Some(*terms);
                bsd.root_number = Some(values.root_number);
                bsd.functional_equation_residual = Some(Ball::with_room(&values.residual, digits));
                bsd.derivatives = values.derivatives.iter().map(|x| Ball::with_room(x, digits)).collect();
            }
        }
        bsd.leading_coefficient = bsd.derivatives.last().cloned();
    }
}

/// The record before its conclusion.
pub struct Factors {
    pub bsd: Bsd,
    /// What the L-function would cost, in words, if that ruled it out.
    pub estimate: Option<String>,
}

pub fn factors(invariants: &Invariants, claims: &Claims, options: &Options, supplied: &BsdOptions) -> Result<Factors> {
    let digits = options.digits;
    let period = neron_period(invariants.curve, &invariants.reductions, &options.clone().digits(guarded(digits)))?;
    let mut bsd = Bsd {
        verdict: Verdict::Inconclusive,
        assumptions: Vec::new(),
        digits,
        conductor: invariants.conductor(),
        bad_primes: invariants.bad().map(|reduction| invariants.describe(reduction)).collect::<Result<_>>()?,
        tamagawa_product: invariants.tamagawa_product(),
        deficient_at_infinity: invariants.is_deficient_at_infinity()?,
        predicted_class: invariants.predicted_class()?,
        torsion_multiple: invariants.torsion_multiple()?,
        real_period: Ball::with_room(&period, guarded(digits)),
        terms: None,
        root_number: None,
        functional_equation_residual: None,
        derivatives: Vec::new(),
        leading_coefficient: supplied.l_value.clone(),
        quotient: None,
        rational: None,
        torsion_order: supplied.torsion_order.clone(),
        sha_over_index_squared: None,
    };
    check_supplied(&bsd)?;
    if supplied.l_value.is_some() {
        return Ok(Factors { bsd, estimate: None });
    }

    let log_goal = goal(digits, &period, &bsd.tamagawa_product, &claims.regulator);
    let counter = invariants.counter();
    let values = l_values(&invariants.shape(claims.matrix.len()), log_goal, |plan| evaluate(plan, &counter))?;
    values.record_in(&mut bsd, digits);
    let estimate = if let LValues::TooCostly { terms } = values { Some(estimate(terms, digits)) } else { None };
    Ok(Factors { bsd, estimate })
}

/// Refuses a supplied L-value or order of the torsion subgroup that cannot be right.
pub fn check_supplied(bsd: &Bsd) -> Result<()> {
    if bsd.terms.is_none() && bsd.leading_coefficient.as_ref().is_some_and(Ball::contains_zero) {
        return Err(Error::input("the ball of the supplied L-value contains 0; give more digits, or MID +/- RAD"));
    }
    let Some(order) = &bsd.torsion_order else { return Ok(()) };
    let divides = bsd.torsion_multiple.as_ref().is_none_or(|multiple| multiple.is_divisible(order));
    if *order < 1 || !divides {
        let multiple = bsd.torsion_multiple.as_ref().map_or(String::new(), |n| format!(" and divides {n}"));
        return Err(Error::input(format!("the torsion order cannot be {order}: it is positive{multiple}")));
    }
    Ok(())
}

fn estimate(terms: Option<u64>, digits: u32) -> String {
    let Some(terms) = terms else {
        return format!("{digits} digits need more than 10^18 Dirichlet coefficients");
    };
    let need = format!("{digits} digits need about {:.1e} Dirichlet coefficients", terms as f64);
    let hours = Plan::counting_seconds(terms) / 3600.0;
    if hours > 0.1 {
        format!("{need}, and {hours:.1e} hours of counting on one core")
    } else {
        format!("{need} at too high a precision")
    }
}
