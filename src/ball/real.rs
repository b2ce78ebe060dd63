//! Real results: a decimal midpoint and a decimal radius, rounded outwards from a binary ball.

use std::{f64::consts::LOG10_2, fmt, str::FromStr};

use rug::{Integer, Rational};
use serde::{Deserialize, Serialize};

use super::decimal::{Decimal, MAX_PLACES, positional, power_of_ten, scientific};
use crate::{
    Error, Result,
    arith::{Magnitude, Precision, Real},
};

/// The most digits that exponents may add to those written out, so that a short text stays small.
const MAX_PADDING: i64 = 400;
/// The places beyond the digits asked for, so that rounding adds little to the radius.
const GUARD_PLACES: u32 = 2;
/// Bits beyond those of a number, which make the error of converting it negligible.
const GUARD_BITS: Precision = 64;

/// A real number, proved to lie within a radius of a midpoint. Both are exact decimals, so printing
/// loses nothing. In JSON it is `{"mid": "1.7766", "rad": "4.1e-5"}`.
///
/// ```
/// let ball: hhcert::Ball = "1.25 +/- 1e-2".parse()?;
/// assert!(ball.contains(&(124, 100).into()));
/// assert!(!ball.contains(&1.into()));
/// # Ok::<(), hhcert::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Texts", into = "Texts")]
pub struct Ball {
    /// Both are in units of 10^−`places`.
    mid: Integer,
    rad: Integer,
    places: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Texts {
    mid: String,
    rad: String,
}

/// 10^−`digits`.
pub fn tolerance(digits: u32) -> Rational {
    Rational::from((1, power_of_ten(digits)))
}

impl Ball {
    /// The ball with this midpoint and radius, both decimals such as `1.5` or `2e-30`.
    pub fn parse(mid: &str, rad: &str) -> Result<Self> {
        let written = (mid.len() + rad.len()) as i64;
        let mid = Decimal::parse(mid)?;
        let rad = Decimal::parse(rad)?;
        if rad.digits < 0 {
            return Err(Error::input("a radius cannot be negative"));
        }
        if mid.places.abs().max(rad.places.abs()) > written + MAX_PADDING {
            let message = format!("a ball's exponents may add at most {MAX_PADDING} places to those written out");
            return Err(Error::input(message));
        }
        let places = mid.places.max(rad.places).max(0);
        Ok(Self { mid: mid.in_units(places), rad: rad.in_units(places), places: places as u32 })
    }

    pub(crate) fn zero() -> Self {
        Self { mid: Integer::new(), rad: Integer::new(), places: 0 }
    }

    /// A ball around a finite `x`, to two places more than `digits`. A number below 1 gets that
    /// many significant digits instead, as far as it has them.
    pub(crate) fn enclosing(x: &Real, digits: u32) -> Self {
        if x.radius().is_zero()
            && let Some(mid) = x.unique_integer()
        {
            return Self { mid, rad: Integer::new(), places: 0 };
        }
        let least = f64::from(digits + GUARD_PLACES);
        let known = (-x.radius().log2() * LOG10_2).ceil() + 1.0;
        let leading_zeros = if x.contains_zero() { 0.0 } else { (-x.magnitude().log2() * LOG10_2).max(0.0) };
        let places = (least + leading_zeros).min(known).clamp(least, MAX_PLACES as f64);
        Self::to_places(x, places as u32)
    }

    /// As [`Self::enclosing`] with twice the radius, so that another computation of `x` can fit inside.
    pub(crate) fn with_room(x: &Real, digits: u32) -> Self {
        Self::enclosing(&x.loosened(0), digits)
    }

    /// A ball around a finite `x` with this many places, and a radius of at most two digits.
    pub(crate) fn to_places(x: &Real, places: u32) -> Self {
        let nearest_integer = |x: &Real| x.rounded().expect("only finite balls are reported");
        let whole_bits = x.magnitude().log2().clamp(0.0, 1e8) as Precision;
        let prec = whole_bits + 4 * Precision::from(places) + GUARD_BITS;
        let in_units = x.mul(&Real::from_integer(&power_of_ten(places)), prec);
        let mid = nearest_integer(&in_units);

        let error = in_units.sub(&Real::from_integer(&mid), prec).magnitude();
        let rad: Integer = nearest_integer(&Real::from_magnitude(&error)) + 1;
        let last_kept_digit = power_of_ten(rad.to_string().len().saturating_sub(2) as u32);
        let (rounded_up, _) = rad.div_rem_ceil(last_kept_digit.clone());
        Self { mid, rad: rounded_up * last_kept_digit, places }
    }

    /// The midpoint.
    pub fn midpoint(&self) -> Rational {
        tolerance(self.places) * &self.mid
    }

    /// The radius.
    pub fn radius(&self) -> Rational {
        tolerance(self.places) * &self.rad
    }

    /// The least number in the ball.
    pub fn lower(&self) -> Rational {
        tolerance(self.places) * Integer::from(&self.mid - &self.rad)
    }

