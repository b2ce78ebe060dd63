//! Finding the divisors whose binary form lies in an ellipsoid: "The search" in `docs/height-bound.md`.

mod branch_points;
mod cost;
mod divisors;
mod ellipsoid;
mod patterns;
mod region;
mod residues;
mod sieve;
mod tables;
mod triangle;

pub use cost::{Costs, ball_volume};
pub use divisors::{ClosedPoint, Divisor};
pub use ellipsoid::Ellipsoid;
pub use region::{Region, Sublattice};
pub use residues::Residues;
pub use sieve::Wanted;
pub use tables::Tables;
