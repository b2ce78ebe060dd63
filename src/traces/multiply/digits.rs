//! An integer as a polynomial at x = 2¹⁸⁰, with each coefficient given by its residues, and back.
//!
//! Let Q be the product of the primes q, and yᵢ ≡ c·(Q/qᵢ)⁻¹ modulo qᵢ. If c is far smaller than Q, then
//! c = Σ yᵢ·Q/qᵢ − kQ, where k is the whole number nearest to Σ yᵢ/qᵢ.

use pulp::Simd;
use rug::{Integer, integer::Order};

use super::residues::{LANES, PRIMES, Residues, Ring};

pub const COEFFICIENT_BITS: usize = 180;

/// Q is nearly 2³⁹², so a sum of this many products of two coefficients is at most about Q/4.
pub const MOST_PRODUCTS_IN_A_SUM: usize = 1 << 30;

/// A coefficient is made of digits that are below every q. A cofactor Q/qᵢ has one for each lane.
const DIGIT_BITS: usize = 45;
const DIGITS: usize = COEFFICIENT_BITS / DIGIT_BITS;
const BASE: i64 = 1 << DIGIT_BITS;

/// So many coefficients go through each step of [`Digits::write`] together, so that none waits for the last.
const BATCH: usize = 16;

const LIMB_BITS: usize = 64;

/// The constants of both conversions.
pub struct Digits {
    /// 2^(45j), reduced.
    digit_weights: [Residues; DIGITS],
    /// (Q/qᵢ)⁻¹ in lane i.
    cofactor_inverses: Residues,
    /// Entry i has the digits of Q/qᵢ, from −2⁴⁴ to 2⁴⁴, divided by 2⁴⁵.
    cofactor_digits: [Residues; LANES],
}

impl Digits {
    pub fn new() -> Self {
        let ring = Ring::plain();
        let mut digit_weights = [Residues::of(1); DIGITS];
        for j in 1..DIGITS {
            digit_weights[j] = ring.reduce(ring.mul(digit_weights[j - 1], Residues::of(BASE)));
        }
        let product: Integer = PRIMES.iter().map(|q| Integer::from(*q)).product();
        let mut cofactor_inverses = Residues::ZERO;
        let mut cofactor_digits = [Residues::ZERO; LANES];
        for (i, q) in PRIMES.into_iter().enumerate() {
            let cofactor = Integer::from(&product / q);
            let mut rest = cofactor.clone();
            for lane in &mut cofactor_digits[i].0 {
                let digit = rest.clone().keep_signed_bits(DIGIT_BITS as u32);
                *lane = digit.to_f64() / BASE as f64;
                rest = (rest - digit) >> DIGIT_BITS;
            }
            cofactor_inverses.0[i] = cofactor.invert(&q.into()).expect("the primes are distinct").to_f64();
        }
        Self { digit_weights, cofactor_inverses, cofactor_digits }
    }

    /// The factor that turns nc into y, for a power n of 2. It is reduced.
    pub fn scale(&self, n: usize) -> Residues {
        // n·(q − 1)/n ≡ −1
        let inverse_of_n = Residues(PRIMES.map(|q| -((q - 1) / n as i64) as f64));
        let ring = Ring::plain();
        ring.reduce(ring.mul(self.cofactor_inverses, inverse_of_n))
    }

    /// Fills `points` with `count` coefficients of x from number `first` on, reduced, and then zeros.
    #[inline(always)]
    pub fn read(&self, ring: Ring<impl Simd>, x: &Integer, first: usize, count: usize, points: &mut [Residues]) {
        let limbs = x.as_limbs();
        let sign = if x.is_negative() { -1 } else { 1 };
        let (coefficients, padding) = points.split_at_mut(count);
        for (coefficient, index) in coefficients.iter_mut().zip(first..) {
            let start = index * COEFFICIENT_BITS;
            let mut sum = Residues::of(sign * digit_at(limbs, start));
            for j in 1..DIGITS {
                let digit = sign * digit_at(limbs, start + j * DIGIT_BITS);
                sum = ring.add(sum, ring.mul(Residues::of(digit), self.digit_weights[j]));
            }
            *coefficient = ring.reduce(sum);
        }
        padding.fill(Residues::ZERO);
    }

