//! A divisor E whose degree has the parity of the genus.
//!
//! Adding E turns a point of the Jacobian into a class of degree g, which has one effective divisor.
//! In even genus E is 0. In odd genus it has odd degree, and a curve of even degree may have none.

use rug::Rational;

use super::{
    field_search::small_points,
    finder::{closed_points, small_divisors},
    setting::Setting,
};
use crate::{
    Ball, Point, Result,
    curve::{Mumford, Piece},
    field::Poly,
    search::Wanted,
};

/// The estimated seconds of the searches for E, one after another.
const SEARCHES: [f64; 3] = [0.002, 0.03, 0.5];
/// The heights of this many of the smallest candidates are compared.
const CANDIDATES: usize = 8;
const LARGEST_DEGREE: usize = 5;

#[derive(Clone)]
pub struct Base {
    /// E, less half its degree times the poles of x. The branch point at infinity is written 0.
    pub divisor: Point,
    pub height: Ball,
}

impl Base {
    /// E = 0. Where that has the wrong parity, it still gives a reduced form, which is not canonical.
    pub fn zero(setting: &Setting) -> Self {
        Self { divisor: Point::zero(&setting.curve), height: Ball::zero() }
    }

    /// An E of small height. The searches are fixed, so that a checker finds the same one.
    pub fn find(setting: &mut Setting) -> Result<Option<Self>> {
        let curve = setting.curve.clone();
        if curve.genus().is_multiple_of(2) || curve.cover().has_odd_degree() {
            return Ok(Some(Self::zero(setting)));
        }
        let mut factors = curve.cover().branch.rational_factors();
        factors.sort_by_key(Poly::degree);
        if let Some(factor) = factors.into_iter().find(|factor| factor.degree() % 2 == 1) {
            let branch_points = Piece::Affine(Mumford::new(factor.monic(), &Poly::default()));
            return Ok(Some(Self { divisor: Point::new(&curve, [(1.into(), branch_points)])?, height: Ball::zero() }));
        }

        for seconds in SEARCHES {
            let mut candidates = Vec::new();
            for divisor in odd_points(setting, seconds)?.into_iter().take(CANDIDATES) {
                candidates.push(Self { height: setting.rough_height(&divisor)?, divisor });
            }
            if let Some(least) = candidates.into_iter().min_by_key(|candidate| candidate.height.upper()) {
                return Ok(Some(least));
            }
        }
        Ok(None)
    }

    /// B + ĥ(E): the D up to that height give one of ±Q, for every point Q up to the height B.
    pub fn height_to_search(&self, of_points: &Rational) -> Rational {
        self.height.upper() + of_points
    }

    /// The point as D − E, with D reduced.
    pub fn canonical(&self, point: &Point) -> Result<Point> {
        point.plus(&self.divisor)?.reduced()?.plus(&self.divisor.times(-1))
    }
}

/// Closed points of odd degree, the smallest first.
fn odd_points(setting: &mut Setting, seconds: f64) -> Result<Vec<Point>> {
    if !setting.is_over_q() {
        return small_points(&setting.curve, 1, seconds, &setting.options.monitor);
    }
    let mut divisors = Vec::new();
    for degree in (1..=setting.genus().min(LARGEST_DEGREE)).step_by(2) {
        divisors.extend(small_divisors(setting, degree, seconds, Wanted::WithoutRoots)?);
    }
    let odd = closed_points(divisors).into_iter().filter(|point| point.degree() % 2 == 1);
    odd.take(CANDIDATES).map(|point| point.to_point(&setting.curve)).collect()
}
