//! The order N of J(F_p).
//!
//! In genus 1 and 2 it is L(1), which `zeta/` finds whatever the structure of the group. The rest is for higher genus.
//!
//! With α the 2g eigenvalues of Frobenius and sₙ = Σ αⁿ,
//!
//! log N = g·log p − Σₙ sₙ/(n·pⁿ),     |sₙ| ≤ 2g·p^(n/2).
//!
//! Counting points gives s₁ … sₖ, which leaves an interval. N is its only multiple of the orders of
//! some classes, if there is only one; baby steps and giant steps find those orders. Otherwise k grows.

use std::{
    collections::HashMap,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
};

use rug::{Integer, ops::DivRounding};

use super::{
    group::{Class, Jacobian},
    ring::PrimeField,
};
use crate::{
    Monitor, Result,
    arith::{FiniteField, FqPoly, Precision, Real, Stream, word::sqrt_mod},
    finite::{ResidualCurve, l_polynomial},
    rings::FieldSize,
    rings::{Polynomials, Ring},
    zeta,
};

/// Nanoseconds for an element of F_p or of a larger field, in a count of points.
const PRIME_FIELD_STEP: f64 = 2.0;
const EXTENSION_STEP: f64 = 40.0;
/// Nanoseconds to set up the count over one field.
const FIELD_OVERHEAD: f64 = 4e4;
/// The largest field that can be counted.
const MAX_FIELD_SIZE: f64 = 1e8;
/// After this many classes that tell nothing new, the exponent of the group is taken to be too small.
const IDLE_CLASSES: usize = 4;

impl Jacobian<PrimeField> {
    /// A sum of g random points of the curve, each less ∞₊. A small field may have fewer points.
    pub fn random_class(&self, stream: &mut Stream) -> Class<PrimeField> {
        const TRIES_FOR_A_POINT: usize = 8;
        let k = &self.ring;
        let mut sum = self.zero();
        let mut points = 0;
        for _ in 0..TRIES_FOR_A_POINT * self.genus {
            let x = stream.next_word() % k.p();
            let Some(y) = sqrt_mod(k.value(&self.branch, &x).into(), k.p().into()) else { continue };
            let y = if stream.next_word() & 1 == 1 { k.neg(&(y as u32)) } else { y as u32 };
            sum = self.plus(&sum, &self.single(&x, y).expect("a field has no zero divisors"));
            points += 1;
            if points == self.genus {
                break;
            }
        }
        sum
    }

    pub fn plus(&self, a: &Class<PrimeField>, b: &Class<PrimeField>) -> Class<PrimeField> {
        self.add(a, b).expect("a field has no zero divisors")
    }

    pub fn multiple(&self, class: &Class<PrimeField>, n: impl Into<Integer>) -> Class<PrimeField> {
        self.times(class, &n.into()).expect("a field has no zero divisors")
    }

    /// About how many nanoseconds an addition takes.
    pub fn addition_cost(genus: usize) -> f64 {
        250.0 + 70.0 * (genus * genus) as f64
    }
}

/// The nanoseconds that N takes, if the fields up to degree k are counted.
fn cost_with(genus: usize, p: u32, k: usize) -> f64 {
    let p = f64::from(p);
    let size = p.powi(k as i32);
    if size > MAX_FIELD_SIZE {
        return f64::INFINITY;
    }
    let counting = k as f64 * FIELD_OVERHEAD + size * if k == 1 { PRIME_FIELD_STEP } else { EXTENSION_STEP };
    if k == genus {
        return counting;
    }
    let width = 4.0 * genus as f64 / (k + 1) as f64 * p.powf(genus as f64 - (k + 1) as f64 / 2.0);
    counting + 2.0 * width.sqrt() * Jacobian::addition_cost(genus)
}

fn best_degree(genus: usize, p: u32) -> usize {
    (1..=genus).min_by(|a, b| cost_with(genus, p, *a).total_cmp(&cost_with(genus, p, *b))).unwrap_or(1)
}

/// About how long [`order`] takes.
pub fn seconds(genus: usize, p: u32) -> f64 {
    cost(genus, p) / 1e9
}

fn cost(genus: usize, p: u32) -> f64 {
    let by_interval = cost_with(genus, p, best_degree(genus, p));
    match zeta::cost(genus, FieldSize { p: p.into(), n: 1 }) {
        // The same primes are out of reach in every genus.
        Some(by_zeta) if by_interval.is_finite() => by_interval.min(FIELD_OVERHEAD + by_zeta),
        _ => by_interval,
    }
}

/// N, unless proving it would take far longer than [`seconds`] says.
pub fn order(jacobian: &Jacobian<PrimeField>, monitor: &Monitor) -> Result<Option<Integer>> {
    const OVERRUN: f64 = 5.0;
    const ALWAYS_AFFORDABLE: f64 = 1e7;
    let (g, p) = (jacobian.genus, jacobian.ring.p());
    let field = FiniteField::prime(&p.into());
    let branch: Vec<Integer> = jacobian.branch.iter().map(|c| Integer::from(*c)).collect();
    let curve = ResidualCurve::new(FqPoly::new(&field, &[]), FqPoly::from_integers(&field, &branch));
    if g <= 2 {
        return Ok(Some(l_at_one(&curve, monitor)?));
    }
    for k in best_degree(g, p)..=g {
        if cost_with(g, p, k) > (OVERRUN * cost(g, p)).max(ALWAYS_AFFORDABLE) {
            break;
        }
        if k == g {
            return Ok(Some(l_at_one(&curve, monitor)?));
        }
        let interval = Interval::new(g, p, &l_polynomial(&curve, k, monitor)?);
        if let Some(order) = interval.only_possible_order(jacobian, monitor)? {
            return Ok(Some(order));
        }
    }
    Ok(None)
}

