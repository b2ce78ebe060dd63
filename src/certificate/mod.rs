//! The certificate's file format: data only. `docs/certificates.md` specifies it.

mod bsd;
mod convert;
mod json;

pub use bsd::{Assumption, Bsd, BsdPrime, SquareClass, Verdict};
pub use convert::Subject;
use rug::{Integer, Rational};
use serde::{Deserialize, Serialize};

use crate::{
    Ball, ComplexBall,
    text::{self, RationalText},
};

pub const FORMAT: &str = "hhcert-certificate";
pub const VERSION: u64 = 1;

/// A rational number, or the ascending coefficients of a polynomial in `a`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Number {
    Rational(RationalText),
    Algebraic(Vec<RationalText>),
}

pub type Polynomial = Vec<Number>;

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
        pub bsd: Option<Bsd>,
    }

    pub struct Equation {
        pub f: Polynomial,
        pub h: Polynomial,
        pub genus: usize,
    }

    /// u = 0, 2y + h = v.
    pub struct Divisor {
        pub u: Polynomial,
        pub v: Polynomial,
    }

    #[serde(rename_all = "lowercase")]
    pub enum Part {
        Affine(Divisor),
        /// The value of (2y + h)/x^(g+1).
        Infinite(Number),
    }

    pub struct Term {
        #[serde(with = "text")]
        pub multiplicity: Integer,
        pub divisor: Part,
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
        /// The non-zero entries (i, j, n) with i ≤ j.
        pub intersection_matrix: Vec<(usize, usize, i32)>,
        pub terms: Vec<FiniteTermRecord>,
    }

    pub struct LineRecord {
        pub centre: Vec<usize>,
        pub at_infinity: bool,
        pub key: Polynomial,
        pub slope: (i64, i64),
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
