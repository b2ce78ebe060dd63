//! Exact decimal numbers as text, such as `-1.25` or `4.1e-30`.

use rug::{Integer, ops::Pow};

use crate::{Error, Result};

/// The most digits that a number may have on either side of the point.
pub const MAX_PLACES: i64 = 1_000_000;

/// The number `digits` · 10^−`places`.
pub struct Decimal {
    pub digits: Integer,
    pub places: i64,
}

pub fn power_of_ten(exponent: u32) -> Integer {
    Integer::from(10).pow(exponent)
}

impl Decimal {
    pub fn parse(text: &str) -> Result<Self> {
        Self::try_parse(text).ok_or_else(|| {
            let start: String = text.chars().take(40).collect();
            Error::input(format!("{start:?} is not a decimal number of a reasonable size"))
        })
    }

    fn try_parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let unsigned = whole.strip_prefix('-').unwrap_or(whole);
        if !unsigned.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let exponent = i64::from(exponent.parse::<i32>().ok()?);
        let places = fraction.len() as i64 - exponent;
        if places > MAX_PLACES || whole.len() as i64 + exponent > MAX_PLACES {
            return None;
        }
        Some(Self { digits: format!("{whole}{fraction}").parse().ok()?, places })
    }

    /// The number in units of 10^−`places`, which must be at least its own.
    pub fn in_units(self, places: i64) -> Integer {
        self.digits * power_of_ten((places - self.places) as u32)
    }
}

/// `units` · 10^−`places`, with every place written.
pub fn positional(units: &Integer, places: u32) -> String {
    let places = places as usize;
    let digits = units.as_abs().to_string();
    let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = padded.split_at(padded.len() - places);
    let sign = if *units < 0 { "-" } else { "" };
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{sign}{whole}{point}{fraction}")
}

/// A positive `units` · 10^−`places`, with one digit before the point and an exponent.
pub fn scientific(units: &Integer, places: u32) -> String {
    let digits = units.to_string();
    let (first, rest) = digits.split_at(1);
    let rest = rest.trim_end_matches('0');
    let point = if rest.is_empty() { "" } else { "." };
    let exponent = digits.len() as i64 - 1 - i64::from(places);
    format!("{first}{point}{rest}e{exponent}")
}
