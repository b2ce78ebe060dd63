//! Enclosures of the complex roots of a squarefree polynomial.

use std::f64::consts::TAU;

use flint_sys::acb_poly::_acb_poly_find_roots;
use num_complex::Complex64;
use rayon::prelude::*;

use super::{Complex, Magnitude, Precision, ROUGH, Real};
use crate::{Error, ErrorKind, Result, limits::MAX_ISOLATION_BITS};

/// Disjoint balls, one around each root, of radius at most 2^−`goal` times the distance to the next
/// root. `poly_at` gives the ascending coefficients to any relative precision. For real
/// coefficients, real roots come back exactly real, and each root above the axis is followed by its
/// mirror image.
pub fn isolate_roots(poly_at: &dyn Fn(Precision) -> Vec<Complex>, goal: Precision) -> Result<Vec<Complex>> {
    let poly = poly_at(goal + 64);
    match poly.len() {
        0 | 1 => return Ok(Vec::new()),
        2 => return Ok(vec![poly[0].div(&poly[1], goal + 64).neg()]),
        _ => {}
    }
    if let Some(roots) = aberth(&poly).and_then(|guesses| certify(&poly, &guesses, goal, 64)) {
        return Ok(roots);
    }
    let (mut guesses, mut prec) = (None, 128);
    while prec <= MAX_ISOLATION_BITS {
        let (improved, isolated) = durand_kerner(&poly_at(prec), guesses.as_deref(), prec);
        if isolated && let Some(roots) = certify(&poly_at(goal + prec), &improved, goal, prec) {
            return Ok(roots);
        }
        guesses = improved.iter().all(Complex::is_finite).then_some(improved);
        prec *= 2;
    }
    Err(Error::new(ErrorKind::Precision, format!("complex roots are not separated at {MAX_ISOLATION_BITS} bits")))
}

/// Guesses in floats, which serve all but clustered or huge roots.
fn aberth(poly: &[Complex]) -> Option<Vec<Complex>> {
    let n = poly.len() - 1;
    let c: Vec<Complex64> = poly.iter().map(|c| c.div(&poly[n], ROUGH).to_c64()).collect();
    let lowest = c.iter().position(|c| c.norm() > 0.0).filter(|i| *i < n)?;
    let radius = c[lowest].norm().powf(1.0 / (n - lowest) as f64);
    let mut z: Vec<_> = (0..n).map(|k| Complex64::from_polar(radius, TAU * k as f64 / n as f64 + 0.4)).collect();
    for _ in 0..100 {
        let mut settled = true;
        for i in 0..n {
            let zero = Complex64::default();
            let (value, slope) = c.iter().rev().fold((zero, zero), |(v, s), c| (v * z[i] + c, s * z[i] + v));
            let repulsion: Complex64 = (0..n).filter(|j| *j != i).map(|j| (z[i] - z[j]).inv()).sum();
            let step = value / (slope - value * repulsion);
            z[i] -= step;
            settled &= step.norm() * repulsion.norm().max(1.0 / radius) < 1e-9;
        }
        if z.iter().any(|z| !z.is_finite()) {
            return None;
        } else if settled {
            return Some(z.into_iter().map(Complex::from_c64).collect());
        }
    }
    None
}

fn durand_kerner(poly: &[Complex], guesses: Option<&[Complex]>, prec: Precision) -> (Vec<Complex>, bool) {
    let n = poly.len() - 1;
    let mut roots = vec![Complex::zero(); n];
    let start = guesses.filter(|g| g.len() == n).map_or(std::ptr::null(), |g| g.as_ptr().cast());
    let (output, input, steps) = (roots.as_mut_ptr().cast(), poly.as_ptr().cast(), prec + 2 * n as i64);
    let isolated = unsafe { _acb_poly_find_roots(output, input, start, n as i64 + 1, steps, prec) };
    (roots.iter().map(Complex::midpoint).collect(), isolated == n as i64)
}

