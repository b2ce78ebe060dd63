//! Checking the record of a BSD check, by computing its factors again with the code that made it.
//!
//! A recorded ball is true if it contains the recomputed one. But a true ball that is too wide could
//! suggest a vanishing or a fraction that is not there, or hide a failure. So the verdict must follow
//! from the recorded balls, and the recomputed ones must not contradict it.

use rug::Integer;

use super::{
    ladder::rungs_below,
    left_out::{LEAST_TERMS, is_too_costly, plan_seconds, was_too_costly_at_first},
};
use crate::{
    Ball, Bsd, Error, Options, Point, Remedy, Result, Verdict,
    ball::tolerance,
    bsd::{self, Invariants, LValues, Period, Proved, conclude, guarded, quotient},
    certificate::{Claims, Record, Subject},
    error::ensure,
    lfunction::{Counter, Evaluation, Shape, Values, evaluate, first_reach},
    limits::MAX_DIGITS,
    verify::{Standard, Strength},
};

/// The period takes about this many seconds, times the squares of its digits and of the genus.
const PERIOD_SECONDS: f64 = 1e-8;
/// The lowest rung of the ladder.
const LEAST_DIGITS: u64 = 5;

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
    subject.points.iter().try_for_each(Point::check_integral)?;
    options.clone().digits(claimed.digits).check()?;
    check_shape(claimed, subject.points.len())?;
    let (digits, standard) = match strength {
        Strength::Digits(digits) if digits < claimed.digits => (digits, Standard::Overlap),
        _ => (claimed.digits, Standard::Containment),
    };

    let options = options.clone().known_primes(known_primes(record, claimed, options));
    let invariants = Invariants::new(&subject.curve, &options)?;
    check_invariants(record, claimed, &invariants)?;

    let proved = proved_by_group(record, claimed)?;
    let replay = Replay {
        claimed,
        claims: &record.claims,
        version: record.version,
        proved,
        invariants: &invariants,
        digits,
        standard,
    };
    let mut recomputed = claimed.clone();
    let period = replay.period()?;
    recomputed.real_period = period.to_ball();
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
pub fn estimated_seconds(claimed: &Bsd, subject: &Subject, options: &Options) -> f64 {
    let (genus, degree) = (subject.curve.genus(), subject.curve.field().degree());
    let order = subject.points.len();
    let shape = Shape { genus, degree, conductor: claimed.conductor.clone(), order, effort: options.effort };
    let l_function = claimed.terms.map_or(0.0, |terms| plan_seconds(&shape, terms));
    l_function + period_seconds(genus, claimed.digits.into())
}

fn period_seconds(genus: usize, digits: u64) -> f64 {
    PERIOD_SECONDS * (digits as f64 * genus as f64).powi(2)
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
    ensure(claimed.conductor == invariants.conductor, "the conductor is wrong")?;
    ensure(claimed.tamagawa_product == invariants.tamagawa_product(), "the Tamagawa product is wrong")?;
    ensure(claimed.bad_primes.len() == invariants.bad().count(), "a bad prime is missing or is one too many")?;
    for (recorded, reduction) in claimed.bad_primes.iter().zip(invariants.bad()) {
        let recomputed = invariants.describe(reduction)?;
        ensure(*recorded == recomputed, &format!("the local invariants at {} are wrong", recomputed.p))?;
    }
    let deficient = invariants.deficient_real_places()?;
    ensure(claimed.field == invariants.field_factors(deficient), "the factors from the field are wrong")?;
    ensure(claimed.deficient_at_infinity == (deficient > 0), "the deficiency at infinity is wrong")?;
    ensure(claimed.predicted_class == invariants.predicted_class(deficient), "the predicted class is wrong")?;
    ensure(claimed.torsion_multiple == invariants.torsion_multiple()?, "the torsion multiple is wrong")?;
    bsd::check_supplied(claimed)
}

/// What the record of the group, which is checked by itself, adds to the conclusion.
fn proved_by_group(record: &Record, claimed: &Bsd) -> Result<Proved> {
    let Some(group) = &record.mordell_weil else { return Ok(Proved::default()) };
    let order = group.torsion.is_proved().then(|| group.torsion.order());
    ensure(claimed.torsion_order == order, "the order of the torsion subgroup is not the proved one")?;
    Ok(Proved { torsion: order.is_some(), saturation: group.saturation.up_to.is_none() })
}

struct Replay<'a> {
    claimed: &'a Bsd,
    claims: &'a Claims,
    version: u64,
    proved: Proved,
    invariants: &'a Invariants<'a>,
    digits: u32,
    standard: Standard,
}

