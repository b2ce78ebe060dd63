//! Checking the record of a torsion subgroup.
//!
//! From below: the group law gives each generator its order, and their reductions span a group of the
//! full size. From above: the order divides that of each J(F_q). What those leave open is replayed.

use rug::Integer;

use super::witness_primes::WitnessPrimes;
use crate::{
    Error, Point, Remedy, Result, Torsion,
    certificate::{Term, TorsionRecord},
    error::ensure,
    jacobian::Subgroup,
    mordell_weil::{Setting, torsion_subgroup},
};

/// The largest subgroup that is tabulated modulo a prime.
const MAX_TABLE: u32 = 1 << 17;

/// A torsion subgroup that holds, on the setting's equation.
pub struct CheckedTorsion {
    pub torsion: Torsion,
    /// Whether the witnesses fell short, so that the subgroup was computed again.
    pub was_replayed: bool,
}

pub fn check(record: &TorsionRecord, setting: &mut Setting, primes: &mut WitnessPrimes) -> Result<CheckedTorsion> {
    let generators = read_generators(record, setting)?;
    let gcd = gcd_of_orders(record, primes)?;
    let order = record.order();
    // This comes before the group law, whose work it bounds.
    ensure(gcd.is_divisible(&order), "the torsion subgroup is larger than a reduction")?;
    let multiple = record.order_divides.clone().unwrap_or_default();
    ensure(multiple.is_divisible(&order), "the bound is no multiple of the torsion's order")?;
    ensure(record.order_divides.as_ref().is_none_or(|n| *n > 0), "the bound for the torsion is not positive")?;

    let is_shown_from_below = shows_independent_orders(record, &generators, primes)?;
    let was_replayed = !is_shown_from_below || !multiple.is_divisible(&gcd);
    if was_replayed {
        let replayed = torsion_subgroup(setting)?;
        ensure(multiple.is_divisible(&replayed.order()), "a torsion point is missing")?;
        if !is_shown_from_below {
            ensure(is_same_basis(record, &generators, &replayed)?, "the generators of torsion do not replay")?;
        }
        let proved_multiple = replayed.order_divides.unwrap_or_default().gcd(&gcd);
        if !multiple.is_divisible(&proved_multiple) {
            return Err(Error::limit("the bound for the torsion was not reached").with_remedy(Remedy::Effort));
        }
    }
    let TorsionRecord { invariants, order_divides, .. } = record.clone();
    let torsion = Torsion { invariants, generators, proved: record.is_proved(), order_divides };
    Ok(CheckedTorsion { torsion, was_replayed })
}

fn read_generators(record: &TorsionRecord, setting: &Setting) -> Result<Vec<Point>> {
    let invariants = &record.invariants;
    let are_factors = invariants.iter().all(|n| *n > 1) && invariants.windows(2).all(|n| n[1].is_divisible(&n[0]));
    ensure(are_factors && invariants.len() <= 2 * setting.genus(), "the invariants of torsion are malformed")?;
    ensure(record.generators.len() == invariants.len(), "a generator of torsion is missing or is one too many")?;
    Term::check_count(&record.generators)?;
    let mut generators = Vec::new();
    for terms in &record.generators {
        let point = Term::read_point(terms, &setting.given)?;
        ensure(point.is_integral(), "a generator of torsion is half of a class")?;
        generators.push(setting.to_working(&point)?);
    }
    Ok(generators)
}

/// 0 if there are no witnesses.
fn gcd_of_orders(record: &TorsionRecord, primes: &mut WitnessPrimes) -> Result<Integer> {
    let mut gcd = Integer::new();
    for q in &record.witnesses {
        let prime = primes.get(*q)?;
        ensure(!prime.order.is_divisible(&gcd), &format!("{} is no witness for the torsion", prime.p))?;
        gcd.gcd_mut(&prime.order);
    }
    Ok(gcd)
}

/// Whether the generators are shown to span Π Z/nᵢ. It is false if no table can be made.
fn shows_independent_orders(record: &TorsionRecord, generators: &[Point], primes: &mut WitnessPrimes) -> Result<bool> {
    if generators.is_empty() {
        return Ok(true);
    }
    if record.order() > MAX_TABLE {
        return Ok(false);
    }
    for q in &record.witnesses {
        let prime = primes.get(*q)?;
        let jacobian = &prime.jacobian;
        let classes: Option<Vec<_>> = generators.iter().map(|point| prime.reduce(point)).collect();
        let Some(classes) = classes else { continue };
        let mut table = Subgroup::trivial(jacobian);
        for ((point, class), n) in generators.iter().zip(&classes).zip(&record.invariants) {
            let is_killed = jacobian.is_zero(&jacobian.multiple(class, n)) && point.times(n).is_zero()?;
            ensure(is_killed, "a generator of torsion does not have its order")?;
            table.extend(jacobian, class);
        }
        ensure(record.order() == table.order(), "the generators of torsion span a smaller group")?;
        return Ok(true);
    }
    Ok(false)
}

fn is_same_basis(record: &TorsionRecord, generators: &[Point], replayed: &Torsion) -> Result<bool> {
    let mut is_same = record.invariants == replayed.invariants;
    for (recorded, recomputed) in generators.iter().zip(&replayed.generators) {
        is_same = is_same && recorded.equals(recomputed)?;
    }
    Ok(is_same)
}
