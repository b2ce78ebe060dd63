//! The group law over Z/pᵏ, in any genus and degree.
//!
//! In the coordinate x′ = 1/(x − t), where F(t) is a non-zero square, the curve has two points ∞₊ and ∞₋
//! at infinity. Put D∞ = ⌈g/2⌉·∞₊ + ⌊g/2⌋·∞₋. Each class is D − D∞ for exactly one effective D of degree g
//! whose affine part has no pair P + ιP. This is the balanced form of Galbraith, Harrison and Mireles Morales.
//!
//! Over F_p every operation succeeds. Over Z/pᵏ one that meets a zero divisor returns `None`, and one
//! that does not is an identity between Cartier divisors, so its result is right.

use std::hash::{Hash, Hasher};

use rug::Integer;
use smallvec::smallvec;

use crate::rings::{Bezout, Coefficients, Polynomials, Ring};

/// The class of (u, v) + plus·∞₊ + minus·∞₋ − D∞, where deg u + plus + minus = g.
pub struct Class<R: Ring> {
    pub u: Coefficients<R>,
    pub v: Coefficients<R>,
    pub plus: i64,
    pub minus: i64,
}

impl<R: Ring> Class<R> {
    pub fn degree(&self) -> usize {
        self.u.len() - 1
    }

    /// Whether D contains a fibre of x, so that it moves in a pencil.
    pub fn is_special(&self) -> bool {
        self.plus > 0 && self.minus > 0
    }
}

impl<R: Ring> Clone for Class<R> {
    fn clone(&self) -> Self {
        Self { u: self.u.clone(), v: self.v.clone(), ..*self }
    }
}

impl<R: Ring> PartialEq for Class<R> {
    fn eq(&self, other: &Self) -> bool {
        self.u == other.u && self.v == other.v && self.plus == other.plus
    }
}

impl<R: Ring> Eq for Class<R> {}

impl<R: Ring> Hash for Class<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.u[..], &self.v[..], self.plus).hash(state);
    }
}

pub struct Jacobian<R: Ring> {
    pub ring: R,
    pub genus: usize,
    pub t: R::Element,
    /// F in the coordinate x′, of degree 2g + 2.
    pub branch: Coefficients<R>,
    /// The polynomial part V of the expansion of Y at ∞₊, of degree g + 1.
    root: Coefficients<R>,
}

impl<R: Ring> Jacobian<R> {
    /// `branch` is F in the coordinate x, and `ordinate` is the square root of F(t) that will be ∞₊.
    pub fn new(ring: R, genus: usize, branch: &[R::Element], t: R::Element, ordinate: R::Element) -> Option<Self> {
        let branch = ring.reversed(&ring.shifted(branch, &t), 2 * genus + 2);
        // Each coefficient of V, from the top, cancels the next one of F − V².
        let divisor = ring.inverse(&ring.add(&ordinate, &ordinate))?;
        let mut root: Coefficients<R> = smallvec![Default::default(); genus + 2];
        root[genus + 1] = ordinate;
        for i in (0..=genus).rev() {
            let rest = ring.difference(&branch, &ring.product(&root, &root));
            root[i] = ring.mul(&rest.get(genus + 1 + i).cloned().unwrap_or_default(), &divisor);
        }
        Some(Self { ring, genus, t, branch, root })
    }

    /// The value of Y at ∞₊, which is the point of the original curve above x = t.
    pub fn ordinate(&self) -> &R::Element {
        &self.root[self.genus + 1]
    }

    pub fn zero(&self) -> Class<R> {
        let g = self.genus as i64;
        Class { u: self.ring.constant(self.ring.one()), v: smallvec![], plus: g - g / 2, minus: g / 2 }
    }

    pub fn is_zero(&self, class: &Class<R>) -> bool {
        class.degree() == 0 && class.minus == self.genus as i64 / 2
    }

    /// The class of (u, v) + plus·∞₊ + minus·∞₋, a divisor of degree 0.
    pub fn class(&self, u: Coefficients<R>, v: Coefficients<R>, plus: i64, minus: i64) -> Option<Class<R>> {
        let zero = self.zero();
        self.balance(Class { u, v, plus: plus + zero.plus, minus: minus + zero.minus })
    }

    /// The same class with both multiplicities at infinity at least 0, and so with deg u ≤ g.
    fn balance(&self, mut class: Class<R>) -> Option<Class<R>> {
        let k = &self.ring;
        while class.plus < 0 || class.minus < 0 {
            // w ≡ v modulo u. Following Y at one infinity leaves the pole at the other, which gains.
            let w = if class.degree() > self.genus + 1 {
                class.v.clone()
            } else if class.plus < 0 {
                k.difference(&k.remainder(&k.sum(&self.root, &class.v), &class.u), &self.root)
            } else {
                k.difference(&self.root, &k.remainder(&k.difference(&self.root, &class.v), &class.u))
            };
            class = self.other_zeros(&class, &w)?;
        }
        Some(class)
    }

