//! One height, with its terms place by place.
//!
//! The relative height of the point is a combination of the totals of the divisors Dᵢ and Dᵢ + Dⱼ, with
//! rational *weights*. Its term at a place is that same combination of their local heights.

use rug::{Integer, Rational};

use super::{
    coprime_base::{Power, over_coprime_bases},
    finite_places::{AtPrime, FiniteTerms},
    infinite_places::InfiniteTerms,
    pairing::Pairing,
    results::{FiniteTerm, Height, InfiniteTerm},
    sanity,
};
use crate::{
    Ball, Options, Point, Result,
    arith::{Precision, Real, bits_for_digits, is_prime},
    curve::Support,
    field::Field,
};

/// Spare bits for the value of a finite term. They cover the size of the logarithm, and rounding.
const GUARD_BITS: Precision = 64;

/// A larger base is not tested for being prime, since that would only change its label.
const MAX_LABELLED_PRIME_BITS: u32 = 64;

/// The Néron–Tate height of a point.
///
/// ```
/// use hhcert::{Curve, Options, Point};
/// let curve: Curve = "y^2 = x^7 - 15*x^3 + 11*x^2 - 13*x + 25".parse()?;
/// let result = hhcert::height(&Point::parse(&curve, "(1, 3)")?, &Options::default())?;
/// assert!(result.height.midpoint_text().starts_with("1.776686197368450916586302928"));
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn height(point: &Point, options: &Options) -> Result<Height> {
    let (pairing, report) = Pairing::with_report(point.curve(), std::slice::from_ref(point), options)?;
    // A relation on one point is its order, and the regulator of one point is its height.
    let torsion_order = report.relations.first().and_then(|relation| relation[0].to_u32());
    Ok(Height {
        height: report.regulator,
        relative_height: report.relative_regulator,
        torsion_order,
        inversion: pairing.support.inversion,
        finite_terms: tabulate_finite(&pairing.support, &pairing.finite, options.digits)?,
        infinite_terms: tabulate_infinite(&pairing, options.digits)?,
    })
}

/// The finite terms of [`height`] alone.
///
/// ```
/// let curve: hhcert::Curve = "y^2 + y = x^3 - x".parse()?;
/// let point = hhcert::Point::parse(&curve, "(1/4, -5/8)")?;
/// let terms = hhcert::finite_terms(&point, &Default::default())?;
/// assert_eq!((terms[0].log_of.to_u32(), terms[0].coefficient.to_f64()), (Some(2), 1.0));
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn finite_terms(point: &Point, options: &Options) -> Result<Vec<FiniteTerm>> {
    options.check()?;
    let support = Support::new(point.curve(), std::slice::from_ref(point))?;
    let finite = FiniteTerms::new(&support, options)?;
    tabulate_finite(&support, &finite, options.digits)
}

/// The weight of each of [`Support::pairs`] in the height of the only point.
fn weights(support: &Support) -> Vec<Rational> {
    support.doubled_weights(0, 0).into_iter().map(|doubled| Rational::from((doubled, 2))).collect()
}

/// The terms at the infinite places, with a pair of complex embeddings as one term.
fn tabulate_infinite(pairing: &Pairing, digits: u32) -> Result<Vec<InfiniteTerm>> {
    let weights = weights(&pairing.support);
    let prec = pairing.prec;
    let mut terms = Vec::new();
    for (place, InfiniteTerms(heights)) in pairing.places.iter().zip(&pairing.infinite) {
        let mut sum = Real::zero();
        for (height, weight) in heights.iter().zip(&weights) {
            sum = sum.add(&height.mul_rational(weight, prec), prec);
        }
        let value = sum.mul_i64(place.local_degree(), prec);
        terms.push(InfiniteTerm { embedding: place.describe(digits), value: Ball::enclosing(&value, digits) });
    }
    sanity::check_radii(terms.iter().map(|term| &term.value), digits)?;
    Ok(terms)
}

/// The terms at the finite places, by ascending primes.
fn tabulate_finite(support: &Support, finite: &FiniteTerms, digits: u32) -> Result<Vec<FiniteTerm>> {
    let field = &support.cover.field;
    let weights = weights(support);
    let mut terms = Vec::new();
    for at_prime in &finite.at_primes {
        terms.push(term_with_model(field, at_prime, &weights, digits));
    }

    // The other primes give the logarithm of the product of the numbers `elsewhere`, each to its weight.
    let mut powers = Vec::new();
    for (number, weight) in finite.elsewhere.iter().zip(&weights) {
        powers.push(Power { base: number.numer().clone(), exponent: weight.clone() });
        powers.push(Power { base: number.denom().clone(), exponent: -weight.clone() });
    }
    for power in over_coprime_bases(powers) {
        terms.push(term_without_model(field, power, digits));
    }

    terms.sort_by(|a, b| a.log_of.cmp(&b.log_of));
    sanity::check_radii(terms.iter().map(|term| &term.value), digits)?;
    Ok(terms)
}

fn term_with_model(field: &Field, at_prime: &AtPrime, weights: &[Rational], digits: u32) -> FiniteTerm {
    let prime = &at_prime.model.prime;
    let mut height = Rational::new();
    for (term, weight) in at_prime.heights.iter().zip(weights) {
        height += term.clone() * weight;
    }
    // log N𝔭 = f·log p
    let coefficient = height * prime.residue_field().degree();
    FiniteTerm {
        place: field.show_prime(prime),
        value: multiple_of_log(&coefficient, prime.p(), digits),
        coefficient,
        log_of: prime.p().clone(),
        components: Some(at_prime.fibre.components.len()),
    }
}

fn term_without_model(field: &Field, Power { base, exponent }: Power, digits: u32) -> FiniteTerm {
    let is_known_prime = base.significant_bits() <= MAX_LABELLED_PRIME_BITS && is_prime(&base);
    let place = if !is_known_prime {
        "other primes".to_string()
    } else if field.degree() == 1 {
        base.to_string()
    } else {
        format!("above {base}")
    };
    let value = multiple_of_log(&exponent, &base, digits);
    FiniteTerm { place, coefficient: exponent, log_of: base, components: None, value }
}

/// `coefficient`·log(`n`).
fn multiple_of_log(coefficient: &Rational, n: &Integer, digits: u32) -> Ball {
    let coefficient_bits = Precision::from(coefficient.numer().significant_bits());
    let prec = bits_for_digits(digits) + coefficient_bits + GUARD_BITS;
    let log = Real::from_integer(n).log(prec);
    Ball::enclosing(&log.mul_rational(coefficient, prec), digits)
}
