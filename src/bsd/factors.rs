//! Computing the factors of S = |d_K|^(g/2)·(L⁽ʳ⁾(1)/r!) / (Ω·R·Π c_p), all but the regulator R.

use super::{invariants::Invariants, options::BsdOptions};
use crate::{
    Ball, Error, Result,
    arith::{ROUGH, Real, bits_for_digits},
    certificate::{Bsd, Claims, Verdict},
    lfunction::{Counter, Evaluation, Plan, Shape, Values, evaluate},
    limits::MAX_DIGITS,
    periods::neron_period,
};

/// The period and the regulator get this many more digits, since the quotient magnifies their errors.
const GUARD_DIGITS: u32 = 6;
/// A recorded ball has twice the radius that was computed, and is then rounded.
const ROOM_BITS: f64 = 1.5;
/// How many more bits to ask for when both signs pass the test of the functional equation.
const SIGN_BITS: f64 = 4.0;

/// The digits for the period and the regulator.
pub fn guarded(digits: u32) -> u32 {
    (digits + GUARD_DIGITS).min(MAX_DIGITS)
}

/// The binary logarithm of the radius of an L-value that is recorded with this many digits.
pub fn log_radius(digits: u32) -> f64 {
    -(bits_for_digits(digits) as f64) - ROOM_BITS
}

/// The period, with the exact factors that it shares the denominator of S with.
pub struct Period {
    pub value: Real,
    digits: u32,
    /// Π c_p/|d_K|^(g/2).
    cofactor: Real,
}

impl Period {
    pub fn new(invariants: &Invariants, digits: u32) -> Result<Self> {
        let value = neron_period(invariants.curve, &invariants.reductions, &invariants.options.clone().digits(digits))?;
        let half_genus = Real::from_i64(invariants.curve.genus() as i64).half();
        let root = Real::from_integer(&invariants.field_discriminant).pow(&half_genus, ROUGH);
        Ok(Self { value, digits, cofactor: Real::from_integer(&invariants.tamagawa_product()).div(&root, ROUGH) })
    }

    /// What the leading coefficient is divided by to give R·S, roughly.
    pub fn divisor(&self) -> Real {
        self.value.mul(&self.cofactor, ROUGH)
    }

    /// The binary logarithm of what it is divided by to give S, or 0 if the regulator is 0.
    pub fn log_denominator(&self, regulator: f64) -> f64 {
        let log = self.divisor().magnitude().log2() + regulator.log2();
        if log.is_finite() { log } else { 0.0 }
    }

    /// The binary logarithm of the radius for L-values that give a quotient with this many digits.
    pub fn goal(&self, digits: u32, regulator: f64) -> f64 {
        // A small denominator magnifies the error in the quotient.
        log_radius(digits) + self.log_denominator(regulator).min(0.0)
    }

    pub fn to_ball(&self) -> Ball {
        Ball::with_room(&self.value, self.digits)
    }
}

/// What came of the L-function.
#[derive(Clone)]
pub enum LValues {
    /// It is past the limits on work. It would take this many coefficients, or more than 2⁶².
    TooCostly {
        terms: Option<u64>,
    },
    /// With this many coefficients, both signs fail the test of the functional equation.
    Violated {
        terms: u64,
    },
    Computed {
        terms: u64,
        values: Values,
    },
}

impl LValues {
    /// From a plan for radii of 2^`log_goal`, and from finer ones until the sign is decided.
    pub fn new(shape: &Shape, log_goal: f64, counter: &mut Counter) -> Result<Self> {
        Self::by(shape, log_goal, |plan| evaluate(plan, counter))
    }

    /// The same, with another way to run a plan.
    pub fn by(shape: &Shape, mut log_goal: f64, mut run: impl FnMut(&Plan) -> Result<Evaluation>) -> Result<Self> {
        loop {
            let terms = shape.terms_needed(log_goal);
            let Some(plan) = terms.and_then(|terms| shape.plan(terms)) else {
                return Ok(Self::TooCostly { terms });
            };
            match run(&plan)? {
                Evaluation::SignUndecided => log_goal -= SIGN_BITS,
                Evaluation::Violated => return Ok(Self::Violated { terms: plan.terms }),
                Evaluation::Values(values) => return Ok(Self::Computed { terms: plan.terms, values }),
            }
        }
    }

