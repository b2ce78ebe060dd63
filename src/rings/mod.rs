//! Finite rings and fields in machine words, for loops in which FLINT's general types would be too slow.

mod binary_field;
mod convolution;
mod extension_field;
mod field;
mod galois_ring;
mod polynomials;
mod quadratic_field;
mod ring;
mod roots;
#[cfg(test)]
pub mod tests;
mod word_field;

pub use binary_field::BinaryField;
pub use convolution::{Multiplier, middle_product};
pub use extension_field::ExtensionField;
pub use field::{Field, FieldSize, words};
pub use galois_ring::{GaloisRing, Lift};
pub use polynomials::{Bezout, Coefficients, Polynomials};
pub use quadratic_field::QuadraticField;
pub use ring::Ring;
pub use roots::{Roots, quadratic_roots};
pub use word_field::WordField;
