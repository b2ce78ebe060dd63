//! Steps 2 to 4: the primes that matter, regular models, and intersection numbers on them.
//!
//! `docs/models.md` has the mathematics, and a table of these files in the order for reading.

mod abelian_group;
mod bad_primes;
mod component_group;
mod correction;
mod count_meter;
mod euler_factor;
mod extension;
mod fibre;
mod form_lattice;
mod intersection;
mod invariants;
mod l_polynomial;
mod legendre;
mod model;
mod normalisation;
mod plain_count;
mod primes;
mod residual_curve;
mod resolution;
mod sanity;
mod sheets;
mod specialisation;
mod valuation;
mod zech;

pub use bad_primes::{bad_primes, neron_primes};
pub use euler_factor::EulerFactor;
pub use fibre::Fibre;
pub use form_lattice::FormLattice;
pub use intersection::{Norms, height_on_model};
pub use invariants::Reduction;
pub use l_polynomial::l_polynomial;
pub use legendre::silent_legendre_sum;
pub use model::Model;
#[cfg(test)]
pub use plain_count::plain_count;
pub use primes::{model_primes, plain_height, prime_divisors};
pub use residual_curve::ResidualCurve;
pub use sanity::distinct_primes_above;
pub use specialisation::{LOSS_UNITS, Specialisation, specialisations};
