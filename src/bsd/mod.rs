//! The Birch and Swinnerton-Dyer formula: see `docs/bsd.md`.

mod analytic;
mod conclusion;
mod factors;
mod invariants;
mod options;
mod sha;

pub use analytic::{LFunction, l_function};
pub use conclusion::{Proved, conclude, quotient};
pub use factors::{Factors, LValues, Period, check_supplied, factors, guarded};
pub use invariants::Invariants;
pub use options::BsdOptions;
pub use sha::{AnalyticSha, analytic_sha, bsd, start_group};
