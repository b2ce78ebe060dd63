//! Step 5: abelian integrals, periods and Green functions at one embedding.
//!
//! `docs/integrals.md` states each bound and each decision. A file uses only those of its own row
//! and of the rows above it.
//!
//! | files | job |
//! |---|---|
//! | `attempt`, `sign` | rising precision, and signs that balls prove |
//! | `majorant`, `moments`, `series`, `fixed_point` | one power series, with its three bounds |
//! | `vertices`, `taylor`, `surface` | the curve and its marked points, as complex numbers |
//! | `tree`, `node`, `route` | the choice of paths |
//! | `disc`, `steps`, `path` | the integrals along them |
//! | `green` | Green functions from integrals |
//! | `symplectic`, `homology`, `characteristic`, `periods` | the period lattice |
//! | `theta_cost`, `theta` | Green functions from theta |
//! | `theta_bound` | the constant of the height bound |

mod attempt;
mod characteristic;
mod disc;
mod fixed_point;
mod green;
mod homology;
mod majorant;
mod moments;
mod node;
mod path;
mod periods;
mod route;
mod series;
mod sign;
mod steps;
mod surface;
mod symplectic;
mod taylor;
mod theta;
mod theta_bound;
mod theta_cost;
mod tree;
mod vertices;

pub use attempt::{Attempt, Failure, require_radius, with_rising_precision};
pub use green::pairing_by_integrals;
pub use periods::Lattice;
pub use theta::pairing_by_theta;
pub use theta_bound::log_theta_bound;
