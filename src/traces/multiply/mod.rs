//! Exact products and remainders of matrices of long integers: "Long products" in `docs/traces.md`.
//!
//! Nothing here knows about curves. Each function gives what GMP would, in less time.

mod digits;
mod matrix;
mod product;
mod remainder;
mod residues;
mod transform;

pub use digits::COEFFICIENT_BITS;
pub use matrix::Matrix;
pub use product::Multiplier;
pub use remainder::shorten;
