//! What follows from the balls of a BSD check, in exact arithmetic.

use rug::{Integer, Rational};

use crate::{
    Ball,
    arith::Real,
    ball::tolerance,
    certificate::{Assumption, Bsd, Claims, SquareClass, Verdict},
};

/// The fraction with the least denominator from `low` to `high`, where 0 < `low` ≤ `high`.
fn simplest_between(mut low: Rational, mut high: Rational) -> Rational {
    let mut quotients: Vec<Integer> = Vec::new();
    while low.clone().ceil() > high {
        let whole = low.clone().floor();
        (low, high) = ((high - &whole).recip(), (low - &whole).recip());
        quotients.push(whole.into_numer_denom().0);
    }
    quotients.into_iter().rev().fold(low.ceil(), |tail, whole| tail.recip() + whole)
}

fn is_square(q: &Rational) -> bool {
    q.numer().is_perfect_square() && q.denom().is_perfect_square()
}

/// The reason, if any, why the quotient would be meaningless.
fn obstacle(bsd: &Bsd, claims: &Claims) -> Option<Verdict> {
    let (rank, may_vanish) = (claims.matrix.len(), |ball: &Ball| ball.contains(&Rational::new()));
    Some(if bsd.terms.is_some() && bsd.root_number.is_none() {
        Verdict::FunctionalEquationViolated
    } else if !claims.independent {
        if claims.relations.is_empty() { Verdict::UndecidedPoints } else { Verdict::DependentPoints }
    } else if bsd.leading_coefficient.is_none() {
        Verdict::ConductorTooLarge
    } else if !bsd.derivatives.iter().take(rank).all(may_vanish) {
        Verdict::NonzeroLowerDerivative
    } else if bsd.root_number.is_some_and(|sign| (sign == 1) != (rank % 2 == 0)) {
        Verdict::ParityMismatch
    } else if bsd.leading_coefficient.as_ref().is_some_and(may_vanish) {
        Verdict::TooFewPoints
    } else {
        return None;
    })
}

/// Fills in the assumptions, the quotient and the verdict from the other fields.
pub fn conclude(mut bsd: Bsd, claims: &Claims) -> Bsd {
    let (computed, obstacle) = (bsd.terms.is_some(), obstacle(&bsd, claims));
    let assumptions = [
        (computed, Assumption::FunctionalEquation),
        (computed && obstacle.is_none() && bsd.derivatives.len() > 2, Assumption::LowerDerivativesVanish),
        (!computed && bsd.leading_coefficient.is_some(), Assumption::SuppliedLValue),
        (bsd.torsion_order.is_some(), Assumption::SuppliedTorsionOrder),
    ];
    bsd.assumptions =
        assumptions.into_iter().filter(|(applies, _)| *applies).map(|(_, assumption)| assumption).collect();
    (bsd.verdict, bsd.quotient, bsd.rational, bsd.sha_over_index_squared) =
        (obstacle.unwrap_or(Verdict::Inconclusive), None, None, None);
    let Some(leading) = bsd.leading_coefficient.as_ref().filter(|_| obstacle.is_none()) else { return bsd };

    let ends = |ball: &Ball| [ball.midpoint() - ball.radius(), ball.midpoint() + ball.radius()];
    let ([low, high], period, regulator) = (ends(leading), ends(&bsd.real_period), ends(&claims.regulator));
    if period[0] <= 0 || regulator[0] <= 0 || bsd.tamagawa_product <= 0 {
        return bsd;
    } else if high < 0 {
        return Bsd { verdict: Verdict::WrongClass, ..bsd };
    }
    let low = low / &period[1] / &regulator[1] / &bsd.tamagawa_product;
    let high = high / &period[0] / &regulator[0] / &bsd.tamagawa_product;
    let prec =
        leading.precision() + bsd.real_period.precision() + i64::from(high.clone().ceil().numer().significant_bits());
    bsd.quotient = Some(Ball::enclosing(
        &Real::from_rational(&low, prec).union(&Real::from_rational(&high, prec), prec),
        bsd.digits,
    ));

    // An interval of width w holds a fraction with a denominator up to q with a chance of about wq².
    let simplest = simplest_between(low.clone(), high.clone());
    let chance = (high - low) * simplest.denom().clone().square();
    if chance > tolerance(2) {
        return bsd;
    }
    if is_square(&(simplest.clone() * if bsd.predicted_class == SquareClass::Square { 1 } else { 2 })) {
        bsd.verdict = Verdict::Consistent;
    } else if chance <= tolerance(5) {
        bsd.verdict = Verdict::WrongClass;
    } else {
        return bsd;
    }
    bsd.sha_over_index_squared = bsd.torsion_order.as_ref().map(|order| simplest.clone() * order.clone().square());
    Bsd { rational: Some(simplest), ..bsd }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_simplest_fraction_matches_a_search() {
        let mut rng = fastrand::Rng::with_seed(9);
        for _ in 0..300 {
            let low = Rational::from((rng.u32(1..5000), 1000));
            let high = Rational::from((rng.u32(..20), 1000)) + &low;
            let searched = (1..).map(|q: u32| (low.clone() * q).ceil() / q).find(|x| *x <= high).unwrap();
            assert_eq!(simplest_between(low, high), searched);
        }
    }
}
