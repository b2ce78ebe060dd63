//! The record of a height pairing, key by key.

use rug::{Integer, Rational};
use serde::{Deserialize, Serialize};

use super::{
    bsd::Bsd,
    divisor::{Divisor, Number, Polynomial, Term},
    group::GroupRecord,
    model::{ComponentRecord, IntersectionRecord, LineRecord, MatrixEntry},
    strict::records,
};
use crate::{
    Ball, ComplexBall,
    text::{self, RationalText, Text},
};

pub const FORMAT: &str = "hhcert-certificate";
/// The version that is written. Every earlier one is read too.
pub const VERSION: u64 = 3;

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
        /// The four kinds of witness are only in versions 1 and 2.
        #[serde(default, with = "text", skip_serializing_if = "Option::is_none")]
        pub denominator_witness: Option<Integer>,
        #[serde(default, with = "text", skip_serializing_if = "Option::is_none")]
        pub square_witness: Option<Integer>,
        #[serde(default, with = "text", skip_serializing_if = "Option::is_none")]
        pub order_witness: Option<Integer>,
        #[serde(default, with = "text", skip_serializing_if = "Option::is_none")]
        pub singular_witnesses: Option<Vec<Integer>>,
        #[serde(with = "text")]
        pub elsewhere: Vec<Rational>,
    }

    pub struct FinitePlace {
        #[serde(with = "text")]
        pub p: Integer,
        pub generator: Number,
        /// The model is only in versions 1 and 2.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub lines: Option<Vec<LineRecord>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub components: Option<Vec<ComponentRecord>>,
        /// The non-zero entries on and above the diagonal.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub intersection_matrix: Option<Vec<MatrixEntry>>,
        pub terms: Vec<FiniteTerm>,
    }

    #[serde(untagged, expecting = "expected a finite term: a fraction in a string, or its intersection numbers")]
    pub enum FiniteTerm {
        Fraction(RationalText),
        /// In versions 1 and 2.
        Intersection(IntersectionRecord),
    }

    pub struct InfinitePlace {
        pub a: Option<ComplexBall>,
        pub terms: Vec<Ball>,
    }
}

impl Record {
    /// Whether this version records the regular models, and the witnesses of the primes.
    pub fn has_models(&self) -> bool {
        self.version <= 2
    }
}

impl FiniteTerm {
    /// λ, in units of log N𝔭.
    pub fn height(&self) -> &Rational {
        match self {
            Self::Fraction(height) => &height.0,
            Self::Intersection(record) => &record.height,
        }
    }
}

/// The witnesses of a file of version 1 or 2.
pub struct RecordedWitnesses<'a> {
    pub of_the_curve: [&'a Integer; 3],
    pub singular: &'a [Integer],
}

impl Primes {
    pub fn new(listed: Vec<Integer>, elsewhere: Vec<Rational>) -> Self {
        Self {
            listed,
            denominator_witness: None,
            square_witness: None,
            order_witness: None,
            singular_witnesses: None,
            elsewhere,
        }
    }

    pub fn witnesses(&self) -> Option<RecordedWitnesses<'_>> {
        let of_the_curve =
            [self.denominator_witness.as_ref()?, self.square_witness.as_ref()?, self.order_witness.as_ref()?];
        Some(RecordedWitnesses { of_the_curve, singular: self.singular_witnesses.as_ref()? })
    }
}

impl FinitePlace {
    pub fn new(p: Integer, generator: Number, heights: &[Rational]) -> Self {
        let terms = heights.iter().map(|height| FiniteTerm::Fraction(Text(height.clone()))).collect();
        Self { p, generator, lines: None, components: None, intersection_matrix: None, terms }
    }
}
