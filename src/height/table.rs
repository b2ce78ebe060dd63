//! One height, with its terms place by place.

use std::collections::BTreeMap;

use rug::{Integer, Rational};
use serde::Serialize;

use super::{FiniteTerms, Pairing};
use crate::{
    Ball, ComplexBall, Options, Point, Result,
    arith::{Precision, Real, bits_for_digits, is_prime, trial_divide},
    curve::Support,
};

/// A Néron–Tate height, for twice the theta divisor. The terms add up to `relative_height`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Height {
    /// The absolute height, as in Sage and LMFDB.
    pub height: Ball,
    /// \[K:Q\] times the absolute height, as in PARI.
    pub relative_height: Ball,
    /// The order, if the group law proves the point torsion. The height is then exactly 0.
    pub torsion_order: Option<u32>,
    /// If the point involves infinity, the t of the coordinate 1/(x − t) that the terms refer to.
    pub inversion: Option<i64>,
    /// The terms at the finite places.
    pub finite_terms: Vec<FiniteTerm>,
    /// The terms at the infinite places.
    pub infinite_terms: Vec<InfiniteTerm>,
}

/// The exact term `coefficient` · log(`log_of`).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FiniteTerm {
    /// A prime `p`, a prime ideal `(p, generator)`, `above p`, or `other primes`.
    pub place: String,
    /// The rational factor.
    #[serde(with = "crate::text")]
    pub coefficient: Rational,
    /// The prime, or for `other primes` a number that did not need to be factored.
    #[serde(with = "crate::text")]
    pub log_of: Integer,
    /// The number of components of the special fibre, if the term needed a regular model.
    pub components: Option<usize>,
    /// The value of the term.
    pub value: Ball,
}

/// The term at a real place, or at a pair of complex embeddings.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct InfiniteTerm {
    /// The image of the generator `a`, unless the field is Q.
    pub embedding: Option<ComplexBall>,
    /// The value of the term.
    pub value: Ball,
}

fn weights(support: &Support) -> Vec<Rational> {
    support.doubled_weights(0, 0).into_iter().map(|n| (n, 2).into()).collect()
}

/// A product of rational powers, over pairwise coprime bases of which the small ones are prime.
fn coprime_powers(powers: impl Iterator<Item = (Integer, Rational)>) -> BTreeMap<Integer, Rational> {
    let (mut result, mut pending): (BTreeMap<Integer, Rational>, Vec<_>) = (BTreeMap::new(), Vec::new());
    for (mut base, exponent) in powers {
        for (p, count) in trial_divide(&mut base, 1000) {
            *result.entry(p).or_default() += exponent.clone() * count;
        }
        pending.push((base, exponent));
    }
    while let Some((mut base, mut exponent)) = pending.pop() {
        while base > 1 && base.is_perfect_square() {
            (base, exponent) = (base.sqrt(), exponent * 2);
        }
        let shared = result.keys().find(|other| base.clone().gcd(other) != 1).cloned();
        if let Some((other, its)) = shared.and_then(|other| result.remove_entry(&other)) {
            let common = base.clone().gcd(&other);
            pending.extend([
                (base / &common, exponent.clone()),
                (other / &common, its.clone()),
                (common, exponent + its),
            ]);
        } else if base > 1 {
            result.insert(base, exponent);
        }
    }
    result.retain(|_, exponent| *exponent != 0);
    result
}

fn tabulate(support: &Support, finite: &FiniteTerms, digits: u32) -> Vec<FiniteTerm> {
    let (field, weights) = (&support.cover.field, weights(support));
    let term = |place, coefficient: Rational, log_of: Integer, components| {
        let prec = bits_for_digits(digits) + Precision::from(coefficient.numer().significant_bits()) + 64;
        let value = Ball::enclosing(&Real::from_integer(&log_of).log(prec).mul_rational(&coefficient, prec), digits);
        FiniteTerm { place, coefficient, log_of, components, value }
    };
    let mut terms = Vec::new();
    for at in &finite.at_primes {
        let prime = &at.model.prime;
        let height: Rational = at.intersections.iter().zip(&weights).map(|(i, weight)| i.height.clone() * weight).sum();
        terms.push(term(
            field.show_prime(prime),
            height * prime.residue_field().degree(),
            prime.p().clone(),
            Some(at.fibre.components.len()),
        ));
    }
    let powers = finite
        .elsewhere
        .iter()
        .zip(&weights)
        .flat_map(|(n, w)| [(n.numer().clone(), w.clone()), (n.denom().clone(), -w.clone())]);
    for (base, exponent) in coprime_powers(powers) {
        let place = match (base.significant_bits() <= 64 && is_prime(&base), field.degree()) {
            (false, _) => "other primes".into(),
            (true, 1) => base.to_string(),
            (true, _) => format!("above {base}"),
        };
        terms.push(term(place, exponent, base, None));
    }
    terms.sort_by(|a, b| a.log_of.cmp(&b.log_of));
    terms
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
    Ok(tabulate(&support, &FiniteTerms::new(&support, options)?, options.digits))
}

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
    let (curve, digits) = (point.curve(), options.digits);
    let goal = bits_for_digits(digits) as f64 + 2.0;
    let pairing = Pairing::new(curve, std::slice::from_ref(point), options, |pairing| {
        pairing.log_radius(&pairing.totals()) + goal
    })?;
    let report = pairing.report(&pairing.totals(), |x| Ball::enclosing(x, digits));
    let (weights, prec) = (weights(&pairing.support), pairing.prec);
    let infinite_terms = pairing.places.iter().zip(&pairing.infinite).map(|(place, terms)| {
        let sum = Real::sum(terms.0.iter().zip(&weights).map(|(term, weight)| term.mul_rational(weight, prec)), prec);
        InfiniteTerm {
            embedding: place.describe(digits),
            value: Ball::enclosing(&sum.mul_i64(place.local_degree(), prec), digits),
        }
    });
    Ok(Height {
        infinite_terms: infinite_terms.collect(),
        finite_terms: tabulate(&pairing.support, &pairing.finite, digits),
        inversion: pairing.support.inversion,
        torsion_order: report.relations.first().and_then(|relation| relation[0].to_u32()),
        height: report.regulator,
        relative_height: report.relative_regulator,
    })
}
