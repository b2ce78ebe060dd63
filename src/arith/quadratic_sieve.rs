//! Splitting a composite n by the self-initialising quadratic sieve, in memory.
//!
//! For b² ≡ kn modulo a, the numbers (ax + b)² − kn are a times something small, and often a product
//! of small primes. A product of them that is a square gives X² ≡ Y² modulo n, and half the time
//! gcd(X − Y, n) is a proper divisor. Only that gcd leaves this file, so nothing here is trusted.
//!
//! FLINT's sieve keeps its relations in a file in a fixed folder, and aborts the process if it cannot.

use std::collections::{HashMap, HashSet};

use rug::{Integer, ops::RemRounding};

use super::{
    primes::primes_up_to,
    stream::Stream,
    word::{inverse_mod, sqrt_mod},
};
use crate::{
    error::Result,
    monitor::{Monitor, Stage},
};

/// The sieve runs over −HALF_WIDTH ≤ x < HALF_WIDTH, which fits the fastest cache.
const HALF_WIDTH: u32 = 1 << 14;
/// Smaller primes take the longest to sieve and add the least.
const LEAST_SIEVED_PRIME: u32 = 30;
/// About how many bits those primes and the powers of all primes add to a smooth value.
const UNSIEVED_BITS: f64 = 8.0;
/// A value may have one prime outside the factor base, up to this multiple of the largest inside.
const LARGE_PRIME_FACTOR: u64 = 64;
/// Each relation beyond the size of the factor base halves the chance of failure.
const SPARE_RELATIONS: usize = 40;
/// Far more leading coefficients than any n of the sizes in use needs.
const MAX_FAMILIES: usize = 100_000;
/// The odd squarefree multipliers k that are worth trying.
const MULTIPLIERS: [u32; 19] = [1, 3, 5, 7, 11, 13, 15, 17, 19, 21, 23, 29, 31, 33, 35, 37, 39, 41, 43];
/// Larger primes hardly change which multiplier is best.
const SCORED_PRIME_BOUND: u64 = 300;
/// The best size of the factor base is about BASE_SIZE_FACTOR · 2^(bits of n / BITS_TO_DOUBLE_BASE).
const BASE_SIZE_FACTOR: f64 = 18.0;
const BITS_TO_DOUBLE_BASE: f64 = 25.0;
/// With fewer factors, there would be too few different leading coefficients a.
const LEAST_FACTORS_OF_A: f64 = 3.0;
/// The sieve is scanned in blocks, since the processor finds the largest byte of one at once.
const BLOCK_LENGTH: usize = 64;

/// A prime of the factor base, with a square root of kn modulo it.
struct BasePrime {
    p: u32,
    root: u32,
    log2: u8,
}

/// x² ≡ ± cofactor² · Π primes, modulo n.
#[derive(Clone)]
struct Relation {
    x: Integer,
    is_negative: bool,
    cofactor: Integer,
    /// Positions in the factor base, with repetition.
    primes: Vec<usize>,
}

/// A product of relations, as two sets of bits.
#[derive(Clone)]
struct Product {
    /// The relations that are multiplied.
    chosen: Integer,
    /// The sign, and then the parity of the exponent of each prime of the base.
    parities: Integer,
}

struct Sieve {
    kn: Integer,
    base: Vec<BasePrime>,
    relations: Vec<Relation>,
    /// Relations that still have one large prime, by that prime.
    partial: HashMap<u64, Relation>,
}

/// A proper divisor of `n`, which has at least 64 bits, no small factor, and two different primes.
pub fn divisor(n: &Integer, monitor: &Monitor) -> Result<Option<Integer>> {
    let mut sieve = Sieve::new(n);
    let wanted = sieve.base.len() + SPARE_RELATIONS;
    let meter = monitor.begin(Stage::Factoring, wanted as u64);
    let mut stream = Stream::default();
    let mut used = HashSet::new();
    for _ in 0..MAX_FAMILIES {
        let factors = sieve.choose_leading_factors(&mut stream);
        if !used.insert(factors.clone()) {
            continue;
        }
        let before = sieve.relations.len();
        sieve.run_family(&factors);
        meter.advance((sieve.relations.len() - before) as u64)?;
        if sieve.relations.len() >= wanted {
            break;
        }
    }
    Ok(sieve.square_products().iter().find_map(|chosen| sieve.split(n, chosen)))
}

/// The k for which small primes divide the values most often: Knuth and Schroeppel's choice.
fn multiplier(n: &Integer) -> u32 {
    let best = MULTIPLIERS.into_iter().max_by(|a, b| score(n, *a).total_cmp(&score(n, *b)));
    best.unwrap_or(1)
}

/// The bits of a value that small primes are expected to make up, less the bits that k adds to it.
fn score(n: &Integer, k: u32) -> f64 {
    let kn = Integer::from(n * k);
    let log2_at_two = match kn.mod_u(8) {
        1 => 2.0,
        5 => 1.0,
        _ => 0.5,
    };
    let mut expected_log2 = log2_at_two - f64::from(k).log2() / 2.0;
    for p in primes_up_to(SCORED_PRIME_BOUND).skip(1) {
        let roots = 1 + kn.jacobi(&p.into());
        expected_log2 += f64::from(roots) * (p as f64).log2() / p as f64;
    }
    expected_log2
}