impl Replay<'_> {
    fn period(&self) -> Result<Period> {
        const OUTSIDE: &str = "the real period is outside its ball";
        let genus = self.invariants.curve.genus();
        let recorded = &self.claimed.real_period;

        // The true value is in the middle half of the ball, so a tenth of its radius will fit.
        let recorded_digits = -recorded.radius_bound().log2() * std::f64::consts::LOG10_2;
        let digits = match self.standard {
            Standard::Containment => (recorded_digits as u32).saturating_add(2).min(MAX_DIGITS),
            Standard::Overlap => guarded(self.digits),
        };
        for rung in rungs_below(digits.into(), LEAST_DIGITS, |digits| period_seconds(genus, digits)) {
            ensure(Standard::Overlap.holds(recorded, &Period::new(self.invariants, rung as u32)?.value), OUTSIDE)?;
        }
        let period = Period::new(self.invariants, digits)?;
        ensure(self.standard.holds(recorded, &period.value), OUTSIDE)?;
        Ok(period)
    }

    /// The L-values again, unless the record has none of its own.
    fn l_values(&self, period: &Period) -> Result<Option<LValues>> {
        let claimed = self.claimed;
        let shape = self.invariants.shape(self.claims.matrix.len());
        let mut counter = self.invariants.counter();
        let log_goal = |digits| period.goal(digits, self.claims.relative_regulator.to_f64());
        let Some(terms) = claimed.terms else {
            if claimed.leading_coefficient.is_none() {
                let is_too_costly = match self.version {
                    1 => was_too_costly_at_first(&shape, &mut counter, log_goal(claimed.digits))?,
                    _ => is_too_costly(&Shape { effort: 1, ..shape }, &mut counter, log_goal(claimed.digits))?,
                };
                ensure(is_too_costly, "the L-function is left out, although it is within the limits")?;
            }
            return Ok(None);
        };
        let mut values = match self.standard {
            Standard::Containment => self.up_to(terms, &shape, &mut counter)?,
            Standard::Overlap => LValues::new(&shape, log_goal(self.digits), &mut counter)?,
        };
        let agrees = match &values {
            LValues::TooCostly { .. } => {
                return Err(Error::limit("the L-function of the certificate is past the limit on work")
                    .with_remedy(Remedy::Effort));
            }
            LValues::Violated { .. } => claimed.root_number.is_none(),
            LValues::Computed { values, .. } => self.agrees(values, self.standard),
        };
        ensure(agrees, "the root number or an L-value is wrong")?;
        // Today's balls are narrower. A verdict of version 1 need only be borne out by balls as wide as its own.
        if let (1, Standard::Containment, LValues::Computed { values, .. }) = (self.version, self.standard, &mut values)
        {
            let reach = first_reach(&shape, terms);
            for derivative in &mut values.derivatives {
                *derivative = derivative.clone().widened(&reach);
            }
        }
        Ok(Some(values))
    }

    /// The values from the recorded number of coefficients, or from fewer if they settle the matter.
    fn up_to(&self, recorded_terms: u64, shape: &Shape, counter: &mut Counter) -> Result<LValues> {
        let rungs = rungs_below(recorded_terms, LEAST_TERMS, |terms| plan_seconds(shape, terms));
        // Version 1 left out other terms, so its balls can need a few more to be confirmed.
        let most = if self.version == 1 { recorded_terms.saturating_mul(2) } else { recorded_terms };
        let last = if most > recorded_terms { vec![recorded_terms, most] } else { vec![most] };
        for terms in rungs.into_iter().chain(last) {
            let Some(plan) = shape.plan(terms) else {
                return Ok(LValues::TooCostly { terms: Some(terms) });
            };
            match evaluate(&plan, counter)? {
                Evaluation::SignUndecided => {}
                Evaluation::Violated => return Ok(LValues::Violated { terms }),
                Evaluation::Values(values) => {
                    // A claim that both signs fail can need every coefficient.
                    let is_refuted = self.claimed.root_number.is_some() && !self.agrees(&values, Standard::Overlap);
                    if is_refuted || self.agrees(&values, Standard::Containment) || terms == most {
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
        let Self { claimed, claims, proved, .. } = *self;

        // Everything but the quotient's ball follows exactly from the recorded balls.
        let mut follows = conclude(claimed.clone(), claims, proved);
        let has_quotient = follows.quotient.is_some();
        follows.quotient.clone_from(&claimed.quotient);
        let is_right = follows == *claimed && has_quotient == claimed.quotient.is_some();
        ensure(is_right, "the conclusion does not follow from the recorded balls")?;

        // The quotient's ball contains S, and the fraction is not refuted.
        let recomputed_quotient = quotient(recomputed, &claims.relative_regulator);
        if let Some(ball) = &claimed.quotient {
            let mut intervals = quotient(claimed, &claims.relative_regulator)
                .into_iter()
                .chain(quotient(recomputed, &claims.relative_regulator));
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
        let verdict = conclude(recomputed.clone(), claims, proved).verdict;
        ensure(!verdict.is_failure() || claimed.verdict.is_failure(), "the verdict hides a failure")?;
        let is_nonzero = recomputed.leading_coefficient.as_ref().is_some_and(|leading| !leading.contains_zero());
        ensure(!(claimed.verdict == Verdict::TooFewPoints && is_nonzero), "the leading coefficient does not vanish")
    }
}
