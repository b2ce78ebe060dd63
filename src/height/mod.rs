//! The Faltings–Hriljac sum: heights, pairings and regulators.

mod coprime_base;
mod finite_places;
mod infinite_places;
mod pairing;
mod regulator;
mod relations;
mod results;
mod sanity;
mod table;

pub use finite_places::AtPrime;
pub use pairing::Pairing;
pub use regulator::regulator;
pub use results::{FiniteTerm, Height, Independence, InfiniteTerm, Regulator};
pub use sanity::check_radii;
pub use table::{finite_terms, height};
