//! Convolving a sequence of rows with a sequence of numbers, modulo a prime p < 2³¹.
//!
//! The convolution over Z is found modulo three primes P by Fourier transforms in F_P, and the Chinese remainder
//! theorem gives it modulo p. All entries of a row meet the same factors, so the processor handles many in one
//! instruction. That is several times quicker than one of FLINT's products for each entry.

use super::{field::Field, ring::Ring, word_field::WordField};
use crate::{Result, monitor::Monitor};

struct FourierPrime {
    modulus: u32,
    primitive_root: u64,
}

/// Each is below 2³¹, and is 1 modulo `MAX_LENGTH`. Their product exceeds 2⁹², and so any sum of products.
const FOURIER_PRIMES: [FourierPrime; 3] = [
    FourierPrime { modulus: (27 << 26) + 1, primitive_root: 13 },
    FourierPrime { modulus: (15 << 27) + 1, primitive_root: 31 },
    FourierPrime { modulus: (63 << 25) + 1, primitive_root: 5 },
];
const MAX_LENGTH: usize = 1 << 25;

/// Multiplication by a fixed c modulo a number below 2³¹, by Shoup's method.
#[derive(Clone, Copy)]
pub struct Multiplier {
    c: u32,
    modulus: u32,
    /// ⌊2³²·c/modulus⌋.
    ratio: u32,
}

impl Multiplier {
    pub fn new(c: u64, modulus: u32) -> Self {
        let c = c % u64::from(modulus);
        Self { c: c as u32, modulus, ratio: ((c << 32) / u64::from(modulus)) as u32 }
    }

    /// c·x, reduced, for any x. The estimated quotient is at most 1 too small.
    #[inline(always)]
    fn times(self, x: u32) -> u32 {
        let quotient = ((u64::from(x) * u64::from(self.ratio)) >> 32) as u32;
        let rest = x.wrapping_mul(self.c).wrapping_sub(quotient.wrapping_mul(self.modulus));
        lower(rest, self.modulus)
    }

    #[inline(always)]
    pub fn scale<const N: usize>(self, row: &mut [u32; N]) {
        for x in row {
            *x = self.times(*x);
        }
    }
}

/// Reduces a number below twice the modulus. If it is reduced already, the subtraction wraps to a larger one.
#[inline(always)]
fn lower(x: u32, modulus: u32) -> u32 {
    x.min(x.wrapping_sub(modulus))
}

/// With d + 1 rows, the sums Σᵢ rows[i]·numbers[k − i] modulo p, for d ≤ k < the count of numbers.
pub fn middle_product<const N: usize>(
    rows: &[[u32; N]],
    numbers: &[u32],
    p: u32,
    monitor: &Monitor,
) -> Result<Vec<[u32; N]>> {
    // In a cyclic convolution of this length, the terms that wrap round land below d.
    let length = numbers.len().next_power_of_two();
    assert!(!rows.is_empty() && rows.len() <= numbers.len() && length <= MAX_LENGTH);
    let mut residues = Vec::new();
    for prime in &FOURIER_PRIMES {
        monitor.proceed()?;
        residues.push(cyclic_convolution(rows, numbers, length, prime));
    }

    let garner = Garner::new(p);
    let mut sums = vec![[0; N]; numbers.len() + 1 - rows.len()];
    for (sum, k) in sums.iter_mut().zip(rows.len() - 1..) {
        let [first, second, third] = [&residues[0][k], &residues[1][k], &residues[2][k]];
        for i in 0..N {
            sum[i] = garner.combine(first[i], second[i], third[i]);
        }
    }
    Ok(sums)
}

fn cyclic_convolution<const N: usize>(
    rows: &[[u32; N]],
    numbers: &[u32],
    length: usize,
    prime: &FourierPrime,
) -> Vec<[u32; N]> {
    let modulus = prime.modulus;
    let k = WordField { p: modulus.into() };
    let root = k.power(&prime.primitive_root, u128::from(modulus - 1) / length as u128);
    let powers = first_powers(root, length / 2, modulus);
    let inverse_powers = first_powers(k.ratio(&1, &root), length / 2, modulus);

    let mut spectrum = vec![[0; N]; length];
    for (reduced, row) in spectrum.iter_mut().zip(rows) {
        *reduced = row.map(|x| x % modulus);
    }
    transform(&mut spectrum, &powers, 1);

    // The numbers are divided by the length, by which the two transforms multiply.
    let over_length = Multiplier::new(k.ratio(&1, &(length as u64)), modulus);
    let mut factors = vec![[0]; length];
    for (factor, number) in factors.iter_mut().zip(numbers) {
        *factor = [over_length.times(*number)];
    }
    transform(&mut factors, &powers, 1);

    for (row, [factor]) in spectrum.iter_mut().zip(factors) {
        Multiplier::new(factor.into(), modulus).scale(row);
    }
    transform_back(&mut spectrum, &inverse_powers, 1);
    spectrum
}

