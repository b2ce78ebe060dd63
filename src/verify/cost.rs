//! Estimates of what doubling costs, in nanoseconds. They choose precisions and refuse work, and prove nothing.

use rug::Integer;

use super::{budget::product_cost, local_field::Size};
use crate::{
    arith::{Magnitude, Precision},
    curve::Cover,
};

/// The crude bound for the tail is about 2 to this power, in low genus.
const TAIL_BITS: f64 = 10.0;
/// The fewest bits that the rounds should gain.
const LEAST_GAIN: f64 = 8.0;
/// The tail bound is crude, so a run takes about this many rounds more than its tolerance implies.
const EXTRA_ROUNDS: usize = 4;
/// A round in which the multiple has degree n takes about (n + this)³/3 products.
const DEGREE_OFFSET: usize = 5;
/// What a product costs beyond its arithmetic, in allocation and normalising.
const PRODUCT_OVERHEAD: f64 = 100.0;
/// On most curves a leg at a finite place loses less than so many bits and so many powers of p, times g + 1.
const FINITE_GUARD_BITS: Precision = 96;
const GUARD_DIGITS: Precision = 16;
/// At an infinite place it loses less than (this + 2g)·(g + 1) bits, and twice those of the coefficients.
const INFINITE_GUARD_BITS: Precision = 100;

/// The rounds that a tolerance takes.
pub struct Rounds {
    pub expected: usize,
    /// The bits that each round gains.
    pub bits_in_each: f64,
}

impl Rounds {
    pub fn new(multiplier: usize, tolerance: &Magnitude) -> Self {
        let bits = (TAIL_BITS - tolerance.log2()).max(LEAST_GAIN);
        let bits_in_each = 2.0 * (multiplier as f64).log2();
        Self { expected: (bits / bits_in_each) as usize, bits_in_each }
    }
}

/// One round, in which the multiple has this degree.
pub fn round_cost(degree: usize, size: Size) -> f64 {
    let products = (degree + DEGREE_OFFSET).pow(3) / 3 * size.coordinates.pow(2);
    products as f64 * (PRODUCT_OVERHEAD + product_cost(size.bits as f64))
}

/// The size of one run of doubling.
pub struct Run {
    pub multiplier: usize,
    /// The precision that the result itself takes. At a finite place it takes none.
    pub result_bits: Precision,
    /// The precision that the first attempt adds to that, to lose on the way.
    pub first_guard_bits: Precision,
    rounds: usize,
    form_degree: usize,
    /// Of a number in the completion.
    coordinates: usize,
}

impl Run {
    /// At a prime above p.
    pub fn finite(cover: &Cover, p: &Integer, tolerance: &Magnitude) -> Self {
        // Above 2, doubling would converge to the origin.
        let multiplier = if *p == 2 { 3 } else { 2 };
        let g = cover.genus as Precision;
        let first_guard_bits = (FINITE_GUARD_BITS + GUARD_DIGITS * Precision::from(p.significant_bits())) * (g + 1);
        Self { first_guard_bits, ..Self::new(cover, multiplier, cover.field.degree(), tolerance) }
    }

    /// At an infinite place of this local degree.
    pub fn infinite(cover: &Cover, local_degree: usize, tolerance: &Magnitude) -> Self {
        let g = cover.genus as Precision;
        let for_the_genus = (INFINITE_GUARD_BITS + 2 * g) * (g + 1);
        let first_guard_bits = for_the_genus + 2 * Precision::from(cover.branch.bits());
        let result_bits = (-tolerance.log2()).max(0.0) as Precision;
        Self { first_guard_bits, result_bits, ..Self::new(cover, 2, local_degree, tolerance) }
    }

    fn new(cover: &Cover, multiplier: usize, coordinates: usize, tolerance: &Magnitude) -> Self {
        let rounds = Rounds::new(multiplier, tolerance).expected + EXTRA_ROUNDS;
        Self { multiplier, result_bits: 0, first_guard_bits: 0, rounds, form_degree: cover.form_degree(), coordinates }
    }

    fn size(&self, guard_bits: Precision) -> Size {
        Size { bits: self.result_bits + guard_bits, coordinates: self.coordinates }
    }

    /// What comes before the rounds, and the first of them, which can be large, for a divisor of this degree.
    pub fn cost_of_starting(&self, degree: usize, guard_bits: Precision) -> f64 {
        round_cost(self.multiplier * degree, self.size(guard_bits))
    }

    /// All the rounds.
    pub fn cost(&self, guard_bits: Precision) -> f64 {
        self.rounds as f64 * round_cost(self.form_degree, self.size(guard_bits))
    }
}
