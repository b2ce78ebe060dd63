//! Results as exact decimal intervals.

use std::{f64::consts::LOG10_2, fmt};

use rug::{Integer, Rational, ops::Pow};
use serde::{Deserialize, Serialize};

use crate::{
    Error, Result,
    arith::{Complex, Magnitude, Precision, Real},
};

/// The most decimal places that a ball may have.
const MAX_PLACES: i64 = 1_000_000;
/// The most digits that exponents may add to those written out, so that a short text stays small.
const MAX_PADDING: i64 = 400;

/// A real number, proved to lie within a radius of a midpoint. Both are exact decimals, so printing
/// loses nothing. In JSON it is `{"mid": "1.7766", "rad": "4.1e-5"}`.
///
/// ```
/// let ball = hhcert::Ball::parse("1.25", "1e-2")?;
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

/// A complex number, as a ball for each part.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ComplexBall {
    /// The real part.
    pub re: Ball,
    /// The imaginary part.
    pub im: Ball,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Texts {
    mid: String,
    rad: String,
}

fn power_of_ten(exponent: u32) -> Integer {
    Integer::from(10).pow(exponent)
}

/// 10^−`digits`.
pub fn tolerance(digits: u32) -> Rational {
    Rational::from((1, power_of_ten(digits)))
}

/// A decimal as an integer and a number of places, which may be negative.
fn decimal(text: &str) -> Result<(Integer, i64)> {
    let parse = || {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let places = fraction.len() as i64 - i64::from(exponent.parse::<i32>().ok()?);
        let digits = format!("{whole}{fraction}");
        let plain = digits.strip_prefix('-').unwrap_or(&digits).bytes().all(|b| b.is_ascii_digit());
        (plain && (-MAX_PADDING..=MAX_PLACES).contains(&places) && whole.len() as i64 - places.min(0) <= MAX_PLACES)
            .then_some(())?;
        Some((digits.parse().ok()?, places))
    };
    parse().ok_or_else(|| {
        Error::input(format!(
            "{:?} is not a decimal number of a reasonable size",
            text.chars().take(40).collect::<String>()
        ))
    })
}

impl Ball {
    /// The ball with this midpoint and radius, both decimals such as `1.5` or `2e-30`.
    pub fn parse(mid: &str, rad: &str) -> Result<Self> {
        let (written, mid, rad) = ((mid.len() + rad.len()) as i64, decimal(mid)?, decimal(rad)?);
        if rad.0 < 0 {
            return Err(Error::input("a radius cannot be negative"));
        }
        let places = mid.1.max(rad.1).max(0);
        if places > written + MAX_PADDING {
            return Err(Error::input(format!(
                "a ball's exponents may add at most {MAX_PADDING} places to those written out"
            )));
        }
        let [mid, rad] = [mid, rad].map(|(n, own)| n * power_of_ten((places - own) as u32));
        Ok(Self { mid, rad, places: places as u32 })
    }

    /// A ball around a finite `x`, to two places more than `digits`. A number below 1 gets that
    /// many significant digits instead, as far as it has them.
    pub(crate) fn enclosing(x: &Real, digits: u32) -> Self {
        if let Some(mid) = x.unique_integer().filter(|_| x.radius().is_zero()) {
            return Self { mid, rad: Integer::new(), places: 0 };
        }
        let known = (-x.radius().log2() * LOG10_2).ceil() + 1.0;
        let small = if x.contains_zero() { 0.0 } else { (-x.magnitude().log2() * LOG10_2).max(0.0) };
        let least = f64::from(digits) + 2.0;
        Self::to_places(x, (least + small).min(known).clamp(least, MAX_PLACES as f64) as u32)
    }

    /// A ball around a finite `x` with this many places, and a radius of at most two digits.
    pub(crate) fn to_places(x: &Real, places: u32) -> Self {
        let prec = 4 * Precision::from(places) + x.magnitude().log2().clamp(0.0, 1e8) as Precision + 64;
        let scaled = x.mul(&Real::from_integer(&power_of_ten(places)), prec);
        let integer = |x: &Real| x.rounded().expect("only finite balls are reported");
        let mid = integer(&scaled);
        let error = scaled.sub(&Real::from_integer(&mid), prec).magnitude();
        let rad: Integer = integer(&Real::from_magnitude(&error)) + 1;
        let unit = power_of_ten(rad.to_string().len().saturating_sub(2) as u32);
        Self { mid, rad: rad.div_rem_ceil(unit.clone()).0 * unit, places }
    }

