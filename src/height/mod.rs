//! The Faltings–Hriljac sum: heights, pairings and regulators.

mod local_terms;
mod regulator;
mod relations;
mod table;

pub use local_terms::{FiniteTerms, InfiniteTerms};
pub use regulator::{Independence, Pairing, Regulator, regulator};
pub use table::{FiniteTerm, Height, InfiniteTerm, finite_terms, height};
