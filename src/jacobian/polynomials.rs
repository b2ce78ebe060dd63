//! The short polynomials of `rings/`, here over Z/pᵏ.

pub use crate::rings::{Bezout, Coefficients, Polynomials};
