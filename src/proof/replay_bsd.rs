//! Checking the record of a BSD check, by computing its factors again with the code that made it.
//!
//! A recorded ball is true if it contains the recomputed one. But a true ball that is too wide could
//! suggest a vanishing or a fraction that is not there, or hide a failure. So the verdict must follow
//! from the recorded balls, and the recomputed ones must not contradict it.

use rug::Integer;

use super::ladder::rungs_below;
use crate::{
    Ball, Bsd, Error, Options, Result, Verdict,
    arith::Real,
    ball::tolerance,
    bsd::{self, Invariants, LValues, conclude, guarded, quotient},
    certificate::{Claims, Record, Subject},
    error::ensure,
    lfunction::{Counter, Evaluation, Plan, Shape, Values, evaluate},
    limits::MAX_DIGITS,
    periods::neron_period,
    verify::{Standard, Strength},
};

/// The period takes about this many seconds, times the squares of its digits and of the genus.
const PERIOD_SECONDS: f64 = 1e-8;
/// The lowest rungs of the ladders.
const LEAST_DIGITS: u64 = 5;
const LEAST_TERMS: u64 = 8;

/// What a replay has confirmed.
pub enum Replayed {
    /// Every recorded ball.
    TheRecord,
    /// Only these factors, which overlap the recorded ones, since fewer digits were asked for.
    Weaker(Box<Bsd>),
}

/// The record's regulator has been checked, to the same strength.
pub fn check(
    record: &Record,
    claimed: &Bsd,
    subject: &Subject,
    strength: Strength,
    options: &Options,
) -> Result<Replayed> {
    bsd::check_subject(&subject.curve, &subject.points)?;
    options.clone().digits(claimed.digits).check()?;
    check_shape(claimed, subject.points.len())?;
    let (digits, standard) = match strength {
        Strength::Digits(digits) if digits < claimed.digits => (digits, Standard::Overlap),
        _ => (claimed.digits, Standard::Containment),
    };

    let options = options.clone().known_primes(known_primes(record, claimed, options));
    let invariants = Invariants::new(&subject.curve, &options)?;
    check_invariants(record, claimed, &invariants)?;

    let replay = Replay { claimed, claims: &record.claims, invariants: &invariants, digits, standard };
    let mut recomputed = claimed.clone();
    let period = replay.period(&options)?;
    recomputed.real_period = Ball::with_room(&period, guarded(digits));
    if let Some(values) = replay.l_values(&period)? {
        values.record_in(&mut recomputed, digits);
    }
    replay.check_conclusion(&recomputed)?;

    Ok(match standard {
        Standard::Containment => Replayed::TheRecord,
        Standard::Overlap => Replayed::Weaker(Box::new(recomputed)),
    })
}

/// About how long [`check`] takes on one core, at full strength.
pub fn estimated_seconds(claimed: &Bsd, subject: &Subject) -> f64 {
    let genus = subject.curve.genus();
    let shape = Shape { genus, conductor: claimed.conductor.clone(), order: subject.points.len() };
    let l_function = claimed.terms.map_or(0.0, |terms| plan_seconds(&shape, terms));
    l_function + period_seconds(genus, claimed.digits.into())
}

fn period_seconds(genus: usize, digits: u64) -> f64 {
    PERIOD_SECONDS * (digits as f64 * genus as f64).powi(2)
}

fn plan_seconds(shape: &Shape, terms: u64) -> f64 {
    shape.plan(terms).map_or(f64::INFINITY, |plan| plan.seconds())
}

/// Numbers that may help to factor the discriminant. None is trusted.
fn known_primes(record: &Record, claimed: &Bsd, options: &Options) -> Vec<Integer> {
    let mut known = options.known_primes.clone();
    known.extend(record.discriminant_primes.iter().flatten().cloned());
    known.extend(claimed.bad_primes.iter().map(|prime| prime.p.clone()));
    known.extend(record.primes.listed.iter().cloned());
    known.sort();
    known.dedup();
    known
}

