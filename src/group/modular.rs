//! A point of the Jacobian modulo a prime 𝔭 of good reduction.
//!
//! Reduction is a homomorphism, so a point that is not 0 modulo 𝔭 is not 0. If 𝔭 is odd and
//! unramified, reduction is injective on torsion, so a torsion point keeps its order.
//!
//! 𝔭 is used only if F keeps its degree and stays squarefree, and the divisors are 𝔭-integral. In
//! even degree the leading coefficient must also be a non-square modulo 𝔭. Then no rational point
//! lies at infinity, and Cantor's algorithm never meets one.

use rug::Integer;

use super::square_root::square_root;
use crate::{
    Point, Result,
    arith::FqPoly,
    curve::Chart,
    field::{Poly, Prime},
    monitor::Monitor,
};

/// A field's polynomial that is too much work at this many primes is taken to be so at all of them.
const MOST_REFUSALS: usize = 30;

/// A chart in which infinity is a branch point, or has no rational point above it.
pub fn inert_chart(point: &Point) -> Chart {
    let is_inert = |chart: &Chart| {
        let cover = &chart.cover;
        cover.has_odd_degree() || square_root(&cover.field, &cover.value_at_infinity()).is_none()
    };
    let mut charts = Chart::candidates(point, usize::MAX);
    charts.find(is_inert).expect("by Hilbert's irreducibility theorem, most values of F are not squares")
}

/// The divisor u = 0, Y = v over the residue field. Here u need not be monic.
#[derive(Clone)]
struct Divisor {
    u: FqPoly,
    v: FqPoly,
}

/// A positive multiple of a divisor.
struct Multiple {
    count: Integer,
    divisor: Divisor,
}

/// A point, modulo one prime.
pub struct Reduction {
    branch: FqPoly,
    terms: Vec<Multiple>,
    multiplicity_bits: u32,
}

impl Reduction {
    /// The reductions of an inert chart at the first `count` usable primes, taking at most one above
    /// each rational prime beyond `start` ≥ 2. By Chebotarev's theorem they never run out.
    pub fn first(chart: &Chart, start: u64, count: usize, monitor: &Monitor) -> Result<Vec<Self>> {
        let mut reductions = Vec::new();
        let mut refusals = 0;
        let mut p = Integer::from(start);
        while reductions.len() < count {
            monitor.proceed()?;
            p.next_prime_mut();
            if let Err(error) = chart.cover.field.check_work_at(&p) {
                refusals += 1;
                if refusals == MOST_REFUSALS {
                    return Err(error);
                }
                continue;
            }
            // The primes above p come in ascending order of their degrees.
            let primes = chart.cover.field.primes_above(&p);
            if let Some(reduction) = primes.iter().find_map(|prime| Self::new(chart, prime)) {
                reductions.push(reduction);
            }
        }
        Ok(reductions)
    }

    /// `None` if the odd prime is not usable.
    fn new(chart: &Chart, prime: &Prime) -> Option<Self> {
        if prime.ramification() > 1 {
            return None;
        }
        let branch = residue(&chart.cover.branch, prime)?;
        let is_smooth =
            branch.degree() == chart.cover.branch.degree() && branch.gcd(&branch.derivative()).degree() == 0;
        if !is_smooth {
            return None;
        }
        if !chart.cover.has_odd_degree() {
            let k = prime.residue_field();
            let leading = branch.coefficient(branch.degree());
            let fibre_at_infinity = FqPoly::new(k, &[leading.neg(), k.integer(0), k.integer(1)]);
            if !fibre_at_infinity.roots().is_empty() {
                return None;
            }
        }
        let mut terms = Vec::new();
        for term in &chart.terms {
            let divisor = Divisor { u: residue(&term.divisor.u, prime)?, v: residue(&term.divisor.v, prime)? };
            terms.push(Multiple { count: term.count.clone(), divisor });
        }
        Some(Self { branch, terms, multiplicity_bits: chart.multiplicity_bits() })
    }

    /// The number of elements of the residue field.
    pub fn field_size(&self) -> Integer {
        self.branch.field().order()
    }

