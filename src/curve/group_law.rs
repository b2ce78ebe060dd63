//! Cantor's group law on points, in Pic(C) modulo the poles of x.
//!
//! Reduction in even degree needs the points at infinity to stay out of the way. If they do not,
//! the computation starts again with another point of the line sent to infinity.

use rug::Integer;

use super::{Cover, Mumford, Piece, Point, small_integers};
use crate::{
    Error, Result,
    field::{Element, Poly},
    limits::MAX_TORSION_ORDER,
};

enum Stop {
    MetInfinity,
    TooLarge,
}

/// A point in coordinates where it is affine.
struct Affine {
    cover: Cover,
    /// The t of x′ = 1/(x − t), unless the coordinate is x itself.
    inversion: Option<Element>,
    /// Positive multiples of divisors.
    terms: Vec<(Integer, Mumford)>,
}

impl Affine {
    fn new(point: &Point, inversion: Option<Element>) -> Option<Self> {
        let cover = point.curve().cover();
        let term = |(n, piece): &(Integer, Piece)| {
            let divisor = match (piece, &inversion) {
                (Piece::Affine(d), None) => d.clone(),
                (Piece::Affine(d), Some(t)) if !d.u.evaluate(t).is_zero() => cover.invert_divisor(d, t),
                (Piece::Infinite(y), Some(_)) => Mumford::new(Poly::x(), &Poly::constant(y.clone())),
                _ => return None,
            };
            Some((n.clone().abs(), if *n < 0 { divisor.opposite() } else { divisor }))
        };
        let terms = point.terms().iter().map(term).collect::<Option<_>>()?;
        let moved = inversion.as_ref().map_or_else(|| cover.clone(), |t| cover.inverted_at(t));
        (moved.branch.degree() == cover.branch.degree()).then_some(Self { cover: moved, inversion, terms })
    }

    fn add(&self, a: &Mumford, b: &Mumford, max_bits: u64) -> std::result::Result<Mumford, Stop> {
        let sum = a.compose(b, &self.cover).reduce(&self.cover).ok_or(Stop::MetInfinity)?;
        if u64::from(sum.u.bits()) > max_bits || sum.u.check_size().is_err() { Err(Stop::TooLarge) } else { Ok(sum) }
    }

    /// The sum of the terms. They are doubled together, so a true relation keeps every step small.
    fn sum(&self, max_bits: u64) -> std::result::Result<Mumford, Stop> {
        let mut sum = Mumford::empty();
        for bit in (0..self.terms.iter().map(|(n, _)| n.significant_bits()).max().unwrap_or(0)).rev() {
            sum = self.add(&sum, &sum, max_bits)?;
            for (_, divisor) in self.terms.iter().filter(|(n, _)| n.get_bit(bit)) {
                sum = self.add(&sum, divisor, max_bits)?;
            }
        }
        Ok(sum)
    }

    fn order(&self) -> std::result::Result<u32, Stop> {
        let sizes = self.terms.iter().map(|(_, d)| d.u.bits() + d.v.bits());
        let size = u64::from(self.cover.branch.bits()) + sizes.map(u64::from).sum::<u64>() + 10;
        let step = self.sum(100 * size)?;
        let mut multiple = step.clone();
        for order in 1..=MAX_TORSION_ORDER {
            if multiple.degree() == 0 {
                return Ok(order);
            }
            // Multiples of a point of infinite order grow quadratically. Torsion points stay bounded,
            // except that a divisor of degree g + 1 can drift in its pencil at a linear rate.
            multiple = self.add(&multiple, &step, (100 + 4 * u64::from(order)) * size)?;
        }
        Err(Stop::TooLarge)
    }

    /// A divisor in these coordinates, as terms on the original curve.
    fn restore(&self, divisor: Mumford) -> Vec<(Integer, Piece)> {
        let Some(t) = &self.inversion else { return vec![(1.into(), Piece::Affine(divisor))] };
        let at_infinity = divisor.u.coefficients().iter().take_while(|c| c.is_zero()).count();
        let rest = self.cover.invert_divisor(&divisor, &0.into());
        let affine = Piece::Affine(Mumford { u: rest.u.shifted(&-t), v: rest.v.shifted(&-t) });
        let infinite = (at_infinity > 0).then(|| (at_infinity.into(), Piece::Infinite(divisor.v.coefficient(0))));
        [(1.into(), affine)].into_iter().chain(infinite).collect()
    }
}

/// Runs `job` in the first coordinate where it does not meet infinity.
fn in_some_coordinate<T>(point: &Point, job: impl Fn(&Affine) -> std::result::Result<T, Stop>) -> Option<T> {
    let support: usize = point.terms().iter().map(|(_, piece)| piece.degree()).sum();
    let inversions = small_integers().take(support + 4 * point.curve().genus() + 100).map(|t| Some(t.into()));
    let mut outcomes =
        [None].into_iter().chain(inversions).filter_map(|t| Affine::new(point, t)).map(|affine| job(&affine));
    outcomes.find(|outcome| !matches!(outcome, Err(Stop::MetInfinity)))?.ok()
}

impl Point {
    /// The same class as one divisor of degree at most g + 1, by Cantor's algorithm.
    pub fn reduced(&self) -> Result<Self> {
        let terms = in_some_coordinate(self, |affine| Ok(affine.restore(affine.sum(u64::MAX)?)));
        Self::new(
            self.curve(),
            terms.ok_or_else(|| Error::limit("the reduced divisor is past the limit on coefficient size"))?,
        )
    }

    /// The exact order, if the group law proves it finite. `None` proves nothing.
    pub fn torsion_order(&self) -> Option<u32> {
        let content = self.terms().iter().fold(Integer::new(), |gcd, (n, _)| gcd.gcd(n));
        let divided = self.terms().iter().map(|(n, piece)| (Integer::from(n / &content), piece.clone()));
        let primitive = Self::new(self.curve(), divided).ok()?;
        let order = in_some_coordinate(&primitive, Affine::order)?;
        Some(order / content.gcd_u(order).to_u32()?)
    }
}
