//! The number-theoretic transform: the values of a polynomial at the n-th roots of unity modulo each q.
//!
//! A polynomial A + xᵐ·B modulo x²ᵐ − w² is A + wB modulo xᵐ − w, and A − wB modulo xᵐ + w. Starting from
//! xⁿ − 1, the factors form a binary tree. Node j has w = wⱼ and the children 2j and 2j + 1, so that w₀ = 1,
//! w₂ⱼ² = wⱼ and w₂ⱼ₊₁² = −wⱼ. Two levels are done at a time.

use pulp::Simd;
use rug::Integer;

use super::residues::{PRIMES, Residues, Ring, TWO_ADIC_ORDER};

/// So many points stay in the fastest cache while all their levels are done.
const POINTS_IN_CACHE: usize = 256;

/// The wⱼ and their inverses, reduced.
pub struct Roots {
    w: Vec<Residues>,
    inverse_w: Vec<Residues>,
}

impl Roots {
    /// For transforms of up to n points, a power of 2.
    pub fn new(n: usize) -> Self {
        Self { w: table(n, 1), inverse_w: table(n, -1) }
    }

    /// From coefficients to values. Both are at most 3q in size.
    #[inline(always)]
    pub fn forward(&self, ring: Ring<impl Simd>, points: &mut [Residues]) {
        let n = points.len();
        let mut top = n;
        if n.ilog2() % 2 == 1 {
            split_at_one(ring, points);
            top = n / 2;
        }
        // Depth first: before each stretch, the nodes that begin where it does.
        let stretch = top.min(POINTS_IN_CACHE);
        for start in (0..n).step_by(stretch) {
            let mut size = top;
            while size >= 4 {
                if start % size == 0 {
                    let nodes = points[start..start + size.max(stretch)].chunks_exact_mut(size);
                    for (node, j) in nodes.zip(start / size..) {
                        self.split_in_four(ring, node, j);
                    }
                }
                size /= 4;
            }
        }
    }

    /// From values to n times the coefficients. Both are at most 2q in size.
    #[inline(always)]
    pub fn backward(&self, ring: Ring<impl Simd>, points: &mut [Residues]) {
        let n = points.len();
        let top = if n.ilog2() % 2 == 1 { n / 2 } else { n };
        // After each stretch, the nodes that end where it does.
        let stretch = top.min(POINTS_IN_CACHE);
        for end in (stretch..n + 1).step_by(stretch) {
            let mut size = 4;
            while size <= top && end % size == 0 {
                let start = end - size.max(stretch);
                for (node, j) in points[start..end].chunks_exact_mut(size).zip(start / size..) {
                    self.join_four(ring, node, j);
                }
                size *= 4;
            }
        }
        if top < n {
            split_at_one(ring, points);
        }
    }

    /// From node j to its four grandchildren.
    #[inline(always)]
    fn split_in_four(&self, ring: Ring<impl Simd>, node: &mut [Residues], j: usize) {
        let (w, w_left, w_right) = (self.w[j], self.w[2 * j], self.w[2 * j + 1]);
        let [a, b, c, d] = quarters(node);
        for i in 0..a.len() {
            // The children are (a₀, b₀) and (a₁, b₁).
            let small_a = ring.reduce(a[i]);
            let (wc, wd) = (ring.mul(w, c[i]), ring.mul(w, d[i]));
            let (a0, a1) = (ring.add(small_a, wc), ring.sub(small_a, wc));
            let (b0, b1) = (ring.add(b[i], wd), ring.sub(b[i], wd));
            let (wb0, wb1) = (ring.mul(w_left, b0), ring.mul(w_right, b1));
            a[i] = ring.add(a0, wb0);
            b[i] = ring.sub(a0, wb0);
            c[i] = ring.add(a1, wb1);
            d[i] = ring.sub(a1, wb1);
        }
    }

    /// Four times the inverse of [`Self::split_in_four`].
    #[inline(always)]
    fn join_four(&self, ring: Ring<impl Simd>, node: &mut [Residues], j: usize) {
        let (w, w_left, w_right) = (self.inverse_w[j], self.inverse_w[2 * j], self.inverse_w[2 * j + 1]);
        let [a, b, c, d] = quarters(node);
        for i in 0..a.len() {
            let a0 = ring.reduce(ring.add(a[i], b[i]));
            let b0 = ring.mul(w_left, ring.sub(a[i], b[i]));
            let a1 = ring.add(c[i], d[i]);
            let b1 = ring.mul(w_right, ring.sub(c[i], d[i]));
            a[i] = ring.reduce(ring.add(a0, a1));
            b[i] = ring.add(b0, b1);
            c[i] = ring.mul(w, ring.sub(a0, a1));
            d[i] = ring.mul(w, ring.sub(b0, b1));
        }
    }
}

/// One level at the root, where w = 1. Doing it twice multiplies by 2.
#[inline(always)]
fn split_at_one(ring: Ring<impl Simd>, points: &mut [Residues]) {
    let (low, high) = points.split_at_mut(points.len() / 2);
    for (a, b) in low.iter_mut().zip(high) {
        let sum = ring.add(*a, *b);
        let difference = ring.sub(*a, *b);
        *a = ring.reduce(sum);
        *b = ring.reduce(difference);
    }
}

#[inline(always)]
fn quarters(node: &mut [Residues]) -> [&mut [Residues]; 4] {
    let length = node.len() / 4;
    let (a, rest) = node.split_at_mut(length);
    let (b, rest) = rest.split_at_mut(length);
    let (c, rest) = rest.split_at_mut(length);
    [a, b, c, &mut rest[..length]]
}

/// wⱼ to the power ±1, for j < n/2. For j < m, a power of 2, w_{m+j} is wⱼ times a root of order 4m.
fn table(n: usize, exponent: i64) -> Vec<Residues> {
    assert!(n <= 1 << TWO_ADIC_ORDER);
    let ring = Ring::plain();
    let mut w = vec![Residues::of(1)];
    while w.len() < n / 2 {
        let m = w.len();
        let root = root_of_unity(4 * m as i64, exponent);
        for j in 0..m {
            w.push(ring.reduce(ring.mul(w[j], root)));
        }
    }
    w
}

/// z^(exponent·(q − 1)/order), for the least z that is not a square modulo q.
fn root_of_unity(order: i64, exponent: i64) -> Residues {
    let mut root = Residues::ZERO;
    for (lane, prime) in root.0.iter_mut().zip(PRIMES) {
        let q = Integer::from(prime);
        let mut z = Integer::from(2);
        while z.legendre(&q) == 1 {
            z += 1;
        }
        let power = Integer::from(exponent * (prime - 1) / order);
        *lane = z.pow_mod(&power, &q).expect("z is a unit").to_f64();
    }
    root
}
