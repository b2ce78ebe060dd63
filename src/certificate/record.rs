//! The record of a height pairing, key by key.

use rug::{Integer, Rational};
use serde::{Deserialize, Serialize};

use super::{
    bsd::Bsd,
    divisor::{Divisor, Number, Polynomial, Term},
    group::GroupRecord,
};
use crate::{Ball, ComplexBall, text};

pub const FORMAT: &str = "hhcert-certificate";
/// The version that is written. Every earlier one is read too.
pub const VERSION: u64 = 2;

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

/// Makes each of these types a part of the file, in which an unknown key is an error.
macro_rules! records {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        $item
    )*};
}

records! {
    pub struct Record {
        pub format: String,
        pub version: u64,
        #[serde(with = "text")]
        pub field: Option<Vec<Rational>>,
        pub curve: Equation,
        pub points: Vec<Vec<Term>>,
        pub claims: Claims,
        pub support: SupportRecord,
        pub primes: Primes,
        pub finite_places: Vec<FinitePlace>,
        pub infinite_places: Vec<InfinitePlace>,
        /// From version 2, and only where a check needs them.
        #[serde(default, with = "text", skip_serializing_if = "Option::is_none")]
        pub discriminant_primes: Option<Vec<Integer>>,
        /// From version 2.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub mordell_weil: Option<GroupRecord>,
        pub bsd: Option<Bsd>,
    }

    pub struct Equation {
        pub f: Polynomial,
        pub h: Polynomial,
        pub genus: usize,
    }

    pub struct Claims {
        pub matrix: Vec<Vec<Ball>>,
        pub regulator: Ball,
        pub relative_regulator: Ball,
        pub independent: bool,
        #[serde(with = "text")]
        pub relations: Vec<Vec<Integer>>,
    }

    pub struct SupportRecord {
        pub inversion: Option<i64>,
        pub divisors: Vec<Divisor>,
        #[serde(with = "text")]
        pub multiplicities: Vec<Vec<Integer>>,
    }

    pub struct Primes {
        #[serde(with = "text")]
        pub listed: Vec<Integer>,
        #[serde(with = "text")]
        pub denominator_witness: Integer,
        #[serde(with = "text")]
        pub square_witness: Integer,
        #[serde(with = "text")]
        pub order_witness: Integer,
        #[serde(with = "text")]
        pub singular_witnesses: Vec<Integer>,
        #[serde(with = "text")]
        pub elsewhere: Vec<Rational>,
    }

    pub struct FinitePlace {
        #[serde(with = "text")]
        pub p: Integer,
        pub generator: Number,
        pub lines: Vec<LineRecord>,
        pub components: Vec<ComponentRecord>,
        /// The non-zero entries on and above the diagonal.
        pub intersection_matrix: Vec<MatrixEntry>,
        pub terms: Vec<FiniteTermRecord>,
    }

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

    pub struct FiniteTermRecord {
        pub discriminant_valuation: i64,
        pub resultant_valuation: i64,
        pub horizontal: i64,
        pub incidence: Vec<i64>,
        #[serde(with = "text")]
        pub phi: Vec<Rational>,
        #[serde(with = "text")]
        pub height: Rational,
    }

    pub struct InfinitePlace {
        pub a: Option<ComplexBall>,
        pub terms: Vec<Ball>,
    }
}
