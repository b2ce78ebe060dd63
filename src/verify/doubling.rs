//! The local height by repeated doubling.
//!
//! A round takes Dₙ₋₁ to a reduced Dₙ in the class of ±m·Dₙ₋₁, and the two rules give the difference
//! rₙ = m²λ(Dₙ₋₁) − λ(Dₙ). So λ(D₀) = Σ rᵢ/m²ⁱ + λ(Dₙ)/m²ⁿ, and a crude bound for λ(Dₙ) is enough.
//!
//! The rounds come in legs. A leg ends when its balls are worn, with a move to a nearby divisor that is known
//! to full precision. A few rounds lose far more than the others, so each leg has its own precision:
//! every operation of the field reads it from the field's `GuardBits`, which are changed only here, between legs.

use super::{
    budget::Budget,
    cost::{Rounds, round_cost},
    disc_norm::log_of_zero,
    local_field::LocalField,
    recentre::recentre,
    rules::{Divisor, LocalCurve, Step},
    tail,
};
use crate::arith::{Magnitude, Real};

/// If this many rounds beyond those expected do not meet the tolerance, the balls are too wide.
const SPARE_ROUNDS: usize = 40;
/// The sum may use up the tolerance times 2 to this power. The rest is for the tail.
const LOG_SHARE_OF_THE_SUM: i64 = -2;
/// The most steps of Newton's method that bring a divisor up to a raised precision.
const NEWTON_STEPS: usize = 16;

/// A ball was too wide to divide by or to meet the tolerance, or the budget has ended.
#[derive(Debug)]
pub struct TooWide;

/// Small abscissae in turn, to choose members of pencils. Any would do.
fn pencil_abscissa(round: usize) -> i64 {
    7 + (5 * round as i64) % 11
}

/// The state after some rounds: λ(D₀) = `sum` + `weight`·λ(`divisor`).
struct Position<K: LocalField> {
    rounds: usize,
    sum: Real,
    weight: Real,
    divisor: Divisor<K>,
}

impl<K: LocalField> Clone for Position<K> {
    fn clone(&self) -> Self {
        Self { rounds: self.rounds, sum: self.sum.clone(), weight: self.weight.clone(), divisor: self.divisor.clone() }
    }
}

impl<K: LocalField> Position<K> {
    /// Goes on to the divisor of a step, whose difference counts with the present weight.
    fn take(&mut self, step: Step<K>, curve: &LocalCurve<K>) {
        self.sum = self.sum.add(&step.height_difference.mul(&self.weight, curve.prec), curve.prec);
        self.divisor = step.divisor;
    }

    /// Moves to a nearby divisor, if the balls are worn and its own are narrower. Says whether it did.
    fn refresh(&mut self, curve: &LocalCurve<K>) -> bool {
        let Divisor { u, v } = &self.divisor;
        if u.iter().chain(v).any(|c| curve.k.is_worn(c))
            && let Some(step) = recentre(curve, &self.divisor)
            && log_width(curve.k, &step.divisor.v) < log_width(curve.k, v)
        {
            self.take(step, curve);
            return true;
        }
        false
    }
}

/// About the logarithm of the largest radius.
fn log_width<K: LocalField>(k: &K, balls: &[K::Ball]) -> f64 {
    let floor = log_of_zero();
    let log_radius = |ball| k.log_upper(&k.sub(ball, &k.midpoint(ball)), &floor).to_f64();
    balls.iter().map(log_radius).fold(f64::NEG_INFINITY, f64::max)
}

/// How a leg ends.
enum End<K: LocalField> {
    Recentred(Position<K>),
    Height(Real),
}

pub struct Doubling<'a> {
    pub multiplier: usize,
    pub tolerance: &'a Magnitude,
    pub budget: &'a Budget,
}

