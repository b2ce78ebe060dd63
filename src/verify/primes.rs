//! That no prime is missing, and what the unlisted primes add up to.

use rug::{Integer, Rational, ops::Pow};

use super::{
    budget::{Budget, product_cost},
    ensure,
};
use crate::{
    Result,
    arith::{is_prime, without},
    certificate::Record,
    curve::{Mumford, Support},
    field::{Poly, Prime},
    limits::MAX_LISTED_PRIMES,
};

/// The primes of the record's finite places, in its order.
pub fn check(support: &Support, sums: &[Mumford], record: &Record, budget: &Budget) -> Result<Vec<Prime>> {
    let (cover, recorded) = (&support.cover, &record.primes);
    let (field, listed, g) = (&cover.field, &recorded.listed[..], cover.genus);
    ensure(
        listed.len() <= MAX_LISTED_PRIMES && listed.is_sorted_by(|a, b| a < b),
        "the primes are too many, or not ascending",
    )?;
    ensure(
        listed.iter().all(|p| record.finite_places.iter().any(|place| place.p == *p)),
        "a listed prime has no finite place",
    )?;
    let proofs = listed.iter().map(|p| 4e-3 * f64::from(p.significant_bits()).powi(4));
    let lattices = sums.iter().map(|Mumford { u, v }| {
        let bits = f64::from(u.bits() + v.bits() + cover.branch.bits()) * (u.degree() + g) as f64;
        ((u.degree() + g) * u.degree().pow(2) * field.degree().pow(3)) as f64 * product_cost(bits)
    });
    budget.spend(proofs.chain(lattices).sum())?;
    ensure(listed.iter().all(is_prime), "a listed number is not proved prime")?;
    let unlisted =
        |q: Rational| Rational::from((without(q.numer().clone(), listed), without(q.denom().clone(), listed)));
    let is_listed = |n: Integer| n != 0 && without(n, listed) == 1;
    ensure(
        is_listed(2.into()) && is_listed(cover.branch.denominator()),
        "a prime is missing where the equation is not integral",
    )?;
    ensure(is_listed(cover.square_witness()), "a prime is missing where the fibre may not be integral")?;
    ensure(is_listed(cover.doubtful_order(sums)), "a prime is missing where the order may not be maximal")?;

    // A divisor avoids the singular points where the two partial derivatives generate everything.
    let one = Poly::constant(1);
    let [in_x, in_z] = cover.branch.partials(cover.form_degree());
    for Mumford { u, .. } in &support.divisors {
        let d = u.degree();
        let index = field.covolume(u, &[(&in_x, d), (&in_z, d)]) / field.covolume(u, &[(&one, d + 2 * g + 1)]);
        ensure(index != 0 && unlisted(index) == 1, "a prime is missing where a divisor meets a singular point")?;
    }

    for (Mumford { u, v }, claimed) in sums.iter().zip(&recorded.elsewhere) {
        let d = u.degree();
        let content = unlisted(field.covolume(u, &[(&one, d + 1)]).recip());
        let index = unlisted(field.covolume(u, &[(&one, d + g + 1)]) / field.covolume(u, &[(&one, d + g + 1), (v, d)]));
        ensure(
            *claimed == content.pow(g as i32 + 1 - d as i32) * index.square(),
            "the sum over the other primes is wrong",
        )?;
    }

    let mut places = record.finite_places.iter();
    let mut primes = Vec::new();
    for p in listed {
        let mut above = field.primes_above(p);
        while !above.is_empty() {
            let generator =
                places.next().filter(|place| place.p == *p).map(|place| place.generator.read(field)).transpose()?;
            let divides = |prime: &Prime| generator.as_ref().is_some_and(|x| prime.valuation(x) > Some(0));
            let position = above.iter().position(divides);
            ensure(position.is_some(), &format!("a prime above {p} is missing"))?;
            primes.extend(position.map(|i| above.remove(i)));
        }
    }
    ensure(places.next().is_none(), "a finite place is not above a listed prime")?;
    Ok(primes)
}
