//! An integer modulo eight primes q below 2⁴⁹ at once, one in each lane of a vector register.
//!
//! A residue is a whole number of either sign, held exactly in a double, because every current processor
//! multiplies doubles in vectors. Nothing is approximate: "Exact arithmetic in doubles" in `docs/traces.md`
//! proves the three contracts below.

use pulp::{Scalar, Simd};

pub const LANES: usize = 8;

/// 2 to this power divides each q − 1, so it is the longest transform.
pub const TWO_ADIC_ORDER: u32 = 24;

/// The largest primes below 2⁴⁹ that are 1 modulo 2²⁴.
pub const PRIMES: [i64; LANES] = [
    0x1_ffff_fb00_0001,
    0x1_ffff_e600_0001,
    0x1_ffff_d800_0001,
    0x1_ffff_d100_0001,
    0x1_ffff_c000_0001,
    0x1_ffff_b400_0001,
    0x1_ffff_a400_0001,
    0x1_ffff_8c00_0001,
];

/// 3·2⁵¹. The doubles within 2⁵¹ of it are the whole numbers, so adding it rounds to one.
const ROUNDER: f64 = (3u64 << 51) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(64))]
pub struct Residues(pub [f64; LANES]);

impl Residues {
    pub const ZERO: Self = Self([0.0; LANES]);

    /// The same number, below 2⁴⁹, in every lane.
    #[inline(always)]
    pub fn of(n: i64) -> Self {
        Self([n as f64; LANES])
    }

    /// The lanes times a power of 2, if that makes them whole numbers below 2⁵¹ in size.
    #[inline(always)]
    pub fn to_integers(self, scale: f64) -> [i64; LANES] {
        let mut numbers = [0; LANES];
        for (number, lane) in numbers.iter_mut().zip(self.0) {
            // Around `ROUNDER`, the bits of a double count in ones.
            *number = (lane * scale + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64;
        }
        numbers
    }
}

/// In each lane, the number `whole` + `fraction`.
pub struct Mixed {
    pub whole: Residues,
    pub fraction: Residues,
}

/// The arithmetic of residues, by the vector instructions `S`. It is fast only inside [`Ring::run`], so every
/// function between that and these is marked to be inlined.
#[derive(Clone, Copy)]
pub struct Ring<S: Simd> {
    simd: S,
    q: Residues,
    /// The double nearest to 1/q.
    reciprocal: Residues,
}

impl Ring<Scalar> {
    /// Without vectors, for a few operations.
    pub fn plain() -> Self {
        Self::new(Scalar)
    }
}

impl<S: Simd> Ring<S> {
    pub fn new(simd: S) -> Self {
        Self { simd, q: Residues(PRIMES.map(|q| q as f64)), reciprocal: Residues(PRIMES.map(|q| 1.0 / q as f64)) }
    }

    /// Runs code that is compiled for these instructions.
    #[inline(always)]
    pub fn run<T>(self, code: impl FnOnce(Self) -> T) -> T {
        self.simd.vectorize(
            #[inline(always)]
            move || code(self),
        )
    }

    #[inline(always)]
    pub fn add(self, a: Residues, b: Residues) -> Residues {
        let mut sum = Residues::ZERO;
        for i in 0..Self::REGISTERS {
            *Self::part_mut(&mut sum, i) = self.simd.add_f64s(Self::part(&a, i), Self::part(&b, i));
        }
        sum
    }

    #[inline(always)]
    pub fn sub(self, a: Residues, b: Residues) -> Residues {
        let mut difference = Residues::ZERO;
        for i in 0..Self::REGISTERS {
            *Self::part_mut(&mut difference, i) = self.simd.sub_f64s(Self::part(&a, i), Self::part(&b, i));
        }
        difference
    }

    /// ab modulo q. If |ab| ≤ 3q², the result is at most q in size.
    #[inline(always)]
    pub fn mul(self, a: Residues, b: Residues) -> Residues {
        let mut product = Residues::ZERO;
        for i in 0..Self::REGISTERS {
            let (a, b) = (Self::part(&a, i), Self::part(&b, i));
            // ab = high − excess
            let high = self.simd.mul_f64s(a, b);
            let excess = self.simd.negate_mul_add_f64s(a, b, high);
            *Self::part_mut(&mut product, i) = self.simd.sub_f64s(self.less_nearest_multiple(high, i), excess);
        }
        product
    }

