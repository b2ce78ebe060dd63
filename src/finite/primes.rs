//! Step 2: the primes that need a model, and the height at all the others.

use rug::{Integer, Rational, ops::Pow};

use crate::{
    Options, Result,
    arith::{factor, odd_gcd, without},
    curve::{Cover, Mumford, small_integers},
    field::{Element, Poly},
    monitor::Monitor,
};

fn norm_numerator(cover: &Cover, x: &Element) -> Integer {
    cover.field.norm(x).into_numer_denom().0
}

/// The product over all primes of max(1, |coefficients of u|).
fn content(cover: &Cover, u: &Poly) -> Rational {
    if u.denominator() == 1 {
        1.into()
    } else {
        cover.field.covolume(u, &[(&Poly::constant(1), u.degree() + 1)]).recip()
    }
}

/// The prime divisors of all the numbers, which are factored apart and so never multiplied up.
fn prime_divisors(
    numbers: impl IntoIterator<Item = Integer>,
    known: &[Integer],
    monitor: &Monitor,
) -> Result<Vec<Integer>> {
    let numbers: Vec<Integer> = numbers.into_iter().filter(|n| *n != 1).collect();
    let mut primes: Vec<Integer> = Vec::new();
    for n in &numbers {
        primes.extend(factor(&without(n.clone(), &primes), &[known, &numbers].concat(), monitor)?);
    }
    primes.sort();
    Ok(primes)
}

/// The rational primes above which [`plain_height`] may not hold: 2, and the divisors of four
/// kinds of witness.
pub struct ModelPrimes {
    pub primes: Vec<Integer>,
    /// Where F is not integral.
    pub denominator: Integer,
    /// Where F is a constant times a square.
    pub square: Integer,
    /// For each divisor, where it meets a singular point.
    pub singular: Vec<Integer>,
    /// Where Z[θ] may not be maximal and one of the sums is not integral.
    pub order: Integer,
}

impl ModelPrimes {
    pub fn new(cover: &Cover, divisors: &[Mumford], sums: &[Mumford], options: &Options) -> Result<Self> {
        let [in_x, in_z] = cover.branch.partials(cover.form_degree());
        let singular = |Mumford { u, .. }: &Mumford| {
            let (scale, in_x, in_z) =
                (content(cover, u).pow(cover.form_degree() as u32 - 1), in_x.remainder(u), in_z.remainder(u));
            let resultant =
                |t: i64| cover.field.norm(&u.product_over_roots(&(&in_x + &in_z.scale(&t.into())))) * &scale;
            odd_gcd(small_integers().map(|t| resultant(t).into_numer_denom().0))
        };
        let singular: Vec<Integer> = divisors.iter().map(singular).collect();
        let (denominator, square, order) =
            (cover.branch.denominator(), cover.square_witness(), cover.doubtful_order(sums));
        let primes = prime_divisors(
            [&2.into(), &denominator, &square, &order].into_iter().chain(&singular).cloned(),
            &options.known_primes,
            &options.monitor,
        )?;
        Ok(Self { primes, denominator, square, singular, order })
    }
}

/// The number whose logarithm is the sum of the local heights of a divisor at all primes but those
/// above `model_primes`: the content of u to the power g + 1 − d, times the square of the index of
/// O[x] in O[x, Y].
pub fn plain_height(cover: &Cover, divisor: &Mumford, model_primes: &[Integer]) -> Rational {
    let Mumford { u, v } = divisor;
    if without(u.denominator() * v.denominator(), model_primes) == 1 {
        return 1.into();
    }
    let (d, g) = (divisor.degree(), cover.genus);
    let joint_index = cover.field.covolume(u, &[(&Poly::constant(1), d + g + 1), (v, d)]).recip();
    let [content, joint_index] =
        [content(cover, u), joint_index].map(|n| without(n.into_numer_denom().0, model_primes));
    Rational::from((joint_index.square(), content.pow((g + 1 + d) as u32)))
}

/// The rational primes above which the equation can have bad reduction.
pub fn bad_primes(cover: &Cover, options: &Options) -> Result<Vec<Integer>> {
    let discriminant = norm_numerator(cover, &cover.discriminant());
    // The discriminant splits for free along triple roots, end coefficients and the factors of F.
    let (branch, mut hints) =
        (&cover.branch, [&options.known_primes[..], &[triple_root_multiple(cover, &discriminant)]].concat());
    hints.extend([branch.coefficient(0), branch.leading()].iter().map(|c| norm_numerator(cover, c)));
    let factors = branch.rational_factors();
    for (i, factor) in factors.iter().enumerate().take(16) {
        let others = factors[..i].iter().cloned().chain([factor.derivative()]);
        hints.extend(others.map(|other| norm_numerator(cover, &factor.product_over_roots(&other))));
    }
    prime_divisors([2.into(), cover.branch.denominator(), discriminant], &hints, &options.monitor)
}

/// The rational primes above which the forms xʲ dx/Y can fail to span the Néron lattice.
pub fn neron_primes(cover: &Cover, options: &Options) -> Result<Vec<Integer>> {
    let discriminant = norm_numerator(cover, &cover.discriminant());
    prime_divisors(
        [2.into(), cover.branch.denominator(), triple_root_multiple(cover, &discriminant)],
        &options.known_primes,
        &options.monitor,
    )
}

/// A divisor of the discriminant that each odd prime divides where F is integral and has a triple root.
fn triple_root_multiple(cover: &Cover, discriminant: &Integer) -> Integer {
    let n = cover.form_degree();
    let [[xx, xz], [_, zz]] = cover.branch.partials(n).map(|first| first.partials(n - 1));
    let resultant = |t: i64| xz.form_resultant(n - 2, &(&xx + &zz.scale(&t.into())), n - 2);
    let resultants = [xx.form_resultant(n - 2, &zz, n - 2)].into_iter().chain(small_integers().take(4).map(resultant));
    odd_gcd([discriminant.clone()].into_iter().chain(resultants.map(|r| norm_numerator(cover, &r))))
}