    /// The greatest number in the ball.
    pub fn upper(&self) -> Rational {
        tolerance(self.places) * Integer::from(&self.mid + &self.rad)
    }

    /// The midpoint as a float, rounded towards 0.
    pub fn to_f64(&self) -> f64 {
        self.midpoint().to_f64()
    }

    /// Whether the number lies in the ball.
    pub fn contains(&self, x: &Rational) -> bool {
        self.lower() <= *x && *x <= self.upper()
    }

    /// Whether the two balls have a point in common.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.lower() <= other.upper() && other.lower() <= self.upper()
    }

    pub(crate) fn contains_zero(&self) -> bool {
        *self.mid.as_abs() <= self.rad
    }

    pub(crate) fn is_positive(&self) -> bool {
        self.mid > self.rad
    }

    /// The midpoint as exact decimal text.
    pub fn midpoint_text(&self) -> String {
        positional(&self.mid, self.places)
    }

    /// The radius as exact decimal text.
    pub fn radius_text(&self) -> String {
        if self.rad == 0 {
            return "0".into();
        }
        // An exponent that the reader would refuse is written out.
        let excess_bits = i64::from(self.rad.significant_bits()) - i64::from(self.mid.significant_bits());
        if excess_bits > 3 * MAX_PADDING {
            return positional(&self.rad, self.places);
        }
        scientific(&self.rad, self.places)
    }

    /// Enough bits to convert the ball without widening it noticeably.
    pub(crate) fn precision(&self) -> Precision {
        Precision::from(self.mid.significant_bits().max(self.rad.significant_bits())) + GUARD_BITS
    }

    /// A binary ball that contains this one.
    pub(crate) fn to_real(&self) -> Real {
        Real::from_rational(&self.midpoint(), self.precision()).widened(&self.radius_bound())
    }

    pub(crate) fn radius_bound(&self) -> Magnitude {
        Real::from_rational(&self.radius(), GUARD_BITS).magnitude()
    }

    /// Whether every point of `x` is proved to lie in this ball.
    pub(crate) fn encloses(&self, x: &Real) -> bool {
        let midpoint = Real::from_rational(&self.midpoint(), self.precision());
        let radius = Real::from_rational(&self.radius(), GUARD_BITS);
        let distance = x.sub(&midpoint, GUARD_BITS).magnitude();
        distance.is_zero() || Real::from_magnitude(&distance).less_than(&radius)
    }
}

impl TryFrom<Texts> for Ball {
    type Error = Error;
    fn try_from(texts: Texts) -> Result<Self> {
        Self::parse(&texts.mid, &texts.rad)
    }
}

impl From<Ball> for Texts {
    fn from(ball: Ball) -> Self {
        Self { mid: ball.midpoint_text(), rad: ball.radius_text() }
    }
}

/// `mid +/- rad`, or the number alone if it is exact.
impl fmt::Display for Ball {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.midpoint_text())?;
        if self.rad == 0 { Ok(()) } else { write!(f, " +/- {}", self.radius_text()) }
    }
}

/// `mid +/- rad` or `mid ± rad`, also in Arb's square brackets. A number alone is exact.
impl FromStr for Ball {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let text = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
        match text.split_once("+/-").or_else(|| text.split_once('±')) {
            Some((mid, rad)) if mid.trim().is_empty() => Self::parse("0", rad.trim()),
            Some((mid, rad)) => Self::parse(mid.trim(), rad.trim()),
            None => Self::parse(text.trim(), "0"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimal_balls_contain_their_source_and_read_back() {
        let mut rng = fastrand::Rng::with_seed(6);
        for _ in 0..500 {
            let quotient = Real::from_i64(rng.i64(..)).div_i64(rng.i64(1..), rng.i64(10..200));
            let x = quotient.times_power_of_two(rng.i64(-150..50));
            let digits = rng.u32(1..40);
            let ball = Ball::enclosing(&x, digits);
            assert!(ball.encloses(&x));
            assert!(ball.radius_bound().log2() < x.radius().log2().max(-3.32 * f64::from(digits + 1)) + 1.0);
            assert_eq!(ball.to_string().parse::<Ball>().unwrap(), ball);
        }
    }

    #[test]
    fn balls_of_every_size_read_back() {
        for (size, radius) in [(1700, 1600), (0, 5000), (-5000, -5100), (5000, -20), (-5000, 1300), (0, 1199)] {
            let x = Real::from_i64(3).times_power_of_two(size).widened(&Magnitude::power_of_two(radius));
            let ball = Ball::enclosing(&x, 5);
            assert_eq!(ball.to_string().parse::<Ball>().unwrap(), ball);
        }
        assert_eq!("[+/- 1e-3]".parse::<Ball>().unwrap(), "0 ± 0.001".parse().unwrap());
    }

    #[test]
    fn malformed_decimals_are_refused() {
        let malformed = ["", "1 +/- -1", "1e999999999", "1e999", "0x1", "1_0", "1.-2", ".-2", "nan +/- 1", "1 +/-"];
        for text in malformed {
            assert!(text.parse::<Ball>().is_err(), "{text}");
        }
    }
}