/// A pseudo-random number from −1 to 1.
fn jitter(stream: &mut Stream) -> f64 {
    f64::from(stream.next_word() % 1000) / 500.0 - 1.0
}

impl Sieve {
    fn new(n: &Integer) -> Self {
        let kn = Integer::from(n * multiplier(n));
        let size = (BASE_SIZE_FACTOR * (f64::from(n.significant_bits()) / BITS_TO_DOUBLE_BASE).exp2()) as usize;
        let mut base = Vec::new();
        for p in primes_up_to(u32::MAX.into()) {
            if let Some(root) = sqrt_mod(kn.mod_u(p as u32).into(), p) {
                base.push(BasePrime { p: p as u32, root: root as u32, log2: (p as f64).log2().round() as u8 });
            }
            if base.len() == size {
                break;
            }
        }
        Self { kn, base, relations: Vec::new(), partial: HashMap::new() }
    }

    /// Primes of the base whose product a is about √(2kn)/HALF_WIDTH, which makes the values least.
    fn choose_leading_factors(&self, stream: &mut Stream) -> Vec<usize> {
        let log2_of = |i: usize| f64::from(self.base[i].p).log2();
        let mut missing = ((2.0 * self.kn.to_f64()).sqrt() / f64::from(HALF_WIDTH)).log2();
        let count = (missing / log2_of(self.base.len() / 3)).ceil().max(LEAST_FACTORS_OF_A) as usize;
        let mut factors: Vec<usize> = Vec::new();
        for remaining in (1..=count).rev() {
            // The last factor makes up for the random choice of the others.
            let offset = if remaining == 1 { 0.0 } else { jitter(stream) };
            let wish = missing / remaining as f64 + offset;
            let free = (1..self.base.len()).filter(|i| self.base[*i].root != 0 && !factors.contains(i));
            let nearest = free.min_by(|i, j| (log2_of(*i) - wish).abs().total_cmp(&(log2_of(*j) - wish).abs()));
            let nearest = nearest.expect("the factor base has more primes than a has factors");
            missing -= log2_of(nearest);
            factors.push(nearest);
        }
        factors.sort_unstable();
        factors
    }

    /// Sieves with each b = ±B₁ ± … ± Bₛ₋₁ + Bₛ, where Bⱼ is √(kn) modulo the j-th factor of a and 0
    /// modulo the others. Changing one sign at a time moves the roots by a known step.
    fn run_family(&mut self, factors: &[usize]) {
        let a: Integer = factors.iter().map(|i| Integer::from(self.base[*i].p)).product();
        let mut parts = Vec::new();
        for prime in factors.iter().map(|i| &self.base[*i]) {
            let others = Integer::from(&a / prime.p);
            let inverse = inverse_mod(others.mod_u(prime.p).into(), prime.p.into()).unwrap_or(0);
            parts.push(others * (u64::from(prime.root) * inverse % u64::from(prime.p)));
        }
        let mut b: Integer = parts.iter().sum();

        // For each prime, the two positions x + HALF_WIDTH where it divides the value.
        let mut positions = Vec::new();
        let mut steps = vec![Vec::new(); parts.len()];
        for prime in &self.base {
            let p = u64::from(prime.p);
            let inverse = inverse_mod(a.mod_u(prime.p).into(), p).unwrap_or(0);
            let minus_b = p - u64::from(b.mod_u(prime.p));
            let roots = [u64::from(prime.root), p - u64::from(prime.root)];
            positions.push(roots.map(|root| (((root + minus_b) * inverse + u64::from(HALF_WIDTH)) % p) as u32));
            for (row, part) in steps.iter_mut().zip(&parts) {
                row.push((2 * u64::from(part.mod_u(prime.p)) * inverse % p) as u32);
            }
        }

        let mut is_subtracted = vec![false; parts.len()];
        for number in 1..=1usize << (parts.len() - 1) {
            for position in self.promising_positions(&positions) {
                self.try_position(&a, &b, factors, &positions, position);
            }
            let j = number.trailing_zeros() as usize;
            is_subtracted[j] = !is_subtracted[j];
            b += Integer::from(&parts[j] * if is_subtracted[j] { -2 } else { 2 });
            for ((pair, prime), step) in positions.iter_mut().zip(&self.base).zip(&steps[j]) {
                let step = if is_subtracted[j] { *step } else { prime.p - step };
                // Addition modulo p without a branch: if the sum is below p, the difference wraps to a larger number.
                *pair = pair.map(|position| (position + step).min((position + step).wrapping_sub(prime.p)));
            }
        }
    }

    fn large_prime_bound(&self) -> u64 {
        LARGE_PRIME_FACTOR * u64::from(self.base[self.base.len() - 1].p)
    }

