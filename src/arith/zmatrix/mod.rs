//! Exact linear algebra over Z and F_p. A matrix is a slice of rows, and vectors multiply it from the left.

mod flint_matrix;
mod gram;
mod lattice;
mod modular;
mod rows;

pub(super) use flint_matrix::Matrix;
pub use gram::{reduce_gram, transform_gram};
pub use lattice::{CyclicFactor, cyclic_factors, hermite_form, hermite_form_mod, inverse, lll, smith_invariants};
pub use modular::{echelon_form, inverse_mod, left_kernel};
pub use rows::{Rows, apply, clear_denominators, identity, reduce, scalar};
