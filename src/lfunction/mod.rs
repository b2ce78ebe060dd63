//! The L-function of a Jacobian near s = 1. `docs/bsd.md` has the method and its bounds.

mod bounds;
mod coefficients;
mod integrals;
mod plan;
mod values;

pub use coefficients::Counter;
pub use plan::{Plan, Shape};
pub use values::{Evaluation, Values, evaluate};