/// Refines the guesses by Newton's method, with `guard` bits for cancellation, and proves them.
fn certify(poly: &[Complex], guesses: &[Complex], goal: Precision, guard: Precision) -> Option<Vec<Complex>> {
    let n = guesses.len();
    let gap = |z: &Complex, others: &[Complex], i| {
        let others = others.iter().enumerate().filter(|(j, _)| *j != i);
        others.map(|(_, w)| z.sub(w, ROUGH).magnitude().log2()).fold(f64::INFINITY, f64::min)
    };
    let derivative: Vec<Complex> = (1..=n).map(|k| poly[k].mul_i64(k as i64, goal + guard)).collect();
    let symmetric = poly.iter().all(Complex::is_real);
    let enclose = |(i, z): (usize, &Complex)| {
        let gap = gap(z, guesses, i);
        let real = symmetric && z.im().magnitude().log2() < gap - 3.0;
        if symmetric && !real && z.im().is_negative() {
            return Some(Vec::new());
        }
        let mut z = if real { Complex::from_real(z.re()) } else { z.clone() };
        let mut levels = vec![goal + 16];
        while let Some(&level) = levels.last().filter(|level| **level > 48) {
            levels.push(level / 2 + 4);
        }
        // A guess may be worse than the schedule assumes, so the last level can repeat.
        for (step, level) in levels.iter().rev().chain([&levels[0]; 6]).enumerate() {
            let prec = level + guard;
            let correction = z.evaluate(poly, prec).div(&z.evaluate(&derivative, prec), prec);
            // Some root lies within n |f/f′| of any point.
            let radius = correction.magnitude().mul(&Magnitude::from_f64(n as f64));
            if step >= levels.len() && radius.log2() < gap - goal as f64 {
                let ball = z.widened(&radius);
                return Some(if symmetric && !real { vec![ball.clone(), ball.conj()] } else { vec![ball] });
            }
            z = z.sub(&correction, prec).midpoint();
        }
        None
    };
    let found: Option<Vec<Vec<Complex>>> = guesses.par_iter().enumerate().with_min_len(8).map(enclose).collect();
    let roots = found?.concat();
    let disjoint = (0..roots.len()).all(|i| roots[..i].iter().all(|other| !other.overlaps(&roots[i])));
    // n disjoint balls hold one root each, so a ball that is its own mirror image holds a real one.
    let flatten = |z: Complex| {
        let real = symmetric && z.im().midpoint().is_zero();
        if real { Complex::new(z.re(), &Real::zero()) } else { z }
    };
    (roots.len() == n && disjoint).then(|| roots.into_iter().map(flatten).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn finds(expected: &[Complex]) {
        let poly = expected
            .iter()
            .fold(vec![Complex::one()], |p, root| Complex::poly_mul(&p, &[root.neg(), Complex::one()], 100_000));
        let roots = isolate_roots(&|_| poly.clone(), 100).unwrap();
        assert_eq!(roots.len(), expected.len());
        for root in expected {
            let hits: Vec<_> = roots.iter().filter(|ball| ball.overlaps(root)).collect();
            assert_eq!(hits.len(), 1);
            assert!(hits[0].radius().log2() < root.magnitude().log2().max(0.0) - 90.0);
        }
    }

    #[test]
    fn finds_ordinary_roots() {
        let z = |re, im| Complex::from_c64(Complex64::new(re, im));
        finds(&[z(0.0, 0.0), z(1.0, 2.0), z(1.0, -2.0), z(-3.0, 0.0)]);
        finds(&[z(0.5, 1.0), z(1.0, 2.0), z(7.0, -2.0)]);
    }

    #[test]
    fn finds_clustered_and_huge_roots() {
        let near_one = |k| Complex::one().add(&Complex::from_i64(k).times_power_of_two(-400), 1000);
        finds(&[
            near_one(0),
            near_one(1),
            near_one(-3),
            Complex::from_i64(5).times_power_of_two(2000),
            Complex::zero(),
        ]);
    }
}
