//! About how many nanoseconds each method takes, and the p-adic precisions that make that least.
//!
//! These estimates only choose parameters. The constants, also those in the formulas for a product and an inverse,
//! are fitted to measurements on one core.

use super::expansion::working_precision;
use crate::rings::{FieldSize, GaloisRing};

/// Over a smaller field, the points of the curve may not generate its Jacobian, and counting them is quick.
const LEAST_FIELD: u128 = 50;
/// In genus 2 the field is smaller than this, so that products modulo p and the orders of groups fit a word.
const GENUS_TWO_FIELD_BOUND: u128 = 1 << 31;
/// The additions outside the searches, for each bit of the group's order: multiples, orders and further elements.
const ADDITIONS_PER_BIT: f64 = 6.0;
/// The Hasse–Witt matrix over F_p takes this many nanoseconds times √p.
const HASSE_WITT: f64 = 5000.0;
/// The products in Z_q, for each bit of q, that it takes to lift Frobenius and to find Π.
const PRODUCTS_PER_BIT: f64 = 30.0;

fn is_covered(genus: usize, size: FieldSize) -> bool {
    let q = size.q();
    q >= LEAST_FIELD && (genus == 1 || genus == 2 && q < GENUS_TWO_FIELD_BOUND)
}

/// The cost of [`first_half`](super::method::first_half). `None` if it does not cover this genus and field.
pub fn cost(genus: usize, size: FieldSize) -> Option<f64> {
    if !is_covered(genus, size) {
        return None;
    }
    if genus == 1 {
        return Some(if_ordinary(1, size, precision_if_ordinary(1, size)));
    }
    let q = size.q() as f64;
    if size.n == 1 {
        return Some(HASSE_WITT * q.sqrt() + elimination(2, size, 0.0));
    }
    // For E × E, showing that two elements of order about q are independent takes √(2q) additions.
    let ordinary = if_ordinary(2, size, precision_if_ordinary(2, size)) + (2.0 * q).sqrt() * addition(2, size);
    Some(ordinary.max(in_rank_one(size, precision_in_rank_one(size))))
}

/// The cost of [`first_half_given_c1`](super::method::first_half_given_c1), where 4q values of c₂ are left.
pub fn cost_given_c1(genus: usize, size: FieldSize) -> Option<f64> {
    if genus != 2 || size.n != 1 || !is_covered(genus, size) {
        return None;
    }
    Some(elimination(2, size, search(4.0 * size.q() as f64, 1.0)))
}

/// The s ≤ n for congruences modulo pˢ. It is 0 if they do not pay, which is possible only in genus 1.
pub fn precision_if_ordinary(genus: usize, size: FieldSize) -> u32 {
    let least = if genus == 1 { 0 } else { 1 };
    if size.n == 1 {
        return least;
    }
    let others = (least + 1..=size.n).take_while(|s| fits_the_ring(size, *s));
    cheapest(least, others, |s| if_ordinary(genus, size, s))
}

/// The t ≤ n/2 for c₁ modulo pᵗ, in genus 2 and p-rank 1.
pub fn precision_in_rank_one(size: FieldSize) -> u32 {
    let others = (2..=size.n / 2).take_while(|t| fits_the_ring(size, 2 * t + 1));
    cheapest(1, others, |t| in_rank_one(size, t))
}

fn fits_the_ring(size: FieldSize, s: u32) -> bool {
    size.p.checked_pow(working_precision(s)).is_some_and(|modulus| modulus.ilog2() < GaloisRing::MAX_BITS)
}

fn cheapest(first: u32, others: impl Iterator<Item = u32>, cost: impl Fn(u32) -> f64) -> u32 {
    let mut best = first;
    for other in others {
        if cost(other) < cost(best) {
            best = other;
        }
    }
    best
}

/// Weil's bounds leave 4√q polynomials in genus 1, and (32/3)·q^(3/2) in 8√q rows in genus 2.
fn if_ordinary(genus: usize, size: FieldSize, s: u32) -> f64 {
    let root_q = (size.q() as f64).sqrt();
    let modulus = (size.p as f64).powi(s as i32);
    let additions = if genus == 1 {
        search(4.0 * root_q / modulus, 1.0)
    } else {
        search(32.0 / 3.0 * root_q.powi(3) / modulus.powi(2), 8.0 * root_q / modulus)
    };
    unit_roots(genus, size, s) + elimination(genus, size, additions)
}

/// Here c₂ is a multiple of √q.
fn in_rank_one(size: FieldSize, t: u32) -> f64 {
    let q = size.q() as f64;
    let modulus = (size.p as f64).powi(t as i32);
    let s = if t == 1 { 1 } else { 2 * t + 1 };
    let additions = search(32.0 / 3.0 * q / modulus, 8.0 * q.sqrt() / modulus);
    unit_roots(2, size, s) + elimination(2, size, additions)
}

/// The additions in a search.
fn search(candidates: f64, rows: f64) -> f64 {
    (2.0 * candidates).sqrt() + 2.0 * rows
}

fn elimination(genus: usize, size: FieldSize, searching: f64) -> f64 {
    let bits = genus as f64 * (size.q() as f64).log2();
    (searching + ADDITIONS_PER_BIT * bits) * addition(genus, size)
}

/// The series has g·pˢ terms, and each is a sum of 2g + 2 products.
fn unit_roots(genus: usize, size: FieldSize, s: u32) -> f64 {
    if s == 0 {
        return 0.0;
    }
    let g = genus as f64;
    let in_series = g * (size.p as f64).powi(s as i32) * (2.0 * g + 2.0);
    let products = in_series + PRODUCTS_PER_BIT * (size.q() as f64).log2();
    products * ring_product(size)
}

fn ring_product(size: FieldSize) -> f64 {
    let n = f64::from(size.n);
    30.0 + 4.0 * n + 0.6 * n * n
}

/// One addition in the group, with its look-up in a table.
fn addition(genus: usize, size: FieldSize) -> f64 {
    const LOOK_UP: f64 = 60.0;
    // The products in one sum and one negative.
    let products = if genus == 1 { 5.0 } else { 40.0 };
    LOOK_UP + products * field_product(size) + field_inverse(size)
}

fn field_product(size: FieldSize) -> f64 {
    let n = f64::from(size.n);
    match (size.p, size.n) {
        (_, 1) => 5.0,
        (2, _) => 1.2 * n,
        (_, 2) => 20.0,
        _ => 20.0 + 9.0 * n,
    }
}

fn field_inverse(size: FieldSize) -> f64 {
    let n = f64::from(size.n);
    match (size.p, size.n) {
        (2, _) => 5.0 * n,
        (_, 1 | 2) => 3.0 * (size.p as f64).log2(),
        _ => 200.0 * n,
    }
}
