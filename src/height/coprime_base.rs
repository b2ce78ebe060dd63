//! A product of rational powers of integers, rewritten over pairwise coprime bases without factoring.
//!
//! If two bases have the gcd g > 1, then aˣ·bʸ = (a/g)ˣ·(b/g)ʸ·gˣ⁺ʸ. The product of all the bases falls
//! each time, so this ends.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use crate::arith::trial_divide;

/// Primes up to this are split off, so that a table of terms shows them one by one.
const TRIAL_DIVISION_BOUND: u32 = 1000;

/// `base` to the power `exponent`, for a positive base.
pub struct Power {
    pub base: Integer,
    pub exponent: Rational,
}

/// The same product, by ascending bases that are pairwise coprime and not squares. No exponent is 0.
pub fn over_coprime_bases(powers: Vec<Power>) -> Vec<Power> {
    // The exponent of each base. These bases are pairwise coprime at every step.
    let mut settled: BTreeMap<Integer, Rational> = BTreeMap::new();
    let mut pending = Vec::new();
    for mut power in powers {
        for (p, count) in trial_divide(&mut power.base, TRIAL_DIVISION_BOUND) {
            *settled.entry(p).or_default() += power.exponent.clone() * count;
        }
        pending.push(power);
    }

    while let Some(Power { base: mut a, exponent: mut x }) = pending.pop() {
        if a == 1 {
            continue;
        }
        while a.is_perfect_square() {
            a.sqrt_mut();
            x *= 2;
        }
        let Some(Power { base: b, exponent: y }) = remove_one_not_coprime(&mut settled, &a) else {
            settled.insert(a, x);
            continue;
        };
        let g = a.clone().gcd(&b);
        pending.push(Power { base: a / &g, exponent: x.clone() });
        pending.push(Power { base: b / &g, exponent: y.clone() });
        pending.push(Power { base: g, exponent: x + y });
    }

    settled.retain(|_, exponent| *exponent != 0);
    settled.into_iter().map(|(base, exponent)| Power { base, exponent }).collect()
}

/// Takes out the power with the least base that shares a factor with `n`, if there is one.
fn remove_one_not_coprime(settled: &mut BTreeMap<Integer, Rational>, n: &Integer) -> Option<Power> {
    let base = settled.keys().find(|base| n.clone().gcd(base) != 1)?.clone();
    let exponent = settled.remove(&base)?;
    Some(Power { base, exponent })
}
