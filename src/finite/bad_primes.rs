//! The primes at which the equation Y² = F can be bad.
//!
//! At an odd prime where F is integral, the reduction is good unless the form F has a double root.
//! If it has no triple root, every singular point is a node, and the forms xʲ dx/Y still span the
//! Néron lattice.

use std::iter::once;

use rug::Integer;

use super::primes::{numerator, prime_divisors};
use crate::{
    Options, Result,
    arith::odd_gcd,
    curve::{Cover, small_integers},
    field::Element,
};

/// How many factors of F give hints. Each pair of them costs a resultant.
const MAX_HINTING_FACTORS: usize = 16;

/// How many members of a pencil of second derivatives are tried. Any number is correct, and after a
/// few the gcd seldom falls.
const PENCIL_MEMBERS: usize = 4;

/// The rational primes above which the equation can have bad reduction, ascending.
pub fn bad_primes(cover: &Cover, options: &Options) -> Result<Vec<Integer>> {
    let discriminant = norm_numerator(cover, &cover.discriminant());
    let hints = factoring_hints(cover, &discriminant, options)?;
    let numbers = vec![Integer::from(2), cover.branch.denominator(), discriminant];
    prime_divisors(numbers, &hints, &options.monitor)
}

/// The rational primes above which the forms xʲ dx/Y can fail to span the Néron lattice, ascending.
pub fn neron_primes(cover: &Cover, options: &Options) -> Result<Vec<Integer>> {
    let discriminant = norm_numerator(cover, &cover.discriminant());
    let numbers = vec![Integer::from(2), cover.branch.denominator(), triple_root_multiple(cover, &discriminant)];
    prime_divisors(numbers, &options.known_primes, &options.monitor)
}

fn norm_numerator(cover: &Cover, x: &Element) -> Integer {
    numerator(cover.field.norm(x))
}

/// Numbers along which the discriminant splits for free: from the triple roots, the end coefficients,
/// and the discriminants and resultants of the factors of F.
fn factoring_hints(cover: &Cover, discriminant: &Integer, options: &Options) -> Result<Vec<Integer>> {
    let mut hints = options.known_primes.clone();
    hints.push(triple_root_multiple(cover, discriminant));
    hints.push(norm_numerator(cover, &cover.branch.coefficient(0)));
    hints.push(norm_numerator(cover, &cover.branch.leading()));

    let factors = cover.branch.rational_factors();
    for (i, factor) in factors.iter().enumerate().take(MAX_HINTING_FACTORS) {
        options.monitor.proceed()?;
        for earlier in &factors[..i] {
            hints.push(norm_numerator(cover, &factor.product_over_roots(earlier)));
        }
        hints.push(norm_numerator(cover, &factor.product_over_roots(&factor.derivative())));
    }
    Ok(hints)
}

/// A divisor of the discriminant that each odd prime divides where F is integral and has a triple root.
///
/// All the second derivatives of the form F vanish at such a root, and so does the resultant of any two
/// combinations of them.
fn triple_root_multiple(cover: &Cover, discriminant: &Integer) -> Integer {
    let n = cover.form_degree();
    let [f_x, f_z] = cover.branch.partials(n);
    let [f_xx, f_xz] = f_x.partials(n - 1);
    let [_, f_zz] = f_z.partials(n - 1);

    let first_resultant = norm_numerator(cover, &f_xx.form_resultant(n - 2, &f_zz, n - 2));
    // Only as many of these are computed as the gcd needs.
    let pencil_resultants = small_integers().take(PENCIL_MEMBERS).map(|t| {
        let member = &f_xx + &f_zz.scale(&t.into());
        norm_numerator(cover, &f_xz.form_resultant(n - 2, &member, n - 2))
    });
    odd_gcd(once(discriminant.clone()).chain(once(first_resultant)).chain(pencil_resultants))
}
