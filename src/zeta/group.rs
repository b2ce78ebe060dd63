//! The group of rational points of a Jacobian, and the multiples and the order of one element.

use std::hash::Hash;

use rug::Integer;

use crate::{
    Result,
    arith::{Stream, quick_prime_divisors},
    monitor::Monitor,
};

pub trait Group {
    /// Each element has one representation.
    type Element: Copy + Eq + Hash;
    const ZERO: Self::Element;

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn neg(&self, a: &Self::Element) -> Self::Element;
    /// `None` if the curve has too few points.
    fn random(&self, stream: &mut Stream) -> Option<Self::Element>;
}

/// The multiples of one element x, which share their doublings.
pub struct Multiples<'a, G: Group> {
    pub group: &'a G,
    /// x, 2x, 4x, …, as far as they have been needed.
    doublings: Vec<G::Element>,
}

impl<'a, G: Group> Multiples<'a, G> {
    pub fn new(group: &'a G, x: G::Element) -> Self {
        Self { group, doublings: vec![x] }
    }

    /// n·x.
    pub fn times(&mut self, n: &Integer) -> G::Element {
        let size = n.as_abs();
        let mut sum = G::ZERO;
        for bit in 0..size.significant_bits() as usize {
            if bit == self.doublings.len() {
                let last = &self.doublings[bit - 1];
                self.doublings.push(self.group.add(last, last));
            }
            if size.get_bit(bit as u32) {
                sum = self.group.add(&sum, &self.doublings[bit]);
            }
        }
        if *n < 0 { self.group.neg(&sum) } else { sum }
    }

    /// The order of x, from a positive multiple of it.
    pub fn order(&mut self, multiple: Integer, monitor: &Monitor) -> Result<Order> {
        let mut primes = quick_prime_divisors(&multiple, monitor)?;
        let mut value = multiple;
        for ell in &primes {
            while value.is_divisible(ell) {
                let smaller = Integer::from(&value / ell);
                if self.times(&smaller) != G::ZERO {
                    break;
                }
                value = smaller;
            }
        }
        primes.retain(|ell| value.is_divisible(ell));
        Ok(Order { value, primes })
    }
}

pub struct Order {
    pub value: Integer,
    /// Its prime divisors, ascending.
    pub primes: Vec<Integer>,
}

/// n·x.
pub fn times<G: Group>(group: &G, x: &G::Element, n: &Integer) -> G::Element {
    Multiples::new(group, *x).times(n)
}
