//! A cheap map from the rational points to (Z/2)⁶⁴, which picks out candidates that are new modulo 2.
//!
//! If e and e′ are simple roots of F modulo q, the Legendre symbol of u(e)·u(e′) is a homomorphism on the
//! divisors (u, v). It needs no group order, so it serves in any genus. Nothing that is proved rests on it.

use rug::Integer;

use crate::{
    Point,
    arith::primes_up_to,
    curve::{Cover, Piece},
    field::Poly,
    jacobian::{Place, PrimeField, Residue},
    rings::{Coefficients, Polynomials, Ring},
};

const COUNT: usize = u64::BITS as usize;
/// Below this, a prime too often divides a denominator.
const LEAST_PRIME: u64 = 200;
/// A polynomial with a large Galois group has two roots modulo a quarter of the primes, so this is plenty.
const LARGEST_PRIME: u64 = 20_000;

struct Character {
    residue: Residue<PrimeField>,
    roots: [u32; 2],
    /// F′ at the two roots.
    slopes: [u32; 2],
}

pub struct Characters(Vec<Character>);

impl Characters {
    pub fn new(cover: &Cover) -> Self {
        let mut characters = Vec::new();
        let primes = primes_up_to(LARGEST_PRIME).filter(|q| *q > LEAST_PRIME);
        for place in primes.flat_map(|q| Place::above(&cover.field, q as u32)) {
            if characters.len() >= COUNT {
                break;
            }
            let residue = place.modulo_p();
            let field = &residue.ring;
            let Some(branch) = residue.poly(&cover.branch) else { continue };
            let derivative = field.derivative(&branch);
            let is_simple_root = |x: &u32| field.value(&branch, x) == 0 && field.value(&derivative, x) != 0;
            let roots: Vec<u32> = (0..field.p()).filter(is_simple_root).collect();
            // The symbols at one prime have relations, so two of them are enough.
            for pair in roots.windows(2).take(2) {
                let roots = [pair[0], pair[1]];
                characters.push(Character {
                    slopes: roots.map(|e| field.value(&derivative, &e)),
                    roots,
                    residue: residue.clone(),
                });
            }
        }
        characters.truncate(COUNT);
        Self(characters)
    }

    pub fn image(&self, point: &Point) -> Image {
        let mut image = Image { bits: 0, unknown: 0 };
        for (n, piece) in point.terms() {
            // A point at infinity has the form 1.
            if let (true, Piece::Affine(divisor)) = (n.is_odd(), piece) {
                for (i, character) in self.0.iter().enumerate() {
                    match character.is_negative_on(&divisor.u) {
                        Some(is_negative) => image.bits ^= u64::from(is_negative) << i,
                        None => image.unknown |= 1 << i,
                    }
                }
            }
        }
        image
    }
}

impl Character {
    fn is_negative_on(&self, u: &Poly) -> Option<bool> {
        let k = &self.residue.ring;
        let u: Coefficients<PrimeField> = self.residue.poly(u)?;
        let mut product = 1;
        for (e, slope) in self.roots.iter().zip(&self.slopes) {
            let mut value = k.value(&u, e);
            if value == 0 {
                // At a branch point, x − e is F′(e) times a square.
                value = k.neg(&k.mul(&k.value(&k.derivative(&u), e), slope));
            }
            product = k.mul(&product, &value);
        }
        (product != 0).then(|| Integer::from(product).jacobi(&k.p().into()) < 0)
    }
}

/// The values of the characters at a point.
#[derive(Clone, Copy)]
pub struct Image {
    bits: u64,
    /// Where its divisor does not reduce.
    unknown: u64,
}

impl Image {
    /// Whether it is outside the span of the others, at the characters that are known for all.
    pub fn is_independent_of(&self, others: &[Self]) -> bool {
        let known = !others.iter().fold(self.unknown, |unknown, other| unknown | other.unknown);
        // Each vector of this basis lacks the leading bits of the earlier ones.
        let mut echelon: Vec<u64> = Vec::new();
        let mut rest = 0;
        for image in others.iter().chain([self]) {
            rest = image.bits & known;
            for vector in &echelon {
                rest = rest.min(rest ^ vector);
            }
            echelon.push(rest);
        }
        rest != 0
    }
}
