//! The regular models that versions 1 and 2 record beside their finite terms.

use rug::Rational;
use serde::{Deserialize, Serialize};

use super::{divisor::Polynomial, strict::records};
use crate::text;

/// An entry of a sparse matrix, written `[row, column, number]`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "(usize, usize, i32)", into = "(usize, usize, i32)")]
pub struct MatrixEntry {
    pub row: usize,
    pub column: usize,
    pub number: i32,
}

impl From<(usize, usize, i32)> for MatrixEntry {
    fn from((row, column, number): (usize, usize, i32)) -> Self {
        Self { row, column, number }
    }
}

impl From<MatrixEntry> for (usize, usize, i32) {
    fn from(entry: MatrixEntry) -> Self {
        (entry.row, entry.column, entry.number)
    }
}

records! {
    pub struct LineRecord {
        pub centre: Vec<usize>,
        pub at_infinity: bool,
        pub key: Polynomial,
        /// The orders e and n.
        pub slope: [i64; 2],
        pub degree: usize,
        pub k: i64,
    }

    pub struct ComponentRecord {
        pub multiplicity: u32,
        pub arithmetic_genus: u32,
        pub frobenius: usize,
    }

    pub struct IntersectionRecord {
        pub discriminant_valuation: i64,
        pub resultant_valuation: i64,
        pub horizontal: i64,
        pub incidence: Vec<i64>,
        #[serde(with = "text")]
        pub phi: Vec<Rational>,
        #[serde(with = "text")]
        pub height: Rational,
    }
}
