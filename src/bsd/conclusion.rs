//! What follows from the balls of a BSD check, in exact arithmetic.
//!
//! An interval of width w holds a fraction of denominator up to q with a chance of about wq². It
//! singles out its simplest fraction if that chance is small.

use rug::{Integer, Rational};

use crate::{
    Ball, MordellWeil,
    arith::{Precision, Real, simplest_between},
    ball::tolerance,
    certificate::{Assumption, Bsd, Claims, SquareClass, Verdict},
};

/// A fraction of the predicted class is singled out at a chance of 10⁻², and one of another class at 10⁻⁵.
const DIGITS_TO_CONFIRM: u32 = 2;
const DIGITS_TO_REFUTE: u32 = 5;

/// What is proved about the group of the points, beyond their pairing.
#[derive(Clone, Copy, Default)]
pub struct Proved {
    /// That the record's order of the torsion subgroup is right.
    pub torsion: bool,
    pub saturation: bool,
}

impl Proved {
    pub fn of(group: &MordellWeil) -> Self {
        Self { torsion: group.torsion.proved, saturation: group.saturated }
    }
}

/// The exact ends of an interval.
pub struct Interval {
    pub low: Rational,
    pub high: Rational,
}

impl Interval {
    pub fn contains(&self, x: &Rational) -> bool {
        self.low <= *x && *x <= self.high
    }

    pub fn lies_in(&self, ball: &Ball) -> bool {
        ball.contains(&self.low) && ball.contains(&self.high)
    }

    pub fn meets(&self, ball: &Ball) -> bool {
        self.low <= ball.upper() && ball.lower() <= self.high
    }

    fn to_ball(&self, prec: Precision, digits: u32) -> Ball {
        let prec = prec + Precision::from(self.high.clone().ceil().numer().significant_bits());
        let ends = [&self.low, &self.high].map(|end| Real::from_rational(end, prec));
        Ball::enclosing(&ends[0].union(&ends[1], prec), digits)
    }
}

/// An interval around |d_K|^(g/2), far narrower than that of the period.
fn root_of_discriminant_power(bsd: &Bsd) -> Interval {
    let Some(field) = &bsd.field else { return Interval { low: 1.into(), high: 1.into() } };
    let bits = bsd.real_period.precision() as u32;
    let scaled = (field.discriminant_power.clone().abs() << (2 * bits)).sqrt();
    Interval { low: Rational::from(&scaled) >> bits, high: Rational::from(scaled + 1) >> bits }
}

/// The interval of S = |d_K|^(g/2)·leading coefficient/(Ω·R·Π c_p), if every factor is proved positive.
/// R is the relative regulator.
pub fn quotient(bsd: &Bsd, regulator: &Ball) -> Option<Interval> {
    let leading = bsd.leading_coefficient.as_ref()?;
    let period = &bsd.real_period;
    if !(leading.is_positive() && period.is_positive() && regulator.is_positive() && bsd.tamagawa_product > 0) {
        return None;
    }
    let root = root_of_discriminant_power(bsd);
    let low = root.low * leading.lower() / period.upper() / regulator.upper() / &bsd.tamagawa_product;
    let high = root.high * leading.upper() / period.lower() / regulator.lower() / &bsd.tamagawa_product;
    Some(Interval { low, high })
}

/// The reason, if any, why there is no quotient to look at.
fn obstacle(bsd: &Bsd, claims: &Claims) -> Option<Verdict> {
    let rank = claims.matrix.len();
    if bsd.terms.is_some() && bsd.root_number.is_none() {
        return Some(Verdict::FunctionalEquationViolated);
    }
    if !claims.independent {
        return Some(if claims.relations.is_empty() { Verdict::UndecidedPoints } else { Verdict::DependentPoints });
    }
    let Some(leading) = &bsd.leading_coefficient else {
        return Some(Verdict::ConductorTooLarge);
    };
    if !bsd.derivatives.iter().take(rank).all(Ball::contains_zero) {
        return Some(Verdict::NonzeroLowerDerivative);
    }
    if bsd.root_number.is_some_and(|sign| (sign == 1) != rank.is_multiple_of(2)) {
        return Some(Verdict::ParityMismatch);
    }
    leading.contains_zero().then_some(Verdict::TooFewPoints)
}

fn assumptions(bsd: &Bsd, has_obstacle: bool, proved: Proved) -> Vec<Assumption> {
    let mut assumptions = Vec::new();
    if bsd.terms.is_some() {
        assumptions.push(Assumption::FunctionalEquation);
        // In rank 1 the sign alone makes L(1) vanish.
        if !has_obstacle && bsd.derivatives.len() > 2 {
            assumptions.push(Assumption::LowerDerivativesVanish);
        }
    } else if bsd.leading_coefficient.is_some() {
        assumptions.push(Assumption::SuppliedLValue);
    }
    if bsd.torsion_order.is_some() && !proved.torsion {
        assumptions.push(Assumption::SuppliedTorsionOrder);
    }
    assumptions
}

fn is_in_class(q: &Rational, class: SquareClass) -> bool {
    let square = match class {
        SquareClass::Square => q.clone(),
        SquareClass::TwiceASquare => q.clone() * 2,
    };
    square.numer().is_perfect_square() && square.denom().is_perfect_square()
}

/// Fills in the assumptions, the quotient and the verdict from the other fields.
pub fn conclude(mut bsd: Bsd, claims: &Claims, proved: Proved) -> Bsd {
    let obstacle = obstacle(&bsd, claims);
    bsd.assumptions = assumptions(&bsd, obstacle.is_some(), proved);
    bsd.quotient = None;
    bsd.rational = None;
    bsd.sha_over_index_squared = None;
    if let Some(verdict) = obstacle {
        return Bsd { verdict, ..bsd };
    }
    let (Some(leading), Some(interval)) = (&bsd.leading_coefficient, quotient(&bsd, &claims.relative_regulator)) else {
        let is_negative = bsd.leading_coefficient.as_ref().is_some_and(|leading| leading.upper() < 0);
        return Bsd { verdict: if is_negative { Verdict::WrongClass } else { Verdict::Inconclusive }, ..bsd };
    };
    bsd.quotient = Some(interval.to_ball(leading.precision() + bsd.real_period.precision(), bsd.digits));

    // With the torsion proved, it is S·|torsion|² that should be simple.
    let scale = match &bsd.torsion_order {
        Some(order) if proved.torsion => order.clone().square(),
        _ => Integer::from(1),
    };
    let (low, high) = (interval.low * &scale, interval.high * &scale);
    let scaled = simplest_between(&low, &high);
    if proved.torsion && proved.saturation && !scaled.is_integer() {
        return Bsd { verdict: Verdict::NotAnInteger, ..bsd };
    }
    let chance = (high - low) * scaled.denom().clone().square();
    let simplest = scaled / scale;
    let (verdict, digits_needed) = if is_in_class(&simplest, bsd.predicted_class) {
        (Verdict::Consistent, DIGITS_TO_CONFIRM)
    } else {
        (Verdict::WrongClass, DIGITS_TO_REFUTE)
    };
    if chance > tolerance(digits_needed) {
        return Bsd { verdict: Verdict::Inconclusive, ..bsd };
    }
    bsd.sha_over_index_squared = bsd.torsion_order.as_ref().map(|order| simplest.clone() * order.clone().square());
    Bsd { verdict, rational: Some(simplest), ..bsd }
}
