//! The order of vanishing of L at 1, and its leading coefficient, with no points.
//!
//! Under the functional equation, the first Taylor coefficient whose ball excludes 0 bounds the order from above.

use rug::Integer;
use serde::{Deserialize, Serialize};

use super::{
    factors::{LValues, log_radius, too_costly_in_words},
    invariants::Invariants,
};
use crate::{
    Ball, Curve, Error, ErrorKind, Options, Remedy, Result,
    lfunction::{Counter, Values},
    limits::MAX_POINTS,
    text,
};

/// The digits of a first look, which finds the order that the full computation is planned for.
const FIRST_DIGITS: u32 = 3;

/// The L-function of a Jacobian at s = 1. All but the conductor assumes the functional equation.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LFunction {
    /// Over a number field K, it is |d_K|^(2g) times the norm of the Jacobian's conductor.
    #[serde(with = "text")]
    pub conductor: Integer,
    /// The one sign with which the functional equation passes its test.
    pub root_number: i8,
    /// The order r of the first derivative whose ball excludes 0. It is a proved upper bound for the order of
    /// vanishing, and is that order if the derivatives in `numerically_zero` are 0.
    pub analytic_rank: usize,
    /// L⁽ʳ⁾(1)/r!.
    pub leading_coefficient: Ball,
    /// L⁽ᵏ⁾(1)/k! for k from 0 to r.
    pub derivatives: Vec<Ball>,
    /// The orders below r whose balls contain 0 without being exactly 0.
    pub numerically_zero: Vec<usize>,
    /// A number that the functional equation makes 0.
    pub functional_equation_residual: Ball,
    /// The bound on the prime powers whose coefficients were used.
    pub terms: u64,
}

/// The conductor, the root number, the analytic rank and the leading coefficient.
///
/// ```
/// let curve: hhcert::Curve = "y^2 + y = x^3 + x^2 - 2*x".parse()?;
/// let l = hhcert::l_function(&curve, &Default::default())?;
/// assert!(l.conductor == 389 && l.root_number == 1 && l.analytic_rank == 2);
/// assert!(l.leading_coefficient.midpoint_text().starts_with("0.7593165002"));
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn l_function(curve: &Curve, options: &Options) -> Result<LFunction> {
    let invariants = Invariants::new(curve, options)?;
    let mut counter = invariants.counter();
    let mut order = 0;
    // The cost of the full computation is known before anything is counted.
    let shape = invariants.shape(order);
    let terms = shape.terms_needed(log_radius(options.digits));
    if terms.and_then(|terms| shape.plan(terms)).is_none() {
        return Err(too_costly(&invariants, terms, options.digits));
    }
    let mut digits = FIRST_DIGITS.min(options.digits);
    loop {
        let l = match up_to_leading(&invariants, &mut counter, order, log_radius(digits))? {
            LValues::TooCostly { terms } => return Err(too_costly(&invariants, terms, digits)),
            LValues::Violated { .. } => {
                return Err(Error::internal("the functional equation is violated with both signs"));
            }
            LValues::Computed { terms, values } => LFunction::new(invariants.conductor.clone(), terms, &values, digits),
        };
        if digits == options.digits {
            return Ok(l);
        }
        order = l.analytic_rank;
        digits = options.digits;
    }
}

fn too_costly(invariants: &Invariants, terms: Option<u64>, digits: u32) -> Error {
    let cost = too_costly_in_words(&invariants.shape(0), terms, digits);
    Error::limit(format!("the conductor {} is too large: {cost}", invariants.conductor))
        .with_remedy(Remedy::FewerDigits)
}

/// The values up to an order, at least this one, that reaches a ball which excludes 0.
pub fn up_to_leading(
    invariants: &Invariants,
    counter: &mut Counter,
    mut order: usize,
    log_goal: f64,
) -> Result<LValues> {
    while order <= MAX_POINTS {
        let computed = LValues::new(&invariants.shape(order), log_goal, counter)?;
        let LValues::Computed { values, .. } = &computed else { return Ok(computed) };
        if values.leading_order().is_some() {
            return Ok(computed);
        }
        let has_the_parity = order.is_multiple_of(2) == (values.root_number == 1);
        order += if has_the_parity { 2 } else { 1 };
    }
    Err(Error::new(ErrorKind::Precision, "no derivative of the L-function is proved to differ from 0"))
}

impl LFunction {
    /// The values reach a leading one.
    pub(super) fn new(conductor: Integer, terms: u64, values: &Values, digits: u32) -> Self {
        let analytic_rank = values.leading_order().expect("a ball excludes 0");
        let derivatives: Vec<Ball> =
            values.derivatives[..=analytic_rank].iter().map(|x| Ball::enclosing(x, digits)).collect();
        Self {
            conductor,
            root_number: values.root_number,
            analytic_rank,
            leading_coefficient: derivatives[analytic_rank].clone(),
            numerically_zero: (0..analytic_rank).filter(|k| !values.derivatives[*k].is_zero()).collect(),
            derivatives,
            functional_equation_residual: Ball::enclosing(&values.residual, digits),
            terms,
        }
    }
}
