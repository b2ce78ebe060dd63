//! Counting points on double covers of the line over finite fields.

use rug::{Integer, ops::Pow};

use super::ResidualCurve;
use crate::{
    Result,
    arith::{FiniteField, Fq, FqPoly, factor_word},
    monitor::Monitor,
};

/// How many steps in a prime field one element of another field costs.
const EXTENSION_COST: u32 = 32;

/// The cost, in steps, of the first `terms` coefficients after 1 of [`l_polynomial`].
pub fn counting_cost(curve: &ResidualCurve, terms: usize) -> Integer {
    let (k, degree) = (curve.f.field(), terms.min(curve.half_branch_degree().saturating_sub(1)));
    k.order().pow(degree as u32) * if k.degree() * degree > 1 { EXTENSION_COST } else { 1 }
}

/// The numerator of the zeta function of a geometrically irreducible curve, up to T^`terms`. The
/// fields counted must have fewer than 2³¹ elements.
pub fn l_polynomial(curve: &ResidualCurve, terms: usize, monitor: &Monitor) -> Result<Vec<Integer>> {
    monitor.proceed()?;
    let genus = curve.half_branch_degree() - 1;
    let at_infinity = curve.character(None);
    let sums: Vec<i64> = (1..=terms.min(genus)).map(|n| affine_sum(curve, n) + at_infinity.pow(n as u32)).collect();
    let mut l = vec![Integer::from(1)];
    for n in 1..=terms.min(2 * genus) {
        l.push(if n <= genus {
            l.iter().rev().zip(&sums).map(|(c, sum)| c.clone() * sum).sum::<Integer>() / n
        } else {
            curve.f.field().order().pow((n - genus) as u32) * &l[2 * genus - n]
        });
    }
    Ok(l)
}

fn word(n: &Integer) -> u32 {
    n.to_u32().filter(|n| *n < 1 << 31).expect("the field is small enough to count")
}

/// The number of affine points over the extension of this degree, less the size of that field.
fn affine_sum(curve: &ResidualCurve, degree: usize) -> i64 {
    let k = curve.f.field();
    if k.degree() * degree == 1 && *k.characteristic() != 2 {
        let f: Vec<u32> = curve.f.coefficients().iter().map(|c| word(&c.coordinates()[0])).collect();
        legendre_sum(&f, word(k.characteristic()))
    } else {
        Logarithms::new(k, degree).character_sum(curve)
    }
}

/// Σ (f(x)/p) over F_p, by finite differences in several interleaved lanes.
fn legendre_sum(f: &[u32], p: u32) -> i64 {
    const LANES: usize = 32;
    let add = |a: u32, b: u32| (a + b).min((a + b).wrapping_sub(p));
    let mut symbol = vec![-1i8; p as usize];
    let mut square = 0;
    for odd in (1..p).step_by(2) {
        square = add(square, odd);
        symbol[square as usize] = 1;
    }
    symbol[0] = 0;
    let value =
        |x: usize| f.iter().rev().fold(0, |v, c| (v * (x as u64 % u64::from(p)) + u64::from(*c)) % u64::from(p)) as u32;
    let rounds = if p as usize > 2 * LANES * f.len() { p as usize / LANES } else { 0 };
    let mut sum: i64 = (rounds * LANES..p as usize).map(|x| i64::from(symbol[value(x) as usize])).sum();
    if rounds == 0 {
        return sum;
    }
    let mut differences: Vec<[u32; LANES]> =
        (0..f.len()).map(|i| std::array::from_fn(|lane| value(i * LANES + lane))).collect();
    for (_, i) in (1..f.len()).flat_map(|order| (order..f.len()).rev().map(move |i| (order, i))) {
        differences[i] = std::array::from_fn(|lane| add(differences[i][lane], p - differences[i - 1][lane]));
    }
    // Values are looked up a block at a time, so that the additions stay in vector registers.
    let mut block = [[0; LANES]; 16];
    for start in (0..rounds).step_by(block.len()) {
        let filled = &mut block[..16.min(rounds - start)];
        for values in filled.iter_mut() {
            let mut lower = differences[0];
            *values = lower;
            for i in 1..f.len() {
                let higher = differences[i];
                for lane in 0..LANES {
                    lower[lane] = add(lower[lane], higher[lane]);
                }
                differences[i - 1] = std::mem::replace(&mut lower, higher);
            }
        }
        sum += i64::from(filled.as_flattened().iter().map(|v| i32::from(symbol[*v as usize])).sum::<i32>());
    }
    sum
}

/// An extension of a small field, with its non-zero elements as powers of a generator.
struct Logarithms {
    base: FiniteField,
    /// The order of the multiplicative group. It also stands for the logarithm of 0.
    units: u32,
    /// Elements by logarithm, and the reverse. An element is its digits in base p.
    powers: Vec<u32>,
    logarithms: Vec<u32>,
    /// Zech's table: the logarithm of 1 + generatorⁱ.
    successors: Vec<u32>,
}

