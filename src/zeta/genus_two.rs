//! The Jacobian of a curve of genus 2, in any characteristic, with or without a rational Weierstrass point.
//!
//! The equation has two conjugate points at infinity, whose sum is the canonical divisor K. Each class other
//! than 0 is D − K for one effective D of degree 2. As D is rational and is not K, it is affine: u(x) = 0, y = v(x).
//!
//! A sum of two classes is a divisor (u, v) of degree 4, with deg v ≤ 3. The function y − v vanishes there and above
//! the roots of u′ = (v² + hv − f)/u. No rational point lies at infinity, so v₃² + h₃v₃ − f₆ ≠ 0, and deg u′ = 2.
//! The sum is therefore (u′, −v − h).

use super::{
    equation::{Equation, padded},
    group::Group,
};
use crate::{
    arith::Stream,
    rings::{Bezout, Coefficients, Field, Polynomials},
};

/// u = x² + u₁x + u₀ and v = v₁x + v₀.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Divisor<E> {
    u: [E; 2],
    v: [E; 2],
}

pub struct GenusTwo<'a, F: Field> {
    curve: Equation<'a, F>,
    h: [F::Element; 4],
    f: [F::Element; 7],
}

impl<'a, F: Field> GenusTwo<'a, F> {
    /// `None` if the field is so small that no fibre is inert.
    pub fn jacobian_of(curve: &Equation<'a, F>, stream: &mut Stream) -> Option<Self> {
        let curve = curve.with_inert_infinity(stream)?;
        Some(Self { h: padded(&curve.h), f: padded(&curve.f), curve })
    }

    /// The divisor (u, −t), for a cubic t.
    fn with_negative(&self, u: [F::Element; 2], t: [F::Element; 4]) -> Divisor<F::Element> {
        let k = self.curve.k;
        // t = (t₃x + c)·u + (r₁x + r₀)
        let c = k.sub_product(&t[2], &t[3], &u[1]);
        let r1 = k.sub_product(&k.sub_product(&t[1], &t[3], &u[0]), &c, &u[1]);
        let r0 = k.sub_product(&t[0], &c, &u[0]);
        Divisor { u, v: [k.neg(&r0), k.neg(&r1)] }
    }

    /// The sum, written out, unless a.u and b.u have a common root. It takes one inversion.
    fn sum_if_coprime(&self, a: &Divisor<F::Element>, b: &Divisor<F::Element>) -> Option<Divisor<F::Element>> {
        let k = self.curve.k;
        let (h, f) = (&self.h, &self.f);

        // Modulo b.u, a.u is z₁x + z₀. Its conjugate is −z₁x + e, and their product is the resultant r.
        let z = [k.sub(&a.u[0], &b.u[0]), k.sub(&a.u[1], &b.u[1])];
        let e = k.sub_product(&z[0], &z[1], &b.u[1]);
        let z1_u0 = k.mul(&z[1], &b.u[0]);
        let r = k.add_product(&k.mul(&z[0], &e), &z[1], &z1_u0);

        // v = a.v + s·a.u, where s = (b.v − a.v)/a.u modulo b.u. First comes r·s.
        let d = [k.sub(&b.v[0], &a.v[0]), k.sub(&b.v[1], &a.v[1])];
        let r_s0 = k.add_product(&k.mul(&d[0], &e), &d[1], &z1_u0);
        let r_s1 = k.sub_product(&k.mul(&d[1], &z[0]), &d[0], &z[1]);

        // n = v² + hv − f has the leading coefficient n₆ = s₁² + h₃s₁ − f₆. One inverse gives 1/r and 1/n₆.
        let r_squared = k.square(&r);
        let r_squared_n6 = k.sub_product(&k.mul(&r_s1, &k.add_product(&r_s1, &h[3], &r)), &f[6], &r_squared);
        let inverse = k.inverse(&k.mul(&r, &r_squared_n6))?;
        let over_r = k.mul(&inverse, &r_squared_n6);
        let over_n6 = k.mul(&inverse, &k.mul(&r, &r_squared));

        let s = [k.mul(&r_s0, &over_r), k.mul(&r_s1, &over_r)];
        let v = [
            k.add_product(&a.v[0], &s[0], &a.u[0]),
            k.add_product(&k.add_product(&a.v[1], &s[0], &a.u[1]), &s[1], &a.u[0]),
            k.add_product(&s[0], &s[1], &a.u[1]),
            s[1],
        ];
        // n = v·t − f, where t = v + h.
        let t = [0, 1, 2, 3].map(|i| k.add(&v[i], &h[i]));
        let n5 = k.add_product(&k.sub(&k.mul(&v[3], &t[2]), &f[5]), &v[2], &t[3]);
        let n4 = k.add_product(&k.sub(&k.mul(&v[3], &t[1]), &f[4]), &v[2], &t[2]);
        let n4 = k.add_product(&n4, &v[1], &t[3]);

        // u′ = n/(n₆·w), where w = a.u·b.u. The division is exact, so the leading coefficients decide it.
        let w3 = k.add(&a.u[1], &b.u[1]);
        let w2 = k.add_product(&k.add(&a.u[0], &b.u[0]), &a.u[1], &b.u[1]);
        let u1 = k.sub(&k.mul(&n5, &over_n6), &w3);
        let u0 = k.sub_product(&k.sub(&k.mul(&n4, &over_n6), &w2), &u1, &w3);
        Some(self.with_negative([u0, u1], t))
    }

