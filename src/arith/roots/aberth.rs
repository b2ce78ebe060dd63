//! Guesses for the roots of a polynomial, by Aberth's method in floats. Nothing here is relied on.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::arith::{complex::Complex, precision::ROUGH};

/// Aberth's method needs far fewer rounds than this, if floats can separate the roots at all.
const ABERTH_ROUNDS: usize = 100;
/// It ends when each step is this small against the distance to the other guesses.
const ABERTH_TOLERANCE: f64 = 1e-9;
/// The first guesses are turned by this angle, since guesses symmetric in the real axis stay so.
pub const ABERTH_ANGLE: f64 = 0.4;

/// Guesses that serve roots of any common size, though not clusters or very different sizes.
pub fn guess_in_floats(poly: &[Complex]) -> Option<Vec<Complex>> {
    let n = poly.len() - 1;
    let monic: Vec<Complex> = poly.iter().map(|c| c.div(&poly[n], ROUGH)).collect();

    // With x = 2ᵉ·s, the non-zero roots s have a geometric mean near 1, inside the range of floats.
    let zero_roots = monic[..n].iter().position(|c| !c.contains_zero())?;
    let other_roots = (n - zero_roots) as f64;
    let log_mean = monic[zero_roots].magnitude().log2() / other_roots;
    if !log_mean.is_finite() {
        return None;
    }
    let e = log_mean.round() as i64;
    let scaled: Vec<Complex64> = (0..=n).map(|k| monic[k].times_power_of_two(-e * (n - k) as i64).to_c64()).collect();

    let mean = scaled[zero_roots].norm().powf(1.0 / other_roots);
    let guesses = aberth(&scaled, mean)?;
    Some(guesses.into_iter().map(|s| Complex::from_c64(s).times_power_of_two(e)).collect())
}

/// Aberth's method, from a circle of this radius.
fn aberth(poly: &[Complex64], radius: f64) -> Option<Vec<Complex64>> {
    let n = poly.len() - 1;
    let on_circle = |k: usize| Complex64::from_polar(radius, TAU * k as f64 / n as f64 + ABERTH_ANGLE);
    let mut z: Vec<Complex64> = (0..n).map(on_circle).collect();
    for _ in 0..ABERTH_ROUNDS {
        let mut is_settled = true;
        for i in 0..n {
            // f(zᵢ) and f′(zᵢ), by Horner's rule.
            let mut value = Complex64::ZERO;
            let mut slope = Complex64::ZERO;
            for c in poly.iter().rev() {
                slope = slope * z[i] + value;
                value = value * z[i] + c;
            }
            // step = f/(f′ − f·Σ 1/(zᵢ − zⱼ))
            let repulsion: Complex64 = (0..n).filter(|j| *j != i).map(|j| (z[i] - z[j]).inv()).sum();
            let step = value / (slope - value * repulsion);
            z[i] -= step;

            let closeness = repulsion.norm().max(1.0 / radius);
            is_settled &= step.norm() * closeness < ABERTH_TOLERANCE;
        }
        if !z.iter().all(|guess| guess.is_finite()) {
            return None;
        }
        if is_settled {
            return Some(z);
        }
    }
    None
}