    /// a modulo q. If |a| ≤ 16q, the result is at most (q + 1)/2 in size, and is called reduced.
    #[inline(always)]
    pub fn reduce(self, a: Residues) -> Residues {
        let mut reduced = Residues::ZERO;
        for i in 0..Self::REGISTERS {
            *Self::part_mut(&mut reduced, i) = self.less_nearest_multiple(Self::part(&a, i), i);
        }
        reduced
    }

    /// Σ yᵢ·tᵢ in each lane, as a whole number and a fraction of at most 4 in size. Each tᵢ is a multiple of
    /// 2⁻⁴⁵ and at most ½ in size, and the yᵢ are whole numbers with Σ |yᵢ| ≤ 15·2⁴⁸.
    #[inline(always)]
    pub fn weighted_sum(self, y: &[f64; LANES], t: &[Residues; LANES]) -> Mixed {
        let simd = self.simd;
        let mut mixed = Mixed { whole: Residues::ZERO, fraction: Residues::ZERO };
        for register in 0..Self::REGISTERS {
            let rounder = simd.splat_f64s(ROUNDER);
            let mut rounded = rounder;
            let mut fraction = simd.splat_f64s(0.0);
            for i in 0..LANES {
                let (y, t) = (simd.splat_f64s(y[i]), Self::part(&t[i], register));
                let next = simd.mul_add_f64s(y, t, rounded);
                let lost = simd.mul_add_f64s(y, t, simd.sub_f64s(rounded, next));
                fraction = simd.add_f64s(fraction, lost);
                rounded = next;
            }
            *Self::part_mut(&mut mixed.whole, register) = simd.sub_f64s(rounded, rounder);
            *Self::part_mut(&mut mixed.fraction, register) = fraction;
        }
        mixed
    }

    /// x − kq in the lanes of register i, for a whole number k near x/q.
    #[inline(always)]
    fn less_nearest_multiple(self, x: S::f64s, i: usize) -> S::f64s {
        let rounder = self.simd.splat_f64s(ROUNDER);
        let k = self.simd.sub_f64s(self.simd.mul_add_f64s(x, Self::part(&self.reciprocal, i), rounder), rounder);
        self.simd.negate_mul_add_f64s(k, Self::part(&self.q, i), x)
    }

    /// The eight lanes take so many of this processor's registers.
    const REGISTERS: usize = LANES / S::F64_LANES;

    #[inline(always)]
    fn part(residues: &Residues, i: usize) -> S::f64s {
        S::as_simd_f64s(&residues.0).0[i]
    }

    #[inline(always)]
    fn part_mut(residues: &mut Residues, i: usize) -> &mut S::f64s {
        &mut S::as_mut_simd_f64s(&mut residues.0).0[i]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_are_as_the_bounds_assume() {
        for q in PRIMES {
            assert!(crate::arith::is_prime(&q.into()) && q % (1 << TWO_ADIC_ORDER) == 1);
            assert!(q < 1 << 49 && q > (1 << 49) - (1 << 31));
        }
    }

    #[test]
    fn products_and_reductions_are_exact_up_to_the_edge_of_their_contracts() {
        let mut rng = fastrand::Rng::with_seed(2);
        let ring = Ring::plain();
        for _ in 0..10_000 {
            let mut near = |multiple: i64| PRIMES.map(|q| (multiple * q - rng.i64(0..q / 4)) * (2 * rng.i64(0..2) - 1));
            let [a, b, c] = [near(3), near(1), near(16)];
            let [x, y, z] = [a, b, c].map(|lanes| Residues(lanes.map(|n| n as f64)));
            for (i, q) in PRIMES.into_iter().enumerate() {
                let product = ring.mul(x, y).0[i] as i64;
                let error = i128::from(a[i]) * i128::from(b[i]) - i128::from(product);
                assert!(error % i128::from(q) == 0 && product.abs() <= q);
                let reduced = ring.reduce(z).0[i] as i64;
                assert!((c[i] - reduced) % q == 0 && 2 * reduced.abs() <= q + 1);
            }
        }
    }
}