fn first_powers(root: u64, count: usize, modulus: u32) -> Vec<Multiplier> {
    let k = WordField { p: modulus.into() };
    let mut powers = Vec::with_capacity(count);
    let mut power = 1;
    for _ in 0..count {
        powers.push(Multiplier::new(power, modulus));
        power = k.mul(&power, &root);
    }
    powers
}

/// The Fourier transform for the root of unity ω = `powers[stride]`, with its values in bit-reversed order.
fn transform<const N: usize>(rows: &mut [[u32; N]], powers: &[Multiplier], stride: usize) {
    if rows.len() == 1 {
        return;
    }
    let (low, high) = rows.split_at_mut(rows.len() / 2);
    for (j, (a, b)) in low.iter_mut().zip(high.iter_mut()).enumerate() {
        // (a, b) → (a + b, ωʲ·(a − b))
        let power = powers[j * stride];
        let modulus = power.modulus;
        for i in 0..N {
            let difference = a[i] + modulus - b[i];
            a[i] = lower(a[i] + b[i], modulus);
            b[i] = power.times(difference);
        }
    }
    transform(low, powers, 2 * stride);
    transform(high, powers, 2 * stride);
}

/// Undoes the steps of [`transform`] in reverse order, each but for a factor 2.
fn transform_back<const N: usize>(rows: &mut [[u32; N]], inverse_powers: &[Multiplier], stride: usize) {
    if rows.len() == 1 {
        return;
    }
    let (low, high) = rows.split_at_mut(rows.len() / 2);
    transform_back(low, inverse_powers, 2 * stride);
    transform_back(high, inverse_powers, 2 * stride);
    for (j, (a, b)) in low.iter_mut().zip(high.iter_mut()).enumerate() {
        // (a, b) → (a + ω⁻ʲ·b, a − ω⁻ʲ·b)
        let power = inverse_powers[j * stride];
        let modulus = power.modulus;
        for i in 0..N {
            let term = power.times(b[i]);
            b[i] = lower(a[i] + modulus - term, modulus);
            a[i] = lower(a[i] + term, modulus);
        }
    }
}

/// Garner's form of the Chinese remainder theorem: x = r₁ + P₁·(t₂ + P₂·t₃), where P₁ < P₂ < P₃.
struct Garner {
    over_p1_mod_p2: Multiplier,
    over_p1_mod_p3: Multiplier,
    over_p2_mod_p3: Multiplier,
    /// 1, P₁ and P₁P₂, modulo p.
    places: [Multiplier; 3],
}

impl Garner {
    fn new(p: u32) -> Self {
        let [p1, p2, p3] = FOURIER_PRIMES.map(|prime| prime.modulus);
        let over =
            |a: u32, modulus: u32| Multiplier::new(WordField { p: modulus.into() }.ratio(&1, &a.into()), modulus);
        let places = [1, u64::from(p1), u64::from(p1) * u64::from(p2)];
        Self {
            over_p1_mod_p2: over(p1, p2),
            over_p1_mod_p3: over(p1, p3),
            over_p2_mod_p3: over(p2, p3),
            places: places.map(|place| Multiplier::new(place, p)),
        }
    }

    /// x modulo p, from its three residues.
    #[inline(always)]
    fn combine(&self, r1: u32, r2: u32, r3: u32) -> u32 {
        let p2 = self.over_p1_mod_p2.modulus;
        let p3 = self.over_p1_mod_p3.modulus;
        let p = self.places[0].modulus;
        // t₂ = (r₂ − r₁)/P₁ modulo P₂, and t₃ = ((r₃ − r₁)/P₁ − t₂)/P₂ modulo P₃.
        let t2 = self.over_p1_mod_p2.times(r2 + p2 - r1);
        let quotient = self.over_p1_mod_p3.times(r3 + p3 - r1);
        let t3 = self.over_p2_mod_p3.times(quotient + p3 - t2);
        let low_part = lower(self.places[0].times(r1) + self.places[1].times(t2), p);
        lower(low_part + self.places[2].times(t3), p)
    }
}
