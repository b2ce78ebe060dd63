//! A field F_p[z]/(m) of q = pⁿ ≤ 2⁶⁴ elements. The *digits* of Σ cᵢzⁱ are c₀, …, cₙ₋₁, with 0 ≤ cᵢ < p.

use rug::Integer;
use smallvec::SmallVec;

use super::{polynomials::Coefficients, ring::Ring};
use crate::arith::{FiniteField, FqPoly, Stream};

/// Up to this many digits need no allocation.
const INLINE_DIGITS: usize = 4;

/// pⁿ, which is at most 2⁶⁴.
#[derive(Clone, Copy, Debug)]
pub struct FieldSize {
    pub p: u64,
    pub n: u32,
}

impl FieldSize {
    /// `None` for a field of more than 2⁶⁴ elements.
    pub fn of(field: &FiniteField) -> Option<Self> {
        let p = field.characteristic().to_u64()?;
        let n = u32::try_from(field.degree()).ok()?;
        let q = u128::from(p).checked_pow(n)?;
        (q <= 1 << 64).then_some(Self { p, n })
    }

    pub fn q(self) -> u128 {
        u128::from(self.p).pow(self.n)
    }
}

/// Residues modulo a prime below 2⁶⁴, as words.
pub fn words(residues: &[Integer]) -> Vec<u64> {
    residues.iter().map(|residue| residue.to_u64().expect("the prime fits a word")).collect()
}

pub trait Field: Ring<Element: Copy> + Sized {
    fn size(&self) -> FieldSize;
    /// The element with these n digits.
    fn element(&self, digits: &[u64]) -> Self::Element;
    fn digits(&self, a: &Self::Element) -> Vec<u64>;

    /// A polynomial over FLINT's version of this field, which has the same m.
    fn polynomial(&self, poly: &FqPoly) -> Coefficients<Self> {
        poly.coefficients().iter().map(|c| self.element(&words(&c.coordinates()))).collect()
    }

    fn random(&self, stream: &mut Stream) -> Self::Element {
        let FieldSize { p, n } = self.size();
        let digits: SmallVec<[u64; INLINE_DIGITS]> = (0..n).map(|_| random_word(stream) % p).collect();
        self.element(&digits)
    }

    fn twice(&self, a: &Self::Element) -> Self::Element {
        self.add(a, a)
    }

    fn four_times(&self, a: &Self::Element) -> Self::Element {
        self.twice(&self.twice(a))
    }

    fn square(&self, a: &Self::Element) -> Self::Element {
        self.mul(a, a)
    }

    /// c + a·b.
    fn add_product(&self, c: &Self::Element, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(c, &self.mul(a, b))
    }

    /// c − a·b.
    fn sub_product(&self, c: &Self::Element, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.sub(c, &self.mul(a, b))
    }

    /// a/b, for a non-zero b.
    fn ratio(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.mul(a, &self.inverse(b).expect("the divisor is not zero"))
    }

    fn power(&self, a: &Self::Element, exponent: u128) -> Self::Element {
        let mut power = self.one();
        for bit in (0..u128::BITS - exponent.leading_zeros()).rev() {
            power = self.square(&power);
            if (exponent >> bit) & 1 == 1 {
                power = self.mul(&power, a);
            }
        }
        power
    }
}

/// 64 bits, from three of the stream's numbers.
fn random_word(stream: &mut Stream) -> u64 {
    const BITS_OF_A_NUMBER: u32 = 24;
    let mut word = 0;
    for _ in 0..3 {
        word = (word << BITS_OF_A_NUMBER) | u64::from(stream.next_word());
    }
    word
}