    /// The function Y − w has the divisor (u, v) + (u′, w) − a·∞₊ − b·∞₋, which replaces (u, v) by (u′, −w).
    fn other_zeros(&self, class: &Class<R>, w: &[R::Element]) -> Option<Class<R>> {
        let k = &self.ring;
        let g = self.genus as i64;
        let norm = k.difference(&self.branch, &k.product(w, w));
        let u = k.monic(&k.quotient(&norm, &class.u))?;
        let poles = norm.len() as i64 - 1;
        let degree_of_w = w.len() as i64 - 1;
        if degree_of_w > g + 1 && poles != 2 * degree_of_w {
            // The leading coefficient of w is nilpotent.
            return None;
        }
        // V − w and V + w differ by 2V, so at least one of them has the degree of V or more.
        let degree_at_plus = k.difference(&self.root, w).len() as i64 - 1;
        let a = if degree_at_plus > g { degree_at_plus } else { poles - (g + 1) };
        let b = poles - a;
        let d = u.len() as i64 - 1;
        let v = k.negative(&k.remainder(w, &u));
        Some(Class { u, v, plus: class.plus + a - d, minus: class.minus + b - d })
    }

    pub fn add(&self, a: &Class<R>, b: &Class<R>) -> Option<Class<R>> {
        let k = &self.ring;
        let zero = self.zero();
        let plus = a.plus + b.plus - zero.plus;
        let minus = a.minus + b.minus - zero.minus;

        // e₁·u₁ + e₂·u₂ is the gcd.
        let Bezout { gcd: common, factor: e1 } = k.bezout(&a.u, &b.u)?;
        let u = k.product(&a.u, &b.u);
        if common.len() == 1 {
            // The Chinese remainder theorem.
            let lift = k.product_mod(&k.difference(&b.v, &a.v), &e1, &b.u);
            return self.balance(Class { u, v: k.sum(&a.v, &k.product(&a.u, &lift)), plus, minus });
        }

        // Cantor's composition. c₁·common + c₂·(v₁ + v₂) vanishes at the pairs P + ιP, which are fibres.
        let e1_u1 = k.product(&e1, &a.u);
        let mixed = k.sum(&k.product(&e1_u1, &b.v), &k.product(&k.difference(&common, &e1_u1), &a.v));
        let sum_of_v = k.sum(&a.v, &b.v);
        let Bezout { gcd: pairs, factor: c2 } = k.bezout(&sum_of_v, &common)?;
        let c1 = k.quotient(&k.difference(&pairs, &k.product(&c2, &sum_of_v)), &common);
        let v = k.sum(&k.product(&c1, &mixed), &k.product(&c2, &k.sum(&k.product(&a.v, &b.v), &self.branch)));
        let u = k.quotient(&u, &k.product(&pairs, &pairs));
        let v = k.remainder(&k.quotient(&v, &pairs), &u);
        let fibres = pairs.len() as i64 - 1;
        self.balance(Class { u, v, plus: plus + fibres, minus: minus + fibres })
    }

    pub fn neg(&self, class: &Class<R>) -> Option<Class<R>> {
        // −(D − D∞) = ιD − ιD∞
        let zero = self.zero();
        self.class(class.u.clone(), self.ring.negative(&class.v), class.minus - zero.minus, class.plus - zero.plus)
    }

    pub fn sub(&self, a: &Class<R>, b: &Class<R>) -> Option<Class<R>> {
        self.add(a, &self.neg(b)?)
    }

    pub fn times(&self, class: &Class<R>, n: &Integer) -> Option<Class<R>> {
        if *n == 0 {
            return Some(self.zero());
        }
        let step = if *n < 0 { self.neg(class)? } else { class.clone() };
        let size = n.as_abs();
        let mut multiple = step.clone();
        for bit in (0..size.significant_bits() - 1).rev() {
            multiple = self.add(&multiple, &multiple)?;
            if size.get_bit(bit) {
                multiple = self.add(&multiple, &step)?;
            }
        }
        Some(multiple)
    }

    /// The class of (x′, y) − ∞₊.
    pub fn single(&self, x: &R::Element, y: R::Element) -> Option<Class<R>> {
        self.class(smallvec![self.ring.neg(x), self.ring.one()], self.ring.constant(y), -1, 0)
    }

    /// The binary form in x whose roots are the abscissae of D less its fibres, up to a unit.
    pub fn form(&self, class: &Class<R>) -> Vec<R::Element> {
        let k = &self.ring;
        let degree = class.degree() + class.plus.abs_diff(class.minus) as usize;
        let mut form = k.shifted(&k.reversed(&class.u, degree), &k.neg(&self.t)).into_vec();
        form.resize(degree + 1, Default::default());
        form
    }
}