    /// The midpoint.
    pub fn midpoint(&self) -> Rational {
        tolerance(self.places) * &self.mid
    }

    /// The radius.
    pub fn radius(&self) -> Rational {
        tolerance(self.places) * &self.rad
    }

    /// The midpoint as a float, rounded towards 0.
    pub fn to_f64(&self) -> f64 {
        self.midpoint().to_f64()
    }

    /// Whether the number lies in the ball.
    pub fn contains(&self, x: &Rational) -> bool {
        (self.midpoint() - x).abs() <= self.radius()
    }

    /// Whether the two balls have a point in common.
    pub fn overlaps(&self, other: &Self) -> bool {
        (self.midpoint() - other.midpoint()).abs() <= self.radius() + other.radius()
    }

    /// Whether the other ball lies inside this one.
    pub(crate) fn includes(&self, other: &Self) -> bool {
        (self.midpoint() - other.midpoint()).abs() + other.radius() <= self.radius()
    }

    /// The midpoint as exact decimal text.
    pub fn midpoint_text(&self) -> String {
        let digits = self.mid.as_abs().to_string();
        let digits = "0".repeat((self.places as usize + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - self.places as usize);
        format!(
            "{}{whole}{}{fraction}",
            if self.mid < 0 { "-" } else { "" },
            if fraction.is_empty() { "" } else { "." }
        )
    }

    /// The radius as exact decimal text.
    pub fn radius_text(&self) -> String {
        let digits = self.rad.to_string();
        let (first, rest) = (&digits[..1], digits[1..].trim_end_matches('0'));
        let exponent = digits.len() as i64 - 1 - i64::from(self.places);
        if self.rad == 0 {
            digits
        } else {
            format!("{first}{}{rest}e{exponent}", if rest.is_empty() { "" } else { "." })
        }
    }

    pub(crate) fn precision(&self) -> Precision {
        Precision::from(self.mid.significant_bits().max(self.rad.significant_bits())) + 64
    }

    /// A binary ball that contains this one.
    pub(crate) fn to_real(&self) -> Real {
        Real::from_rational(&self.midpoint(), self.precision()).widened(&self.radius_bound())
    }

    pub(crate) fn radius_bound(&self) -> Magnitude {
        Real::from_rational(&self.radius(), 64).magnitude()
    }

    /// Whether every point of `x` is proved to lie in this ball.
    pub(crate) fn encloses(&self, x: &Real) -> bool {
        let distance = x.sub(&Real::from_rational(&self.midpoint(), self.precision()), 64).magnitude();
        distance.is_zero() || Real::from_magnitude(&distance).less_than(&Real::from_rational(&self.radius(), 64))
    }
}

impl ComplexBall {
    pub(crate) fn enclosing(z: &Complex, digits: u32) -> Self {
        Self { re: Ball::enclosing(z.re(), digits), im: Ball::enclosing(z.im(), digits) }
    }

    pub(crate) fn to_complex(&self) -> Complex {
        Complex::new(&self.re.to_real(), &self.im.to_real())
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

impl fmt::Display for ComplexBall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}) + ({})*i", self.re, self.im)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimal_balls_contain_their_source_and_read_back() {
        let mut rng = fastrand::Rng::with_seed(6);
        for _ in 0..500 {
            let x = Real::from_i64(rng.i64(..))
                .div_i64(rng.i64(1..), rng.i64(10..200))
                .times_power_of_two(rng.i64(-150..50));
            let digits = rng.u32(1..40);
            let ball = Ball::enclosing(&x, digits);
            assert!(ball.encloses(&x));
            assert!(ball.radius_bound().log2() < x.radius().log2().max(-3.32 * f64::from(digits + 1)) + 1.0);
            assert_eq!(Ball::parse(&ball.midpoint_text(), &ball.radius_text()).unwrap(), ball);
        }
    }

    #[test]
    fn malformed_decimals_are_refused() {
        for (mid, rad) in
            [("", "0"), ("1", "-1"), ("1e999999999", "0"), ("0x1", "0"), ("1_0", "0"), ("1.-2", "0"), ("nan", "1")]
        {
            assert!(Ball::parse(mid, rad).is_err(), "{mid} {rad}");
        }
    }
}
