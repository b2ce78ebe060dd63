//! Enclosures of the complex roots of a squarefree polynomial f of degree n.
//!
//! Some root lies within n·|f(z)/f′(z)| of any z, so n disjoint balls of that kind hold one root
//! each. The points z are guesses, refined by Newton's method, and nothing else relies on them.
//! See "Roots" in `docs/integrals.md`.

mod aberth;
mod search;

use rayon::prelude::*;

use self::{
    aberth::guess_in_floats,
    search::{Search, derivative},
};
use super::{
    complex::Complex,
    magnitude::Magnitude,
    precision::{Precision, ROUGH},
};
use crate::{
    error::{Error, ErrorKind, Result},
    limits::MAX_ISOLATION_BITS,
};

/// The bits allowed for cancellation in f(z), when floats were enough to find the roots.
const FLOAT_GUARD_BITS: Precision = 64;
/// Where the search with more bits than floats begins.
const FIRST_SEARCH_BITS: Precision = 128;

/// A guess is taken to have about this many bits right.
const GUESS_BITS: Precision = 48;
/// Newton's method aims this far beyond the goal, to allow for the factor n.
const NEWTON_EXTRA_BITS: Precision = 16;
/// A step of Newton's method doubles the bits that are right, less about twice this.
const NEWTON_LOSS_BITS: Precision = 4;
/// A guess may be worse than assumed, so the last step is tried this often.
const LAST_STEP_TRIES: usize = 6;
/// Guesses that one thread refines at a time.
const GUESSES_PER_TASK: usize = 8;

/// log₂ of a guess's distance to the real axis over that to the next guess, below which it is tried as real.
const LOG_REAL_RATIO: f64 = -3.0;
/// log₂ of how far a root may be from its guess, over the distance to the next guess.
const LOG_DRIFT_RATIO: f64 = -2.0;

/// Disjoint balls, one around each root, of radius about 2^−`goal` times the distance to the next
/// root, or less. `poly_at` gives the ascending coefficients to any relative precision.
///
/// If the coefficients are exactly real, so are the balls of the real roots. The other balls then
/// miss the real axis, and each one above it is followed by its mirror image.
pub fn isolate_roots(poly_at: &dyn Fn(Precision) -> Vec<Complex>, goal: Precision) -> Result<Vec<Complex>> {
    let poly = poly_at(goal + FLOAT_GUARD_BITS);
    match &poly[..] {
        [] | [_] => return Ok(Vec::new()),
        [constant, slope] => return Ok(vec![constant.div(slope, goal + FLOAT_GUARD_BITS).neg()]),
        _ => {}
    }
    if let Some(guesses) = guess_in_floats(&poly)
        && let Some(roots) = certify(&poly, &guesses, goal, FLOAT_GUARD_BITS)
    {
        return Ok(roots);
    }

    let mut search = Search::default();
    let mut prec = FIRST_SEARCH_BITS;
    while prec <= MAX_ISOLATION_BITS {
        if let Some(guesses) = search.advance(&poly_at(prec), prec)
            && let Some(roots) = certify(&poly_at(goal + prec), &guesses, goal, prec)
        {
            return Ok(roots);
        }
        prec *= 2;
    }
    Err(Error::new(ErrorKind::Precision, format!("complex roots are not separated at {MAX_ISOLATION_BITS} bits")))
}

/// Proved balls for all roots, if the guesses lead to them. `guard` bits allow for cancellation.
fn certify(poly: &[Complex], guesses: &[Complex], goal: Precision, guard: Precision) -> Option<Vec<Complex>> {
    let n = poly.len() - 1;
    let refiner = Refiner::new(poly, goal, guard);
    let indices = (0..guesses.len()).into_par_iter().with_min_len(GUESSES_PER_TASK);
    let found: Vec<Vec<Complex>> = indices.map(|i| refiner.balls_for_guess(guesses, i)).collect::<Option<_>>()?;
    let mut roots: Vec<Complex> = found.into_iter().flatten().collect();

    // Each ball holds a root. If there are n and they are disjoint, each holds exactly one.
    if roots.len() != n {
        return None;
    }
    for i in 0..n {
        if roots[..i].iter().any(|other| other.overlaps(&roots[i])) {
            return None;
        }
    }

    // A ball that is its own mirror image holds the conjugate of its one root, which is therefore real.
    for root in &mut roots {
        if refiner.has_real_coefficients && root.im().midpoint().is_zero() {
            *root = Complex::from_real(root.re());
        }
    }
    Some(roots)
}

