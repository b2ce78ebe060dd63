//! Equations, divisors, the group law and changes of coordinate.

mod cover;
mod equation;
mod group_law;
mod mumford;
mod point;
mod support;

pub use cover::Cover;
pub use equation::Curve;
pub use mumford::Mumford;
pub use point::{Piece, Point};
pub use support::Support;

use crate::field::Element;

/// 0, 1, −1, 2, −2, …
pub fn small_integers() -> impl Iterator<Item = i64> {
    (1..).map(|k| if k % 2 == 0 { k / 2 } else { -(k / 2) })
}

fn half() -> Element {
    (1, 2).into()
}
