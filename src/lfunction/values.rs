//! The root number w and the Taylor coefficients of L at 1, from the integrals Iₖ(A).
//!
//! Under the functional equation, I₀(A) + w·I₀(1/A) does not depend on A, and
//! Λ⁽ᵏ⁾(1)/k! = Q·(1 + (−1)ᵏw)·Iₖ(1).

use super::{
    coefficients::{Coefficients, Counter},
    integrals::Samples,
    plan::Plan,
};
use crate::{
    Result,
    arith::{Precision, Real},
    monitor::Monitor,
};

/// The values of log A at which the functional equation is tested. The second is recorded.
const FIRST_TEST: f64 = 0.0625;
const SECOND_TEST: f64 = 0.125;

pub enum Evaluation {
    /// Both signs fail the test.
    Violated,
    /// Both signs pass it, so more coefficients are needed.
    SignUndecided,
    Values(Values),
}

/// What the functional equation gives, for the one sign that passes its test.
#[derive(Clone)]
pub struct Values {
    pub root_number: i8,
    /// A number that the functional equation makes 0.
    pub residual: Real,
    /// L⁽ᵏ⁾(1)/k!, from k = 0.
    pub derivatives: Vec<Real>,
}

impl Values {
    /// The order of the first derivative that is proved not to vanish.
    pub fn leading_order(&self) -> Option<usize> {
        self.derivatives.iter().position(|x| !x.contains_zero())
    }
}

/// The test of the functional equation at one A.
struct Test {
    /// I₀(A) − I₀(1).
    above: Real,
    /// I₀(1/A) − I₀(1).
    below: Real,
}

impl Test {
    fn new(samples: &Samples, log_a: f64, central: &Real, prec: Precision) -> Self {
        let above = samples.integrals(log_a, 0)[0].sub(central, prec);
        let below = samples.integrals(-log_a, 0)[0].sub(central, prec);
        Self { above, below }
    }

    fn residual(&self, root_number: i8, prec: Precision) -> Real {
        self.above.add(&self.below.mul_i64(root_number.into(), prec), prec)
    }
}

pub fn evaluate(plan: &Plan, counter: &mut Counter) -> Result<Evaluation> {
    let monitor = &counter.options.monitor;
    from_coefficients(plan, &counter.coefficients(plan.terms, plan.seconds)?, monitor)
}

fn from_coefficients(plan: &Plan, coefficients: &Coefficients, monitor: &Monitor) -> Result<Evaluation> {
    let prec = plan.prec;
    let samples = Samples::new(plan, coefficients, monitor)?;
    let central = samples.integrals(0.0, plan.order);
    let first = Test::new(&samples, FIRST_TEST, &central[0], prec);
    let second = Test::new(&samples, SECOND_TEST, &central[0], prec);

    let passes = |sign: i8| first.residual(sign, prec).contains_zero() && second.residual(sign, prec).contains_zero();
    let root_number = match (passes(1), passes(-1)) {
        (false, false) => return Ok(Evaluation::Violated),
        (true, true) => return Ok(Evaluation::SignUndecided),
        (true, false) => 1,
        (false, true) => -1,
    };

    // The series of Λ(1 + z)/Q, and then that of L(1 + z).
    let mut completed = Vec::new();
    for (k, integral) in central.iter().enumerate() {
        let has_the_parity = k.is_multiple_of(2) == (root_number == 1);
        completed.push(if has_the_parity { integral.twice() } else { Real::zero() });
    }
    let inverse_gamma_factor = plan.kernel.inverse_series(plan.order, prec);
    let derivatives = Real::mul_series(&inverse_gamma_factor, &completed, plan.order + 1, prec);
    Ok(Evaluation::Values(Values { root_number, residual: second.residual(root_number, prec), derivatives }))
}

#[cfg(test)]
mod tests {
    use super::{super::plan::Shape, *};
    use crate::{Curve, Options, finite::bad_primes, local::reductions};

    #[test]
    fn a_wrong_conductor_or_coefficient_violates_the_functional_equation() {
        let curve: Curve = "y^2 + (x^3 + 1)*y = x^2 + x".parse().unwrap();
        let options = Options::default();
        let all = reductions(&curve, &bad_primes(curve.cover(), &options).unwrap(), &options.monitor).unwrap();
        let evaluation = |conductor: u32, change: i64| {
            let plan =
                Shape { genus: 2, degree: 1, conductor: conductor.into(), order: 0, effort: 1 }.plan(200).unwrap();
            let mut counter = Counter::new(&curve, &all, &options);
            let mut coefficients = counter.coefficients(plan.terms, 0.0).unwrap();
            coefficients.small[5].coefficients[1] += change;
            from_coefficients(&plan, &coefficients, &options.monitor).unwrap()
        };
        assert!(matches!(evaluation(249, 0), Evaluation::Values(Values { root_number: 1, .. })));
        assert!(matches!(evaluation(250, 0), Evaluation::Violated));
        assert!(matches!(evaluation(249, 1), Evaluation::Violated));
    }
}