/// Newton's method for one polynomial.
struct Refiner<'a> {
    poly: &'a [Complex],
    derivative: Vec<Complex>,
    has_real_coefficients: bool,
    /// The bits that each step should get right, ascending.
    schedule: Vec<Precision>,
    goal: Precision,
    guard: Precision,
}

impl<'a> Refiner<'a> {
    fn new(poly: &'a [Complex], goal: Precision, guard: Precision) -> Self {
        let derivative = derivative(poly, goal + guard);
        let mut bits = goal + NEWTON_EXTRA_BITS;
        let mut schedule = vec![bits];
        while bits > GUESS_BITS {
            bits = bits / 2 + NEWTON_LOSS_BITS;
            schedule.push(bits);
        }
        schedule.reverse();
        Self { poly, derivative, has_real_coefficients: poly.iter().all(Complex::is_real), schedule, goal, guard }
    }

    /// The balls that guess i stands for, each of which holds a root. With real coefficients, a guess
    /// above the axis stands for two, and one below it for none.
    fn balls_for_guess(&self, guesses: &[Complex], i: usize) -> Option<Vec<Complex>> {
        let guess = &guesses[i];
        let mut log_gap = f64::INFINITY;
        for (j, other) in guesses.iter().enumerate() {
            if j != i {
                log_gap = log_gap.min(guess.sub(other, ROUGH).magnitude().log2());
            }
        }

        if !self.has_real_coefficients {
            return Some(vec![self.enclose(guess, log_gap)?]);
        }
        if guess.im().magnitude().log2() < log_gap + LOG_REAL_RATIO {
            return Some(vec![self.enclose(&Complex::from_real(guess.re()), log_gap)?]);
        }
        if guess.im().is_negative() {
            return Some(Vec::new());
        }
        // The guess only proposes the half-plane. The ball must prove it.
        let upper = self.enclose(guess, log_gap)?;
        if !upper.im().is_positive() {
            return None;
        }
        let lower = upper.conj();
        Some(vec![upper, lower])
    }

    /// A narrow ball near the guess that holds a root. 2^`log_gap` is the distance to the next guess.
    fn enclose(&self, guess: &Complex, log_gap: f64) -> Option<Complex> {
        let mut z = guess.clone();
        for bits in &self.schedule {
            let prec = bits + self.guard;
            z = z.sub(&self.correction(&z, prec), prec).midpoint();
        }

        let n = Magnitude::from_f64(self.derivative.len() as f64);
        let prec = self.goal + NEWTON_EXTRA_BITS + self.guard;
        for _ in 0..LAST_STEP_TRIES {
            let correction = self.correction(&z, prec);
            // Some root lies within n·|f(z)/f′(z)| of z.
            let radius = correction.magnitude().mul(&n);
            if radius.log2() < log_gap - self.goal as f64 {
                // If the roots were far from their guesses, the gap would say nothing about them.
                let log_drift = z.sub(guess, ROUGH).magnitude().log2();
                return if log_drift < log_gap + LOG_DRIFT_RATIO { Some(z.widened(&radius)) } else { None };
            }
            z = z.sub(&correction, prec).midpoint();
        }
        None
    }

