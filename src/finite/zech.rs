//! Counting the points of y² + h y = f over a field of fewer than 2³¹ elements, by Zech's logarithms.
//!
//! Let z generate the multiplicative group. An element is held as its logarithm to the base z, so a
//! product is a sum. A sum is a + b = b·(1 + a/b), and a table holds the logarithm of each 1 + zⁱ.

use rug::{Integer, ops::Pow};

use super::{
    count_meter::{CountMeter, stretches},
    residual_curve::ResidualCurve,
};
use crate::{
    Result,
    arith::{FiniteField, FqPoly, factor_word},
    monitor::Monitor,
};

/// An element of the field: its logarithm, or for 0 the order of the multiplicative group.
type Logarithm = u32;

/// The passes over the multiplicative group: for the powers of z, for Zech's table, and for the sum.
const PASSES: u64 = 3;

/// A field's size, or a residue in it, as a word that can be doubled without overflow.
pub fn small_word(n: &Integer) -> u32 {
    match n.to_u32() {
        Some(word) if word < 1 << 31 => word,
        _ => panic!("the field is too large to count"),
    }
}

/// Σ χ(x) over the extension of this degree of the curve's field, where 1 + χ(x) points lie above x.
/// That extension is not a prime field of odd order.
pub fn character_sum(curve: &ResidualCurve, degree: usize, monitor: &Monitor) -> Result<i64> {
    let base = curve.f.field();
    let size = small_word(&base.order().pow(degree as u32));
    let meter = CountMeter::begin(monitor, size, PASSES * u64::from(size - 1));
    let field = ZechField::new(small_word(base.characteristic()), base.degree() * degree, &meter)?;

    let base_generator = field.image_of_generator(base);
    let equation = Equation { h: field.embed(&curve.h, base_generator), f: field.embed(&curve.f, base_generator) };

    // Conjugates over the base field have the same character, so each orbit is counted at once.
    let q = small_word(&base.order());
    let mut sum = field.character(&equation, field.zero());
    for stretch in stretches(field.units) {
        meter.advance(stretch.len())?;
        for x in stretch {
            if let Some(conjugates) = field.orbit_size_if_least(x, q) {
                sum += conjugates * field.character(&equation, x);
            }
        }
    }
    Ok(sum)
}

/// y² + h y = f, by ascending coefficients.
struct Equation {
    h: Vec<Logarithm>,
    f: Vec<Logarithm>,
}

/// The field of pⁿ elements. The *code* of Σ cᵢzⁱ, for i < n and 0 ≤ cᵢ < p, is the integer Σ cᵢpⁱ.
struct ZechField {
    p: u32,
    n: usize,
    /// pⁿ − 1, the order of the multiplicative group.
    units: u32,
    /// The code of each zⁱ.
    codes: Vec<u32>,
    /// The element with each code.
    logarithms: Vec<Logarithm>,
    /// Zech's table: 1 + zⁱ for each i.
    one_plus: Vec<Logarithm>,
}

impl ZechField {
    fn new(p: u32, n: usize, meter: &CountMeter) -> Result<Self> {
        let units = p.pow(n as u32) - 1;
        let top_power = primitive_relation(p, n);

        // The code 0 is not that of a power, and keeps the value that stands for the element 0.
        let mut logarithms = vec![units; units as usize + 1];
        let mut codes = Vec::with_capacity(units as usize);
        let mut power = digits(1, p, n);
        for stretch in stretches(units) {
            meter.advance(stretch.len())?;
            for i in stretch {
                let code = code_of(&power, p);
                logarithms[code as usize] = i;
                codes.push(code);
                multiply_by_z(&mut power, &top_power, p);
            }
        }

        let mut one_plus = Vec::with_capacity(units as usize);
        for stretch in stretches(units) {
            meter.advance(stretch.len())?;
            let codes = &codes[stretch.start as usize..stretch.end as usize];
            one_plus.extend(codes.iter().map(|code| logarithms[code_plus_one(*code, p) as usize]));
        }
        Ok(Self { p, n, units, codes, logarithms, one_plus })
    }

    fn zero(&self) -> Logarithm {
        self.units
    }

    /// An exponent below twice the group's order, modulo that order. If it is already reduced, the
    /// subtraction wraps round to a larger number.
    fn reduce(&self, exponent: u32) -> Logarithm {
        exponent.min(exponent.wrapping_sub(self.units))
    }

    /// a·b, for non-zero a and b.
    fn product(&self, a: Logarithm, b: Logarithm) -> Logarithm {
        self.reduce(a + b)
    }

    /// a/b, for non-zero a and b.
    fn quotient(&self, a: Logarithm, b: Logarithm) -> Logarithm {
        self.reduce(a + self.units - b)
    }

    /// a to this power, for non-zero a.
    fn power(&self, a: Logarithm, exponent: u32) -> Logarithm {
        (u64::from(a) * u64::from(exponent) % u64::from(self.units)) as Logarithm
    }

    /// a·x + c, for any elements.
    #[inline(always)]
    fn multiply_and_add(&self, a: Logarithm, x: Logarithm, c: Logarithm) -> Logarithm {
        let zero = self.zero();
        if a == zero || x == zero {
            return c;
        }
        let ax = self.product(a, x);
        if c == zero {
            return ax;
        }
        // ax + c = c·(1 + ax/c)
        let factor = self.one_plus[self.quotient(ax, c) as usize];
        if factor == zero { zero } else { self.product(c, factor) }
    }

    /// The value at x of the polynomial with these ascending coefficients, by Horner's rule.
    fn evaluate(&self, coefficients: &[Logarithm], x: Logarithm) -> Logarithm {
        let mut value = self.zero();
        for coefficient in coefficients.iter().rev() {
            value = self.multiply_and_add(value, x, *coefficient);
        }
        value
    }

