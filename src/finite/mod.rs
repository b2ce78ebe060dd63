//! Steps 2 to 4: the primes that matter, regular models, and intersection numbers on them.
//!
//! `docs/models.md` has the mathematics.

mod component_group;
mod counting;
mod euler_factor;
mod extension;
mod fibre;
mod intersection;
mod invariants;
mod normalisation;
mod primes;
mod residual_curve;
mod resolution;
mod valuation;

pub use counting::l_polynomial;
pub use euler_factor::EulerFactor;
pub use fibre::Fibre;
pub use intersection::{Intersection, Norms};
pub use invariants::Reduction;
pub use primes::{ModelPrimes, bad_primes, neron_primes, plain_height};
pub use residual_curve::ResidualCurve;
pub use resolution::Model;