    /// f(z)/f′(z).
    fn correction(&self, z: &Complex, prec: Precision) -> Complex {
        let value = z.evaluate(self.poly, prec);
        let slope = z.evaluate(&self.derivative, prec);
        value.div(&slope, prec)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use num_complex::Complex64;

    use super::{aberth::ABERTH_ANGLE, *};

    /// Enough for every product in these tests to be exact.
    const EXACT: Precision = 100_000;

    fn number(re: f64, im: f64) -> Complex {
        Complex::from_c64(Complex64::new(re, im))
    }

    fn with_roots(roots: &[Complex]) -> Vec<Complex> {
        let mut poly = vec![Complex::one()];
        for root in roots {
            poly = Complex::poly_mul(&poly, &[root.neg(), Complex::one()], EXACT);
        }
        poly
    }

    fn assert_upper_roots_come_first(roots: &[Complex]) {
        let non_real: Vec<&Complex> = roots.iter().filter(|root| !root.is_real()).collect();
        for pair in non_real.chunks(2) {
            assert!(pair[0].im().is_positive() && pair[0].conj().overlaps(pair[1]), "{roots:?}");
        }
    }

    fn finds(expected: &[Complex]) {
        let poly = with_roots(expected);
        let roots = isolate_roots(&|_| poly.clone(), 100).unwrap();
        assert_eq!(roots.len(), expected.len());
        let is_real = poly.iter().all(Complex::is_real);
        for root in expected {
            let hits: Vec<_> = roots.iter().filter(|ball| ball.overlaps(root)).collect();
            assert_eq!(hits.len(), 1);
            let distances = expected.iter().filter(|other| !other.overlaps(root)).map(|other| other.sub(root, ROUGH));
            let log_gap = distances.map(|d| d.magnitude().log2()).fold(f64::INFINITY, f64::min);
            assert!(hits[0].radius().log2() < log_gap - 98.0);
            assert!(hits[0].radius().log2() < root.magnitude().log2().max(0.0) - 90.0);
            assert!(!is_real || hits[0].is_real() == root.is_real());
        }
        if is_real {
            assert_upper_roots_come_first(&roots);
        }
    }

    #[test]
    fn finds_ordinary_roots() {
        finds(&[number(0.0, 0.0), number(1.0, 2.0), number(1.0, -2.0), number(-3.0, 0.0)]);
        finds(&[number(0.5, 1.0), number(1.0, 2.0), number(7.0, -2.0)]);
    }

    #[test]
    fn finds_clustered_and_huge_roots() {
        let near_one = |re, im| Complex::one().add(&number(re, im).times_power_of_two(-400), EXACT);
        let huge = Complex::from_i64(5).times_power_of_two(2000);
        finds(&[near_one(0.0, 0.0), near_one(1.0, 0.0), near_one(-3.0, 0.0), huge, Complex::zero()]);
        finds(&[near_one(0.0, 1.0), near_one(0.0, -1.0), near_one(0.0, 0.0), number(2.0, 0.0)]);
    }

    #[test]
    fn finds_clusters_within_clusters() {
        let mut rng = fastrand::Rng::with_seed(13);
        for _ in 0..30 {
            // Each root is a random distance, in a random direction, from an earlier one.
            let mut roots = vec![number(1.0, rng.f64())];
            for _ in 0..rng.usize(2..8) {
                let exponent = [300, 0, -20, -200, -700, -1300][rng.usize(..6)];
                let offset = number(rng.f64() - 0.5, rng.f64() - 0.5).times_power_of_two(exponent);
                roots.push(roots[rng.usize(..roots.len())].add(&offset, EXACT));
            }
            finds(&roots);
        }
    }

    #[test]
    fn floats_find_roots_of_any_common_size() {
        let roots = [number(2.0, 1.0), number(2.0, -1.0), number(-0.5, 0.5), number(-0.5, -0.5), number(3.0, 0.0)];
        for exponent in (-1400..=1400).step_by(35) {
            let scaled: Vec<Complex> = roots.iter().map(|root| root.times_power_of_two(exponent)).collect();
            let poly = with_roots(&scaled);
            assert!(certify(&poly, &guess_in_floats(&poly).unwrap(), 100, FLOAT_GUARD_BITS).is_some());
            finds(&scaled);
        }
    }

    #[test]
    fn a_guess_that_ends_in_the_other_half_plane_does_not_decide_the_order() {
        // The roots of x⁴ − 3x³ + x² + 2x + 2, from guesses that Aberth's method has not moved.
        let poly = [2, 2, 1, -3, 1].map(Complex::from_i64);
        let on_circle = |k: i32| Complex64::from_polar(2f64.powf(0.25), TAU * f64::from(k) / 4.0 + ABERTH_ANGLE);
        let guesses: Vec<Complex> = (0..4).map(|k| Complex::from_c64(on_circle(k))).collect();

        let refiner = Refiner::new(&poly, 200, FLOAT_GUARD_BITS);
        let any_drift = 10.0;
        let crosses = |guess: &Complex| refiner.enclose(guess, any_drift).is_some_and(|root| root.im().is_negative());
        assert!(guesses.iter().any(|guess| guess.im().is_positive() && crosses(guess)));
        assert!(certify(&poly, &guesses, 200, FLOAT_GUARD_BITS).is_none());
    }
}
