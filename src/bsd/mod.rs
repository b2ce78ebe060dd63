//! The Birch and Swinnerton-Dyer formula up to squares: see `docs/bsd.md`.

mod conclusion;
mod factors;
mod invariants;
mod options;

pub use conclusion::{conclude, quotient};
pub use factors::{Factors, LValues, check_supplied, factors, goal, guarded, l_values};
pub use invariants::{Invariants, check_subject};
pub use options::BsdOptions;