    /// Writes these values in a record, in place of any that it had.
    pub fn record_in(&self, bsd: &mut Bsd, digits: u32) {
        bsd.root_number = None;
        bsd.functional_equation_residual = None;
        bsd.derivatives = Vec::new();
        match self {
            Self::TooCostly { .. } => bsd.terms = None,
            Self::Violated { terms } => bsd.terms = Some(*terms),
            Self::Computed { terms, values } => {
                bsd.terms = Some(*terms);
                bsd.root_number = Some(values.root_number);
                bsd.functional_equation_residual = Some(Ball::with_room(&values.residual, digits));
                bsd.derivatives = values.derivatives.iter().map(|x| Ball::with_room(x, digits)).collect();
            }
        }
        bsd.leading_coefficient = bsd.derivatives.last().cloned();
    }
}

impl Invariants<'_> {
    /// A record with everything but the L-values and the conclusion.
    pub(super) fn record(&self, period: &Period, digits: u32) -> Result<Bsd> {
        let deficient_real_places = self.deficient_real_places()?;
        Ok(Bsd {
            verdict: Verdict::Inconclusive,
            assumptions: Vec::new(),
            digits,
            conductor: self.conductor.clone(),
            field: self.field_factors(deficient_real_places),
            bad_primes: self.bad().map(|reduction| self.describe(reduction)).collect::<Result<_>>()?,
            tamagawa_product: self.tamagawa_product(),
            deficient_at_infinity: deficient_real_places > 0,
            predicted_class: self.predicted_class(deficient_real_places),
            torsion_multiple: self.torsion_multiple()?,
            real_period: period.to_ball(),
            terms: None,
            root_number: None,
            functional_equation_residual: None,
            derivatives: Vec::new(),
            leading_coefficient: None,
            quotient: None,
            rational: None,
            torsion_order: None,
            sha_over_index_squared: None,
        })
    }
}

/// The record before its conclusion.
pub struct Factors {
    pub bsd: Bsd,
    /// What the L-function would cost, in words, if that ruled it out.
    pub estimate: Option<String>,
}

/// For given points.
pub fn factors(invariants: &Invariants, claims: &Claims, supplied: &BsdOptions) -> Result<Factors> {
    let digits = invariants.options.digits;
    let period = Period::new(invariants, guarded(digits))?;
    let mut bsd = invariants.record(&period, digits)?;
    bsd.leading_coefficient.clone_from(&supplied.l_value);
    bsd.torsion_order.clone_from(&supplied.torsion_order);
    check_supplied(&bsd)?;
    if supplied.l_value.is_some() {
        return Ok(Factors { bsd, estimate: None });
    }

    let shape = invariants.shape(claims.matrix.len());
    let log_goal = period.goal(digits, claims.relative_regulator.to_f64());
    let values = LValues::new(&shape, log_goal, &mut invariants.counter())?;
    values.record_in(&mut bsd, digits);
    let mut estimate = None;
    if let LValues::TooCostly { terms } = values {
        estimate = Some(too_costly_in_words(&shape, terms, digits));
    }
    Ok(Factors { bsd, estimate })
}

/// Refuses a supplied L-value or order of the torsion subgroup that cannot be right.
pub fn check_supplied(bsd: &Bsd) -> Result<()> {
    if bsd.terms.is_none() && bsd.leading_coefficient.as_ref().is_some_and(Ball::contains_zero) {
        return Err(Error::input("the ball of the supplied L-value contains 0; give more digits, or MID +/- RAD"));
    }
    let Some(order) = &bsd.torsion_order else { return Ok(()) };
    let divides = bsd.torsion_multiple.as_ref().is_none_or(|multiple| multiple.is_divisible(order));
    if *order < 1 || !divides {
        let multiple = bsd.torsion_multiple.as_ref().map_or(String::new(), |n| format!(" and divides {n}"));
        return Err(Error::input(format!("the torsion order cannot be {order}: it is positive{multiple}")));
    }
    Ok(())
}

pub fn too_costly_in_words(shape: &Shape, terms: Option<u64>, digits: u32) -> String {
    let Some(terms) = terms else {
        return format!("{digits} digits need more than 10^18 Dirichlet coefficients");
    };
    let need = format!("{digits} digits need about {:.1e} Dirichlet coefficients", terms as f64);
    let hours = shape.counting_seconds(terms) / 3600.0;
    if hours > 0.1 {
        format!("{need}, and {hours:.1e} hours of counting on one core")
    } else {
        format!("{need} at too high a precision")
    }
}