    /// Σ cₜ·2^(180t), from the y of each cₜ, which is at most 2q in size.
    #[inline(always)]
    pub fn write(&self, ring: Ring<impl Simd>, coefficients: &mut [Residues]) -> Integer {
        let mut number = Writer::new(DIGITS * coefficients.len() + LANES + 1);
        // A coefficient has nine places, and the next begins four places on. These are the sums at each place.
        let mut places = [0; LANES + 1];
        for batch in coefficients.chunks_mut(BATCH) {
            for y in batch.iter_mut() {
                *y = ring.reduce(*y);
            }
            for y in batch.iter_mut() {
                subtract_multiple_of_product(&mut y.0);
            }
            let mut high = [[0; LANES]; BATCH];
            let mut low = [[0; LANES]; BATCH];
            for (t, y) in batch.iter().enumerate() {
                let sum = ring.weighted_sum(&y.0, &self.cofactor_digits);
                high[t] = sum.whole.to_integers(1.0);
                low[t] = sum.fraction.to_integers(BASE as f64);
            }
            for t in 0..batch.len() {
                for d in 0..LANES {
                    places[d] += low[t][d];
                    places[d + 1] += high[t][d];
                }
                for place in &places[..DIGITS] {
                    number.push(*place);
                }
                places = std::array::from_fn(|d| places.get(DIGITS + d).copied().unwrap_or(0));
            }
        }
        for place in places {
            number.push(place);
        }
        number.finish()
    }
}

/// Takes kq₀ from y₀, which takes kQ from Σ yᵢ·Q/qᵢ. The yᵢ are reduced.
#[inline(always)]
fn subtract_multiple_of_product(y: &mut [f64; LANES]) {
    // The qᵢ agree to 18 bits, so Σ yᵢ/q₀ has the same nearest whole number as Σ yᵢ/qᵢ.
    let q = PRIMES[0] as f64;
    let sum: f64 = y.iter().sum();
    y[0] -= (sum * (1.0 / q)).round_ties_even() * q;
}

/// The digit that begins at this bit.
#[inline(always)]
fn digit_at(limbs: &[u64], start: usize) -> i64 {
    let low = limbs.get(start / LIMB_BITS).copied().unwrap_or(0);
    let high = limbs.get(start / LIMB_BITS + 1).copied().unwrap_or(0);
    let both = u128::from(high) << LIMB_BITS | u128::from(low);
    (both >> (start % LIMB_BITS)) as i64 & (BASE - 1)
}

/// Builds Σ sⱼ·2^(45j) from terms sⱼ of either sign, the lowest first.
struct Writer {
    limbs: Vec<u64>,
    written_bits: usize,
    /// The limb that is not yet full.
    last_limb: u64,
    carry: i64,
}

impl Writer {
    #[inline(always)]
    fn new(terms: usize) -> Self {
        Self { limbs: vec![0; terms * DIGIT_BITS / LIMB_BITS + 1], written_bits: 0, last_limb: 0, carry: 0 }
    }

    #[inline(always)]
    fn push(&mut self, term: i64) {
        let sum = self.carry + term;
        let digit = (sum & (BASE - 1)) as u64;
        self.carry = sum >> DIGIT_BITS;

        let offset = self.written_bits % LIMB_BITS;
        self.last_limb |= digit << offset;
        if offset + DIGIT_BITS >= LIMB_BITS {
            self.limbs[self.written_bits / LIMB_BITS] = self.last_limb;
            self.last_limb = digit >> (LIMB_BITS - offset);
        }
        self.written_bits += DIGIT_BITS;
    }

    #[inline(always)]
    fn finish(mut self) -> Integer {
        // The last terms are 0, so the carry is 0 or −1. In the second case the digits are a complement.
        self.limbs[self.written_bits / LIMB_BITS] = self.last_limb;
        let mut number = Integer::from_digits(&self.limbs, Order::Lsf);
        number.keep_signed_bits_mut(self.written_bits as u32);
        number
    }
}
