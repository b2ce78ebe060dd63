//! Step 2: the primes that need a model, and the height at all the others.
//!
//! A prime needs no model if it is odd, F is integral and not a constant times a square there, and the
//! divisors avoid the singular points of the fibre. The local height is then a sum of lengths of modules,
//! so all such primes together give the logarithm of one number, which is never factored. See "The
//! unlisted primes" in `docs/checker.md`.

use rug::{Integer, Rational, ops::Pow};

use crate::{
    Options, Result,
    arith::{factor, odd_gcd, without},
    curve::{Cover, Mumford, small_integers},
    field::Poly,
    monitor::Monitor,
};

/// The rational primes above which [`plain_height`] may not hold, ascending: 2, and the divisors of four
/// kinds of witness. `sums` are the sums of one or two of the `divisors` whose heights are wanted.
pub fn model_primes(cover: &Cover, divisors: &[Mumford], sums: &[Mumford], options: &Options) -> Result<Vec<Integer>> {
    let mut witnesses =
        vec![Integer::from(2), cover.branch.denominator(), cover.square_witness(), cover.doubtful_order(sums)];
    let [f_x, f_z] = cover.branch.partials(cover.form_degree());
    for divisor in divisors {
        options.monitor.proceed()?;
        witnesses.push(singular_witness(cover, &divisor.u, &f_x, &f_z));
    }
    prime_divisors(witnesses, &options.known_primes, &options.monitor)
}

/// A number divisible by each odd prime where u and both partial derivatives of the form F have a
/// common root: a gcd of the resultants of u with ∂F/∂x + t·∂F/∂z.
fn singular_witness(cover: &Cover, u: &Poly, f_x: &Poly, f_z: &Poly) -> Integer {
    // This turns a product over the roots of the monic u into the resultant with a primitive form.
    let derivative_degree = cover.form_degree() as u32 - 1;
    let scale = content(cover, u).pow(derivative_degree);
    let f_x = f_x.remainder(u);
    let f_z = f_z.remainder(u);

    // Only as many of these are computed as the gcd needs.
    let resultants = small_integers().map(|t| {
        let derivative = &f_x + &f_z.scale(&t.into());
        let norm = cover.field.norm(&u.product_over_roots(&derivative));
        numerator(norm * &scale)
    });
    odd_gcd(resultants)
}

/// The number whose logarithm is the sum of the local heights of a divisor at all primes but those
/// above `model_primes`.
///
/// At one prime λ(D) = (g + 1 − d)·c + 2·length((M_{d+g} + v·M_{d−1})/M_{d+g}), where Mₖ is the span of
/// 1, x, …, xᵏ modulo u, and c is the length of each Mₖ/Mₖ₋₁ from k = d on.
pub fn plain_height(cover: &Cover, divisor: &Mumford, model_primes: &[Integer]) -> Rational {
    let Mumford { u, v } = divisor;
    let is_integral = without(u.denominator() * v.denominator(), model_primes) == 1;
    if is_integral {
        return Rational::from(1);
    }
    let d = divisor.degree();
    let g = cover.genus;

    // The index of M_{d−1} in M_{d+g} + v·M_{d−1}. Its length exceeds the one above by (g + 1)·c.
    let joint_index = cover.field.covolume(u, &[(&Poly::constant(1), d + g + 1), (v, d)]).recip();
    let joint_index = without(numerator(joint_index), model_primes);
    let content = without(numerator(content(cover, u)), model_primes);

    // So λ(D) = 2·length(joint index) − (g + 1 + d)·c.
    Rational::from((joint_index.square(), content.pow((g + 1 + d) as u32)))
}

/// The product over all primes of max(1, |coefficients of u|), which is the index of M_{d−1} in M_d.
fn content(cover: &Cover, u: &Poly) -> Rational {
    if u.denominator() == 1 {
        return Rational::from(1);
    }
    cover.field.covolume(u, &[(&Poly::constant(1), u.degree() + 1)]).recip()
}

pub fn numerator(fraction: Rational) -> Integer {
    let (numerator, _) = fraction.into_numer_denom();
    numerator
}

/// The prime divisors of all the numbers, ascending. The numbers are factored apart, and so never
/// multiplied up. Each is tried as a divisor of the others, after the `hints`.
pub fn prime_divisors(mut numbers: Vec<Integer>, hints: &[Integer], monitor: &Monitor) -> Result<Vec<Integer>> {
    numbers.retain(|n| *n != 1);
    let hints = [hints, &numbers].concat();
    let mut primes: Vec<Integer> = Vec::new();
    for n in numbers {
        let new_part = without(n, &primes);
        primes.extend(factor(&new_part, &hints, monitor)?);
    }
    primes.sort();
    Ok(primes)
}
