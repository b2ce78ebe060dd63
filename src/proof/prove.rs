//! Writing the record of a height pairing.
//!
//! A checker proves each local term to a quarter of its recorded radius, and adds them up. So the
//! claims must have room for the radii of all the terms, and the terms get more places than the claims.

use std::f64::consts::LOG2_10;

use crate::{
    Ball, Curve, Field, Independence, Options, Point, Regulator, Result,
    arith::{Magnitude, ROUGH, Real, bits_for_digits},
    ball::tolerance,
    certificate::*,
    height::{AtPrime, Pairing, check_radii},
};

/// A term is written with a radius of this many units of its last place, and computed to half a unit.
const TERM_RADIUS_IN_UNITS: i64 = 8;
/// For each place, a claim allows this multiple of a term's radius, which rounding has enlarged.
const ROOM_FOR_A_PLACE: f64 = 1.5;
/// A claim's radius is doubled and then rounded, which these bits allow for.
const CLAIM_ROOM_BITS: f64 = 2.0;
/// A regulator's radius is this many bits below the regulator, so that its ball is positive.
const INDEPENDENCE_BITS: f64 = 4.0;
/// Radii are linear in the terms' radius once that is small, so a few corrections find the places.
const CORRECTIONS: usize = 3;
const MAX_PLACES_IN_A_CORRECTION: f64 = 250_000.0;

/// The radius of a local term that is written with so many places.
fn term_radius(places: u32) -> Magnitude {
    Real::from_rational(&tolerance(places), ROUGH).mul_i64(TERM_RADIUS_IN_UNITS, ROUGH).magnitude()
}

/// The totals as a checker will know them, if it proves each term to this many places.
fn blurred(pairing: &Pairing, totals: &[Real], places: u32) -> Vec<Real> {
    let count = pairing.finite.at_primes.len() + pairing.support.cover.field.degree();
    let error = term_radius(places).mul(&Magnitude::from_f64(ROOM_FOR_A_PLACE * count as f64));
    totals.iter().map(|total| total.clone().widened(&error)).collect()
}

/// The places that local terms need, for claims of this many digits that keep independence visible.
fn places_needed(pairing: &Pairing, digits: u32) -> u32 {
    // Midpoints only choose the places here; the claims keep the totals' own radii.
    let totals: Vec<Real> = pairing.totals().iter().map(Real::midpoint).collect();
    let mut log_goal = -(bits_for_digits(digits) as f64);
    if pairing.independence() == Independence::Independent {
        let [regulator, _] = pairing.determinants(&pairing.matrix(&totals));
        log_goal = log_goal.min(regulator.magnitude().log2() - INDEPENDENCE_BITS);
    }
    let mut places = digits + 2;
    for _ in 0..CORRECTIONS {
        let excess = pairing.log_radius(&blurred(pairing, &totals, places)) + CLAIM_ROOM_BITS - log_goal;
        places += (excess / LOG2_10).ceil().clamp(0.0, MAX_PLACES_IN_A_CORRECTION) as u32;
    }
    places
}

/// The binary logarithm of the widest term or total, over half a unit of the last place that it needs.
fn excess(pairing: &Pairing, digits: u32) -> f64 {
    let mut widest = Magnitude::zero();
    for x in pairing.infinite.iter().flat_map(|terms| &terms.0).chain(&pairing.totals()) {
        widest = widest.max(&x.radius());
    }
    if widest.log2() >= 0.0 {
        return widest.log2();
    }
    widest.log2() + f64::from(places_needed(pairing, digits)) * LOG2_10 + 1.0
}

pub fn regulator(claims: &Claims) -> Regulator {
    let Claims { matrix, regulator, relative_regulator, relations, .. } = claims.clone();
    Regulator::new(matrix, [regulator, relative_regulator], relations)
}

pub fn heights(curve: &Curve, points: &[Point], options: &Options) -> Result<Record> {
    let digits = options.digits;
    let field = curve.field();
    let pairing = Pairing::new(curve, points, options, |pairing| excess(pairing, digits))?;
    let places = places_needed(&pairing, digits);
    let report = pairing.report(&blurred(&pairing, &pairing.totals(), places), |x| Ball::with_room(x, digits));
    check_radii(report.matrix.iter().flatten().chain([&report.regulator, &report.relative_regulator]), digits)?;

    let mut infinite_places = Vec::new();
    for (place, terms) in pairing.places.iter().zip(&pairing.infinite) {
        let widened = terms.0.iter().map(|term| term.clone().widened(&term_radius(places)));
        let terms = widened.map(|term| Ball::to_places(&term, places)).collect();
        infinite_places.push(InfinitePlace { a: place.describe(digits), terms });
    }
    Ok(Record {
        format: FORMAT.into(),
        version: VERSION,
        field: if field.is_plain() { None } else { Some(field.polynomial()) },
        curve: Equation::new(curve),
        points: points.iter().map(Term::list).collect(),
        claims: report.into(),
        support: SupportRecord::new(&pairing.support),
        primes: Primes::new(pairing.finite.model_primes.clone(), pairing.finite.elsewhere.clone()),
        finite_places: pairing.finite.at_primes.iter().map(|at_prime| finite_place(field, at_prime)).collect(),
        infinite_places,
        discriminant_primes: None,
        mordell_weil: None,
        bsd: None,
    })
}

fn finite_place(field: &Field, at_prime: &AtPrime) -> FinitePlace {
    let prime = &at_prime.model.prime;
    FinitePlace::new(prime.p().clone(), Number::new(field, prime.generator()), &at_prime.heights)
}