    /// The positions where the primes of the base make up nearly the whole value.
    fn promising_positions(&self, positions: &[[u32; 2]]) -> Vec<u32> {
        let mut logs = [0u8; 2 * HALF_WIDTH as usize];
        for (prime, pair) in self.base.iter().zip(positions).filter(|(prime, _)| prime.p >= LEAST_SIEVED_PRIME) {
            for start in pair {
                let mut position = *start as usize;
                while let Some(log) = logs.get_mut(position) {
                    *log = log.wrapping_add(prime.log2);
                    position += prime.p as usize;
                }
            }
        }
        let largest_value = f64::from(HALF_WIDTH) * (self.kn.to_f64() / 2.0).sqrt();
        let threshold = ((largest_value / self.large_prime_bound() as f64).log2() - UNSIEVED_BITS) as u8;
        let mut promising = Vec::new();
        for (number, block) in logs.chunks_exact(BLOCK_LENGTH).enumerate() {
            let mut largest = 0;
            for log in block {
                largest = largest.max(*log);
            }
            if largest < threshold {
                continue;
            }
            for (i, log) in block.iter().enumerate() {
                if *log >= threshold {
                    promising.push((number * BLOCK_LENGTH + i) as u32);
                }
            }
        }
        promising
    }

    /// Divides the value at one position by the base, and keeps it if at most one prime is left.
    fn try_position(&mut self, a: &Integer, b: &Integer, factors: &[usize], positions: &[[u32; 2]], position: u32) {
        let x = Integer::from(a * (i64::from(position) - i64::from(HALF_WIDTH))) + b;
        let mut value = (Integer::from(x.square_ref()) - &self.kn) / a;
        let mut relation = Relation { x, is_negative: value < 0, cofactor: 1.into(), primes: factors.to_vec() };
        value.abs_mut();
        for (i, (prime, pair)) in self.base.iter().zip(positions).enumerate() {
            if pair.contains(&(position % prime.p)) || i == 0 || factors.contains(&i) {
                while value != 0 && value.is_divisible_u(prime.p) {
                    value.div_exact_u_mut(prime.p);
                    relation.primes.push(i);
                }
            }
        }
        match value.to_u64() {
            Some(1) => self.relations.push(relation),
            Some(large) if large < self.large_prime_bound() => self.pair_off(large, relation),
            _ => {}
        }
    }

    /// Two relations with the same large prime multiply to one with its square.
    fn pair_off(&mut self, large: u64, mut relation: Relation) {
        let Some(earlier) = self.partial.get(&large) else {
            self.partial.insert(large, relation);
            return;
        };
        relation.x *= &earlier.x;
        relation.is_negative ^= earlier.is_negative;
        relation.cofactor = large.into();
        relation.primes.extend(&earlier.primes);
        self.relations.push(relation);
    }

    /// Sets of relations, as bits, whose product is a square: Gaussian elimination over F₂.
    fn square_products(&self) -> Vec<Integer> {
        // Entry i is a product whose parities have i bits.
        let mut pivots: Vec<Option<Product>> = vec![None; self.base.len() + 2];
        let mut squares = Vec::new();
        for (index, relation) in self.relations.iter().enumerate() {
            let mut parities = Integer::from(relation.is_negative);
            for i in &relation.primes {
                parities.toggle_bit(*i as u32 + 1);
            }
            let mut chosen = Integer::from(1) << index as u32;
            while let Some(pivot) = &pivots[parities.significant_bits() as usize] {
                parities ^= &pivot.parities;
                chosen ^= &pivot.chosen;
            }
            match parities.significant_bits() {
                0 => squares.push(chosen),
                leading => pivots[leading as usize] = Some(Product { chosen, parities }),
            }
        }
        squares
    }

    /// gcd(X − Y, n) for the congruence X² ≡ Y² that these relations multiply to, if it is proper.
    fn split(&self, n: &Integer, chosen: &Integer) -> Option<Integer> {
        let mut x = Integer::from(1);
        let mut y = Integer::from(1);
        let mut is_pending = vec![false; self.base.len()];
        for (relation, _) in self.relations.iter().zip(0..).filter(|(_, index)| chosen.get_bit(*index)) {
            x = (x * &relation.x).rem_euc(n);
            y *= &relation.cofactor;
            for i in &relation.primes {
                if is_pending[*i] {
                    y *= self.base[*i].p;
                }
                is_pending[*i] = !is_pending[*i];
            }
            y %= n;
        }
        let divisor = (x - y).gcd(n);
        (divisor != 1 && divisor != *n).then_some(divisor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_of_two_primes_of_every_size_are_split() {
        let mut rng = fastrand::Rng::with_seed(15);
        for bits in (33..60).chain([33; 30]).chain([70]) {
            let [p, q] = [(); 2].map(|()| Integer::from(rng.u128(1 << (bits - 1)..1 << bits)).next_prime());
            let found = divisor(&Integer::from(&p * &q), &Monitor::default()).unwrap();
            assert!(found == Some(p.clone()) || found == Some(q.clone()), "{p} * {q}");
        }
    }
}
