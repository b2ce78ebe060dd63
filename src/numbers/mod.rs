//! Fields, curves and points as numbers that a program can hold, and as JSON.

mod arithmetic;
mod coefficients;
mod element;
mod json;

pub use coefficients::{Divisor, Summand};
pub use element::FieldElement;