    /// The elements of F_p with these residues, which are their own codes.
    fn in_prime_field(&self, residues: &[Integer]) -> Vec<Logarithm> {
        residues.iter().map(|residue| self.logarithms[small_word(residue) as usize]).collect()
    }

    /// A root of the polynomial that defines a subfield, which fixes an embedding of it.
    fn image_of_generator(&self, subfield: &FiniteField) -> Logarithm {
        let modulus = self.in_prime_field(&subfield.modulus());
        // The subfield's elements, 0 included, are the multiples of this index.
        let index = self.units / (small_word(&subfield.order()) - 1);
        let mut elements = (0..=self.units).step_by(index as usize);
        elements.find(|x| self.evaluate(&modulus, *x) == self.zero()).expect("a subfield embeds")
    }

    /// The coefficients of a polynomial over a subfield whose generator has this image.
    fn embed(&self, poly: &FqPoly, generator: Logarithm) -> Vec<Logarithm> {
        let mut images = Vec::new();
        for coefficient in poly.coefficients() {
            let coordinates = self.in_prime_field(&coefficient.coordinates());
            images.push(self.evaluate(&coordinates, generator));
        }
        images
    }

    /// The number of conjugates of a non-zero x over F_q, unless one of them has a smaller logarithm.
    fn orbit_size_if_least(&self, x: Logarithm, q: u32) -> Option<i64> {
        let mut size = 1;
        let mut conjugate = self.power(x, q);
        while conjugate > x {
            size += 1;
            conjugate = self.power(conjugate, q);
        }
        if conjugate == x { Some(size) } else { None }
    }

    /// The number of solutions y above x, less 1.
    fn character(&self, equation: &Equation, x: Logarithm) -> i64 {
        let f = self.evaluate(&equation.f, x);
        if self.p == 2 {
            let h = self.evaluate(&equation.h, x);
            self.binary_character(h, f)
        } else {
            self.quadratic_character(f)
        }
    }

    /// For y² = f in odd characteristic: the non-zero squares are the even powers of z.
    fn quadratic_character(&self, f: Logarithm) -> i64 {
        if f == self.zero() { 0 } else { 1 - 2 * i64::from(f % 2) }
    }

    /// For y² + h y = f in characteristic 2: if h ≠ 0, there are solutions exactly when f/h² has trace 0.
    fn binary_character(&self, h: Logarithm, f: Logarithm) -> i64 {
        if h == self.zero() {
            return 0;
        }
        if f == self.zero() {
            return 1;
        }
        let mut conjugate = self.quotient(f, self.product(h, h));
        let mut trace = 0;
        for _ in 0..self.n {
            // Binary codes add by exclusive or.
            trace ^= self.codes[conjugate as usize];
            conjugate = self.product(conjugate, conjugate);
        }
        1 - 2 * i64::from(trace)
    }
}

/// The lowest n digits of a number in base p, ascending.
fn digits(number: u32, p: u32, n: usize) -> Vec<u32> {
    (0..n as u32).map(|i| number / p.pow(i) % p).collect()
}

/// The number with these ascending digits in base p.
fn code_of(digits: &[u32], p: u32) -> u32 {
    let mut code = 0;
    for digit in digits.iter().rev() {
        code = code * p + digit;
    }
    code
}

/// Adding 1 changes the lowest digit alone.
fn code_plus_one(code: u32, p: u32) -> u32 {
    if code % p == p - 1 { code + 1 - p } else { code + 1 }
}

/// Multiplies the element with these digits by z, given the digits of zⁿ. As p² < 2³¹, nothing overflows.
fn multiply_by_z(element: &mut [u32], top_power: &[u32], p: u32) {
    let highest = element[element.len() - 1];
    let mut digit_below = 0;
    for (digit, c) in element.iter_mut().zip(top_power) {
        let old_digit = *digit;
        *digit = (digit_below + highest * c) % p;
        digit_below = old_digit;
    }
}

/// The cᵢ of a relation zⁿ = Σ cᵢzⁱ whose root generates the multiplicative group of the field.
fn primitive_relation(p: u32, n: usize) -> Vec<u32> {
    let prime_field = FiniteField::prime(&Integer::from(p));
    let units = u64::from(p.pow(n as u32) - 1);
    let maximal_divisors: Vec<Integer> = factor_word(units).iter().map(|l| Integer::from(units / l)).collect();
    // Starting at p skips the binomials zⁿ = c, which are not primitive for n > 1.
    let mut candidates = (p..).map(|counter| digits(counter, p, n));
    let relation = candidates.find(|relation| is_primitive(relation, &prime_field, &maximal_divisors));
    relation.expect("a finite field has a primitive element")
}

/// Whether zⁿ = Σ cᵢzⁱ defines a field in which the order of z divides no maximal divisor of pⁿ − 1.
fn is_primitive(relation: &[u32], prime_field: &FiniteField, maximal_divisors: &[Integer]) -> bool {
    if relation[0] == 0 {
        return false;
    }
    let p = small_word(prime_field.characteristic());
    let mut coefficients: Vec<Integer> = relation.iter().map(|c| Integer::from(p - c)).collect();
    coefficients.push(Integer::from(1));
    let modulus = FqPoly::from_integers(prime_field, &coefficients);

    let z = FqPoly::variable(prime_field);
    let one = FqPoly::constant(&prime_field.integer(1));
    modulus.is_irreducible() && maximal_divisors.iter().all(|exponent| z.pow_mod(exponent, &modulus) != one)
}
