//! That no prime is missing, and what the unlisted primes add up to.
//!
//! "The unlisted primes" in `docs/checker.md` has the mathematics. Mₖ is the span of
//! 1, x, …, xᵏ in K[x]/(u), and an index of lattices is a quotient of covolumes.

use std::collections::BTreeSet;

use rug::{Integer, Rational, ops::Pow};

use super::budget::{Budget, product_cost};
use crate::{
    Error, Result,
    arith::{is_prime, without},
    certificate::Record,
    curve::{Cover, Mumford, Support},
    error::ensure,
    field::{Field, Poly, Prime},
};

/// A proof of primality takes about this many nanoseconds, times the fourth power of the bits.
const PRIMALITY_COST: f64 = 4e-3;

/// The primes of the record's finite places, in its order.
pub fn check(record: &Record, support: &Support, pair_divisors: &[Mumford], budget: &Budget) -> Result<Vec<Prime>> {
    let cover = &support.cover;
    let listed = &record.primes.listed[..];
    check_list(record, budget)?;
    budget.spend(pair_divisors.iter().map(|divisor| lattice_cost(cover, divisor)).sum())?;

    let covers = |witness: Integer| witness != 0 && without(witness, listed) == 1;
    ensure(covers(cover.branch.denominator() * 2), "a prime is missing where the equation is not integral")?;
    ensure(covers(square_witness(cover, listed, budget)?), "a prime is missing where the fibre may not be integral")?;
    ensure(covers(cover.doubtful_order(pair_divisors)), "a prime is missing where the order may not be maximal")?;
    for divisor in &support.divisors {
        let (numerator, denominator) = singular_index(cover, &divisor.u).into_numer_denom();
        let avoids = covers(numerator) && covers(denominator);
        ensure(avoids, "a prime is missing where a divisor meets a singular point")?;
    }
    if let Some(recorded) = record.primes.witnesses() {
        let has_its_count = recorded.singular.len() == support.divisors.len();
        let mut all = recorded.of_the_curve.into_iter().chain(recorded.singular);
        ensure(has_its_count && all.all(|n| covers(n.clone())), "a recorded witness has a prime that is not listed")?;
    }

    for (divisor, recorded) in pair_divisors.iter().zip(&record.primes.elsewhere) {
        budget.monitor().proceed()?;
        ensure(*recorded == elsewhere(cover, divisor, listed), "the sum over the other primes is wrong")?;
    }
    prime_ideals(record, &cover.field, budget)
}

/// The listed numbers are distinct primes, and each has a place.
fn check_list(record: &Record, budget: &Budget) -> Result<()> {
    let listed = &record.primes.listed;
    ensure(listed.is_sorted_by(|a, b| a < b), "the primes are not ascending")?;
    let with_a_place: BTreeSet<&Integer> = record.finite_places.iter().map(|place| &place.p).collect();
    ensure(listed.iter().all(|p| with_a_place.contains(p)), "a listed prime has no finite place")?;
    budget.spend(listed.iter().map(|p| PRIMALITY_COST * f64::from(p.significant_bits()).powi(4)).sum())?;
    for p in listed {
        budget.monitor().proceed()?;
        ensure(is_prime(p), "a listed number is not proved prime")?;
    }
    Ok(())
}

/// The square witness, or a multiple of it that already has only listed primes.
fn square_witness(cover: &Cover, listed: &[Integer], budget: &Budget) -> Result<Integer> {
    // Each number is a sum of n products, of n times the bits of a coefficient of the shifted F.
    let n = cover.form_degree();
    let bits = (n * (cover.branch.bits() as usize + n)) as f64;
    let cost = (n * cover.field.degree().pow(2)) as f64 * product_cost(bits);

    let mut gcd = Integer::new();
    for number in cover.square_obstructions() {
        budget.spend(cost)?;
        gcd.gcd_mut(&number);
        if gcd != 0 && without(gcd.clone(), listed) == 1 {
            break;
        }
    }
    Ok(gcd)
}

/// About what the Hermite forms for one divisor cost.
fn lattice_cost(cover: &Cover, divisor: &Mumford) -> f64 {
    let generators = divisor.degree() + cover.genus;
    let bits = f64::from(divisor.u.bits() + divisor.v.bits() + cover.branch.bits()) * generators as f64;
    let products = generators * divisor.degree().pow(2) * cover.field.degree().pow(3);
    products as f64 * product_cost(bits)
}

/// The covolume of Mₖ.
fn covolume_of_powers(cover: &Cover, u: &Poly, k: usize) -> Rational {
    cover.field.covolume(u, &[(&Poly::constant(1), k + 1)])
}

/// The index in M_{d+2g} of M_{d−1}·∂F/∂x + M_{d−1}·∂F/∂z. It is a unit where the divisor avoids the
/// singular points, since there the two partial derivatives generate everything.
fn singular_index(cover: &Cover, u: &Poly) -> Rational {
    let d = u.degree();
    let [in_x, in_z] = cover.branch.partials(cover.form_degree());
    cover.field.covolume(u, &[(&in_x, d), (&in_z, d)]) / covolume_of_powers(cover, u, d + 2 * cover.genus)
}

/// The number whose logarithm is the sum of λ(D) over the unlisted primes: the part at those primes of
/// [M_d : M_{d−1}]^(g+1−d) · [M_{d+g} + v·M_{d−1} : M_{d+g}]².
fn elsewhere(cover: &Cover, divisor: &Mumford, listed: &[Integer]) -> Rational {
    let Mumford { u, v } = divisor;
    let (d, g) = (u.degree(), cover.genus);
    let content = covolume_of_powers(cover, u, d).recip();
    let with_v = cover.field.covolume(u, &[(&Poly::constant(1), d + g + 1), (v, d)]);
    let index = covolume_of_powers(cover, u, d + g) / with_v;
    unlisted_part(content, listed).pow(g as i32 + 1 - d as i32) * unlisted_part(index, listed).square()
}

fn unlisted_part(q: Rational, listed: &[Integer]) -> Rational {
    let (numerator, denominator) = q.into_numer_denom();
    Rational::from((without(numerator, listed), without(denominator, listed)))
}

/// Matches the finite places one to one with the primes above the listed ones.
fn prime_ideals(record: &Record, field: &Field, budget: &Budget) -> Result<Vec<Prime>> {
    let mut places = record.finite_places.iter();
    let mut primes = Vec::new();
    for p in &record.primes.listed {
        budget.monitor().proceed()?;
        let missing = || Error::rejected(format!("a prime above {p} is missing"));
        field.check_work_at(p)?;
        let above = field.primes_above(p);
        let mut named = BTreeSet::new();
        for _ in &above {
            let place = places.next().filter(|place| place.p == *p).ok_or_else(missing)?;
            let generator = place.generator.read(field)?;
            let holds_generator = |i: &usize| above[*i].valuation(&generator).is_some_and(|v| v > 0);
            match (0..above.len()).filter(holds_generator).collect::<Vec<_>>()[..] {
                [i] if named.insert(i) => primes.push(above[i].clone()),
                _ => return Err(missing()),
            }
        }
    }
    ensure(places.next().is_none(), "a finite place is not above a listed prime")?;
    Ok(primes)
}