impl Logarithms {
    fn new(base: &FiniteField, degree: usize) -> Self {
        let (prime, n) = (base.characteristic(), base.degree() * degree);
        let (p, units) = (word(prime), word(&prime.clone().pow(n as u32)) - 1);
        let k = FiniteField::prime(prime);
        let cofactors: Vec<Integer> = factor_word(units.into()).iter().map(|l| Integer::from(units) / l).collect();
        let is_primitive = |low: &Vec<u32>| {
            let modulus = FqPoly::from_integers(
                &k,
                &low.iter().map(|c| Integer::from(p - c)).chain([1.into()]).collect::<Vec<_>>(),
            );
            let is_one = |exponent| FqPoly::variable(&k).pow_mod(exponent, &modulus) == FqPoly::constant(&k.integer(1));
            low[0] != 0 && modulus.is_irreducible() && !cofactors.iter().any(is_one)
        };
        // The generator z satisfies zⁿ = Σ lowᵢ zⁱ. Starting past p skips the binomials.
        let digits = |counter: u32| (0..n as u32).map(|i| counter / p.pow(i) % p).collect();
        let low: Vec<u32> = (p..).map(digits).find(is_primitive).expect("a finite field has a primitive element");
        let (mut element, mut powers) = (digits(1), Vec::with_capacity(units as usize));
        let mut logarithms = vec![units; units as usize + 1];
        for i in 0..units {
            let packed = element.iter().rev().fold(0, |packed, digit| packed * p + digit);
            logarithms[packed as usize] = i;
            powers.push(packed);
            let mut carry = 0;
            let top = element[n - 1];
            for (digit, c) in element.iter_mut().zip(&low) {
                carry = std::mem::replace(digit, (carry + top * c) % p);
            }
        }
        let successors =
            powers.iter().map(|x| logarithms[(if x % p == p - 1 { x + 1 - p } else { x + 1 }) as usize]).collect();
        Self { base: base.clone(), units, powers, logarithms, successors }
    }

    fn wrap(&self, n: u32) -> u32 {
        n.min(n.wrapping_sub(self.units))
    }

    fn evaluate(&self, poly: &[u32], x: u32) -> u32 {
        let zero = self.units;
        poly.iter().rev().fold(zero, |value, &c| {
            if value == zero || x == zero {
                return c;
            }
            let product = self.wrap(value + x);
            if c == zero {
                return product;
            }
            let successor = self.successors[self.wrap(product + zero - c) as usize];
            if successor == zero { zero } else { self.wrap(c + successor) }
        })
    }

    fn character_sum(&self, curve: &ResidualCurve) -> i64 {
        let (zero, q) = (self.units, word(&self.base.order()));
        let integers =
            |digits: Vec<Integer>| digits.iter().map(|n| self.logarithms[word(n) as usize]).collect::<Vec<_>>();
        let modulus = integers(self.base.modulus());
        let mut subfield = (0..=zero).step_by((zero / (q - 1)) as usize);
        let z = subfield.find(|x| self.evaluate(&modulus, *x) == zero).expect("the base field embeds");
        let embed = |c: &Fq| self.evaluate(&integers(c.coordinates()), z);
        let [h, f] = [&curve.h, &curve.f].map(|poly| poly.coefficients().iter().map(embed).collect::<Vec<_>>());
        let binary = *self.base.characteristic() == 2;
        let times = |x: u32, n: u32| (u64::from(x) * u64::from(n) % u64::from(zero)) as u32;
        let character = |x: u32| match (self.evaluate(&f, x), self.evaluate(&h, x)) {
            (_, h) if binary && h == zero => 0,
            (f, _) if f == zero => i64::from(binary),
            (f, h) if binary => {
                let conjugates =
                    std::iter::successors(Some(self.wrap(f + zero - times(h, 2))), |x| Some(self.wrap(2 * x)));
                1 - 2 * i64::from(
                    conjugates.take(zero.count_ones() as usize).fold(0, |trace, x| trace ^ self.powers[x as usize]),
                )
            }
            (f, _) => 1 - 2 * i64::from(f % 2),
        };
        // Conjugates over the base field have the same character: count each orbit at its least member.
        let orbit = |x: u32| {
            let mut conjugates = std::iter::successors(Some(times(x, q)), |y| Some(times(*y, q))).zip(1..);
            conjugates.find(|(y, _)| *y <= x).map_or(0, |(y, size)| if y == x { size * character(x) } else { 0 })
        };
        character(zero) + (0..zero).map(orbit).sum::<i64>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The same sum over closed points, from the splitting of each.
    fn by_closed_points(curve: &ResidualCurve, degree: usize) -> i64 {
        let k = curve.f.field();
        let size = k.order().pow(degree as u32).to_usize().unwrap();
        let all = FqPoly::constant(&k.integer(1)).reversed(size).sub(&FqPoly::variable(k));
        all.factors()
            .iter()
            .map(|(psi, _)| psi.degree() as i64 * curve.character(Some(psi)).pow((degree / psi.degree()) as u32))
            .sum()
    }

    #[test]
    fn fast_counts_match_the_definition() {
        let mut rng = fastrand::Rng::with_seed(3);
        let fields: [(u32, &[u32], usize); 6] = [
            (2, &[0, 1], 5),
            (2, &[1, 1, 1], 3),
            (3, &[0, 1], 4),
            (3, &[1, 0, 1], 2),
            (13, &[0, 1], 2),
            (541, &[0, 1], 1),
        ];
        for (p, modulus, degrees) in fields {
            let k = FiniteField::new(&p.into(), &modulus.iter().map(|c| (*c).into()).collect::<Vec<_>>());
            for _ in 0..4 {
                let mut random = |degree| {
                    let low = (0..degree).map(|_| k.element(&[rng.u32(..p).into(), rng.u32(..p).into()]));
                    FqPoly::new(&k, &low.chain([k.integer(1)]).collect::<Vec<_>>())
                };
                let h = if p == 2 { random(2) } else { FqPoly::new(&k, &[]) };
                let curve = ResidualCurve::new(h, random(7));
                (1..=degrees).for_each(|n| assert_eq!(affine_sum(&curve, n), by_closed_points(&curve, n)));
            }
        }
    }
}
