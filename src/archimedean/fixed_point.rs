//! Long series in fixed point, where a term costs a few passes over its digits.

use std::collections::VecDeque;

use rug::{Assign, Integer};

use super::series::{Moments, Recurrence, Span};
use crate::arith::{Complex, Magnitude, Precision, Real};

/// The real and the imaginary part.
type Gaussian = [Integer; 2];

fn add_product([re, im]: &mut Gaussian, [a, b]: &Gaussian, [c, d]: &Gaussian) {
    *re += a * c;
    *re -= b * d;
    *im += a * d;
    *im += b * c;
}

/// The recurrence with exact coefficients, in units of 2^−`prec`. Each term misses it by less than
/// one unit in each part.
fn run_exactly(
    a: &[Gaussian],
    mut multipliers: Vec<Gaussian>,
    terms: usize,
    prec: Precision,
    mut consume: impl FnMut(&Gaussian),
) {
    let (conjugate, norm) = ([-a[0][0].clone(), a[0][1].clone()], a[0][0].clone().square() + a[0][1].clone().square());
    let mut recent = VecDeque::from([[Integer::from(1) << prec as u32, Integer::new()]]);
    let (mut sum, mut divisor) = (Gaussian::default(), Integer::new());
    consume(&recent[0]);
    for n in 1..terms {
        sum.iter_mut().for_each(|part| part.assign(0));
        multipliers.iter().zip(&recent).for_each(|(m, z)| add_product(&mut sum, z, m));
        let mut next =
            if recent.len() > multipliers.len() { recent.pop_back().unwrap_or_default() } else { Gaussian::default() };
        next.iter_mut().for_each(|part| part.assign(0));
        add_product(&mut next, &sum, &conjugate);
        divisor += &norm;
        next.iter_mut().for_each(|part| *part /= &divisor);
        consume(&next);
        recent.push_front(next);
        multipliers.iter_mut().zip(&a[1..]).take(n).flat_map(|(m, a)| m.iter_mut().zip(a)).for_each(|(m, a)| *m += a);
    }
}

impl Recurrence {
    /// The moments, without storing the series. Exact coefficients of up to `max_bits` bits are run
    /// on integers.
    pub fn streamed_moments(&self, span: Span, count: usize, max_bits: Precision) -> Moments {
        let (mut sums, mut halves) = ([Gaussian::default(), Gaussian::default()], vec![Gaussian::default(); count]);
        let (mut n, mut quotient) = (0, Integer::new());
        let mut consume = |z: &Gaussian| {
            sums[n % 2].iter_mut().zip(z).for_each(|(sum, part)| *sum += part);
            for (half, denominator) in
                halves.iter_mut().zip((n..).map(|m| span.denominator(m))).filter(|(_, d)| *d != 0)
            {
                for (sum, part) in half.iter_mut().zip(z) {
                    quotient.assign(part / denominator as u64);
                    *sum += &quotient;
                }
            }
            n += 1;
        };
        // Two units a term, which is what one rounding of both parts of every term adds up to.
        let rounding = Magnitude::from_f64(2.0 * self.terms as f64).mul(&Magnitude::power_of_two(-self.prec));
        let residual = match Complex::gaussian_integers(&[&self.a[..], &self.b].concat(), max_bits) {
            Some(mut a) => {
                let b = a.split_off(self.a.len());
                run_exactly(&a, b, self.terms, self.prec, &mut consume);
                rounding.clone()
            }
            // A coefficient too large to round has made the residual infinite.
            None => self.run(|z| {
                consume(&[z.re(), z.im()].map(|part| part.times_power_of_two(self.prec).rounded().unwrap_or_default()))
            }),
        };
        let ball = |[re, im]: &Gaussian| {
            Complex::new(&Real::from_integer(re), &Real::from_integer(im)).times_power_of_two(-self.prec)
        };
        Moments::new(
            sums.each_ref().map(ball),
            halves.iter().map(ball),
            &self.error(&residual).add(&rounding).add(&rounding),
        )
    }
}