/// The keys that are present go together, and the computed balls have the digits that are claimed.
fn check_shape(claimed: &Bsd, rank: usize) -> Result<()> {
    let has_values = claimed.root_number.is_some();
    let derivatives = if has_values { rank + 1 } else { 0 };
    let is_consistent = claimed.derivatives.len() == derivatives
        && claimed.functional_equation_residual.is_some() == has_values
        && match claimed.terms {
            Some(_) => claimed.leading_coefficient.is_some() == has_values,
            None => !has_values,
        };
    ensure(is_consistent, "an L-value is missing or is one too many")?;

    let mut computed: Vec<&Ball> = claimed.derivatives.iter().chain([&claimed.real_period]).collect();
    if has_values {
        computed.extend(&claimed.leading_coefficient);
    }
    let widest = tolerance(claimed.digits);
    ensure(computed.iter().all(|ball| ball.radius() <= widest), "a ball is wider than its digits allow")?;
    ensure(claimed.real_period.radius() > 0, "the real period has radius 0")
}

fn check_invariants(record: &Record, claimed: &Bsd, invariants: &Invariants) -> Result<()> {
    let has_its_primes = record.version == 1 || record.discriminant_primes.as_ref() == Some(&invariants.primes);
    ensure(has_its_primes, "the primes of the discriminant are wrong")?;
    ensure(claimed.conductor == invariants.conductor(), "the conductor is wrong")?;
    ensure(claimed.tamagawa_product == invariants.tamagawa_product(), "the Tamagawa product is wrong")?;
    ensure(claimed.bad_primes.len() == invariants.bad().count(), "a bad prime is missing or is one too many")?;
    for (recorded, reduction) in claimed.bad_primes.iter().zip(invariants.bad()) {
        let recomputed = invariants.describe(reduction)?;
        ensure(*recorded == recomputed, &format!("the local invariants at {} are wrong", recomputed.p))?;
    }
    let is_deficient = invariants.is_deficient_at_infinity()?;
    ensure(claimed.deficient_at_infinity == is_deficient, "the deficiency at infinity is wrong")?;
    ensure(claimed.predicted_class == invariants.predicted_class()?, "the predicted class is wrong")?;
    ensure(claimed.torsion_multiple == invariants.torsion_multiple()?, "the torsion multiple is wrong")?;
    bsd::check_supplied(claimed)
}

struct Replay<'a> {
    claimed: &'a Bsd,
    claims: &'a Claims,
    invariants: &'a Invariants<'a>,
    digits: u32,
    standard: Standard,
}

