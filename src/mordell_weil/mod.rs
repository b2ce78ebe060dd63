//! The Mordell–Weil group: `docs/mordell-weil.md` and `docs/height-bound.md`.
//!
//! | files | job |
//! |---|---|
//! | `effort`, `results`, `setting` | the bounds on work, what is returned, and the curve with its caches |
//! | `partition`, `bound`, `complete`, `points` | all points of bounded height |
//! | `field_search`, `twists`, `finder`, `base` | searches that claim nothing, and a divisor of odd degree |
//! | `recognise`, `lifting` | whether a class modulo p is that of a rational point with a given multiple |
//! | `two_torsion`, `torsion` | the torsion subgroup |
//! | `span`, `characters`, `quotient`, `basis` | the subgroup that some points generate, and its image modulo ℓ |
//! | `minima`, `index_bound`, `balance` | a bound for the index in its saturation |
//! | `saturation`, `generators` | a basis of its saturation |

mod balance;
mod base;
mod basis;
mod bound;
mod characters;
mod complete;
mod effort;
mod field_search;
mod finder;
mod generators;
mod index_bound;
#[cfg(test)]
mod inequalities;
mod lifting;
mod minima;
mod partition;
mod points;
mod quotient;
mod recognise;
mod results;
mod saturation;
mod setting;
mod span;
mod torsion;
mod twists;
mod two_torsion;

pub use base::Base;
pub use generators::{Group, generators};
pub use index_bound::index_bound;
pub use minima::minima_again;
pub use points::points;
pub use quotient::Quotient;
pub use results::{BoundedPoints, FoundPoint, HeightBound, MordellWeil, PrimeLoss, Span, Torsion};
pub use saturation::{Division, divide_kernel};
pub use setting::Setting;
pub use span::span;
pub use torsion::{torsion, torsion_subgroup};
