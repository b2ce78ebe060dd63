//! A finite commutative ring, as the operations on its elements.

use std::hash::Hash;

use rug::{Integer, Rational};

pub trait Ring: Sync {
    /// The default is 0.
    type Element: Clone + Default + Eq + Hash + Send + Sync;

    fn integer(&self, n: &Integer) -> Self::Element;
    fn one(&self) -> Self::Element;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `None` unless `a` is a unit.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == Self::Element::default()
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&Self::Element::default(), a)
    }

    /// `None` if p divides the denominator.
    fn rational(&self, q: &Rational) -> Option<Self::Element> {
        Some(self.mul(&self.integer(q.numer()), &self.inverse(&self.integer(q.denom()))?))
    }
}
