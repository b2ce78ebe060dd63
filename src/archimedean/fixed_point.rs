//! The moments of a long series in fixed point, where a term costs a few passes over its digits.
//!
//! A number is a Gaussian integer times the unit 2^−prec. Rounding changes each part by less than
//! one unit, and so the number by less than two. See "Moments" in `docs/integrals.md`.

use std::collections::VecDeque;

use rug::{Assign, Integer};

use super::{
    attempt::{Attempt, Failure::Undecided},
    moments::{Moments, Span, Sums},
    series::Recurrence,
};
use crate::{
    arith::{Complex, Magnitude, Precision, Real},
    monitor::Monitor,
};

/// A bound for what one rounding changes a number by, in units.
const UNITS_PER_ROUNDING: f64 = 2.0;

/// A Gaussian integer. The operations work in place, to reuse the memory of long numbers.
#[derive(Clone, Default)]
struct Gaussian {
    re: Integer,
    im: Integer,
}

impl Gaussian {
    /// The midpoint of `z`, rounded to units of 2^−`prec`.
    fn rounding(z: &Complex, prec: Precision) -> Attempt<Self> {
        let re = z.re().times_power_of_two(prec).rounded().ok_or(Undecided)?;
        let im = z.im().times_power_of_two(prec).rounded().ok_or(Undecided)?;
        Ok(Self { re, im })
    }

    /// The exact value of this many units of 2^−`prec`.
    fn value(&self, prec: Precision) -> Complex {
        Complex::new(&Real::from_integer(&self.re), &Real::from_integer(&self.im)).times_power_of_two(-prec)
    }

    fn set_zero(&mut self) {
        self.re.assign(0);
        self.im.assign(0);
    }

    fn add(&mut self, other: &Self) {
        self.re += &other.re;
        self.im += &other.im;
    }

    fn add_product(&mut self, x: &Self, y: &Self) {
        self.re += &x.re * &y.re;
        self.re -= &x.im * &y.im;
        self.im += &x.re * &y.im;
        self.im += &x.im * &y.re;
    }
}

/// The [`Sums`] of the terms so far, in units.
struct RunningSums {
    span: Span,
    /// The index of the next term.
    n: usize,
    even: Gaussian,
    odd: Gaussian,
    half_moments: Vec<Gaussian>,
    /// Room for one quotient.
    quotient: Gaussian,
}

impl RunningSums {
    fn new(span: Span, count: usize) -> Self {
        let zero = Gaussian::default;
        Self { span, n: 0, even: zero(), odd: zero(), half_moments: vec![zero(); count], quotient: zero() }
    }

    /// Adds the next term, with one rounding in each moment.
    fn push(&mut self, z_n: &Gaussian) {
        let sum = if self.n.is_multiple_of(2) { &mut self.even } else { &mut self.odd };
        sum.add(z_n);
        for (k, half_moment) in self.half_moments.iter_mut().enumerate() {
            if let Some(d) = self.span.denominator(self.n + k) {
                self.quotient.re.assign(&z_n.re / d as u64);
                self.quotient.im.assign(&z_n.im / d as u64);
                half_moment.add(&self.quotient);
            }
        }
        self.n += 1;
    }

    fn values(&self, prec: Precision) -> Sums {
        Sums {
            even: self.even.value(prec),
            odd: self.odd.value(prec),
            half_moments: self.half_moments.iter().map(|sum| sum.value(prec)).collect(),
        }
    }
}

/// A recurrence whose A and B, times a common power of 2, are exactly these integers.
struct IntegerRecurrence {
    a: Vec<Gaussian>,
    b: Vec<Gaussian>,
}

impl IntegerRecurrence {
    /// `None` unless the coefficients are exact and fit in `max_bits` bits.
    fn new(recurrence: &Recurrence, max_bits: Precision) -> Option<Self> {
        let coefficients = [&recurrence.a[..], &recurrence.b[..]].concat();
        let integers = Complex::gaussian_integers(&coefficients, max_bits)?;
        let mut a: Vec<Gaussian> = integers.into_iter().map(|[re, im]| Gaussian { re, im }).collect();
        let b = a.split_off(recurrence.a.len());
        Some(Self { a, b })
    }

    /// Adds `terms` terms to the sums. Each misses the recurrence by one rounding.
    fn run(self, terms: usize, prec: Precision, sums: &mut RunningSums, monitor: &Monitor) -> Attempt<()> {
        // −1/A₀ = −Ā₀/|A₀|²
        let a_0 = &self.a[0];
        let minus_conjugate = Gaussian { re: -a_0.re.clone(), im: a_0.im.clone() };
        let norm = a_0.re.clone().square() + a_0.im.clone().square();

        // When zₙ is due, the multiplier of zₙ₋ₖ is Bₖ₋₁ + (n − k) Aₖ. It grows by Aₖ each time.
        let increments = &self.a[1..];
        let mut multipliers = self.b;

        let z_0 = Gaussian { re: Integer::from(1) << prec as u32, im: Integer::new() };
        sums.push(&z_0);
        // zₙ₋₁, zₙ₋₂, …
        let mut recent = VecDeque::from([z_0]);
        let mut right_side = Gaussian::default();
        let mut n_times_norm = Integer::new();
        for n in 1..terms {
            monitor.proceed()?;
            right_side.set_zero();
            for (multiplier, z) in multipliers.iter().zip(&recent) {
                right_side.add_product(z, multiplier);
            }

            // A term that is no longer needed lends its memory.
            let spare = if recent.len() > multipliers.len() { recent.pop_back() } else { None };
            let mut z_n = spare.unwrap_or_default();

            // zₙ = −Ā₀·(right side)/(n·|A₀|²)
            z_n.set_zero();
            z_n.add_product(&right_side, &minus_conjugate);
            n_times_norm += &norm;
            z_n.re /= &n_times_norm;
            z_n.im /= &n_times_norm;
            sums.push(&z_n);
            recent.push_front(z_n);

            // Only the first n multipliers are in use so far.
            for (multiplier, increment) in multipliers.iter_mut().zip(increments).take(n) {
                multiplier.add(increment);
            }
        }
        Ok(())
    }
}

/// The first `count` moments, without storing the series. A recurrence with exact coefficients of
/// up to `max_bits` bits is run on integers, and any other in balls.
pub fn streamed_moments(
    recurrence: &Recurrence,
    span: Span,
    count: usize,
    max_bits: Precision,
    monitor: &Monitor,
) -> Attempt<Moments> {
    let terms = recurrence.truncation.terms;
    let prec = recurrence.prec;
    // What one rounding of every term adds up to.
    let unit = Magnitude::power_of_two(-prec);
    let rounding = Magnitude::from_f64(UNITS_PER_ROUNDING * terms as f64).mul(&unit);

    let mut sums = RunningSums::new(span, count);
    let residual = match IntegerRecurrence::new(recurrence, max_bits) {
        Some(on_integers) => {
            on_integers.run(terms, prec, &mut sums, monitor)?;
            rounding.clone()
        }
        None => recurrence.run(monitor, |z_n| {
            sums.push(&Gaussian::rounding(z_n, prec)?);
            Ok(())
        })?,
    };

    // Each term is rounded once to units, and once more when it is divided.
    let epsilon = recurrence.error(&residual).add(&rounding).add(&rounding);
    Ok(Moments::enclosing(sums.values(prec), &epsilon, prec))
}