fn l_at_one(curve: &ResidualCurve, monitor: &Monitor) -> Result<Integer> {
    Ok(l_polynomial(curve, 2 * curve.genus(), monitor)?.into_iter().sum())
}

/// The integers from `low` to `high`, among which is N.
struct Interval {
    low: Integer,
    high: Integer,
}

impl Interval {
    /// From the coefficients 1, c₁, …, cₖ of the L-polynomial.
    fn new(genus: usize, p: u32, coefficients: &[Integer]) -> Self {
        let k = coefficients.len() - 1;
        let prec = 64 + genus as Precision * Precision::from(p.ilog2() + 1);
        let p = Real::from_i64(p.into());
        let mut log_order = p.log(prec).mul_i64(genus as i64, prec);

        // Newton's identities: sₙ = −n·cₙ − Σ cᵢ·sₙ₋ᵢ
        let mut sums: Vec<Integer> = Vec::new();
        for n in 1..=k {
            let lower: Integer = coefficients[1..].iter().zip(sums.iter().rev()).map(|(c, s)| c * s).sum();
            sums.push(-lower - Integer::from(&coefficients[n] * n));
            let denominator = p.pow(&Real::from_i64(n as i64), prec).mul_i64(n as i64, prec);
            log_order = log_order.sub(&Real::from_integer(&sums[n - 1]).div(&denominator, prec), prec);
        }

        // The rest is at most 2g/(k + 1) · rᵏ⁺¹/(1 − r), where r = 1/√p.
        let r = p.sqrt(prec).inverse(prec);
        let geometric = r.pow(&Real::from_i64(k as i64 + 1), prec).div(&Real::from_i64(1).sub(&r, prec), prec);
        let rest = geometric.mul_i64(2 * genus as i64, prec).div_i64(k as i64 + 1, prec);

        // The balls are far narrower than 1, so the nearest integer is within 1 of the true end.
        let nearest = |log: Real| log.exp(prec).rounded().expect("the ends are finite");
        let low: Integer = nearest(log_order.sub(&rest, prec)) - 1;
        Self { low: low.max(1.into()), high: nearest(log_order.add(&rest, prec)) + 1 }
    }

    fn only_possible_order(&self, jacobian: &Jacobian<PrimeField>, monitor: &Monitor) -> Result<Option<Integer>> {
        let mut stream = Stream::default();
        // N is a multiple of this.
        let mut divisor = Integer::from(1);
        let mut idle = 0;
        while idle < IDLE_CLASSES {
            let first = self.low.clone().div_ceil(&divisor);
            let last = self.high.clone().div_floor(&divisor);
            if first == last {
                return Ok(Some(first * divisor));
            }
            let Some(count) = (last - &first + 1u32).to_u64() else { break };
            let class = jacobian.multiple(&jacobian.random_class(&mut stream), &divisor);
            match annihilators(jacobian, &class, &first, count, monitor)? {
                Annihilators::One(multiplier) => return Ok(Some(multiplier * divisor)),
                Annihilators::MultiplesOf(1) => idle += 1,
                Annihilators::MultiplesOf(order) => divisor *= order,
            }
        }
        Ok(None)
    }
}

/// The n in a range with n·x = 0.
enum Annihilators {
    One(Integer),
    /// This is the order of x.
    MultiplesOf(u64),
}

/// Looks at `count` integers from `first` on, of which at least one kills the class.
fn annihilators(
    jacobian: &Jacobian<PrimeField>,
    class: &Class<PrimeField>,
    first: &Integer,
    count: u64,
    monitor: &Monitor,
) -> Result<Annihilators> {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    let stride = count.isqrt() + 1;

    // Baby steps: j·x for 0 ≤ j < stride, by their hashes, each of which is confirmed when it is hit.
    let mut babies: HashMap<u64, Vec<u64>> = HashMap::with_capacity(stride as usize);
    let mut multiple = jacobian.zero();
    for j in 0..stride {
        monitor.proceed()?;
        babies.entry(hasher.hash_one(&multiple)).or_default().push(j);
        multiple = jacobian.plus(&multiple, class);
        if jacobian.is_zero(&multiple) {
            return Ok(Annihilators::MultiplesOf(j + 1));
        }
    }

    // Giant steps: (first + i + j)·x = 0 exactly if −(first + i)·x is the baby step j.
    let giant_step = jacobian.multiple(&multiple, -1);
    let mut giant = jacobian.multiple(class, -first.clone());
    let mut found: Option<u64> = None;
    for i in (0..count).step_by(stride as usize) {
        monitor.proceed()?;
        for &j in babies.get(&hasher.hash_one(&giant)).into_iter().flatten() {
            if i + j >= count || jacobian.multiple(class, j) != giant {
                continue;
            }
            match found {
                Some(earlier) => return Ok(Annihilators::MultiplesOf(i + j - earlier)),
                None => found = Some(i + j),
            }
        }
        giant = jacobian.plus(&giant, &giant_step);
    }
    let offset = found.ok_or_else(|| crate::Error::internal("the order of a Jacobian is outside Weil's bounds"))?;
    Ok(Annihilators::One(first.clone() + offset))
}
