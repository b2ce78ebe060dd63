//! Every factor of the BSD formula but the regulator.

use rug::ops::Pow;

use super::{BsdOptions, coefficients::Counter, guarded, l_function::Plan};
use crate::{
    Ball, Curve, Error, Options, Result,
    arith::{Complex, Real, bits_for_digits, isolate_roots},
    certificate::{Bsd, BsdPrime, SquareClass, Verdict},
    finite::{EulerFactor, Reduction, bad_primes},
    local::reductions,
    periods::neron_period,
};

/// The most steps of point counting for an Euler factor that is only reported. The format fixes it.
const REPORTED_EULER_STEPS: u64 = 30_000_000;

/// Whether the curve has even genus and no real point.
fn is_deficient_at_infinity(curve: &Curve) -> Result<bool> {
    let (branch, place) = (&curve.cover().branch, &curve.field().embeddings()?[0]);
    let is_negative = branch.leading().as_rational().is_some_and(|c| *c < 0);
    Ok(curve.genus().is_multiple_of(2)
        && is_negative
        && !isolate_roots(&|bits| place.apply_poly(branch, bits), 30)?.iter().any(Complex::is_real))
}

/// What to do about the L-function.
#[derive(Clone, Copy)]
pub enum Terms<'a> {
    Omit,
    /// As many coefficients as the digits need, in a quotient with this regulator.
    Choose(&'a Ball),
    Exactly(u64),
}

/// The record before its conclusion, and the L-function's cost if that rules it out. `show` turns
/// a number into a ball of so many digits.
pub fn factors(
    curve: &Curve,
    rank: usize,
    terms: Terms,
    options: &Options,
    extra: &BsdOptions,
    show: impl Fn(&Real, u32) -> Ball,
) -> Result<(Bsd, Option<String>)> {
    if extra.l_value.as_ref().is_some_and(|ball| ball.contains(&0.into())) {
        return Err(Error::input("the ball of the supplied L-value contains 0; give more digits, or MID +/- RAD"));
    }
    let all = reductions(curve, &bad_primes(curve.cover(), options)?, &options.monitor)?;
    let describe = |reduction: &Reduction| {
        let euler = EulerFactor::new(&reduction.model);
        BsdPrime {
            p: reduction.model.prime.p().clone(),
            conductor_exponent: reduction.conductor_exponent,
            tamagawa: reduction.fibre.tamagawa_number(),
            deficient: reduction.is_deficient(),
            euler_factor: (euler.cost() <= REPORTED_EULER_STEPS)
                .then(|| euler.coefficients(usize::MAX, &Default::default()).unwrap()),
        }
    };
    let bad_primes: Vec<BsdPrime> = all.iter().filter(|reduction| !reduction.is_good()).map(describe).collect();
    let (counter, digits) = (Counter::new(curve.cover(), &all), options.digits);
    let deficient_at_infinity = is_deficient_at_infinity(curve)?;
    let deficient_places =
        bad_primes.iter().filter(|prime| prime.deficient).count() + usize::from(deficient_at_infinity);
    let period = neron_period(curve, &all, &options.clone().digits(guarded(digits)))?;
    let mut bsd = Bsd {
        verdict: Verdict::Inconclusive,
        assumptions: Vec::new(),
        digits,
        conductor: bad_primes.iter().map(|prime| prime.p.clone().pow(prime.conductor_exponent as u32)).product(),
        tamagawa_product: bad_primes.iter().map(|prime| &prime.tamagawa).product(),
        bad_primes,
        deficient_at_infinity,
        predicted_class: if deficient_places % 2 == 0 { SquareClass::Square } else { SquareClass::TwiceASquare },
        torsion_multiple: counter.torsion_multiple(),
        real_period: show(&period, guarded(digits)),
        terms: None,
        root_number: None,
        functional_equation_residual: None,
        derivatives: Vec::new(),
        leading_coefficient: extra.l_value.clone(),
        quotient: None,
        rational: None,
        torsion_order: extra.torsion_order.clone(),
        sha_over_index_squared: None,
    };
    if let Some(order) = &bsd.torsion_order
        && (*order < 1 || bsd.torsion_multiple.as_ref().is_some_and(|n| !n.is_divisible(order)))
    {
        let multiple = bsd.torsion_multiple.map_or(String::new(), |n| format!(" and divides {n}"));
        return Err(Error::input(format!("the torsion order cannot be {order}: it is positive{multiple}")));
    }
    let mut log_goal = -(bits_for_digits(digits) as f64) - 1.5;
    if let Terms::Choose(regulator) = terms {
        // A small denominator magnifies the error in the quotient.
        let denominator = period.magnitude().log2() + (bsd.tamagawa_product.to_f64() * regulator.to_f64()).log2();
        log_goal += if denominator.is_finite() { denominator.min(0.0) } else { 0.0 };
    }
    loop {
        let count = match terms {
            Terms::Omit => return Ok((bsd, None)),
            Terms::Choose(_) => Plan::terms_needed(curve.genus(), &bsd.conductor, rank, log_goal),
            Terms::Exactly(count) => Some(count),
        };
        let Some(plan) = count.and_then(|count| Plan::new(curve.genus(), &bsd.conductor, rank, count)) else {
            return Ok((bsd, Some(estimate(count, digits))));
        };
        let mut candidates = plan.evaluate(&counter.series(plan.terms, extra.progress.as_deref()));
        if candidates.len() == 2 {
            if let Terms::Exactly(_) = terms {
                return Err(Error::rejected("the Dirichlet coefficients are too few to find the root number"));
            }
            log_goal -= 20.0;
            continue;
        }
        bsd.terms = count;
        let Some(values) = candidates.pop() else { return Ok((bsd, None)) };
        bsd.root_number = Some(values.root_number);
        bsd.functional_equation_residual = Some(show(&values.residual, digits));
        bsd.derivatives = values.derivatives.iter().map(|x| show(x, digits)).collect();
        bsd.leading_coefficient = bsd.derivatives.last().cloned();
        return Ok((bsd, None));
    }
}

fn estimate(terms: Option<u64>, digits: u32) -> String {
    let Some(terms) = terms.map(|terms| terms as f64) else {
        return format!("{digits} digits need more than 10^18 Dirichlet coefficients");
    };
    // Counting at p takes about p nanoseconds.
    let hours = terms * terms / (2.0 * terms.ln()) * 1e-9 / 3600.0;
    let time = if hours > 0.1 {
        format!(", and {hours:.1e} hours of counting on one core")
    } else {
        " at too high a precision".into()
    };
    format!("{digits} digits need about {terms:.1e} Dirichlet coefficients{time}")
}
