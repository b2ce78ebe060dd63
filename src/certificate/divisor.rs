//! Numbers, polynomials and divisors in the file.

use rug::Integer;
use serde::{Deserialize, Serialize};

use crate::text::{self, RationalText};

/// A rational number, or the ascending coefficients of a polynomial in `a`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Number {
    Rational(RationalText),
    Algebraic(Vec<RationalText>),
}

pub type Polynomial = Vec<Number>;

/// u = 0, 2y + h = v.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Divisor {
    pub u: Polynomial,
    pub v: Polynomial,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "lowercase")]
pub enum Part {
    Affine(Divisor),
    /// The value of (2y + h)/x^(g+1).
    Infinite(Number),
}

/// A point is a list of these.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Term {
    #[serde(with = "text")]
    pub multiplicity: Integer,
    pub divisor: Part,
}
