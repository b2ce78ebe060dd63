//! Certified Néron–Tate heights on Jacobians of hyperelliptic curves, by David Holmes's method.
//!
//! Every real result is a [`Ball`] that is proved to contain the true value.
//!
//! ```
//! use hhcert::{Curve, Options, Point};
//!
//! let curve: Curve = "y^2 = x^7 - 15*x^3 + 11*x^2 - 13*x + 25".parse()?;
//! let point = Point::parse(&curve, "(1, 3)")?;
//! let result = hhcert::height(&point, &Options::default().digits(50))?;
//! println!("{}", result.height);
//! # assert!(result.height.midpoint_text().starts_with("1.7766861973684509165863029287749586064420577257395"));
//! # Ok::<(), hhcert::Error>(())
//! ```
//!
//! Computations use the current `rayon` thread pool, and their results do not depend on its size.
#![deny(unsafe_code)]
#![warn(missing_docs)]

mod archimedean;
mod arith;
mod ball;
mod bsd;
mod certificate;
mod curve;
mod error;
mod field;
mod finite;
mod group;
mod height;
mod jacobian;
mod lfunction;
mod limits;
mod local;
mod minimal;
mod monitor;
mod mordell_weil;
mod notation;
mod numbers;
mod options;
mod periods;
mod proof;
pub mod report;
mod rings;
mod search;
mod text;
mod traces;
mod verify;
mod zeta;

pub use ball::{Ball, ComplexBall};
pub use bsd::{AnalyticSha, BsdOptions, LFunction, bsd, l_function};
pub use certificate::{Assumption, Bsd, BsdField, BsdPrime, SquareClass, Verdict};
pub use curve::{Curve, Point};
pub use error::{Error, ErrorKind, Remedy, Result};
pub use field::Field;
pub use group::{MumfordForm, Order};
pub use height::{FiniteTerm, Height, Independence, InfiniteTerm, Regulator, finite_terms, height, regulator};
pub use local::{BadReduction, Component, LocalData, bad_reduction, local_data};
pub use minimal::{MinimalModel, minimal_model};
pub use monitor::{Monitor, Progress, Stage};
pub use mordell_weil::{
    BoundedPoints, FoundPoint, HeightBound, MordellWeil, PrimeLoss, Span, Torsion, generators, points, span, torsion,
};
pub use numbers::{Divisor, FieldElement, Summand};
pub use options::{Method, Options};
pub use periods::{PeriodMatrix, abel_jacobi, period_matrices, real_period};
pub use proof::{Certificate, Certified, Check, How, SelfCheck, Verification, check_pairing};
pub use rug::{Integer, Rational};
pub use traces::{Shard, Trace, traces};

/// How the arithmetic under this library was built, in one line.
///
/// ```
/// assert!(hhcert::build_description().starts_with("FLINT 3."));
/// ```
pub fn build_description() -> String {
    format!(
        "FLINT {}, {}; intervals by {}",
        arith::flint_version(),
        env!("HHCERT_FLINT_BUILD"),
        arith::INTERVAL_BACKEND
    )
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
