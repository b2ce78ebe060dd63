//! Equations, divisors, the group law and changes of coordinate.

mod chart;
mod cover;
mod display;
mod equation;
mod group_law;
mod inversion;
mod mumford;
mod pairing;
mod piece;
mod point;
mod support;
mod witness;

pub use chart::Chart;
pub use cover::Cover;
pub use equation::Curve;
pub use inversion::small_integers;
pub use mumford::Mumford;
pub use piece::Piece;
pub use point::Point;
pub use support::Support;
