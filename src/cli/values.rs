//! Reading the value of one argument.

use std::{convert::Infallible, path::PathBuf};

use encoding_rs::Encoding;
use hhcert::{Ball, Integer, Rational};

use super::shield;

/// About thirty years. A much longer time would overflow the clock.
const MAX_SECONDS: f64 = 1e9;

pub fn text(argument: &str) -> Result<String, Infallible> {
    Ok(shield::strip(argument).into())
}

pub fn path(argument: &str) -> Result<PathBuf, Infallible> {
    Ok(shield::strip(argument).into())
}

/// One of the names that web pages use for their encodings.
pub fn encoding(argument: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(argument.as_bytes())
        .ok_or("expected a name such as windows-1252, latin2, macintosh, koi8-r, gbk or shift_jis")
}

/// A negative argument keeps its shield, and so is refused.
pub fn integer(argument: &str) -> Result<Integer, &'static str> {
    argument.trim().parse().map_err(|_| "expected a positive integer")
}

/// A decimal or a fraction, exactly.
pub fn rational(argument: &str) -> Result<Rational, &'static str> {
    let text = shield::strip(argument).trim();
    match Ball::parse(text, "0") {
        Ok(decimal) => Ok(decimal.midpoint()),
        Err(_) => text.parse().map_err(|_| "expected a decimal or a fraction"),
    }
}

/// Too many digits is a matter for the library's limit, with its own exit status.
pub fn digits(argument: &str) -> Result<u32, &'static str> {
    Ok(integer(argument)?.to_u32().unwrap_or(u32::MAX))
}

pub fn seconds(argument: &str) -> Result<f64, &'static str> {
    match argument.parse() {
        Ok(seconds) if seconds > 0.0 && seconds < MAX_SECONDS => Ok(seconds),
        _ => Err("expected a positive number of seconds"),
    }
}

/// `MID +/- RAD`, perhaps in brackets, or a decimal that is good to one unit of its last digit.
pub fn ball(argument: &str) -> hhcert::Result<Ball> {
    let text = shield::strip(argument).trim_matches(['[', ']', ' ']);
    for plus_or_minus in ["+/-", "±"] {
        if let Some((mid, rad)) = text.split_once(plus_or_minus) {
            return Ball::parse(mid.trim(), rad.trim());
        }
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (_, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    // A malformed exponent is refused below, as a part of the midpoint.
    let exponent: i32 = exponent.parse().unwrap_or(0);
    let last_place = i64::from(exponent) - fraction.len() as i64;
    Ball::parse(text, &format!("1e{last_place}"))
}