    /// The sum in all cases, by Cantor's composition.
    fn sum_by_cantor(&self, a: &Divisor<F::Element>, b: &Divisor<F::Element>) -> Option<Divisor<F::Element>> {
        let k = self.curve.k;
        let Equation { h, f, .. } = &self.curve;
        let u1 = [a.u[0], a.u[1], k.one()];
        let u2 = [b.u[0], b.u[1], k.one()];
        let bezout = |a: &[F::Element], u: &[F::Element]| k.bezout(a, u).expect("a field has no zero divisors");

        // common = e₁·u₁ + e₂·u₂, and mixed = e₁·u₁·v₂ + e₂·u₂·v₁.
        let Bezout { gcd: common, factor: e1 } = bezout(&u1, &u2);
        let e1_u1 = k.product(&e1, &u1);
        let mixed = k.sum(&k.product(&e1_u1, &b.v), &k.product(&k.difference(&common, &e1_u1), &a.v));

        // pairs = c₁·common + c₂·(v₁ + v₂ + h) vanishes below the pairs P + ιP, which are dropped.
        let sum_of_v = k.sum(&k.sum(&a.v, &b.v), h);
        let Bezout { gcd: pairs, factor: c2 } = bezout(&sum_of_v, &common);
        let c1 = k.quotient(&k.difference(&pairs, &k.product(&c2, &sum_of_v)), &common);

        // u = u₁u₂/pairs², and v = (c₁·mixed + c₂·(v₁v₂ + f))/pairs.
        let u = k.quotient(&k.product(&u1, &u2), &k.product(&pairs, &pairs));
        let numerator = k.sum(&k.product(&c1, &mixed), &k.product(&c2, &k.sum(&k.product(&a.v, &b.v), f)));
        let v = k.remainder(&k.quotient(&numerator, &pairs), &u);
        self.reduced(&u, &v)
    }

    /// The class of a divisor of degree 0, 2 or 4.
    fn reduced(&self, u: &Coefficients<F>, v: &Coefficients<F>) -> Option<Divisor<F::Element>> {
        let k = self.curve.k;
        match u.len() - 1 {
            0 => None,
            2 => Some(Divisor { u: [u[0], u[1]], v: padded(v) }),
            _ => {
                let t = k.sum(v, &self.curve.h);
                let norm = k.difference(&k.product(v, &t), &self.curve.f);
                let other_u = k.monic(&k.quotient(&norm, u)).expect("the norm has degree 6");
                Some(self.with_negative([other_u[0], other_u[1]], padded(&t)))
            }
        }
    }
}

impl<F: Field> Group for GenusTwo<'_, F> {
    /// `None` is the class 0.
    type Element = Option<Divisor<F::Element>>;
    const ZERO: Self::Element = None;

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let Some(first) = a else { return *b };
        let Some(second) = b else { return *a };
        if first.u != second.u
            && let Some(sum) = self.sum_if_coprime(first, second)
        {
            return Some(sum);
        }
        self.sum_by_cantor(first, second)
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        let k = self.curve.k;
        let Divisor { u, v } = (*a)?;
        let [h0, h1, h2, h3] = self.h;
        Some(self.with_negative(u, [k.add(&v[0], &h0), k.add(&v[1], &h1), h2, h3]))
    }

    /// The class of two random points, or 0 if they have the same x.
    fn random(&self, stream: &mut Stream) -> Option<Self::Element> {
        let k = self.curve.k;
        let first = self.curve.random_point(stream)?;
        let second = self.curve.random_point(stream)?;
        if first.x == second.x {
            return Some(Self::ZERO);
        }
        let u = [k.mul(&first.x, &second.x), k.neg(&k.add(&first.x, &second.x))];
        let slope = k.ratio(&k.sub(&second.y, &first.y), &k.sub(&second.x, &first.x));
        Some(Some(Divisor { u, v: [k.sub_product(&first.y, &slope, &first.x), slope] }))
    }
}
