//! Writing the record of a height pairing.

use std::f64::consts::LOG2_10;

use crate::{
    Ball, Curve, Independence, Options, Point, Regulator, Result,
    arith::{Magnitude, Real, bits_for_digits},
    ball::tolerance,
    certificate::*,
    curve::Support,
    height::{FiniteTerms, Pairing},
};

/// A ball with room around `x`, so that another computation of it can fit inside.
pub fn claim(x: &Real, digits: u32) -> Ball {
    Ball::enclosing(&x.loosened(0), digits)
}

/// The radius of a local term that is written with so many places.
fn term_radius(places: u32) -> Magnitude {
    Real::from_rational(&tolerance(places), 30).mul_i64(8, 30).magnitude()
}

/// The totals as a checker will know them, if it proves each term to this many places.
fn blurred(pairing: &Pairing, totals: &[Real], places: u32) -> Vec<Real> {
    let count = pairing.finite.at_primes.len() + pairing.support.cover.field.degree();
    let error = term_radius(places).mul(&Magnitude::from_f64(1.5 * count as f64));
    totals.iter().map(|total| total.clone().widened(&error)).collect()
}

/// The places that local terms need, for claims of this many digits that keep independence visible.
fn places_needed(pairing: &Pairing, digits: u32) -> u32 {
    // Midpoints only choose the places here; the claims keep the totals' own radii.
    let totals: Vec<Real> = pairing.totals().iter().map(Real::midpoint).collect();
    let mut goal = -(bits_for_digits(digits) as f64);
    if pairing.independence() == Independence::Independent {
        goal = goal.min(pairing.determinants(&pairing.matrix(&totals))[0].magnitude().log2() - 4.0);
    }
    // Radii are linear in the terms' radius, once that is small.
    (0..3).fold(digits + 2, |places, _| {
        let excess = pairing.log_radius(&blurred(pairing, &totals, places)) + 2.0 - goal;
        places + (excess / LOG2_10).ceil().clamp(0.0, 250_000.0) as u32
    })
}

pub fn claims(Regulator { matrix, regulator, relative_regulator, independent, relations, .. }: Regulator) -> Claims {
    Claims { matrix, regulator, relative_regulator, independent, relations }
}

pub fn heights(curve: &Curve, points: &[Point], options: &Options) -> Result<Record> {
    let digits = options.digits;
    let pairing = Pairing::new(curve, points, options, |pairing| {
        let widest = pairing
            .infinite
            .iter()
            .flat_map(|terms| terms.0.iter())
            .chain(&pairing.totals())
            .map(|x| x.radius().log2())
            .fold(f64::NEG_INFINITY, f64::max);
        if widest < 0.0 { widest + f64::from(places_needed(pairing, digits)) * LOG2_10 + 1.0 } else { widest }
    })?;
    let places = places_needed(&pairing, digits);
    let report = pairing.report(&blurred(&pairing, &pairing.totals(), places), |x| claim(x, digits));
    let term = |x: &Real| Ball::to_places(&x.clone().widened(&term_radius(places)), places);
    let infinite = pairing.places.iter().zip(&pairing.infinite);
    let (primes, finite_places) = finite_part(&pairing.support, &pairing.finite);
    Ok(Record {
        format: FORMAT.into(),
        version: VERSION,
        field: (!curve.field().is_plain()).then(|| curve.field().polynomial()),
        curve: Equation::new(curve),
        points: points.iter().map(Term::list).collect(),
        claims: claims(report),
        support: SupportRecord::new(&pairing.support),
        primes,
        finite_places,
        infinite_places: infinite
            .map(|(place, terms)| InfinitePlace {
                a: place.describe(digits),
                terms: terms.0.iter().map(term).collect(),
            })
            .collect(),
        bsd: None,
    })
}

pub fn finite_part(support: &Support, finite: &FiniteTerms) -> (Primes, Vec<FinitePlace>) {
    let (field, found) = (&support.cover.field, &finite.model_primes);
    let primes = Primes {
        listed: found.primes.clone(),
        denominator_witness: found.denominator.clone(),
        square_witness: found.square.clone(),
        order_witness: found.order.clone(),
        singular_witnesses: found.singular.clone(),
        elsewhere: finite.elsewhere.clone(),
    };
    let places = finite.at_primes.iter().map(|at| {
        let lines = at.model.lines.iter().map(|line| LineRecord {
            centre: line.centre.clone(),
            at_infinity: line.at_infinity,
            key: Number::list(field, &line.valuation.key),
            slope: (line.valuation.slope.e, line.valuation.slope.n),
            degree: line.degree,
            k: line.k,
        });
        let all = &at.fibre.components;
        let components = all.iter().map(|c| ComponentRecord {
            multiplicity: c.multiplicity as u32,
            arithmetic_genus: c.arithmetic_genus as u32,
            frobenius: c.frobenius,
        });
        let entries =
            all.iter().enumerate().flat_map(|(i, c)| c.meets.range(i..).map(move |(j, n)| (i, *j, *n as i32)));
        let terms = at.intersections.iter().map(|term| FiniteTermRecord {
            discriminant_valuation: term.discriminant_valuation,
            resultant_valuation: term.resultant_valuation,
            horizontal: term.horizontal,
            incidence: term.incidence.clone(),
            phi: term.phi.clone(),
            height: term.height.clone(),
        });
        FinitePlace {
            p: at.model.prime.p().clone(),
            generator: Number::new(field, at.model.prime.generator()),
            lines: lines.collect(),
            components: components.collect(),
            intersection_matrix: entries.collect(),
            terms: terms.collect(),
        }
    });
    (primes, places.collect())
}