impl Doubling<'_> {
    /// λ(D), with a radius of at most the tolerance.
    pub fn height<K: LocalField>(&self, curve: &LocalCurve<K>, divisor: Divisor<K>) -> Result<Real, TooWide> {
        let guard_bits = curve.k.guard_bits();
        let mut start = Position { rounds: 0, sum: Real::zero(), weight: Real::from_i64(1), divisor };
        loop {
            match self.leg(curve, start.clone()) {
                Some(End::Height(height)) => {
                    guard_bits.reset();
                    return Ok(height);
                }
                Some(End::Recentred(position)) => {
                    start = position;
                    guard_bits.lower();
                }
                None => {
                    // A recentred divisor is a chosen one, so it can be had to any precision. The first one cannot.
                    if start.rounds == 0 {
                        return Err(TooWide);
                    }
                    let is_raised = guard_bits.raise();
                    if !is_raised {
                        return Err(TooWide);
                    }
                    self.sharpen(curve, &mut start)?;
                }
            }
        }
    }

    /// Brings a recentred divisor up to the working precision.
    fn sharpen<K: LocalField>(&self, curve: &LocalCurve<K>, position: &mut Position<K>) -> Result<(), TooWide> {
        for _ in 0..NEWTON_STEPS {
            self.budget.spend(round_cost(position.divisor.degree(), curve.k.size())).map_err(|_| TooWide)?;
            if !position.refresh(curve) {
                break;
            }
        }
        Ok(())
    }

    /// `None` if the balls become too wide, or the budget ends. The caller's next payment tells which.
    fn leg<K: LocalField>(&self, curve: &LocalCurve<K>, mut position: Position<K>) -> Option<End<K>> {
        let prec = curve.prec;
        let Rounds { expected, bits_in_each } = Rounds::new(self.multiplier, self.tolerance);
        let tolerance_of_the_sum = self.tolerance.mul(&Magnitude::power_of_two(LOG_SHARE_OF_THE_SUM));
        let mut next_try = expected;
        while position.rounds < expected + SPARE_ROUNDS {
            let d = position.divisor.degree();
            let m = self.multiplier_for(d, curve.degree());
            self.budget.spend(round_cost((m * d).min(curve.degree()), curve.k.size())).ok()?;
            let step = round(curve, &position.divisor, m, position.rounds)?;
            position.rounds += 1;
            position.weight = position.weight.div_i64((m * m) as i64, prec);
            position.take(step, curve);

            if position.rounds >= next_try {
                let crude = tail::enclosure(curve, &position.divisor)?;
                let height = position.sum.add(&crude.mul(&position.weight, prec), prec);
                if height.radius().at_most(self.tolerance) {
                    return Some(End::Height(height));
                }
                let missing_bits = height.radius().log2() - self.tolerance.log2();
                next_try = position.rounds.saturating_add((missing_bits / bits_in_each).ceil() as usize);
            }

            let is_recentred = position.refresh(curve);
            if !position.sum.radius().at_most(&tolerance_of_the_sum) {
                return None;
            }
            if is_recentred {
                return Some(End::Recentred(position));
            }
        }
        None
    }

    /// Tripling keeps the parity of the degree d. If deg F = 2g + 2 and g is even, an odd d would be reduced to
    /// g + 1 in every round, and pencils cost precision. One doubling avoids them.
    fn multiplier_for(&self, d: usize, n: usize) -> usize {
        let genus = (n - 1) / 2;
        let would_move_in_pencils = d % 2 == 1 && n == 2 * genus + 2 && genus.is_multiple_of(2);
        if would_move_in_pencils { 2 } else { self.multiplier }
    }
}

/// A divisor D′ of degree at most g + 1 in the class of ±mD, with the difference m²λ(D) − λ(D′).
fn round<K: LocalField>(curve: &LocalCurve<K>, divisor: &Divisor<K>, m: usize, index: usize) -> Option<Step<K>> {
    let Step { mut divisor, mut height_difference } = curve.multiple(divisor, m)?;
    if 2 * divisor.degree() > curve.degree() {
        let reduced = curve.reduce(&divisor)?;
        divisor = reduced.divisor;
        height_difference = height_difference.add(&reduced.height_difference, curve.prec);
    }
    if 2 * divisor.degree() == curve.degree() {
        // Degree g + 1 moves in a pencil, and left alone would drift to a degenerate member.
        divisor = curve.move_in_pencil(&divisor, &curve.k.integer(pencil_abscissa(index)))?;
    }
    Some(Step { divisor, height_difference })
}
