//! Results as exact decimal intervals.

mod complex;
mod decimal;
mod real;

pub use complex::ComplexBall;
pub use real::{Ball, tolerance};
