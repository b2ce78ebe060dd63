//! Solving y² + b·y = c in a finite field, of any characteristic.

use super::field::Field;
use crate::arith::Stream;

pub enum Roots<F: Field> {
    /// There are two in the field, and this is one of them.
    Two(F::Element),
    /// b² + 4c = 0.
    Double,
    /// They lie in the quadratic extension.
    Conjugate,
}

pub fn quadratic_roots<F: Field>(k: &F, b: &F::Element, c: &F::Element, stream: &mut Stream) -> Roots<F> {
    let discriminant = k.add(&k.square(b), &k.four_times(c));
    if k.is_zero(&discriminant) {
        return Roots::Double;
    }
    if k.size().p == 2 {
        // y = b·z, where z² + z = c/b².
        return match artin_schreier_root(k, &k.ratio(c, &discriminant), stream) {
            Some(z) => Roots::Two(k.mul(b, &z)),
            None => Roots::Conjugate,
        };
    }
    if is_non_square(k, &discriminant) {
        return Roots::Conjugate;
    }
    let root = square_root(k, &discriminant, stream);
    Roots::Two(k.ratio(&k.sub(&root, b), &k.twice(&k.one())))
}

/// Euler's criterion, for an odd q.
fn is_non_square<F: Field>(k: &F, a: &F::Element) -> bool {
    k.power(a, (k.size().q() - 1) / 2) == k.neg(&k.one())
}

/// Cipolla's root of a non-zero square a, for an odd q. If d = t² − a is not a square, t + √d has the
/// norm a, so its power (q + 1)/2 is a root.
fn square_root<F: Field>(k: &F, a: &F::Element, stream: &mut Stream) -> F::Element {
    let mut t = k.random(stream);
    while !is_non_square(k, &k.sub(&k.square(&t), a)) {
        t = k.random(stream);
    }
    let d = k.sub(&k.square(&t), a);

    // The power so far is x + y√d.
    let mut x = t;
    let mut y = k.one();
    let exponent = k.size().q().div_ceil(2);
    for bit in (0..exponent.ilog2()).rev() {
        let old_x = x;
        x = k.add_product(&k.square(&x), &d, &k.square(&y));
        y = k.twice(&k.mul(&old_x, &y));
        if (exponent >> bit) & 1 == 1 {
            let old_x = x;
            x = k.add_product(&k.mul(&x, &t), &d, &y);
            y = k.add_product(&old_x, &y, &t);
        }
    }
    x
}

/// A root of z² + z = c in characteristic 2, which exists exactly if c has trace 0. Then for any θ,
/// z = Σ c^(2ʲ)·θ^(2ⁱ) over 0 ≤ i < j < n satisfies z² + z = c·Tr θ.
fn artin_schreier_root<F: Field>(k: &F, c: &F::Element, stream: &mut Stream) -> Option<F::Element> {
    loop {
        let theta = k.random(stream);
        let mut z = F::Element::default();
        let mut trace = *c;
        for _ in 1..k.size().n {
            let trace_squared = k.square(&trace);
            z = k.add_product(&k.square(&z), &trace_squared, &theta);
            trace = k.add(&trace_squared, c);
        }
        if !k.is_zero(&trace) {
            return None;
        }
        if k.add(&k.square(&z), &z) == *c {
            return Some(z);
        }
    }
}