impl Replay<'_> {
    fn period(&self, options: &Options) -> Result<Real> {
        const OUTSIDE: &str = "the real period is outside its ball";
        let Invariants { curve, reductions, .. } = self.invariants;
        let recorded = &self.claimed.real_period;
        let with_digits = |digits: u32| neron_period(curve, reductions, &options.clone().digits(digits));

        // The true value is in the middle half of the ball, so a tenth of its radius will fit.
        let recorded_digits = -recorded.radius_bound().log2() * std::f64::consts::LOG10_2;
        let digits = match self.standard {
            Standard::Containment => (recorded_digits as u32).saturating_add(2).min(MAX_DIGITS),
            Standard::Overlap => guarded(self.digits),
        };
        for rung in rungs_below(digits.into(), LEAST_DIGITS, |digits| period_seconds(curve.genus(), digits)) {
            ensure(Standard::Overlap.holds(recorded, &with_digits(rung as u32)?), OUTSIDE)?;
        }
        let period = with_digits(digits)?;
        ensure(self.standard.holds(recorded, &period), OUTSIDE)?;
        Ok(period)
    }

    /// The L-values again, unless the record has none of its own.
    fn l_values(&self, period: &Real) -> Result<Option<LValues>> {
        let claimed = self.claimed;
        let shape = self.invariants.shape(self.claims.matrix.len());
        let counter = self.invariants.counter();
        let log_goal = |digits| bsd::goal(digits, period, &claimed.tamagawa_product, &self.claims.regulator);
        let Some(terms) = claimed.terms else {
            if claimed.leading_coefficient.is_none() {
                check_too_costly(&shape, &counter, log_goal(claimed.digits))?;
            }
            return Ok(None);
        };
        let values = match self.standard {
            Standard::Containment => self.up_to(terms, &shape, &counter)?,
            Standard::Overlap => bsd::l_values(&shape, log_goal(self.digits), |plan| evaluate(plan, &counter))?,
        };
        let agrees = match &values {
            LValues::TooCostly { .. } => {
                return Err(Error::limit("the L-function of the certificate is past the limit on work"));
            }
            LValues::Violated { .. } => claimed.root_number.is_none(),
            LValues::Computed { values, .. } => self.agrees(values, self.standard),
        };
        ensure(agrees, "the root number or an L-value is wrong")?;
        Ok(Some(values))
    }

    /// The values from the recorded number of coefficients, or from fewer if they settle the matter.
    fn up_to(&self, recorded_terms: u64, shape: &Shape, counter: &Counter) -> Result<LValues> {
        let rungs = rungs_below(recorded_terms, LEAST_TERMS, |terms| plan_seconds(shape, terms));
        for terms in rungs.into_iter().chain([recorded_terms]) {
            let Some(plan) = shape.plan(terms) else {
                return Ok(LValues::TooCostly { terms: Some(terms) });
            };
            match evaluate(&plan, counter)? {
                Evaluation::SignUndecided => {}
                Evaluation::Violated => return Ok(LValues::Violated { terms }),
                Evaluation::Values(values) => {
                    // A claim that both signs fail can need every coefficient.
                    let is_refuted = self.claimed.root_number.is_some() && !self.agrees(&values, Standard::Overlap);
                    if is_refuted || self.agrees(&values, Standard::Containment) || terms == recorded_terms {
                        return Ok(LValues::Computed { terms, values });
                    }
                }
            }
        }
        Err(Error::rejected("the Dirichlet coefficients are too few to find the root number"))
    }

    fn agrees(&self, values: &Values, standard: Standard) -> bool {
        let claimed = self.claimed;
        let (Some(residual), Some(leading)) = (&claimed.functional_equation_residual, &claimed.leading_coefficient)
        else {
            return false;
        };
        claimed.root_number == Some(values.root_number)
            && standard.holds(residual, &values.residual)
            && claimed.derivatives.iter().zip(&values.derivatives).all(|(ball, x)| standard.holds(ball, x))
            && values.derivatives.last().is_some_and(|x| standard.holds(leading, x))
    }

    fn check_conclusion(&self, recomputed: &Bsd) -> Result<()> {
        let Self { claimed, claims, .. } = *self;

        // Everything but the quotient's ball follows exactly from the recorded balls.
        let mut follows = conclude(claimed.clone(), claims);
        let has_quotient = follows.quotient.is_some();
        follows.quotient.clone_from(&claimed.quotient);
        let is_right = follows == *claimed && has_quotient == claimed.quotient.is_some();
        ensure(is_right, "the conclusion does not follow from the recorded balls")?;

        // The quotient's ball contains S, and the fraction is not refuted.
        let recomputed_quotient = quotient(recomputed, &claims.regulator);
        if let Some(ball) = &claimed.quotient {
            let mut intervals =
                quotient(claimed, &claims.regulator).into_iter().chain(quotient(recomputed, &claims.regulator));
            let holds = match self.standard {
                Standard::Containment => intervals.any(|interval| interval.lies_in(ball)),
                Standard::Overlap => intervals.all(|interval| interval.meets(ball)),
            };
            ensure(holds, "the quotient is outside its ball")?;
        }
        if let (Some(fraction), Some(interval)) = (&claimed.rational, recomputed_quotient) {
            ensure(interval.contains(fraction), "the quotient is not the recorded fraction")?;
        }

        // No failure is hidden, and no value that seems to vanish is proved not to.
        let verdict = conclude(recomputed.clone(), claims).verdict;
        ensure(!verdict.is_failure() || claimed.verdict.is_failure(), "the verdict hides a failure")?;
        let is_nonzero = recomputed.leading_coefficient.as_ref().is_some_and(|leading| !leading.contains_zero());
        ensure(!(claimed.verdict == Verdict::TooFewPoints && is_nonzero), "the leading coefficient does not vanish")
    }
}

/// That the prover was right to leave out the L-function: its plan is past the limits, or no plan
/// within them decides the sign.
fn check_too_costly(shape: &Shape, counter: &Counter, log_goal: f64) -> Result<()> {
    let find_sign = |plan: &Plan| {
        let rungs = rungs_below(plan.terms, LEAST_TERMS, |terms| plan_seconds(shape, terms));
        for smaller in rungs.into_iter().filter_map(|terms| shape.plan(terms)) {
            let evaluation = evaluate(&smaller, counter)?;
            if !matches!(evaluation, Evaluation::SignUndecided) {
                return Ok(evaluation);
            }
        }
        evaluate(plan, counter)
    };
    let is_too_costly = matches!(bsd::l_values(shape, log_goal, find_sign)?, LValues::TooCostly { .. });
    ensure(is_too_costly, "the L-function is left out, although it is within the limits")
}