    /// Whether the point is 0 modulo the prime.
    pub fn is_zero(&self, monitor: &Monitor) -> Result<bool> {
        Ok(self.sum_of_terms(monitor)?.u.degree() == 0)
    }

    /// The order of the point modulo the prime, if it is at most `bound`.
    pub fn order_up_to(&self, bound: u32, monitor: &Monitor) -> Result<Option<u32>> {
        let point = self.sum_of_terms(monitor)?;
        let mut multiple = point.clone();
        for n in 1..=bound {
            if multiple.u.degree() == 0 {
                return Ok(Some(n));
            }
            monitor.proceed()?;
            multiple = self.add(&multiple, &point);
        }
        Ok(None)
    }

    fn sum_of_terms(&self, monitor: &Monitor) -> Result<Divisor> {
        let k = self.branch.field();
        let mut sum = Divisor { u: FqPoly::constant(&k.integer(1)), v: FqPoly::new(k, &[]) };
        for bit in (0..self.multiplicity_bits).rev() {
            sum = self.add(&sum, &sum);
            for term in &self.terms {
                monitor.proceed()?;
                if term.count.get_bit(bit) {
                    sum = self.add(&sum, &term.divisor);
                }
            }
        }
        Ok(sum)
    }

    /// Cantor's algorithm, with the letters of `curve/mumford.rs`.
    fn add(&self, first: &Divisor, second: &Divisor) -> Divisor {
        let Divisor { u: u1, v: v1 } = first;
        let Divisor { u: u2, v: v2 } = second;
        let Bezout { gcd: common, s: e1, t: e2 } = Bezout::new(u1, u2);
        let Bezout { gcd: d, s: c1, t: c2 } = Bezout::new(&common, &v1.add(v2));

        // u = u₁u₂/d²
        let mut u = quotient(&u1.mul(u2), &d.mul(&d));
        // v = (c₁·(e₁u₁v₂ + e₂u₂v₁) + c₂·(v₁v₂ + F))/d
        let interpolant = e1.mul(u1).mul(v2).add(&e2.mul(u2).mul(v1));
        let tangent = v1.mul(v2).add(&self.branch);
        let numerator = c1.mul(&interpolant).add(&c2.mul(&tangent));
        let mut v = quotient(&numerator, &d).rem(&u);

        let zero = FqPoly::new(self.branch.field(), &[]);
        while 2 * u.degree() > self.branch.degree() {
            // (u, v) becomes ((F − v²)/u, −v).
            u = quotient(&self.branch.sub(&v.mul(&v)), &u);
            v = zero.sub(&v).rem(&u);
        }
        Divisor { u, v }
    }
}

/// A polynomial modulo the prime, if it is integral there.
fn residue(poly: &Poly, prime: &Prime) -> Option<FqPoly> {
    let k = prime.residue_field();
    let mut residues = Vec::new();
    for c in poly.coefficients() {
        match prime.leading(c) {
            Some((valuation, _)) if valuation < 0 => return None,
            Some((0, unit)) => residues.push(unit),
            _ => residues.push(k.integer(0)),
        }
    }
    Some(FqPoly::new(k, &residues))
}

fn quotient(dividend: &FqPoly, divisor: &FqPoly) -> FqPoly {
    dividend.div_rem(divisor).0
}

/// An identity gcd = s·a + t·b. The gcd need not be monic.
struct Bezout {
    gcd: FqPoly,
    s: FqPoly,
    t: FqPoly,
}

impl Bezout {
    /// By Euclid's algorithm.
    fn new(a: &FqPoly, b: &FqPoly) -> Self {
        let zero = FqPoly::new(a.field(), &[]);
        let one = FqPoly::constant(&a.field().integer(1));
        let mut previous = Self { gcd: a.clone(), s: one.clone(), t: zero.clone() };
        let mut current = Self { gcd: b.clone(), s: zero, t: one };
        while !current.gcd.is_zero() {
            let (q, remainder) = previous.gcd.div_rem(&current.gcd);
            let s = previous.s.sub(&q.mul(&current.s));
            let t = previous.t.sub(&q.mul(&current.t));
            previous = current;
            current = Self { gcd: remainder, s, t };
        }
        previous
    }
}
