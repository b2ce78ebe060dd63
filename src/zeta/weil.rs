//! The L-polynomials 1 + c₁T + c₂T² + … that Weil's bounds and given congruences allow, as pairs of orders.
//!
//! The Jacobian has N = L(1) points, and its twist has N′ = L(−1).

use rug::Integer;

use super::{
    candidates::{Candidates, Orders},
    search::Row,
};

/// The integers that are congruent to `value`.
#[derive(Clone, Copy, Debug)]
pub struct Residue {
    pub value: i128,
    pub modulus: i128,
}

impl Residue {
    pub const ANY: Self = Self { value: 0, modulus: 1 };

    /// With this modulus, no other member is within Weil's bounds.
    pub fn exactly(value: i64) -> Self {
        Self { value: value.into(), modulus: 1 << 64 }
    }

    /// The least member that is at least `bound`.
    fn least_from(self, bound: i128) -> i128 {
        bound + (self.value - bound).rem_euclid(self.modulus)
    }

    /// The j for which `start` + j·modulus lies from `low` to `high`.
    fn row(self, start: i128, low: i128, high: i128) -> Row {
        let first = -(start - low).div_euclid(self.modulus);
        let last = (high - start).div_euclid(self.modulus);
        Row { first: first as i64, last: last as i64 }
    }
}

/// What is known of the coefficients. In genus 1, c₂ = q is not looked at.
#[derive(Clone, Copy, Debug)]
pub struct Congruences {
    pub c1: Residue,
    pub c2: Residue,
}

fn orders(curve: i128, twist: i128) -> Orders {
    Orders { curve: curve.into(), twist: twist.into() }
}

pub fn candidates(genus: usize, q: u128, known: Congruences) -> Candidates {
    if genus == 1 { in_genus_one(q as i128, known.c1) } else { in_genus_two(q as i128, known) }
}

/// L(±1) = q + 1 ± c₁, with |c₁| ≤ 2√q. There is one row.
fn in_genus_one(q: i128, c1: Residue) -> Candidates {
    let bound = (4 * q).isqrt();
    let start = c1.least_from(-bound);
    Candidates {
        origin: orders(q + 1 + start, q + 1 - start),
        across: orders(0, 0),
        along: orders(c1.modulus, -c1.modulus),
        rows: vec![c1.row(start, -bound, bound)],
    }
}

/// L(±1) = q² + 1 ± (q + 1)·c₁ + c₂, with |c₁| ≤ 4√q and 2|c₁|√q − 2q ≤ c₂ ≤ c₁²/4 + 2q. Each c₁ has a row.
fn in_genus_two(q: i128, known: Congruences) -> Candidates {
    let bound = (16 * q).isqrt();
    let first_c1 = known.c1.least_from(-bound);
    let start = known.c2.least_from(0);

    let mut rows = Vec::new();
    let mut c1 = first_c1;
    while c1 <= bound {
        let low = square_root_rounded_up(4 * c1 * c1 * q) - 2 * q;
        let high = c1 * c1 / 4 + 2 * q;
        rows.push(known.c2.row(start, low, high));
        c1 += known.c1.modulus;
    }

    let even_part = q * q + 1 + start;
    let odd_part = (q + 1) * first_c1;
    let odd_step = (q + 1) * known.c1.modulus;
    Candidates {
        origin: orders(even_part + odd_part, even_part - odd_part),
        across: orders(odd_step, -odd_step),
        along: orders(known.c2.modulus, known.c2.modulus),
        rows,
    }
}

fn square_root_rounded_up(n: i128) -> i128 {
    let root = n.isqrt();
    if root * root == n { root } else { root + 1 }
}

/// 1, c₁, …, c_g, from N and N′.
pub fn coefficients(genus: usize, q: u128, orders: &Orders) -> Vec<Integer> {
    let odd_part = Integer::from(&orders.curve - &orders.twist) / 2;
    if genus == 1 {
        return vec![1.into(), odd_part];
    }
    let even_part = Integer::from(&orders.curve + &orders.twist) / 2;
    vec![1.into(), odd_part / (q + 1), even_part - (q * q + 1)]
}
