//! Reducing rational points modulo pᵏ.
//!
//! A divisor D of degree d becomes the class of D − ⌈d/2⌉·∞₊ − ⌊d/2⌋·∞₋. For odd d that is half of
//! ∞₊ − ∞₋ less than D − (d/2)·(poles of x), and those halves are put back at the end.

use rug::Integer;
use smallvec::smallvec;

use super::{
    group::{Class, Jacobian},
    place::Residue,
};
use crate::{
    curve::{Mumford, Piece, Point},
    rings::{Polynomials, Ring},
};

impl<R: Ring> Jacobian<R> {
    /// The reduction of a rational point of the Jacobian. `None` if p divides a denominator.
    pub fn reduce(&self, residue: &Residue<R>, point: &Point) -> Option<Class<R>> {
        self.add_all(self.zero(), &self.summands(residue, point, 0)?)
    }

    /// For half a class, given by a divisor of odd degree: the class that has as its D the one of degree g
    /// in that half. The genus is odd. In odd degree, 0 stands for the point at infinity.
    pub fn reduce_half(&self, residue: &Residue<R>, point: &Point) -> Option<Class<R>> {
        self.add_all(self.zero(), &self.summands(residue, point, 1)?)
    }

    pub fn add_all(&self, start: Class<R>, summands: &[Class<R>]) -> Option<Class<R>> {
        let mut sum = start;
        for class in summands {
            sum = self.add(&sum, class)?;
        }
        Some(sum)
    }

    /// Classes that add up to the reduction of a point, whose degree has this parity.
    pub fn summands(&self, residue: &Residue<R>, point: &Point, parity: u32) -> Option<Vec<Class<R>>> {
        let k = &self.ring;
        let mut summands = Vec::new();
        let mut halves = Integer::new();
        for (n, piece) in point.terms() {
            let class = match piece {
                Piece::Affine(divisor) => self.reduce_divisor(residue, divisor)?,
                Piece::Infinite(y) => self.single(&Default::default(), residue.number(y)?)?,
            };
            summands.push(self.times(&class, n)?);
            if piece.degree() % 2 == 1 {
                halves += n;
            }
        }
        if halves.mod_u(2) != parity {
            // The model has odd degree, and its branch point at infinity was left out.
            debug_assert!(point.curve().cover().has_odd_degree());
            summands.push(self.single(&Default::default(), Default::default())?);
            halves += 1;
        }
        let whole: Integer = halves >> 1;
        if whole != 0 {
            let difference = self.class(k.constant(k.one()), smallvec![], 1, -1)?;
            summands.push(self.times(&difference, &whole)?);
        }
        Some(summands)
    }

    fn reduce_divisor(&self, residue: &Residue<R>, divisor: &Mumford) -> Option<Class<R>> {
        let k = &self.ring;
        let u = k.shifted(&residue.poly(&divisor.u)?, &self.t);
        let v = k.shifted(&residue.poly(&divisor.v)?, &self.t);
        let d = divisor.degree();

        // The points above x = t go to one of the infinities.
        let moved_u = k.monic(&k.reversed(&u, d))?;
        let at_infinity = (d + 1 - moved_u.len()) as i64;
        let at_plus = if v.first() == Some(self.ordinate()) { at_infinity } else { 0 };

        // Y′ = x′^(g+1)·v(t + 1/x′)
        let weight = v.len().saturating_sub(1).max(self.genus + 1);
        let mut moved_v = k.remainder(&k.reversed(&v, weight), &moved_u);
        for _ in self.genus + 1..weight {
            let inverse_of_x = k.inverse_mod(&[Default::default(), k.one()], &moved_u)?;
            moved_v = k.product_mod(&moved_v, &inverse_of_x, &moved_u);
        }
        let at_minus = at_infinity - at_plus;
        self.class(moved_u, moved_v, at_plus - d.div_ceil(2) as i64, at_minus - (d / 2) as i64)
    }
}
