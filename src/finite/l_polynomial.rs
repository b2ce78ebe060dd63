//! The L-polynomial L(T) = Σ cₙTⁿ of a double cover of the line over F_q, by the cheapest method.
//!
//! In genus g, each method gives c₁, …, c_g, and the functional equation gives the rest.

use rug::{Integer, ops::Pow};

use super::{
    plain_count::{plain_count, plain_count_cost},
    residual_curve::ResidualCurve,
};
use crate::{Error, Result, limits::MAX_COUNT_STEPS, monitor::Monitor, rings::FieldSize, zeta};

/// The steps that it takes to set up a count over a prime field, and over another field.
const PRIME_FIELD_SETUP: u32 = 5_000;
const EXTENSION_SETUP: u32 = 150_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    /// Counting the points over each extension.
    Count,
    /// Congruences and the orders of subgroups of the Jacobian, in genus 1 and 2.
    Jacobian,
    /// Counting the points over F_p for c₁, and the Jacobian for c₂, in genus 2.
    CountThenJacobian,
}

struct Plan {
    method: Method,
    /// In steps of about a nanosecond.
    cost: Integer,
}

/// The cheapest way to the coefficients up to T^`terms`, where `terms` is at most the genus.
fn plan(curve: &ResidualCurve, terms: usize) -> Plan {
    let k = curve.f.field();
    let g = curve.genus();
    let mut best = Plan { method: Method::Count, cost: plain_count_cost(curve, terms) };
    let Some(size) = FieldSize::of(k) else { return best };

    // Another method is taken only if it costs less than the count and its setting up.
    let setup = if k.degree() * terms > 1 { EXTENSION_SETUP } else { PRIME_FIELD_SETUP };
    let mut least = best.cost.to_f64() + f64::from(setup);
    let after_a_count = zeta::cost_given_c1(g, size).map(|cost| cost + size.q() as f64 + f64::from(PRIME_FIELD_SETUP));
    for (method, cost) in [(Method::Jacobian, zeta::cost(g, size)), (Method::CountThenJacobian, after_a_count)] {
        if let Some(cost) = cost
            && cost < least
        {
            least = cost;
            // A limit that admits the count also admits whatever is quicker.
            best = Plan { method, cost: best.cost.min(Integer::from(cost as u64)) };
        }
    }
    best
}

/// The cost of the whole L-polynomial, in steps of about a nanosecond.
pub fn l_polynomial_cost(curve: &ResidualCurve) -> Integer {
    plan(curve, curve.genus()).cost
}

/// The coefficients of L(T) up to T^`terms`, for a geometrically irreducible curve. The caller has made sure
/// that they are affordable: a field whose points are counted must have fewer than 2³¹ elements.
pub fn l_polynomial(curve: &ResidualCurve, terms: usize, monitor: &Monitor) -> Result<Vec<Integer>> {
    monitor.proceed()?;
    let g = curve.genus();
    let mut c = first_coefficients(curve, terms.min(g), monitor)?;
    for n in g + 1..=terms.min(2 * g) {
        // cₙ = qⁿ⁻ᵍ·c_{2g−n}
        let power_of_q = curve.f.field().order().pow((n - g) as u32);
        c.push(power_of_q * &c[2 * g - n]);
    }
    Ok(c)
}

/// Up to T^`terms`, where `terms` is at most the genus.
fn first_coefficients(curve: &ResidualCurve, terms: usize, monitor: &Monitor) -> Result<Vec<Integer>> {
    if terms == 0 {
        return Ok(vec![Integer::from(1)]);
    }
    let first_half = match plan(curve, terms).method {
        Method::Count => return plain_count(curve, terms, monitor),
        Method::Jacobian => zeta::first_half(&curve.h, &curve.f, curve.genus(), monitor)?,
        Method::CountThenJacobian => {
            let c1 = plain_count(curve, 1, monitor)?[1].to_i64().expect("|c₁| ≤ 4√p");
            zeta::first_half_given_c1(&curve.h, &curve.f, c1, monitor)?
        }
    };
    match first_half {
        Some(mut c) => {
            c.truncate(terms + 1);
            Ok(c)
        }
        None if plain_count_cost(curve, terms) <= MAX_COUNT_STEPS => plain_count(curve, terms, monitor),
        None => Err(Error::internal("random points of a Jacobian did not determine its order")),
    }
}
